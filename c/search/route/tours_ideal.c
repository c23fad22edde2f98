/* Iterated local search that knows only the costs, and offers what it finds. */
#include "search/route/tours.h"

enum { PATIENCE = 30 }; /* kicks for each node, before the tour is shaken */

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
