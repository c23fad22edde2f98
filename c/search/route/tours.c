/* Improves tours. While the store accepts the cheapest tours that local search finds, that is all
 * it does. Otherwise it shares its work with the ways that heed the other constraints. */
#include "search/route/tours.h"

#include "search/route/improvers.h"

enum { MIN_NODES = 4, MAX_NODES = 1 << 13, FIRST_SIZE = 8, MAX_MERIT = 8, MAX_BLAMELESS = 50 };

typedef enum {
  IDEAL,
  CLOCKED,
  CONSTRUCTION,
  DETOURS,
  KICKING,
  ANNEALING,
  NEIGHBOURHOODS,
  WAYS
} way;

typedef struct {
  lsdl_tours shared;
  int64_t due[WAYS]; /* work done, divided by merit: the least goes next */
  int32_t merit[WAYS];
} schedule;

static bool is_useful(const lsdl_quest *q, const lsdl_tours *s, way w) {
  if (w == IDEAL) return true;
  if (w == CLOCKED)
    return s->clocks.count && (s->constrained || !q->solved || !lsdl_tour_is_allowed(&s->ideal));
  if (w == CONSTRUCTION) return !q->solved && (s->constrained || !lsdl_tour_is_allowed(&s->ideal));
  if (w == DETOURS) return s->constrained && s->detour.blameless < MAX_BLAMELESS;
  return s->constrained && q->solved;
}

static way next_way(const lsdl_quest *q, schedule *self) {
  way next = IDEAL;
  for (way w = IDEAL; w < WAYS; w++)
    if (is_useful(q, &self->shared, w) && self->due[w] < self->due[next]) next = w;
  for (way w = IDEAL; w < WAYS; w++) self->due[w] = LSDL_MAX(self->due[w], self->due[next]);
  return next;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  static lsdl_status (*const ways[])(lsdl_quest *, lsdl_tours *) = {
      lsdl_iterate_ideal,  lsdl_anneal_runner, lsdl_construct_tour,    lsdl_seek_detours,
      lsdl_iterate_walker, lsdl_anneal_walker, lsdl_search_around_best};
  static const int32_t least_merit[] = {1, 32, 4, 6, 1, 4, 2};
  schedule *self = state;
  lsdl_status status;
  do {
    way w = next_way(q, self);
    int64_t start = q->store->meter.work, improved = q->improved;
    status = ways[w](q, &self->shared);
    if (lsdl_is_fatal(status) || (w == CONSTRUCTION && status == LSDL_FAILED)) return status;
    self->merit[w] = q->improved > improved ? MAX_MERIT : LSDL_MAX(self->merit[w] - 1, 0);
    self->due[w] += 1 + (q->store->meter.work - start) / (least_merit[w] + self->merit[w]);
  } while ((status = lsdl_quest_step(q, 100, until)) == LSDL_OK);
  return status;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  lsdl_store *store = q->store;
  lsdl_costs costs = {0};
  lsdl_status status = lsdl_costs_of_circuit(q, &costs, MIN_NODES, MAX_NODES);
  schedule *self = *state = status == LSDL_OK ? lsdl_alloc(&store->heap, 1, sizeof *self) : NULL;
  if (!self) {
    lsdl_costs_release(&store->heap, &costs);
    return status == LSDL_OK ? LSDL_NO_MEMORY : status;
  }
  lsdl_tours *s = &self->shared;
  lsdl_arena *arena = &s->arena;
  arena->heap = &store->heap, s->network.costs = costs;
  s->size = LSDL_MIN(FIRST_SIZE, costs.rows), s->followed = -1;
  if (!lsdl_find_neighbours(store, &s->network, arena) ||
      !lsdl_find_clocks(store, &s->network, arena, &s->clocks))
    return lsdl_outcome(store, false);
  if (!lsdl_tour_init(&s->ideal, &s->network, arena) ||
      !lsdl_tour_init(&s->walker, &s->network, arena) ||
      !lsdl_tour_init(&s->centre, &s->network, arena) ||
      !lsdl_tour_init(&s->runner.tour, &s->network, arena) ||
      !lsdl_paths_init(&s->paths, &s->network.costs, &s->clocks, arena) ||
      !(s->is_free = lsdl_arena_alloc(arena, (size_t)costs.rows, sizeof *s->is_free)))
    return LSDL_NO_MEMORY;
  lsdl_tour_start_greedily(&s->ideal, lsdl_random_index(&q->random, costs.rows));
  return LSDL_OK;
}

static void close(lsdl_quest *q, void *state) {
  schedule *self = state;
  lsdl_heap *heap = &q->store->heap;
  lsdl_paths_release(heap, &self->shared.paths),
      LSDL_RELEASE(heap, self->shared.clocks.precedences);
  lsdl_costs_release(heap, &self->shared.network.costs);
  lsdl_arena_release(&self->shared.arena), lsdl_free(heap, self);
}

const lsdl_improver lsdl_tour_improver = {open, run, close, "segment moves on a tour"};
