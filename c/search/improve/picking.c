#include "search/improve/picking.h"

#include "constraints/gauge.h"
#include "search/encode/prover.h"

#include <stdlib.h>

enum { MAX_STEPS = 64 }; /* of a walk that finds no new decision */

static bool pick(lsdl_picker *self, lsdl_var x) {
  if (lsdl_idset_has(&self->free, x)) return false;
  lsdl_idset_add(&self->free, x);
  self->picked.at[self->picked.count++] = x;
  return true;
}

static lsdl_var any_decision(lsdl_quest *q, const lsdl_picker *self) {
  return self->decisions.at[lsdl_random_index(&q->random, self->decisions.count)];
}

/* Picks the first new decision on a random walk through the constraints. */
static void pick_near(lsdl_quest *q, lsdl_picker *self, lsdl_var x) {
  for (int32_t steps = 0; steps < MAX_STEPS;
       steps++, x = lsdl_draw_neighbour(q->store, x, &q->random)) {
    q->store->meter.work += 30;
    if (lsdl_idset_has(&self->deciding, x) && pick(self, x)) return;
  }
}

static void pick_costly(lsdl_quest *q, lsdl_picker *self) {
  lsdl_var x = lsdl_draw_costly(q->store, &q->sum, self->values, &q->random).var;
  pick_near(q, self, x == LSDL_NO_VAR ? any_decision(q, self) : x);
}

/* Decisions that were made one after the other tend to be a row, a day or a place in a sequence. */
static void pick_stretch(lsdl_quest *q, lsdl_picker *self, int32_t length) {
  int32_t start = lsdl_random_index(&q->random, self->decisions.count);
  for (int32_t i = 0; i < length; i++)
    pick(self, self->decisions.at[(start + i) % self->decisions.count]);
}

/* Decisions with one value tend to share a bin, a colour or a time. */
static void pick_alike(lsdl_quest *q, lsdl_picker *self, int64_t value, int32_t most) {
  int32_t start = lsdl_random_index(&q->random, self->decisions.count);
  for (int32_t i = 0; most && i < self->decisions.count; i++) {
    lsdl_var x = self->decisions.at[(start + i) % self->decisions.count];
    if (self->values[x] == value) most -= pick(self, x);
  }
  q->store->meter.work += 3 * (int64_t)self->decisions.count;
}

/* Decisions with values near one another tend to be a window of time. */
static void pick_window(lsdl_quest *q, lsdl_picker *self, int32_t size) {
  lsdl_wide centre = self->values[self->picked.count ? self->picked.at[0] : any_decision(q, self)];
  for (int32_t i = 0; i < self->decisions.count; i++)
    self->distances[i] = lsdl_clamp(lsdl_abs(self->values[self->decisions.at[i]] - centre));
  qsort(self->distances, (size_t)self->decisions.count, sizeof *self->distances,
        lsdl_compare_values);
  int32_t start = lsdl_random_index(&q->random, self->decisions.count);
  for (int32_t i = 0; self->picked.count < size && i < self->decisions.count; i++) {
    lsdl_var x = self->decisions.at[(start + i) % self->decisions.count];
    if (lsdl_abs(self->values[x] - centre) <= self->distances[size - 1]) pick(self, x);
  }
  q->store->meter.work += 60 * (int64_t)self->decisions.count;
}

void lsdl_pick(lsdl_quest *q, lsdl_picker *self, lsdl_picking how, int32_t size) {
  while (self->picked.count) lsdl_idset_remove(&self->free, self->picked.at[--self->picked.count]);
  pick_costly(q, self);
  if (how == LSDL_WINDOW) pick_window(q, self, LSDL_MIN(size, self->decisions.count));
  for (int32_t tries = 0; self->picked.count < size && tries < 2 * size; tries++) {
    int32_t part = 1 + (size - self->picked.count) / 2;
    if (how == LSDL_STRETCHES) pick_stretch(q, self, part);
    else if (how == LSDL_ALIKE)
      pick_alike(
          q, self,
          self->values[tries || !self->picked.count ? any_decision(q, self) : self->picked.at[0]],
          part);
    else if (how == LSDL_CONNECTED && self->picked.count)
      pick_near(q, self, self->picked.at[lsdl_random_index(&q->random, self->picked.count)]);
    else if (tries % 4) pick(self, any_decision(q, self));
    else pick_costly(q, self);
  }
}

static void find_uncomputed(lsdl_quest *q, lsdl_idset *deciding) {
  LSDL_EACH_ID(x, &q->component->variables) { lsdl_idset_add(deciding, x); }
  LSDL_EACH_ID(id, &q->component->constraints) {
    const lsdl_constraint *c = q->store->constraints.at[id];
    for (int32_t i = 0; i < c->arity; i++)
      if (lsdl_can_compute(c, i)) lsdl_idset_remove(deciding, c->scope[i]);
  }
  q->store->meter.work += 5 * q->component->size;
}

bool lsdl_picker_init(lsdl_picker *self, lsdl_quest *q, bool advised) {
  lsdl_heap *heap = &q->store->heap;
  int32_t count = q->component->variables.count, limit = q->store->domains.count;
  *self =
      (lsdl_picker){q->best, .distances = lsdl_alloc(heap, (size_t)count, sizeof *self->distances)};
  if (!self->distances || !LSDL_RESERVE(heap, self->decisions, count) ||
      !LSDL_RESERVE(heap, self->picked, count) ||
      !lsdl_idset_reserve(heap, &self->deciding, limit) ||
      !lsdl_idset_reserve(heap, &self->free, limit))
    return false;
  if (!advised) find_uncomputed(q, &self->deciding);
  for (const lsdl_phase *phase = q->prover->branching; advised && phase; phase = phase->next)
    for (int32_t i = 0; i < phase->count; i++)
      if (lsdl_is_part(q->component, phase->variables[i]))
        lsdl_idset_add(&self->deciding, phase->variables[i]);
  lsdl_idset_remove(&self->deciding, q->objective);
  LSDL_EACH_ID(x, &self->deciding) { self->decisions.at[self->decisions.count++] = x; }
  return true;
}

void lsdl_picker_release(lsdl_picker *self, lsdl_heap *heap) {
  LSDL_RELEASE(heap, self->decisions), LSDL_RELEASE(heap, self->picked);
  lsdl_idset_release(heap, &self->deciding), lsdl_idset_release(heap, &self->free);
  lsdl_free(heap, self->distances);
}
