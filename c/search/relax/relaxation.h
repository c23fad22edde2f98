/* The linear relaxation as one of the learner's propagators. The simplex finds multipliers for the
 * rows. Rounded to integers, those add the rows up to one more inequality, exactly, and that gives
 * the bound, the fixing by reduced costs and the reasons. */
#ifndef LSDL_RELAXATION_H
#define LSDL_RELAXATION_H

#include "search/learn/propagator.h"
#include "search/relax/rows.h"

#include <math.h>

typedef struct {
  lsdl_inequality row;
  int32_t first; /* of its terms */
  int32_t time;  /* of its first event */
} lsdl_aggregate;

typedef struct {
  lsdl_propagator base;
  lsdl_simplex simplex;
  lsdl_lp_columns columns;
  lsdl_view objective; /* to minimise; or 0 */
  int32_t objective_column;
  lsdl_wide *sums; /* by column; 0 between runs */
  LSDL_VECTOR(lsdl_aggregate) aggregates;
  LSDL_VECTOR(lsdl_row_term) terms;
  int64_t solved_at; /* the conflicts at the last solve, if that ended; else -1 */
  int64_t prunings;  /* conflicts that it has found */
} lsdl_relaxation;

/* At level 0. It lasts as long as the learner, and only runs while it is l->every_node. NULL on a
 * fault. */
lsdl_relaxation *lsdl_new_relaxation(lsdl_learner *l, lsdl_view objective);

/* At the premises' level: solves it with all rows, and gives the learner the inequality for good.
 * LSDL_LIMIT if the meter's work reaches until first. */
lsdl_status lsdl_solve_relaxation(lsdl_learner *l, lsdl_relaxation *r, int64_t until);

/* Solves it under the present bounds. Only for LSDL_FAILED does the learner get the inequality,
 * which those bounds break, and it is then at level 0. */
lsdl_status lsdl_refute_by_relaxation(lsdl_learner *l, lsdl_relaxation *r, int64_t until);

/* The objective's view in the last solution. */
static inline double lsdl_relaxed_cost(const lsdl_relaxation *r) {
  int32_t j = r->objective_column;
  double value = j < 0 ? -HUGE_VAL : r->simplex.variables[j].value * r->columns.at[j].scale;
  return j >= 0 && r->objective & 1 ? -value : value;
}

#endif
