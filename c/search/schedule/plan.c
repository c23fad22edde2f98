#include "search/schedule/plan.h"

#include "store/propagate.h"

enum {
  MODE_TRIES = 4,
  MENDING_NODES = 30,
  MENDING_SHARE = 2, /* at most one part in so many of the work goes to refused schedules */
  FLAWED_SHARE = 4   /* and to those with known flaws */
};

static lsdl_status settle(lsdl_store *store, bool narrowed) {
  lsdl_status status = lsdl_outcome(store, narrowed && lsdl_propagate(store));
  return status == LSDL_OVERFLOW ? LSDL_FAILED : status;
}

static bool fix_modes(const lsdl_plan *plan) {
  for (int32_t i = 0; i < plan->layout.modes.count; i++)
    if (!lsdl_fix(plan->q->store, plan->layout.modes.at[i], plan->modes[i])) return false;
  return true;
}

static lsdl_status draw_mode(lsdl_quest *q, lsdl_var x, int64_t *value) {
  lsdl_status status = lsdl_meter_check(&q->store->meter, INT64_MAX);
  for (int32_t tries = 0; status == LSDL_OK && tries < MODE_TRIES; tries++) {
    const lsdl_domain *d = lsdl_dom(q->store, x);
    *value = d->bits ? lsdl_domain_draw(d, &q->random) : d->min;
    int32_t height = lsdl_checkpoint(q->store);
    if ((status = settle(q->store, lsdl_fix(q->store, x, *value))) != LSDL_FAILED) return status;
    lsdl_backtrack(q->store, height);
    status = settle(q->store, lsdl_remove(q->store, x, *value));
  }
  return status == LSDL_OK ? LSDL_FAILED : status;
}

/* Fixes the sizes and uses as in the best solution; without one, at their least or at random. */
static lsdl_status choose_modes(lsdl_plan *plan) {
  lsdl_quest *q = plan->q;
  const lsdl_ids *modes = &plan->layout.modes;
  if (q->solved || !plan->tried_least) {
    plan->tried_least = true;
    for (int32_t i = 0; i < modes->count; i++)
      plan->modes[i] =
          q->solved ? lsdl_best(q, modes->at[i]) : lsdl_dom(q->store, modes->at[i])->min;
    return settle(q->store, fix_modes(plan));
  }
  lsdl_status status = LSDL_OK;
  for (int32_t i = 0; status == LSDL_OK && i < modes->count; i++)
    status = draw_mode(q, modes->at[i], &plan->modes[i]);
  return status;
}

static lsdl_status read_network(lsdl_plan *plan) {
  lsdl_quest *q = plan->q;
  lsdl_precedences precedences;
  lsdl_status status =
      lsdl_read_precedences(q, &plan->memory, &precedences)
          ? lsdl_build_network(q->store, &plan->layout, &precedences, &plan->memory, &plan->net)
          : LSDL_NO_MEMORY;
  LSDL_RELEASE(&q->store->heap, precedences.list);
  if (status != LSDL_OK) return status;
  LSDL_EACH_ID(id, &plan->layout.covered) { precedences.covered[id] = true; }
  int64_t room = (int64_t)plan->net.count + plan->layout.modes.count;
  if (!lsdl_prepare_appraisal(q, &plan->net, precedences.covered, &plan->memory,
                              &plan->appraisal) ||
      !LSDL_TAKE(&plan->memory, plan->variables, room) ||
      !LSDL_TAKE(&plan->memory, plan->values, room))
    return LSDL_NO_MEMORY;
  return lsdl_outcome(q->store, lsdl_spend(q->store, 50 * q->component->size +
                                                         10 * (int64_t)q->store->domains.count));
}

/* LSDL_FAILED if the heuristic has nothing to offer. Modes that fail leave the plan not ready. */
static lsdl_status build(lsdl_plan *plan) {
  lsdl_store *store = plan->q->store;
  lsdl_arena_rewind(&plan->memory, 0), plan->ready = false;
  int32_t height = lsdl_checkpoint(store);
  lsdl_status status = choose_modes(plan);
  bool chosen = status == LSDL_OK;
  if (chosen) status = read_network(plan);
  lsdl_backtrack(store, height);
  if (!chosen) return status == LSDL_FAILED ? LSDL_OK : status;
  if (status == LSDL_OK) status = plan->heuristic->prepare(plan);
  plan->ready = status == LSDL_OK;
  return status;
}

static bool is_stale(const lsdl_plan *plan) {
  const lsdl_ids *modes = &plan->layout.modes;
  for (int32_t i = 0; i < modes->count; i++)
    if (!plan->q->solved || lsdl_best(plan->q, modes->at[i]) != plan->modes[i]) return true;
  return false;
}

lsdl_status lsdl_plan_open(lsdl_quest *q, void **self, const lsdl_heuristic *heuristic) {
  lsdl_plan *plan = *self = lsdl_alloc(&q->store->heap, 1, sizeof *plan);
  if (!plan) return LSDL_NO_MEMORY;
  plan->q = q, plan->heuristic = heuristic, plan->memory.heap = &q->store->heap;
  lsdl_layout *layout = &plan->layout;
  lsdl_status status = lsdl_read_layout(q, layout, heuristic->policy);
  if (status != LSDL_OK) return status;
  if (!heuristic->suits(layout)) return LSDL_FAILED;
  if (!lsdl_ordering_init(&plan->ordering, q, layout, &layout->memory) ||
      !LSDL_TAKE(&layout->memory, plan->spans, layout->tasks.count) ||
      !LSDL_TAKE(&layout->memory, plan->modes, layout->modes.count))
    return LSDL_NO_MEMORY;
  return layout->modes.count ? LSDL_OK : build(plan);
}

lsdl_status lsdl_plan_run(lsdl_quest *q, void *self, int64_t until) {
  lsdl_plan *plan = self;
  lsdl_status status = is_stale(plan) ? build(plan) : LSDL_OK;
  while (status == LSDL_OK) {
    int64_t began = q->store->meter.work;
    status = plan->ready ? plan->heuristic->advance(plan) : build(plan);
    q->counts->moves++, plan->spent += q->store->meter.work - began;
    if (status == LSDL_OK) status = lsdl_quest_step(q, 20, until);
  }
  return status == LSDL_FAILED && !plan->refuted ? LSDL_OK : status;
}

void lsdl_plan_close(lsdl_quest *q, void *self) {
  lsdl_plan *plan = self;
  lsdl_ordering_release(&plan->ordering);
  lsdl_layout_release(q->store, &plan->layout);
  lsdl_arena_release(&plan->memory);
  lsdl_free(&q->store->heap, plan);
}

int32_t lsdl_goal_instant(const lsdl_plan *plan) {
  lsdl_var objective = plan->q->objective;
  return objective == LSDL_NO_VAR ? -1 : plan->net.anchors[objective].instant;
}

void lsdl_plan_deadlines(const lsdl_plan *plan, int64_t *latest) {
  const lsdl_network *net = &plan->net;
  int32_t goal = lsdl_goal_instant(plan);
  for (int32_t i = net->count - 1; i >= 0; i--) {
    latest[i] = net->instants[i].latest;
    if (i == goal) {
      lsdl_wide bound = lsdl_best_cost(plan->q) - 1 - net->anchors[plan->q->objective].offset;
      latest[i] = (int64_t)LSDL_MIN(latest[i], LSDL_MAX(bound, -LSDL_FAR));
    }
    LSDL_EACH_OUT(arc, net, i) { latest[i] = LSDL_MIN(latest[i], latest[arc->to] - arc->lag); }
  }
  plan->q->store->meter.work += 2 * lsdl_network_size(net);
}

void lsdl_best_times(const lsdl_plan *plan, int64_t *times) {
  for (int32_t i = 0; i < plan->net.count; i++) {
    const lsdl_instant *instant = &plan->net.instants[i];
    int64_t time =
        instant->var == LSDL_NO_VAR ? instant->release : lsdl_best(plan->q, instant->var);
    times[i] = LSDL_MAX(LSDL_MIN(time, LSDL_FAR), -LSDL_FAR);
  }
}

static lsdl_status propose_times(lsdl_plan *plan, const int64_t *times) {
  int32_t count = 0;
  for (int32_t i = 0; i < plan->layout.modes.count; i++)
    plan->variables[count] = plan->layout.modes.at[i], plan->values[count++] = plan->modes[i];
  for (int32_t i = 0; i < plan->net.count; i++)
    if (plan->net.instants[i].var != LSDL_NO_VAR)
      plan->variables[count] = plan->net.instants[i].var, plan->values[count++] = times[i];
  return lsdl_propose(plan->q, plan->variables, plan->values, count);
}

static bool limit_play(const lsdl_plan *plan) {
  const lsdl_layout *layout = &plan->layout;
  if (layout->starts.count <= LSDL_MAX_MOBILE) return true;
  int64_t longest = 1;
  for (int32_t i = 0; i < layout->tasks.count; i++)
    longest = LSDL_MAX(longest, plan->spans[i].size);
  for (int32_t i = 0; i < layout->tasks.count; i++)
    if (!lsdl_pin(plan->q->store, &layout->tasks.at[i], &plan->spans[i], 2 * longest)) return false;
  return true;
}

static lsdl_status propose_order(lsdl_plan *plan, const int64_t *times) {
  lsdl_quest *q = plan->q;
  for (int32_t i = 0; i < plan->layout.tasks.count; i++) {
    const lsdl_demand *d = &plan->net.tasks[i];
    plan->spans[i] = (lsdl_span){times[d->instant] + d->offset, d->size, d->use};
  }
  lsdl_ordering_start(&plan->ordering, lsdl_best_cost(q), MENDING_NODES);
  int32_t height = lsdl_checkpoint(q->store);
  lsdl_status status =
      lsdl_outcome(q->store, fix_modes(plan) && limit_play(plan) &&
                                 lsdl_keep_order(q, &plan->layout, plan->spans, NULL));
  if (status == LSDL_OK) status = lsdl_ordering_search(&plan->ordering, INT64_MAX);
  lsdl_backtrack(q->store, height);
  return status;
}

static bool may_mend(const lsdl_plan *plan, int32_t share) {
  return plan->mending <= plan->spent / share;
}

lsdl_status lsdl_plan_offer(lsdl_plan *plan, const int64_t *times) {
  const lsdl_meter *meter = &plan->q->store->meter;
  int64_t began = meter->work;
  lsdl_status status = propose_times(plan, times);
  if (status == LSDL_FAILED) {
    if (may_mend(plan, MENDING_SHARE)) status = propose_order(plan, times);
    plan->mending += meter->work - began;
  }
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

lsdl_status lsdl_plan_consider(lsdl_plan *plan, const int64_t *times, lsdl_score score) {
  lsdl_status appraised = lsdl_outcome(plan->q->store, true);
  if (appraised != LSDL_OK || score.cost >= lsdl_best_cost(plan->q)) return appraised;
  /* One that breaks a side constraint is worth mending until a flawless one turns up. */
  plan->has_flawless |= !score.violation;
  bool mendable = !plan->has_flawless && plan->appraisal.step_count && may_mend(plan, FLAWED_SHARE);
  return !score.violation || mendable ? lsdl_plan_offer(plan, times) : LSDL_OK;
}
