/* Large-neighbourhood search (Shaw, 1998): all but a few decisions keep their best values, and the
 * complete solver looks for better ones for those. Each way of picking them learns how many it can
 * afford. */
#include "constraints/gauge.h"
#include "search/improve/improvers.h"

typedef enum { SCATTERED, STRETCHES, CONNECTED, ALIKE, PICKINGS } picking;

enum {
  WAYS = 2 * PICKINGS, /* each picking, with and without all terms of the objective free */
  FIRST_SIZE = 6,
  SEARCH_WORK = 100000,
  SEARCH_WORK_PER_SIZE = 150,
  MAX_STEPS = 64 /* of a walk that finds no new decision */
};

typedef struct {
  lsdl_ids decisions; /* the variables that no constraint computes */
  lsdl_idset computed, terms, free;
  lsdl_ids picked; /* the members of free */
  int32_t sizes[WAYS];
  int32_t ways;
} neighbourhoods;

static bool pick(neighbourhoods *self, lsdl_var x) {
  if (lsdl_idset_has(&self->free, x)) return false;
  lsdl_idset_add(&self->free, x);
  self->picked.at[self->picked.count++] = x;
  return true;
}

static lsdl_var any_decision(lsdl_quest *q, const neighbourhoods *self) {
  return self->decisions.at[lsdl_random_index(&q->random, self->decisions.count)];
}

static bool is_decision(const lsdl_quest *q, const neighbourhoods *self, lsdl_var x) {
  return lsdl_idset_has(&q->component->variables, x) && !lsdl_idset_has(&self->computed, x);
}

/* Picks the first new decision on a random walk through the constraints. */
static void pick_near(lsdl_quest *q, neighbourhoods *self, lsdl_var x) {
  for (int32_t steps = 0; steps < MAX_STEPS;
       steps++, x = lsdl_draw_neighbour(q->store, x, &q->random)) {
    q->store->meter.work += 30;
    if (is_decision(q, self, x) && pick(self, x)) return;
  }
}

static void pick_costly(lsdl_quest *q, neighbourhoods *self) {
  lsdl_var x = lsdl_draw_costly(q->store, &q->sum, q->best, &q->random).var;
  pick_near(q, self, x == LSDL_NO_VAR ? any_decision(q, self) : x);
}

/* Decisions that were made one after the other tend to be a row, a day or a place in a sequence. */
static void pick_stretch(lsdl_quest *q, neighbourhoods *self, int32_t length) {
  int32_t start = lsdl_random_index(&q->random, self->decisions.count);
  for (int32_t i = 0; i < length; i++)
    pick(self, self->decisions.at[(start + i) % self->decisions.count]);
}

/* Decisions with one value tend to share a bin, a colour or a time. */
static void pick_alike(lsdl_quest *q, neighbourhoods *self, int64_t value, int32_t most) {
  int32_t start = lsdl_random_index(&q->random, self->decisions.count);
  for (int32_t i = 0; most && i < self->decisions.count; i++) {
    lsdl_var x = self->decisions.at[(start + i) % self->decisions.count];
    if (q->best[x] == value) most -= pick(self, x);
  }
  q->store->meter.work += 3 * (int64_t)self->decisions.count;
}

static void pick_all(lsdl_quest *q, neighbourhoods *self, picking how, int32_t size) {
  while (self->picked.count) lsdl_idset_remove(&self->free, self->picked.at[--self->picked.count]);
  pick_costly(q, self);
  for (int32_t tries = 0; self->picked.count < size && tries < 2 * size; tries++) {
    int32_t part = 1 + (size - self->picked.count) / 2;
    if (how == STRETCHES) pick_stretch(q, self, part);
    else if (how == ALIKE)
      pick_alike(q, self,
                 q->best[tries || !self->picked.count ? any_decision(q, self) : self->picked.at[0]],
                 part);
    else if (how == CONNECTED && self->picked.count)
      pick_near(q, self, self->picked.at[lsdl_random_index(&q->random, self->picked.count)]);
    else if (tries % 4) pick(self, any_decision(q, self));
    else pick_costly(q, self);
  }
}

static bool fix_others(lsdl_quest *q, const neighbourhoods *self, bool terms_too) {
  for (int32_t i = 0; i < self->decisions.count; i++) {
    lsdl_var x = self->decisions.at[i];
    if (lsdl_idset_has(&self->free, x) || x == q->objective ||
        (!terms_too && lsdl_idset_has(&self->terms, x)))
      continue;
    if (!lsdl_fix(q->store, x, q->best[x])) return false;
  }
  return lsdl_spend(q->store, 20 * (int64_t)self->decisions.count);
}

static lsdl_status search_one(lsdl_quest *q, neighbourhoods *self) {
  lsdl_store *store = q->store;
  int32_t way = lsdl_random_index(&q->random, self->ways), *size = &self->sizes[way];
  pick_all(q, self, (picking)(way % PICKINGS), *size);
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = lsdl_outcome(store, fix_others(q, self, way < PICKINGS));
  /* Half the time an equally good solution will do, which moves the search along a plateau. */
  q->roaming = lsdl_random_index(&q->random, 2);
  if (status == LSDL_OK)
    status = lsdl_complete(q, lsdl_best_cost(q) - !q->roaming,
                           SEARCH_WORK + SEARCH_WORK_PER_SIZE * q->component->size);
  q->roaming = false;
  store->meter.work += 5 * (int64_t)(store->trail.count - root);
  lsdl_backtrack(store, root);
  if (status == LSDL_FAILED) *size = LSDL_MIN(*size + 1 + *size / 16, self->decisions.count);
  else *size = LSDL_MAX(*size - 1 - *size / 16, 2);
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

static lsdl_status run(lsdl_quest *q, void *self, int64_t until) {
  lsdl_status status;
  while ((status = lsdl_quest_step(q, 100, until)) == LSDL_OK)
    if ((status = search_one(q, self)) != LSDL_OK) break;
  return status;
}

static void find_decisions(lsdl_quest *q, neighbourhoods *self) {
  LSDL_EACH_ID(id, &q->component->constraints) {
    const lsdl_constraint *c = q->store->constraints.at[id];
    for (int32_t i = 0; i < c->arity; i++)
      if (lsdl_can_compute(c, i)) lsdl_idset_add(&self->computed, c->scope[i]);
  }
  LSDL_EACH_ID(x, &q->component->variables) {
    if (is_decision(q, self, x)) self->decisions.at[self->decisions.count++] = x;
  }
  int32_t deciding = 0;
  for (int32_t i = 0; i < q->sum.terms.count; i++) {
    lsdl_idset_add(&self->terms, q->sum.terms.at[i].var);
    deciding += is_decision(q, self, q->sum.terms.at[i].var);
  }
  self->ways = deciding && deciding < self->decisions.count ? WAYS : PICKINGS;
  q->store->meter.work += 5 * q->component->size;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  lsdl_heap *heap = &q->store->heap;
  int32_t count = q->component->variables.count, limit = q->store->domains.count;
  neighbourhoods *self = *state = lsdl_alloc(heap, 1, sizeof *self);
  if (!self || !LSDL_RESERVE(heap, self->decisions, count) ||
      !LSDL_RESERVE(heap, self->picked, count) ||
      !lsdl_idset_reserve(heap, &self->computed, limit) ||
      !lsdl_idset_reserve(heap, &self->terms, limit) ||
      !lsdl_idset_reserve(heap, &self->free, limit))
    return LSDL_NO_MEMORY;
  find_decisions(q, self);
  for (int32_t way = 0; way < WAYS; way++) self->sizes[way] = FIRST_SIZE;
  return lsdl_verdict(self->decisions.count > FIRST_SIZE);
}

static void close(lsdl_quest *q, void *state) {
  neighbourhoods *self = state;
  lsdl_heap *heap = &q->store->heap;
  LSDL_RELEASE(heap, self->decisions), LSDL_RELEASE(heap, self->picked);
  lsdl_idset_release(heap, &self->computed);
  lsdl_idset_release(heap, &self->terms);
  lsdl_idset_release(heap, &self->free);
  lsdl_free(heap, self);
}

const lsdl_improver lsdl_neighbourhoods = {open, run, close};
