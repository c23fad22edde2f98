/* Large-neighbourhood search that keeps the best solution's order, but for some loose tasks. */
#include "search/schedule/improvers.h"
#include "search/schedule/order.h"
#include "search/schedule/ordering.h"

#include <string.h>

typedef enum { AT_RANDOM, NEAR_IN_TIME, ON_RESOURCES, IN_SEQUENCE, WAYS_TO_LOOSEN } loosening;

enum {
  UNIT = 16, /* sizes are in sixteenths of a task */
  FIRST_SIZE = 6,
  REGION = 120,
  FIRST_NODES = 100,
  PATIENCE = 50 /* attempts without success that add FIRST_NODES to each later one */
};

typedef struct {
  lsdl_layout layout;
  lsdl_ordering ordering;
  lsdl_span *spans;
  lsdl_moment *order;
  bool *loose, *pinned; /* by slot */
  int32_t wanted;
  int64_t sizes[WAYS_TO_LOOSEN];
  int64_t fruitless, improved;
} search;

static lsdl_status open(lsdl_quest *q, void **state) {
  search *self = *state = lsdl_alloc(&q->store->heap, 1, sizeof *self);
  if (!self) return LSDL_NO_MEMORY;
  lsdl_layout *layout = &self->layout;
  lsdl_status status = lsdl_read_layout(q, layout, LSDL_PRESUME_PLANE);
  if (status != LSDL_OK) return status;
  if (q->objective == LSDL_NO_VAR) return LSDL_FAILED;
  if (!lsdl_ordering_init(&self->ordering, q, layout, &layout->memory) ||
      !LSDL_TAKE(&layout->memory, self->spans, layout->tasks.count) ||
      !LSDL_TAKE(&layout->memory, self->order, layout->tasks.count) ||
      !LSDL_TAKE(&layout->memory, self->loose, layout->starts.count) ||
      !LSDL_TAKE(&layout->memory, self->pinned, layout->starts.count))
    return LSDL_NO_MEMORY;
  self->ordering.clashes.noisy = true;
  for (int32_t i = 0; i < WAYS_TO_LOOSEN; i++) self->sizes[i] = (int64_t)FIRST_SIZE * UNIT;
  return LSDL_OK;
}

static void loosen(search *self, int32_t slot) {
  self->wanted -= !self->loose[slot];
  self->loose[slot] = true;
}

/* A side of a rectangle goes with the other. */
static int32_t partner_of(const lsdl_resource *r, int32_t task) {
  return r->kind == LSDL_PLANE ? task + r->count : task;
}

static lsdl_wide distance(const search *self, int32_t a, int32_t b) {
  const lsdl_span *x = &self->spans[a], *y = &self->spans[b];
  return lsdl_abs(2 * ((lsdl_wide)x->start - y->start) + x->size - y->size);
}

/* Loosens the tasks of so many resources that are nearest to a random task of this one. */
static void loosen_around(lsdl_quest *q, search *self, const lsdl_resource *home,
                          const lsdl_resource *first, int32_t resources) {
  int32_t centre = home->first + lsdl_random_index(&q->random, home->count), count = 0;
  for (const lsdl_resource *r = first; r < first + resources; r++)
    for (int32_t i = r->first; i < r->first + r->count; i++) {
      lsdl_wide across = distance(self, partner_of(r, i), partner_of(home, centre));
      self->order[count++] = (lsdl_moment){distance(self, i, centre) + across, i};
    }
  lsdl_sort_moments(self->order, count);
  q->store->meter.work += lsdl_sorting_work(count);
  for (int32_t i = 0; i < count && self->wanted > 0; i++)
    loosen(self, self->layout.tasks.at[self->order[i].value].slot);
}

/* Variables that were made one after another tend to belong together, as a job's starts do. */
static void loosen_runs(lsdl_quest *q, search *self) {
  const lsdl_layout *layout = &self->layout;
  int32_t count = layout->starts.count, length = 1 + lsdl_random_index(&q->random, self->wanted);
  for (int32_t i = 0; i < count; i++) self->order[i] = (lsdl_moment){layout->starts.at[i].var, i};
  lsdl_sort_moments(self->order, count);
  q->store->meter.work += lsdl_sorting_work(count);
  while (self->wanted > 0)
    for (int32_t i = 0, from = lsdl_random_index(&q->random, count); i < length && self->wanted > 0;
         i++)
      loosen(self, (int32_t)self->order[(from + i) % count].value);
}

/* Of a large schedule, only the tasks near one point move at all. Some of those are loose. */
static void loosen_region(lsdl_quest *q, search *self, loosening way) {
  const lsdl_layout *layout = &self->layout;
  const lsdl_resource *all = layout->resources.at;
  int32_t wanted = LSDL_MIN(self->wanted, REGION),
          spread = LSDL_MIN(wanted * (1 + (int32_t)way), REGION);
  self->wanted = REGION;
  loosen_around(q, self, &all[lsdl_random_index(&q->random, layout->resources.count)], all,
                layout->resources.count);
  int32_t found = REGION - self->wanted;
  for (int32_t i = 0; i < layout->starts.count; i++) self->pinned[i] = true, self->loose[i] = false;
  for (int32_t i = 0, rank = 0; rank < found; i++) {
    int32_t slot = layout->tasks.at[self->order[i].value].slot;
    if (!self->pinned[slot]) continue;
    self->pinned[slot] = false;
    self->loose[slot] = rank++ < spread && lsdl_random_index(&q->random, spread) < wanted;
  }
}

static void loosen_anywhere(lsdl_quest *q, search *self, loosening way) {
  const lsdl_resource *all = self->layout.resources.at;
  int32_t resources = self->layout.resources.count;
  if (way == IN_SEQUENCE) loosen_runs(q, self);
  if (way == NEAR_IN_TIME)
    loosen_around(q, self, &all[lsdl_random_index(&q->random, resources)], all, resources);
  for (int32_t tries = resources; way == ON_RESOURCES && tries && self->wanted > 0; tries--) {
    const lsdl_resource *r = &all[lsdl_random_index(&q->random, resources)];
    loosen_around(q, self, r, r, 1);
  }
  while (way == AT_RANDOM && self->wanted > 0)
    loosen(self, lsdl_random_index(&q->random, self->layout.starts.count));
}

static void choose_loose(lsdl_quest *q, search *self, loosening way) {
  const lsdl_layout *layout = &self->layout;
  const lsdl_resource *all = layout->resources.at;
  memset(self->loose, 0, (size_t)layout->starts.count * sizeof *self->loose);
  self->wanted = (int32_t)LSDL_MIN(self->sizes[way] / UNIT, layout->starts.count);
  if (layout->starts.count > LSDL_MAX_MOBILE) loosen_region(q, self, way);
  else loosen_anywhere(q, self, way);
  for (const lsdl_resource *r = all; r < all + layout->resources.count; r++)
    for (int32_t i = r->first; r->kind == LSDL_PLANE && i < r->first + r->count; i++) {
      int32_t x = layout->tasks.at[i].slot, y = layout->tasks.at[partner_of(r, i)].slot;
      self->loose[x] = self->loose[y] = self->loose[x] || self->loose[y];
      self->pinned[x] = self->pinned[y] = self->pinned[x] && self->pinned[y];
    }
}

static bool keep_value(lsdl_store *store, lsdl_operand operand, int64_t value) {
  return operand.var == LSDL_NO_VAR || lsdl_fix(store, operand.var, value);
}

static bool keep_values(lsdl_store *store, const search *self) {
  for (int32_t i = 0; i < self->layout.tasks.count; i++) {
    const lsdl_task *task = &self->layout.tasks.at[i];
    if (self->pinned[task->slot] && !lsdl_pin(store, task, &self->spans[i], 0)) return false;
    if (!self->loose[task->slot] && !(keep_value(store, task->size, self->spans[i].size) &&
                                      keep_value(store, task->use, self->spans[i].use)))
      return false;
  }
  return true;
}

/* A way that is searched to the end loosens more next time, and one that is not, fewer. */
static void adapt(search *self, loosening way, bool exhausted) {
  int64_t size = self->sizes[way];
  size += exhausted ? size / 16 : -size / 8;
  self->sizes[way] =
      LSDL_MIN(LSDL_MAX(size, (int64_t)2 * UNIT), (int64_t)self->layout.starts.count * UNIT);
}

static lsdl_status attempt(lsdl_quest *q, search *self) {
  const lsdl_layout *layout = &self->layout;
  for (int32_t i = 0; i < layout->tasks.count; i++) {
    const lsdl_task *t = &layout->tasks.at[i];
    self->spans[i] =
        (lsdl_span){lsdl_best_of(q, t->start), lsdl_best_of(q, t->size), lsdl_best_of(q, t->use)};
  }
  loosening way = (loosening)lsdl_random_index(&q->random, WAYS_TO_LOOSEN);
  choose_loose(q, self, way);
  self->fruitless = q->improved == self->improved ? self->fruitless + 1 : 0;
  self->improved = q->improved;
  /* An equal solution is a step across a plateau. */
  bool strict = lsdl_random_index(&q->random, 2);
  self->ordering.clashes.guided = strict && lsdl_random_index(&q->random, 2);
  lsdl_ordering_start(&self->ordering, lsdl_best_cost(q) - strict,
                      FIRST_NODES + FIRST_NODES * self->fruitless / PATIENCE);
  int32_t height = lsdl_checkpoint(q->store);
  lsdl_status status =
      lsdl_outcome(q->store, keep_values(q->store, self) &&
                                 lsdl_keep_order(q, layout, self->spans, self->loose));
  if (status == LSDL_OK) status = lsdl_ordering_search(&self->ordering, INT64_MAX);
  lsdl_backtrack(q->store, height);
  adapt(self, way, status == LSDL_FAILED);
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

/* Until there is a solution, all tasks are loose. */
static lsdl_status dive(lsdl_quest *q, search *self) {
  lsdl_ordering_start(&self->ordering, LSDL_UNBOUNDED, FIRST_NODES * ++self->fruitless);
  int32_t height = lsdl_checkpoint(q->store);
  lsdl_status status = lsdl_ordering_search(&self->ordering, INT64_MAX);
  lsdl_backtrack(q->store, height);
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  lsdl_status status = LSDL_OK;
  while (status == LSDL_OK && (status = lsdl_quest_step(q, 100, until)) == LSDL_OK)
    status = q->solved ? attempt(q, state) : dive(q, state);
  return status;
}

static void close(lsdl_quest *q, void *state) {
  search *self = state;
  lsdl_ordering_release(&self->ordering);
  lsdl_layout_release(q->store, &self->layout);
  lsdl_free(&q->store->heap, self);
}

const lsdl_improver lsdl_order_loosening = {open, run, close,
                                            "neighbourhoods on the order of tasks"};
