/* Simulated annealing among solutions. Each turn is one cooling, from the best solution on. Kinds
 * of move get work in proportion to the improvements that it buys. */
#include "improve/improvers.h"
#include "improve/thermostat.h"
#include "improve/walk.h"

#include <string.h>

enum {
  STAGES = 32, /* of one cooling */
  BATCH = 8,   /* moves of one kind in a row */
  MAX_PREFERENCE = 24,
  OFFER_WORK_PER_SIZE = 400 /* between two offers, which cost a check of every constraint */
};

/* The share of costly moves that is accepted at first, and what is left of it at each stage. */
static const struct {
  double share, cooling;
} schedules[] = {{0.002, 0.84}, {0.05, 0.8}, {0.0002, 0.88}, {0.02, 0.88}};

typedef struct {
  double spent;       /* work, divided by the preference */
  double preference;  /* at least 1 */
  double work, gains; /* lately */
} record;

typedef struct {
  lsdl_network network;
  lsdl_walker walker;
  int64_t *kept; /* the best assignment that is not yet offered, if waiting */
  bool waiting, at_best;
  int64_t cost, lowest, next_offer;
  lsdl_thermostat thermostat;
  record records[LSDL_WALK_MOVES];
  int32_t calls;
} annealing;

static void keep(lsdl_quest *q, annealing *self) {
  int32_t count = self->network.count;
  memcpy(self->kept, self->network.values, (size_t)count * sizeof *self->kept);
  self->waiting = true, self->at_best = false, q->store->meter.work += count / 2;
}

static lsdl_status offer(lsdl_quest *q, annealing *self) {
  if (self->at_best) keep(q, self);
  lsdl_status status = self->waiting ? lsdl_offer(q, self->kept) : LSDL_OK;
  self->waiting = false;
  self->next_offer = q->store->meter.work + OFFER_WORK_PER_SIZE * q->component->size;
  return status == LSDL_FAILED ? LSDL_OK : status;
}

static lsdl_var draw_start(lsdl_quest *q, annealing *self) {
  const lsdl_ids *searched = &self->network.searched;
  lsdl_var x = LSDL_NO_VAR;
  if (q->sum.terms.count > 1 && !lsdl_random_index(&q->random, 3)) {
    x = lsdl_draw_costly(q->store, &q->sum, self->network.values, &q->random).var;
    q->store->meter.work += 100;
  }
  if (x != LSDL_NO_VAR) x = lsdl_draw_source(&self->walker, x);
  return x != LSDL_NO_VAR ? x : searched->at[lsdl_random_index(&q->random, searched->count)];
}

static void try_move(lsdl_quest *q, annealing *self, lsdl_walk_move move) {
  if (!lsdl_walk(&self->walker, move, draw_start(q, self))) return;
  int64_t cost = self->network.values[q->objective];
  if (cost > self->cost) {
    bool accepted = lsdl_accepts(&self->thermostat, cost - self->cost, &q->random);
    if (!accepted || self->at_best) lsdl_network_undo(&self->network, 0);
    if (accepted && self->at_best) keep(q, self), accepted = false;
    if (!accepted) return;
  }
  self->records[move].gains += cost < self->cost ? 1 : cost == self->cost ? 0.01 : 0;
  self->cost = cost, q->counts->moves++;
  if (cost < self->lowest) self->lowest = cost, self->at_best = true;
}

static lsdl_status try_batch(lsdl_quest *q, annealing *self) {
  int32_t move = 0;
  for (int32_t other = 1; other < LSDL_WALK_MOVES; other++)
    if (self->records[other].spent < self->records[move].spent) move = other;
  int64_t start = q->store->meter.work;
  for (int32_t i = 0; i < BATCH && !self->network.broken; i++)
    try_move(q, self, (lsdl_walk_move)move), q->store->meter.work += 30;
  if (self->network.broken) return LSDL_NO_MEMORY;
  record *r = &self->records[move];
  double work = (double)(q->store->meter.work - start);
  r->work += work, r->spent += work / r->preference;
  bool due =
      q->store->meter.work >= self->next_offer || self->lowest <= LSDL_MAX(q->floor, q->enough);
  return due ? offer(q, self) : LSDL_OK;
}

static void review_moves(annealing *self) {
  double best = 1e-12;
  for (record *r = self->records; r < self->records + LSDL_WALK_MOVES; r++)
    best = LSDL_MAX(best, r->gains / (r->work + 1));
  for (record *r = self->records; r < self->records + LSDL_WALK_MOVES; r++) {
    r->preference = 1 + MAX_PREFERENCE * (r->gains / (r->work + 1) / best);
    r->gains *= 0.75, r->work *= 0.75, r->spent = 0;
  }
}

static lsdl_status cool(lsdl_quest *q, annealing *self, int64_t until) {
  const lsdl_meter *meter = &q->store->meter;
  int32_t schedule = self->calls++ % LSDL_LENGTH(schedules);
  double share = schedules[schedule].share;
  self->cost = self->lowest = lsdl_best(q, q->objective);
  lsdl_status status = LSDL_LIMIT;
  for (int32_t left = STAGES; left && status == LSDL_LIMIT;
       left--, share *= schedules[schedule].cooling) {
    int64_t end = meter->work + (until - meter->work) / left;
    review_moves(self);
    lsdl_set_share(&self->thermostat, share);
    while ((status = lsdl_quest_step(q, 0, end)) == LSDL_OK)
      if ((status = try_batch(q, self)) != LSDL_OK) return status;
  }
  if (status != LSDL_LIMIT) return status;
  self->at_best |= self->cost == self->lowest;
  return (status = offer(q, self)) == LSDL_OK ? LSDL_LIMIT : status;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  annealing *self = state;
  lsdl_network_load(&self->network, q->best);
  return cool(q, self, until);
}

static lsdl_status open(lsdl_quest *q, void **state) {
  annealing *self = *state = lsdl_alloc(&q->store->heap, 1, sizeof *self);
  if (!self) return LSDL_NO_MEMORY;
  lsdl_network *n = &self->network;
  lsdl_status status = lsdl_network_build(n, q);
  if (status != LSDL_OK) return status;
  self->kept = lsdl_arena_alloc(&n->memory, (size_t)n->count, sizeof *self->kept);
  int32_t *positions = lsdl_arena_alloc(&n->memory, (size_t)q->component->size, sizeof *positions);
  self->walker = (lsdl_walker){n, &q->random, .positions = positions};
  return self->kept && positions ? lsdl_verdict(n->searched.count) : LSDL_NO_MEMORY;
}

static void close(lsdl_quest *q, void *state) {
  lsdl_network_release(&((annealing *)state)->network);
  lsdl_free(&q->store->heap, state);
}

const lsdl_improver lsdl_annealing = {open, run, close};
