/* Ways to choose the moves of a tour of four nodes or more. */
#ifndef LSDL_MOVES_H
#define LSDL_MOVES_H

#include "route/tour.h"

/* Makes 2-opt and 3-opt moves that gain, around the restless nodes and along neighbour lists. It
 * pauses after a fraction of a millisecond; true once no node is restless. */
bool lsdl_tour_descend(lsdl_tour *t);

/* Puts three short adjacent segments in the opposite order, which no one such move undoes. */
void lsdl_tour_kick(lsdl_tour *t, lsdl_random *random);

/* A move that gives the node an arc to one of its neighbours. It may have first = 0, for none. */
lsdl_tour_move lsdl_draw_link(const lsdl_tour *t, lsdl_random *random, int32_t node,
                              int32_t direction);

/* That for any node, or a move that carries a short segment some way along the tour. */
lsdl_tour_move lsdl_draw_move(const lsdl_tour *t, lsdl_random *random);

#endif
