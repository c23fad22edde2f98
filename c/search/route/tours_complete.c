/* Complete search on parts of tours. */
#include "search/route/tours.h"

enum {
  NEIGHBOURHOOD_CHECKS = 40, /* its work, in checks of a whole tour */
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

lsdl_status lsdl_search_around_best(lsdl_quest *q, lsdl_tours *s) {
  lsdl_tour *t = &s->centre;
  lsdl_tour_start_at_best(t, q), hold_all(s);
  int32_t lengths[] = {2, 3, (s->size + 1) / 2, s->size};
  int32_t length = lengths[lsdl_random_index(&q->random, LSDL_LENGTH(lengths))];
  free_vicinity(q, s, t, lsdl_random_index(&q->random, t->size), s->size, length);
  int32_t root = lsdl_checkpoint(q->store);
  lsdl_status status = lsdl_settle(q->store, lsdl_tour_impose(t, q->store, s->is_free));
  if (status == LSDL_OK)
    status = lsdl_search_paths(q, &s->paths, LSDL_NEAREST, t,
                               q->store->meter.work + NEIGHBOURHOOD_CHECKS * check_work(q, s));
  lsdl_backtrack(q->store, root);
  s->size = lsdl_adapted_size(s->size, status, t->size);
  return status;
}

lsdl_status lsdl_construct_tour(lsdl_quest *q, lsdl_tours *s) {
  static const lsdl_path_order orders[] = {LSDL_MOST_URGENT, LSDL_NEXT_ON_GUIDE, LSDL_NEAREST};
  int32_t doublings = LSDL_MIN(s->attempts / LSDL_LENGTH(orders), MAX_DOUBLINGS);
  int64_t work = lsdl_clamp((lsdl_wide)check_work(q, s) * s->ideal.size / 2 << doublings);
  return lsdl_search_paths(q, &s->paths, orders[s->attempts++ % LSDL_LENGTH(orders)], &s->ideal,
                           q->store->meter.work + work);
}
