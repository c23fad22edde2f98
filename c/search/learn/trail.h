/* Raising bounds, each with its cause, and reading the past. A function that returns bool returns
 * false on a conflict or a fault. */
#ifndef LSDL_TRAIL_H
#define LSDL_TRAIL_H

#include "search/learn/learner.h"

static inline int32_t lsdl_level(const lsdl_learner *l) { return l->levels.count; }

bool lsdl_open_level(lsdl_learner *l);

/* For a literal that is not true: the event whose cause the caller must fill in, which is the
 * conflict if the literal is false. */
static inline lsdl_rise *lsdl_record(lsdl_learner *l, lsdl_literal p, lsdl_cause_kind kind) {
  assert(!lsdl_is_true(l, p));
  bool possible =
      !lsdl_is_false(l, p) && (LSDL_MAKE_ROOM(l->heap, l->trail) || lsdl_out_of_memory(l));
  lsdl_rise *e = possible ? &l->trail.at[l->trail.count] : &l->conflict;
  e->bound = p.bound, e->old = l->bounds[p.view], e->view = p.view, e->previous = l->last[p.view];
  e->level = lsdl_level(l), e->kind = (uint8_t)kind, e->mark = 0;
  if (possible) l->bounds[p.view] = p.bound, l->last[p.view] = l->trail.count++;
  return e;
}

static inline bool lsdl_decide(lsdl_learner *l, lsdl_literal p) {
  return lsdl_is_true(l, p) || lsdl_record(l, p, LSDL_BY_DECISION) != &l->conflict;
}

static inline bool lsdl_imply_by_pair(lsdl_learner *l, lsdl_literal p, lsdl_cause_kind kind,
                                      lsdl_literal first, lsdl_literal second) {
  if (lsdl_is_true(l, p)) return true;
  lsdl_rise *e = lsdl_record(l, p, kind);
  e->cause.pair[0] = first, e->cause.pair[1] = second;
  return e != &l->conflict;
}

static inline bool lsdl_imply_by_id(lsdl_learner *l, lsdl_literal p, lsdl_cause_kind kind,
                                    int32_t id, int32_t detail) {
  if (lsdl_is_true(l, p)) return true;
  lsdl_rise *e = lsdl_record(l, p, kind);
  e->cause.id = id, e->cause.detail = detail;
  return e != &l->conflict;
}

/* Adds a true literal to the reason that is being listed. */
static inline void lsdl_cite(lsdl_learner *l, lsdl_literal p) {
  assert(l->fault != LSDL_OK || lsdl_is_true(l, p));
  if (l->last[p.view] >= 0) LSDL_APPEND(l, l->reasons, p);
}

static inline void lsdl_cite_lowest(lsdl_learner *l, lsdl_integer x) {
  lsdl_cite(l, (lsdl_literal){l->bounds[x.view], x.view});
}

static inline void lsdl_cite_highest(lsdl_learner *l, lsdl_integer x) {
  lsdl_cite_lowest(l, lsdl_opposite(x));
}

typedef struct {
  int32_t first, count;
} lsdl_reason;

/* Ends the list, with the condition of the propagator that runs. It may serve many literals. */
static inline lsdl_reason lsdl_close_reason(lsdl_learner *l) {
  lsdl_cite(l, l->condition);
  lsdl_reason reason = {l->cited, l->reasons.count - l->cited};
  l->cited = l->reasons.count;
  return reason;
}

static inline bool lsdl_imply(lsdl_learner *l, lsdl_literal p, lsdl_reason reason) {
  return l->fault == LSDL_OK && lsdl_imply_by_id(l, p, LSDL_BY_LIST, reason.first, reason.count);
}

/* What has been cited implies p. */
static inline bool lsdl_infer(lsdl_learner *l, lsdl_literal p) {
  return lsdl_imply(l, p, lsdl_close_reason(l));
}

/* The view's last event before this one, or -1. */
static inline int32_t lsdl_event_before(const lsdl_learner *l, lsdl_view view, int32_t time) {
  int32_t e = l->last[view];
  while (e >= time) e = l->trail.at[e].previous;
  return e;
}

/* The view's bound just before this event. */
static inline int64_t lsdl_bound_before(const lsdl_learner *l, lsdl_view view, int32_t time) {
  int64_t bound = l->bounds[view];
  for (int32_t e = l->last[view]; e >= time; e = l->trail.at[e].previous)
    bound = l->trail.at[e].old;
  return bound;
}

/* The event that made a literal true; -1 for a fact. */
static inline int32_t lsdl_event_of(const lsdl_learner *l, lsdl_literal p) {
  assert(lsdl_is_true(l, p));
  int32_t e = l->last[p.view];
  while (e >= 0 && l->trail.at[e].old >= p.bound) e = l->trail.at[e].previous;
  return e;
}

/* At level 0, once it is propagated. */
void lsdl_forget_events(lsdl_learner *l);

#endif
