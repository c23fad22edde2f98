/* The tasks that lie within a window leave only so much room in it. That is a conflict if it is
 * negative, and otherwise keeps a task that needs more from starting early. */
#include "search/learn/tasks.h"

/* A task's bounds at the start of a pass. */
typedef struct {
  int64_t est, lct, duration, use;
  int64_t room; /* in the window from its est */
} window;

typedef struct {
  lsdl_resource_propagator resource;
  window *windows; /* in ascending order of est */
} energy;

/* Cites that the tasks from this rank on that end by lct lie between from and lct. */
static void cite_window(lsdl_learner *l, const energy *self, int32_t side, int32_t first,
                        int64_t from, int64_t lct) {
  const lsdl_resource_propagator *r = &self->resource;
  for (int32_t i = first; i < r->count; i++) {
    const window *w = &self->windows[i];
    const lsdl_job_span *t = &r->sides[side][r->orders[side][i].task];
    if (w->lct > lct || !w->duration || !w->use) continue;
    lsdl_cite(l, lsdl_at_least(t->start, from)), lsdl_cite(l, lsdl_at_most(t->end, lct));
    lsdl_cite(l, lsdl_at_least(t->duration, w->duration));
    lsdl_cite(l, lsdl_at_least(t->use, w->use));
  }
  l->meter->work += 10 * (int64_t)(r->count - first);
}

static bool check_windows_to(lsdl_learner *l, const energy *self, int32_t side, int64_t lct,
                             int64_t largest) {
  const lsdl_resource_propagator *r = &self->resource;
  window *windows = self->windows;
  int32_t end = r->count;
  while (end && windows[end - 1].est >= lct) end--;
  int64_t work = 0, least = INT64_MAX;
  l->meter->work += 3 * (int64_t)r->count;
  for (int32_t i = end - 1; i >= 0; i--) {
    window *w = &windows[i];
    if (w->lct <= lct) work += w->duration * w->use;
    w->room = r->limit * (lct - w->est) - work, least = LSDL_MIN(least, work ? w->room : least);
    if (w->room >= 0) continue;
    cite_window(l, self, side, i, w->est - (-w->room - 1) / r->limit, lct);
    return lsdl_infer(l, LSDL_FALSE);
  }
  for (int32_t i = 0, tightest = 0; least < largest && i < end; i++) {
    const window *w = &windows[i];
    if (w->room < windows[tightest].room) tightest = i;
    int64_t room = windows[tightest].room, from = windows[tightest].est;
    if (w->lct <= lct || w->use * LSDL_MIN(w->duration, lct - w->est) <= room) continue;
    const lsdl_job_span *t = &r->sides[side][r->orders[side][i].task];
    lsdl_literal pushed = lsdl_at_least(t->start, lct - room / w->use);
    if (lsdl_is_true(l, pushed)) continue;
    cite_window(l, self, side, tightest, from, lct);
    lsdl_cite(l, lsdl_at_least(t->start, from)), lsdl_cite(l, lsdl_at_least(t->use, w->use));
    lsdl_cite(l, lsdl_at_least(t->duration, w->duration));
    if (!lsdl_infer(l, pushed)) return false;
  }
  return true;
}

static bool filter(lsdl_learner *l, const energy *self, int32_t side) {
  const lsdl_resource_propagator *r = &self->resource;
  lsdl_ranked_task *order = r->orders[side];
  for (int32_t i = 0; i < r->count; i++)
    order[i].key = lsdl_lowest(l, r->sides[side][order[i].task].start);
  lsdl_sort_ranked(l, order, r->count);
  int64_t largest = 0;
  for (int32_t i = 0; i < r->count; i++) {
    const lsdl_job_span *t = &r->sides[side][order[i].task];
    window *w = &self->windows[i];
    *w = (window){order[i].key, lsdl_highest(l, t->end), LSDL_MAX(lsdl_lowest(l, t->duration), 0),
                  .use = LSDL_MAX(lsdl_lowest(l, t->use), 0)};
    largest = LSDL_MAX(largest, w->duration * w->use);
  }
  for (int32_t i = 0; i < r->count; i++)
    if ((!i || self->windows[i].lct != self->windows[i - 1].lct) &&
        !check_windows_to(l, self, side, self->windows[i].lct, largest))
      return false;
  return true;
}

static bool run(lsdl_learner *l, lsdl_propagator *p) {
  return filter(l, (const energy *)p, 0) && filter(l, (const energy *)p, 1);
}

void lsdl_add_energy(lsdl_learner *l, lsdl_literal condition, const lsdl_job_span *tasks,
                     int32_t count, int64_t limit, bool required) {
  static const lsdl_propagator_ops ops[] = {{LSDL_OPTIONAL_QUEUE, .run = run},
                                            {LSDL_COSTLY_QUEUE, .run = run}};
  energy *self = lsdl_new_resource(l, &ops[required], sizeof *self, condition, tasks, count, limit);
  if (self) self->windows = lsdl_learner_take(l, &l->memory, count, sizeof *self->windows);
}
