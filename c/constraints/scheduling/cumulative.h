/* What the propagator and the gauge of cumulative/2 share. */
#ifndef LSDL_CUMULATIVE_H
#define LSDL_CUMULATIVE_H

#include "constraints/gauge.h"
#include "constraints/scheduling/items.h"
#include "constraints/scheduling/timeline.h"

/* A task's fields, after its start and its size, which is the duration. */
enum { LSDL_END = LSDL_FIELDS_PER_AXIS, LSDL_USE, LSDL_TASK_FIELDS };

typedef struct {
  lsdl_items tasks;
  int64_t limit;
} lsdl_cumulative;

/* NULL for another kind. */
const lsdl_cumulative *lsdl_as_cumulative(const lsdl_constraint *c);

/* The end says more than the start only if the duration varies. Otherwise its field is unused. */
static inline bool lsdl_has_end(const lsdl_items *tasks, int32_t task) {
  return lsdl_field_of(tasks, task, LSDL_SIZE)->position >= 0;
}

/* The load that the tasks make with these values. */
lsdl_profile lsdl_load_of(const lsdl_items *tasks, const int64_t *values, lsdl_moment *room);

extern const lsdl_gauge_ops lsdl_cumulative_gauge;

#endif
