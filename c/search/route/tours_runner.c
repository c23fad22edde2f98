/* Annealing through tours that may be late. Only one that is on time and cheap enough goes to the
 * store. */
#include "search/route/tours.h"

enum {
  FINENESS = 1024, /* heat and price are finer than costs by this factor */
  BATCH = 256      /* moves between changes of the price */
};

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
  lsdl_reheat(&q->random, &r->cooling, FINENESS * lsdl_roughness(&r->tour) * 4, r->tour.size);
  r->price = FINENESS * s->network.grain / LSDL_LATENESS_UNIT;
  r->lateness = lsdl_lateness(&s->clocks, &r->tour, LSDL_MAX_VALUE);
}

static lsdl_status move_runner(lsdl_quest *q, lsdl_tours *s, int64_t allowance) {
  lsdl_runner *r = &s->runner;
  lsdl_tour *t = &r->tour;
  lsdl_tour_move move = lsdl_draw_move(t, &q->random);
  lsdl_wide credit =
                lsdl_draw_tolerance(&q->random, &r->cooling) + (lsdl_wide)r->price * r->lateness,
            objective;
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
