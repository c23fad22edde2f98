/* A weighted sum of variables compared with a constant. */
#ifndef LSDL_LINEAR_H
#define LSDL_LINEAR_H

#include "store/narrow.h"

typedef enum { LSDL_SUM_EQUAL, LSDL_SUM_UNEQUAL, LSDL_SUM_AT_MOST } lsdl_sum_relation;

typedef struct {
  int64_t coefficient;
  lsdl_var var;
} lsdl_term;

/* The sum of the terms plus the constant, in a relation with 0. */
typedef struct {
  lsdl_term *terms;
  int32_t count;
  lsdl_wide constant;
} lsdl_sum;

/* The same as a constraint, with a coefficient for each position. */
typedef struct {
  lsdl_constraint base;
  lsdl_sum_relation relation;
  lsdl_wide constant;
  int64_t coefficients[];
} lsdl_linear;

/* NULL for another kind. */
const lsdl_linear *lsdl_as_linear(const lsdl_constraint *c);

/* Any constraint that is a sum, of whatever kind. It must stay at its address. */
typedef struct {
  const int64_t *coefficients; /* by position */
  lsdl_wide constant;
  lsdl_sum_relation relation;
  int64_t pair[2];
} lsdl_sum_view;

bool lsdl_view_sum(const lsdl_constraint *c, lsdl_sum_view *view);

/* Gives each variable one term, and drops the terms that cancel. */
bool lsdl_merge_terms(lsdl_store *store, lsdl_sum *sum);

/* For a merged sum. Output is a variable that an equation is meant to define, or LSDL_NO_VAR.
 * Sums of at most two variables become domain changes or cheaper kinds where they can. */
bool lsdl_post_sum(lsdl_store *store, lsdl_sum sum, lsdl_sum_relation relation, lsdl_var output);

/* The general kind. The coefficients' magnitudes add up to a value, so sums fit an lsdl_wide. */
bool lsdl_post_linear(lsdl_store *store, lsdl_sum sum, lsdl_sum_relation relation, lsdl_var output);

#endif
