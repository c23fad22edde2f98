/* Tasks and rectangles. Those that exclude each other get a literal for their order, which also
 * makes a good decision. */
#include "constraints/scheduling/cumulative.h"
#include "search/encode/encoder.h"
#include "search/learn/globals.h"

enum {
  CELLS_PER_ORDER = 8,
  MAX_ORDERED_TASKS = 200,
  MAX_ENERGY_TASKS = 200 /* it takes quadratic time */
};

/* Below these, no sum of fields or of their products overflows. */
#define MAX_FIELD (INT64_C(1) << 40)
#define MAX_ENERGY (INT64_C(1) << 60)

static lsdl_integer field_of(lsdl_subject s, int32_t item, int32_t field) {
  const lsdl_field *f = lsdl_field_of((const lsdl_items *)s.c, item, field);
  return f->position < 0 ? lsdl_constant(f->constant) : s.x[f->position];
}

static bool is_moderate(const lsdl_learner *l, lsdl_integer x) {
  return lsdl_lowest(l, x) >= -MAX_FIELD && lsdl_highest(l, x) <= MAX_FIELD;
}

/* The tasks along an axis, each with a use of 1. NULL if their numbers are too large. */
static lsdl_job_span *tasks_of(lsdl_encoder *e, lsdl_subject s, int32_t axis) {
  const lsdl_items *items = (const lsdl_items *)s.c;
  lsdl_job_span *tasks = lsdl_learner_scratch(e->l, items->count, sizeof *tasks);
  for (int32_t i = 0; tasks && i < items->count; i++) {
    lsdl_job_span *t = &tasks[i];
    t->start = field_of(s, i, axis * LSDL_FIELDS_PER_AXIS + LSDL_START);
    t->duration = field_of(s, i, axis * LSDL_FIELDS_PER_AXIS + LSDL_SIZE),
    t->use = lsdl_constant(1);
    if (!is_moderate(e->l, t->start) || !is_moderate(e->l, t->duration)) return NULL;
    int32_t start = e->terms.count;
    if (lsdl_as_cumulative(s.c) && lsdl_has_end(items, i) &&
        is_moderate(e->l, t->end = field_of(s, i, LSDL_END)))
      continue;
    lsdl_add_term(e, 1, t->start), lsdl_add_term(e, 1, t->duration);
    t->end = lsdl_sum_integer(e, start);
  }
  return tasks;
}

static void precede(lsdl_encoder *e, lsdl_literal condition, lsdl_integer end, lsdl_integer start) {
  lsdl_require_at_most(e, condition, lsdl_difference_of(e, end, start), 0);
}

static bool always_precedes(const lsdl_learner *l, const lsdl_job_span *a, const lsdl_job_span *b) {
  return lsdl_highest(l, a->end) <= lsdl_lowest(l, b->start);
}

static bool afford_orders(lsdl_encoder *e, int32_t count) {
  return count <= MAX_ORDERED_TASKS &&
         lsdl_afford(e, (lsdl_wide)CELLS_PER_ORDER * count * (count - 1) / 2);
}

/* Under the condition and both their presences, two tasks do not overlap. */
static void order_pairs(lsdl_encoder *e, lsdl_literal condition, const lsdl_job_span *tasks,
                        const lsdl_literal *presences, int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    for (int32_t j = 0; j < i; j++) {
      if (always_precedes(e->l, &tasks[i], &tasks[j]) ||
          always_precedes(e->l, &tasks[j], &tasks[i]))
        continue;
      lsdl_literal cases[2],
          both = presences ? lsdl_both(e, presences[i], presences[j], NULL) : LSDL_TRUE;
      lsdl_either(e, lsdl_both(e, condition, both, NULL), cases);
      precede(e, cases[0], tasks[j].end, tasks[i].start);
      precede(e, cases[1], tasks[i].end, tasks[j].start);
    }
  }
}

static void add_energy(lsdl_encoder *e, lsdl_literal condition, const lsdl_job_span *tasks,
                       int32_t count, int64_t limit) {
  lsdl_wide energy = (lsdl_wide)limit * 4 * MAX_FIELD;
  for (int32_t i = 0; i < count; i++)
    energy += (lsdl_wide)lsdl_highest(e->l, tasks[i].duration) * lsdl_highest(e->l, tasks[i].use);
  if (count > 2 && count <= MAX_ENERGY_TASKS && limit > 0 && energy <= MAX_ENERGY)
    lsdl_add_energy(e->l, condition, tasks, count, limit, false);
}

static bool all_last(const lsdl_learner *l, const lsdl_job_span *tasks, int32_t count) {
  for (int32_t i = 0; i < count; i++)
    if (lsdl_lowest(l, tasks[i].duration) < 1) return false;
  return true;
}

bool lsdl_encode_serialized(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_items *items = lsdl_as_serialized(s.c);
  const lsdl_job_span *tasks = items ? tasks_of(e, s, 0) : NULL;
  if (!tasks) return false;
  if (afford_orders(e, items->count)) order_pairs(e, s.condition, tasks, NULL, items->count);
  else if (!all_last(e->l, tasks, items->count)) return false;
  else lsdl_add_timetable(e->l, s.condition, tasks, items->count, 1, true);
  add_energy(e, s.condition, tasks, items->count, 1);
  return true;
}

/* Tasks that take over half the limit are in some order. True if that says it all. */
static bool order_large(lsdl_encoder *e, lsdl_literal condition, const lsdl_job_span *tasks,
                        int32_t count, int64_t limit) {
  lsdl_job_span *large = lsdl_learner_scratch(e->l, count, sizeof *large);
  lsdl_literal *presences = lsdl_learner_scratch(e->l, count, sizeof *presences);
  int32_t found = 0, sure = 0;
  for (int32_t i = 0; large && presences && i < count; i++) {
    lsdl_literal present = lsdl_at_least(tasks[i].use, limit / 2 + 1);
    if (lsdl_is_false(e->l, present) || (limit > 1 && !lsdl_is_true(e->l, present))) continue;
    sure += lsdl_is_true(e->l, present);
    presences[found] = present, large[found++] = tasks[i];
  }
  /* Optional tasks make many pairs, of which few matter. */
  if ((sure < found && found > MAX_ORDERED_TASKS / 8) || !afford_orders(e, found)) return false;
  order_pairs(e, condition, large, presences, found);
  for (int32_t i = 0; limit > 1 && i < found; i++) large[i].use = lsdl_constant(1);
  if (limit > 1) add_energy(e, condition, large, found, 1);
  return found == count;
}

bool lsdl_encode_cumulative(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_cumulative *self = lsdl_as_cumulative(s.c);
  int32_t count = self ? self->tasks.count : 0;
  lsdl_job_span *tasks = self && count < INT32_MAX / 1024 ? tasks_of(e, s, 0) : NULL;
  if (!tasks || self->limit > MAX_FIELD) return false;
  for (int32_t i = 0; i < count; i++)
    if (!is_moderate(e->l, tasks[i].use = field_of(s, i, LSDL_USE))) return false;
  for (int32_t i = 0; i < count; i++) {
    lsdl_add_implication(e->l, s.condition, lsdl_at_most(tasks[i].use, self->limit));
    if (!lsdl_has_end(&self->tasks, i)) continue;
    int32_t start = lsdl_difference_of(e, field_of(s, i, LSDL_END), tasks[i].start);
    lsdl_add_term(e, -1, tasks[i].duration);
    lsdl_require_equal(e, s.condition, start, 0);
  }
  if (!order_large(e, s.condition, tasks, count, self->limit))
    lsdl_add_timetable(e->l, s.condition, tasks, count, self->limit, true);
  add_energy(e, s.condition, tasks, count, self->limit);
  return true;
}

/* Along an axis the rectangles are tasks, and the span of the other axis is their resource. */
static void project(lsdl_encoder *e, lsdl_literal condition, lsdl_job_span *tasks,
                    const lsdl_job_span *across, int32_t count) {
  int64_t low = LSDL_SUP, high = LSDL_INF;
  for (int32_t i = 0; i < count; i++) {
    tasks[i].use = across[i].duration;
    low = LSDL_MIN(low, lsdl_lowest(e->l, across[i].start));
    high = LSDL_MAX(high, lsdl_highest(e->l, across[i].end));
  }
  lsdl_add_timetable(e->l, condition, tasks, count, high - low, false);
  add_energy(e, condition, tasks, count, high - low);
}

bool lsdl_encode_disjoint2(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_items *items = lsdl_as_disjoint2(s.c);
  if (!items) return false;
  int32_t count = items->count;
  lsdl_job_span *axes[] = {tasks_of(e, s, 0), tasks_of(e, s, 1)};
  if (!axes[0] || !axes[1] || !all_last(e->l, axes[0], count) || !all_last(e->l, axes[1], count) ||
      !lsdl_afford(e, (lsdl_wide)2 * CELLS_PER_ORDER * count * count))
    return false;
  for (int32_t i = 0; i < count; i++) {
    for (int32_t j = 0; j < i; j++) {
      int32_t start = e->clause.count;
      for (int32_t side = 0; side < 4; side++) {
        const lsdl_job_span *t = axes[side / 2];
        int32_t gap = lsdl_difference_of(e, t[side & 1 ? i : j].end, t[side & 1 ? j : i].start);
        lsdl_say(e, lsdl_sum_at_most(e, gap, 0, NULL));
      }
      lsdl_end_clause(e, start, s.condition);
    }
  }
  project(e, s.condition, axes[0], axes[1], count),
      project(e, s.condition, axes[1], axes[0], count);
  return true;
}

void lsdl_imply_load(lsdl_encoder *e, lsdl_literal condition, const lsdl_integer *starts,
                     const lsdl_integer *sizes, int32_t count, int32_t axes) {
  lsdl_job_span *tasks = lsdl_learner_scratch(e->l, (int64_t)axes * count, sizeof *tasks);
  for (int32_t i = 0; i < axes * count; i++)
    if (!tasks || !is_moderate(e->l, starts[i]) || !is_moderate(e->l, sizes[i]) ||
        lsdl_lowest(e->l, sizes[i]) < axes - 1)
      return;
  for (int32_t i = 0; i < axes * count; i++) {
    int32_t start = e->terms.count;
    lsdl_add_term(e, 1, starts[i]), lsdl_add_term(e, 1, sizes[i]);
    tasks[i] = (lsdl_job_span){starts[i], sizes[i], lsdl_sum_integer(e, start), lsdl_constant(1)};
  }
  if (axes == 1) return add_energy(e, condition, tasks, count, 1);
  project(e, condition, tasks, tasks + count, count),
      project(e, condition, tasks + count, tasks, count);
}
