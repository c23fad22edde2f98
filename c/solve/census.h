/* The size of a learner, for the user to see. */
#ifndef LSDL_CENSUS_H
#define LSDL_CENSUS_H

#include "search/encode/prover.h"

typedef struct {
  int64_t variables, clauses, sets, edges, rows, propagators;
  int64_t defaults; /* constraints that have only the default reason */
} lsdl_census;

/* It is charged no work, so that a search goes the same way with and without it. */
lsdl_census lsdl_take_census(lsdl_learner *l);

#endif
