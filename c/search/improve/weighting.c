/* Lagrangian search with the objective's terms as the constraints, for terms that are 0 or 1, such
 * as wishes. Each has a multiplier, which rises while the search is stuck with the term costly. */
#include "search/improve/improvers.h"
#include "search/improve/wander.h"

enum { UNIT = 64 /* a gain this large doubles a term's weight */, REVIEW_PERIOD = 512 };

/* A raise of step comes after so many trials without improvement, and a decay after so many raises.
 */
static const struct {
  int32_t step, patience, period;
} tactics[] = {{16, 200, 20}, {16, 1500, 20}, {4, 500, 100}, {16, 6000, 10}};

typedef struct {
  int32_t term;  /* its index plus 1, or 0 for another variable */
  int32_t place; /* in costly, if it is */
  int32_t gain;
} standing;

typedef struct {
  lsdl_wanderer base;
  standing *standings; /* by variable */
  lsdl_var *costly, *raised;
  int32_t costly_count, raised_count;
  int32_t idle;   /* trials since the last improvement or raise */
  int32_t tactic; /* the next is tried when one fails */
} weighting;

static lsdl_term term_of(const weighting *self, lsdl_var x) {
  return self->base.quest->sum.terms.at[self->standings[x].term - 1];
}

static void update_costly(weighting *self, lsdl_var x) {
  standing *s = &self->standings[x];
  bool listed = s->place < self->costly_count && self->costly[s->place] == x;
  if (listed == (self->base.network.values[x] == (term_of(self, x).coefficient > 0))) return;
  if (!listed) self->costly[s->place = self->costly_count++] = x;
  else
    self->standings[self->costly[s->place] = self->costly[--self->costly_count]].place = s->place;
}

static lsdl_var start(lsdl_wanderer *w) {
  weighting *self = (weighting *)w;
  self->idle++;
  if (!self->costly_count) return LSDL_NO_VAR;
  return self->costly[lsdl_random_index(&w->quest->random, self->costly_count)];
}

/* A term's entries in the journal alternate, so each adds or takes away what its old value says. */
static int32_t judge(lsdl_wanderer *w, int64_t rise) {
  weighting *self = (weighting *)w;
  const lsdl_network *n = &w->network;
  lsdl_wide change = (lsdl_wide)rise * UNIT;
  LSDL_EACH(const lsdl_change, c, n->journal)
    if (c->id >= 0 && self->standings[c->id].gain)
      change += (lsdl_wide)term_of(self, c->id).coefficient * self->standings[c->id].gain *
                (1 - 2 * c->old);
  if (change < 0) self->idle = 0;
  return (change > 0) - (change < 0);
}

static void keep(lsdl_wanderer *w) {
  weighting *self = (weighting *)w;
  const lsdl_network *n = &w->network;
  LSDL_EACH(const lsdl_change, c, n->journal)
    if (c->id >= 0 && self->standings[c->id].term) update_costly(self, c->id);
}

static void raise_costly(weighting *self, int32_t step) {
  for (int32_t i = 0; i < self->costly_count; i++) {
    standing *s = &self->standings[self->costly[i]];
    if (!s->gain) self->raised[self->raised_count++] = self->costly[i];
    s->gain = lsdl_raised(s->gain, step);
  }
  self->idle = 0, self->base.quest->counts->multiplier_updates++;
}

static void decay(weighting *self, int32_t thirds) {
  int32_t kept = 0;
  for (int32_t i = 0; i < self->raised_count; i++) {
    standing *s = &self->standings[self->raised[i]];
    if ((s->gain = lsdl_decayed(s->gain, thirds))) self->raised[kept++] = self->raised[i];
  }
  self->base.quest->store->meter.work += 5 * (int64_t)self->raised_count;
  self->raised_count = kept;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  weighting *self = state;
  int64_t before = lsdl_best(q, q->objective);
  lsdl_begin_wandering(&self->base);
  decay(self, 0);
  for (int32_t i = 0; i < q->sum.terms.count; i++) update_costly(self, q->sum.terms.at[i].var);
  lsdl_status status;
  for (int64_t raises = 0, batches = 0; (status = lsdl_quest_step(q, 0, until)) == LSDL_OK;) {
    if ((status = lsdl_wander(&self->base)) != LSDL_OK) return status;
    if (++batches % REVIEW_PERIOD == 0) lsdl_review_moves(&self->base);
    if (self->idle < tactics[self->tactic].patience) continue;
    raise_costly(self, tactics[self->tactic].step);
    if (++raises % tactics[self->tactic].period == 0) decay(self, 2);
  }
  if (self->base.lowest >= before) self->tactic = (self->tactic + 1) % LSDL_LENGTH(tactics);
  return lsdl_end_wandering(&self->base, status);
}

static lsdl_status open(lsdl_quest *q, void **state) {
  static const lsdl_policy policy = {start, judge, NULL, keep};
  if (!lsdl_counts_truths(q)) return LSDL_FAILED;
  lsdl_status status = lsdl_open_wanderer(q, state, sizeof(weighting), &policy);
  if (status != LSDL_OK) return status;
  weighting *self = *state;
  lsdl_network *n = &self->base.network;
  size_t terms = (size_t)q->sum.terms.count;
  self->standings = lsdl_arena_alloc(&n->memory, (size_t)n->count, sizeof *self->standings);
  self->costly = lsdl_arena_alloc(&n->memory, terms, sizeof *self->costly);
  self->raised = lsdl_arena_alloc(&n->memory, terms, sizeof *self->raised);
  if (!self->standings || !self->costly || !self->raised) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < q->sum.terms.count; i++)
    self->standings[q->sum.terms.at[i].var].term = i + 1;
  return LSDL_OK;
}

const lsdl_improver lsdl_weighting = {open, run, lsdl_close_wanderer, "weighting"};
