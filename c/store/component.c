#include "store/component.h"

static bool include(lsdl_store *store, lsdl_component *component, const lsdl_var *variables,
                    int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    lsdl_var x = variables[i];
    if (lsdl_idset_has(&component->variables, x) || lsdl_is_fixed(lsdl_dom(store, x))) continue;
    lsdl_idset_add(&component->variables, x);
    if (!LSDL_PUSH(&store->heap, component->unvisited, x)) return lsdl_fault(store, LSDL_NO_MEMORY);
  }
  component->size += count;
  return lsdl_spend(store, 10 + 5 * (int64_t)count);
}

static bool connects(const lsdl_component *component, const lsdl_constraint *c) {
  return c->standing != LSDL_RETIRED && (c->standing != LSDL_WISHED || component->through_wishes);
}

/* Adds what the unvisited variables lead to, from the one with this index on. Stops at the
 * variables of the border, if there is one, and tells whether it met any. */
static bool spread(lsdl_store *store, lsdl_component *component, int32_t from,
                   const lsdl_idset *border, bool *met) {
  for (; from < component->unvisited.count; from++) {
    LSDL_EACH_WATCHER(c, store, component->unvisited.at[from]) {
      if (!connects(component, c) || lsdl_idset_has(&component->constraints, c->id)) continue;
      lsdl_idset_add(&component->constraints, c->id);
      for (int32_t i = 0; border && !*met && i < c->arity; i++)
        *met = lsdl_idset_has(border, c->scope[i]);
      if (!include(store, component, c->scope, c->arity)) return false;
    }
  }
  return true;
}

/* Where the seeds are much of the store, it is quicker to start from the other variables, and leave
 * out what does not lead to a seed. */
static bool gather_by_exclusion(lsdl_store *store, lsdl_component *component, lsdl_idset *seeds) {
  lsdl_ids *unconnected = &component->unvisited;
  if (!lsdl_idset_reserve(&store->heap, seeds, store->domains.count))
    return lsdl_fault(store, LSDL_NO_MEMORY);
  while (unconnected->count) lsdl_idset_add(seeds, unconnected->at[--unconnected->count]);
  for (lsdl_var x = 0; x < store->domains.count; x++) {
    int32_t first = unconnected->count;
    bool met = false;
    if (!include(store, component, &x, 1) || !spread(store, component, first, seeds, &met))
      return false;
    if (met) unconnected->count = first;
  }
  lsdl_idset_fill(&component->constraints, store->constraints.count, &store->retired,
                  component->through_wishes ? &store->retired : &store->wishes);
  for (int32_t i = 0; i < unconnected->count; i++) {
    lsdl_idset_remove(&component->variables, unconnected->at[i]);
    LSDL_EACH_WATCHER(c, store, unconnected->at[i]) {
      lsdl_idset_remove(&component->constraints, c->id);
    }
  }
  component->size =
      seeds->count + store->occurrences * component->constraints.count / store->constraints.count;
  return true;
}

bool lsdl_component_gather(lsdl_store *store, lsdl_component *component, const lsdl_var *seeds,
                           int32_t count) {
  lsdl_idset_clear(&component->variables), lsdl_idset_clear(&component->constraints);
  component->unvisited.count = 0, component->size = 0;
  if (!lsdl_idset_reserve(&store->heap, &component->variables, store->domains.count) ||
      !lsdl_idset_reserve(&store->heap, &component->constraints, store->constraints.count))
    return lsdl_fault(store, LSDL_NO_MEMORY);
  if (!include(store, component, seeds, count)) return false;
  if (!lsdl_is_much_of(store, component->variables.count))
    return spread(store, component, 0, NULL, NULL);
  lsdl_idset border = {0};
  bool gathered = gather_by_exclusion(store, component, &border);
  lsdl_idset_release(&store->heap, &border);
  return gathered;
}

void lsdl_component_release(lsdl_store *store, lsdl_component *component) {
  lsdl_idset_release(&store->heap, &component->variables);
  lsdl_idset_release(&store->heap, &component->constraints);
  LSDL_RELEASE(&store->heap, component->unvisited);
}

void lsdl_copy_values(int64_t *to, const int64_t *from, const lsdl_component *component) {
  LSDL_EACH_ID(x, &component->variables) { to[x] = from[x]; }
}
