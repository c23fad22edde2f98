/* The learner's variables and levels. */
#include "search/learn/trail.h"

#include "search/learn/clauses.h"
#include "search/learn/decisions.h"
#include "search/learn/propagator.h"

enum { PATIENT_VARIABLES = 10000 };

void *lsdl_learner_take(lsdl_learner *l, lsdl_arena *arena, int64_t count, size_t size) {
  void *block = lsdl_arena_alloc(arena, (size_t)count, size);
  if (!block) lsdl_out_of_memory(l);
  return block;
}

static void *resized(lsdl_learner *l, void *block, int64_t count, size_t size) {
  void *moved = l->fault == LSDL_OK ? lsdl_resize(l->heap, block, (size_t)count, size) : NULL;
  if (!moved) lsdl_out_of_memory(l);
  return moved ? moved : block;
}

/* One constraint can take millions of variables, so this is also where the host is heard. */
static bool make_room(lsdl_learner *l) {
  if (l->count > PATIENT_VARIABLES && l->fault == LSDL_OK)
    l->fault = lsdl_meter_check(l->meter, INT64_MAX);
  if (l->count && l->fault != LSDL_OK) return false;
  if (l->count < l->capacity) return true;
  int64_t capacity = LSDL_MAX(2 * (int64_t)l->capacity, 16);
  if (capacity > INT32_MAX / 2 || !LSDL_RESERVE(l->heap, l->heap_order, capacity))
    return lsdl_out_of_memory(l);
  l->bounds = resized(l, l->bounds, 2 * capacity, sizeof *l->bounds);
  l->last = resized(l, l->last, 2 * capacity, sizeof *l->last);
  l->slots = resized(l, l->slots, 2 * capacity, sizeof *l->slots);
  l->listeners = resized(l, l->listeners, 2 * capacity, sizeof *l->listeners);
  l->variables = resized(l, l->variables, capacity, sizeof *l->variables);
  l->activity = resized(l, l->activity, capacity, sizeof *l->activity);
  if (l->fault == LSDL_OK) l->capacity = (int32_t)capacity;
  return l->fault == LSDL_OK;
}

lsdl_integer lsdl_new_integer(lsdl_learner *l, int64_t low, int64_t high) {
  assert(!lsdl_level(l) && low <= high);
  if ((low == high && l->count) || !make_room(l)) return lsdl_constant(lsdl_clamp(low));
  int32_t variable = l->count++;
  for (lsdl_view view = 2 * variable; view < 2 * l->count; view++) {
    l->bounds[view] = view & 1 ? -high : low;
    l->last[view] = -1, l->slots[view] = 0, l->listeners[view] = (lsdl_listeners){0};
  }
  int64_t first = low > -LSDL_BEYOND ? low : LSDL_MIN(high, 0);
  l->variables[variable] = (lsdl_learner_variable){
      first, first, LSDL_TRUE, lsdl_weight_for((lsdl_wide)high - low, false), .place = -1};
  l->activity[variable] = 0;
  l->unbounded |= low == -LSDL_BEYOND || high == LSDL_BEYOND;
  l->meter->work += 100;
  lsdl_reopen_variable(l, variable);
  return (lsdl_integer){0, 2 * variable};
}

void lsdl_learner_init(lsdl_learner *l, lsdl_heap *heap, lsdl_meter *meter, lsdl_counts *counts) {
  *l = (lsdl_learner){.heap = heap, .meter = meter, .counts = counts, .movable = INT32_MAX};
  l->memory.heap = l->scratch.heap = heap, l->bump = 1, l->clause_bump = 1;
  lsdl_new_integer(l, 0, 0);
  if (l->fault == LSDL_OK) l->epoch = lsdl_new_integer(l, 0, LSDL_MAX_VALUE);
}

void lsdl_learner_release(lsdl_learner *l) {
  lsdl_heap *heap = l->heap;
  for (lsdl_view view = 0; view < 2 * l->count; view++) {
    lsdl_listeners *on = &l->listeners[view];
    lsdl_release_watches(heap, on);
    LSDL_RELEASE(heap, on->edges), LSDL_RELEASE(heap, on->uses);
    lsdl_value_table *values = view & 1 ? NULL : l->variables[view / 2].values;
    if (values) LSDL_RELEASE(heap, values->holes), LSDL_RELEASE(heap, values->literals);
  }
  LSDL_EACH(lsdl_propagator *, p, l->propagators) {
    if ((*p)->ops->release) (*p)->ops->release(l, *p);
  }
  void *blocks[] = {l->bounds,         l->last,       l->slots,          l->listeners,
                    l->variables,      l->activity,   l->trail.at,       l->levels.at,
                    l->reasons.at,     l->clauses.at, l->sets.at,        l->rows.at,
                    l->propagators.at, l->core.at,    l->premises.at,    l->assumptions.at,
                    l->nogood.at,      l->pending.at, l->explanation.at, l->marked.at,
                    l->heap_order.at,  l->phases.at};
  for (int32_t i = 0; i < LSDL_LENGTH(blocks); i++) lsdl_free(heap, blocks[i]);
  for (int32_t i = 0; i < LSDL_QUEUES; i++) LSDL_RELEASE(heap, l->queues[i].ids);
  lsdl_arena_release(&l->memory), lsdl_arena_release(&l->scratch);
}

bool lsdl_open_level(lsdl_learner *l) {
  assert(l->propagated == l->trail.count);
  return LSDL_APPEND(l, l->levels, (lsdl_level_start){l->trail.count, l->reasons.count});
}

static void give_back_slack(lsdl_learner *l, const lsdl_rise *e) {
  const lsdl_listeners *on = &l->listeners[e->view];
  uint64_t rise = (uint64_t)e->bound - (uint64_t)e->old;
  for (int32_t i = 0; i < on->uses.count; i++)
    if (on->uses.at[i].coefficient > 0)
      l->rows.at[on->uses.at[i].id].slack += (lsdl_wide)on->uses.at[i].coefficient * rise;
  l->meter->work += 2 * (int64_t)on->uses.count;
}

void lsdl_backjump(lsdl_learner *l, int32_t level) {
  if (lsdl_level(l) <= level) return;
  lsdl_level_start start = l->levels.at[level];
  l->meter->work += 15 * (int64_t)(l->trail.count - start.events);
  while (l->trail.count > start.events) {
    const lsdl_rise *e = &l->trail.at[--l->trail.count];
    if (l->trail.count < l->propagated) give_back_slack(l, e);
    if (e->bound == -l->bounds[e->view ^ 1]) {
      l->variables[e->view / 2].saved = l->bounds[e->view & ~1];
      lsdl_reopen_variable(l, e->view / 2);
    }
    l->bounds[e->view] = e->old, l->last[e->view] = e->previous;
  }
  l->propagated = start.events, l->levels.count = level;
  l->reasons.count = l->cited = start.reasons;
  if (!level) l->premised = 0;
  /* What was left in the queues at a lower level must still run. */
  if (!l->unsettled) lsdl_clear_queues(l);
}

void lsdl_forget_events(lsdl_learner *l) {
  assert(!lsdl_level(l) && l->propagated == l->trail.count);
  while (l->trail.count) l->last[l->trail.at[--l->trail.count].view] = -1;
  l->propagated = l->reasons.count = l->cited = 0;
}
