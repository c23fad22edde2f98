/* A start for many tasks that must not overlap. Left in a heap, as unbounded ones are, they would
 * cost their gauge a step for each pair. */
#include "constraints/scheduling/items.h"
#include "constraints/scheduling/timeline.h"
#include "search/local/state.h"

enum { MAX_OVERLAPS_PER_TASK = 32 };

static int64_t duration_of(const lsdl_items *tasks, const lsdl_moment *task) {
  return lsdl_field_of(tasks, (int32_t)task->value, LSDL_SIZE)->constant;
}

static int64_t count_overlaps(const lsdl_items *tasks, const lsdl_moment *order) {
  int64_t overlaps = 0;
  for (int32_t rank = 0; rank < tasks->count; rank++) {
    lsdl_wide last = order[rank].time + LSDL_MAX(duration_of(tasks, order + rank), 1) - 1;
    overlaps += lsdl_moment_after(order, tasks->count, last) - rank - 1;
  }
  return overlaps;
}

/* Each task that can starts when those before it have ended. */
static void queue_up(lsdl_searcher *s, const lsdl_items *tasks, const lsdl_moment *order) {
  lsdl_wide free_from = LSDL_DAWN;
  for (const lsdl_moment *task = order; task < order + tasks->count; task++) {
    int32_t position = lsdl_field_of(tasks, (int32_t)task->value, LSDL_START)->position;
    lsdl_wide start = task->time;
    if (position >= 0 && start < free_from) {
      lsdl_var x = tasks->base.scope[position];
      const lsdl_domain *d = lsdl_dom(s->store, x);
      if (!s->cells.at[x].definer && !s->cells.at[x].hinted && lsdl_is_value(free_from) &&
          free_from <= d->max)
        lsdl_assign(s, x, lsdl_clamp(lsdl_domain_up(d, (int64_t)free_from)));
      start = s->values.at[x];
    }
    free_from = LSDL_MAX(free_from, start + duration_of(tasks, task));
  }
}

void lsdl_stagger(lsdl_searcher *s, const lsdl_constraint *c) {
  const lsdl_items *tasks = c->arity > MAX_OVERLAPS_PER_TASK ? lsdl_as_serialized(c) : NULL;
  if (!tasks || !s->method.tuned) return;
  lsdl_moment *order = lsdl_alloc(s->heap, (size_t)tasks->count, sizeof *order);
  if (!lsdl_got(s, order)) return;
  for (int32_t i = 0; i < tasks->count; i++) {
    const lsdl_field *start = lsdl_field_of(tasks, i, LSDL_START);
    order[i].time = start->position < 0 ? start->constant : s->values.at[c->scope[start->position]];
    order[i].value = i;
  }
  lsdl_sort_moments(order, tasks->count);
  lsdl_charge(s, 2 * lsdl_sorting_work(tasks->count));
  if (count_overlaps(tasks, order) > MAX_OVERLAPS_PER_TASK * (int64_t)tasks->count)
    queue_up(s, tasks, order);
  lsdl_free(s->heap, order);
}
