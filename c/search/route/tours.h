/* The ways of searching for tours, and what they share. */
#ifndef LSDL_TOURS_H
#define LSDL_TOURS_H

#include "search/route/cooling.h"
#include "search/route/moves.h"
#include "search/route/paths.h"

enum { LSDL_REMEMBERED_TOURS = 1 << 14 };

/* A tour that may be late, at a price. */
typedef struct {
  lsdl_tour tour;
  lsdl_cooling cooling;
  int64_t lateness, price;
  int64_t followed; /* the quest's count of solutions when it last read the windows */
} lsdl_runner;

typedef struct {
  int32_t from, to;
  int64_t amount;
} lsdl_fine;

/* A tour on costs that include fines. It is set up when first needed. */
typedef struct {
  lsdl_network network;
  lsdl_tour tour;
  int32_t *owners; /* by variable: 1 more than the node on whose successor it depends */
  lsdl_fine *fines;
  int32_t fine_count;
  int32_t blameless; /* refusals in a row with no arc to blame */
} lsdl_detour;

typedef struct {
  lsdl_arena arena;
  lsdl_network network;
  lsdl_clocks clocks;
  lsdl_paths paths;
  uint64_t refused[LSDL_REMEMBERED_TOURS]; /* hashes of tours that are not worth another check */
  int64_t check_work;                      /* what the store took for the last tour it accepted */

  int32_t stalls; /* how often completing one has run out of work */

  lsdl_tour ideal;    /* knows only the costs */
  int64_t idle_kicks; /* since it last gained */
  bool constrained;   /* it has been cheap enough, and yet no better solution */

  lsdl_tour walker;    /* the store has accepted it */
  lsdl_wide objective; /* the walker's */
  int64_t followed;    /* the quest's count of solutions when the walker last looked */
  lsdl_cooling cooling;

  lsdl_runner runner;
  lsdl_detour detour;

  lsdl_tour centre; /* of a neighbourhood */
  bool *is_free;
  int32_t size, attempts;
} lsdl_tours;

/* Counts an iteration, with the tour's work and moves, and answers as lsdl_quest_step does. */
lsdl_status lsdl_charge_tour(lsdl_quest *q, lsdl_tour *t, int64_t until);

/* Descends to a local optimum, unless the quest ends first. */
lsdl_status lsdl_settle_tour(lsdl_quest *q, lsdl_tour *t);

/* LSDL_OK if propagation accepts the tour with an objective up to the limit. It then sets the least
 * such objective, and completes the tour if that would be a better solution. */
lsdl_status lsdl_check_tour(lsdl_quest *q, lsdl_tours *s, lsdl_tour *t, lsdl_wide limit,
                            lsdl_wide *objective);

/* For a way that starts now. */
int64_t lsdl_end_of_round(const lsdl_quest *q, const lsdl_tours *s);

static inline lsdl_wide lsdl_least_objective(const lsdl_quest *q) {
  return q->objective == LSDL_NO_VAR ? 0 : lsdl_widen(lsdl_dom(q->store, q->objective)->min);
}

/* The ways. Each works for a short while, and its status matters only if it is fatal. */

/* Iterated local search on the ideal tour. */
lsdl_status lsdl_iterate_ideal(lsdl_quest *q, lsdl_tours *s);

/* From the best solution, which must exist, through tours that the store accepts: by single moves
 * under annealing, or by kicks and descents. */
lsdl_status lsdl_anneal_walker(lsdl_quest *q, lsdl_tours *s);
lsdl_status lsdl_iterate_walker(lsdl_quest *q, lsdl_tours *s);

/* Annealing under the clocks, of which there must be some. */
lsdl_status lsdl_anneal_runner(lsdl_quest *q, lsdl_tours *s);

/* Frees segments or nearby nodes of the best solution, which must exist, for the complete search.
 */
lsdl_status lsdl_search_around_best(lsdl_quest *q, lsdl_tours *s);

/* Iterated local search that fines the arcs for which the store refuses tours. */
lsdl_status lsdl_seek_detours(lsdl_quest *q, lsdl_tours *s);

/* Searches from nothing, for longer each time. LSDL_FAILED is a proof. */
lsdl_status lsdl_construct_tour(lsdl_quest *q, lsdl_tours *s);

#endif
