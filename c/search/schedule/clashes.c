#include "search/schedule/clashes.h"

enum {
  MAX_PARTNERS = 16, /* clashes with later tasks that are rated for one task of a machine */
  MAX_OVERLOADS = 4  /* that are rated for one pool */
};

/* A task at its earliest and least. Its latest start may be LSDL_SUP. */
typedef struct lsdl_extent {
  int64_t start, end, latest, use;
} extent;

typedef struct {
  lsdl_clash clash;
  lsdl_wide room, appeal; /* the slack of all ways, and the rating of the chosen one */
  int64_t weight;
} rating;

bool lsdl_clashes_init(lsdl_clashes *self, lsdl_quest *q, const lsdl_layout *layout,
                       lsdl_arena *memory) {
  *self = (lsdl_clashes){.q = q, .layout = layout};
  return LSDL_TAKE(memory, self->failures, layout->starts.count) &&
         LSDL_TAKE(memory, self->last_refusal, layout->starts.count) &&
         LSDL_TAKE(memory, self->extents, layout->tasks.count) &&
         LSDL_TAKE(memory, self->order, layout->tasks.count) &&
         LSDL_TAKE(memory, self->running, layout->tasks.count);
}

void lsdl_clashes_release(lsdl_clashes *self) {
  if (self->q) LSDL_RELEASE(&self->q->store->heap, self->refusals);
}

static const lsdl_task *task_at(const lsdl_clashes *self, int32_t i) {
  return &self->layout->tasks.at[i];
}

bool lsdl_refuse_way(lsdl_clashes *self, lsdl_way way) {
  int32_t *last = &self->last_refusal[task_at(self, way.first)->slot];
  if (!LSDL_PUSH(&self->q->store->heap, self->refusals, (lsdl_refusal){way, *last})) return false;
  *last = self->refusals.count;
  return true;
}

void lsdl_keep_refusals(lsdl_clashes *self, int32_t count) {
  while (self->refusals.count > count) {
    const lsdl_refusal *r = &self->refusals.at[--self->refusals.count];
    self->last_refusal[task_at(self, r->way.first)->slot] = r->next;
  }
}

static bool is_refused(const lsdl_clashes *self, const lsdl_task *a, const lsdl_task *b) {
  for (int32_t i = self->last_refusal[a->slot]; i; i = self->refusals.at[i - 1].next) {
    lsdl_way way = self->refusals.at[i - 1].way;
    if (task_at(self, way.second)->slot == b->slot &&
        lsdl_same_operand(task_at(self, way.first)->size, a->size))
      return true;
  }
  return false;
}

static void rate_way(lsdl_clashes *self, rating *r, int32_t first, int32_t second) {
  const lsdl_task *a = task_at(self, first), *b = task_at(self, second);
  const extent *x = &self->extents[first], *y = &self->extents[second];
  lsdl_quest *q = self->q;
  if (x->end > y->latest || is_refused(self, a, b)) return;
  int64_t slack = lsdl_clamp((lsdl_wide)y->latest - x->end);
  lsdl_wide delay = (lsdl_wide)x->end - y->start, appeal = y->latest == LSDL_SUP ? -delay : slack;
  if (self->noisy) appeal -= lsdl_random_below(&q->random, lsdl_clamp(2 * delay));
  if (self->guided && q->solved &&
      lsdl_best_of(q, a->start) + lsdl_best_of(q, a->size) <= lsdl_best_of(q, b->start))
    appeal += LSDL_UNBOUNDED;
  r->room += slack + 1;
  if (!r->clash.ways++ || appeal > r->appeal)
    r->clash.way = (lsdl_way){first, second}, r->appeal = appeal;
}

static void rate_pair(lsdl_clashes *self, rating *r, int32_t a, int32_t b) {
  rate_way(self, r, a, b), rate_way(self, r, b, a);
  self->q->store->meter.work += 20;
}

/* Clashes that leave no choice come first, then those with least room for their failures. */
static void consider(const lsdl_clashes *self, rating *r, rating *best) {
  lsdl_way way = r->clash.way;
  if (r->clash.ways < 2) r->room = r->clash.ways - 1;
  r->room = LSDL_MIN(r->room, (lsdl_wide)1 << 70);
  r->weight = 1 + self->failures[task_at(self, way.first)->slot] +
              self->failures[task_at(self, way.second)->slot];
  if (!best->weight || r->room * best->weight < best->room * r->weight) *best = *r;
}

static void scan_machine(lsdl_clashes *self, int32_t count, rating *best) {
  for (int32_t i = 0; i < count; i++) {
    int32_t a = (int32_t)self->order[i].value;
    for (int32_t j = i + 1, rated = 0; j < count && rated < MAX_PARTNERS; j++) {
      int32_t b = (int32_t)self->order[j].value;
      if (self->extents[b].start >= self->extents[a].end) break;
      if (self->extents[b].end <= self->extents[a].start) continue;
      rating r = {.clash.is_pair = true};
      rate_pair(self, &r, a, b), consider(self, &r, best), rated++;
    }
  }
}

/* The fewest of the running tasks that are too much. They are sorted by their negated uses. */
static bool rate_overload(lsdl_clashes *self, int32_t running, int64_t limit, rating *best) {
  lsdl_sort_moments(self->running, running);
  rating r = {0};
  int32_t size = 0;
  for (lsdl_wide load = 0; load <= limit; load -= self->running[size++].time) {
    for (int32_t i = 0; i < size; i++)
      rate_pair(self, &r, (int32_t)self->running[i].value, (int32_t)self->running[size].value);
    if (!lsdl_spend(self->q->store, 10)) return false;
  }
  r.clash.is_pair = size == 2;
  consider(self, &r, best);
  return true;
}

static bool scan_pool(lsdl_clashes *self, int32_t count, int64_t limit, rating *best) {
  for (int32_t i = 0, running = 0, rated = 0; i < count && rated < MAX_OVERLOADS; i++) {
    const extent *next = &self->extents[self->order[i].value];
    self->running[running++] = (lsdl_moment){-next->use, self->order[i].value};
    if (i + 1 < count && self->order[i + 1].time == next->start) continue;
    int32_t kept = 0;
    lsdl_wide load = 0;
    for (int32_t j = 0; j < running; j++)
      if (self->extents[self->running[j].value].end > next->start)
        load -= (self->running[kept++] = self->running[j]).time;
    running = kept, rated += load > limit;
    if (!lsdl_spend(self->q->store, 3 * (int64_t)running) ||
        (load > limit && !rate_overload(self, running, limit, best)))
      return false;
  }
  return true;
}

static bool scan_plane(lsdl_clashes *self, int32_t count, int32_t stride, rating *best) {
  const extent *extents = self->extents;
  for (int32_t i = 0; i < count; i++) {
    int32_t a = (int32_t)self->order[i].value, j = i + 1;
    for (int32_t rated = 0;
         j < count && self->order[j].time < extents[a].end && rated < MAX_PARTNERS; j++) {
      int32_t b = (int32_t)self->order[j].value;
      if (extents[b + stride].start >= extents[a + stride].end ||
          extents[a + stride].start >= extents[b + stride].end)
        continue;
      rating r = {0};
      rate_pair(self, &r, a, b), rate_pair(self, &r, a + stride, b + stride);
      consider(self, &r, best), rated++;
    }
    if (!lsdl_spend(self->q->store, 3 * (int64_t)(j - i))) return false;
  }
  return true;
}

/* Sorts the tasks that take some room by their earliest starts, and returns their number. */
static int32_t read_extents(lsdl_clashes *self, const lsdl_resource *r) {
  const lsdl_store *store = self->q->store;
  for (int32_t i = r->first; i < r->first + r->count * lsdl_axes(r); i++) {
    const lsdl_task *task = task_at(self, i);
    int64_t start = lsdl_least(store, task->start);
    self->extents[i] = (extent){start, start + lsdl_least(store, task->size),
                                lsdl_most(store, task->start), lsdl_least(store, task->use)};
  }
  int32_t count = 0;
  for (int32_t i = r->first; i < r->first + r->count; i++) {
    const extent *x = &self->extents[i], *y = r->kind == LSDL_PLANE ? x + r->count : x;
    if (r->kind == LSDL_MACHINE || (x->start < x->end && y->start < y->end && x->use > 0))
      self->order[count++] = (lsdl_moment){x->start, i};
  }
  lsdl_sort_moments(self->order, count);
  return count;
}

lsdl_status lsdl_find_clash(lsdl_clashes *self, lsdl_clash *clash) {
  rating best = {0};
  for (int32_t i = 0; i < self->layout->resources.count; i++) {
    const lsdl_resource *r = &self->layout->resources.at[i];
    int32_t count = read_extents(self, r);
    if (r->kind == LSDL_MACHINE) scan_machine(self, count, &best);
    if (!lsdl_spend(self->q->store, 5 * (int64_t)r->count + lsdl_sorting_work(count) / 2) ||
        (r->kind == LSDL_POOL && !scan_pool(self, count, r->limit, &best)) ||
        (r->kind == LSDL_PLANE && !scan_plane(self, count, r->count, &best)))
      return lsdl_outcome(self->q->store, false);
  }
  *clash = best.clash;
  return lsdl_verdict(best.weight > 0);
}
