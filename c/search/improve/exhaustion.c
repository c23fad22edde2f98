/* Complete search: branch and bound by the learner, near the best solution and in strides that grow
 * while that is easy. Where the learner is too dear, or lacks bounds, the store's tree search
 * halves the gap and then descends; each call starts at the root, so a long enough one ends with a
 * proof. */
#include "search/improve/improvers.h"
#include "search/improve/proving.h"

/* An objective without a floor that has fallen this low is taken to be unbounded. */
#define BOTTOMLESS (-(INT64_C(1) << 60))

enum { RESTARTS = 4, STRIDE_CONFLICTS = 100, SPELL_CONFLICTS = 1000 };

static lsdl_status descend(lsdl_quest *q, lsdl_wide limit, int64_t work, bool once) {
  int32_t root = lsdl_checkpoint(q->store);
  lsdl_status status = lsdl_descend(q, limit, work, once);
  lsdl_backtrack(q->store, root);
  return status;
}

static lsdl_status bisect(lsdl_quest *q, int64_t until) {
  lsdl_status status;
  while ((status = lsdl_quest_step(q, 0, until)) == LSDL_OK) {
    lsdl_wide best = lsdl_best_cost(q);
    bool floored = q->floor > -LSDL_UNBOUNDED;
    if (!floored && best <= BOTTOMLESS) return LSDL_OVERFLOW;
    lsdl_wide limit =
        floored ? q->floor + (best - 1 - q->floor) / 2 : lsdl_clamp(best - lsdl_abs(best) - 1);
    status = descend(q, limit, until - q->store->meter.work, true);
    if (status == LSDL_FAILED) q->floor = limit + 1;
    else if (status != LSDL_OK) return status == LSDL_OVERFLOW && floored ? LSDL_LIMIT : status;
  }
  return status;
}

static lsdl_status search_tree(lsdl_quest *q, int64_t until) {
  const lsdl_meter *meter = &q->store->meter;
  int64_t quarter = (until - meter->work) / 4;
  lsdl_status status = bisect(q, meter->work + quarter);
  for (int32_t left = RESTARTS; status == LSDL_LIMIT && left >= 0; left--) {
    if ((status = lsdl_quest_step(q, 0, INT64_MAX)) != LSDL_OK) break;
    int64_t work = left ? quarter / RESTARTS : 2 * quarter;
    if (left && work < 100 * q->component->size) status = LSDL_LIMIT;
    else status = descend(q, lsdl_best_cost(q) - 1, work, false);
  }
  return status;
}

static lsdl_status learn(lsdl_quest *q, int64_t until) {
  lsdl_learner *l = &q->prover->learner;
  lsdl_status status = lsdl_engage_prover(q, 1);
  for (lsdl_wide stride = 1; status == LSDL_OK &&
                             (status = lsdl_quest_step(q, 0, until)) == LSDL_OK &&
                             (status = lsdl_update_prover(q, 1)) == LSDL_OK;) {
    lsdl_wide best = lsdl_best_cost(q);
    int64_t conflicts = l->conflicts;
    stride = LSDL_MIN(stride, LSDL_MIN((best - q->floor + 1) / 2, (lsdl_wide)best - BOTTOMLESS));
    if (stride < 1) return LSDL_LIMIT;
    int32_t guide = lsdl_random_index(&q->random, 4);
    l->targeted = guide > 1;
    if (!guide) lsdl_prefer_cheapest(q);
    status = lsdl_probe(q, best - stride, until, stride > 1 ? STRIDE_CONFLICTS : SPELL_CONFLICTS);
    if (q->prover->unfit || (status == LSDL_FAILED && stride == 1)) return status;
    bool easy = status == LSDL_OK && l->conflicts - conflicts < STRIDE_CONFLICTS;
    stride = easy ? 2 * (best - lsdl_best_cost(q)) : stride / 4 + 1;
    if (!lsdl_is_fatal(status)) status = LSDL_OK;
  }
  return status;
}

static lsdl_status run(lsdl_quest *q, void *self, int64_t until) {
  (void)self;
  int64_t work = until - q->store->meter.work;
  if (!lsdl_can_prove(q, work)) return search_tree(q, until);
  lsdl_status status = learn(q, until);
  if (status != LSDL_LIMIT || (!q->prover->capped && !q->prover->unfit)) return status;
  return search_tree(q, q->store->meter.work + work);
}

static lsdl_status open(lsdl_quest *q, void **self) {
  (void)q, (void)self;
  return LSDL_OK;
}

const lsdl_improver lsdl_exhaustion = {open, run, lsdl_free_state, "branch and bound"};
