/* A directed tour in an array, with moves that can be undone. It may use forbidden arcs, at their
 * cost. A move takes time in proportion to the shorter side of what it reverses. */
#ifndef LSDL_TOUR_H
#define LSDL_TOUR_H

#include "search/route/neighbours.h"

/* Rearranges the two segments that follow a node in a direction. The second may be empty, and at
 * least that node is in neither. */
typedef struct {
  int32_t before;
  int32_t direction;     /* 1 along the tour, -1 against it */
  int32_t first, second; /* lengths */
  bool swap, flip_first, flip_second;
} lsdl_tour_move;

typedef struct {
  int32_t start, length; /* in the array */
  bool turned;           /* the rest of the tour was meant, so the array changed its sense */
} lsdl_reversal;

enum { LSDL_JOURNAL_LENGTH = 1024 };

typedef struct {
  const lsdl_network *network;
  int32_t size;
  int32_t *nodes, *places;
  int32_t sense; /* 1 if the tour runs up the array, else -1 */
  int64_t cost;
  int64_t work, moves; /* ticks and moves that the caller has yet to count */

  int32_t *restless; /* nodes whose arcs have changed, for the descent */
  int32_t restless_count;
  bool *is_restless;

  int64_t kept_cost;
  int32_t journal_count; /* past the journal's length, there is no way back */
  lsdl_reversal journal[LSDL_JOURNAL_LENGTH];
} lsdl_tour;

/* False if out of memory. The arena holds all of its memory. */
bool lsdl_tour_init(lsdl_tour *t, const lsdl_network *network, lsdl_arena *arena);

/* These set the tour and keep it. The first goes to the nearest new node at each step, and makes
 * all nodes restless; the others copy. */
void lsdl_tour_start_greedily(lsdl_tour *t, int32_t start);
void lsdl_tour_start_at_best(lsdl_tour *t, const lsdl_quest *q);
void lsdl_tour_copy(lsdl_tour *t, const lsdl_tour *original);

/* After a greedy start: orders the other nodes by the middles of their windows. */
void lsdl_tour_sort(lsdl_tour *t, const lsdl_range *windows);

/* Makes the node restless. */
void lsdl_tour_stir(lsdl_tour *t, int32_t node);

/* The node so many steps along the tour, for less than a lap either way. */
static inline int32_t lsdl_tour_step(const lsdl_tour *t, int32_t node, int32_t steps) {
  int32_t place = t->places[node] + t->sense * steps;
  return t->nodes[place < 0 ? place + t->size : place >= t->size ? place - t->size : place];
}

/* How many steps in the direction lead from one node to the other. */
static inline int32_t lsdl_tour_distance(const lsdl_tour *t, int32_t from, int32_t to,
                                         int32_t direction) {
  int32_t steps = (t->places[to] - t->places[from]) * t->sense * direction;
  return steps < 0 ? steps + t->size : steps;
}

/* The cost of going from one node straight to the other, for one who walks in the direction. */
static inline int64_t lsdl_tour_arc(const lsdl_tour *t, int32_t from, int32_t to,
                                    int32_t direction) {
  return direction > 0 ? lsdl_arc(t->network, from, to) : lsdl_arc(t->network, to, from);
}

static inline const lsdl_neighbours *lsdl_tour_neighbours(const lsdl_tour *t, int32_t node,
                                                          int32_t direction) {
  return &(direction > 0 ? t->network->outward : t->network->inward)[node];
}

static inline bool lsdl_tour_is_allowed(const lsdl_tour *t) {
  return t->cost <= LSDL_MAX_COST_TOTAL;
}

/* Makes the move if it adds at most so much to the cost, and leaves its ends restless. Where costs
 * are asymmetric, it gives up on a segment as soon as part of it is too dear to reverse. */
bool lsdl_tour_try(lsdl_tour *t, lsdl_tour_move move, int64_t most);

/* Reverses the whole tour. There is no way back but to do that again. */
void lsdl_tour_turn(lsdl_tour *t);

/* Undoing goes back to the tour that was kept last; false if that is too many moves ago. */
void lsdl_tour_keep(lsdl_tour *t);
bool lsdl_tour_undo(lsdl_tour *t);

/* The same for equal tours, and hardly ever for others. */
uint64_t lsdl_tour_hash(lsdl_tour *t);

/* Narrows the store to the tour, except for the successors of the nodes that are free, if any. */
bool lsdl_tour_impose(const lsdl_tour *t, lsdl_store *store, const bool *is_free);

#endif
