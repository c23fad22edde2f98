#include "search/tree/ordered.h"

static uint64_t dice(const lsdl_ordered *search, lsdl_var x, int64_t salt) {
  return lsdl_mix(lsdl_mix(lsdl_mix(search->ordering.seed) + (uint64_t)x) + (uint64_t)salt);
}

/* The variable with the least key is next; of equals, the leftmost. */
static lsdl_wide key_of(const lsdl_ordered *search, lsdl_var x, lsdl_wide best) {
  const lsdl_store *store = search->tree.store;
  const lsdl_domain *d = lsdl_dom(store, x);
  switch (search->ordering.selection) {
  case LSDL_LOWEST: return d->min;
  case LSDL_HIGHEST: return -d->max;
  case LSDL_ANY: return dice(search, x, 0);
  case LSDL_FFC: {
    lsdl_wide key = (lsdl_wide)lsdl_domain_size(d) << 32;
    if (key - lsdl_watcher_count(store, x) >= best) return best;
    search->tree.store->meter.work += 2 * (int64_t)lsdl_watcher_count(store, x);
    return key - lsdl_degree(store, x);
  }
  default: return lsdl_domain_size(d);
  }
}

/* The variables before the last tree->open are fixed. */
static lsdl_var select_variable(lsdl_ordered *search) {
  lsdl_tree *tree = &search->tree;
  const lsdl_var *end = search->variables + search->count;
  if (search->ordering.split == LSDL_ENUM && tree->refuted != LSDL_NO_VAR &&
      !lsdl_is_fixed(lsdl_dom(tree->store, tree->refuted)))
    return tree->refuted;
  while (tree->open && lsdl_is_fixed(lsdl_dom(tree->store, end[-tree->open]))) tree->open--;
  if (!tree->open) return LSDL_NO_VAR;
  lsdl_var best = end[-tree->open];
  if (search->ordering.selection == LSDL_LEFTMOST) return best;
  lsdl_wide best_key = LSDL_UNBOUNDED;
  for (const lsdl_var *x = end - tree->open; x < end; x++) {
    if (lsdl_is_fixed(lsdl_dom(tree->store, *x))) continue;
    lsdl_wide key = key_of(search, *x, best_key);
    if (key < best_key) best = *x, best_key = key;
  }
  tree->store->meter.work += 4 * (int64_t)tree->open;
  return best;
}

static bool choose(lsdl_tree *tree, lsdl_branch *branch) {
  lsdl_ordered *search = (lsdl_ordered *)tree;
  lsdl_var x = select_variable(search);
  if (x == LSDL_NO_VAR) return false;
  const lsdl_domain *d = lsdl_dom(tree->store, x);
  lsdl_value_order order = search->ordering.order;
  /* The first branch takes the values up to low, or those from high. */
  int64_t low = d->min, high = d->max, size = lsdl_domain_size(d);
  if (search->ordering.split == LSDL_BISECT) {
    low = LSDL_MIN((d->min + d->max) / 2, d->max - 1), high = low + 1;
    if (order == LSDL_SHUFFLED) order = dice(search, x, size) & 1 ? LSDL_UP : LSDL_DOWN;
  }
  if (order == LSDL_SHUFFLED)
    low = high = lsdl_domain_nth(d, (int64_t)(dice(search, x, size) % (uint64_t)size));
  *branch = (lsdl_branch){
      x, {order == LSDL_UP ? -LSDL_UNBOUNDED : high, order == LSDL_DOWN ? LSDL_UNBOUNDED : low}};
  return true;
}

lsdl_tree lsdl_ordered_tree(lsdl_store *store, int64_t *nodes) {
  static const lsdl_brancher brancher = {.choose = choose, .replayable = true};
  return (lsdl_tree){.store = store, .brancher = &brancher, .nodes = nodes};
}

void lsdl_ordered_start(lsdl_ordered *search) {
  lsdl_tree_start(&search->tree, search->count);
  search->tree.refuted = search->resumed;
}

lsdl_status lsdl_descend_phase(lsdl_store *store, const lsdl_component *component,
                               const lsdl_phase *phase, int64_t *nodes, int64_t until) {
  lsdl_var *variables = lsdl_alloc(&store->heap, (size_t)phase->count, sizeof *variables);
  if (!variables) return LSDL_NO_MEMORY;
  lsdl_ordered search = {lsdl_ordered_tree(store, nodes), phase->ordering, variables, 0,
                         LSDL_NO_VAR};
  for (const lsdl_var *x = phase->variables; x < phase->variables + phase->count; x++)
    if (lsdl_is_part(component, *x) && lsdl_is_finite(lsdl_dom(store, *x)))
      variables[search.count++] = *x;
  lsdl_ordered_start(&search);
  lsdl_status status = lsdl_tree_next(&search.tree, until);
  lsdl_tree_release(&search.tree), lsdl_free(&store->heap, variables);
  return status;
}
