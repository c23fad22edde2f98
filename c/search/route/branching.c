#include "search/route/branching.h"

#include "store/propagate.h"

enum {
  COMPLETION_WORK = 2000,
  /* for each variable and occurrence in the component */ MAX_STALLS = 12
};

lsdl_status lsdl_settle(lsdl_store *store, bool narrowed) {
  return lsdl_outcome(store, narrowed && lsdl_propagate(store));
}

lsdl_status lsdl_demand_better(lsdl_quest *q) {
  bool unbounded = !q->solved || q->objective == LSDL_NO_VAR;
  return lsdl_settle(q->store,
                     unbounded || lsdl_set_max(q->store, q->objective, lsdl_best_cost(q) - 1));
}

static bool forbid(lsdl_store *store, const lsdl_costs *costs, int32_t row, int32_t column) {
  lsdl_option literal = lsdl_entry_literal(costs, row, column);
  return lsdl_remove(store, literal.var, literal.value);
}

static bool apply(lsdl_store *store, const lsdl_costs *costs, const lsdl_decision *d) {
  if (!d->forbidden) return d->either_way || lsdl_take_column(store, costs, d->row, d->column);
  return forbid(store, costs, d->row, d->column) &&
         (!d->either_way || forbid(store, costs, d->column, d->row));
}

/* Visits the node that the path leads to, whose decisions are applied from this depth on. */
static lsdl_status visit(lsdl_quest *q, lsdl_branching *b, int32_t depth) {
  lsdl_store *store = q->store;
  q->counts->nodes++;
  for (; depth < b->path.count; depth++)
    if (!apply(store, b->costs, &b->path.at[depth])) return lsdl_outcome(store, false);
  lsdl_decision decision = {.row = -1};
  lsdl_status status = lsdl_demand_better(q);
  if (status == LSDL_OK) status = b->examine(q, b->self, &decision);
  if (status == LSDL_OK) status = lsdl_demand_better(q);
  if (status != LSDL_OK) return status;
  if (decision.row < 0) {
    status =
        lsdl_complete(q, lsdl_best_cost(q) - 1, COMPLETION_WORK * q->component->size << b->stalls);
    b->stalls = status == LSDL_FAILED ? 0 : LSDL_MIN(b->stalls + 1, MAX_STALLS);
    return status == LSDL_OK ? LSDL_LIMIT : status;
  }
  decision.height = lsdl_checkpoint(store);
  return LSDL_PUSH(&store->heap, b->path, decision) ? LSDL_OK : LSDL_NO_MEMORY;
}

static lsdl_status search(lsdl_quest *q, lsdl_branching *b, int32_t root, int64_t until) {
  int32_t replayed = b->path.count; /* these were applied together, and have no heights */
  for (int32_t depth = 0;;) {
    lsdl_status status = visit(q, b, depth);
    b->overflowed |= status == LSDL_OVERFLOW;
    if (status == LSDL_FAILED || status == LSDL_OVERFLOW) {
      while (b->path.count && b->path.at[b->path.count - 1].is_second) b->path.count--;
      if (!b->path.count) return b->overflowed ? LSDL_OK : LSDL_FAILED;
      lsdl_decision *last = &b->path.at[b->path.count - 1];
      last->is_second = true, last->forbidden = !last->forbidden;
    } else if (status != LSDL_OK) {
      return status;
    }
    depth = b->path.count - 1;
    int32_t height = b->path.at[depth].height;
    if (depth < replayed) replayed = b->path.count, depth = 0, height = root;
    int64_t undone = q->store->trail.count - height;
    lsdl_backtrack(q->store, height);
    if ((status = lsdl_quest_step(q, 50 + 5 * undone, until)) != LSDL_OK) return status;
  }
}

lsdl_status lsdl_branch_and_bound(lsdl_quest *q, lsdl_branching *b, int64_t until) {
  int32_t root = lsdl_checkpoint(q->store);
  if (!b->path.count) b->overflowed = false;
  lsdl_status status = search(q, b, root, until);
  lsdl_backtrack(q->store, root);
  return status;
}
