#include "search/route/paths.h"

/* The lower, the sooner the arc is tried. */
static int64_t priority(const lsdl_store *store, const lsdl_paths *p, int32_t from, int32_t to) {
  if (p->order == LSDL_NEXT_ON_GUIDE) return lsdl_tour_distance(p->guide, p->clocks->depot, to, 1);
  if (p->order == LSDL_NEAREST || !p->clocks->count)
    return lsdl_cost_row(p->branching.costs, from)[to];
  const lsdl_domain *d = lsdl_dom(store, p->clocks->at->readings[to]);
  return p->clocks->at->sign > 0 ? d->max : -d->min;
}

static lsdl_status examine(lsdl_quest *q, void *state, lsdl_decision *decision) {
  const lsdl_paths *p = state;
  const lsdl_costs *costs = p->branching.costs;
  int32_t end = p->clocks->depot;
  for (int32_t length = 0; lsdl_is_fixed(lsdl_dom(q->store, costs->variables[end])); length++) {
    if (length == costs->rows) return LSDL_OK;
    end = (int32_t)lsdl_dom(q->store, costs->variables[end])->min - 1;
  }
  int32_t count = lsdl_open_columns(q->store, costs, end, p->columns);
  if (!count) return LSDL_FAILED;
  const int64_t *arcs = lsdl_cost_row(costs, end);
  int32_t chosen = p->columns[lsdl_random_index(&q->random, count)];
  for (int32_t i = 0; i < count; i++) {
    int64_t candidate = priority(q->store, p, end, p->columns[i]),
            leader = priority(q->store, p, end, chosen);
    if (candidate < leader || (candidate == leader && arcs[p->columns[i]] < arcs[chosen]))
      chosen = p->columns[i];
  }
  q->store->meter.work += 3 * (int64_t)costs->rows + 10 * (int64_t)count;
  *decision = (lsdl_decision){.row = end, .column = chosen};
  return LSDL_OK;
}

bool lsdl_paths_init(lsdl_paths *p, const lsdl_costs *costs, const lsdl_clocks *clocks,
                     lsdl_arena *arena) {
  *p = (lsdl_paths){.branching = {.costs = costs, .examine = examine, .self = p}, .clocks = clocks};
  return (p->columns = lsdl_arena_alloc(arena, (size_t)costs->rows, sizeof *p->columns));
}

void lsdl_paths_release(lsdl_heap *heap, lsdl_paths *p) { LSDL_RELEASE(heap, p->branching.path); }

lsdl_status lsdl_search_paths(lsdl_quest *q, lsdl_paths *p, lsdl_path_order order,
                              const lsdl_tour *guide, int64_t until) {
  p->order = order, p->guide = guide, p->branching.path.count = p->branching.stalls = 0;
  return lsdl_branch_and_bound(q, &p->branching, until);
}
