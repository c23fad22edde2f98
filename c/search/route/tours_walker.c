/* Local search through tours that the store accepts, whatever the side constraints are. */
#include "search/route/tours.h"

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

lsdl_status lsdl_anneal_walker(lsdl_quest *q, lsdl_tours *s) {
  lsdl_tour *t = &s->walker;
  const lsdl_costs *costs = &s->network.costs;
  bool costs_say_all = costs->is_objective && !costs->rest.terms.count;
  int64_t until = lsdl_end_of_round(q, s);
  lsdl_status status = LSDL_OK;
  if (s->followed != q->improved) return_to_best(q, s);
  for (; status == LSDL_OK; s->cooling.moves_left--) {
    if (s->cooling.moves_left <= 0)
      return_to_best(q, s), lsdl_reheat(&q->random, &s->cooling, lsdl_roughness(t), t->size);
    lsdl_tour_move move = lsdl_draw_move(t, &q->random);
    int64_t tolerance = lsdl_draw_tolerance(&q->random, &s->cooling);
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
