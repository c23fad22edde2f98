/* Propagation in the learner: clauses and edges at once, then rows, then propagators. */
#ifndef LSDL_PROPAGATOR_H
#define LSDL_PROPAGATOR_H

#include "search/learn/trail.h"

typedef struct {
  int32_t queue; /* one in LSDL_OPTIONAL_QUEUE is redundant, and runs less while it finds nothing */
  bool premised; /* it reads the store, so it must not run without the premises */

  /* Raises bounds, each with its reason; false on a conflict or a fault. Unless it is optional, it
   * decides the constraint once its variables are fixed. All bounds that it sees are values. */
  bool (*run)(lsdl_learner *l, lsdl_propagator *p);

  /* For an event of lsdl_imply_lazily: adds to l->explanation literals that were true before the
   * event at this time, and that imply the needed one. May be NULL. */
  void (*explain)(lsdl_learner *l, lsdl_propagator *p, int32_t detail, lsdl_literal needed,
                  int32_t time);

  void (*release)(lsdl_learner *l, lsdl_propagator *p); /* may be NULL */
} lsdl_propagator_ops;

/* A propagator's own structure starts with this one. */
struct lsdl_propagator {
  const lsdl_propagator_ops *ops;
  lsdl_literal condition; /* it runs only while this is true */
  int32_t id;
  int32_t idle, skips;  /* runs that found nothing, lately; and wakings to ignore */
  uint32_t round, runs; /* its runs in that propagation */
  bool queued;
};

/* Whether it has run so often in this propagation that it should only check fixed variables. */
static inline bool lsdl_is_creeping(const lsdl_propagator *p) { return p->runs > 32; }

/* A zeroed structure of size bytes, already queued; or NULL and a fault. */
void *lsdl_new_propagator(lsdl_learner *l, const lsdl_propagator_ops *ops, size_t size,
                          lsdl_literal condition);

/* A copy that lasts as long as the learner, or NULL and a fault. */
void *lsdl_learner_copy(lsdl_learner *l, const void *items, int64_t count, size_t size);

/* Wakes it when the view's bound rises; or when either bound of x moves. */
void lsdl_subscribe(lsdl_learner *l, const lsdl_propagator *p, lsdl_view view);

static inline void lsdl_subscribe_bounds(lsdl_learner *l, const lsdl_propagator *p,
                                         lsdl_integer x) {
  lsdl_subscribe(l, p, x.view), lsdl_subscribe(l, p, x.view ^ 1);
}

static inline bool lsdl_imply_lazily(lsdl_learner *l, lsdl_literal literal,
                                     const lsdl_propagator *p, int32_t detail) {
  return lsdl_imply_by_id(l, literal, LSDL_BY_PROPAGATOR, p->id, detail);
}

static inline void lsdl_explain_by(lsdl_learner *l, lsdl_literal p) {
  if (l->last[p.view] >= 0) LSDL_APPEND(l, l->explanation, p);
}

/* Zeroed memory until the propagator returns, or NULL and a fault. */
static inline void *lsdl_learner_scratch(lsdl_learner *l, int64_t count, size_t size) {
  return lsdl_learner_take(l, &l->scratch, count, size);
}

void lsdl_queue_row(lsdl_learner *l, int32_t id);
void lsdl_queue_propagator(lsdl_learner *l, lsdl_propagator *p);
void lsdl_clear_queues(lsdl_learner *l);

/* Queues what could not run without the premises. */
void lsdl_queue_premised(lsdl_learner *l);

/* False on a conflict or a fault. Where bounds creep it stops short, and sets l->unsettled. */
bool lsdl_learner_propagate(lsdl_learner *l);

#endif
