/* Branch and bound on 1-trees, for tours whose costs are about symmetric. It branches on edges, and
 * on their direction only once they form a tour. */
#include "search/route/branching.h"
#include "search/route/improvers.h"
#include "search/route/one_tree.h"

enum {
  MIN_NODES = 4,
  MAX_NODES = 300, /* beyond this, no proof is in reach */
  ROOT_STRIDE = 128,
  ROOT_PATIENCE = 12,
  ROOT_STEPS = 120,
  STRIDE = 64,
  PATIENCE = 6,
  STEPS = 40,
  TRIAL_WORK = 100000000,
  HOPEFUL_NODES = 25,
  HOPEFUL_GAP = 4 /* average edges */
};

typedef struct {
  lsdl_arena arena;
  lsdl_costs costs;
  lsdl_one_tree tree;
  lsdl_branching branching;
  int64_t followed; /* the quest's count of solutions at the last pause */
  int64_t root_bound, spent;
  int64_t *successors;
} proof;

static bool require(lsdl_one_tree *t, int32_t a, int32_t b) {
  if (lsdl_are_mates(t, a, b)) return true;
  lsdl_mates *first = &t->mates[a], *second = &t->mates[b];
  if (first->count == 2 || second->count == 2) return false;
  first->nodes[first->count++] = b, second->nodes[second->count++] = a;
  return true;
}

/* False if some node would have three edges. */
static bool find_mates(const lsdl_store *store, proof *self) {
  lsdl_one_tree *t = &self->tree;
  for (int32_t node = 0; node < t->size; node++) t->mates[node].count = 0;
  for (int32_t node = 0; node < t->size; node++) {
    const lsdl_domain *d = lsdl_dom(store, self->costs.variables[node]);
    if (lsdl_is_fixed(d) && !require(t, node, (int32_t)d->min - 1)) return false;
  }
  for (int32_t i = 0; i < self->branching.path.count; i++) {
    const lsdl_decision *d = &self->branching.path.at[i];
    if (d->either_way && !d->forbidden && !require(t, d->row, d->column)) return false;
  }
  return true;
}

/* Tells the store what follows from the required edges. */
static bool enforce_mates(lsdl_store *store, const proof *self) {
  const lsdl_one_tree *t = &self->tree;
  const lsdl_var *successors = self->costs.variables;
  for (int32_t a = 0; a < t->size; a++) {
    const lsdl_mates *mates = &t->mates[a];
    for (int32_t i = 0; i < mates->count; i++)
      if (!lsdl_contains(lsdl_dom(store, successors[mates->nodes[i]]), a + 1) &&
          !lsdl_fix(store, successors[a], mates->nodes[i] + 1))
        return false;
    for (int32_t b = 0; mates->count == 2 && b < t->size; b++)
      if (!lsdl_are_mates(t, a, b) &&
          !(lsdl_remove(store, successors[a], b + 1) && lsdl_remove(store, successors[b], a + 1)))
        return false;
    store->meter.work += mates->count == 2 ? 10 * t->size : 20;
  }
  return true;
}

static lsdl_status bound(lsdl_quest *q, proof *self, int32_t stride, int32_t patience,
                         int32_t steps) {
  lsdl_store *store = q->store;
  lsdl_one_tree *t = &self->tree;
  lsdl_status status = lsdl_settle(store, find_mates(store, self) && enforce_mates(store, self));
  if (status != LSDL_OK) return status;
  if (!find_mates(store, self)) return LSDL_FAILED;
  int64_t allowance = lsdl_allowance(q, &self->costs);
  lsdl_one_tree_read_edges(t, store);
  status = lsdl_one_tree_ascend(t, &store->meter, allowance, stride, patience, steps);
  if (status != LSDL_OK) return status;
  if (!self->branching.path.count)
    lsdl_raise_floor(q, &self->costs, self->root_bound = lsdl_one_tree_bound(t));
  return lsdl_settle(store, lsdl_one_tree_prune(t, store, allowance));
}

/* For a tree that is a tour. */
static lsdl_status propose_both_ways(lsdl_quest *q, proof *self) {
  const lsdl_one_tree *t = &self->tree;
  for (int32_t way = 0; way < 2; way++) {
    /* Each end climbs to the top of the tree: one along the tour, the other against it. */
    self->successors[0] = t->ends[way] + 1, self->successors[t->ends[!way]] = 1;
    for (int32_t node = t->ends[way]; node != t->order[0]; node = t->parent[node])
      self->successors[node] = t->parent[node] + 1;
    for (int32_t node = t->ends[!way]; node != t->order[0]; node = t->parent[node])
      self->successors[t->parent[node]] = node + 1;
    lsdl_status status = lsdl_propose(q, self->costs.variables, self->successors, t->size);
    if (lsdl_is_fatal(status)) return status;
    if (lsdl_one_tree_bound(t) > lsdl_allowance(q, &self->costs)) return LSDL_FAILED;
  }
  return LSDL_OK;
}

/* The dearest edge that is not required, at a node of the greatest degree; else any open arc. */
static void decide(const lsdl_store *store, const proof *self, lsdl_decision *decision) {
  const lsdl_one_tree *t = &self->tree;
  int32_t greatest = 0;
  int64_t dearest = 0;
  for (int32_t i = 1; i <= t->size; i++) {
    bool inner = i < t->size - 1;
    int32_t a = inner ? t->order[i] : 0, b = inner ? t->parent[a] : t->ends[t->size - i];
    int32_t degree = LSDL_MAX(t->degree[a], t->degree[b]);
    int64_t weight = t->weights[a * t->size + b];
    if (lsdl_are_mates(t, a, b) || degree < greatest || (degree == greatest && weight <= dearest))
      continue;
    greatest = degree, dearest = weight;
    *decision = (lsdl_decision){.row = a, .column = b, .either_way = true};
  }
  for (int32_t node = 0; decision->row < 0 && node < t->size; node++) {
    const lsdl_domain *d = lsdl_dom(store, self->costs.variables[node]);
    if (!lsdl_is_fixed(d)) *decision = (lsdl_decision){.row = node, .column = (int32_t)d->min - 1};
  }
}

static lsdl_status examine(lsdl_quest *q, void *state, lsdl_decision *decision) {
  proof *self = state;
  lsdl_status status = LSDL_OK;
  for (int32_t stride = ROOT_STRIDE; !self->branching.path.count && stride > 4 && status == LSDL_OK;
       stride /= 2)
    status = bound(q, self, stride, ROOT_PATIENCE, ROOT_STEPS);
  if (self->branching.path.count) status = bound(q, self, STRIDE, PATIENCE, STEPS);
  bool is_tour = status == LSDL_OK;
  for (int32_t node = 0; is_tour && node < self->tree.size; node++)
    is_tour = self->tree.degree[node] == 2;
  if (is_tour) status = propose_both_ways(q, self);
  if (status == LSDL_OK) decide(q->store, self, decision);
  return status;
}

/* Whether the root's bound is so far below the allowance that the work is better left to others. */
static bool is_hopeless(const lsdl_quest *q, const proof *self) {
  lsdl_wide gap = (lsdl_wide)lsdl_allowance(q, &self->costs) - self->root_bound;
  return (!q->solved || (self->spent > TRIAL_WORK && self->costs.rows > HOPEFUL_NODES)) &&
         gap * self->costs.rows > HOPEFUL_GAP * lsdl_abs(self->root_bound);
}

/* A better solution from elsewhere prunes most at the root. */
static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  proof *self = state;
  if (self->followed != q->improved) self->branching.path.count = 0;
  int64_t start = q->store->meter.work;
  lsdl_status status = lsdl_branch_and_bound(q, &self->branching, until);
  self->followed = q->improved, self->spent += q->store->meter.work - start;
  return status == LSDL_LIMIT && is_hopeless(q, self) ? LSDL_OK : status;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  lsdl_heap *heap = &q->store->heap;
  proof *self = *state = lsdl_alloc(heap, 1, sizeof *self);
  if (!self) return LSDL_NO_MEMORY;
  self->arena.heap = heap;
  lsdl_status status = lsdl_costs_of_circuit(q, &self->costs, MIN_NODES, MAX_NODES);
  if (status != LSDL_OK) return status;
  if (!lsdl_is_nearly_symmetric(&self->costs)) return LSDL_FAILED;
  self->branching = (lsdl_branching){.costs = &self->costs, .examine = examine, .self = self};
  self->successors =
      lsdl_arena_alloc(&self->arena, (size_t)self->costs.rows, sizeof *self->successors);
  bool allocated = self->successors && lsdl_one_tree_init(&self->tree, &self->costs, &self->arena);
  return allocated ? LSDL_OK : LSDL_NO_MEMORY;
}

static void close(lsdl_quest *q, void *state) {
  proof *self = state;
  lsdl_heap *heap = &q->store->heap;
  LSDL_RELEASE(heap, self->branching.path);
  lsdl_arena_release(&self->arena), lsdl_costs_release(heap, &self->costs);
  lsdl_free(heap, self);
}

const lsdl_improver lsdl_tour_proof_improver = {open, run, close, "Held-Karp bounds"};
