/* For each variable with a small domain, a row with what each value would cost in the constraints
 * and objective terms on just it and one other. So most hopeless moves need no trial. */
#ifndef LSDL_PAIRS_H
#define LSDL_PAIRS_H

#include "search/improve/network.h"

/* What a broken constraint adds. */
#define LSDL_FORBIDDEN (INT64_C(1) << 38)

/* The stretch of a table's line outside which all entries are the table's usual one. */
typedef struct {
  int16_t first, end;
} lsdl_band;

/* One variable's side of a pair. Without a table, it forbids the other its own value plus shift. */
typedef struct {
  lsdl_var other;
  int32_t stride, other_stride;
  int32_t usual;
  const int32_t *table;
  const lsdl_band *bands; /* by own value */
  int64_t weight, shift;
} lsdl_pair_side;

typedef struct {
  int64_t **rows; /* by variable; NULL without pairs */
  int64_t *seen;  /* by variable, the value that the rows count on */
  int32_t *first; /* by variable, with one more entry for the end */
  lsdl_pair_side *sides;
  LSDL_VECTOR(lsdl_pair_side) tables; /* those that are filled, while building */
  lsdl_ids paired; /* in the network's memory; empty unless some pair has a cost */
} lsdl_pairs;

lsdl_status lsdl_pairs_build(lsdl_pairs *p, lsdl_network *n, const lsdl_objective_terms *sum);

/* Brings the rows up to date with a variable's value. */
void lsdl_pairs_follow(lsdl_pairs *p, const lsdl_network *n, lsdl_var x);

#endif
