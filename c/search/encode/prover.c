#include "search/encode/prover.h"

#include "search/encode/layers.h"

enum {
  BUDGET = 6000000, /* cells */
  BYTES_PER_CELL = 200,
  FREE_GARBAGE = 10000, /* variables, beyond as many as the base has */
  MAX_LISTED_HOLE = 8,  /* a narrower one is a premise for each value */
  SYNC_WORK_PER_SIZE = 10
};

void lsdl_prover_init(lsdl_prover *p, lsdl_store *store, lsdl_counts *counts) {
  *p = (lsdl_prover){store, counts, .budget = BUDGET};
}

void lsdl_prover_release(lsdl_prover *p) {
  lsdl_heap *heap = &p->store->heap;
  if (p->learner.heap) lsdl_encoder_release(&p->encoder), lsdl_learner_release(&p->learner);
  LSDL_RELEASE(heap, p->layers), LSDL_RELEASE(heap, p->integers), LSDL_RELEASE(heap, p->selectors);
  LSDL_RELEASE(heap, p->granted), LSDL_RELEASE(heap, p->premises), LSDL_RELEASE(heap, p->branched);
  lsdl_idset_release(heap, &p->mapped), lsdl_idset_release(heap, &p->encoded);
  lsdl_idset_release(heap, &p->selected);
  *p = (lsdl_prover){p->store,
                     p->counts,
                     .generation = p->generation + 1,
                     .synced = p->synced,
                     .owner = p->owner,
                     .branching = p->branching,
                     .budget = p->budget,
                     .hasty = p->hasty,
                     .unfit = p->unfit};
}

static void remove_from(lsdl_idset *set, int32_t first) {
  for (int32_t id; (id = lsdl_idset_next(set, first)) >= 0; first = id) lsdl_idset_remove(set, id);
}

void lsdl_prover_retreat(lsdl_prover *p) {
  int32_t height = p->store->low_water, count = p->layers.count;
  p->store->low_water = INT32_MAX, p->hinted_base = LSDL_MIN(p->hinted_base, height);
  while (count && p->layers.at[count - 1].height > height) count--;
  if (count == p->layers.count) return;
  if (!count) return lsdl_prover_release(p), (void)(p->hinted_base = height);
  const lsdl_layer *top = &p->layers.at[(p->layers.count = count) - 1];
  lsdl_clear_premises(&p->learner);
  for (int32_t origin = top->constraints; (origin = lsdl_idset_next(&p->selected, origin)) >= 0;
       origin++)
    lsdl_add_fact(&p->learner, lsdl_not(p->selectors.at[origin]));
  remove_from(&p->mapped, top->variables), remove_from(&p->encoded, top->constraints);
  remove_from(&p->selected, top->constraints);
}

int64_t lsdl_prover_price(lsdl_prover *p, const lsdl_component *component) {
  lsdl_prover_retreat(p);
  int64_t work = SYNC_WORK_PER_SIZE * component->size;
  if (p->layers.count) return work;
  LSDL_EACH_ID(id, &component->constraints) {
    const lsdl_constraint *c = p->store->constraints.at[id];
    if (lsdl_is_live(c)) work += lsdl_encoding_work(p->store, c);
  }
  p->store->meter.work += SYNC_WORK_PER_SIZE * component->size;
  return work + 300 * (int64_t)component->variables.count;
}

static bool has_open_variable(const lsdl_store *store, const lsdl_constraint *c) {
  for (int32_t i = 0; i < c->arity; i++)
    if (!lsdl_is_fixed(lsdl_dom(store, c->scope[i]))) return true;
  return false;
}

static bool is_in_force(const lsdl_constraint *c) {
  return c->standing != LSDL_RETIRED && c->standing != LSDL_WISHED;
}

/* Whether the learner says nothing that the component does not, and is not mostly garbage. */
static bool is_suitable(const lsdl_prover *p, const lsdl_component *component) {
  const lsdl_store *store = p->store;
  int32_t late = 0;
  if (p->learner.fault != LSDL_OK ||
      (p->first_size && p->learner.count / 2 > p->first_size + FREE_GARBAGE))
    return false;
  LSDL_EACH_ID(id, &p->encoded) {
    const lsdl_constraint *c = store->constraints.at[id];
    bool inside = lsdl_idset_word(&component->constraints, id >> 6) & lsdl_bit(id);
    if (is_in_force(c) ? !inside && lsdl_is_live(c) && has_open_variable(store, c)
                       : id < p->layers.at->constraints && !lsdl_idset_has(&p->selected, c->origin))
      return false;
  }
  for (int32_t id = p->layers.at->constraints; id < store->constraints.count; id++)
    late += is_in_force(store->constraints.at[id]);
  return late <= LSDL_MAX_LATE_CONSTRAINTS;
}

static bool open_learner(lsdl_prover *p) {
  lsdl_heap *heap = &p->store->heap;
  int64_t budget = p->budget;
  if (heap->limit)
    budget = LSDL_MIN(
        budget, (int64_t)((heap->limit - LSDL_MIN(heap->used, heap->limit)) / BYTES_PER_CELL));
  p->encoder = (lsdl_encoder){&p->learner, p->store, .budget = budget};
  lsdl_learner_init(&p->learner, heap, &p->store->meter, p->counts);
  return p->learner.fault == LSDL_OK;
}

static bool add_layers(lsdl_prover *p) {
  lsdl_store *store = p->store;
  lsdl_heap *heap = &store->heap;
  for (const lsdl_layer *top;
       !p->layers.count ||
       (top = &p->layers.at[p->layers.count - 1])->variables < store->domains.count ||
       top->constraints < store->constraints.count;) {
    lsdl_layer layer = lsdl_next_layer(p);
    if (!LSDL_PUSH(heap, p->layers, layer)) return false;
  }
  return LSDL_RESERVE(heap, p->integers, store->domains.count) &&
         LSDL_RESERVE(heap, p->selectors, store->constraints.count) &&
         lsdl_idset_reserve(heap, &p->mapped, store->domains.count) &&
         lsdl_idset_reserve(heap, &p->encoder.holed, store->domains.count) &&
         lsdl_idset_reserve(heap, &p->encoded, store->constraints.count) &&
         lsdl_idset_reserve(heap, &p->selected, store->constraints.count);
}

static void premise(lsdl_prover *p, lsdl_literal literal) {
  if (!lsdl_is_true(&p->learner, literal)) LSDL_APPEND(&p->learner, p->premises, literal);
}

static void premise_hole(lsdl_prover *p, lsdl_var x, int64_t low, int64_t high) {
  lsdl_learner *l = &p->learner;
  lsdl_integer integer = p->integers.at[x];
  if ((low = lsdl_value_from(l, integer, low)) > LSDL_MIN(high, lsdl_highest(l, integer))) return;
  lsdl_idset_add(&p->encoder.holed, x);
  if (high - low >= MAX_LISTED_HOLE) {
    lsdl_literal avoided = lsdl_new_boolean(l);
    lsdl_require_outside(&p->encoder, avoided, integer, (lsdl_interval){low, high});
    return premise(p, avoided);
  }
  for (; low <= high; low++) premise(p, lsdl_not(lsdl_equals(l, integer, low)));
}

static void premise_domain(lsdl_prover *p, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(p->store, x);
  if (d->min != LSDL_INF) premise(p, lsdl_at_least(p->integers.at[x], d->min));
  if (d->max != LSDL_SUP) premise(p, lsdl_at_most(p->integers.at[x], d->max));
  int64_t end = d->min;
  LSDL_EACH_RUN(run, d) {
    if (run.low != d->min) premise_hole(p, x, end + 1, run.low - 1);
    end = run.high;
  }
}

/* Causes come before their consequences, which then need not be premises of their own. */
static void list_premises(lsdl_prover *p) {
  lsdl_store *store = p->store;
  lsdl_idset listed = {0};
  p->premises.count = 0, lsdl_idset_clear(&p->encoder.holed);
  LSDL_EACH_ID(origin, &p->selected) {
    if (is_in_force(store->constraints.at[origin])) premise(p, p->selectors.at[origin]);
  }
  if (!lsdl_idset_reserve(&store->heap, &listed, store->domains.count))
    lsdl_out_of_memory(&p->learner);
  for (int32_t i = p->layers.at->height; i < store->trail.count && p->learner.fault == LSDL_OK;
       i++) {
    const lsdl_undo *undo = &store->trail.at[i];
    if (undo->kind > LSDL_UNDO_HOLE || !lsdl_idset_has(&p->mapped, undo->id) ||
        lsdl_idset_has(&listed, undo->id))
      continue;
    lsdl_idset_add(&listed, undo->id), premise_domain(p, undo->id);
  }
  store->meter.work += 10 * (int64_t)(store->trail.count - p->layers.at->height);
  lsdl_idset_release(&store->heap, &listed);
}

/* Whether the premises include all that was granted, so that the context can stand for them. */
static bool extends_granted(lsdl_prover *p) {
  lsdl_learner *l = &p->learner;
  bool extends = true;
  for (int32_t i = 0; i < p->premises.count; i++) {
    int32_t *slot = &l->slots[p->premises.at[i].view];
    if (!*slot || p->premises.at[*slot - 1].bound < p->premises.at[i].bound) *slot = i + 1;
  }
  LSDL_EACH(const lsdl_literal, old, p->granted) {
    int32_t slot = l->slots[old->view];
    extends &= lsdl_is_true(l, *old) || (slot && p->premises.at[slot - 1].bound >= old->bound);
  }
  LSDL_EACH(const lsdl_literal, literal, p->premises) l->slots[literal->view] = 0;
  return extends;
}

static void grant_premises(lsdl_prover *p) {
  lsdl_learner *l = &p->learner;
  lsdl_literal *context = &p->encoder.context;
  if (context->view && (!extends_granted(p) || lsdl_is_false(l, *context)))
    lsdl_add_fact(l, lsdl_not(*context)), *context = LSDL_TRUE;
  if (!context->view && p->premises.count) *context = lsdl_new_boolean(l);
  lsdl_add_premise(l, *context);
  p->granted.count = 0;
  LSDL_EACH(const lsdl_literal, literal, p->premises) {
    LSDL_APPEND(l, p->granted, *literal), lsdl_add_premise(l, *literal);
  }
  LSDL_EACH_ID(origin, &p->selected) {
    if (!is_in_force(p->store->constraints.at[origin]))
      lsdl_add_premise(l, lsdl_not(p->selectors.at[origin]));
  }
}

/* A view that has no bound, and no premise, gets the end of the range of values. */
static void cap_views(lsdl_prover *p) {
  lsdl_learner *l = &p->learner;
  p->capped = false;
  if (!l->unbounded) return;
  LSDL_EACH(const lsdl_literal, literal, p->premises) l->slots[literal->view] = 1;
  for (lsdl_view view = 0; view < 2 * l->count; l->slots[view++] = 0) {
    if (l->slots[view] || lsdl_bound_before(l, view, 0) > -LSDL_BEYOND) continue;
    lsdl_add_premise(l, (lsdl_literal){-LSDL_MAX_VALUE, view}), p->capped = true;
  }
}

static void advise(lsdl_prover *p, const lsdl_component *component) {
  lsdl_learner *l = &p->learner;
  int64_t total = 0;
  l->phases.count = p->branched.count = 0;
  for (const lsdl_phase *phase = p->branching; phase; phase = phase->next) total += phase->count;
  if (!LSDL_RESERVE(l->heap, p->branched, total)) return (void)lsdl_out_of_memory(l);
  for (const lsdl_phase *phase = p->branching; total && phase; phase = phase->next) {
    lsdl_branching_phase own = {p->branched.at + p->branched.count, 0, phase->ordering};
    for (int32_t i = 0; i < phase->count; i++)
      if (lsdl_is_part(component, phase->variables[i]))
        own.variables[own.count++] = p->integers.at[phase->variables[i]];
    p->branched.count += own.count, LSDL_APPEND(l, l->phases, own);
  }
}

lsdl_status lsdl_prover_sync(lsdl_prover *p, const lsdl_component *component) {
  lsdl_learner *l = &p->learner;
  if (p->unfit) return LSDL_LIMIT;
  lsdl_prover_retreat(p);
  if (p->layers.count && !is_suitable(p, component)) lsdl_prover_release(p);
  p->store->meter.work += SYNC_WORK_PER_SIZE * component->size;
  if ((!p->layers.count && !open_learner(p)) || !add_layers(p))
    return lsdl_prover_verdict(p, LSDL_NO_MEMORY);
  lsdl_clear_premises(l);
  lsdl_status status = lsdl_encode_layers(p, component);
  if (status != LSDL_OK) return lsdl_prover_verdict(p, status);
  if (!p->first_size) p->first_size = l->count;
  list_premises(p), grant_premises(p), cap_views(p), advise(p, component);
  if (p->synced && l->fault == LSDL_OK) p->synced(p->owner);
  return lsdl_prover_verdict(p, l->fault);
}

void lsdl_prover_limit(lsdl_prover *p, lsdl_integer objective, lsdl_wide limit) {
  lsdl_learner *l = &p->learner;
  /* A guard would hide from the core whether a cap is to blame. */
  if (p->capped) return lsdl_add_premise(l, lsdl_at_most(objective, limit));
  if (!l->guard_count) lsdl_guard(l, 0, p->encoder.context);
  lsdl_guard(l, 1, lsdl_at_most(objective, limit));
}

static bool blames_range(const lsdl_prover *p) {
  LSDL_EACH(const lsdl_literal, literal, p->learner.core)
    if (p->capped && (literal->bound == -LSDL_MAX_VALUE || literal->bound == LSDL_BEYOND))
      return true;
  return p->learner.overflowed;
}

lsdl_status lsdl_prover_verdict(lsdl_prover *p, lsdl_status status) {
  if (p->learner.fault != LSDL_OK) status = p->learner.fault;
  else if (status == LSDL_OK || status == LSDL_LIMIT || (status == LSDL_FAILED && !blames_range(p)))
    return status;
  lsdl_prover_release(p);
  p->unfit = true;
  return status == LSDL_INTERRUPTED ? status : LSDL_LIMIT;
}

lsdl_status lsdl_prover_relax(lsdl_prover *p, lsdl_integer objective, int64_t until) {
  lsdl_learner *l = &p->learner;
  lsdl_status status = lsdl_settle_premises(l);
  if (status == LSDL_OK && (!p->relaxation || p->relaxation->objective != objective.view)) {
    lsdl_backjump(l, 0), p->relaxation = lsdl_new_relaxation(l, objective.view);
    status = lsdl_settle_premises(l);
  }
  return lsdl_prover_verdict(p, status == LSDL_OK ? lsdl_solve_relaxation(l, p->relaxation, until)
                                                  : status);
}

void lsdl_prover_read(const lsdl_prover *p, const lsdl_component *component, int64_t *values) {
  LSDL_EACH_ID(x, &component->variables) {
    values[x] = lsdl_lowest(&p->learner, p->integers.at[x]);
  }
  p->store->meter.work += 3 * (int64_t)component->variables.count;
}

lsdl_status lsdl_prover_follow(lsdl_prover *p, const lsdl_component *component,
                               const int64_t *values) {
  lsdl_heap *heap = &p->store->heap;
  lsdl_wanted_value *wanted = lsdl_alloc(heap, (size_t)component->variables.count, sizeof *wanted);
  int32_t count = 0;
  if (!wanted) return lsdl_prover_verdict(p, LSDL_NO_MEMORY);
  LSDL_EACH_ID(x, &component->variables) {
    wanted[count++] = (lsdl_wanted_value){p->integers.at[x], values[x]};
  }
  lsdl_status status = lsdl_learner_follow(&p->learner, wanted, count);
  lsdl_free(heap, wanted);
  return lsdl_prover_verdict(p, status);
}
