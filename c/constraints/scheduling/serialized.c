/* serialized/2: of any two tasks, one ends before the other starts. So a task of duration 0 may lie
 * at either end of another, but not inside it. */
#include "constraints/scheduling/items.h"
#include "constraints/scheduling/overlaps.h"
#include "constraints/scheduling/windows.h"

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  const lsdl_items *self = (const lsdl_items *)c;
  lsdl_moment *tasks = lsdl_arena_alloc(scratch, (size_t)self->count, sizeof *tasks);
  if (!tasks) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < self->count; i++)
    tasks[i] = (lsdl_moment){lsdl_field_value(self, values, i, LSDL_START),
                             lsdl_field_value(self, values, i, LSDL_SIZE)};
  lsdl_sort_moments(tasks, self->count);
  for (int32_t i = 1; i < self->count; i++)
    if (tasks[i - 1].time + tasks[i - 1].value > tasks[i].time) return LSDL_FAILED;
  return LSDL_OK;
}

/* Copies the windows that overlap another, in order of est, and returns their number. */
static int32_t select_contested(const lsdl_window *windows, const lsdl_moment *by_est,
                                int32_t count, lsdl_window *contested) {
  int32_t found = 0;
  lsdl_wide reach = LSDL_DAWN;
  for (int32_t rank = 0; rank < count; rank++) {
    const lsdl_window *w = &windows[by_est[rank].value];
    if (w->est < reach || (rank + 1 < count && by_est[rank + 1].time < w->lct))
      contested[found++] = *w;
    reach = LSDL_MAX(reach, w->lct);
  }
  return found;
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_items *self = (lsdl_items *)c;
  if (lsdl_has_room(store, self, lsdl_end_to_end)) return true;
  lsdl_window *windows = lsdl_scratch(store, 2 * (int64_t)self->count, sizeof *windows);
  if (!windows) return false;
  for (int32_t i = 0; i < self->count; i++)
    windows[i] = lsdl_window_of(i, lsdl_field_bounds(store, self, i, LSDL_START),
                                lsdl_field_of(self, i, LSDL_SIZE)->constant, 1);
  const lsdl_moment *by_est = lsdl_order_windows(store, windows, self->count, LSDL_EST);
  if (!by_est) return false;
  lsdl_window *contested = windows + self->count;
  int32_t count = select_contested(windows, by_est, self->count, contested);
  if (!count) return lsdl_entail(store, c);
  if (!lsdl_filter_unary(store, contested, count)) return false;
  for (const lsdl_window *w = contested; w < contested + count; w++)
    if (!lsdl_bound_field(store, self, w->item, LSDL_START, w->est, w->lst)) return false;
  return true;
}

const lsdl_items *lsdl_as_serialized(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_items *)c : NULL;
}

bool lsdl_post_serialized(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kind = {LSDL_ON_BOUNDS,
                                 LSDL_COSTLY,
                                 false,
                                 false,
                                 holds,
                                 propagate,
                                 .gauge = &lsdl_overlaps_gauge,
                                 .notice = lsdl_notice_start};
  for (int32_t i = 0; i < lists[LSDL_SIZE].count; i++)
    if (lists[LSDL_SIZE].at[i].value < 0) return false;
  if (lists[LSDL_START].count < 2) return true;
  lsdl_items *self = lsdl_new_items(store, &kind, sizeof *self, lists, LSDL_FIELDS_PER_AXIS);
  return self && lsdl_add_constraint(store, &self->base);
}
