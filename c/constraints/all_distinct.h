/* The propagation of all_distinct/1, for kinds that imply it. */
#ifndef LSDL_ALL_DISTINCT_H
#define LSDL_ALL_DISTINCT_H

#include "constraints/post.h"

typedef struct {
  lsdl_constraint base;
  int32_t done;    /* the first so many of order are fixed, and their values have left the others */
  int32_t *order;  /* of positions */
  int64_t hints[]; /* for the matching */
} lsdl_distinct;

/* Adds a constraint whose scope has a variable for each operand. Fails if one occurs twice. */
bool lsdl_add_distinct(lsdl_store *store, const lsdl_kind *kind, lsdl_operands operands);

/* Takes the values of fixed variables from the others, until no more become fixed. */
bool lsdl_exclude_fixed(lsdl_store *store, lsdl_distinct *self);

/* Where some of the other variables have just enough values between them, takes those values from
 * the rest. After lsdl_exclude_fixed, this leaves only values that have a support. */
bool lsdl_exclude_hall_sets(lsdl_store *store, lsdl_distinct *self);

#endif
