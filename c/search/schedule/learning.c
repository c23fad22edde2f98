/* For a makespan or deadlines: complete search that learns from its conflicts. Its network is a
 * relaxation, so a refutation holds whatever the side constraints; it gives up if they refuse its
 * schedules. */
#include "search/schedule/improvers.h"
#include "search/schedule/reasons.h"

enum { RESTART_CONFLICTS = 100, FIRST_NOGOODS = 4000, MAX_NOGOODS = 40000 };

typedef struct {
  lsdl_reasons reasons;
  int64_t *times, *guide; /* by instant */
  bool *must_fix; /* by integer: a schedule needs it fixed, not just as early as it can be */
  int64_t conflicts, restart_at, improved;
} search;

static bool suits(const lsdl_layout *layout) { return !layout->planes && !layout->modes.count; }

static bool has_small_uses(const lsdl_network *net) {
  lsdl_wide total = 0;
  for (int32_t i = 0; i < net->first_demand[net->count]; i++) total += net->demands[i].use;
  return total <= LSDL_FAR;
}

static lsdl_status prepare(lsdl_plan *plan) {
  const lsdl_network *net = &plan->net;
  search *self;
  if ((plan->q->objective != LSDL_NO_VAR && lsdl_goal_instant(plan) < 0) || !has_small_uses(net))
    return LSDL_FAILED;
  if (!LSDL_TAKE(&plan->memory, self, 1)) return LSDL_NO_MEMORY;
  plan->state = self, self->improved = -1;
  lsdl_reasons *r = &self->reasons;
  lsdl_status status = lsdl_reasons_init(r, plan);
  if (status != LSDL_OK) return status;
  if (!LSDL_TAKE(&plan->memory, self->times, net->count) ||
      !LSDL_TAKE(&plan->memory, self->guide, net->count) ||
      !LSDL_TAKE(&plan->memory, self->must_fix, r->nogoods.count))
    return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < net->count; i++) {
    LSDL_EACH_DEMAND(d, net, i) { self->must_fix[i + 1] |= r->is_pooled[d->resource]; }
  }
  for (int32_t i = lsdl_first_order(r); i < r->nogoods.count; i++) self->must_fix[i] = true;
  plan->refuted = !lsdl_reasons_start(r) && !r->nogoods.out_of_memory;
  return r->nogoods.out_of_memory ? LSDL_NO_MEMORY : LSDL_OK;
}

static int32_t most_active(const search *self) {
  const lsdl_nogoods *n = &self->reasons.nogoods;
  int32_t chosen = 0;
  double most = -1;
  for (int32_t i = 1; i < n->count; i++)
    if (n->activity[i] > most && self->must_fix[i] &&
        n->bounds[2 * (int64_t)i] + n->bounds[2 * (int64_t)i + 1])
      chosen = i, most = n->activity[i];
  n->meter->work += n->count;
  return chosen;
}

/* The side of the guide: on the last disputed claim if that is open, or else on its own value. */
static lsdl_claim supposition(const search *self, int32_t integer) {
  const lsdl_reasons *r = &self->reasons;
  const lsdl_nogoods *n = &r->nogoods;
  if (integer >= lsdl_first_order(r)) {
    const lsdl_edge *ways = r->orders[integer - lsdl_first_order(r)];
    int64_t ahead = self->guide[ways->to / 2 - 1] - self->guide[ways->from / 2 - 1];
    return ways[ahead - ways[0].lag < -ahead - ways[1].lag].condition;
  }
  int64_t value = self->guide[integer - 1];
  lsdl_claim claim = n->disputed[integer];
  if (!lsdl_is_true(n, claim) && !lsdl_is_false(n, claim))
    return (claim.view % 2 ? -value : value) >= claim.bound ? claim : lsdl_denial(claim);
  int32_t view = 2 * integer;
  value = LSDL_MAX(value, n->bounds[view]);
  return (lsdl_claim){view + 1, -value > n->bounds[view + 1] ? -value : -n->bounds[view]};
}

/* Until there is a solution, the guide is all tasks at once. But greatest lags are easiest to meet
 * one task at a time, in the order in which the model made them, so every other descent tries that.
 */
static void guess(const lsdl_plan *plan, search *self) {
  const lsdl_network *net = &plan->net;
  bool in_turn = net->return_count && self->conflicts / RESTART_CONFLICTS % 2 == 0;
  for (int32_t i = 0; i < net->count; i++) {
    self->guide[i] = net->instants[i].release;
    for (int32_t j = 0; in_turn && net->instants[i].var != LSDL_NO_VAR && j < net->count; j++)
      if (net->instants[j].var < net->instants[i].var && lsdl_demand_count(net, j))
        self->guide[i] += net->demands[net->first_demand[j]].size;
  }
  plan->q->store->meter.work += (int64_t)net->count * (in_turn ? net->count : 1);
}

static bool follow_best(lsdl_plan *plan, search *self) {
  lsdl_nogoods *n = &self->reasons.nogoods;
  int32_t goal = lsdl_goal_instant(plan);
  self->improved = plan->q->improved;
  if (!plan->q->solved || goal < 0) return true;
  lsdl_nogoods_restart(n, MAX_NOGOODS);
  lsdl_best_times(plan, self->guide), lsdl_plan_deadlines(plan, self->times);
  return lsdl_imply(n, (lsdl_claim){lsdl_view_of(goal) + 1, -self->times[goal]}, NULL, 0, false);
}

static lsdl_status offer(lsdl_plan *plan, search *self) {
  for (int32_t i = 0; i < plan->net.count; i++)
    self->times[i] = self->reasons.nogoods.bounds[lsdl_view_of(i)];
  lsdl_status status = lsdl_plan_offer(plan, self->times);
  return status == LSDL_OK ? lsdl_verdict(plan->q->improved != self->improved) : status;
}

static lsdl_status advance(lsdl_plan *plan) {
  search *self = plan->state;
  lsdl_nogoods *n = &self->reasons.nogoods;
  if (plan->refuted) return LSDL_FAILED;
  bool consistent = self->improved == plan->q->improved || follow_best(plan, self);
  lsdl_status status = consistent ? lsdl_reasons_propagate(&self->reasons) : LSDL_FAILED;
  if (status == LSDL_LIMIT) return LSDL_FAILED;
  if (status == LSDL_FAILED) {
    self->conflicts++, plan->refuted = !lsdl_learn(n) && !n->out_of_memory;
  } else if (self->conflicts >= self->restart_at) {
    self->restart_at = self->conflicts + RESTART_CONFLICTS;
    if (!plan->q->solved) guess(plan, self);
    lsdl_nogoods_restart(n, (int32_t)LSDL_MIN(FIRST_NOGOODS + self->conflicts / 20, MAX_NOGOODS));
  } else {
    int32_t integer = most_active(self);
    if (!integer) return offer(plan, self);
    lsdl_suppose(n, supposition(self, integer)), ++*plan->q->nodes;
  }
  return n->out_of_memory ? LSDL_NO_MEMORY : lsdl_verdict(!plan->refuted);
}

static lsdl_status open(lsdl_quest *q, void **self) {
  static const lsdl_heuristic heuristic = {suits, prepare, advance, LSDL_IGNORE_PAIRS};
  return lsdl_plan_open(q, self, &heuristic);
}

static void close(lsdl_quest *q, void *state) {
  search *self = ((lsdl_plan *)state)->state;
  if (self) lsdl_nogoods_release(&self->reasons.nogoods);
  lsdl_plan_close(q, state);
}

const lsdl_improver lsdl_nogood_learning = {open, lsdl_plan_run, close};
