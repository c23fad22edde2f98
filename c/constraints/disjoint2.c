/* disjoint2/1. On one axis, two rectangles overlap unless one ends before the other starts, and
 * they meet if one starts within the other. They clash if they meet on one axis and overlap on the
 * other. The two notions differ only for sizes below 1, where this is the meaning in clpfd.
 * A greater size never undoes a clash, so the propagator reasons on the least ones. */
#include "constraints/items.h"
#include "constraints/overlaps.h"
#include "constraints/windows.h"

enum { FIELDS = 2 * LSDL_FIELDS_PER_AXIS };

static int32_t start_on(int32_t axis) { return axis * LSDL_FIELDS_PER_AXIS + LSDL_START; }
static int32_t size_on(int32_t axis) { return axis * LSDL_FIELDS_PER_AXIS + LSDL_SIZE; }

static bool clash(const lsdl_items *self, const int64_t *values, int32_t i, int32_t j) {
  bool overlap[2], meet[2];
  for (int32_t axis = 0; axis < 2; axis++) {
    int64_t a = lsdl_field_value(self, values, i, start_on(axis));
    int64_t b = lsdl_field_value(self, values, j, start_on(axis));
    int64_t a_end = a + lsdl_field_value(self, values, i, size_on(axis));
    int64_t b_end = b + lsdl_field_value(self, values, j, size_on(axis));
    overlap[axis] = b < a_end && a < b_end;
    meet[axis] = (a <= b && b < a_end) || (b <= a && a < b_end);
  }
  return (meet[0] && overlap[1]) || (meet[1] && overlap[0]);
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  const lsdl_items *self = (const lsdl_items *)c;
  lsdl_moment *order = lsdl_arena_alloc(scratch, (size_t)self->count, sizeof *order);
  if (!order) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < self->count; i++)
    order[i] = (lsdl_moment){lsdl_field_value(self, values, i, start_on(0)), i};
  lsdl_sort_moments(order, self->count);
  for (const lsdl_moment *a = order; a < order + self->count; a++) {
    int64_t width = lsdl_field_value(self, values, (int32_t)a->value, size_on(0));
    for (const lsdl_moment *b = a + 1;
         b < order + self->count && b->time < a->time + LSDL_MAX(width, 1); b++)
      if (clash(self, values, (int32_t)a->value, (int32_t)b->value)) return LSDL_FAILED;
  }
  return LSDL_OK;
}

/* A rectangle's bounds when the run began. */
typedef struct {
  lsdl_interval starts[2];
  lsdl_wide sizes[2]; /* the least */
  lsdl_wide reach[2]; /* it meets nothing that starts here or later */
  bool tight;         /* it has less slack than size on some axis */
  int32_t item;
} rectangle;

static rectangle read_rectangle(const lsdl_store *store, const lsdl_items *self, int32_t item) {
  rectangle r = {.item = item};
  for (int32_t axis = 0; axis < 2; axis++) {
    lsdl_interval start = lsdl_field_bounds(store, self, item, start_on(axis));
    lsdl_interval size = lsdl_field_bounds(store, self, item, size_on(axis));
    r.starts[axis] = start, r.sizes[axis] = size.low;
    r.reach[axis] = start.high + LSDL_MAX(size.high, 1);
    r.tight |= start.high - start.low < LSDL_MAX(size.low, 1);
  }
  return r;
}

/* Intervals of a's start minus b's: those that are possible, that overlap, and that meet. */
static lsdl_interval offsets(const rectangle *a, const rectangle *b, int32_t axis) {
  return (lsdl_interval){a->starts[axis].low - b->starts[axis].high,
                         a->starts[axis].high - b->starts[axis].low};
}

static lsdl_interval overlapping(const rectangle *a, const rectangle *b, int32_t axis) {
  return (lsdl_interval){1 - a->sizes[axis], b->sizes[axis] - 1};
}

static lsdl_interval meeting(const rectangle *a, const rectangle *b, int32_t axis) {
  lsdl_interval overlap = overlapping(a, b, axis);
  return overlap.low > 0 && overlap.high < 0
             ? overlap
             : (lsdl_interval){LSDL_MIN(overlap.low, 0), LSDL_MAX(overlap.high, 0)};
}

static bool includes(lsdl_interval outer, lsdl_interval inner) {
  return outer.low <= inner.low && inner.high <= outer.high;
}

/* Keeps a clear of b along one axis, given that they must meet on the other. */
static bool keep_clear(lsdl_store *store, const lsdl_items *self, const rectangle *a,
                       const rectangle *b, int32_t axis) {
  bool must_overlap = includes(overlapping(a, b, !axis), offsets(a, b, !axis));
  lsdl_interval barred = must_overlap ? meeting(a, b, axis) : overlapping(a, b, axis);
  lsdl_interval possible = offsets(a, b, axis);
  bool comes_first = possible.high <= barred.high || (must_overlap && possible.high <= 0);
  if (comes_first &&
      !lsdl_bound_field(store, self, a->item, size_on(axis), -LSDL_UNBOUNDED, -possible.low))
    return false;
  lsdl_wide low = b->starts[axis].high + barred.low, high = b->starts[axis].low + barred.high;
  return low > high || lsdl_exclude_from_field(store, self, a->item, start_on(axis), low, high);
}

static bool part(lsdl_store *store, const lsdl_items *self, const rectangle *a,
                 const rectangle *b) {
  for (int32_t axis = 0; axis < 2; axis++)
    if (includes(meeting(a, b, !axis), offsets(a, b, !axis)) &&
        !(keep_clear(store, self, a, b, axis) && keep_clear(store, self, b, a, axis)))
      return false;
  return true;
}

/* Reasons on each pair that can meet on both axes, and notes whether there is one. */
static bool part_pairs(lsdl_store *store, const lsdl_items *self, bool *contested) {
  lsdl_moment *order = lsdl_scratch(store, self->count, sizeof *order);
  rectangle *all = lsdl_scratch(store, self->count, sizeof *all);
  if (!order || !all) return false;
  for (int32_t i = 0; i < self->count; i++)
    order[i] = (lsdl_moment){lsdl_field_bounds(store, self, i, start_on(0)).low, i};
  lsdl_sort_moments(order, self->count);
  for (int32_t i = 0; i < self->count; i++)
    all[i] = read_rectangle(store, self, (int32_t)order[i].value);
  for (const rectangle *a = all, *end = all + self->count; a < end; a++) {
    int64_t work = 60;
    for (const rectangle *b = a + 1; b < end && b->starts[0].low < a->reach[0]; b++, work += 2) {
      if (b->starts[1].low >= a->reach[1] || a->starts[1].low >= b->reach[1]) continue;
      *contested = true;
      if (!a->tight && !b->tight) continue;
      if (!part(store, self, a, b)) return false;
      work += 15;
    }
    if (!lsdl_spend(store, work)) return false;
  }
  return true;
}

/* Along an axis the rectangles are tasks, and the span of the other axis is their resource. */
static bool fit_across(lsdl_store *store, const lsdl_items *self, int32_t axis) {
  lsdl_window *windows = lsdl_scratch(store, self->count, sizeof *windows);
  if (!windows) return false;
  int32_t count = 0;
  lsdl_interval span = {1, 0};
  lsdl_wide demand = 0;
  for (int32_t i = 0; i < self->count; i++) {
    rectangle r = read_rectangle(store, self, i);
    if (r.sizes[0] <= 0 || r.sizes[1] <= 0) continue;
    windows[count++] =
        lsdl_window_of(i, r.starts[axis], (int64_t)r.sizes[axis], (int64_t)r.sizes[!axis]);
    r.starts[!axis].high += r.sizes[!axis];
    span = lsdl_join(span, r.starts[!axis]), demand += r.sizes[!axis];
  }
  lsdl_wide limit = span.high - span.low;
  if (!count || demand <= limit || !lsdl_is_value(limit)) return true;
  if (!lsdl_filter_cumulative(store, windows, count, (int64_t)limit, NULL)) return false;
  for (const lsdl_window *w = windows; w < windows + count; w++)
    if (!lsdl_bound_field(store, self, w->item, start_on(axis), w->est, w->lst)) return false;
  return true;
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  const lsdl_items *self = (const lsdl_items *)c;
  bool contested = false;
  if (!part_pairs(store, self, &contested)) return false;
  if (!contested) return lsdl_entail(store, c);
  return fit_across(store, self, 0) && fit_across(store, self, 1);
}

bool lsdl_post_disjoint2(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kind = {
      LSDL_ON_BOUNDS, LSDL_COSTLY, false, false, holds, propagate, .gauge = &lsdl_overlaps_gauge};
  if (lists->count < 2) return true;
  lsdl_items *self = lsdl_new_items(store, &kind, sizeof *self, lists, FIELDS);
  return self && lsdl_add_constraint(store, &self->base);
}
