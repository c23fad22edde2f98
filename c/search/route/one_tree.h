/* The bound of Held and Karp (1971), in integers. A 1-tree is a spanning tree of all nodes but the
 * first, with two edges to that one. Every tour is one, so the cheapest bounds them all, and still
 * does if nodes charge tolls that every tour pays twice. An edge costs as its cheaper arc does. */
#ifndef LSDL_ONE_TREE_H
#define LSDL_ONE_TREE_H

#include "search/route/costs.h"

enum { LSDL_TOLL_UNIT = 256 }; /* weights and tolls are finer than costs by this factor */

typedef struct {
  int32_t count, nodes[2];
} lsdl_mates;

typedef struct {
  const lsdl_costs *costs;
  int32_t size;
  lsdl_mates *mates; /* the caller's: the edges that the tour must have */

  /* The edges that the store leaves: square matrices, and lists in rows of full length. */
  int64_t *weights;
  int32_t *adjacent, *adjacent_count;
  int64_t edge_count;

  int64_t *tolls, *best_tolls;
  int64_t value; /* of the current tree, less twice the tolls */
  int32_t *parent, *degree;
  int32_t *order;  /* of nodes, parents first. The first node's edges lead to... */
  int32_t ends[2]; /* ...these, the dearer last */

  int64_t *keys, *dearest;
  int32_t *fringe;
} lsdl_one_tree;

/* False if out of memory. The arena holds all of its memory. */
bool lsdl_one_tree_init(lsdl_one_tree *t, const lsdl_costs *costs, lsdl_arena *arena);

void lsdl_one_tree_read_edges(lsdl_one_tree *t, lsdl_store *store);

/* Adjusts the tolls by subgradient steps, which start at so many 64ths of Polyak's length and halve
 * after patience steps without gain. It leaves the tree of the best tolls. LSDL_FAILED if no tour
 * is within the allowance. */
lsdl_status lsdl_one_tree_ascend(lsdl_one_tree *t, lsdl_meter *meter, int64_t allowance,
                                 int32_t stride, int32_t patience, int32_t max_steps);

/* Removes the arcs that no tour within the allowance has. */
bool lsdl_one_tree_prune(lsdl_one_tree *t, lsdl_store *store, int64_t allowance);

static inline int64_t lsdl_one_tree_bound(const lsdl_one_tree *t) {
  return (int64_t)lsdl_ceil_div(t->value, LSDL_TOLL_UNIT);
}

static inline bool lsdl_are_mates(const lsdl_one_tree *t, int32_t a, int32_t b) {
  const lsdl_mates *m = &t->mates[a];
  return (m->count > 0 && m->nodes[0] == b) || (m->count > 1 && m->nodes[1] == b);
}

/* With the tolls at both ends. */
static inline int64_t lsdl_edge_weight(const lsdl_one_tree *t, int32_t a, int32_t b) {
  return t->weights[a * t->size + b] + t->tolls[a] + t->tolls[b];
}

#endif
