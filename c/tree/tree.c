#include "tree/tree.h"

#include "store/propagate.h"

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
  lsdl_status status = lsdl_outcome(store, narrowed && lsdl_propagate(store));
  tree->dead_end = status != LSDL_OK;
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
  tree->open = frame.open, tree->dead_end = false;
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
}

void lsdl_tree_release(lsdl_tree *tree) { LSDL_RELEASE(&tree->store->heap, tree->path); }
