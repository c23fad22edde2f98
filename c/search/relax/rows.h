/* The linear relaxation of what a learner knows for good: its sums, clauses and single values. */
#ifndef LSDL_RELAX_ROWS_H
#define LSDL_RELAX_ROWS_H

#include "search/learn/learner.h"
#include "search/relax/simplex.h"

typedef struct {
  int32_t variable; /* the learner's */
  double scale;     /* its value for a unit in the simplex */
} lsdl_lp_column;

typedef LSDL_VECTOR(lsdl_lp_column) lsdl_lp_columns;

/* At level 0: fills the pool, the most telling rows first, and lists its columns. */
void lsdl_linearise(lsdl_learner *l, lsdl_simplex *s, lsdl_lp_columns *columns);

#endif
