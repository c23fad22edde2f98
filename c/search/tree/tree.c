#include "search/tree/tree.h"

#include "store/propagate.h"

#define NEGLIGIBLE 1e-15F

static lsdl_status enter(lsdl_tree *tree, const lsdl_branch *branch, bool first) {
  lsdl_store *store = tree->store;
  lsdl_interval interval = branch->interval;
  ++*tree->nodes;
  store->meter.work += 50, store->culprit = NULL;
  bool narrowed = first ? lsdl_set_bounds(store, branch->var, interval.low, interval.high)
                        : lsdl_remove_between(store, branch->var, interval.low, interval.high);
  tree->refuted = first ? LSDL_NO_VAR : branch->var;
  if (narrowed && tree->objective != LSDL_NO_VAR)
    narrowed = lsdl_set_max(store, tree->objective, tree->limit);
  narrowed = narrowed && lsdl_propagate(store);
  if (narrowed && tree->brancher->infer) narrowed = tree->brancher->infer(tree);
  lsdl_status status = lsdl_outcome(store, narrowed);
  tree->dead_end = status != LSDL_OK;
  if (tree->dead_end) tree->explored += tree->share;
  tree->overflowed |= status == LSDL_OVERFLOW;
  if (status != LSDL_FAILED && (status != LSDL_OVERFLOW || tree->brancher->replayable))
    return status;
  if (tree->brancher->learn) tree->brancher->learn(tree, branch);
  return LSDL_OK;
}

static lsdl_frame pop_to(lsdl_tree *tree, int32_t depth) {
  lsdl_frame frame = tree->path.at[tree->path.count = depth];
  tree->store->meter.work += 5 * (int64_t)(tree->store->trail.count - frame.height);
  lsdl_backtrack(tree->store, frame.height);
  tree->open = frame.open, tree->share = frame.rest, tree->dead_end = false;
  return frame;
}

static bool encloses(const lsdl_branch *outer, const lsdl_branch *inner) {
  return outer->var == inner->var && outer->interval.low <= inner->interval.low &&
         inner->interval.high <= outer->interval.high;
}

static lsdl_status refute_last(lsdl_tree *tree) {
  lsdl_frame frame = pop_to(tree, tree->path.count - 1);
  if (tree->brancher->replayable) {
    /* Stepping through a domain leaves one frame, not one for each value. */
    const lsdl_frame *above = tree->path.count ? &tree->path.at[tree->path.count - 1] : NULL;
    if (above && above->refuted && encloses(&frame.branch, &above->branch)) tree->path.count--;
    frame.refuted = true;
    tree->path.at[tree->path.count++] = frame;
  }
  return enter(tree, &frame.branch, false);
}

void lsdl_tree_start(lsdl_tree *tree, int32_t open) {
  tree->path.count = 0, tree->open = open, tree->refuted = tree->objective = LSDL_NO_VAR;
  tree->dead_end = tree->overflowed = false;
  tree->share = 1, tree->explored = 0;
}

/* Leaves the first branch's share in the tree. A branch of several values counts as a half. */
static void split_share(lsdl_tree *tree, lsdl_frame *frame) {
  const lsdl_branch *branch = &frame->branch;
  bool single = branch->interval.low == branch->interval.high;
  float first =
      tree->share / (single ? (float)lsdl_domain_size(lsdl_dom(tree->store, branch->var)) : 2);
  frame->rest = tree->share - first, tree->share = first < NEGLIGIBLE ? 0 : first;
}

lsdl_status lsdl_tree_next(lsdl_tree *tree, int64_t until) {
  for (;;) {
    while (tree->dead_end && tree->path.count && tree->path.at[tree->path.count - 1].refuted)
      tree->path.count--;
    if (tree->dead_end && !tree->path.count) return tree->overflowed ? LSDL_OVERFLOW : LSDL_FAILED;
    lsdl_status status = lsdl_meter_check(&tree->store->meter, until);
    if (status != LSDL_OK) return status;
    lsdl_frame frame = {0};
    if (tree->dead_end) {
      status = refute_last(tree);
    } else if (tree->brancher->choose(tree, &frame.branch)) {
      frame.height = lsdl_checkpoint(tree->store), frame.open = tree->open;
      split_share(tree, &frame);
      if (!LSDL_PUSH(&tree->store->heap, tree->path, frame)) return LSDL_NO_MEMORY;
      status = enter(tree, &frame.branch, true);
    } else {
      tree->dead_end = true;
      return LSDL_OK;
    }
    if (status != LSDL_OK) return status;
  }
}

void lsdl_tree_restart(lsdl_tree *tree) {
  if (tree->path.count) pop_to(tree, 0);
  tree->share = 1, tree->explored = 0;
}

void lsdl_tree_release(lsdl_tree *tree) { LSDL_RELEASE(&tree->store->heap, tree->path); }
