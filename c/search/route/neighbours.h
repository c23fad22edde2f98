/* The cheapest arcs out of and into each node of a circuit. */
#ifndef LSDL_NEIGHBOURS_H
#define LSDL_NEIGHBOURS_H

#include "search/route/costs.h"

enum { LSDL_MAX_NEIGHBOURS = 10 };

/* Allowed arcs only, the cheapest first. */
typedef struct {
  int32_t count;
  int32_t nodes[LSDL_MAX_NEIGHBOURS];
  int64_t costs[LSDL_MAX_NEIGHBOURS];
} lsdl_neighbours;

typedef struct {
  lsdl_costs costs;
  lsdl_neighbours *outward, *inward;
  bool symmetric; /* exactly, forbidden arcs included */
  int64_t grain;  /* what a node typically pays for a neighbour that is not its nearest */
} lsdl_network;

/* For a network that has its costs. False on a fault. */
bool lsdl_find_neighbours(lsdl_store *store, lsdl_network *network, lsdl_arena *arena);

static inline int64_t lsdl_arc(const lsdl_network *network, int32_t from, int32_t to) {
  return lsdl_cost_row(&network->costs, from)[to];
}

#endif
