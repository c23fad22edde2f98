/* Simulated annealing among solutions. Each turn is one cooling, from the best solution on. */
#include "search/improve/improvers.h"
#include "search/improve/thermostat.h"
#include "search/improve/wander.h"

enum { STAGES = 32, QUENCHING = 5 /* of them, at the end */ };

/* Of the costly moves, the share that is accepted; and what is left of it after a stage. */
#define MOST_SHARE 0.4
#define LEAST_SHARE 1e-5
#define COOLING 0.9
#define QUENCH 0.35

typedef struct {
  lsdl_wanderer base;
  lsdl_thermostat thermostat;
  double first_share; /* 0 before the first turn */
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
  if (self->first_share <= 0) self->first_share = MOST_SHARE / 16;
  double share = self->first_share;
  int64_t before = lsdl_best(q, q->objective), highest = before, cooled = before;
  lsdl_status status = LSDL_LIMIT;
  lsdl_begin_wandering(&self->base);
  for (int32_t left = STAGES; left && status == LSDL_LIMIT; left--) {
    int64_t end = meter->work + (until - meter->work) / left;
    lsdl_review_moves(&self->base);
    lsdl_set_share(&self->thermostat, share);
    while ((status = lsdl_quest_step(q, 0, end)) == LSDL_OK)
      if ((status = lsdl_wander(&self->base)) != LSDL_OK) return status;
    highest = LSDL_MAX(highest, self->base.cost);
    if (left > QUENCHING) cooled = self->base.cost;
    share *= left > QUENCHING + 1 ? COOLING : QUENCH;
  }
  /* It was too hot if much was left for the quench, or it did not get back to where it began; and
   * too cold if it only got back. */
  bool unfinished = 4 * (lsdl_wide)(cooled - self->base.cost) > highest - self->base.cost;
  if (self->base.lowest < before) self->first_share *= unfinished ? 0.35 : 1.25;
  else self->first_share *= self->base.cost <= before ? 3 : 0.25;
  self->first_share = LSDL_MAX(LSDL_MIN(self->first_share, MOST_SHARE), LEAST_SHARE);
  return lsdl_end_wandering(&self->base, status);
}

static lsdl_status open(lsdl_quest *q, void **state) {
  static const lsdl_policy policy = {start, judge, tolerates, NULL};
  return lsdl_open_wanderer(q, state, sizeof(annealing), &policy);
}

const lsdl_improver lsdl_annealing = {open, run, lsdl_close_wanderer, "annealing"};
