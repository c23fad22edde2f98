#include "search/improve/proving.h"

#include "store/propagate.h"

bool lsdl_can_prove(lsdl_quest *q, int64_t work) {
  lsdl_prover *p = q->prover;
  lsdl_prover_retreat(p);
  if (p->unfit || p->layers.count) return !p->unfit;
  if (!q->prover_price) q->prover_price = lsdl_prover_price(p, q->component);
  if ((q->prover_credit += work) < q->prover_price && !p->hasty) return false;
  q->prover_credit = 0;
  return true;
}

static lsdl_status raise_floor(lsdl_quest *q, int64_t margin) {
  lsdl_prover *p = q->prover;
  lsdl_learner *l = &p->learner;
  lsdl_integer cost = lsdl_cost_integer(q);
  lsdl_prover_limit(p, cost, lsdl_best_cost(q) - margin);
  if (q->floor > -LSDL_MAX_VALUE && !lsdl_is_true(l, lsdl_at_least(cost, q->floor)))
    lsdl_add_premise(l, lsdl_at_least(cost, q->floor));
  lsdl_status status = lsdl_prover_verdict(p, lsdl_settle_premises(l));
  if (status == LSDL_OK && !p->capped) q->floor = LSDL_MAX(q->floor, lsdl_lowest(l, cost));
  return status;
}

lsdl_status lsdl_update_prover(lsdl_quest *q, int64_t margin) {
  lsdl_prover *p = q->prover;
  if (q->followed != q->accepted || q->followed_by != p->generation) {
    q->followed = q->accepted, q->followed_by = p->generation;
    lsdl_status status = raise_floor(q, LSDL_MIN(margin, 0));
    if (status == LSDL_OK) status = lsdl_prover_follow(p, q->component, q->best);
    if (status != LSDL_OK) return status;
  }
  return raise_floor(q, margin);
}

lsdl_status lsdl_engage_prover(lsdl_quest *q, int64_t margin) {
  lsdl_prover *p = q->prover;
  lsdl_status status = lsdl_prover_sync(p, q->component);
  /* The best cost often bounds what had no bound. */
  if (status == LSDL_OK && p->capped) {
    status = lsdl_outcome(q->store, lsdl_set_max(q->store, q->objective, lsdl_best_cost(q)) &&
                                        lsdl_propagate(q->store));
    if (status == LSDL_OK) status = lsdl_prover_sync(p, q->component);
  }
  if (status != LSDL_OK) return status;
  p->learner.trusting = false, p->learner.targeted = true,
  p->learner.even = !lsdl_random_index(&q->random, 4);
  return lsdl_update_prover(q, margin);
}

lsdl_status lsdl_ask_prover(lsdl_quest *q, int64_t margin, int64_t until_work, int64_t conflicts) {
  lsdl_prover *p = q->prover;
  lsdl_status status = lsdl_prover_search(p, until_work, p->learner.conflicts + conflicts);
  if (status != LSDL_OK) return status;
  lsdl_prover_read(p, q->component, q->found);
  /* It may be worse on a later rank than the best, but it must be a solution. */
  if ((status = lsdl_offer(q, q->found)) == LSDL_FAILED &&
      (status = lsdl_component_check(q->store, q->component, q->found)) == LSDL_FAILED)
    return LSDL_CHECK_FAILED;
  if (status != LSDL_OK) return status;
  if (q->followed != q->accepted || margin < 0)
    lsdl_save_target(&p->learner), q->followed = q->accepted;
  lsdl_prover_limit(p, lsdl_cost_integer(q), lsdl_best_cost(q) - margin);
  return LSDL_OK;
}

void lsdl_prefer_cheapest(lsdl_quest *q) {
  lsdl_learner *l = &q->prover->learner;
  lsdl_recall_target(l), l->targeted = false;
  LSDL_EACH(const lsdl_term, t, q->sum.terms) {
    const lsdl_domain *d = lsdl_dom(q->store, t->var);
    int64_t cheapest = t->coefficient > 0 ? d->min : d->max;
    if (lsdl_is_value(cheapest)) lsdl_prefer(l, lsdl_integer_of(q->prover, t->var), cheapest);
  }
}

lsdl_status lsdl_probe(lsdl_quest *q, lsdl_wide limit, int64_t until_work, int64_t conflicts) {
  lsdl_learner *l = &q->prover->learner;
  lsdl_clear_assumptions(l, false);
  if (limit < lsdl_best_cost(q) - 1)
    lsdl_add_assumption(l, lsdl_at_most(lsdl_cost_integer(q), limit));
  lsdl_status status = lsdl_ask_prover(q, 1, until_work, conflicts);
  if (status == LSDL_FAILED) q->floor = LSDL_MAX(q->floor, LSDL_MIN(limit + 1, lsdl_best_cost(q)));
  return status;
}
