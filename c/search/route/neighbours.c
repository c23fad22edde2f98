#include "search/route/neighbours.h"

static void consider(lsdl_neighbours *list, int32_t node, int64_t cost) {
  if (list->count == LSDL_MAX_NEIGHBOURS && cost >= list->costs[list->count - 1]) return;
  list->count += list->count < LSDL_MAX_NEIGHBOURS;
  int32_t at = list->count - 1;
  for (; at && list->costs[at - 1] > cost; at--)
    list->nodes[at] = list->nodes[at - 1], list->costs[at] = list->costs[at - 1];
  list->nodes[at] = node, list->costs[at] = cost;
}

bool lsdl_find_neighbours(lsdl_store *store, lsdl_network *network, lsdl_arena *arena) {
  int32_t n = network->costs.rows;
  if (!(network->outward = lsdl_arena_alloc(arena, 2 * (size_t)n, sizeof *network->outward)))
    return lsdl_fault(store, LSDL_NO_MEMORY);
  network->inward = network->outward + n, network->symmetric = true;
  int64_t spread = 0;
  for (int32_t node = 0; node < n; node++) {
    /* Starting after the node itself gives each node other neighbours where costs tie. */
    for (int32_t step = 1; step < n; step++) {
      int32_t other = node + step - (node + step < n ? 0 : n);
      int64_t out = lsdl_arc(network, node, other), in = lsdl_arc(network, other, node);
      if (out != LSDL_FORBIDDEN) consider(&network->outward[node], other, out);
      if (in != LSDL_FORBIDDEN) consider(&network->inward[node], other, in);
      network->symmetric &= out == in;
    }
    const lsdl_neighbours *list = &network->outward[node];
    spread += list->costs[list->count / 2] - list->costs[0];
    if (!lsdl_spend(store, 10 * (int64_t)n)) return false;
  }
  network->grain = 1 + spread / LSDL_MAX(n, 1);
  return true;
}
