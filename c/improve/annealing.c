/* Simulated annealing among solutions. Each turn is one cooling, from the best solution on. */
#include "improve/improvers.h"
#include "improve/thermostat.h"
#include "improve/wander.h"

enum { STAGES = 32 };

/* The share of costly moves that is accepted at first, and what is left of it at each stage. */
static const struct {
  double share, cooling;
} schedules[] = {{0.002, 0.85}, {0.0001, 0.92}, {0.04, 0.79}, {0.0003, 0.89}};

typedef struct {
  lsdl_wanderer base;
  lsdl_thermostat thermostat;
  int32_t calls;
} annealing;

static lsdl_var start(lsdl_wanderer *w) {
  lsdl_quest *q = w->quest;
  if (q->sum.terms.count < 2 || lsdl_random_index(&q->random, 4)) return LSDL_NO_VAR;
  q->store->meter.work += 100;
  return lsdl_draw_costly(q->store, &q->sum, w->network.values, &q->random).var;
}

static bool tolerates(lsdl_wanderer *w, int64_t rise) {
  return lsdl_accepts(&((annealing *)w)->thermostat, rise, &w->quest->random);
}

static int32_t judge(lsdl_wanderer *w, int64_t rise) {
  if (rise <= 0) return rise ? -1 : 0;
  return !tolerates(w, rise);
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  annealing *self = state;
  const lsdl_meter *meter = &q->store->meter;
  int32_t schedule = self->calls++ % LSDL_LENGTH(schedules);
  double share = schedules[schedule].share;
  lsdl_status status = LSDL_LIMIT;
  lsdl_begin_wandering(&self->base);
  for (int32_t left = STAGES; left && status == LSDL_LIMIT; left--) {
    int64_t end = meter->work + (until - meter->work) / left;
    lsdl_review_moves(&self->base);
    lsdl_set_share(&self->thermostat, share);
    while ((status = lsdl_quest_step(q, 0, end)) == LSDL_OK)
      if ((status = lsdl_wander(&self->base)) != LSDL_OK) return status;
    share *= schedules[schedule].cooling;
  }
  return lsdl_end_wandering(&self->base, status);
}

static lsdl_status open(lsdl_quest *q, void **state) {
  static const lsdl_policy policy = {start, judge, tolerates, NULL};
  return lsdl_open_wanderer(q, state, sizeof(annealing), &policy);
}

const lsdl_improver lsdl_annealing = {open, run, lsdl_close_wanderer};
