#include "solve/learning.h"

enum { MIN_RELAXED_WORK = 3000000, MAX_UNRELAXED = 2, TURNS_PER_GUIDE = 3 };

/* The learner too starts from the current values and the multipliers. */
static lsdl_status guide_learner(lsdl_quest *q) {
  lsdl_prover *p = q->prover;
  double most = 1;
  LSDL_EACH_ID(x, &q->component->variables) {
    most = LSDL_MAX(most, (double)lsdl_searcher_heat(q->searcher, x));
  }
  LSDL_EACH_ID(x, &q->component->variables) {
    lsdl_bump_variable(&p->learner, lsdl_integer_of(p, x).view / 2,
                       (double)lsdl_searcher_heat(q->searcher, x) / most);
  }
  return lsdl_prover_follow(p, q->component, lsdl_searcher_values(q->searcher));
}

/* With the linear relaxation at every node, for as long as that finds a fair share of the
 * conflicts. */
static lsdl_status search_relaxed(lsdl_learning *c, lsdl_quest *q, int64_t work) {
  lsdl_prover *p = q->prover;
  const lsdl_quest *aim = c->engine->quest;
  int64_t until = p->store->meter.work + work, conflicts = p->learner.conflicts;
  if (c->unrelaxed >= MAX_UNRELAXED) return LSDL_LIMIT;
  lsdl_var cost = aim && lsdl_is_part(aim->component, aim->ranks[0]) ? aim->ranks[0] : LSDL_NO_VAR;
  lsdl_status status =
      c->relaxed && p->relaxation
          ? LSDL_OK
          : lsdl_prover_relax(p, cost == LSDL_NO_VAR ? lsdl_constant(0) : lsdl_integer_of(p, cost),
                              until);
  if (!(c->relaxed = status == LSDL_OK)) return status;
  int64_t prunings = p->relaxation->prunings;
  p->learner.every_node = &p->relaxation->base;
  status = lsdl_prover_search(p, until, INT64_MAX);
  p->learner.every_node = NULL;
  if (!p->unfit)
    c->unrelaxed += 8 * (p->relaxation->prunings - prunings) <= p->learner.conflicts - conflicts;
  return status;
}

lsdl_status lsdl_search_by_learning(lsdl_learning *c, lsdl_quest *q, int64_t work) {
  lsdl_prover *p = q->prover;
  q->methods->current = "learning", lsdl_open_exchange(&c->engine->exchange, NULL, 0);
  lsdl_status status = lsdl_prover_sync(p, q->component);
  int32_t turn = c->turns++;
  p->learner.trusting = turn % 4 == 1, p->learner.even = turn % 4 >= 2, p->learner.targeted = false;
  /* In between, it goes on from its own last values. */
  if (status == LSDL_OK && turn % TURNS_PER_GUIDE == 0) status = guide_learner(q);
  if (status == LSDL_OK) status = lsdl_prover_search(p, q->store->meter.work + work, INT64_MAX);
  if (status == LSDL_LIMIT && work > MIN_RELAXED_WORK && !p->unfit && !p->capped)
    status = search_relaxed(c, q, c->relaxed ? work / 4 : work);
  if (status != LSDL_OK) return status;
  lsdl_prover_read(p, q->component, q->found);
  return lsdl_searcher_load(q->searcher, q->found);
}
