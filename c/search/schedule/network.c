#include "search/schedule/network.h"

#include "constraints/scheduling/timeline.h"

#include <string.h>

typedef struct {
  const lsdl_store *store;
  const lsdl_layout *layout;
  const lsdl_precedences *precedences;
  lsdl_arena *memory;
  lsdl_network *net;
  int32_t *of_class; /* by the variable that stands for it: its instant, from 1 */
  int32_t task_instants, arc_count;
  lsdl_arc *arcs;
  lsdl_wide extent; /* the sum of all lengths so far */
} builder;

static int64_t measured(builder *b, lsdl_wide length) {
  b->extent += lsdl_abs(length);
  return lsdl_clamp(length);
}

static lsdl_tie tie_of(const builder *b, lsdl_var x) {
  return lsdl_tie_of(b->precedences->ties, x);
}

static lsdl_instant *instant_of(builder *b, lsdl_var x) {
  int32_t *number = &b->of_class[tie_of(b, x).var];
  if (!*number) b->net->instants[b->net->count].var = x, *number = ++b->net->count;
  return &b->net->instants[*number - 1];
}

static void list_instants(builder *b) {
  lsdl_network *net = b->net;
  for (int32_t i = 0; i < b->layout->tasks.count; i++) {
    lsdl_operand start = b->layout->tasks.at[i].start;
    int64_t time = lsdl_least(b->store, start);
    if (time == lsdl_most(b->store, start)) {
      net->tasks[i].instant = net->count;
      net->instants[net->count++] = (lsdl_instant){LSDL_NO_VAR, time, time};
      continue;
    }
    lsdl_instant *instant = instant_of(b, start.var);
    if (tie_of(b, start.var).offset < tie_of(b, instant->var).offset) instant->var = start.var;
    net->tasks[i].instant = (int32_t)(instant - net->instants);
  }
  b->task_instants = net->count;
  for (int32_t i = 0; i < b->precedences->list.count; i++)
    instant_of(b, b->precedences->list.at[i].from), instant_of(b, b->precedences->list.at[i].to);
}

static void read_windows(builder *b) {
  int64_t farthest = 0;
  for (lsdl_instant *i = b->net->instants; i < b->net->instants + b->net->count; i++) {
    if (i->var != LSDL_NO_VAR) {
      const lsdl_domain *d = lsdl_dom(b->store, i->var);
      i->latest = LSDL_MIN(d->max, LSDL_FAR);
      i->release = d->min == LSDL_INF ? LSDL_MIN(d->max, 0) : d->min;
      if (d->bits) farthest = LSDL_MAX(farthest, d->max);
      else if (d->missing) farthest = LSDL_MAX(farthest, d->holes.at[d->holes.count - 1].high);
    }
    farthest = LSDL_MAX(farthest, (int64_t)lsdl_abs(i->release));
  }
  measured(b, 2 * (lsdl_wide)farthest);
}

static void anchor_variables(builder *b) {
  for (lsdl_var x = 0; x < b->store->domains.count; x++) {
    lsdl_tie tie = tie_of(b, x);
    lsdl_anchor *anchor = &b->net->anchors[x];
    if ((anchor->instant = b->of_class[tie.var] - 1) >= 0)
      anchor->offset =
          measured(b, tie.offset - tie_of(b, b->net->instants[anchor->instant].var).offset);
  }
}

static void list_arcs(builder *b) {
  for (int32_t i = 0; i < b->precedences->list.count; i++) {
    const lsdl_precedence *p = &b->precedences->list.at[i];
    lsdl_anchor from = b->net->anchors[p->from], to = b->net->anchors[p->to];
    if (from.instant != to.instant)
      b->arcs[b->arc_count++] =
          (lsdl_arc){from.instant, to.instant, measured(b, p->lag + from.offset - to.offset)};
  }
}

static void describe_tasks(builder *b) {
  for (int32_t k = 0; k < b->layout->resources.count; k++) {
    const lsdl_resource *r = &b->layout->resources.at[k];
    for (int32_t i = r->first; i < r->first + r->count * lsdl_axes(r); i++) {
      const lsdl_task *task = &b->layout->tasks.at[i];
      lsdl_demand *d = &b->net->tasks[i];
      if (b->net->instants[d->instant].var != LSDL_NO_VAR)
        d->offset = b->net->anchors[task->start.var].offset;
      d->resource = k, d->size = measured(b, lsdl_least(b->store, task->size));
      d->use = r->kind == LSDL_MACHINE ? r->limit : lsdl_least(b->store, task->use);
    }
  }
}

/* Counting sorts leave first[i + 2] as the count of i, and then fill from first[i + 1]. */
static void accumulate(int32_t *first, int32_t count) {
  for (int32_t i = 2; i <= count; i++) first[i] += first[i - 1];
}

static void index_arcs(const builder *b, bool by_head, lsdl_arc *sorted, int32_t *first) {
  memset(first, 0, ((size_t)b->net->count + 2) * sizeof *first);
  const lsdl_arc *end = b->arcs + b->arc_count;
  for (const lsdl_arc *a = b->arcs; a < end; a++) first[(by_head ? a->to : a->from) + 2]++;
  accumulate(first, b->net->count);
  for (const lsdl_arc *a = b->arcs; a < end; a++)
    sorted[first[(by_head ? a->to : a->from) + 1]++] = *a;
}

static void index_demands(const builder *b) {
  lsdl_network *net = b->net;
  const lsdl_demand *end = net->tasks + b->layout->tasks.count;
  for (const lsdl_demand *d = net->tasks; d < end; d++)
    net->first_demand[d->instant + 2] += d->use > 0;
  accumulate(net->first_demand, net->count);
  for (const lsdl_demand *d = net->tasks; d < end; d++)
    if (d->use > 0) net->demands[net->first_demand[d->instant + 1]++] = *d;
}

/* A topological order. A cycle is entered at the task with the earliest release. */
static bool rank_instants(const builder *b, int32_t *ranks) {
  const lsdl_network *net = b->net;
  int32_t *waiting, *queue, count = 0;
  lsdl_moment *entries;
  if (!LSDL_TAKE(b->memory, waiting, net->count) || !LSDL_TAKE(b->memory, queue, net->count) ||
      !LSDL_TAKE(b->memory, entries, net->count))
    return false;
  for (int32_t i = 0; i < b->arc_count; i++) waiting[b->arcs[i].to]++;
  for (int32_t i = 0; i < net->count; i++) {
    entries[i] =
        (lsdl_moment){net->instants[i].release + (i < b->task_instants ? 0 : LSDL_UNBOUNDED), i};
    if (!waiting[i]) queue[count++] = i;
  }
  lsdl_sort_moments(entries, net->count);
  for (int32_t rank = 0; rank < net->count; rank++) {
    if (rank == count) {
      while (waiting[entries->value] <= 0) entries++;
      waiting[queue[count++] = (int32_t)entries->value] = 0;
    }
    ranks[queue[rank]] = rank;
    LSDL_EACH_OUT(arc, net, queue[rank]) {
      if (!--waiting[arc->to]) queue[count++] = arc->to;
    }
  }
  return true;
}

static bool renumber(builder *b) {
  lsdl_network *net = b->net;
  const lsdl_instant *old = net->instants;
  int32_t *ranks, kept = 0;
  if (!LSDL_TAKE(b->memory, ranks, net->count) || !rank_instants(b, ranks) ||
      !LSDL_TAKE(b->memory, net->instants, net->count))
    return false;
  for (int32_t i = 0; i < net->count; i++) net->instants[ranks[i]] = old[i];
  for (int32_t i = 0; i < b->layout->tasks.count; i++)
    net->tasks[i].instant = ranks[net->tasks[i].instant];
  for (lsdl_anchor *a = net->anchors; a < net->anchors + b->store->domains.count; a++)
    if (a->instant >= 0) a->instant = ranks[a->instant];
  for (int32_t i = 0; i < b->arc_count; i++) {
    lsdl_arc arc = {ranks[b->arcs[i].from], ranks[b->arcs[i].to], b->arcs[i].lag};
    if (arc.from < arc.to) b->arcs[kept++] = arc;
    else net->returns[net->return_count++] = arc;
  }
  b->arc_count = kept;
  return true;
}

lsdl_status lsdl_build_network(const lsdl_store *store, const lsdl_layout *layout,
                               const lsdl_precedences *precedences, lsdl_arena *memory,
                               lsdl_network *net) {
  builder b = {store, layout, precedences, memory, .net = net};
  int32_t tasks = layout->tasks.count, arcs = precedences->list.count;
  int64_t most = tasks + LSDL_MIN(2 * (int64_t)arcs, store->domains.count);
  *net = (lsdl_network){0};
  if (!LSDL_TAKE(memory, b.of_class, store->domains.count) || !LSDL_TAKE(memory, b.arcs, arcs) ||
      !LSDL_TAKE(memory, net->anchors, store->domains.count) ||
      !LSDL_TAKE(memory, net->instants, most) || !LSDL_TAKE(memory, net->tasks, tasks) ||
      !LSDL_TAKE(memory, net->demands, tasks) || !LSDL_TAKE(memory, net->first_demand, most + 2) ||
      !LSDL_TAKE(memory, net->in, arcs) || !LSDL_TAKE(memory, net->first_in, most + 2) ||
      !LSDL_TAKE(memory, net->out, arcs) || !LSDL_TAKE(memory, net->first_out, most + 2) ||
      !LSDL_TAKE(memory, net->returns, arcs))
    return LSDL_NO_MEMORY;
  list_instants(&b), read_windows(&b), anchor_variables(&b), list_arcs(&b), describe_tasks(&b);
  if (b.extent > LSDL_FAR) return LSDL_FAILED;
  net->horizon = (int64_t)b.extent;
  index_arcs(&b, false, net->out, net->first_out);
  if (!renumber(&b)) return LSDL_NO_MEMORY;
  index_arcs(&b, false, net->out, net->first_out), index_arcs(&b, true, net->in, net->first_in);
  index_demands(&b);
  return LSDL_OK;
}
