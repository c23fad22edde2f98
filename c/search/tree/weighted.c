#include "search/tree/weighted.h"

#include "store/propagate.h"

#include <stdlib.h>

enum {
  MAX_BLAMED_ARITY = 64, /* the failure of a larger constraint says little about its variables */
  MAX_ENUMERATED = 64,   /* a larger domain is halved */
  RESTARTS = 8,
  FAILURES_PER_DESCENT = 30 /* under beliefs, times a term of Luby's sequence */
};

static lsdl_interval interval_towards(const lsdl_domain *d, int64_t guide) {
  int64_t nearest = lsdl_domain_nearest(d, guide);
  if (nearest == guide || lsdl_domain_size(d) <= MAX_ENUMERATED)
    return (lsdl_interval){nearest, nearest};
  if (!lsdl_is_finite(d)) {
    lsdl_wide reach = 2 * lsdl_abs((lsdl_wide)nearest - guide) + 8;
    return (lsdl_interval){lsdl_clamp(nearest - reach), lsdl_clamp(nearest + reach)};
  }
  int64_t middle = d->min + (d->max - d->min) / 2;
  return guide <= middle ? (lsdl_interval){d->min, middle} : (lsdl_interval){middle + 1, d->max};
}

static bool choose(lsdl_tree *tree, lsdl_branch *branch) {
  lsdl_weighted *search = (lsdl_weighted *)tree;
  if (search->beliefs && lsdl_beliefs_choose(search->beliefs, branch)) return true;
  const lsdl_candidate *best = NULL;
  int64_t best_size = 0, best_weight = 0;
  tree->store->meter.work += 4 * (int64_t)tree->open;
  for (int32_t i = 0; i < tree->open;) {
    int32_t index = search->order[i];
    const lsdl_candidate *candidate = &search->candidates[index];
    int64_t size = lsdl_domain_size(lsdl_dom(tree->store, candidate->var));
    if (size == 1) {
      search->order[i] = search->order[--tree->open], search->order[tree->open] = index;
      continue;
    }
    int64_t weight = candidate->bias + candidate->failures;
    if (!best || (lsdl_wide)size * best_weight < (lsdl_wide)best_size * weight)
      best = candidate, best_size = size, best_weight = weight;
    i++;
  }
  if (best)
    *branch =
        (lsdl_branch){best->var, interval_towards(lsdl_dom(tree->store, best->var), best->value)};
  return best;
}

static int by_variable(const void *key, const void *candidate) {
  return *(const lsdl_var *)key - ((const lsdl_candidate *)candidate)->var;
}

static void add_failure(lsdl_weighted *search, lsdl_var x) {
  lsdl_candidate *candidate =
      bsearch(&x, search->candidates, (size_t)search->count, sizeof *candidate, by_variable);
  if (candidate) candidate->failures++;
}

static void learn(lsdl_tree *tree, const lsdl_branch *branch) {
  const lsdl_constraint *culprit = tree->store->culprit;
  int32_t arity = culprit && culprit->arity <= MAX_BLAMED_ARITY ? culprit->arity : 0;
  for (int32_t i = 0; i < arity; i++) add_failure((lsdl_weighted *)tree, culprit->scope[i]);
  if (!arity) add_failure((lsdl_weighted *)tree, branch->var);
  tree->store->meter.work += 30 * (int64_t)arity;
  ((lsdl_weighted *)tree)->failures++;
}

static bool infer(lsdl_tree *tree) {
  lsdl_beliefs *beliefs = ((lsdl_weighted *)tree)->beliefs;
  return !beliefs || lsdl_cover_propagate(&beliefs->cover);
}

bool lsdl_weighted_init(lsdl_weighted *search, lsdl_store *store, const lsdl_component *component,
                        int64_t *nodes) {
  static const lsdl_brancher brancher = {choose, learn, false, infer};
  size_t count = (size_t)component->variables.count;
  *search = (lsdl_weighted){{.store = store, .brancher = &brancher}, .component = component};
  search->tree.nodes = nodes;
  search->candidates = lsdl_alloc(&store->heap, count, sizeof *search->candidates);
  search->order = lsdl_alloc(&store->heap, count, sizeof *search->order);
  if (!search->candidates || !search->order) return false;
  LSDL_EACH_ID(x, &component->variables) {
    search->candidates[search->count] = (lsdl_candidate){.var = x, .bias = 1};
    search->order[search->count] = search->count, search->count++;
  }
  return true;
}

void lsdl_weighted_release(lsdl_weighted *search) {
  lsdl_free(&search->tree.store->heap, search->candidates);
  lsdl_free(&search->tree.store->heap, search->order);
  lsdl_tree_release(&search->tree);
}

static lsdl_status descend_repeatedly(lsdl_weighted *search, int64_t work) {
  lsdl_store *store = search->tree.store;
  /* A descent that cannot reach a leaf would be wasted. */
  int64_t least = 200 * search->component->size, end = store->meter.work + work;
  int64_t share = work / 2 / RESTARTS;
  for (int32_t restart = 0; share >= least && restart < RESTARTS; restart++) {
    lsdl_status status = lsdl_tree_next(&search->tree, store->meter.work + share);
    if (status != LSDL_LIMIT) return status;
    lsdl_tree_restart(&search->tree);
  }
  return lsdl_tree_next(&search->tree, LSDL_MAX(end, store->meter.work + work / 2));
}

static lsdl_status descend_briefly(lsdl_weighted *search, int64_t work) {
  lsdl_tree *tree = &search->tree;
  lsdl_meter *meter = &tree->store->meter;
  int64_t end = meter->work + work;
  lsdl_status status = LSDL_LIMIT;
  while (status == LSDL_LIMIT && meter->work < end && !meter->expired) {
    lsdl_tree_restart(tree);
    if ((status = lsdl_outcome(tree->store, infer(tree))) != LSDL_OK) return status;
    lsdl_beliefs_forget(search->beliefs);
    int64_t enough = search->failures + FAILURES_PER_DESCENT * lsdl_luby(++search->descents);
    do status = lsdl_tree_next(tree, meter->work + 1);
    while (status == LSDL_LIMIT && meter->work < end && !meter->expired &&
           (search->failures < enough || tree->dead_end));
  }
  return status;
}

lsdl_status lsdl_weighted_search(lsdl_weighted *search, lsdl_beliefs *beliefs, int64_t work) {
  lsdl_tree *tree = &search->tree;
  lsdl_store *store = tree->store;
  int32_t root = lsdl_checkpoint(store);
  lsdl_tree_start(tree, search->count);
  bool all_eager = store->all_eager;
  search->beliefs = beliefs;
  lsdl_status status = lsdl_outcome(store, lsdl_propagate_all(store, search->component));
  if (status == LSDL_OK)
    status = search->beliefs ? descend_briefly(search, work) : descend_repeatedly(search, work);
  for (int32_t i = 0; status == LSDL_OK && i < search->count; i++)
    search->candidates[i].value = lsdl_dom(store, search->candidates[i].var)->min;
  store->all_eager = all_eager, search->beliefs = NULL;
  lsdl_backtrack(store, root);
  return status;
}
