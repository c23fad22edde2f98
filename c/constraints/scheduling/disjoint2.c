/* disjoint2/1. On one axis, two rectangles overlap unless one ends before the other starts, and
 * they meet if one starts within the other. They clash if they meet on one axis and overlap on the
 * other. The two notions differ only for sizes below 1, where this is the meaning in clpfd.
 * A greater size never undoes a clash, so the propagator reasons on the least ones. */
#include "constraints/scheduling/items.h"
#include "constraints/scheduling/overlaps.h"
#include "constraints/scheduling/windows.h"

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

typedef struct {
  lsdl_interval starts[2];
  lsdl_wide sizes[2]; /* the least */
  int32_t item;
} rectangle;

static void read_rectangles(const lsdl_store *store, const lsdl_items *self, rectangle *all) {
  for (int32_t i = 0; i < self->count; i++) {
    all[i].item = i;
    for (int32_t axis = 0; axis < 2; axis++) {
      all[i].starts[axis] = lsdl_field_bounds(store, self, i, start_on(axis));
      all[i].sizes[axis] = lsdl_field_bounds(store, self, i, size_on(axis)).low;
    }
  }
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

/* Parts, along the other axis, the pairs that must meet on this one. In such a pair each has its
 * latest start before the earliest end of the other. */
static bool part_pairs(lsdl_store *store, const lsdl_items *self, const rectangle *all,
                       int32_t axis) {
  lsdl_moment *order = lsdl_scratch(store, self->count, sizeof *order);
  if (!order) return false;
  for (int32_t i = 0; i < self->count; i++) order[i] = (lsdl_moment){all[i].starts[axis].high, i};
  lsdl_sort_moments(order, self->count);
  store->meter.work += lsdl_sorting_work(self->count);
  for (int32_t rank = 0; rank < self->count; rank++) {
    const rectangle *a = &all[order[rank].value];
    lsdl_wide end = a->starts[axis].low + LSDL_MAX(a->sizes[axis], 1);
    int32_t next = rank + 1;
    for (; next < self->count && order[next].time < end; next++) {
      const rectangle *b = &all[order[next].value];
      if (includes(meeting(a, b, axis), offsets(a, b, axis)) &&
          !(keep_clear(store, self, a, b, !axis) && keep_clear(store, self, b, a, !axis)))
        return false;
    }
    if (!lsdl_spend(store, 40 * (int64_t)(next - rank))) return false;
  }
  return true;
}

/* Along an axis the rectangles are tasks, and the span of the other axis is their resource. */
static bool fit_across(lsdl_store *store, const lsdl_items *self, const rectangle *all,
                       int32_t axis) {
  lsdl_window *windows = lsdl_scratch(store, self->count, sizeof *windows);
  if (!windows) return false;
  int32_t count = 0;
  lsdl_interval span = {1, 0};
  lsdl_wide demand = 0;
  for (int32_t i = 0; i < self->count; i++) {
    rectangle r = all[i];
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
  lsdl_items *self = (lsdl_items *)c;
  if (lsdl_has_room(store, self, lsdl_end_to_end)) return true;
  rectangle *all = lsdl_scratch(store, self->count, sizeof *all);
  if (!all) return false;
  bool all_fixed = true;
  for (int32_t i = 0; i < c->arity; i++) all_fixed &= lsdl_is_fixed(lsdl_dom(store, c->scope[i]));
  read_rectangles(store, self, all);
  if (!part_pairs(store, self, all, 0) || !part_pairs(store, self, all, 1)) return false;
  if (all_fixed) return lsdl_entail(store, c);
  return fit_across(store, self, all, 0) && fit_across(store, self, all, 1);
}

const lsdl_items *lsdl_as_disjoint2(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_items *)c : NULL;
}

bool lsdl_post_disjoint2(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kind = {LSDL_ON_BOUNDS,
                                 LSDL_COSTLY,
                                 false,
                                 false,
                                 holds,
                                 propagate,
                                 .gauge = &lsdl_overlaps_gauge,
                                 .notice = lsdl_notice_start};
  if (lists->count < 2) return true;
  lsdl_items *self = lsdl_new_items(store, &kind, sizeof *self, lists, FIELDS);
  return self && lsdl_add_constraint(store, &self->base);
}
