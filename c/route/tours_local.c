/* Local search on tours. The store has the last word on each. */
#include "route/tours.h"

enum {
  ROUND_WORK = 200000,
  CHECKS_PER_ROUND = 4,  /* a round takes as long as so many checks, at least */
  COMPLETION_WORK = 200, /* for each variable and occurrence in the component */
  MAX_STALLS = 8,
  PATIENCE = 30,     /* kicks for each node, before the ideal tour is shaken */
  FIRST_MOVES = 200, /* for each node, in one fall of the heat */
  MAX_MOVES = 20000,
  FINENESS = 1024, /* the runner's heat and price are finer than costs by this factor */
  BATCH = 256      /* of its moves, between changes of the price */
};

lsdl_status lsdl_charge_tour(lsdl_quest *q, lsdl_tour *t, int64_t until) {
  int64_t work = t->work;
  q->counts->moves += t->moves, t->work = t->moves = 0;
  return lsdl_quest_step(q, work + 20, until);
}

int64_t lsdl_end_of_round(const lsdl_quest *q, const lsdl_tours *s) {
  return q->store->meter.work + ROUND_WORK + CHECKS_PER_ROUND * s->check_work;
}

lsdl_status lsdl_settle_tour(lsdl_quest *q, lsdl_tour *t) {
  lsdl_status status = LSDL_OK;
  while (status == LSDL_OK && !lsdl_tour_descend(t)) status = lsdl_charge_tour(q, t, INT64_MAX);
  return status;
}

static uint64_t *memory_of(lsdl_tours *s, uint64_t hash) {
  return &s->refused[hash % LSDL_REMEMBERED_TOURS];
}

/* With all readings as early as they can be, which spares a search through times. */
static lsdl_status complete_early(lsdl_quest *q, const lsdl_tours *s, int64_t work) {
  lsdl_store *store = q->store;
  int32_t root = lsdl_checkpoint(store);
  bool narrowed = true;
  for (const lsdl_clock *c = s->clocks.at; c < s->clocks.at + s->clocks.count; c++)
    for (int32_t node = 0; narrowed && node < s->ideal.size; node++) {
      const lsdl_domain *d = lsdl_dom(store, c->readings[node]);
      int64_t earliest = c->sign > 0 ? d->min : d->max;
      narrowed = !lsdl_is_value(earliest) || lsdl_fix(store, c->readings[node], earliest);
    }
  lsdl_status status = lsdl_outcome(store, narrowed);
  if (status == LSDL_OK) status = lsdl_complete(q, lsdl_best_cost(q) - 1, work);
  lsdl_backtrack(store, root);
  return status;
}

/* Gets more work each time that it runs out with nothing found. */
static lsdl_status complete(lsdl_quest *q, lsdl_tours *s) {
  int64_t work = COMPLETION_WORK * q->component->size << s->stalls, improved = q->improved;
  lsdl_status status = s->clocks.count ? complete_early(q, s, work) : LSDL_OK;
  if (lsdl_is_fatal(status) || lsdl_quest_is_over(q)) return status;
  status = lsdl_complete(q, lsdl_best_cost(q) - 1, work);
  s->stalls += status == LSDL_LIMIT && q->improved == improved && s->stalls < MAX_STALLS;
  return status;
}

lsdl_status lsdl_check_tour(lsdl_quest *q, lsdl_tours *s, lsdl_tour *t, lsdl_wide limit,
                            lsdl_wide *objective) {
  lsdl_store *store = q->store;
  uint64_t hash = lsdl_tour_hash(t);
  if (!lsdl_tour_is_allowed(t) || *memory_of(s, hash) == hash) return LSDL_FAILED;
  int64_t start = store->meter.work, improved = q->improved;
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = lsdl_settle(store, lsdl_tour_impose(t, store, NULL));
  bool hopeless = status == LSDL_FAILED;
  *objective = lsdl_least_objective(q);
  if (status == LSDL_OK && *objective < lsdl_best_cost(q)) {
    status = complete(q, s);
    hopeless = q->improved == improved, *objective = lsdl_best_cost(q);
    if (!lsdl_is_fatal(status)) status = lsdl_verdict(!hopeless);
  }
  lsdl_backtrack(store, root);
  if (hopeless) *memory_of(s, hash) = hash;
  if (status == LSDL_OK) s->check_work = store->meter.work - start;
  return status == LSDL_OK ? lsdl_verdict(*objective <= limit) : status;
}

/* The ideal tour */

/* Either direction may be the one that side constraints allow. */
static lsdl_status offer_ideal(lsdl_quest *q, lsdl_tours *s) {
  lsdl_tour *t = &s->ideal;
  for (int32_t turns = 0; turns < 2; turns++) {
    if (t->cost <= lsdl_allowance(q, &s->network.costs)) {
      lsdl_wide objective;
      int64_t improved = q->improved;
      lsdl_status status = lsdl_check_tour(q, s, t, LSDL_UNBOUNDED, &objective);
      if (lsdl_is_fatal(status) || lsdl_quest_is_over(q)) return status;
      s->constrained = q->improved == improved || t->cost <= lsdl_allowance(q, &s->network.costs);
    }
    lsdl_tour_turn(t);
  }
  return LSDL_OK;
}

lsdl_status lsdl_iterate_ideal(lsdl_quest *q, lsdl_tours *s) {
  lsdl_tour *t = &s->ideal;
  int64_t until = lsdl_end_of_round(q, s);
  if (q->solved && !s->constrained && !lsdl_tour_is_allowed(t)) lsdl_tour_start_at_best(t, q);
  if (s->idle_kicks > PATIENCE * (int64_t)t->size) {
    for (int32_t i = lsdl_random_index(&q->random, 4 + t->size / 8); i >= 0; i--)
      lsdl_tour_kick(t, &q->random);
    s->idle_kicks = 0;
  }
  lsdl_status status = lsdl_settle_tour(q, t);
  while (status == LSDL_OK) {
    lsdl_tour_keep(t);
    int64_t tolerance = lsdl_tour_is_allowed(t) ? 0 : LSDL_FORBIDDEN / 2;
    lsdl_tour_disturb(t, &q->random);
    status = lsdl_settle_tour(q, t);
    s->idle_kicks = t->cost < t->kept_cost - tolerance ? 0 : s->idle_kicks + 1;
    if (t->cost > t->kept_cost + tolerance) lsdl_tour_undo(t);
    if (status == LSDL_OK) status = lsdl_charge_tour(q, t, until);
  }
  return lsdl_is_fatal(status) ? status : offer_ideal(q, s);
}

/* The walker */

static void return_to_best(const lsdl_quest *q, lsdl_tours *s) {
  lsdl_tour_start_at_best(&s->walker, q);
  s->objective = lsdl_best_cost(q), s->followed = q->improved;
}

/* Keeps the walker's changes if the store accepts them at so much more, and undoes them if not. */
static lsdl_status judge(lsdl_quest *q, lsdl_tours *s, int64_t tolerance) {
  lsdl_wide objective, scaled = (lsdl_wide)tolerance << s->network.costs.scale;
  lsdl_status status = lsdl_check_tour(q, s, &s->walker, s->objective + scaled, &objective);
  s->followed = q->improved;
  if (status == LSDL_OK) s->objective = objective, lsdl_tour_keep(&s->walker);
  else if (!lsdl_tour_undo(&s->walker)) return_to_best(q, s);
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

/* About exponential, with a mean in proportion to the heat that is left. */
static int64_t draw_tolerance(lsdl_quest *q, const lsdl_cooling *c) {
  int64_t heat = (int64_t)lsdl_floor_div((lsdl_wide)c->heat * c->moves_left, c->moves);
  int32_t halvings = 16 - lsdl_bit_length((uint64_t)lsdl_random_below(&q->random, 1 << 16));
  return halvings * heat + lsdl_random_below(&q->random, heat + 1);
}

/* What a node of the tour typically pays over its cheapest arc, or else over a cheap one. */
static int64_t roughness(lsdl_tour *t) {
  int64_t total = 0;
  for (int32_t node = 0; node < t->size; node++) {
    int64_t arc = lsdl_arc(t->network, node, lsdl_tour_step(t, node, 1));
    if (arc != LSDL_FORBIDDEN) total += arc - t->network->outward[node].costs[0];
  }
  t->work += 5 * (int64_t)t->size;
  return LSDL_MAX(t->network->grain, total / LSDL_MAX(t->size, 1));
}

static void reheat(lsdl_quest *q, lsdl_cooling *c, int64_t most_heat, int64_t size) {
  c->moves_left = c->moves =
      LSDL_MIN(LSDL_MAX(c->moves * 3 / 2, FIRST_MOVES * size), MAX_MOVES * size);
  c->heat = most_heat >> lsdl_random_index(&q->random, 4);
}

lsdl_status lsdl_anneal_walker(lsdl_quest *q, lsdl_tours *s) {
  lsdl_tour *t = &s->walker;
  const lsdl_costs *costs = &s->network.costs;
  bool costs_say_all = costs->is_objective && !costs->rest.terms.count;
  int64_t until = lsdl_end_of_round(q, s);
  lsdl_status status = LSDL_OK;
  if (s->followed != q->improved) return_to_best(q, s);
  for (; status == LSDL_OK; s->cooling.moves_left--) {
    if (s->cooling.moves_left <= 0)
      return_to_best(q, s), reheat(q, &s->cooling, roughness(t), t->size);
    lsdl_tour_move move = lsdl_draw_move(t, &q->random);
    int64_t tolerance = draw_tolerance(q, &s->cooling);
    /* A dearer tour may be better for the rest of the objective. */
    bool bold = !costs_say_all && !lsdl_random_index(&q->random, 32);
    if (move.first && lsdl_tour_try(t, move, bold ? LSDL_FORBIDDEN / 2 : tolerance))
      status = judge(q, s, tolerance);
    t->work += 80;
    if (status == LSDL_OK) status = lsdl_charge_tour(q, t, until);
  }
  return status;
}

lsdl_status lsdl_iterate_walker(lsdl_quest *q, lsdl_tours *s) {
  lsdl_tour *t = &s->walker;
  int64_t until = lsdl_end_of_round(q, s);
  lsdl_status status = LSDL_OK;
  if (s->followed != q->improved) return_to_best(q, s);
  while (status == LSDL_OK) {
    lsdl_tour_keep(t), lsdl_tour_undo(t);
    lsdl_tour_disturb(t, &q->random);
    if ((status = lsdl_settle_tour(q, t)) == LSDL_OK && t->cost < t->kept_cost)
      status = judge(q, s, 0);
    else if (!lsdl_tour_undo(t)) return_to_best(q, s);
    if (status == LSDL_OK) status = lsdl_charge_tour(q, t, until);
  }
  return status;
}

/* The runner */

/* Under the bound on the objective, so that a tour that ends sooner is one that is not late. */
static lsdl_status tighten_windows(lsdl_quest *q, lsdl_tours *s) {
  lsdl_runner *r = &s->runner;
  int32_t root = lsdl_checkpoint(q->store);
  lsdl_status status = lsdl_demand_better(q);
  if (status == LSDL_OK) lsdl_read_windows(q->store, &s->clocks, r->tour.size);
  lsdl_backtrack(q->store, root);
  r->followed = q->improved, r->lateness = lsdl_lateness(&s->clocks, &r->tour, LSDL_MAX_VALUE);
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

static void restart_runner(lsdl_quest *q, lsdl_tours *s) {
  lsdl_runner *r = &s->runner;
  if (q->solved && lsdl_random_index(&q->random, 2)) {
    lsdl_tour_start_at_best(&r->tour, q);
  } else {
    lsdl_tour_start_greedily(&r->tour, s->clocks.depot);
    lsdl_tour_sort(&r->tour, s->clocks.at->windows);
  }
  reheat(q, &r->cooling, FINENESS * roughness(&r->tour) * 4, r->tour.size);
  r->price = FINENESS * s->network.grain / LSDL_LATENESS_UNIT;
  r->lateness = lsdl_lateness(&s->clocks, &r->tour, LSDL_MAX_VALUE);
}

static lsdl_status move_runner(lsdl_quest *q, lsdl_tours *s, int64_t allowance) {
  lsdl_runner *r = &s->runner;
  lsdl_tour *t = &r->tour;
  lsdl_tour_move move = lsdl_draw_move(t, &q->random);
  lsdl_wide credit = draw_tolerance(q, &r->cooling) + (lsdl_wide)r->price * r->lateness, objective;
  lsdl_tour_keep(t), t->work += 80;
  if (!move.first ||
      !lsdl_tour_try(t, move, (int64_t)LSDL_MIN(credit / FINENESS, LSDL_FORBIDDEN / 2)))
    return LSDL_OK;
  int64_t most =
      lsdl_clamp(lsdl_floor_div(credit - (lsdl_wide)FINENESS * (t->cost - t->kept_cost), r->price));
  int64_t lateness = lsdl_lateness(&s->clocks, t, most);
  lsdl_status status = lsdl_verdict(lateness <= most);
  if (status == LSDL_OK && !lateness && t->cost <= allowance)
    status = lsdl_check_tour(q, s, t, LSDL_UNBOUNDED, &objective);
  if (status == LSDL_OK) r->lateness = lateness;
  else lsdl_tour_undo(t);
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

/* The price rises while the runner is late, and falls while it is not. Its limit rises as the heat
 * falls, for a high price would freeze the runner while it is still late. */
lsdl_status lsdl_anneal_runner(lsdl_quest *q, lsdl_tours *s) {
  lsdl_runner *r = &s->runner;
  int64_t until = lsdl_end_of_round(q, s), grain = FINENESS * s->network.grain;
  lsdl_status status = LSDL_OK;
  while (status == LSDL_OK) {
    if (r->cooling.moves_left <= 0) restart_runner(q, s);
    if (r->followed != q->improved) status = tighten_windows(q, s);
    int64_t allowance = lsdl_allowance(q, &s->network.costs);
    for (int32_t i = 0;
         i < BATCH && status == LSDL_OK && r->followed == q->improved && r->cooling.moves_left; i++)
      status = move_runner(q, s, allowance), r->cooling.moves_left--;
    lsdl_adjust_multipliers(&s->clocks, &r->tour, &q->random);
    r->lateness = lsdl_lateness(&s->clocks, &r->tour, LSDL_MAX_VALUE);
    r->price += r->lateness ? 1 + r->price / 8 : -r->price / 8;
    r->price = lsdl_clamp(
        LSDL_MIN(r->price, (lsdl_wide)grain * r->cooling.moves / 8 / (r->cooling.moves_left + 1)));
    if (status == LSDL_OK) status = lsdl_charge_tour(q, &r->tour, until);
  }
  return status;
}
