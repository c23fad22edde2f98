#include "search/schedule/serial.h"

/* What is free of a resource from each time to the next. The last time is LSDL_SUP. */
typedef struct {
  int64_t time, free;
} step;

typedef struct lsdl_supply {
  step *steps;
  int32_t count;
  int32_t found; /* the step at which the last search ended, or any other */
} supply;

bool lsdl_serial_init(lsdl_serial *s, lsdl_plan *plan) {
  const lsdl_network *net = &plan->net;
  *s = (lsdl_serial){.plan = plan};
  if (!LSDL_TAKE(&plan->memory, s->supplies, plan->layout.resources.count) ||
      !LSDL_TAKE(&plan->memory, s->waiting, net->count) ||
      !LSDL_TAKE(&plan->memory, s->ready, net->count) ||
      !LSDL_TAKE(&plan->memory, s->has_holes, net->count))
    return false;
  for (int32_t i = 0; i < plan->layout.resources.count; i++)
    if (!LSDL_TAKE(&plan->memory, s->supplies[i].steps,
                   2 * (int64_t)plan->layout.resources.at[i].count + 2))
      return false;
  for (int32_t i = 0; i < net->count; i++) {
    if (net->instants[i].var == LSDL_NO_VAR) continue;
    const lsdl_domain *d = lsdl_dom(plan->q->store, net->instants[i].var);
    s->has_holes[i] = d->bits ? lsdl_domain_size(d) <= d->max - d->min : d->missing > 0;
  }
  return true;
}

/* Successive times are mostly close, so the search starts from the last. */
static step *step_at(supply *s, int64_t time, int64_t *work) {
  step *from = s->steps + s->found, *at = from;
  while (at->time > time) at--;
  while (at[1].time <= time) at++;
  *work += 12 + (at > from ? at - from : from - at);
  return at;
}

static int64_t first_fit(supply *s, int64_t start, const lsdl_demand *d, int64_t *work) {
  step *from = step_at(s, start, work), *first = from, *at = from;
  for (; at->time < start + d->size; at++)
    if (at->free < d->use) start = at[1].time, first = at + 1;
  s->found = (int32_t)(first - s->steps), *work += 2 * (at - from);
  return start;
}

static step *split(supply *s, step *at, int64_t time, int64_t *work) {
  if (at->time == time) return at;
  step *end = s->steps + s->count++;
  *work += 8 + (end - at);
  for (; end > at; end--) end[0] = end[-1];
  at[1].time = time;
  return at + 1;
}

static void take(supply *s, int64_t start, const lsdl_demand *d, int64_t *work) {
  step *at = split(s, step_at(s, start, work), start, work);
  for (; at[1].time < start + d->size; at++) at->free -= d->use;
  if (at[1].time > start + d->size) split(s, at, start + d->size, work);
  at->free -= d->use;
}

static int64_t offset_of(const lsdl_demand *d, bool backward) {
  return backward ? -d->offset - d->size : d->offset;
}

static int64_t place(lsdl_serial *s, int32_t i, bool backward, int64_t time, int64_t *work) {
  const lsdl_network *net = &s->plan->net;
  const lsdl_demand *demands = net->demands + net->first_demand[i];
  int32_t count = lsdl_demand_count(net, i), tests = count + (s->has_holes[i] && !backward);
  for (int32_t k = 0, passed = 0; net->instants[i].var != LSDL_NO_VAR && passed < tests;
       k = k + 1 < tests ? k + 1 : 0) {
    int64_t fit = time;
    if (k == count) {
      fit = lsdl_next_allowed(lsdl_dom(s->plan->q->store, net->instants[i].var), time);
    } else if (demands[k].size) {
      int64_t offset = offset_of(&demands[k], backward);
      fit = first_fit(&s->supplies[demands[k].resource], time + offset, &demands[k], work) - offset;
    }
    passed = fit == time ? passed + 1 : 1, time = fit;
  }
  for (const lsdl_demand *d = demands; d < demands + count; d++)
    if (d->size) take(&s->supplies[d->resource], time + offset_of(d, backward), d, work);
  return time;
}

/* Places the instants that are ready, and those that then become so. */
static void place_ready(lsdl_serial *s, int32_t count, bool backward, int64_t *times) {
  const lsdl_network *net = &s->plan->net;
  int64_t work = 0;
  while (count) {
    int32_t i = s->ready[--count];
    times[i] = place(s, i, backward, times[i], &work);
    LSDL_EACH_OF(lsdl_arc, arc, backward ? net->in : net->out,
                 backward ? net->first_in : net->first_out, i) {
      int32_t next = backward ? arc->from : arc->to;
      times[next] = LSDL_MAX(times[next], times[i] + arc->lag);
      if (!--s->waiting[next]) s->ready[count++] = next;
    }
  }
  s->plan->q->store->meter.work += work;
}

lsdl_status lsdl_serial_schedule(lsdl_serial *s, const int32_t *order, int32_t count, bool backward,
                                 int64_t *times) {
  const lsdl_network *net = &s->plan->net;
  lsdl_meter *meter = &s->plan->q->store->meter;
  for (int32_t i = 0; i < s->plan->layout.resources.count; i++) {
    supply *r = &s->supplies[i];
    r->steps[0] = (step){LSDL_INF, s->plan->layout.resources.at[i].limit};
    r->steps[1] = (step){LSDL_SUP, 0}, r->count = 2, r->found = 0;
  }
  const int32_t *first = backward ? net->first_out : net->first_in;
  int32_t ready = 0;
  for (int32_t i = 0; i < net->count; i++)
    if (!(s->waiting[i] = first[i + 1] - first[i] + lsdl_is_listed(net, i))) s->ready[ready++] = i;
  meter->work += 5 * lsdl_network_size(net);
  place_ready(s, ready, backward, times);
  lsdl_status status = LSDL_OK;
  for (int32_t rank = 0; status == LSDL_OK && rank < count; rank++) {
    if (--s->waiting[order[rank]]) continue;
    s->ready[0] = order[rank];
    place_ready(s, 1, backward, times);
    status = lsdl_meter_check(meter, INT64_MAX);
  }
  return status;
}
