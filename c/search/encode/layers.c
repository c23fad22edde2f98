#include "search/encode/layers.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/logic/membership.h"
#include "model/cliques.h"

#include <string.h>

static lsdl_layer layer_at(const lsdl_store *store, int32_t height, int32_t most) {
  lsdl_layer layer = {store->trail.count, store->domains.count, store->constraints.count};
  while (layer.height > height && store->constraints.count - layer.constraints <= most) {
    lsdl_undo_kind kind = store->trail.at[--layer.height].kind;
    layer.variables -= kind == LSDL_UNDO_VARIABLE,
        layer.constraints -= kind == LSDL_UNDO_CONSTRAINT;
  }
  return layer;
}

lsdl_layer lsdl_next_layer(const lsdl_prover *p) {
  lsdl_store *store = p->store;
  lsdl_layer now = layer_at(store, lsdl_checkpoint(store), 0);
  if (!p->layers.count && p->hinted_base) {
    int32_t most = LSDL_MIN(LSDL_MAX_LATE_CONSTRAINTS, now.constraints / 2);
    lsdl_layer hinted = layer_at(store, p->hinted_base, most);
    if (hinted.height == p->hinted_base && now.constraints - hinted.constraints <= most &&
        (!store->awakened_at || hinted.height < store->awakened_at))
      return hinted;
  }
  if (!store->awakened_at) return now;
  lsdl_layer asleep = layer_at(store, store->awakened_at - 1, INT32_MAX);
  const lsdl_layer *top = p->layers.count ? &p->layers.at[p->layers.count - 1] : NULL;
  return !top || asleep.variables > top->variables || asleep.constraints > top->constraints ? asleep
                                                                                            : now;
}

/* The store at the heights of the layers, where that differs from now. */
typedef struct {
  lsdl_prover *p;
  const lsdl_component *component;
  lsdl_domain **domains; /* by variable, or NULL */
  uint8_t *standings;    /* by constraint, plus 1; or 0 */
  lsdl_ids stack, fresh;
} past;

static int32_t height_of(const lsdl_prover *p, int32_t id, bool variable) {
  int32_t low = 0, high = p->layers.count - 1;
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if ((variable ? p->layers.at[middle].variables : p->layers.at[middle].constraints) <= id)
      low = middle + 1;
    else high = middle;
  }
  return p->layers.at[low].height;
}

static lsdl_domain *copy_domain(lsdl_learner *l, const lsdl_domain *d) {
  lsdl_domain *copy = lsdl_learner_scratch(l, 1, sizeof *copy);
  lsdl_range *holes = lsdl_learner_scratch(l, d->holes.count, sizeof *holes);
  if (!copy || !holes) return NULL;
  *copy = *d, copy->holes.at = holes;
  if (d->holes.count) memcpy(holes, d->holes.at, (size_t)d->holes.count * sizeof *holes);
  return copy;
}

static bool recall(past *then) {
  lsdl_prover *p = then->p;
  lsdl_store *store = p->store;
  lsdl_learner *l = &p->learner;
  then->domains = lsdl_learner_scratch(l, store->domains.count, sizeof(lsdl_domain *));
  then->standings = lsdl_learner_scratch(l, store->constraints.count, sizeof *then->standings);
  for (int32_t i = store->trail.count - 1; i >= p->layers.at->height && l->fault == LSDL_OK; i--) {
    const lsdl_undo *undo = &store->trail.at[i];
    store->meter.work += 10;
    if (undo->kind == LSDL_UNDO_STANDING && i >= height_of(p, undo->id, false))
      then->standings[undo->id] = (uint8_t)(undo->old + 1);
    if (undo->kind > LSDL_UNDO_HOLE || lsdl_idset_has(&p->mapped, undo->id) ||
        i < height_of(p, undo->id, true))
      continue;
    lsdl_domain **d = &then->domains[undo->id];
    if (*d || (*d = copy_domain(l, lsdl_dom(store, undo->id)))) lsdl_undo_narrowing(*d, undo);
  }
  return l->fault == LSDL_OK;
}

static lsdl_standing standing_of(const past *then, const lsdl_constraint *c) {
  return (lsdl_standing)(then->standings[c->id] ? then->standings[c->id] - 1 : c->standing);
}

static bool is_certain(const past *then, const lsdl_constraint *c) {
  return c->id < then->p->layers.at->constraints && standing_of(then, c) != LSDL_DORMANT;
}

static bool is_new(const lsdl_prover *p, const lsdl_constraint *c) {
  return !lsdl_idset_has(&p->encoded, c->id) && c->standing != LSDL_RETIRED &&
         c->standing != LSDL_WISHED;
}

static const lsdl_domain *domain_of(const past *then, lsdl_var x) {
  return then->domains[x] ? then->domains[x] : lsdl_dom(then->p->store, x);
}

/* A domain may be all that is left of X mod M #= R. */
static void note_stride(lsdl_encoder *e, const lsdl_domain *d, lsdl_integer x) {
  int64_t stride = 0;
  if (lsdl_is_fixed(d) || !lsdl_is_finite(d)) return;
  LSDL_EACH_RUN(run, d) {
    if (run.low < run.high || (stride = lsdl_gcd(stride, run.low - d->min)) == 1) return;
  }
  if (lsdl_domain_size(d) == 2 && stride > 3) return;
  int32_t start = e->terms.count;
  lsdl_add_term(e, 1, x), lsdl_note_equation(e, start, d->min, stride),
      lsdl_note_modulus(e, stride);
  e->terms.count = start;
}

static void map_as(past *then, lsdl_var x, lsdl_integer integer) {
  lsdl_prover *p = then->p;
  lsdl_wide from = -LSDL_UNBOUNDED;
  lsdl_idset_add(&p->mapped, x), p->integers.at[x] = integer;
  LSDL_EACH_RUN(run, domain_of(then, x)) {
    if (run.low != LSDL_INF)
      lsdl_require_outside(&p->encoder, LSDL_TRUE, integer, (lsdl_interval){from, run.low - 1});
    from = lsdl_widen(run.high) + 1;
  }
  if (from < LSDL_UNBOUNDED)
    lsdl_require_outside(&p->encoder, LSDL_TRUE, integer, (lsdl_interval){from, LSDL_UNBOUNDED});
  note_stride(&p->encoder, domain_of(then, x), integer);
  LSDL_APPEND(&p->learner, then->stack, x);
}

/* Variables at a fixed distance from one another share an integer. */
static void map_shifted(past *then, lsdl_var y) {
  lsdl_prover *p = then->p;
  lsdl_learner *l = &p->learner;
  p->store->meter.work += 5 * (int64_t)lsdl_watcher_count(p->store, y);
  LSDL_EACH_WATCHER(c, p->store, y) {
    int32_t sign;
    int64_t offset;
    if (c->arity != 2 || !lsdl_is_shift(c, &sign, &offset) || !is_new(p, c) ||
        !is_certain(then, c) || !lsdl_idset_has(&then->component->constraints, c->id))
      continue;
    lsdl_var x = c->scope[c->scope[0] == y];
    lsdl_integer same = sign > 0 ? p->integers.at[y] : lsdl_opposite(p->integers.at[y]);
    lsdl_wide shift = c->scope[0] == y ? -sign * offset : offset;
    if (lsdl_idset_has(&p->mapped, x) || !lsdl_is_value(shift + same.offset) ||
        !lsdl_is_bounded(l, same) || !lsdl_is_value(shift + lsdl_lowest(l, same)) ||
        !lsdl_is_value(shift + lsdl_highest(l, same)))
      continue;
    map_as(then, x, (lsdl_integer){(int64_t)shift + same.offset, same.view});
  }
}

static void map(past *then, lsdl_var x) {
  lsdl_prover *p = then->p;
  if (lsdl_idset_has(&p->mapped, x)) return;
  const lsdl_domain *d = domain_of(then, x);
  map_as(
      then, x,
      lsdl_new_integer(&p->learner, LSDL_MAX(d->min, -LSDL_BEYOND), LSDL_MIN(d->max, LSDL_BEYOND)));
  while (then->stack.count) map_shifted(then, then->stack.at[--then->stack.count]);
}

static lsdl_literal condition_of(past *then, const lsdl_constraint *c) {
  lsdl_prover *p = then->p;
  if (is_certain(then, c)) return LSDL_TRUE;
  if (!lsdl_idset_has(&p->selected, c->origin))
    p->selectors.at[c->origin] = lsdl_new_boolean(&p->learner);
  lsdl_idset_add(&p->selected, c->origin);
  return p->selectors.at[c->origin];
}

static void apply(past *then, lsdl_constraint *c, void (*action)(lsdl_encoder *, lsdl_subject)) {
  lsdl_prover *p = then->p;
  lsdl_learner *l = &p->learner;
  size_t mark = l->scratch.top;
  lsdl_integer *x = lsdl_learner_scratch(l, c->arity, sizeof *x);
  for (int32_t i = 0; x && i < c->arity; i++)
    map(then, c->scope[i]), x[i] = p->integers.at[c->scope[i]];
  if (l->fault == LSDL_OK && !l->refuted)
    action(&p->encoder, (lsdl_subject){c, x, condition_of(then, c)});
  lsdl_arena_rewind(&l->scratch, mark);
}

/* Pairs that differ say less than the clique that they make. */
static void add_cliques(past *then) {
  lsdl_prover *p = then->p;
  lsdl_learner *l = &p->learner;
  lsdl_cliques cliques;
  lsdl_status status = lsdl_find_tight_cliques(p->store, then->component, &cliques);
  if (status != LSDL_OK) l->fault = status;
  lsdl_integer *x = lsdl_learner_scratch(l, cliques.members.count, sizeof *x);
  for (int32_t i = 0; x && i < cliques.members.count; i++)
    x[i] = p->integers.at[cliques.members.at[i]];
  size_t mark = l->scratch.top;
  for (int32_t i = 0, first = 0; l->fault == LSDL_OK && !l->refuted && i < cliques.ends.count;
       first = cliques.ends.at[i++]) {
    lsdl_share_out_values(&p->encoder, LSDL_TRUE, x + first, cliques.ends.at[i] - first);
    lsdl_arena_rewind(&l->scratch, mark);
  }
  lsdl_release_cliques(p->store, &cliques);
}

static lsdl_status encode_fresh(past *then) {
  lsdl_prover *p = then->p;
  lsdl_learner *l = &p->learner;
  lsdl_store *store = p->store;
  LSDL_EACH_ID(x, &then->component->variables) { map(then, x); }
  /* The model's own Booleans become the literals for single values, if they come first. */
  for (int32_t pass = 0; pass < 2; pass++) {
    LSDL_EACH(const int32_t, id, then->fresh) {
      lsdl_constraint *c = store->constraints.at[*id];
      if ((lsdl_as_membership(c) == NULL) != pass) continue;
      lsdl_status status = lsdl_meter_check(&store->meter, INT64_MAX);
      if (status != LSDL_OK || l->fault != LSDL_OK) return status;
      store->meter.work += 100;
      if (standing_of(then, c) != LSDL_ENTAILED) apply(then, c, lsdl_encode);
      lsdl_idset_add(&p->encoded, *id);
    }
  }
  LSDL_EACH(const int32_t, id, then->fresh) {
    lsdl_constraint *c = store->constraints.at[*id];
    if (c->arity <= 3 && standing_of(then, c) != LSDL_ENTAILED && is_certain(then, c))
      apply(then, c, lsdl_channel_equation);
  }
  if (l->fault == LSDL_OK) lsdl_add_congruences(&p->encoder);
  if (!p->first_size && !p->selected.count && l->fault == LSDL_OK) add_cliques(then);
  return LSDL_OK;
}

lsdl_status lsdl_encode_layers(lsdl_prover *p, const lsdl_component *component) {
  lsdl_learner *l = &p->learner;
  past then = {p, .component = component};
  bool unmapped = false;
  LSDL_EACH_ID(x, &component->variables) { unmapped |= !lsdl_idset_has(&p->mapped, x); }
  LSDL_EACH_ID(id, &component->constraints) {
    if (is_new(p, p->store->constraints.at[id])) LSDL_APPEND(l, then.fresh, id);
  }
  lsdl_status status =
      (unmapped || then.fresh.count) && recall(&then) ? encode_fresh(&then) : LSDL_OK;
  LSDL_RELEASE(l->heap, then.stack), LSDL_RELEASE(l->heap, then.fresh);
  lsdl_arena_release(&l->scratch);
  return l->fault != LSDL_OK ? l->fault : status;
}
