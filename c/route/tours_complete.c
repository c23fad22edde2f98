/* Complete search on parts of tours. */
#include "route/tours.h"

enum {
  NEIGHBOURHOOD_CHECKS = 40, /* its work, in checks of a whole tour */
  MENDED_SIZE = 4,           /* nodes freed around one fault, at least */
  MAX_FAULTS = 32,
  MAX_DOUBLINGS = 20
};

static int64_t check_work(const lsdl_quest *q, const lsdl_tours *s) {
  return LSDL_MAX(s->check_work, 50 * q->component->size);
}

static void hold_all(lsdl_tours *s) {
  for (int32_t node = 0; node < s->centre.size; node++) s->is_free[node] = false;
}

static void free_segment(lsdl_tours *s, const lsdl_tour *t, int32_t middle, int32_t length) {
  for (int32_t i = 0; i < length; i++) s->is_free[lsdl_tour_step(t, middle, i - length / 2)] = true;
}

/* Frees segments of this length around the nodes of a walk from neighbour to neighbour. */
static void free_vicinity(lsdl_quest *q, lsdl_tours *s, const lsdl_tour *t, int32_t node,
                          int32_t size, int32_t length) {
  for (int32_t freed = 0; freed < size; freed += length) {
    free_segment(s, t, node, LSDL_MIN(length, t->size));
    const lsdl_neighbours *list = &s->network.outward[node];
    for (int32_t tries = 0; tries < list->count && s->is_free[node]; tries++)
      node = list->nodes[lsdl_random_index(&q->random, list->count)];
    if (s->is_free[node] || !lsdl_random_index(&q->random, 8))
      node = lsdl_random_index(&q->random, t->size);
  }
}

static lsdl_status search_free_nodes(lsdl_quest *q, lsdl_tours *s, const lsdl_tour *t) {
  lsdl_store *store = q->store;
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = lsdl_settle(store, lsdl_tour_impose(t, store, s->is_free));
  if (status == LSDL_OK)
    status = lsdl_search_paths(q, &s->paths, LSDL_NEAREST, t,
                               store->meter.work + NEIGHBOURHOOD_CHECKS * check_work(q, s));
  lsdl_backtrack(store, root);
  return status;
}

lsdl_status lsdl_search_around_best(lsdl_quest *q, lsdl_tours *s) {
  lsdl_tour *t = &s->centre;
  lsdl_tour_start_at_best(t, q), hold_all(s);
  int32_t lengths[] = {2, 3, (s->size + 1) / 2, s->size};
  int32_t length = lengths[lsdl_random_index(&q->random, LSDL_LENGTH(lengths))];
  free_vicinity(q, s, t, lsdl_random_index(&q->random, t->size), s->size, length);
  lsdl_status status = search_free_nodes(q, s, t);
  s->size = lsdl_adapted_size(s->size, status, t->size);
  return status;
}

/* Takes the ideal arcs that are not free, from so many steps after the depot up to the end. */
static lsdl_status follow_ideal(lsdl_store *store, const lsdl_tours *s, int32_t first,
                                int32_t end) {
  bool narrowed = true;
  for (int32_t steps = first; narrowed && steps < end; steps++) {
    int32_t node = lsdl_tour_step(&s->ideal, s->clocks.depot, steps);
    narrowed = s->is_free[node] ||
               lsdl_take_column(store, &s->network.costs, node, lsdl_tour_step(&s->ideal, node, 1));
  }
  return lsdl_settle(store, narrowed);
}

/* LSDL_FAILED if propagation refuses those arcs; it then sets the node at which that begins. */
static lsdl_status find_fault(lsdl_store *store, const lsdl_tours *s, int32_t *fault) {
  int32_t root = lsdl_checkpoint(store), accepted = 0, refused = s->ideal.size;
  lsdl_status status = follow_ideal(store, s, 0, refused);
  lsdl_backtrack(store, root);
  if (status != LSDL_FAILED) return status;
  while (refused - accepted > 1 && !lsdl_is_fatal(status) && !store->meter.expired) {
    int32_t middle = (accepted + refused) / 2, height = lsdl_checkpoint(store);
    if ((status = follow_ideal(store, s, accepted, middle)) == LSDL_OK) accepted = middle;
    else refused = middle, lsdl_backtrack(store, height);
  }
  lsdl_backtrack(store, root);
  *fault = lsdl_tour_step(&s->ideal, s->clocks.depot, accepted);
  return lsdl_is_fatal(status) ? status : LSDL_FAILED;
}

lsdl_status lsdl_mend_ideal(lsdl_quest *q, lsdl_tours *s) {
  int32_t size = MENDED_SIZE + lsdl_random_index(&q->random, 2 * MENDED_SIZE), fault = 0;
  hold_all(s);
  for (int32_t faults = 0; faults < MAX_FAULTS; faults++) {
    lsdl_status status = find_fault(q->store, s, &fault);
    if (status == LSDL_OK) return search_free_nodes(q, s, &s->ideal);
    if (status == LSDL_FAILED) status = lsdl_quest_step(q, s->ideal.size, INT64_MAX);
    if (status != LSDL_OK) return status;
    free_vicinity(q, s, &s->ideal, fault, size, 3);
  }
  return LSDL_LIMIT;
}

lsdl_status lsdl_construct_tour(lsdl_quest *q, lsdl_tours *s) {
  static const lsdl_path_order orders[] = {LSDL_MOST_URGENT, LSDL_NEXT_ON_GUIDE, LSDL_NEAREST};
  int32_t doublings = LSDL_MIN(s->attempts / LSDL_LENGTH(orders), MAX_DOUBLINGS);
  int64_t work = lsdl_clamp((lsdl_wide)check_work(q, s) * 4 * s->ideal.size << doublings);
  return lsdl_search_paths(q, &s->paths, orders[s->attempts++ % LSDL_LENGTH(orders)], &s->ideal,
                           q->store->meter.work + work);
}
