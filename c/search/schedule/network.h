/* A scheduling problem as plain numbers: instants, the least lags between them, and what each asks
 * of the resources. It leaves out what it cannot say, so its schedules are only candidates. */
#ifndef LSDL_NETWORK_H
#define LSDL_NETWORK_H

#include "search/schedule/layout.h"
#include "search/schedule/precedences.h"

/* No schedule that starts tasks as early as it can goes beyond this, so sums of a few times fit. */
#define LSDL_FAR (INT64_C(1) << 59)

/* Variables at fixed distances, with the time of the first start among them; or a fixed start. */
typedef struct {
  lsdl_var var; /* the one that has its time, or LSDL_NO_VAR */
  int64_t release, latest;
} lsdl_instant;

typedef struct {
  int32_t from, to;
  int64_t lag;
} lsdl_arc;

/* A task that starts at an offset from an instant. */
typedef struct {
  int32_t instant, resource;
  int64_t offset, size, use;
} lsdl_demand;

/* An instant plus an offset. The instant is -1 for none. */
typedef struct {
  int32_t instant;
  int64_t offset;
} lsdl_anchor;

/* Instants are numbered so that arcs go upwards. Those of instant i in a list run from its first[i]
 * up to its first[i + 1]. */
typedef struct {
  int32_t count;
  int64_t horizon; /* if there is a schedule, one that is no later anywhere ends by then */
  lsdl_instant *instants;
  lsdl_arc *in, *out;
  int32_t *first_in, *first_out;
  lsdl_arc *returns; /* the arcs that would close cycles, such as greatest lags */
  int32_t return_count;
  lsdl_demand *demands; /* those that use something */
  int32_t *first_demand;
  lsdl_demand *tasks;   /* all of them, in the layout's order */
  lsdl_anchor *anchors; /* by variable */
} lsdl_network;

#define LSDL_EACH_OF(type, item, list, first, i)                                                   \
  for (const type *(item) = (list) + (first)[i], *end_ = (list) + (first)[(i) + 1]; (item) < end_; \
       (item)++)
#define LSDL_EACH_IN(arc, net, i) LSDL_EACH_OF(lsdl_arc, arc, (net)->in, (net)->first_in, i)
#define LSDL_EACH_OUT(arc, net, i) LSDL_EACH_OF(lsdl_arc, arc, (net)->out, (net)->first_out, i)
#define LSDL_EACH_DEMAND(demand, net, i)                                                           \
  LSDL_EACH_OF(lsdl_demand, demand, (net)->demands, (net)->first_demand, i)

/* The first time from this one on that is in no hole of a domain, which it may be past. */
static inline int64_t lsdl_next_allowed(const lsdl_domain *d, int64_t time) {
  return time > d->max || lsdl_contains(d, time) ? time : lsdl_domain_up(d, time);
}

static inline int32_t lsdl_demand_count(const lsdl_network *net, int32_t i) {
  return net->first_demand[i + 1] - net->first_demand[i];
}

/* Instants, arcs and demands together. */
static inline int64_t lsdl_network_size(const lsdl_network *net) {
  return (int64_t)net->count + net->first_in[net->count] + net->first_demand[net->count];
}

/* For a store in which the layout's modes are fixed. LSDL_FAILED if times could pass LSDL_FAR. */
lsdl_status lsdl_build_network(const lsdl_store *store, const lsdl_layout *layout,
                               const lsdl_precedences *precedences, lsdl_arena *memory,
                               lsdl_network *net);

#endif
