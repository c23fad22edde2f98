/* The successors all differ, no path closes before it has every node, and all nodes can still
 * reach each other. */
#include "constraints/graph/circuit.h"

#include "constraints/counting/all_distinct.h"
#include "constraints/counting/value_graph.h"
#include "constraints/post.h"
#include "store/narrow.h"

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  int64_t node = 1;
  for (int32_t steps = 1; steps <= c->arity; steps++) {
    node = values[node - 1];
    if (node <= 1 || node > c->arity) return lsdl_verdict(node == 1 && steps == c->arity);
  }
  return LSDL_FAILED;
}

/* The position of a fixed successor, or -1. */
static int32_t next_of(const lsdl_store *store, const lsdl_constraint *c, int32_t position) {
  const lsdl_domain *d = lsdl_dom(store, c->scope[position]);
  return lsdl_is_fixed(d) ? (int32_t)d->min - 1 : -1;
}

/* The fixed successors must all differ. Sets *fixed_more if the end of a path became fixed. */
static bool keep_paths_open(lsdl_store *store, const lsdl_distinct *self, bool *fixed_more) {
  const lsdl_constraint *c = &self->base;
  bool *entered = lsdl_scratch(store, c->arity, sizeof *entered);
  if (!entered || !lsdl_spend(store, 10 * (int64_t)c->arity)) return false;
  for (int32_t rank = 0; rank < self->done; rank++)
    entered[next_of(store, c, self->order[rank])] = true;
  int32_t on_paths = 0;
  for (int32_t start = 0; start < c->arity; start++) {
    if (entered[start]) continue;
    int32_t end = start;
    for (int32_t next = start; next >= 0; next = next_of(store, c, end)) end = next, on_paths++;
    if (!lsdl_remove(store, c->scope[end], start + 1)) return false;
    *fixed_more |= next_of(store, c, end) >= 0;
  }
  return on_paths == c->arity;
}

static bool is_one_cycle(const lsdl_store *store, const lsdl_constraint *c) {
  int32_t length = 1;
  for (int32_t at = next_of(store, c, 0); at; at = next_of(store, c, at)) length++;
  return length == c->arity;
}

static bool has_every_node(lsdl_store *store, const lsdl_value_graph *graph, const int32_t *groups,
                           int32_t count, const uint64_t *earlier) {
  (void)store, (void)groups, (void)earlier;
  return count == graph->group_count;
}

/* With each variable seated at its own node, the value graph is the graph of possible arcs. */
static bool is_strongly_connected(lsdl_store *store, const lsdl_distinct *self) {
  int32_t nodes = self->base.arity;
  lsdl_value_graph graph = {.lowest = 1, .group_count = nodes};
  if (!lsdl_build_value_graph(store, &graph, &self->base, self->order, nodes)) return false;
  for (int32_t i = 0; i < nodes; i++) {
    lsdl_seat(&graph, i, self->order[i]);
    graph.groups[i].least = 1;
  }
  return lsdl_visit_components(store, &graph, has_every_node);
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_distinct *self = (lsdl_distinct *)c;
  size_t mark = store->scratch.top;
  for (bool fixed_more = true; fixed_more; lsdl_arena_rewind(&store->scratch, mark)) {
    fixed_more = false;
    if (!lsdl_exclude_fixed(store, self)) return false;
    if (self->done == c->arity) return is_one_cycle(store, c) && lsdl_entail(store, c);
    if (!keep_paths_open(store, self, &fixed_more)) return false;
  }
  return lsdl_exclude_hall_sets(store, self) && is_strongly_connected(store, self);
}

bool lsdl_post_circuit(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kind = {LSDL_ON_DOMAIN,
                                 LSDL_COSTLY,
                                 false,
                                 false,
                                 holds,
                                 propagate,
                                 .gauge = &lsdl_circuit_gauge,
                                 .fork = lsdl_distinct_fork};
  lsdl_operands successors = lists[0];
  for (int32_t i = 0; i < successors.count; i++) {
    lsdl_var x = successors.at[i].var = lsdl_variable_of(store, successors.at[i]);
    if (x == LSDL_NO_VAR || !lsdl_set_bounds(store, x, 1, successors.count) ||
        (successors.count > 1 && !lsdl_remove(store, x, i + 1)))
      return false;
  }
  return successors.count <= 1 || lsdl_add_distinct(store, &kind, successors);
}

bool lsdl_is_circuit(const lsdl_constraint *c) { return c->kind->holds == holds; }
