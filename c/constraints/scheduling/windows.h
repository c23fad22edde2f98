/* Narrowing the time windows of tasks that share a resource. The filters touch no domain. They
 * return false if there is no schedule, or on a fault; one call need not reach a fixpoint. */
#ifndef LSDL_WINDOWS_H
#define LSDL_WINDOWS_H

#include "constraints/arithmetic/interval.h"
#include "constraints/scheduling/timeline.h"

/* The earliest and latest start, and the earliest and latest completion. */
enum { LSDL_EST, LSDL_LST, LSDL_ECT, LSDL_LCT, LSDL_EDGES };

typedef struct {
  union {
    lsdl_wide edges[LSDL_EDGES];
    struct {
      lsdl_wide est, lst, ect, lct;
    };
  };
  int64_t duration, use; /* the least that they can be; neither is negative */
  int32_t item;          /* the caller's */
} lsdl_window;

static inline lsdl_window lsdl_window_of(int32_t item, lsdl_interval start, int64_t duration,
                                         int64_t use) {
  return (lsdl_window){
      {{start.low, start.high, start.low + duration, start.high + duration}}, duration, use, item};
}

/* These two return false if the window is left empty. */
static inline bool lsdl_start_from(lsdl_window *w, lsdl_wide time) {
  w->est = LSDL_MAX(w->est, time), w->ect = LSDL_MAX(w->ect, time + w->duration);
  return w->est <= w->lst && w->ect <= w->lct;
}

static inline bool lsdl_end_by(lsdl_window *w, lsdl_wide time) {
  w->lct = LSDL_MIN(w->lct, time), w->lst = LSDL_MIN(w->lst, time - w->duration);
  return w->est <= w->lst && w->ect <= w->lct;
}

/* Reverses time, so that a rule for starts also serves for ends. */
static inline void lsdl_mirror_windows(lsdl_window *windows, int32_t count) {
  for (lsdl_window *w = windows; w < windows + count; w++) {
    lsdl_wide est = w->est, lst = w->lst;
    w->est = -w->lct, w->lst = -w->ect, w->ect = -lst, w->lct = -est;
  }
}

/* The windows' indices, sorted by one edge, in scratch memory; or NULL. */
lsdl_moment *lsdl_order_windows(lsdl_store *store, const lsdl_window *windows, int32_t count,
                                int32_t edge);

/* For tasks that run one after the other. */
bool lsdl_filter_unary(lsdl_store *store, lsdl_window *windows, int32_t count);

/* Whether no stretch of time holds more work than the limit allows. No use exceeds the limit. */
bool lsdl_energy_fits(lsdl_store *store, const lsdl_window *windows, int32_t count, int64_t limit);

/* For tasks with positive durations, whose uses add up to at most the limit at any time. Unless
 * most_use is NULL, it gets an upper bound on the use of each. */
bool lsdl_filter_cumulative(lsdl_store *store, lsdl_window *windows, int32_t count, int64_t limit,
                            int64_t *most_use);

#endif
