/* Serial schedule generation: each task in turn gets the first time at which it fits. */
#ifndef LSDL_SERIAL_H
#define LSDL_SERIAL_H

#include "search/schedule/plan.h"

typedef struct {
  const lsdl_plan *plan;
  struct lsdl_supply *supplies; /* by resource */
  int32_t *waiting, *ready;
  bool *has_holes;
} lsdl_serial;

/* Whether the instant has a place in the orders. The others take their times as soon as they can.
 */
static inline bool lsdl_is_listed(const lsdl_network *net, int32_t i) {
  return net->instants[i].var != LSDL_NO_VAR && lsdl_demand_count(net, i);
}

/* False if out of memory. */
bool lsdl_serial_init(lsdl_serial *s, lsdl_plan *plan);

/* Delays times, which start as lower bounds, until they respect the arcs and resources. A task that
 * comes before its predecessors in the order waits for them. Backward, the times are negated and
 * the arcs reversed. Gives LSDL_LIMIT at the deadline. */
lsdl_status lsdl_serial_schedule(lsdl_serial *s, const int32_t *order, int32_t count, bool backward,
                                 int64_t *times);

#endif
