/* For any resources and objective: climbs on the order in which tasks are scheduled. For a
 * makespan, each schedule is also pushed right and then left, which closes its gaps. */
#include "search/schedule/climb.h"
#include "search/schedule/improvers.h"
#include "search/schedule/serial.h"
#include "search/schedule/shop.h"

#include <string.h>

enum { MAX_SHIFTS = 3, NEAR = 40, MAX_RETRIES = 3, FIRST_RETRIES = 50, YIELDING_IDLE = 50 };

typedef struct {
  lsdl_serial serial;
  lsdl_climb climb;
  int64_t *times, *releases, *latest, *lengths; /* by instant */
  lsdl_moment *keys;
  bool *carried;
  int32_t *left_behind;
  int64_t improved; /* the quest's count when the deadlines were set */
  bool justifies, is_plain;
  bool yields; /* once it stalls, to the search on critical blocks */
} search;

static bool suits(const lsdl_layout *layout) { return !layout->planes; }

static lsdl_status prepare(lsdl_plan *plan) {
  const lsdl_network *net = &plan->net;
  lsdl_arena *memory = &plan->memory;
  int32_t count = 0;
  for (int32_t i = 0; i < net->count; i++) count += lsdl_is_listed(net, i);
  if (!count) return LSDL_FAILED;
  search *self;
  if (!LSDL_TAKE(memory, self, 1) || !lsdl_serial_init(&self->serial, plan) ||
      !lsdl_climb_init(&self->climb, count, memory) ||
      !LSDL_TAKE(memory, self->times, net->count) ||
      !LSDL_TAKE(memory, self->releases, net->count) ||
      !LSDL_TAKE(memory, self->latest, net->count) ||
      !LSDL_TAKE(memory, self->lengths, net->count) || !LSDL_TAKE(memory, self->keys, count) ||
      !LSDL_TAKE(memory, self->carried, net->count) || !LSDL_TAKE(memory, self->left_behind, count))
    return LSDL_NO_MEMORY;
  for (int32_t i = 0, rank = 0; i < net->count; i++) {
    if (lsdl_is_listed(net, i)) self->climb.trial[rank++] = i;
    LSDL_EACH_DEMAND(d, net, i) {
      self->lengths[i] = LSDL_MAX(self->lengths[i], d->offset + d->size);
    }
  }
  self->justifies = plan->q->objective == LSDL_NO_VAR || lsdl_goal_instant(plan) >= 0;
  self->is_plain = !net->return_count && !plan->appraisal.step_count;
  self->yields =
      self->justifies && self->is_plain && !plan->layout.modes.count && lsdl_is_shop(plan);
  for (int32_t i = 0; i < net->count; i++) self->yields &= !self->serial.has_holes[i];
  self->improved = -1, plan->state = self;
  return LSDL_OK;
}

/* Sorts the trial by the times, or for a backward pass by the ends, latest first. */
static void sort_trial(lsdl_plan *plan, search *self, bool backward) {
  int32_t *trial = self->climb.trial, count = self->climb.count;
  for (int32_t rank = 0; rank < count; rank++) {
    int32_t i = trial[count - 1 - rank];
    if (backward)
      self->keys[rank] = (lsdl_moment){-self->times[i] - self->lengths[i], (int64_t)rank << 32 | i};
    else
      self->keys[rank] = (lsdl_moment){self->times[trial[rank]], (int64_t)rank << 32 | trial[rank]};
  }
  lsdl_sort_moments(self->keys, count);
  for (int32_t rank = 0; rank < count; rank++)
    trial[rank] = (int32_t)(self->keys[rank].value & INT32_MAX);
  plan->q->store->meter.work += lsdl_sorting_work(count) / 2;
}

/* Where a greatest lag is exceeded, the earlier task is held back for another try. */
static lsdl_status schedule_forward(lsdl_plan *plan, search *self) {
  const lsdl_network *net = &plan->net;
  for (int32_t i = 0; i < net->count; i++) self->releases[i] = net->instants[i].release;
  for (int32_t retries = 0;; retries++) {
    memcpy(self->times, self->releases, (size_t)net->count * sizeof *self->times);
    lsdl_status status = lsdl_serial_schedule(&self->serial, self->climb.trial, self->climb.count,
                                              false, self->times);
    bool held = false;
    for (const lsdl_arc *a = net->returns; a < net->returns + net->return_count; a++) {
      int64_t least = self->times[a->from] + a->lag;
      if (least > self->times[a->to])
        self->releases[a->to] = LSDL_MAX(self->releases[a->to], least), held = true;
    }
    int32_t most =
        !plan->q->solved && net->horizon <= LSDL_FAR / FIRST_RETRIES ? FIRST_RETRIES : MAX_RETRIES;
    if (status != LSDL_OK || !held || retries >= most) return status;
  }
}

static lsdl_status justify(lsdl_plan *plan, search *self) {
  const lsdl_network *net = &plan->net;
  int64_t lateness = LSDL_INF;
  for (int32_t i = 0; i < net->count; i++)
    if (net->instants[i].var != LSDL_NO_VAR)
      lateness = LSDL_MAX(lateness, self->times[i] - self->latest[i]);
  sort_trial(plan, self, true);
  for (int32_t i = 0; i < net->count; i++)
    self->times[i] = -self->latest[i] - (net->instants[i].var == LSDL_NO_VAR ? 0 : lateness);
  int32_t *trial = self->climb.trial, count = self->climb.count;
  lsdl_status status = lsdl_serial_schedule(&self->serial, trial, count, true, self->times);
  if (status != LSDL_OK) return status;
  for (int32_t i = 0; i < net->count; i++) self->times[i] = -self->times[i];
  for (int32_t rank = 0; rank < count / 2; rank++) {
    int32_t i = trial[rank];
    trial[rank] = trial[count - 1 - rank], trial[count - 1 - rank] = i;
  }
  sort_trial(plan, self, false);
  return schedule_forward(plan, self);
}

/* Marks a task, and perhaps all that must precede it. */
static void mark_carried(const lsdl_network *net, search *self, int32_t task, bool with_ancestors) {
  memset(self->carried, 0, (size_t)net->count * sizeof *self->carried);
  self->carried[task] = true;
  for (int32_t i = task; with_ancestors && i >= 0; i--) {
    if (!self->carried[i]) continue;
    LSDL_EACH_IN(arc, net, i) { self->carried[arc->from] = true; }
  }
}

static void shift_task(lsdl_plan *plan, search *self) {
  lsdl_random *random = &plan->q->random;
  int32_t *trial = self->climb.trial, count = self->climb.count;
  int32_t reach = lsdl_random_index(random, 4) ? LSDL_MIN(NEAR, count / 2 + 1) : count;
  int32_t from = lsdl_random_index(random, count), distance = 1 + lsdl_random_index(random, reach);
  int32_t task = trial[from];
  if (lsdl_random_index(random, 2)) {
    int32_t to = LSDL_MIN(from + distance, count - 1);
    memmove(trial + from, trial + from + 1, (size_t)(to - from) * sizeof *trial);
    trial[to] = task;
    return;
  }
  mark_carried(&plan->net, self, task, lsdl_random_index(random, 2));
  int32_t next = LSDL_MAX(from - distance, 0), left = 0;
  for (int32_t rank = next; rank <= from; rank++)
    if (self->carried[trial[rank]]) trial[next++] = trial[rank];
    else self->left_behind[left++] = trial[rank];
  memcpy(trial + next, self->left_behind, (size_t)left * sizeof *trial);
}

/* The first climb starts with the most urgent tasks first; later ones at random, or from the best
 * solution. */
static void begin_climb(lsdl_plan *plan, search *self) {
  lsdl_climb_begin(&self->climb);
  if (plan->q->solved && self->climb.climbs % 4 == (plan->layout.modes.count ? 1 : 2)) {
    lsdl_best_times(plan, self->times);
  } else {
    for (int32_t i = 0; i < plan->net.count; i++)
      self->times[i] =
          self->climb.climbs == 1 ? self->latest[i] : lsdl_random_below(&plan->q->random, LSDL_FAR);
  }
  sort_trial(plan, self, false);
}

static lsdl_status advance(lsdl_plan *plan) {
  search *self = plan->state;
  lsdl_quest *q = plan->q;
  if (q->solved && plan->appraisal.objective == LSDL_NO_VAR) return LSDL_FAILED;
  if (self->yields && self->climb.climbs && self->climb.idle > YIELDING_IDLE) return LSDL_FAILED;
  if (self->improved != q->improved)
    lsdl_plan_deadlines(plan, self->latest), self->improved = q->improved;
  if (lsdl_climb_is_stuck(&self->climb)) begin_climb(plan, self);
  else
    for (int32_t shifts = lsdl_random_index(&q->random, MAX_SHIFTS); shifts >= 0; shifts--)
      shift_task(plan, self);
  lsdl_status status = schedule_forward(plan, self);
  /* Side constraints may want the gaps. */

  if (status == LSDL_OK && self->justifies && (self->is_plain || lsdl_random_index(&q->random, 2)))
    status = justify(plan, self);
  if (status != LSDL_OK) return status;
  sort_trial(plan, self, false);
  lsdl_score score = lsdl_appraise(q->store, &plan->net, &plan->appraisal, self->times);
  lsdl_climb_judge(&self->climb, score);
  return lsdl_plan_consider(plan, self->times, score);
}

static lsdl_status open(lsdl_quest *q, void **self) {
  static const lsdl_heuristic heuristic = {suits, prepare, advance, LSDL_IGNORE_PAIRS};
  return lsdl_plan_open(q, self, &heuristic);
}

const lsdl_improver lsdl_list_climbing = {open, lsdl_plan_run, lsdl_plan_close,
                                          "moves on a list of tasks"};
