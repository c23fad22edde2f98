/* A constraint on a list of tasks or rectangles, each with a few fields. Only the fields that are
 * variables are in the scope. */
#ifndef LSDL_ITEMS_H
#define LSDL_ITEMS_H

#include "constraints/arithmetic/interval.h"
#include "constraints/post.h"

/* A rectangle has a start and a size for each axis. */
enum { LSDL_START, LSDL_SIZE, LSDL_FIELDS_PER_AXIS };

typedef struct {
  int32_t position; /* in the scope, or -1 */
  int64_t constant;
} lsdl_field;

typedef struct {
  int32_t item, field;
} lsdl_place;

typedef struct {
  lsdl_constraint base;
  int32_t count, width;
  lsdl_field *fields; /* item by item */
  lsdl_place *places; /* of each position */
  lsdl_range room;    /* unless it is empty, every start's bounds are known to include it */
} lsdl_items;

/* Like lsdl_new_constraint, with the scope filled in from one list for each field. */
void *lsdl_new_items(lsdl_store *store, const lsdl_kind *kind, size_t size,
                     const lsdl_operands *columns, int32_t width);

/* Whether a long list's starts on the first axis can all still reach a stretch of time as long as
 * the need, with which nothing can be pruned. It then sleeps until one cannot. Backtracking only
 * widens bounds, so this needs no trail. */
bool lsdl_has_room(lsdl_store *store, lsdl_items *items, lsdl_wide (*need)(const lsdl_items *));
bool lsdl_notice_start(lsdl_store *store, lsdl_constraint *c, lsdl_var x);

/* The need of items that go end to end on the first axis, round any one that is put in their way.
 * LSDL_UNBOUNDED unless the sizes are constants. */
lsdl_wide lsdl_end_to_end(const lsdl_items *items);

/* NULL for another kind. */
const lsdl_items *lsdl_as_serialized(const lsdl_constraint *c);
const lsdl_items *lsdl_as_disjoint2(const lsdl_constraint *c);

static inline const lsdl_field *lsdl_field_of(const lsdl_items *items, int32_t item,
                                              int32_t field) {
  return &items->fields[(int64_t)item * items->width + field];
}

static inline int64_t lsdl_field_value(const lsdl_items *items, const int64_t *values, int32_t item,
                                       int32_t field) {
  const lsdl_field *f = lsdl_field_of(items, item, field);
  return f->position < 0 ? f->constant : values[f->position];
}

static inline lsdl_interval lsdl_field_bounds(const lsdl_store *store, const lsdl_items *items,
                                              int32_t item, int32_t field) {
  const lsdl_field *f = lsdl_field_of(items, item, field);
  return f->position < 0 ? lsdl_point(f->constant)
                         : lsdl_bounds(lsdl_dom(store, items->base.scope[f->position]));
}

/* Keeps a field within low..high, or out of it. */
bool lsdl_bound_field(lsdl_store *store, const lsdl_items *items, int32_t item, int32_t field,
                      lsdl_wide low, lsdl_wide high);
bool lsdl_exclude_from_field(lsdl_store *store, const lsdl_items *items, int32_t item,
                             int32_t field, lsdl_wide low, lsdl_wide high);

#endif
