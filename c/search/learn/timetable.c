/* A task surely runs from its latest start to its earliest end. Those parts make a profile, which
 * no other task may take over the limit (Schutt, Feydy, Stuckey and Wallace, 2011). */
#include "search/learn/tasks.h"

typedef struct {
  int64_t from, to, height;
} segment;

/* A task's compulsory part, when the profile was made. */
typedef struct {
  int64_t from, to, use;
} part;

typedef struct {
  lsdl_resource_propagator resource;
  segment *profile;
  part *parts;
  int32_t segments;
  int64_t peak;
} timetable;

/* The first order is by latest start, and the second by earliest end. */
static void make_profile(lsdl_learner *l, timetable *self) {
  const lsdl_resource_propagator *r = &self->resource;
  lsdl_ranked_task *starts = r->orders[0], *ends = r->orders[1];
  for (int32_t i = 0; i < r->count; i++) {
    const lsdl_job_span *t = &r->sides[0][i];
    part *p = &self->parts[i];
    *p = (part){lsdl_highest(l, t->start), lsdl_lowest(l, t->end), lsdl_lowest(l, t->use)};
    if (p->from >= p->to || p->use < 0) p->use = 0;
  }
  for (int32_t i = 0; i < r->count; i++)
    starts[i].key = self->parts[starts[i].task].from, ends[i].key = self->parts[ends[i].task].to;
  lsdl_sort_ranked(l, starts, r->count), lsdl_sort_ranked(l, ends, r->count);
  int64_t height = 0, now = 0;
  self->segments = 0, self->peak = 0;
  for (int32_t s = 0, e = 0; e < r->count;) {
    bool rises = s < r->count && starts[s].key < ends[e].key;
    const lsdl_ranked_task *next = rises ? &starts[s++] : &ends[e++];
    int64_t use = self->parts[next->task].use;
    if (!use) continue;
    if (height && next->key > now) {
      self->profile[self->segments++] = (segment){now, next->key, height};
      self->peak = LSDL_MAX(self->peak, height);
    }
    height += rises ? use : -use, now = next->key;
  }
  l->meter->work += 15 * (int64_t)r->count;
}

/* Cites tasks, other than this one, that use more than room from one time up to another. They are
 * within the segment. */
static void cite_load(lsdl_learner *l, const timetable *self, const segment *s, int64_t from,
                      int64_t to, int32_t except, int64_t room) {
  const lsdl_resource_propagator *r = &self->resource;
  int64_t spare = s->height - room - 1;
  if (except >= 0 && self->parts[except].from <= s->from && s->to <= self->parts[except].to)
    spare -= self->parts[except].use;
  for (int32_t i = 0; i < r->count; i++) {
    const part *p = &self->parts[i];
    if (i == except || !p->use || p->from > s->from || p->to < s->to) continue;
    if (p->use <= spare) {
      spare -= p->use;
      continue;
    }
    const lsdl_job_span *t = &r->sides[0][i];
    lsdl_cite(l, lsdl_at_most(t->start, from)), lsdl_cite(l, lsdl_at_least(t->end, to));
    lsdl_cite(l, lsdl_at_least(t->use, p->use));
  }
  l->meter->work += 20 + 4 * (int64_t)r->count;
}

static int64_t load_of_others(const timetable *self, const segment *s, int32_t task) {
  const part *p = &self->parts[task];
  return s->height - (p->from <= s->from && s->to <= p->to ? p->use : 0);
}

/* The first segment that ends after the time. */
static int32_t segment_after(const timetable *self, int64_t time) {
  int32_t low = 0, high = self->segments;
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if (self->profile[middle].to <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

static bool push(lsdl_learner *l, const timetable *self, int32_t task, int32_t side) {
  const lsdl_job_span *t = &self->resource.sides[side][task];
  int64_t use = lsdl_lowest(l, t->use), room = self->resource.limit - use;
  int32_t i = side
                  ? LSDL_MIN(segment_after(self, -lsdl_lowest(l, t->start) - 1), self->segments - 1)
                  : segment_after(self, lsdl_lowest(l, t->start));
  for (; i >= 0 && i < self->segments; i += side ? -1 : 1, l->meter->work += 4) {
    const segment *s = &self->profile[i];
    int64_t from = side ? -s->to : s->from, to = side ? -s->from : s->to;
    if (from >= lsdl_lowest(l, t->end)) break;
    if (to <= lsdl_lowest(l, t->start) || load_of_others(self, s, task) <= room) continue;
    from = LSDL_MIN(lsdl_lowest(l, t->end), to) - 1;
    cite_load(l, self, s, side ? -to : from, side ? -from : to, task, room);
    lsdl_cite(l, lsdl_at_least(t->end, from + 1)), lsdl_cite(l, lsdl_at_least(t->use, use));
    if (!lsdl_infer(l, lsdl_at_least(t->start, to))) return false;
  }
  return true;
}

static bool limit_use(lsdl_learner *l, const timetable *self, int32_t task) {
  const lsdl_job_span *t = &self->resource.sides[0][task];
  const part *p = &self->parts[task];
  for (int32_t i = segment_after(self, p->from);
       p->from < p->to && i < self->segments && self->profile[i].from < p->to; i++) {
    const segment *s = &self->profile[i];
    int64_t others = load_of_others(self, s, task), time = LSDL_MAX(s->from, p->from);
    if (others + lsdl_highest(l, t->use) <= self->resource.limit) continue;
    cite_load(l, self, s, time, time + 1, task, others - 1);
    lsdl_cite(l, lsdl_at_most(t->start, time)), lsdl_cite(l, lsdl_at_least(t->end, time + 1));
    if (!lsdl_infer(l, lsdl_at_most(t->use, self->resource.limit - others))) return false;
  }
  return true;
}

static bool run(lsdl_learner *l, lsdl_propagator *p) {
  timetable *self = (timetable *)p;
  const lsdl_resource_propagator *r = &self->resource;
  make_profile(l, self);
  if (self->peak > r->limit) {
    const segment *s = self->profile;
    while (s->height <= r->limit) s++;
    int64_t middle = s->from + (s->to - 1 - s->from) / 2;
    cite_load(l, self, s, middle, middle + 1, -1, r->limit);
    return lsdl_infer(l, LSDL_FALSE);
  }
  for (int32_t i = 0; i < r->count; i++) {
    const lsdl_job_span *t = &r->sides[0][i];
    if (self->peak + lsdl_highest(l, t->use) <= r->limit) continue;
    if (!lsdl_is_settled(l, t->use) && !limit_use(l, self, i)) return false;
    if (self->peak + lsdl_lowest(l, t->use) > r->limit &&
        !(lsdl_is_settled(l, t->start) && lsdl_is_settled(l, t->end)) &&
        !(push(l, self, i, 0) && push(l, self, i, 1)))
      return false;
  }
  return true;
}

void lsdl_add_timetable(lsdl_learner *l, lsdl_literal condition, const lsdl_job_span *tasks,
                        int32_t count, int64_t limit, bool required) {
  static const lsdl_propagator_ops ops[] = {{LSDL_OPTIONAL_QUEUE, .run = run},
                                            {LSDL_COSTLY_QUEUE, .run = run}};
  timetable *self =
      lsdl_new_resource(l, &ops[required], sizeof *self, condition, tasks, count, limit);
  if (!self) return;
  self->profile = lsdl_learner_take(l, &l->memory, 2 * (int64_t)count, sizeof *self->profile);
  /* Orders do not say all that there is to say of these starts. */
  for (int32_t i = 0; required && i < count; i++) l->variables[tasks[i].start.view / 2].weight = 1;
  self->parts = lsdl_learner_take(l, &l->memory, count, sizeof *self->parts);
}
