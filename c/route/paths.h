/* Complete search that lengthens one path from the depot, so that times, loads and positions
 * propagate along it. */
#ifndef LSDL_PATHS_H
#define LSDL_PATHS_H

#include "route/branching.h"
#include "route/tour.h"

/* Which next node is tried first. */
typedef enum { LSDL_NEAREST, LSDL_MOST_URGENT, LSDL_NEXT_ON_GUIDE } lsdl_path_order;

typedef struct {
  lsdl_branching branching;
  /* By node, or NULL: the items of an element/3 whose index is a successor. In most models they are
   * positions or times, and the node whose clock has the lowest limit is the most urgent. */
  const lsdl_var *clocks;
  int32_t depot;
  int32_t *columns;
  lsdl_path_order order;
  const lsdl_tour *guide;
} lsdl_paths;

/* False if out of memory. It must stay at its address, and be released either way. */
bool lsdl_paths_init(lsdl_paths *p, const lsdl_store *store, const lsdl_costs *costs,
                     lsdl_arena *arena);
void lsdl_paths_release(lsdl_heap *heap, lsdl_paths *p);

/* Starts a new search, and answers as lsdl_branch_and_bound does. */
lsdl_status lsdl_search_paths(lsdl_quest *q, lsdl_paths *p, lsdl_path_order order,
                              const lsdl_tour *guide, int64_t until);

#endif
