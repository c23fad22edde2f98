/* Complete search: it halves the gap between floor and best while that is easy, and then runs
 * branch and bound. Each call starts at the root, so a long enough one ends with a proof. */
#include "search/improve/improvers.h"

/* An objective without a floor that has fallen this low is taken to be unbounded. */
#define BOTTOMLESS (-(INT64_C(1) << 60))

enum { RESTARTS = 4 };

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

static lsdl_status run(lsdl_quest *q, void *self, int64_t until) {
  (void)self;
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

static lsdl_status open(lsdl_quest *q, void **self) {
  (void)q, (void)self;
  return LSDL_OK;
}

const lsdl_improver lsdl_exhaustion = {open, run, lsdl_free_state};
