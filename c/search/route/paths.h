/* Complete search that lengthens one path from the depot, so that times, loads and positions
 * propagate along it. */
#ifndef LSDL_PATHS_H
#define LSDL_PATHS_H

#include "search/route/branching.h"
#include "search/route/clocks.h"

/* Which next node is tried first. */
typedef enum { LSDL_NEAREST, LSDL_MOST_URGENT, LSDL_NEXT_ON_GUIDE } lsdl_path_order;

typedef struct {
  lsdl_branching branching;
  const lsdl_clocks *clocks; /* the node whose first clock has the lowest limit is most urgent */
  int32_t *columns;
  lsdl_path_order order;
  const lsdl_tour *guide;
} lsdl_paths;

/* False if out of memory. It must stay at its address, and be released either way. */
bool lsdl_paths_init(lsdl_paths *p, const lsdl_costs *costs, const lsdl_clocks *clocks,
                     lsdl_arena *arena);
void lsdl_paths_release(lsdl_heap *heap, lsdl_paths *p);

/* Starts a new search, and answers as lsdl_branch_and_bound does. */
lsdl_status lsdl_search_paths(lsdl_quest *q, lsdl_paths *p, lsdl_path_order order,
                              const lsdl_tour *guide, int64_t until);

#endif
