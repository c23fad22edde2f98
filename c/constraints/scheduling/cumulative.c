/* cumulative/2: the tasks that run at any one time use at most the limit. */
#include "constraints/scheduling/cumulative.h"

#include "constraints/arithmetic/linear.h"
#include "constraints/scheduling/windows.h"

lsdl_profile lsdl_load_of(const lsdl_items *tasks, const int64_t *values, lsdl_moment *room) {
  lsdl_profile profile = lsdl_begin_profile(room);
  for (int32_t i = 0; i < tasks->count; i++) {
    int64_t start = lsdl_field_value(tasks, values, i, LSDL_START);
    lsdl_list_load(&profile, start, start + lsdl_field_value(tasks, values, i, LSDL_SIZE),
                   lsdl_field_value(tasks, values, i, LSDL_USE));
  }
  lsdl_finish_profile(&profile);
  return profile;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  const lsdl_items *tasks = (const lsdl_items *)c;
  for (int32_t i = 0; i < tasks->count; i++) {
    int64_t end = lsdl_field_value(tasks, values, i, LSDL_START) +
                  lsdl_field_value(tasks, values, i, LSDL_SIZE);
    if (lsdl_has_end(tasks, i) && end != lsdl_field_value(tasks, values, i, LSDL_END))
      return LSDL_FAILED;
  }
  lsdl_moment *room = lsdl_arena_alloc(scratch, lsdl_profile_room(tasks->count), sizeof *room);
  if (!room) return LSDL_NO_MEMORY;
  lsdl_profile load = lsdl_load_of(tasks, values, room);
  return lsdl_verdict(lsdl_peak_load(&load, LSDL_DAWN, -LSDL_DAWN) <=
                      ((const lsdl_cumulative *)c)->limit);
}

static bool read_window(const lsdl_store *store, const lsdl_items *tasks, int32_t task,
                        lsdl_window *w) {
  lsdl_interval start = lsdl_field_bounds(store, tasks, task, LSDL_START);
  lsdl_interval duration = lsdl_field_bounds(store, tasks, task, LSDL_SIZE);
  lsdl_interval use = lsdl_field_bounds(store, tasks, task, LSDL_USE);
  *w = lsdl_window_of(task, start, (int64_t)duration.low, (int64_t)use.low);
  if (!lsdl_has_end(tasks, task)) return true;
  lsdl_interval end = lsdl_field_bounds(store, tasks, task, LSDL_END);
  w->ect = LSDL_MAX(w->ect, end.low), w->lct = lsdl_plus(start, duration).high;
  return lsdl_end_by(w, LSDL_MIN(w->lct, end.high));
}

static bool write_window(lsdl_store *store, const lsdl_items *tasks, const lsdl_window *w) {
  return lsdl_bound_field(store, tasks, w->item, LSDL_START, w->est, w->lst) &&
         (!lsdl_has_end(tasks, w->item) ||
          lsdl_bound_field(store, tasks, w->item, LSDL_END, w->ect, w->lct));
}

/* Time enough for the filters: for all the energy, and for the large tasks end to end. */
static lsdl_wide time_needed(const lsdl_items *tasks) {
  int64_t limit = LSDL_MAX(((const lsdl_cumulative *)tasks)->limit, 1), longest = 1;
  lsdl_wide total = 0;
  for (int32_t i = 0; i < tasks->count; i++) {
    const lsdl_field *size = lsdl_field_of(tasks, i, LSDL_SIZE),
                     *use = lsdl_field_of(tasks, i, LSDL_USE);
    if (size->position >= 0 || use->position >= 0) return LSDL_UNBOUNDED;
    total += use->constant > limit / 2
                 ? size->constant
                 : lsdl_ceil_div((lsdl_wide)size->constant * use->constant, limit);
    longest = LSDL_MAX(longest, size->constant);
  }
  return total + longest;
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_items *tasks = (lsdl_items *)c;
  if (lsdl_has_room(store, tasks, time_needed)) return true;
  bool all_fixed = true, uses_fixed = true;
  for (int32_t i = 0; i < c->arity; i++) {
    if (lsdl_is_fixed(lsdl_dom(store, c->scope[i]))) continue;
    all_fixed = false, uses_fixed &= tasks->places[i].field != LSDL_USE;
  }
  lsdl_window *windows = lsdl_scratch(store, tasks->count, sizeof *windows);
  int64_t *most_use = uses_fixed ? NULL : lsdl_scratch(store, tasks->count, sizeof *most_use);
  if (!windows || (!uses_fixed && !most_use)) return false;
  for (int32_t i = 0; i < tasks->count; i++)
    if (!read_window(store, tasks, i, &windows[i])) return false;
  if (!lsdl_filter_cumulative(store, windows, tasks->count, ((lsdl_cumulative *)c)->limit,
                              most_use))
    return false;
  for (int32_t i = 0; i < tasks->count; i++)
    if (!write_window(store, tasks, &windows[i]) ||
        (most_use && !lsdl_bound_field(store, tasks, i, LSDL_USE, 0, most_use[i])))
      return false;
  return !all_fixed || lsdl_entail(store, c);
}

static bool confine(lsdl_store *store, lsdl_operand operand, lsdl_wide low, lsdl_wide high) {
  if (operand.var != LSDL_NO_VAR) return lsdl_set_bounds(store, operand.var, low, high);
  return low <= operand.value && operand.value <= high;
}

/* An equation of its own lets the search compute the end. */
static bool post_end(lsdl_store *store, const lsdl_operands *columns, int32_t task) {
  lsdl_term terms[LSDL_END + 1];
  lsdl_sum sum = {terms, 0, 0};
  for (int32_t field = 0; field <= LSDL_END; field++) {
    lsdl_operand operand = columns[field].at[task];
    int64_t sign = field == LSDL_END ? -1 : 1;
    if (operand.var == LSDL_NO_VAR) sum.constant += (lsdl_wide)sign * operand.value;
    else terms[sum.count++] = (lsdl_term){sign, operand.var};
  }
  return lsdl_merge_terms(store, &sum) &&
         lsdl_post_sum(store, sum, LSDL_SUM_EQUAL, columns[LSDL_END].at[task].var);
}

/* Drops the tasks that use nothing, and the ends that say nothing. False on a fault. */
static bool select_tasks(lsdl_store *store, const lsdl_operands *columns, lsdl_operands *selected) {
  for (int32_t field = 0; field < LSDL_TASK_FIELDS; field++) {
    lsdl_resolve_operands(store, columns[field]);
    selected[field] = (lsdl_operands){lsdl_scratch(store, columns->count, sizeof(lsdl_operand)), 0};
    if (!selected[field].at) return false;
  }
  for (int32_t i = 0; i < columns->count; i++) {
    lsdl_operand use = columns[LSDL_USE].at[i];
    if (use.var == LSDL_NO_VAR && !use.value) continue;
    for (int32_t field = 0; field < LSDL_TASK_FIELDS; field++) {
      bool unused = field == LSDL_END && columns[LSDL_SIZE].at[i].var == LSDL_NO_VAR;
      selected[field].at[selected[field].count++] =
          unused ? (lsdl_operand){LSDL_NO_VAR, 0} : columns[field].at[i];
    }
  }
  return true;
}

const lsdl_cumulative *lsdl_as_cumulative(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_cumulative *)c : NULL;
}

bool lsdl_post_cumulative(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kind = {LSDL_ON_BOUNDS,
                                 LSDL_COSTLY,
                                 false,
                                 false,
                                 holds,
                                 propagate,
                                 .gauge = &lsdl_cumulative_gauge,
                                 .notice = lsdl_notice_start};
  int64_t limit = lists[LSDL_TASK_FIELDS].at[0].value;
  for (int32_t i = 0; i < lists->count; i++)
    if (!confine(store, lists[LSDL_SIZE].at[i], 1, LSDL_UNBOUNDED) ||
        !confine(store, lists[LSDL_USE].at[i], 0, limit) || !post_end(store, lists, i))
      return false;
  lsdl_operands selected[LSDL_TASK_FIELDS];
  if (!select_tasks(store, lists, selected)) return false;
  if (selected->count < 2) return true;
  lsdl_cumulative *self = lsdl_new_items(store, &kind, sizeof *self, selected, LSDL_TASK_FIELDS);
  if (!self) return false;
  self->limit = limit;
  return lsdl_add_constraint(store, &self->tasks.base);
}
