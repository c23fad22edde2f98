/* The plain evaluator. */
#include "store/component.h"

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

lsdl_status lsdl_try_tuple(lsdl_store *store, const lsdl_constraint *c, const int64_t *tuple) {
  size_t mark = store->scratch.top;
  lsdl_status status = c->kind->holds(c, tuple, &store->scratch);
  if (store->scratch.top != mark) lsdl_arena_rewind(&store->scratch, mark);
  if (status == LSDL_NO_MEMORY) lsdl_fault(store, status);
  return status;
}

static bool forget_changed(lsdl_store *store, const lsdl_component *component,
                           const int64_t *values) {
  if (!LSDL_RESERVE(&store->heap, store->checked_values, store->domains.count) ||
      !lsdl_idset_reserve(&store->heap, &store->checked, store->constraints.count))
    return false;
  while (store->checked_values.count < store->domains.count)
    store->checked_values.at[store->checked_values.count++] = LSDL_INF;
  for (lsdl_var x = 0; x < store->domains.count; x++) {
    const lsdl_domain *d = lsdl_dom(store, x);
    if (!lsdl_is_fixed(d) && !lsdl_is_part(component, x)) continue;
    int64_t value = lsdl_is_fixed(d) ? d->min : values[x];
    if (value == store->checked_values.at[x]) continue;
    store->checked_values.at[x] = value;
    if (store->checked.count)
      LSDL_EACH_WATCHER(c, store, x) lsdl_idset_remove(&store->checked, c->id);
  }
  store->meter.work += 3 * (int64_t)store->domains.count;
  return true;
}

lsdl_status lsdl_component_check(lsdl_store *store, const lsdl_component *component,
                                 const int64_t *values) {
  LSDL_EACH_ID(x, &component->variables) {
    const lsdl_domain *d = lsdl_dom(store, x);
    if (!lsdl_is_fixed(d) && !lsdl_contains(d, values[x])) return LSDL_FAILED;
  }
  bool remembering = lsdl_is_much_of(store, component->variables.count);
  if (remembering && !forget_changed(store, component, values)) return LSDL_NO_MEMORY;
  size_t mark = store->scratch.top;
  for (int32_t id = 0; (id = lsdl_idset_next(&component->constraints, id)) >= 0;
       id = (id | 63) + 1) {
    uint64_t due = component->constraints.words[id >> 6];
    for (due &= remembering ? ~store->checked.words[id >> 6] : due; due; due &= due - 1) {
      const lsdl_constraint *c = store->constraints.at[(id & ~63) + __builtin_ctzll(due)];
      lsdl_status status = check_constraint(store, c, values);
      lsdl_arena_rewind(&store->scratch, mark);
      if (status != LSDL_OK) return status;
      if (remembering) lsdl_idset_add(&store->checked, c->id);
    }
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
