/* A start for many tasks that must not overlap. Left in a heap, as unbounded ones are, they would
 * cost their gauge a step for each pair. */
#include "constraints/scheduling/items.h"
#include "constraints/scheduling/timeline.h"
#include "search/local/state.h"

enum { MAX_OVERLAPS_PER_TASK = 32 };

static int64_t duration_of(const lsdl_items *tasks, const lsdl_moment *task) {
  return lsdl_field_of(tasks, (int32_t)task->value, LSDL_SIZE)->constant;
}

static int64_t count_overlaps(const lsdl_items *tasks, const lsdl_moment *order) {
  int64_t overlaps = 0;
  for (int32_t rank = 0; rank < tasks->count; rank++) {
    lsdl_wide last = order[rank].time + LSDL_MAX(duration_of(tasks, order + rank), 1) - 1;
    overlaps += lsdl_moment_after(order, tasks->count, last) - rank - 1;
  }
  return overlaps;
}

/* Each task that can starts when those before it have ended. */
static void queue_up(lsdl_searcher *s, const lsdl_items *tasks, const lsdl_moment *order,
                     bool keep_hints) {
  lsdl_wide free_from = LSDL_DAWN;
  for (const lsdl_moment *task = order; task < order + tasks->count; task++) {
    int32_t position = lsdl_field_of(tasks, (int32_t)task->value, LSDL_START)->position;
    lsdl_wide start = task->time;
    if (position >= 0 && start < free_from) {
      lsdl_var x = tasks->base.scope[position];
      const lsdl_domain *d = lsdl_dom(s->store, x);
      if (!s->cells.at[x].definer && !(keep_hints && s->cells.at[x].hinted) &&
          lsdl_is_value(free_from) && free_from <= d->max)
        lsdl_assign(s, x, lsdl_clamp(lsdl_domain_up(d, (int64_t)free_from)));
      start = s->values.at[x];
    }
    free_from = LSDL_MAX(free_from, start + duration_of(tasks, task));
  }
}

/* Puts the tasks in order of their starts, and tells whether they lie in a heap. */
static bool is_heap(lsdl_searcher *s, const lsdl_items *tasks, lsdl_moment *order) {
  for (int32_t i = 0; i < tasks->count; i++) {
    const lsdl_field *start = lsdl_field_of(tasks, i, LSDL_START);
    order[i].time =
        start->position < 0 ? start->constant : s->values.at[tasks->base.scope[start->position]];
    order[i].value = i;
  }
  lsdl_sort_moments(order, tasks->count);
  lsdl_charge(s, 2 * lsdl_sorting_work(tasks->count));
  return count_overlaps(tasks, order) > MAX_OVERLAPS_PER_TASK * (int64_t)tasks->count;
}

static const lsdl_items *may_heap(const lsdl_searcher *s, const lsdl_constraint *c) {
  return c->arity > MAX_OVERLAPS_PER_TASK && s->method.tuned ? lsdl_as_serialized(c) : NULL;
}

void lsdl_lift_heaps(lsdl_searcher *s, const lsdl_var *variables, int32_t count) {
  for (int32_t i = 0; count > 2 * MAX_OVERLAPS_PER_TASK && i < count; i++) {
    const lsdl_cell *cell = &s->cells.at[variables[i]];
    for (int32_t use = cell->uses.count - 1; use >= 0; use = LSDL_MIN(use, cell->uses.count) - 1) {
      const lsdl_constraint *c = cell->uses.at[use].tracked->gauge.constraint;
      if (count >= c->arity / 2 && may_heap(s, c)) lsdl_requeue(s, c->id);
    }
  }
}

void lsdl_stagger(lsdl_searcher *s, const lsdl_constraint *c) {
  const lsdl_items *tasks = may_heap(s, c);
  if (!tasks) return;
  lsdl_moment *order = lsdl_alloc(s->heap, (size_t)tasks->count, sizeof *order);
  if (!lsdl_got(s, order)) return;
  /* Hints give way only if they make a heap themselves. */
  for (int32_t pass = 0; pass < 2 && is_heap(s, tasks, order); pass++)
    queue_up(s, tasks, order, !pass);
  lsdl_free(s->heap, order);
}
