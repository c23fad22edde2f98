/* The reason that is valid for any propagator: what it prunes follows from its scope's domains. */
#include "search/encode/encoder.h"

typedef struct {
  lsdl_propagator base;
  lsdl_encoder *e;
  lsdl_constraint *c;
  const lsdl_integer *x;
} deputy;

static bool is_holed(const lsdl_encoder *e, lsdl_var x) {
  return lsdl_idset_word(&e->holed, x >> 6) & lsdl_bit(x);
}

/* Whether the premises have made the learner's domains at least as small as the store's. */
static bool is_ready(const lsdl_learner *l, const deputy *self, bool *holed, bool *fixed) {
  for (int32_t i = 0; i < self->c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(self->e->store, self->c->scope[i]);
    if (lsdl_lowest(l, self->x[i]) < d->min || lsdl_highest(l, self->x[i]) > d->max) return false;
    *holed |= is_holed(self->e, self->c->scope[i]), *fixed &= lsdl_is_settled(l, self->x[i]);
  }
  return !*holed || lsdl_is_true(l, self->e->context);
}

static lsdl_status check(lsdl_learner *l, const deputy *self) {
  int64_t *values = lsdl_learner_scratch(l, self->c->arity, sizeof *values);
  if (!values) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < self->c->arity; i++) values[i] = lsdl_lowest(l, self->x[i]);
  return self->c->kind->holds(self->c, values, &l->scratch);
}

/* Runs the store's propagator on the learner's bounds, and reads its own off. */
static lsdl_status try_out(const lsdl_learner *l, const deputy *self, lsdl_interval *bounds) {
  lsdl_store *store = self->e->store;
  lsdl_constraint *c = self->c;
  int32_t height = lsdl_checkpoint(store);
  size_t mark = store->scratch.top;
  uint8_t standing = c->standing;
  bool consistent = store->isolated = true;
  for (int32_t i = 0; consistent && i < c->arity; i++)
    consistent = lsdl_set_bounds(store, c->scope[i], lsdl_lowest(l, self->x[i]),
                                 lsdl_highest(l, self->x[i]));
  lsdl_status status = lsdl_outcome(store, consistent && c->kind->propagate(store, c));
  for (int32_t i = 0; i < c->arity; i++) bounds[i] = lsdl_bounds(lsdl_dom(store, c->scope[i]));
  /* An inner constraint shares its id with the one that reifies it, which the trail restores. */
  lsdl_unwind(store, height);
  c->standing = standing, store->isolated = false;
  lsdl_arena_rewind(&store->scratch, mark);
  store->meter.work += 100 + 40 * (int64_t)c->arity;
  return status;
}

static bool run(lsdl_learner *l, lsdl_propagator *p) {
  const deputy *self = (const deputy *)p;
  int32_t arity = self->c->arity;
  bool holed = false, fixed = true, prunes = false;
  if (!lsdl_is_live(self->e->store->constraints.at[self->c->id]) ||
      !is_ready(l, self, &holed, &fixed) || (!fixed && lsdl_is_creeping(p)))
    return true;
  lsdl_interval *bounds = lsdl_learner_scratch(l, arity, sizeof *bounds);
  if (!bounds) return false;
  lsdl_status status = fixed ? check(l, self) : try_out(l, self, bounds);
  if (lsdl_is_fatal(status)) return l->fault = status, false;
  if (status == LSDL_OVERFLOW && !fixed) return true;
  l->overflowed |= status == LSDL_OVERFLOW;
  for (int32_t i = 0; status == LSDL_OK && !fixed && i < arity; i++)
    prunes |=
        bounds[i].low > lsdl_lowest(l, self->x[i]) || bounds[i].high < lsdl_highest(l, self->x[i]);
  if (status == LSDL_OK && !prunes) return true;
  for (int32_t i = 0; i < arity; i++)
    lsdl_cite_lowest(l, self->x[i]), lsdl_cite_highest(l, self->x[i]);
  if (holed && !fixed) lsdl_cite(l, self->e->context);
  lsdl_reason reason = lsdl_close_reason(l);
  if (status != LSDL_OK) return lsdl_imply(l, LSDL_FALSE, reason);
  for (int32_t i = 0; i < arity; i++)
    if (!lsdl_imply(l, lsdl_at_least(self->x[i], bounds[i].low), reason) ||
        !lsdl_imply(l, lsdl_at_most(self->x[i], bounds[i].high), reason))
      return false;
  return true;
}

void lsdl_encode_by_default(lsdl_encoder *e, lsdl_subject s) {
  static const lsdl_propagator_ops ops = {LSDL_COSTLY_QUEUE, true, .run = run};
  lsdl_learner *l = e->l;
  if (lsdl_is_false(l, s.condition)) return;
  const lsdl_integer *x = lsdl_learner_copy(l, s.x, s.c->arity, sizeof *x);
  deputy *self = x ? lsdl_new_propagator(l, &ops, sizeof *self, s.condition) : NULL;
  if (!self) return;
  self->e = e, self->c = s.c, self->x = x;
  for (int32_t i = 0; i < s.c->arity; i++)
    lsdl_subscribe_bounds(l, &self->base, x[i]), l->variables[x[i].view / 2].halved = true;
}
