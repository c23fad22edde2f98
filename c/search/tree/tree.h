/* Complete search: depth first, with propagation at every node. */
#ifndef LSDL_TREE_H
#define LSDL_TREE_H

#include "store/component.h"
#include "store/narrow.h"

/* The first branch keeps the variable within the interval, and the second outside it. */
typedef struct {
  lsdl_var var;
  lsdl_interval interval;
} lsdl_branch;

typedef struct lsdl_tree lsdl_tree;

typedef struct {
  /* Chooses the next branch; false at a solution. It may lower tree->open. */
  bool (*choose)(lsdl_tree *tree, lsdl_branch *branch);
  /* Told of each failure, if not NULL. */
  void (*learn)(lsdl_tree *tree, const lsdl_branch *branch);
  /* Whether the path must lead to the current node: it then keeps refuted branches, and the
   * search stops at an overflow instead of going round it. */
  bool replayable;
  /* If not NULL, narrows a node further and leaves it propagated; false on failure or a fault. */
  bool (*infer)(lsdl_tree *tree);
} lsdl_brancher;

typedef struct {
  lsdl_branch branch;
  int32_t height, open;
  float rest;   /* the second branch's share of all assignments */
  bool refuted; /* the second branch is the one taken */
} lsdl_frame;

/* A brancher's own structure starts with this one. */
struct lsdl_tree {
  lsdl_store *store;
  const lsdl_brancher *brancher;
  int64_t *nodes; /* a running count to add to */
  LSDL_VECTOR(lsdl_frame) path;
  int32_t open;       /* the brancher's count of variables left, restored with each frame */
  lsdl_var refuted;   /* if the current node is a second branch, its variable */
  lsdl_var objective; /* unless LSDL_NO_VAR, every node keeps it... */
  lsdl_wide limit;    /* ...at most this */
  float share;        /* the current node's share of all assignments */
  double explored;    /* that of the nodes that have failed since the last start or restart */
  bool dead_end;      /* the current node has failed, or its solution has been reported */
  bool overflowed;    /* some branch was left because its numbers were too large */
};

void lsdl_tree_start(lsdl_tree *tree, int32_t open);

/* Goes on to the next solution and leaves the store there. LSDL_LIMIT, at the deadline or when the
 * meter reaches until, can be resumed. With no solution left, it gives LSDL_FAILED, or
 * LSDL_OVERFLOW if a branch was left unexplored. The caller backtracks the store in the end. */
lsdl_status lsdl_tree_next(lsdl_tree *tree, int64_t until);

/* Goes back to the root, but keeps what was refuted there. */
void lsdl_tree_restart(lsdl_tree *tree);

void lsdl_tree_release(lsdl_tree *tree);

#endif
