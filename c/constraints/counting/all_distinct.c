#include "constraints/counting/all_distinct.h"

#include "base/sort.h"
#include "constraints/counting/tally.h"
#include "constraints/counting/value_graph.h"
#include "constraints/post.h"
#include "store/narrow.h"

lsdl_status lsdl_distinct_holds(const lsdl_constraint *c, const int64_t *values,
                                lsdl_arena *scratch) {
  int64_t *sorted = lsdl_arena_alloc(scratch, (size_t)c->arity, sizeof *sorted);
  if (!sorted) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < c->arity; i++) sorted[i] = values[i];
  return lsdl_verdict(lsdl_sort_distinct(sorted, c->arity) == c->arity);
}

bool lsdl_remove_values(lsdl_store *store, lsdl_var x, const int64_t *values, int32_t count) {
  const lsdl_domain *d = lsdl_dom(store, x);
  int32_t first = lsdl_lower_bound(values, count, d->min), i = first;
  for (; i < count && values[i] <= d->max; i++)
    if (!lsdl_remove(store, x, values[i])) return false;
  return lsdl_spend(store, 5 + 5 * (int64_t)(i - first));
}

bool lsdl_exclude_fixed(lsdl_store *store, lsdl_distinct *self) {
  int32_t arity = self->base.arity, done = self->done;
  int64_t *values = lsdl_scratch(store, arity - done, sizeof *values);
  if (!values) return false;
  for (;;) {
    int32_t before = done;
    for (int32_t rank = done; rank < arity; rank++) {
      const lsdl_domain *d = lsdl_domain_at_rank(store, self, rank);
      if (!lsdl_is_fixed(d)) continue;
      int32_t position = self->order[rank];
      values[done - before] = d->min;
      self->order[rank] = self->order[done], self->order[done++] = position;
    }
    if (done == before) return lsdl_set_integer(store, &self->done, done);
    if (lsdl_sort_distinct(values, done - before) < done - before) return false;
    for (int32_t rank = done; rank < arity; rank++)
      if (!lsdl_remove_values(store, self->base.scope[self->order[rank]], values, done - before))
        return false;
  }
}

/* Makes a group of each stretch of values in which no run of a domain starts or ends. */
static bool group_by_runs(lsdl_store *store, const lsdl_distinct *self, lsdl_value_graph *graph) {
  int64_t room = 0;
  for (int32_t rank = self->done; rank < self->base.arity; rank++)
    room += 2 * (int64_t)lsdl_domain_max_runs(lsdl_domain_at_rank(store, self, rank));
  if (room > INT32_MAX) return lsdl_fault(store, LSDL_NO_MEMORY);
  int64_t *starts = lsdl_scratch(store, room, sizeof *starts);
  if (!starts) return false;
  /* Variables tend to have the same holes. Dropping repeats early keeps each sort short. */
  int32_t count = 0, sorted = 0;
  for (int32_t rank = self->done; rank < self->base.arity; rank++) {
    const lsdl_domain *d = lsdl_domain_at_rank(store, self, rank);
    LSDL_EACH_RUN(run, d) {
      int64_t ends[] = {run.low, run.high + (run.high != LSDL_SUP)};
      for (int32_t i = 0; i < 2; i++)
        if (lsdl_index_of(starts, sorted, ends[i]) < 0) starts[count++] = ends[i];
    }
    if (count > 2 * sorted) count = sorted = lsdl_sort_distinct(starts, count);
    if (!lsdl_spend(store, 60 * (int64_t)(d->bits ? 2 : lsdl_domain_max_runs(d)))) return false;
  }
  graph->starts = starts, graph->group_count = lsdl_sort_distinct(starts, count) - 1;
  return true;
}

/* Pruning needs some k variables, fewer than all, with at most k values each. */
static bool may_have_hall_set(const int32_t *with_size, int32_t open) {
  for (int32_t k = 1, smaller = 0; k < open; k++)
    if ((smaller += with_size[k]) >= k) return true;
  return false;
}

bool lsdl_exclude_hall_sets(lsdl_store *store, lsdl_distinct *self) {
  int32_t open = self->base.arity - self->done;
  int32_t *with_size = lsdl_scratch(store, open + 1, sizeof *with_size);
  if (!with_size) return false;
  int64_t lowest = LSDL_SUP, highest = LSDL_INF;
  for (int32_t rank = self->done; rank < self->base.arity; rank++) {
    const lsdl_domain *d = lsdl_domain_at_rank(store, self, rank);
    int64_t size = lsdl_domain_size(d);
    with_size[LSDL_MIN(size, open)]++;
    lowest = LSDL_MIN(lowest, d->min), highest = LSDL_MAX(highest, d->max);
  }
  if (!may_have_hall_set(with_size, open)) return true;

  lsdl_value_graph graph = {.lowest = lowest};
  lsdl_wide span = (lsdl_wide)highest - lowest + 1;
  if (span <= 2 * (int64_t)self->base.arity + 64) graph.group_count = (int32_t)span;
  else if (!group_by_runs(store, self, &graph)) return false;
  if (!lsdl_build_value_graph(store, &graph, &self->base, self->order + self->done, open))
    return false;
  for (int32_t i = 0; graph.starts && i < graph.group_count; i++)
    graph.groups[i].most =
        (int32_t)LSDL_MIN((lsdl_wide)graph.starts[i + 1] - graph.starts[i], open);
  return lsdl_prune_by_matching(store, &graph, self->hints);
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_distinct *self = (lsdl_distinct *)c;
  if (!lsdl_exclude_fixed(store, self)) return false;
  return c->arity - self->done <= 1 ? lsdl_entail(store, c) : lsdl_exclude_hall_sets(store, self);
}

bool lsdl_distinct_fork(lsdl_store *fork, lsdl_constraint *copy) {
  (void)fork;
  lsdl_distinct *self = (lsdl_distinct *)copy;
  self->order = (int32_t *)(self->hints + copy->arity);
  return true;
}

bool lsdl_add_distinct(lsdl_store *store, const lsdl_kind *kind, lsdl_operands operands) {
  size_t size =
      sizeof(lsdl_distinct) + (size_t)operands.count * (sizeof(int64_t) + sizeof(int32_t));
  lsdl_distinct *self = lsdl_new_constraint(store, kind, size, operands.count);
  int64_t *variables = lsdl_scratch(store, operands.count, sizeof *variables);
  if (!self || !variables) return false;
  self->order = (int32_t *)(self->hints + operands.count);
  for (int32_t i = 0; i < operands.count; i++) {
    variables[i] = self->base.scope[i] = lsdl_variable_of(store, operands.at[i]);
    if (variables[i] == LSDL_NO_VAR) return false;
    self->order[i] = i;
  }
  return lsdl_sort_distinct(variables, operands.count) == operands.count &&
         lsdl_add_constraint(store, &self->base);
}

bool lsdl_post_all_distinct(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kind = {LSDL_ON_DOMAIN,
                                 LSDL_COSTLY,
                                 true,
                                 true,
                                 lsdl_distinct_holds,
                                 propagate,
                                 .gauge = &lsdl_tally_gauge,
                                 .fork = lsdl_distinct_fork};
  lsdl_resolve_operands(store, lists[0]);
  int32_t open = 0;
  for (int32_t i = 0; i < lists[0].count; i++) open += lists[0].at[i].var != LSDL_NO_VAR;
  /* Two variables have no Hall set but a fixed one. */
  if (open <= 2) return lsdl_post_all_different(store, lists);
  return lsdl_add_distinct(store, &kind, lists[0]);
}
