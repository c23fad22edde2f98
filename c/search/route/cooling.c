#include "search/route/cooling.h"

enum { FIRST_MOVES = 200, MAX_MOVES = 20000 }; /* for each node, in one fall */

int64_t lsdl_draw_tolerance(lsdl_random *random, const lsdl_cooling *c) {
  int64_t heat = (int64_t)lsdl_floor_div((lsdl_wide)c->heat * c->moves_left, c->moves);
  int32_t halvings = 16 - lsdl_bit_length((uint64_t)lsdl_random_below(random, 1 << 16));
  return halvings * heat + lsdl_random_below(random, heat + 1);
}

int64_t lsdl_roughness(lsdl_tour *t) {
  int64_t total = 0;
  for (int32_t node = 0; node < t->size; node++) {
    int64_t arc = lsdl_arc(t->network, node, lsdl_tour_step(t, node, 1));
    if (arc != LSDL_FORBIDDEN) total += arc - t->network->outward[node].costs[0];
  }
  t->work += 5 * (int64_t)t->size;
  return LSDL_MAX(t->network->grain, total / LSDL_MAX(t->size, 1));
}

void lsdl_reheat(lsdl_random *random, lsdl_cooling *c, int64_t most_heat, int64_t size) {
  c->moves_left = c->moves =
      LSDL_MIN(LSDL_MAX(c->moves * 3 / 2, FIRST_MOVES * size), MAX_MOVES * size);
  c->heat = most_heat >> lsdl_random_index(random, 4);
}
