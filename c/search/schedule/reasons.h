/* A network as claims with reasons: an integer for each instant, and a Boolean for the order of
 * each two tasks that cannot run together. */
#ifndef LSDL_REASONS_H
#define LSDL_REASONS_H

#include "search/schedule/nogoods.h"
#include "search/schedule/plan.h"

/* If the condition is true, view from plus the lag is at most view to. */
typedef struct {
  int32_t from, to;
  int64_t lag;
  lsdl_claim condition;
} lsdl_edge;

typedef struct {
  lsdl_nogoods nogoods;
  const lsdl_plan *plan;
  lsdl_edge (*orders)[2]; /* what each Boolean says if it is 1, and if it is 0 */
  int32_t order_count;
  lsdl_edge *edges; /* by the view that wakes them */
  int32_t *first_edge;
  bool *is_pooled, *is_due; /* by resource: it needs a timetable; which may be out of date */
  bool is_void;             /* two tasks at a fixed distance clash */
  struct lsdl_load *loads, *parts;
  lsdl_claim *reason;
} lsdl_reasons;

static inline int32_t lsdl_view_of(int32_t instant) { return 2 * instant + 2; }

/* The integer of the first Boolean. */
static inline int32_t lsdl_first_order(const lsdl_reasons *r) { return r->plan->net.count + 1; }

/* LSDL_FAILED if the network is too large, or may leave out solutions. The caller releases the
 * nogoods either way. */
lsdl_status lsdl_reasons_init(lsdl_reasons *r, lsdl_plan *plan);

/* Once, before any supposition. False on a conflict, or if out of memory. */
bool lsdl_reasons_start(lsdl_reasons *r);

/* LSDL_FAILED on a conflict, or if out of memory; LSDL_LIMIT if bounds creep. */
lsdl_status lsdl_reasons_propagate(lsdl_reasons *r);

#endif
