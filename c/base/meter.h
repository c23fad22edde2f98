/* Counts work, and now and then looks at the clock and asks the host whether to stop.
 * Budgets are in work, never in time, so that runs repeat. A tick is about a nanosecond. */
#ifndef LSDL_METER_H
#define LSDL_METER_H

#include "base/basics.h"

typedef struct {
  int64_t work, next_poll;
  bool (*interrupted)(void);    /* may be NULL */
  bool (*watch)(void *watcher); /* likewise; false to stop */
  void *watcher;
  double deadline; /* on lsdl_seconds(); 0 for none */
  bool expired;
} lsdl_meter;

/* Wall-clock time from an arbitrary start. */
double lsdl_seconds(void);

/* False if the host wants to stop. Notes whether the deadline has passed. */
bool lsdl_meter_poll(lsdl_meter *meter);

/* For a meter that was made to expire early: lets it run on until its deadline. */
void lsdl_meter_revive(lsdl_meter *meter);

/* For work that a deadline must not cut short: false only if the host wants to stop. */
static inline bool lsdl_meter_spend(lsdl_meter *meter, int64_t ticks) {
  return (meter->work += ticks) < meter->next_poll || lsdl_meter_poll(meter);
}

/* For search: LSDL_LIMIT once the deadline has passed or the work has reached until. */
static inline lsdl_status lsdl_meter_check(lsdl_meter *meter, int64_t until) {
  if (!lsdl_meter_spend(meter, 0)) return LSDL_INTERRUPTED;
  return meter->expired || meter->work >= until ? LSDL_LIMIT : LSDL_OK;
}

#endif
