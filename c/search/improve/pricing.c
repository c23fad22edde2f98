/* Branch and bound with the linear relaxation at every node, where its bound is worth that. */
#include "search/improve/improvers.h"
#include "search/improve/proving.h"

enum { SPELL_CONFLICTS = 200, MAX_ATTEMPTS = 12 };

#define LEAST_CLOSED 0.3 /* of the gap that the objective's own bounds leave */

typedef struct {
  int32_t attempts; /* to solve it at the root */
  lsdl_wide cost;   /* the best when that last succeeded */
  bool solved, weak;
} pricing;

/* LSDL_OK to go on. Sets *weak if the bound is too low to be of use. */
static lsdl_status solve_root(lsdl_quest *q, pricing *self, int64_t until, bool *weak) {
  lsdl_prover *p = q->prover;
  lsdl_status status = lsdl_prover_relax(p, lsdl_cost_integer(q), until);
  *weak = status == LSDL_LIMIT && ++self->attempts >= MAX_ATTEMPTS;
  if (status == LSDL_LIMIT && !p->unfit && (status = lsdl_update_prover(q, 1)) == LSDL_OK)
    return LSDL_LIMIT;
  if (status != LSDL_OK || (status = lsdl_update_prover(q, 1)) != LSDL_OK) return status;
  self->solved = true, self->cost = lsdl_best_cost(q);
  double plain = (double)lsdl_dom(q->store, q->objective)->min;
  *weak = lsdl_relaxed_cost(p->relaxation) + (double)lsdl_cost_integer(q).offset - plain <
          LEAST_CLOSED * ((double)self->cost - plain);
  return status;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  pricing *self = state;
  lsdl_prover *p = q->prover;
  bool weak = false;
  if (self->weak && lsdl_best_cost(q) == self->cost) return LSDL_LIMIT;
  if (!lsdl_can_prove(q, until - q->store->meter.work)) return LSDL_LIMIT;
  lsdl_status status = lsdl_engage_prover(q, 1);
  if (status != LSDL_OK || p->capped) return status;
  if (!self->solved || self->weak || !p->relaxation) status = solve_root(q, self, until, &weak);
  if ((self->weak = weak) && status != LSDL_FAILED && !lsdl_is_fatal(status))
    return status == LSDL_OK ? LSDL_LIMIT : LSDL_OK;
  while (status == LSDL_OK && (status = lsdl_quest_step(q, 0, until)) == LSDL_OK &&
         (status = lsdl_update_prover(q, 1)) == LSDL_OK) {
    p->learner.every_node = &p->relaxation->base, p->learner.targeted = false;
    status = lsdl_probe(q, lsdl_best_cost(q) - 1, until, SPELL_CONFLICTS);
    p->learner.every_node = NULL;
    if (status == LSDL_LIMIT && !p->unfit) status = LSDL_OK;
  }
  return status;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  return (*state = lsdl_alloc(&q->store->heap, 1, sizeof(pricing))) ? LSDL_OK : LSDL_NO_MEMORY;
}

const lsdl_improver lsdl_pricing = {open, run, lsdl_free_state, "the linear relaxation"};
