#include "constraints/graph/forest.h"

/* Which child of its parent the node is; -1 at the top of a splay tree. */
static int32_t side_of(const lsdl_forest_node *forest, int32_t node) {
  const int32_t *children = forest[forest[node].parent].children;
  return children[0] == node ? 0 : children[1] == node ? 1 : -1;
}

/* Node 0 stands for none. It never gets children, and its parent is never read. */
static void rotate_up(lsdl_forest_node *forest, int32_t node) {
  int32_t parent = forest[node].parent, side = forest[parent].children[1] == node;
  int32_t above = forest[parent].parent, parent_side = side_of(forest, parent);
  int32_t inner = forest[node].children[!side];
  if (parent_side >= 0) forest[above].children[parent_side] = node;
  forest[node].parent = above, forest[node].children[!side] = parent;
  forest[parent].parent = node, forest[parent].children[side] = inner;
  forest[inner].parent = parent;
}

static void splay(lsdl_forest_node *forest, int32_t node) {
  for (int32_t side; (side = side_of(forest, node)) >= 0; rotate_up(forest, node)) {
    int32_t parent = forest[node].parent, parent_side = side_of(forest, parent);
    if (parent_side >= 0) rotate_up(forest, side == parent_side ? parent : node);
  }
}

/* Makes one splay tree of the path from the root to the node, with the node on top. */
static void expose(lsdl_forest_node *forest, int32_t node) {
  for (int32_t at = node, below = 0; at; below = at, at = forest[at].parent) {
    splay(forest, at);
    forest[at].children[1] = below;
  }
  splay(forest, node);
}

int32_t lsdl_forest_root(lsdl_forest_node *forest, int32_t node) {
  expose(forest, node);
  while (forest[node].children[0]) node = forest[node].children[0];
  splay(forest, node);
  return node;
}

void lsdl_forest_link(lsdl_forest_node *forest, int32_t root, int32_t node) {
  expose(forest, root);
  expose(forest, node);
  forest[root].parent = node;
}

void lsdl_forest_cut(lsdl_forest_node *forest, int32_t node) {
  expose(forest, node);
  forest[forest[node].children[0]].parent = 0;
  forest[node].children[0] = 0;
}
