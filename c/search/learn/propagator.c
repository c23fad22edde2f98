#include "search/learn/propagator.h"

#include "search/learn/clauses.h"
#include "search/learn/linear.h"

#include <string.h>

enum {
  FIRST_CYCLE_SEARCH = 128, /* after so many events in one propagation, and twice as many, ... */
  CREEPING_EVENTS = 100000, /* beyond some for each variable */
  HOPELESS = 8,
  IDLE_RUNS_PER_SKIP = 4,
  MAX_SKIPS = 200
};

void lsdl_queue_row(lsdl_learner *l, int32_t id) {
  lsdl_inequality *row = &l->rows.at[id];
  if (!row->queued) row->queued = LSDL_APPEND(l, l->queues[LSDL_ROW_QUEUE].ids, id);
}

void lsdl_queue_propagator(lsdl_learner *l, lsdl_propagator *p) {
  if (!p->queued) p->queued = LSDL_APPEND(l, l->queues[p->ops->queue].ids, p->id);
}

/* The next id in a queue that has one. */
static int32_t dequeue(lsdl_learner *l, int32_t which) {
  lsdl_queue *queue = &l->queues[which];
  int32_t id = queue->ids.at[queue->head++];
  if (queue->head == queue->ids.count) queue->head = queue->ids.count = 0;
  if (which == LSDL_ROW_QUEUE) l->rows.at[id].queued = false;
  else l->propagators.at[id]->queued = false;
  return id;
}

void lsdl_clear_queues(lsdl_learner *l) {
  for (int32_t which = 0; which < LSDL_QUEUES; which++)
    while (l->queues[which].ids.count) dequeue(l, which);
}

void lsdl_queue_premised(lsdl_learner *l) {
  for (int32_t id = 0; l->unbounded && id < l->rows.count; id++) lsdl_queue_row(l, id);
  LSDL_EACH(lsdl_propagator *, p, l->propagators) {
    if (l->unbounded || (*p)->ops->premised) lsdl_queue_propagator(l, *p);
  }
  l->meter->work += 3 * (int64_t)l->propagators.count;
}

void *lsdl_new_propagator(lsdl_learner *l, const lsdl_propagator_ops *ops, size_t size,
                          lsdl_literal condition) {
  lsdl_propagator *p = lsdl_learner_take(l, &l->memory, 1, size);
  if (!p) return NULL;
  *p = (lsdl_propagator){ops, condition, .id = l->propagators.count};
  if (!LSDL_APPEND(l, l->propagators, p)) return NULL;
  lsdl_subscribe(l, p, condition.view), lsdl_queue_propagator(l, p);
  return p;
}

void *lsdl_learner_copy(lsdl_learner *l, const void *items, int64_t count, size_t size) {
  void *copy = lsdl_learner_take(l, &l->memory, count, size);
  return copy && count ? memcpy(copy, items, (size_t)count * size) : copy;
}

void lsdl_subscribe(lsdl_learner *l, const lsdl_propagator *p, lsdl_view view) {
  if (!lsdl_is_settled(l, (lsdl_integer){0, view}))
    LSDL_APPEND(l, l->listeners[view].uses, (lsdl_subscription){-1, p->id});
  l->meter->work += 30;
}

static void wake_users(lsdl_learner *l, const lsdl_listeners *on, uint64_t rise) {
  for (const lsdl_subscription *use = on->uses.at, *end = use + on->uses.count; use < end; use++) {
    if (use->coefficient < 0) {
      lsdl_queue_propagator(l, l->propagators.at[use->id]);
      continue;
    }
    lsdl_inequality *row = &l->rows.at[use->id];
    row->slack -= (lsdl_wide)use->coefficient * rise;
    if (row->queued || lsdl_is_out_of_reach(row->reach, row->slack)) continue;
    if (row->slack < 0 ? !lsdl_is_false(l, row->condition) : lsdl_is_true(l, row->condition))
      lsdl_queue_row(l, use->id);
  }
  l->meter->work += 5 * (int64_t)on->uses.count;
}

static bool handle_event(lsdl_learner *l) {
  const lsdl_rise *e = &l->trail.at[l->propagated++];
  lsdl_view view = e->view;
  const lsdl_listeners *on = &l->listeners[view];
  bool latest = e->bound == l->bounds[view];
  l->meter->work += 30;
  if (on->uses.count) wake_users(l, on, (uint64_t)e->bound - (uint64_t)e->old);
  return lsdl_wake_clauses(l, view, e->old, e->bound) &&
         (!latest || !on->edges.count || lsdl_follow_edges(l, view));
}

static bool run(lsdl_learner *l, lsdl_propagator *p) {
  if (!lsdl_is_true(l, p->condition) || (!lsdl_level(l) && p->ops->premised)) return true;
  bool optional = p->ops->queue == LSDL_OPTIONAL_QUEUE;
  if (optional && p->skips && lsdl_level(l) > LSDL_PREMISE_LEVEL) return p->skips--, true;
  int32_t before = l->trail.count;
  size_t mark = l->scratch.top;
  p->runs = p->round == l->round ? p->runs + 1 : 0, p->round = l->round;
  l->condition = p->condition, l->meter->work += 20;
  bool consistent = p->ops->run(l, p);
  l->condition = LSDL_TRUE;
  if (l->scratch.top != mark) lsdl_arena_rewind(&l->scratch, mark);
  if (optional) {
    int32_t idle = LSDL_MIN(p->idle + 1, IDLE_RUNS_PER_SKIP * MAX_SKIPS);
    p->idle = !consistent ? idle / 4 : l->trail.count > before ? idle * 3 / 4 : idle;
    p->skips = p->idle / IDLE_RUNS_PER_SKIP;
  }
  return consistent;
}

/* Keeps the host waiting no longer than a poll, and ends a creep that it cannot refute. */
static bool may_go_on(lsdl_learner *l, int32_t events, int32_t *next_look, bool *consistent) {
  if (!lsdl_meter_spend(l->meter, 0)) l->fault = LSDL_INTERRUPTED;
  if (l->fault != LSDL_OK) return *consistent = false;
  if (events < *next_look) return true;
  *next_look = events + LSDL_MIN(events, CREEPING_EVENTS);
  return *consistent = lsdl_rule_out_cycle(l);
}

bool lsdl_learner_propagate(lsdl_learner *l) {
  int32_t start = l->propagated, next_look = FIRST_CYCLE_SEARCH;
  int64_t most = CREEPING_EVENTS + 8 * (int64_t)l->count;
  l->round++;
  for (bool consistent = true;;) {
    if (!may_go_on(l, l->trail.count - start, &next_look, &consistent)) return consistent;
    if (l->propagated < l->trail.count) {
      /* Edges cannot be left for later, so a creep that is all theirs is the end. */
      if (l->trail.count - start > HOPELESS * most) return l->fault = LSDL_OVERFLOW, false;
      if (!handle_event(l)) return false;
      continue;
    }
    int32_t which = 0;
    while (which < LSDL_QUEUES && !l->queues[which].ids.count) which++;
    if (which == LSDL_QUEUES) return true;
    if (l->trail.count - start > most) return l->unsettled = true;
    int32_t id = dequeue(l, which);
    if (l->unbounded && !lsdl_level(l)) continue;
    if (!(which == LSDL_ROW_QUEUE ? lsdl_propagate_row(l, id) : run(l, l->propagators.at[id])))
      return false;
  }
}
