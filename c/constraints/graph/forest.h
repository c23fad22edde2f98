/* Rooted trees that can be linked and cut, each operation in amortised logarithmic time (Sleator
 * and Tarjan, 1985). Nodes count from 1, and zeroed memory is a forest of single nodes. */
#ifndef LSDL_FOREST_H
#define LSDL_FOREST_H

#include "base/basics.h"

/* Each path of a tree is a splay tree, with the end nearest the root on the left. */
typedef struct {
  int32_t children[2];
  int32_t parent; /* in the splay tree; at its top, the node that the path hangs from */
} lsdl_forest_node;

int32_t lsdl_forest_root(lsdl_forest_node *forest, int32_t node);

/* Hangs a root from a node of another tree. */
void lsdl_forest_link(lsdl_forest_node *forest, int32_t root, int32_t node);

/* Makes a root of a node that is none. */
void lsdl_forest_cut(lsdl_forest_node *forest, int32_t node);

#endif
