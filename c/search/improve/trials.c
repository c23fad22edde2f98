/* Large-neighbourhood search on the learner: each neighbourhood is a trial, which assumes the rest
 * of the best solution. Each way of picking learns how much it can free, and those that gain are
 * chosen more often. When nothing gains any more, it travels among solutions that are a little
 * worse than the best (Dueck, 1993). */
#include "constraints/gauge.h"
#include "search/improve/improvers.h"
#include "search/improve/picking.h"
#include "search/improve/proving.h"

/* What a decision that is not free keeps. */
typedef enum {
  VALUES,
  VALUES_BUT_COSTS, /* those that are terms of the objective are all free */
  ORDERS,           /* times keep their order, and may shift */
  KEEPINGS
} keeping;

enum {
  PICKERS = 2,
  MAX_WAYS = PICKERS * KEEPINGS * LSDL_PICKINGS,
  FIRST_CONFLICTS = 12,
  STUCK_TRIALS = 12,
  RESTLESS_TRIALS = 60,
  MAX_DEFINING_ARITY = 4
};

enum { FREE = 1, TIMED = 2, COST = 4 }; /* marks of the learner's variables */

typedef struct {
  lsdl_picker *picker;
  lsdl_picking how;
  keeping keeps;
  int32_t size;
  double gain, work; /* both fading */
} way;

typedef struct {
  lsdl_picker pickers[PICKERS];
  way ways[MAX_WAYS];
  int32_t way_count;
  int64_t generation; /* of the learner that the rest is for */
  LSDL_VECTOR(lsdl_difference_edge) orders;
  LSDL_VECTOR(uint8_t) marks;
  int64_t conflicts, idle; /* of a trial; trials since the last gain */
  int64_t *current;        /* the solution whose neighbourhoods are searched */
  int64_t seen;            /* the count of better solutions when that was last the best */
  int64_t band;            /* how much worse than the best it may be in this turn */
  int32_t stuck;           /* trials since it changed */
} trials;

static uint8_t *mark_of(const lsdl_quest *q, const trials *self, lsdl_var x) {
  return &self->marks.at[lsdl_integer_of(q->prover, x).view / 2];
}

static bool is_time(const lsdl_learner *l, lsdl_view view) {
  return lsdl_bound_before(l, view, 0) + 1 < -lsdl_bound_before(l, view ^ 1, 0);
}

/* An order is a difference that holds under a condition, unless that is a value of an index. */
static void find_orders(lsdl_quest *q, trials *self) {
  lsdl_learner *l = &q->prover->learner;
  self->orders.count = 0;
  for (lsdl_view view = 0; view < 2 * l->count; view += 2) {
    LSDL_EACH(const lsdl_difference_edge, edge, l->listeners[view].edges) {
      if (edge->from != view || edge->to & 1 || !edge->condition.view || !is_time(l, view) ||
          !is_time(l, edge->to) || (!edge->lag && is_time(l, edge->condition.view)))
        continue;
      LSDL_APPEND(l, self->orders, *edge);
      self->marks.at[view / 2] |= TIMED, self->marks.at[edge->to / 2] |= TIMED;
    }
  }
  l->meter->work += 10 * (int64_t)(l->count + self->orders.count);
}

static void add_ways(lsdl_quest *q, trials *self, lsdl_picker *picker) {
  int32_t timed = 0, costs = 0, count = picker->decisions.count;
  LSDL_EACH(const lsdl_var, x, picker->decisions)
    timed += !!(*mark_of(q, self, *x) & TIMED), costs += !!(*mark_of(q, self, *x) & COST);
  const bool applies[KEEPINGS] = {true, costs && costs<count, timed> 2};
  for (int32_t i = 0; count > LSDL_FIRST_NEIGHBOURHOOD && i < KEEPINGS * LSDL_PICKINGS; i++)
    if (applies[i / LSDL_PICKINGS])
      self->ways[self->way_count++] =
          (way){picker, (lsdl_picking)(i % LSDL_PICKINGS), (keeping)(i / LSDL_PICKINGS),
                .size = LSDL_MAX(LSDL_FIRST_NEIGHBOURHOOD, count / 8)};
}

static bool prepare(lsdl_quest *q, trials *self) {
  lsdl_learner *l = &q->prover->learner;
  if (self->marks.count && self->generation == q->prover->generation) return true;
  if (!LSDL_RESERVE(l->heap, self->marks, l->count)) return lsdl_out_of_memory(l);
  for (self->marks.count = 0; self->marks.count < l->count;)
    self->marks.at[self->marks.count++] = 0;
  self->generation = q->prover->generation, self->way_count = 0;
  LSDL_EACH(const lsdl_term, t, q->sum.terms) *mark_of(q, self, t->var) |= COST;
  find_orders(q, self);
  for (int32_t i = 0; i < PICKERS; i++) add_ways(q, self, &self->pickers[i]);
  return l->fault == LSDL_OK;
}

/* What is computed from a free decision and little else, such as a task's end, is free too. */
static void mark_free(lsdl_quest *q, const trials *self, const way *w) {
  for (int32_t i = 0; i < self->marks.count; i++) self->marks.at[i] &= (uint8_t)~FREE;
  LSDL_EACH(const lsdl_var, x, w->picker->picked) {
    *mark_of(q, self, *x) |= FREE;
    if (w->keeps != ORDERS) continue;
    LSDL_EACH_WATCHER(c, q->store, *x) {
      if (c->arity <= MAX_DEFINING_ARITY && c->output >= 0 &&
          lsdl_is_part(q->component, c->scope[c->output]) && lsdl_as_linear(c))
        *mark_of(q, self, c->scope[c->output]) |= FREE;
    }
  }
  q->store->meter.work += self->marks.count / 4 + 50 * (int64_t)w->picker->picked.count;
}

static void assume_rest(lsdl_quest *q, const trials *self, const way *w) {
  lsdl_learner *l = &q->prover->learner;
  int32_t spared = FREE | (w->keeps == ORDERS             ? TIMED | COST
                           : w->keeps == VALUES_BUT_COSTS ? COST
                                                          : 0);
  LSDL_EACH(const lsdl_var, x, w->picker->decisions) {
    lsdl_integer own = lsdl_integer_of(q->prover, *x);
    if (self->marks.at[own.view / 2] & spared) continue;
    lsdl_add_assumption(l, lsdl_at_least(own, self->current[*x]));
    lsdl_add_assumption(l, lsdl_at_most(own, self->current[*x]));
  }
  l->meter->work += 10 * (int64_t)w->picker->decisions.count;
  if (w->keeps != ORDERS) return;
  LSDL_EACH(const lsdl_difference_edge, edge, self->orders) {
    lsdl_literal p = edge->condition;
    if (!((self->marks.at[edge->from / 2] | self->marks.at[edge->to / 2]) & FREE) &&
        lsdl_target(l, (lsdl_integer){0, p.view}) >= p.bound)
      lsdl_add_assumption(l, p);
  }
  l->meter->work += 6 * (int64_t)self->orders.count;
}

/* A move along a plateau must change something. */
static void assume_change(lsdl_quest *q, const lsdl_picker *picker) {
  lsdl_learner *l = &q->prover->learner;
  lsdl_var x = picker->picked.at[lsdl_random_index(&q->random, picker->picked.count)];
  lsdl_integer own = lsdl_integer_of(q->prover, x);
  lsdl_literal sides[] = {lsdl_at_most(own, (lsdl_wide)picker->values[x] - 1),
                          lsdl_at_least(own, (lsdl_wide)picker->values[x] + 1)};
  int32_t side = lsdl_random_index(&q->random, 2);
  side ^= lsdl_is_false(l, sides[side]);
  if (!lsdl_is_false(l, sides[side])) lsdl_add_assumption(l, sides[side]);
}

/* The free decisions start from random values. */
static void scatter(lsdl_quest *q, const lsdl_picker *picker) {
  lsdl_learner *l = &q->prover->learner;
  lsdl_recall_target(l), l->targeted = false;
  LSDL_EACH(const lsdl_var, x, picker->picked)
    lsdl_prefer(l, lsdl_integer_of(q->prover, *x),
                lsdl_domain_draw(lsdl_dom(q->store, *x), &q->random));
}

static way *choose_way(lsdl_quest *q, trials *self) {
  way *chosen = &self->ways[lsdl_random_index(&q->random, self->way_count)];
  for (int32_t draws = lsdl_random_index(&q->random, 4); draws; draws--) {
    way *other = &self->ways[lsdl_random_index(&q->random, self->way_count)];
    if (other->gain * chosen->work > chosen->gain * other->work) chosen = other;
  }
  return chosen;
}

static lsdl_status try_one(lsdl_quest *q, trials *self, int64_t until) {
  lsdl_learner *l = &q->prover->learner;
  way *w = choose_way(q, self);
  int64_t start = q->store->meter.work, conflicts = l->conflicts + self->conflicts;
  int64_t *cost = &self->current[q->objective], before = *cost;
  lsdl_pick(q, w->picker, w->how, w->size);
  if (!w->picker->picked.count) return LSDL_OK;
  mark_free(q, self, w);
  lsdl_clear_assumptions(l, true), assume_rest(q, self, w);
  bool kick = self->band && self->stuck > STUCK_TRIALS;
  bool level = kick || (self->stuck > STUCK_TRIALS && lsdl_random_index(&q->random, 2));
  if (level) assume_change(q, w->picker);
  l->targeted = true;
  if (kick) scatter(q, w->picker);
  else if (lsdl_random_index(&q->random, 2)) lsdl_prefer_cheapest(q);
  lsdl_status status = LSDL_OK;
  for (int64_t stride = !level; status == LSDL_OK && !lsdl_quest_is_over(q); stride = 1) {
    if (!kick) lsdl_add_assumption(l, lsdl_at_most(lsdl_cost_integer(q), *cost - stride));
    status = lsdl_ask_prover(q, -self->band, until + (until - start),
                             LSDL_MAX(conflicts - l->conflicts, 1));
    if (status == LSDL_OK) lsdl_copy_values(self->current, q->found, q->component);
    if (kick || *cost >= before || q->store->meter.work > until) break;
  }
  if (lsdl_is_fatal(status) || q->prover->unfit) return status;
  if (status != LSDL_OK && !kick)
    w->size = lsdl_adapted_size(w->picker, w->size, status == LSDL_FAILED);
  w->gain = 0.9 * w->gain + LSDL_MAX((double)before - (double)*cost, 0);
  w->work = 0.9 * w->work + (double)(q->store->meter.work - start);
  self->stuck = *cost != before || (kick && status == LSDL_OK) ? 0 : self->stuck + 1;
  self->idle = self->seen < q->improved ? 0 : self->idle + 1, self->seen = q->improved;
  if (!self->band && self->idle % 50 == 49) self->conflicts += 1 + self->conflicts / 8;
  return LSDL_OK;
}

static int64_t draw_band(lsdl_quest *q, const trials *self) {
  static const int32_t divisors[] = {0, 30, 8, 3};
  int32_t divisor = divisors[lsdl_random_index(&q->random, LSDL_LENGTH(divisors))];
  if (!divisor || self->seen < q->improved || self->idle < RESTLESS_TRIALS || q->prover->capped)
    return 0;
  lsdl_wide gap = LSDL_MIN(lsdl_best_cost(q) - q->floor, lsdl_abs(lsdl_best_cost(q)));
  return lsdl_clamp(1 + gap / divisor);
}

/* Goes to the best solution if another search has found it, or the band no longer reaches. */
static lsdl_status catch_up(lsdl_quest *q, trials *self) {
  if (self->band && self->seen == q->improved && q->followed == q->accepted &&
      self->current[q->objective] <= lsdl_best_cost(q) + self->band)
    return lsdl_update_prover(q, -self->band);
  if (self->current[q->objective] != lsdl_best_cost(q)) q->followed = -1;
  if (self->seen < q->improved) self->idle = self->stuck = 0;
  lsdl_copy_values(self->current, q->best, q->component), self->seen = q->improved;
  return lsdl_update_prover(q, -self->band);
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  trials *self = state;
  if (!lsdl_can_prove(q, until - q->store->meter.work)) return LSDL_LIMIT;
  lsdl_status status = lsdl_engage_prover(q, -(self->band = draw_band(q, self)));
  if (status != LSDL_OK) return status;
  if (!prepare(q, self)) return lsdl_prover_verdict(q->prover, LSDL_NO_MEMORY);
  lsdl_copy_values(self->current, q->best, q->component);
  while (self->way_count && status == LSDL_OK &&
         (status = lsdl_quest_step(q, 100, until)) == LSDL_OK &&
         (status = catch_up(q, self)) == LSDL_OK)
    status = try_one(q, self, until);
  if (self->band) q->followed = -1;
  return status;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  trials *self = *state = lsdl_alloc(&q->store->heap, 1, sizeof *self);
  if (!self || !lsdl_picker_init(&self->pickers[0], q, false) ||
      !lsdl_picker_init(&self->pickers[1], q, true))
    return LSDL_NO_MEMORY;
  if (!(self->current =
            lsdl_alloc(&q->store->heap, (size_t)q->store->domains.count, sizeof *self->current)))
    return LSDL_NO_MEMORY;
  self->conflicts = FIRST_CONFLICTS,
  self->pickers[0].values = self->pickers[1].values = self->current;
  if (!lsdl_is_part(q->component, q->objective)) return LSDL_FAILED;
  return lsdl_verdict(LSDL_MAX(self->pickers[0].decisions.count, self->pickers[1].decisions.count) >
                      LSDL_FIRST_NEIGHBOURHOOD);
}

static void close(lsdl_quest *q, void *state) {
  trials *self = state;
  lsdl_heap *heap = &q->store->heap;
  for (int32_t i = 0; i < PICKERS; i++) lsdl_picker_release(&self->pickers[i], heap);
  LSDL_RELEASE(heap, self->orders), LSDL_RELEASE(heap, self->marks);
  lsdl_free(heap, self->current), lsdl_free(heap, self);
}

const lsdl_improver lsdl_trials = {open, run, close, "neighbourhoods on the learner"};
