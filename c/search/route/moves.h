/* Ways to choose the moves of a tour of four nodes or more. */
#ifndef LSDL_MOVES_H
#define LSDL_MOVES_H

#include "search/route/tour.h"

/* Makes 2-opt and 3-opt moves that gain, around the restless nodes and along neighbour lists. It
 * pauses after a fraction of a millisecond; true once no node is restless. */
bool lsdl_tour_descend(lsdl_tour *t);

/* Puts three short adjacent segments in the opposite order, which no one such move undoes. */
void lsdl_tour_kick(lsdl_tour *t, lsdl_random *random);

/* That, or a few random moves that lead on from each other. While the tour has forbidden arcs, it
 * mostly trades one of them for another. */
void lsdl_tour_disturb(lsdl_tour *t, lsdl_random *random);

/* A move that gives a node an arc to one of its neighbours, or carries a short segment some way
 * along the tour. It may have first = 0, for none. */
lsdl_tour_move lsdl_draw_move(const lsdl_tour *t, lsdl_random *random);

#endif
