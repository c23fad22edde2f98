#include "search/schedule/reasons.h"

enum {
  MAX_INSTANTS = 400,
  MAX_ARCS = 20000,
  MAX_ORDERS = 5000,
  MAX_HOLES = 64,
  CYCLE_PERIOD = 8, /* one push in so many looks for a cycle */

  MAX_CHANGES = 1 << 17
};

/* A task's compulsory part, from time to end; or a step of their sum. */
typedef struct lsdl_load {
  int64_t time, end, use;
} load;

static lsdl_edge edge_between(const lsdl_demand *a, const lsdl_demand *b) {
  return (lsdl_edge){lsdl_view_of(a->instant), lsdl_view_of(b->instant),
                     a->offset + a->size - b->offset, LSDL_TRUTH};
}

/* Known has the last Boolean on each two instants, from 1. False if there are too many. */
static bool add_order(lsdl_reasons *r, int32_t *known, const lsdl_demand *a, const lsdl_demand *b) {
  if (a->instant > b->instant) {
    const lsdl_demand *first = b;
    b = a, a = first;
  }
  lsdl_edge ways[] = {edge_between(a, b), edge_between(b, a)};
  known += a->instant * r->plan->net.count + b->instant;
  if (*known && r->orders[*known - 1][0].lag == ways[0].lag &&
      r->orders[*known - 1][1].lag == ways[1].lag)
    return true;
  if (r->order_count == MAX_ORDERS) return false;
  ways[0].condition = (lsdl_claim){2 * (lsdl_first_order(r) + r->order_count), 1};
  ways[1].condition = lsdl_denial(ways[0].condition);
  r->orders[r->order_count][0] = ways[0], r->orders[r->order_count][1] = ways[1];
  *known = ++r->order_count;
  return true;
}

static bool list_orders(lsdl_reasons *r, int32_t *known) {
  for (int32_t k = 0; k < r->plan->layout.resources.count; k++) {
    const lsdl_resource *resource = &r->plan->layout.resources.at[k];
    const lsdl_demand *tasks = r->plan->net.tasks + resource->first;
    if (resource->count > MAX_INSTANTS) return false;
    r->nogoods.meter->work += 3 * (int64_t)resource->count * resource->count;
    for (const lsdl_demand *a = tasks; a < tasks + resource->count; a++)
      for (const lsdl_demand *b = tasks; b < a; b++)
        if (a->use + b->use <= resource->limit) r->is_pooled[k] = true;
        else if (a->instant == b->instant)
          r->is_void |= edge_between(a, b).lag > 0 && edge_between(b, a).lag > 0;
        else if (!add_order(r, known, a, b)) return false;
  }
  return true;
}

static void list_under(lsdl_reasons *r, int32_t view, lsdl_edge edge) {
  if (r->edges) r->edges[r->first_edge[view + 1]++] = edge;
  else r->first_edge[view + 2]++;
}

static void list_edge(lsdl_reasons *r, lsdl_edge edge) {
  lsdl_edge mirrored = {edge.to ^ 1, edge.from ^ 1, edge.lag, edge.condition};
  list_under(r, edge.from, edge), list_under(r, mirrored.from, mirrored);
  if (edge.condition.view)
    list_under(r, edge.condition.view, edge), list_under(r, edge.condition.view, mirrored);
}

static void list_arcs(lsdl_reasons *r, const lsdl_arc *arcs, int32_t count) {
  for (const lsdl_arc *a = arcs; a < arcs + count; a++)
    list_edge(r, (lsdl_edge){lsdl_view_of(a->from), lsdl_view_of(a->to), a->lag, LSDL_TRUTH});
}

/* Only counts them while there is no room. */
static void list_edges(lsdl_reasons *r) {
  const lsdl_network *net = &r->plan->net;
  list_arcs(r, net->in, net->first_in[net->count]), list_arcs(r, net->returns, net->return_count);
  for (int32_t i = 0; i < 2 * r->order_count; i++) list_edge(r, r->orders[i / 2][i % 2]);
}

static bool index_edges(lsdl_reasons *r, lsdl_arena *memory) {
  int32_t views = 2 * r->nogoods.count;
  if (!LSDL_TAKE(memory, r->first_edge, views + 2)) return false;
  list_edges(r);
  for (int32_t i = 2; i < views + 2; i++) r->first_edge[i] += r->first_edge[i - 1];
  if (!LSDL_TAKE(memory, r->edges, r->first_edge[views + 1])) return false;
  list_edges(r);
  return true;
}

static lsdl_status set_windows(lsdl_reasons *r) {
  const lsdl_network *net = &r->plan->net;
  lsdl_nogoods *n = &r->nogoods;
  for (int32_t i = 0; i < net->count; i++) {
    int32_t view = lsdl_view_of(i), holes = 0;
    int64_t latest = LSDL_MIN(net->instants[i].latest, net->horizon);
    n->bounds[view] = net->instants[i].release, n->bounds[view + 1] = -latest;
    if (net->instants[i].var == LSDL_NO_VAR) continue;
    const lsdl_domain *d = lsdl_dom(r->plan->q->store, net->instants[i].var);
    if (d->min == LSDL_INF) return LSDL_FAILED;
    LSDL_EACH_RUN(run, d) {
      if (run.high >= latest || ++holes > MAX_HOLES) break;
      lsdl_claim resumed = {view, lsdl_domain_up(d, run.high + 1)};
      if (resumed.bound <= latest &&
          !lsdl_forbid_both(n, (lsdl_claim){view, run.high + 1}, lsdl_denial(resumed)))
        return LSDL_NO_MEMORY;
    }
  }
  for (int32_t i = lsdl_first_order(r); i < n->count; i++) n->bounds[2 * i + 1] = -1;
  return LSDL_OK;
}

lsdl_status lsdl_reasons_init(lsdl_reasons *r, lsdl_plan *plan) {
  const lsdl_network *net = &plan->net;
  lsdl_arena *memory = &plan->memory;
  *r = (lsdl_reasons){.nogoods.meter = &plan->q->store->meter, .plan = plan};
  if (net->count > MAX_INSTANTS || net->first_in[net->count] + net->return_count > MAX_ARCS)
    return LSDL_FAILED;
  int64_t tasks = plan->layout.tasks.count;
  int32_t *known;
  if (!LSDL_TAKE(memory, known, net->count * net->count) ||
      !LSDL_TAKE(memory, r->orders, LSDL_MIN(tasks * tasks, MAX_ORDERS)) ||
      !LSDL_TAKE(memory, r->is_pooled, plan->layout.resources.count) ||
      !LSDL_TAKE(memory, r->is_due, plan->layout.resources.count) ||
      !LSDL_TAKE(memory, r->parts, tasks) || !LSDL_TAKE(memory, r->loads, 2 * tasks) ||
      !LSDL_TAKE(memory, r->reason, 2 * tasks + net->count + 1))
    return LSDL_NO_MEMORY;
  if (!list_orders(r, known)) return LSDL_FAILED;
  if (!lsdl_nogoods_init(&r->nogoods, plan->q->store, lsdl_first_order(r) + r->order_count,
                         memory) ||
      !index_edges(r, memory))
    return LSDL_NO_MEMORY;
  return set_windows(r);
}

/* If the edges that led to this one close a cycle that gains time, lists their conditions and
 * returns their number; else -1. Bounds would creep round it up to the horizon. */
static int32_t find_cycle(const lsdl_reasons *r, const lsdl_edge *e) {
  const lsdl_nogoods *n = &r->nogoods;
  lsdl_wide gain = e->lag;
  int32_t count = 0, view = e->from;
  for (r->reason[count++] = e->condition; view != e->to; n->meter->work += 5) {
    if (n->last[view] < 0 || !n->trail.at[n->last[view]].is_shifted || count > r->plan->net.count)
      return -1;
    const lsdl_change *c = &n->trail.at[n->last[view]];
    const lsdl_claim *reason = n->reasons.at + c->first;
    r->reason[count++] = c->count > 1 ? reason[1] : LSDL_TRUTH;
    gain += c->claim.bound - reason->bound, view = reason->view;
  }
  return gain > 0 ? count : -1;
}

static bool follow_edges(lsdl_reasons *r, int32_t view) {
  lsdl_nogoods *n = &r->nogoods;
  n->meter->work += 4 * (int64_t)(r->first_edge[view + 1] - r->first_edge[view]);
  LSDL_EACH_OF(lsdl_edge, e, r->edges, r->first_edge, view) {
    lsdl_claim pushed = {e->to, n->bounds[e->from] + e->lag};
    if (lsdl_is_true(n, pushed)) continue;
    if (lsdl_is_true(n, e->condition)) {
      int32_t cycle = lsdl_mix((uint64_t)n->trail.count) % CYCLE_PERIOD ? -1 : find_cycle(r, e);
      if (cycle >= 0) return lsdl_imply(n, LSDL_FALSEHOOD, r->reason, cycle, false);
      lsdl_claim reason[] = {{e->from, n->bounds[e->from]}, e->condition};
      if (!lsdl_imply(n, pushed, reason, e->condition.view ? 2 : 1, true)) return false;
    } else if (lsdl_is_false(n, pushed) && !lsdl_is_false(n, e->condition)) {
      lsdl_claim limit = {e->to ^ 1, n->bounds[e->to ^ 1]};
      lsdl_claim reason[] = {limit, {e->from, 1 - limit.bound - e->lag}};
      if (!lsdl_imply(n, lsdl_denial(e->condition), reason, 2, false)) return false;
    }
  }
  return true;
}

/* One direction of time on one pool. */
typedef struct {
  lsdl_reasons *r;
  const lsdl_demand *tasks;
  int32_t count, steps;
  int64_t limit;
  bool backward;
} timetable;

static lsdl_claim starts_from(const timetable *t, const lsdl_demand *d, int64_t time) {
  return (lsdl_claim){lsdl_view_of(d->instant) + t->backward,
                      time - (t->backward ? -d->offset - d->size : d->offset)};
}

static int64_t earliest_start(const timetable *t, const lsdl_demand *d) {
  lsdl_claim zero = starts_from(t, d, 0);
  return t->r->nogoods.bounds[zero.view] - zero.bound;
}

static int64_t latest_start(const timetable *t, const lsdl_demand *d) {
  lsdl_claim zero = starts_from(t, d, 0);
  return -t->r->nogoods.bounds[zero.view ^ 1] - zero.bound;
}

static void insert_step(timetable *t, int64_t time, int64_t use) {
  load *loads = t->r->loads, *at = loads + t->steps++;
  for (; at > loads && at[-1].time > time; at--) at[0] = at[-1];
  *at = (load){time, 0, use};
}

/* Returns the peak. The caller has made sure that the uses add up to a value. */
static int64_t draw_profile(timetable *t) {
  load *loads = t->r->loads;
  t->steps = 0;
  for (int32_t i = 0; i < t->count; i++) {
    const lsdl_demand *d = &t->tasks[i];
    load *part = &t->r->parts[i];
    *part = (load){latest_start(t, d), earliest_start(t, d) + d->size, d->use};
    if (part->time < part->end)
      insert_step(t, part->time, d->use), insert_step(t, part->end, -d->use);
  }
  t->r->nogoods.meter->work += 12 * (int64_t)t->count + (int64_t)t->steps * (8 + t->steps / 4);
  int32_t kept = 0;
  int64_t use = 0, peak = 0;
  for (int32_t i = 0; i + 1 < t->steps; i++) {
    use += loads[i].use;
    if (!use || loads[i].time == loads[i + 1].time) continue;
    loads[kept++] = (load){loads[i].time, loads[i + 1].time, use}, peak = LSDL_MAX(peak, use);
  }
  t->steps = kept;
  return peak;
}

/* Adds to a reason the tasks that cover a stretch, less those that the surplus can do without. */
static bool imply_by_cover(const timetable *t, lsdl_claim claim, int32_t count, int64_t from,
                           int64_t to, int64_t surplus) {
  lsdl_claim *reason = t->r->reason;
  for (int32_t i = 0; i < t->count; i++) {
    const load *part = &t->r->parts[i];
    if (part->time > from || part->end < to) continue;
    if (part->use <= surplus) {
      surplus -= part->use;
      continue;
    }
    reason[count++] = starts_from(t, &t->tasks[i], to - t->tasks[i].size);
    reason[count++] = lsdl_denial(starts_from(t, &t->tasks[i], from + 1));
  }
  t->r->nogoods.meter->work += 4 * (int64_t)t->count;
  return lsdl_imply(&t->r->nogoods, claim, reason, count, false);
}

static bool delay(const timetable *t, int32_t i) {
  const lsdl_demand *d = &t->tasks[i];
  const load *own = &t->r->parts[i], *step = t->r->loads;
  for (int64_t start = earliest_start(t, d);
       step < t->r->loads + t->steps && step->time < start + d->size; step++) {
    int64_t surplus = step->use + d->use - t->limit - 1;
    if (step->end <= start || surplus < 0 || (own->time <= step->time && step->time < own->end))
      continue;
    int64_t from = LSDL_MIN(step->end, start + d->size) - 1;
    t->r->reason[0] = starts_from(t, d, from + 1 - d->size);
    if (!imply_by_cover(t, starts_from(t, d, step->end), 1, from, step->end, surplus)) return false;
    start = step->end;
  }
  t->r->nogoods.meter->work += 2 * (step - t->r->loads);
  return true;
}

static bool fit_timetable(timetable *t) {
  int64_t peak = draw_profile(t);
  for (const load *step = t->r->loads; peak > t->limit; step++) {
    int64_t middle = step->time + (step->end - step->time) / 2;
    if (step->use == peak)
      return imply_by_cover(t, LSDL_FALSEHOOD, 0, middle, middle + 1, peak - t->limit - 1);
  }
  for (int32_t i = 0; i < t->count; i++) {
    const load *part = &t->r->parts[i];
    if (part->end - part->time < t->tasks[i].size && peak + part->use > t->limit && !delay(t, i))
      return false;
  }
  return true;
}

static bool fit_pool(lsdl_reasons *r, int32_t k) {
  const lsdl_resource *pool = &r->plan->layout.resources.at[k];
  timetable t = {r, r->plan->net.tasks + pool->first, pool->count, .limit = pool->limit};
  r->is_due[k] = false;
  if (!fit_timetable(&t)) return false;
  t.backward = true;
  return fit_timetable(&t);
}

bool lsdl_reasons_start(lsdl_reasons *r) {
  for (int32_t k = 0; k < r->plan->layout.resources.count; k++) r->is_due[k] = r->is_pooled[k];
  for (int32_t view = 0; view < 2 * lsdl_first_order(r); view++)
    if (!follow_edges(r, view)) return false;
  return !r->is_void;
}

static bool follow_change(lsdl_reasons *r, int32_t change) {
  lsdl_nogoods *n = &r->nogoods;
  int32_t view = n->trail.at[change].claim.view;
  if (!lsdl_wake_nogoods(n, change)) return false;
  if (n->last[view] != change) return true;
  if (view < 2 * lsdl_first_order(r)) {
    LSDL_EACH_DEMAND(d, &r->plan->net, view / 2 - 1) {
      r->is_due[d->resource] = r->is_pooled[d->resource];
    }
  }
  return follow_edges(r, view);
}

lsdl_status lsdl_reasons_propagate(lsdl_reasons *r) {
  lsdl_nogoods *n = &r->nogoods;
  int32_t resources = r->plan->layout.resources.count;
  for (int32_t k = 0, idle = 0; idle < resources; k = k + 1 < resources ? k + 1 : 0) {
    for (; n->propagated < n->trail.count; idle = 0) {
      if (n->trail.count > MAX_CHANGES) return LSDL_LIMIT;
      if (!follow_change(r, n->propagated++)) return LSDL_FAILED;
    }
    idle = r->is_due[k] ? 0 : idle + 1;
    if (r->is_due[k] && !fit_pool(r, k)) return LSDL_FAILED;
  }
  n->meter->work += resources;
  return LSDL_OK;
}
