/* Constraints that are not links: attaching them, feeding them moves, and laying blame. */
#include "search/local/state.h"

static void update_standing(lsdl_searcher *s, lsdl_tracked *t) {
  int32_t id = t->gauge.constraint->id;
  bool violated = t->gauge.violation;
  if (violated == (s->attachments.at[id].violated_at >= 0)) return;
  if (!violated) {
    lsdl_note_satisfied(s, id);
    return;
  }
  lsdl_note_violated(s, id);
  /* The thesis's sweep visits every variable, so it meets those that an earlier move disturbed. */
  if (!s->method.tuned) s->stamp++, lsdl_blame(s, t);
}

void lsdl_free_tracked(lsdl_searcher *s, lsdl_tracked *t) {
  lsdl_close_gauge(&t->gauge, s->heap);
  lsdl_free(s->heap, t);
}

static void start_multipliers(lsdl_searcher *s, lsdl_tracked *t) {
  const lsdl_method *method = &s->method;
  lsdl_gauge *g = &t->gauge;
  if (!method->tuned) g->scale = 0;
  t->base = method->initial == LSDL_FIRST_VIOLATION ? lsdl_raised(0, LSDL_MAX(g->violation, 1))
                                                    : method->initial;
  t->base += method->objective == LSDL_OBJECTIVE_VIOLATION;
  g->weight = (lsdl_cost)t->base, g->flat = method->objective == LSDL_OBJECTIVE_COUNT;
  if (method->grain == LSDL_PER_CONSTRAINT_AND_TUPLE) {
    t->illegals = &s->illegals, t->fingerprint = lsdl_mix(~++s->stamp);
    for (int32_t i = 0; i < g->constraint->arity; i++)
      t->fingerprint += lsdl_fingerprint(i, g->values[i]);
  }
  t->cost = lsdl_cost_of(t);
}

bool lsdl_track(lsdl_searcher *s, const lsdl_constraint *c) {
  lsdl_attachment *attachment = &s->attachments.at[c->id];
  size_t words = (size_t)c->arity * (attachment->lazy ? 2 : 1);
  lsdl_tracked *t = lsdl_alloc(s->heap, 1, sizeof *t + words * sizeof(int64_t));
  if (!lsdl_got(s, t)) return false;
  attachment->form = LSDL_GAUGE, attachment->tracked = t;
  t->ops = c->kind->gauge, t->changed_at = ++s->epoch;
  t->gauge = (lsdl_gauge){c, (int64_t *)(t + 1), .state = NULL};
  t->supported = (uint64_t *)(t->gauge.values + c->arity);
  for (int32_t i = 0; i < c->arity; i++) {
    t->gauge.values[i] = s->values.at[c->scope[i]];
    if (!lsdl_got(s, LSDL_PUSH(s->heap, s->cells.at[c->scope[i]].uses, (lsdl_use){t, i})))
      return false;
  }
  if (!lsdl_got(s, LSDL_RESERVE(s->heap, s->positions, c->arity) &&
                       (!t->ops->open || t->ops->open(&t->gauge, s->store->domains.at, s->heap))))
    return false;
  if (t->ops->measure) t->gauge.violation = t->ops->measure(&t->gauge);
  start_multipliers(s, t);
  update_standing(s, t);
  lsdl_define_outputs(s, t);
  return true;
}

void lsdl_untrack(lsdl_searcher *s, int32_t id) {
  lsdl_tracked *t = s->attachments.at[id].tracked;
  const lsdl_constraint *c = t->gauge.constraint;
  for (int32_t i = c->arity - 1; i >= 0; i--) {
    lsdl_cell *cell = &s->cells.at[c->scope[i]];
    if (cell->definer == t) lsdl_undefine(s, c->scope[i]);
    int32_t index = --cell->uses.count;
    while (cell->uses.at[index].tracked != t) index--;
    cell->uses.at[index] = cell->uses.at[cell->uses.count];
  }
  lsdl_idset_remove(&s->raised_gauges, id);
  lsdl_free_tracked(s, t);
}

static void make_stale(lsdl_searcher *s, lsdl_tracked *t) {
  if (t->stale) return;
  t->stale = true, t->next_stale = NULL;
  if (s->first_stale) s->last_stale->next_stale = t;
  else s->first_stale = t;
  s->last_stale = t;
}

static void set_value(lsdl_searcher *s, lsdl_var x, int64_t value) {
  const lsdl_cell *cell = &s->cells.at[x];
  if (value == s->values.at[x]) return;
  s->values.at[x] = value, s->epoch += !s->probing;
  if (s->broken) return;
  if (cell->row && cell != s->priced) {
    lsdl_move_links(s, x, lsdl_slot_of(cell->layout, value));
    if (s->priced) s->priced->entangled = true;
  }
  for (int32_t i = 0; i < cell->uses.count; i++) {
    lsdl_tracked *t = cell->uses.at[i].tracked;
    lsdl_feed(t, cell->uses.at[i].position, value);
    lsdl_charge(s, t->gauge.effort);
    lsdl_cost cost = lsdl_cost_of(t);
    s->cost += cost - t->cost, t->cost = cost;
    if (!s->probing) t->changed_at = s->epoch, update_standing(s, t);
    if (t->outputs && t != cell->definer) make_stale(s, t);
  }
  lsdl_charge(s, 5 + 15 * (int64_t)cell->uses.count);
}

/* A defined variable stays in its domain; if that is the wrong value, its definer is violated. */
static void compute_outputs(lsdl_searcher *s, lsdl_tracked *t) {
  const lsdl_constraint *c = t->gauge.constraint;
  int32_t first, end = lsdl_output_span(t, &first);
  for (int32_t i = first; i < end; i++) {
    lsdl_var y = c->scope[i];
    if (s->cells.at[y].definer != t) continue;
    set_value(s, y, lsdl_domain_nearest(lsdl_dom(s->store, y), t->ops->compute(&t->gauge, i)));
  }
}

/* Definitions have no cycle, so this ends. */
static void recompute_stale(lsdl_searcher *s) {
  while (s->first_stale) {
    lsdl_tracked *t = s->first_stale;
    s->first_stale = t->next_stale, t->stale = false;
    compute_outputs(s, t);
  }
}

void lsdl_assign(lsdl_searcher *s, lsdl_var x, int64_t value) {
  set_value(s, x, value);
  recompute_stale(s);
}

void lsdl_recompute(lsdl_searcher *s, lsdl_tracked *t) {
  make_stale(s, t);
  recompute_stale(s);
}

/* Returns the list of definers still to be searched for suspects, with x's if that is new. */
static lsdl_tracked *accuse(lsdl_searcher *s, lsdl_var x, lsdl_tracked *definers) {
  lsdl_tracked *definer = s->cells.at[x].definer;
  if (!definer) lsdl_idset_add(&s->suspects, x);
  /* Its inputs cannot change a fixed variable, and may be out of focus. */
  if (!definer || definer->blamed_at == s->stamp || lsdl_is_fixed(lsdl_dom(s->store, x)))
    return definers;
  definer->blamed_at = s->stamp, definer->next_blamed = definers;
  return definer;
}

void lsdl_suspect(lsdl_searcher *s, lsdl_var x) {
  for (lsdl_tracked *definers = accuse(s, x, NULL); definers;) {
    const lsdl_constraint *c = definers->gauge.constraint;
    definers = definers->next_blamed;
    for (int32_t i = 0; i < c->arity; i++) definers = accuse(s, c->scope[i], definers);
    lsdl_charge(s, 4 * (int64_t)c->arity);
  }
}

static bool can_help(const lsdl_searcher *s, const lsdl_tracked *t, int32_t position) {
  int32_t direction =
      t->ops->direction && s->method.tuned ? t->ops->direction(&t->gauge, position) : 0;
  const lsdl_domain *d = lsdl_dom(s->store, t->gauge.constraint->scope[position]);
  return !direction || t->gauge.values[position] != (direction > 0 ? d->max : d->min);
}

void lsdl_blame(lsdl_searcher *s, lsdl_tracked *t) {
  const lsdl_constraint *c = t->gauge.constraint;
  /* The thesis's sweep examines every variable, which a narrower blame would not match. */
  bool all = !t->ops->blame || !s->method.tuned;
  int32_t count = all ? c->arity : t->ops->blame(&t->gauge, s->positions.at);
  for (int32_t i = 0; i < count; i++) {
    int32_t position = all ? i : s->positions.at[i];
    if (can_help(s, t, position)) lsdl_suspect(s, c->scope[position]);
  }
  lsdl_charge(s, 4 * (int64_t)count);
}
