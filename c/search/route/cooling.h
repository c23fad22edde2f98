/* The heat of annealing on tours. It falls to 0 again and again, more slowly each time. */
#ifndef LSDL_COOLING_H
#define LSDL_COOLING_H

#include "search/route/tour.h"

typedef struct {
  int64_t heat, moves; /* at the start of this fall */
  int64_t moves_left;
} lsdl_cooling;

/* Starts a fall, from a random share of the most heat, for a tour of this size. */
void lsdl_reheat(lsdl_random *random, lsdl_cooling *c, int64_t most_heat, int64_t size);

/* What a move may add. It is about exponential, with a mean in proportion to the heat that is left.
 */
int64_t lsdl_draw_tolerance(lsdl_random *random, const lsdl_cooling *c);

/* What a node of the tour typically pays over its cheapest arc; the network's grain at least. */
int64_t lsdl_roughness(lsdl_tour *t);

#endif
