/* An objective as a weighted sum of other variables, whatever chain of sums spells it. */
#ifndef LSDL_OBJECTIVE_TERMS_H
#define LSDL_OBJECTIVE_TERMS_H

#include "constraints/arithmetic/linear.h"

typedef struct {
  LSDL_VECTOR(lsdl_term) terms; /* in ascending order of variable, each once and open */
  lsdl_wide constant;
  lsdl_idset equations; /* the constraints that were unfolded */
} lsdl_objective_terms;

/* Replaces the objective by the terms of a linear equation that defines it, and those in turn, as
 * far as that goes. In every solution, the objective equals the result. False if out of memory; the
 * caller releases the result either way. */
bool lsdl_unfold_objective(lsdl_store *store, lsdl_var objective, lsdl_objective_terms *sum);

static inline void lsdl_release_terms(lsdl_heap *heap, lsdl_objective_terms *sum) {
  LSDL_RELEASE(heap, sum->terms);
  lsdl_idset_release(heap, &sum->equations);
}

/* A term that these values do not have at its cheapest; its var is LSDL_NO_VAR if none was found.
 */
lsdl_term lsdl_draw_costly(const lsdl_store *store, const lsdl_objective_terms *sum,
                           const int64_t *values, lsdl_random *random);

#endif
