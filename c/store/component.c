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

bool lsdl_component_gather(lsdl_store *store, lsdl_component *component, const lsdl_var *seeds,
                           int32_t count) {
  LSDL_EACH_ID(x, &component->variables) { lsdl_idset_remove(&component->variables, x); }
  LSDL_EACH_ID(id, &component->constraints) { lsdl_idset_remove(&component->constraints, id); }
  component->unvisited.count = 0, component->size = 0;
  if (!lsdl_idset_reserve(&store->heap, &component->variables, store->domains.count) ||
      !lsdl_idset_reserve(&store->heap, &component->constraints, store->constraints.count))
    return lsdl_fault(store, LSDL_NO_MEMORY);

  if (!include(store, component, seeds, count)) return false;
  while (component->unvisited.count) {
    lsdl_var x = component->unvisited.at[--component->unvisited.count];
    LSDL_EACH_WATCHER(c, store, x) {
      if (c->standing == LSDL_RETIRED ||
          (c->standing == LSDL_WISHED && !component->through_wishes) ||
          lsdl_idset_has(&component->constraints, c->id))
        continue;
      lsdl_idset_add(&component->constraints, c->id);
      if (!include(store, component, c->scope, c->arity)) return false;
    }
  }
  return true;
}

void lsdl_component_release(lsdl_store *store, lsdl_component *component) {
  lsdl_idset_release(&store->heap, &component->variables);
  lsdl_idset_release(&store->heap, &component->constraints);
  LSDL_RELEASE(&store->heap, component->unvisited);
}

static lsdl_status check_constraint(lsdl_store *store, const lsdl_constraint *c,
                                    const int64_t *values) {
  int64_t *tuple = lsdl_arena_alloc(&store->scratch, (size_t)c->arity, sizeof *tuple);
  if (!tuple) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[i]);
    tuple[i] = !values || lsdl_is_fixed(d) ? d->min : values[c->scope[i]];
  }
  if (!lsdl_meter_spend(&store->meter, 20 + 10 * (int64_t)c->arity)) return LSDL_INTERRUPTED;
  return c->kind->holds(c, tuple, &store->scratch);
}

lsdl_status lsdl_component_check(lsdl_store *store, const lsdl_component *component,
                                 const int64_t *values) {
  LSDL_EACH_ID(x, &component->variables) {
    const lsdl_domain *d = lsdl_dom(store, x);
    if (!lsdl_is_fixed(d) && !lsdl_contains(d, values[x])) return LSDL_FAILED;
  }
  size_t mark = store->scratch.top;
  LSDL_EACH_ID(id, &component->constraints) {
    lsdl_status status = check_constraint(store, store->constraints.at[id], values);
    lsdl_arena_rewind(&store->scratch, mark);
    if (status != LSDL_OK) return status;
  }
  return LSDL_OK;
}

static bool all_fixed(lsdl_store *store, const lsdl_constraint *c) {
  int32_t open = c->arity - 1;
  while (open >= 0 && lsdl_is_fixed(lsdl_dom(store, c->scope[open]))) open--;
  store->meter.work += c->arity - open;
  return open < 0;
}

lsdl_status lsdl_check_fixed_since(lsdl_store *store, int32_t height) {
  size_t mark = store->scratch.top;
  store->round++;
  for (int32_t i = height; i < store->trail.count; i++) {
    lsdl_var x = lsdl_fixed_by(store, i);
    if (x == LSDL_NO_VAR) continue;
    LSDL_EACH_WATCHER(c, store, x) {
      if (c->round == store->round || c->standing > LSDL_ENTAILED) continue;
      c->round = store->round, store->culprit = c;
      lsdl_status status = all_fixed(store, c) ? check_constraint(store, c, NULL) : LSDL_OK;
      lsdl_arena_rewind(&store->scratch, mark);
      if (status != LSDL_OK) return status;
    }
  }
  return LSDL_OK;
}
