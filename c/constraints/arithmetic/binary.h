/* Constraints on the difference or sum of two distinct variables. */
#ifndef LSDL_BINARY_H
#define LSDL_BINARY_H

#include "store/store.h"

/* x - y is outside low..high. Both bounds are values, and low <= high. */
bool lsdl_post_gap(lsdl_store *store, lsdl_var x, lsdl_var y, int64_t low, int64_t high);

/* Whether the constraint keeps scope[0] - scope[1] outside *low..*high. */
bool lsdl_is_gap(const lsdl_constraint *c, int64_t *low, int64_t *high);

/* x - sign * y is one of two values, low <= high. If they are equal, x is the output. */
bool lsdl_post_shift(lsdl_store *store, lsdl_var x, int32_t sign, lsdl_var y, int64_t low,
                     int64_t high);

/* Prunes once as x - sign * y = offset would, for a kind that has come down to that. */
bool lsdl_prune_shift(lsdl_store *store, lsdl_var x, int32_t sign, lsdl_var y, int64_t offset);

/* Whether the constraint is scope[0] = *sign * scope[1] + *offset. */
bool lsdl_is_shift(const lsdl_constraint *c, int32_t *sign, int64_t *offset);

typedef struct {
  lsdl_constraint base;
  int64_t offsets[2];
  int32_t sign, count;
} lsdl_shift;

/* NULL for another kind. */
const lsdl_shift *lsdl_as_shift(const lsdl_constraint *c);

#endif
