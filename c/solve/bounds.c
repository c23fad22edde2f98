#include "solve/bounds.h"

static void raise_to(lsdl_proved *bounds, int32_t rank, lsdl_wide floor, const char *method) {
  if (rank < bounds->count && floor > lsdl_widen(bounds->at[rank]))
    bounds->at[rank] = lsdl_clamp(floor), bounds->rises++, bounds->method = method;
}

void lsdl_start_bounds(lsdl_proved *bounds, const lsdl_store *store, const lsdl_var *ranks,
                       int32_t count) {
  assert(count <= LSDL_MAX_BOUNDS);
  while (bounds->count < count) bounds->at[bounds->count++] = LSDL_INF;
  for (int32_t rank = 0; rank < count; rank++)
    raise_to(bounds, rank, lsdl_widen(lsdl_dom(store, ranks[rank])->min), LSDL_PROPAGATION);
}

void lsdl_raise_bound(lsdl_proved *bounds, const lsdl_quest *q, int32_t rank, lsdl_wide floor,
                      const char *method) {
  /* A floor above the best says only that nothing is better than that. */
  raise_to(bounds, rank, LSDL_MIN(floor, lsdl_best(q, q->ranks[rank])), method);
}

void lsdl_refresh_bounds(lsdl_proved *bounds, const lsdl_quest *q) {
  if (lsdl_has_live_floor(q)) lsdl_raise_bound(bounds, q, q->rank, q->floor, q->methods->current);
}
