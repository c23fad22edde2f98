/* A learner that follows a store from one search to the next.
 *
 * Its facts are the store as it was at some height, the base. What was posted or assumed since has
 * a literal for each post, and what was narrowed since is a premise. So nogoods last until
 * backtracking goes below the base. The next learner then takes its base from where that stopped.
 */
#ifndef LSDL_PROVER_H
#define LSDL_PROVER_H

#include "search/encode/encoder.h"
#include "search/relax/relaxation.h"

/* The variables and constraints below these counts, and in no earlier layer, as at this height. */
typedef struct {
  int32_t height, variables, constraints;
} lsdl_layer;

typedef struct lsdl_prover {
  lsdl_store *store;
  lsdl_counts *counts;
  lsdl_learner learner; /* there is one while there are layers */
  lsdl_encoder encoder;
  lsdl_relaxation *relaxation; /* may be NULL */
  LSDL_VECTOR(lsdl_layer) layers;
  int32_t hinted_base; /* where the last learner was lost, or 0 */
  int32_t first_size;  /* the learner's variables once its base was encoded; 0 before */
  int64_t generation;  /* of the learner: literals of an earlier one mean nothing */

  lsdl_idset mapped, encoded, selected; /* variables; constraints; posts with a literal */
  LSDL_VECTOR(lsdl_integer) integers;   /* by variable */
  lsdl_literals selectors;              /* by origin */

  void (*synced)(void *owner); /* is told of each sync; may be NULL */
  void *owner;

  lsdl_literals granted; /* the premises that the encoder's context stands for */
  lsdl_literals premises;
  const lsdl_phase *branching;        /* for the present search; may be NULL */
  LSDL_VECTOR(lsdl_integer) branched; /* the variables of all its phases */
  int64_t budget;                     /* of each learner, in the cells of search/encode/encoder.h */
  int64_t settling_work; /* of the last search for any solution, if the learner ended it */
  bool hasty;            /* it is used however little work has been spent; for tests */
  bool capped;           /* some premise only keeps a variable within the range of values */
  bool unfit; /* it has failed for lack of room or range, and rests until that is cleared */
} lsdl_prover;

/* It must stay at its address. */
void lsdl_prover_init(lsdl_prover *p, lsdl_store *store, lsdl_counts *counts);

/* Forgets all, and gives its memory back. It can be used again. */
void lsdl_prover_release(lsdl_prover *p);

/* Lets go of what the store has been backtracked over. */
void lsdl_prover_retreat(lsdl_prover *p);

/* About the work that the next sync would take. */
int64_t lsdl_prover_price(lsdl_prover *p, const lsdl_component *component);

/* Makes the learner's solutions those of the component, in the store as it is, with no guard and no
 * assumption. The store must then stay as it is. LSDL_LIMIT at the deadline, or if it is unfit. */
lsdl_status lsdl_prover_sync(lsdl_prover *p, const lsdl_component *component);

/* For a variable that is fixed, or in the component. */
static inline lsdl_integer lsdl_integer_of(const lsdl_prover *p, lsdl_var x) {
  bool mapped = lsdl_idset_word(&p->mapped, x >> 6) & lsdl_bit(x);
  assert(mapped || lsdl_is_fixed(lsdl_dom(p->store, x)));
  return mapped ? p->integers.at[x] : lsdl_constant(lsdl_dom(p->store, x)->min);
}

/* Adds the premise that the objective is at most the limit. Until the next sync, any later premise
 * must follow from the store and this one. */
void lsdl_prover_limit(lsdl_prover *p, lsdl_integer objective, lsdl_wide limit);

/* What the outcome of a call on the learner means. LSDL_FAILED is a proof. A fault, or a failure
 * that may be for want of larger integers, leaves it unfit and gives LSDL_LIMIT. */
lsdl_status lsdl_prover_verdict(lsdl_prover *p, lsdl_status status);

static inline lsdl_status lsdl_prover_search(lsdl_prover *p, int64_t until_work,
                                             int64_t until_conflicts) {
  return lsdl_prover_verdict(p, lsdl_learner_search(&p->learner, until_work, until_conflicts));
}

/* Makes p->relaxation one for this objective, which may be a constant, and solves it at the root.
 */
lsdl_status lsdl_prover_relax(lsdl_prover *p, lsdl_integer objective, int64_t until);

/* Values are indexed by variable. The first writes a solution; the second makes them the guide. */
void lsdl_prover_read(const lsdl_prover *p, const lsdl_component *component, int64_t *values);
lsdl_status lsdl_prover_follow(lsdl_prover *p, const lsdl_component *component,
                               const int64_t *values);

#endif
