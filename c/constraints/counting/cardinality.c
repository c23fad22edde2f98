#include "constraints/counting/cardinality.h"

#include "constraints/counting/value_graph.h"
#include "constraints/post.h"
#include "store/narrow.h"

#include <stdlib.h>

/* Each trial move looks at every computed count, so more than this are better searched. */
enum { MAX_DEFINED_COUNTS = 64 };

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  const lsdl_cardinality *self = (const lsdl_cardinality *)c;
  int32_t *loads = lsdl_arena_alloc(scratch, (size_t)self->key_count + 1, sizeof *loads);
  if (!loads) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < self->terms; i++) loads[lsdl_key_index(self, values[i])]++;
  for (int32_t k = 0; k < self->key_count; k++) {
    const lsdl_quota *quota = &self->quotas[k];
    if (loads[k] + quota->known != (quota->counter < 0 ? quota->count : values[quota->counter]))
      return LSDL_FAILED;
  }
  return lsdl_verdict(!loads[self->key_count]);
}

/* The terms as they were when a run of the propagator began. */
typedef struct {
  const lsdl_cardinality *self;
  int32_t *open, open_count; /* positions */
  int32_t *taken;            /* for each key, the terms fixed to it */
} census;

/* How many of the open terms the key's count asks for, and allows. */
static lsdl_range share_of(const lsdl_store *store, const census *now, int32_t key) {
  const lsdl_quota *quota = &now->self->quotas[key];
  lsdl_range count = {quota->count, quota->count};
  if (quota->counter >= 0) {
    const lsdl_domain *d = lsdl_dom(store, now->self->base.scope[quota->counter]);
    count = (lsdl_range){d->min, d->max};
  }
  return (lsdl_range){LSDL_MAX(count.low - now->taken[key], 0), count.high - now->taken[key]};
}

static bool bound_share(lsdl_store *store, const census *now, int32_t key, int64_t low,
                        int64_t high) {
  const lsdl_quota *quota = &now->self->quotas[key];
  low += now->taken[key], high += now->taken[key];
  if (quota->counter < 0) return low <= quota->count && quota->count <= high;
  return lsdl_set_bounds(store, now->self->base.scope[quota->counter], low, high);
}

/* For each key, the open terms that can take it; or NULL. */
static int32_t *count_candidates(lsdl_store *store, const census *now) {
  const lsdl_cardinality *self = now->self;
  int32_t *candidates = lsdl_scratch(store, self->key_count + 1, sizeof *candidates);
  if (!candidates) return NULL;
  for (int32_t i = 0; i < now->open_count; i++) {
    int64_t ticks = 0;
    LSDL_EACH_RUN(run, lsdl_dom(store, self->base.scope[now->open[i]])) {
      int32_t first = lsdl_key_index(self, run.low);
      candidates[first]++, candidates[first + run.high - run.low + 1]--, ticks += 12;
    }
    if (!lsdl_spend(store, ticks)) return NULL;
  }
  for (int32_t k = 1; k < self->key_count; k++) candidates[k] += candidates[k - 1];
  return candidates;
}

/* No share exceeds its candidates, and the shares add up to the open terms. */
static bool bound_counts(lsdl_store *store, const census *now, const int32_t *candidates) {
  int64_t least = 0, most = 0;
  for (int32_t k = 0; k < now->self->key_count; k++) {
    if (!bound_share(store, now, k, 0, candidates[k])) return false;
    lsdl_range share = share_of(store, now, k);
    least += share.low, most += share.high;
  }
  for (int32_t k = 0; k < now->self->key_count; k++) {
    lsdl_range share = share_of(store, now, k);
    if (!bound_share(store, now, k, now->open_count - (most - share.high),
                     now->open_count - (least - share.low)))
      return false;
  }
  return true;
}

/* A key that is full leaves the open terms; one that needs all its candidates gets them. */
static bool prune_by_counting(lsdl_store *store, const census *now, const int32_t *candidates) {
  const lsdl_cardinality *self = now->self;
  for (int32_t k = 0; k < self->key_count; k++) {
    lsdl_range share = share_of(store, now, k);
    if (!candidates[k] || (share.high && share.low < candidates[k])) continue;
    for (int32_t i = 0; i < now->open_count; i++) {
      lsdl_var x = self->base.scope[now->open[i]];
      if (lsdl_contains(lsdl_dom(store, x), self->keys[k]) &&
          !(share.high ? lsdl_fix(store, x, self->keys[k]) : lsdl_remove(store, x, self->keys[k])))
        return false;
    }
    if (!lsdl_spend(store, 5 * (int64_t)now->open_count)) return false;
  }
  return true;
}

static bool prune_by_matching(lsdl_store *store, const census *now, int64_t *hints) {
  const lsdl_cardinality *self = now->self;
  lsdl_value_graph graph = {.starts = self->consecutive ? NULL : self->keys,
                            .lowest = self->keys[0],
                            .group_count = self->key_count};
  if (!lsdl_build_value_graph(store, &graph, &self->base, now->open, now->open_count)) return false;
  for (int32_t k = 0; k < self->key_count; k++) {
    lsdl_range share = share_of(store, now, k);
    if (share.low > share.high) return false;
    graph.groups[k].least = (int32_t)share.low, graph.groups[k].most = (int32_t)share.high;
  }
  return lsdl_prune_by_matching(store, &graph, hints);
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_cardinality *self = (lsdl_cardinality *)c;
  census now = {self, lsdl_scratch(store, self->terms, sizeof *now.open), 0,
                lsdl_scratch(store, self->key_count, sizeof *now.taken)};
  if (!now.open || !now.taken || !lsdl_spend(store, 10 * (int64_t)self->key_count)) return false;
  for (int32_t k = 0; k < self->key_count; k++) now.taken[k] = self->quotas[k].known;
  bool counts_fixed = true;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[i]);
    if (i >= self->terms) counts_fixed &= lsdl_is_fixed(d);
    else if (lsdl_is_fixed(d)) now.taken[lsdl_key_index(self, d->min)]++;
    else now.open[now.open_count++] = i;
  }
  if (!counts_fixed || !self->matching) {
    const int32_t *candidates = count_candidates(store, &now);
    if (!candidates || !bound_counts(store, &now, candidates)) return false;
    if (!self->matching && !prune_by_counting(store, &now, candidates)) return false;
  }
  if (self->matching && !prune_by_matching(store, &now, self->hints)) return false;
  return now.open_count || lsdl_entail(store, c);
}

static bool add_terms(lsdl_store *store, lsdl_cardinality *self, lsdl_operands terms) {
  lsdl_interval *runs = lsdl_scratch(store, self->key_count, sizeof *runs);
  if (!runs) return false;
  int32_t run_count = 0;
  for (int32_t k = 0; k < self->key_count; k++) {
    if (!k || self->keys[k] > self->keys[k - 1] + 1) runs[run_count++].low = self->keys[k];
    runs[run_count - 1].high = self->keys[k];
  }
  self->consecutive = run_count == 1;
  for (int32_t i = 0; i < terms.count; i++) {
    lsdl_var x = terms.at[i].var;
    if (x != LSDL_NO_VAR) {
      if (!lsdl_keep_intervals(store, self->base.scope[self->terms++] = x, runs, run_count))
        return false;
      continue;
    }
    int32_t key = lsdl_key_index(self, terms.at[i].value);
    if (key == self->key_count) return false;
    self->quotas[key].known++;
  }
  return true;
}

static bool add_counts(lsdl_store *store, lsdl_cardinality *self, const lsdl_operand *counts) {
  lsdl_constraint *c = &self->base;
  c->arity = self->terms;
  for (int32_t k = 0; k < self->key_count; k++) {
    lsdl_quota *quota = &self->quotas[k];
    int64_t most = quota->known + self->terms;
    quota->count = counts[k].value, quota->counter = counts[k].var == LSDL_NO_VAR ? -1 : c->arity;
    if (quota->counter < 0) {
      if (quota->count < quota->known || quota->count > most) return false;
      continue;
    }
    if (!lsdl_set_bounds(store, counts[k].var, quota->known, most)) return false;
    self->counters[c->arity - self->terms].key = k, c->scope[c->arity++] = counts[k].var;
  }
  return true;
}

/* Finds the definable counts. The first is the output, and no earlier position is definable. */
static bool find_outputs(lsdl_store *store, lsdl_cardinality *self, bool *repeats) {
  lsdl_constraint *c = &self->base;
  int64_t *sorted = lsdl_scratch(store, c->arity + 1, sizeof *sorted);
  if (!sorted) return false;
  for (int32_t i = 0; i < c->arity; i++) sorted[i] = c->scope[i];
  qsort(sorted, (size_t)c->arity, sizeof *sorted, lsdl_compare_values);
  sorted[c->arity] = LSDL_NO_VAR;
  for (int32_t i = c->arity - 1; i >= 0; i--) {
    *repeats |= sorted[i] == sorted[i + 1];
    if (i < self->terms || c->arity - self->terms > MAX_DEFINED_COUNTS) continue;
    if (sorted[lsdl_lower_bound(sorted, c->arity, c->scope[i]) + 1] == c->scope[i]) continue;
    self->counters[i - self->terms].definable = true, c->output = i;
  }
  return lsdl_spend(store, 50 * (int64_t)c->arity);
}

bool lsdl_post_cardinality(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind general = {LSDL_ON_DOMAIN,
                                    LSDL_COSTLY,
                                    false,
                                    false,
                                    holds,
                                    propagate,
                                    .gauge = &lsdl_cardinality_gauge};
  /* With integer counts and no variable twice, one matching removes all that can be removed. */
  static const lsdl_kind exact = {
      LSDL_ON_DOMAIN, LSDL_COSTLY, true, true, holds, propagate, .gauge = &lsdl_cardinality_gauge};
  lsdl_operands terms = lists[0], keys = lists[1], counts = lists[2];
  if (!keys.count) return !terms.count;
  lsdl_resolve_operands(store, terms), lsdl_resolve_operands(store, counts);
  size_t size = sizeof(lsdl_cardinality) + (size_t)terms.count * sizeof(int64_t);
  lsdl_cardinality *self = lsdl_new_constraint(store, &general, size, terms.count + keys.count);
  if (!self) return false;
  self->key_count = keys.count, self->matching = lists[3].at[0].value;
  self->keys = lsdl_keep(store, keys.count + 1, sizeof *self->keys);
  self->quotas = lsdl_keep(store, keys.count, sizeof *self->quotas);
  self->counters = lsdl_keep(store, keys.count, sizeof *self->counters);
  if (!self->keys || !self->quotas || !self->counters) return false;
  for (int32_t k = 0; k < keys.count; k++) self->keys[k] = keys.at[k].value;
  self->keys[keys.count] = self->keys[keys.count - 1] + 1;
  bool repeats = false;
  if (!add_terms(store, self, terms) || !add_counts(store, self, counts.at)) return false;
  if (!self->terms) return true;
  if (!find_outputs(store, self, &repeats)) return false;
  if (self->matching && !repeats && self->base.arity == self->terms) self->base.kind = &exact;
  return lsdl_add_constraint(store, &self->base);
}

const lsdl_cardinality *lsdl_as_cardinality(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_cardinality *)c : NULL;
}
