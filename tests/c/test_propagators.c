/* Every specimen's post and propagators, against its naive definition. */
#include "model.h"
#include "shorthand.h"
#include "store/propagate.h"

#include <string.h>

enum { MAX_ENUMERATED = 200, MAX_ARITY = 32, STEPS = 12 };

/* Whether a change was consistent. Only large numbers excuse a fault. */
static bool stands(const bench *b, lsdl_status status) {
  CHECK(status == LSDL_OK || status == LSDL_FAILED ||
        (status == LSDL_OVERFLOW && b->model.climate != SMALL_DOMAINS));
  return status == LSDL_OK;
}

static bool in_domains(const bench *b, const int64_t *tuple) {
  for (lsdl_var x = 0; x < b->model.count; x++)
    if (!lsdl_contains(lsdl_dom(&b->store, x), tuple[x])) return false;
  return true;
}

static bool fix_some(bench *b, const int64_t *tuple, uint32_t which) {
  for (lsdl_var x = 0; x < b->model.count; x++)
    if (which >> x & 1 && !lsdl_fix(&b->store, x, tuple[x])) return false;
  return true;
}

/* Some variables are fixed before the post and the others after it, at once or
 * one by one. */
static void decides_ground_tuples(void) {
  bench b;
  open_bench(&b);
  for (int32_t trial = 0; trial < 20; trial++) {
    const int64_t *tuple = b.model.tuples[draw_index(b.model.tuple_count)];
    int32_t height = lsdl_checkpoint(&b.store);
    CHECK(fix_some(&b, tuple, one_in(2) ? 0 : (uint32_t)draw_index(1 << b.model.count)));
    lsdl_status status = settle(&b.store, post_on_bench(&b, !one_in(3)));
    for (int32_t i = draw_index(2 * b.model.count); status == LSDL_OK && i > 0; i--)
      status = settle(&b.store, fix_some(&b, tuple, 1U << draw_index(b.model.count)));
    if (status == LSDL_OK) status = settle(&b.store, fix_some(&b, tuple, UINT32_MAX));
    if (stands(&b, status))
      for (lsdl_var x = 0; x < b.store.domains.count; x++)
        CHECK(lsdl_is_fixed(lsdl_dom(&b.store, x)));
    CHECK(status == LSDL_OVERFLOW || status == instance_holds(&b.instance, tuple));
    lsdl_backtrack(&b.store, height);
  }
  close_bench(&b);
}

static bool is_enumerable(const lsdl_store *store, const lsdl_constraint *c) {
  lsdl_wide tuples = 1;
  for (int32_t i = 0; i < c->arity && tuples <= MAX_ENUMERATED; i++)
    tuples *= lsdl_domain_size(lsdl_dom(store, c->scope[i]));
  return tuples <= MAX_ENUMERATED && c->arity <= MAX_ARITY;
}

static bool next_tuple(const lsdl_store *store, const lsdl_constraint *c, int64_t *values,
                       int32_t *ranks) {
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[i]);
    ranks[i] = values[i] == d->max ? 0 : ranks[i] + 1;
    values[i] = ranks[i] ? lsdl_domain_up(d, values[i] + 1) : d->min;
    if (ranks[i]) return true;
  }
  return false;
}

static bool repeats_agree(const lsdl_constraint *c, const int64_t *values) {
  for (int32_t i = 0; i < c->arity; i++)
    for (int32_t j = 0; j < i; j++)
      if (c->scope[i] == c->scope[j] && values[i] != values[j]) return false;
  return true;
}

/* What the constraint claims at a fixpoint: entailment, arc consistency, and
 * which values have support. */
static void check_claims(lsdl_store *store, lsdl_constraint *c) {
  bool supported[MAX_ARITY][MAX_ENUMERATED] = {0};
  int64_t values[MAX_ARITY];
  int32_t ranks[MAX_ARITY] = {0};
  for (int32_t i = 0; i < c->arity; i++) values[i] = lsdl_dom(store, c->scope[i])->min;
  do {
    if (!repeats_agree(c, values)) continue;
    lsdl_status status = c->kind->holds(c, values, &store->scratch);
    if (status == LSDL_OVERFLOW) return;
    bool holds = status == LSDL_OK;
    CHECK(holds || c->standing == LSDL_ACTIVE);
    for (int32_t i = 0; i < c->arity; i++) supported[i][ranks[i]] |= holds;
  } while (next_tuple(store, c, values, ranks));
  lsdl_arena_rewind(&store->scratch, 0);

  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[i]);
    int32_t size = (int32_t)lsdl_domain_size(d), rank = draw_index(size);
    CHECK(!c->eager || !c->kind->arc_consistent || !memchr(supported[i], false, (size_t)size));
    lsdl_status answer = lsdl_has_support(store, c, c->scope[i], lsdl_domain_nth(d, rank));
    CHECK(supported[i][rank] ? answer == LSDL_OK
                             : answer == LSDL_FAILED || !c->kind->arc_consistent);
  }
}

static void check_output(const lsdl_store *store, const lsdl_constraint *c) {
  for (int32_t i = 0; i < c->arity; i++)
    if (i != c->output && !lsdl_is_fixed(lsdl_dom(store, c->scope[i]))) return;
  CHECK(lsdl_is_fixed(lsdl_dom(store, c->scope[c->output])));
}

static void check_fixpoint(lsdl_store *store) {
  uint64_t before = fingerprint(store);
  for (int32_t id = 0; id < store->constraints.count; id++) {
    lsdl_constraint *c = store->constraints.at[id];
    if (is_enumerable(store, c)) check_claims(store, c);
    if (c->eager && c->output >= 0) check_output(store, c);
  }
  CHECK(fingerprint(store) == before);
}

static bool narrow_at_random(bench *b) {
  lsdl_var x = draw_index(b->model.count);
  int64_t value = b->model.tuples[draw_index(b->model.tuple_count)][x];
  switch (draw_index(5)) {
  case 0: return lsdl_fix(&b->store, x, value);
  case 1: return lsdl_set_min(&b->store, x, value);
  case 2: return lsdl_set_max(&b->store, x, value);
  default: return lsdl_remove(&b->store, x, value);
  }
}

/* After a change whose own result is given, propagates without losing a
 * solution. */
static bool settles_soundly(bench *b, const bool *solutions, bool changed) {
  lsdl_status status = settle(&b->store, changed);
  bool consistent = stands(b, status);
  for (int32_t t = 0; status != LSDL_OVERFLOW && t < b->model.tuple_count; t++)
    CHECK(!solutions[t] || (consistent && in_domains(b, b->model.tuples[t])));
  if (consistent) check_fixpoint(&b->store);
  return consistent;
}

static void prunes_soundly_and_backtracks(void) {
  bench b;
  open_bench(&b);
  bool solutions[MAX_TUPLES] = {0}, left[MAX_TUPLES] = {0};
  for (int32_t t = 0; t < b.model.tuple_count; t++)
    solutions[t] = instance_holds(&b.instance, b.model.tuples[t]) == LSDL_OK;
  int32_t heights[STEPS + 1] = {lsdl_checkpoint(&b.store)}, depth = 1;
  uint64_t prints[STEPS + 1] = {fingerprint(&b.store)};
  bool posted = settles_soundly(&b, solutions, post_on_bench(&b, !one_in(4)));
  for (int32_t step = 0; posted && step < STEPS; step++) {
    prints[depth] = fingerprint(&b.store), heights[depth++] = lsdl_checkpoint(&b.store);
    bool narrowed = narrow_at_random(&b) && (one_in(2) || narrow_at_random(&b));
    for (int32_t t = 0; t < b.model.tuple_count; t++)
      left[t] = narrowed && solutions[t] && in_domains(&b, b.model.tuples[t]);
    bool consistent = settles_soundly(&b, left, narrowed);
    if (consistent && !one_in(4)) continue;
    depth = consistent ? 1 + draw_index(depth - 1) : depth - 1;
    lsdl_backtrack(&b.store, heights[depth]);
    CHECK(fingerprint(&b.store) == prints[depth]);
  }
  lsdl_backtrack(&b.store, heights[0]);
  CHECK(fingerprint(&b.store) == prints[0]);
  close_bench(&b);
}

/* False if the propagator fails. */
static bool check_second_run(lsdl_store *store, lsdl_constraint *c) {
  if (c->standing != LSDL_ACTIVE) return true;
  if (!c->kind->propagate(store, c)) return false;
  if (!c->kind->idempotent) return true;
  int32_t height = lsdl_checkpoint(store);
  CHECK(c->kind->propagate(store, c));
  for (int32_t i = height; i < store->trail.count; i++)
    CHECK(store->trail.at[i].kind != LSDL_UNDO_MASK && store->trail.at[i].kind != LSDL_UNDO_BOUNDS);
  return true;
}

static void is_idempotent_where_claimed(void) {
  bench b;
  open_bench(&b);
  bool consistent = post_on_bench(&b, true);
  for (int32_t step = 0; consistent && step < STEPS; step++) {
    for (int32_t id = 0; consistent && id < b.store.constraints.count; id++)
      consistent = check_second_run(&b.store, b.store.constraints.at[id]);
    consistent = consistent && narrow_at_random(&b);
  }
  close_bench(&b);
}

/* Bisection cannot refute this, and each attempt shaves a little off the bounds. */
static void creeping_bisection_is_cut_short(void) {
  lsdl_store store;
  lsdl_store_init(&store);
  lsdl_var x = new_range(&store, 0, 1000000000);
  lsdl_node nodes[] = {{LSDL_AT_LEAST, 6, 0}, {LSDL_ABS, 4, 0},      {LSDL_SUBTRACT, 3, 0},
                       {LSDL_VARIABLE, 1, x}, {LSDL_VARIABLE, 1, x}, {LSDL_CONSTANT, 1, 7}};
  lsdl_begin_post(&store, true);
  settle(&store, lsdl_post_comparison(&store, nodes, LSDL_LENGTH(nodes)));
  CHECK(store.meter.work < 10000000);
  lsdl_store_release(&store);
}

void add_propagators_tests(void) {
  PROPERTY(creeping_bisection_is_cut_short, 1);
  SPECIMEN_PROPERTY(decides_ground_tuples, 200);
  SPECIMEN_PROPERTY(prunes_soundly_and_backtracks, 200);
  SPECIMEN_PROPERTY(is_idempotent_where_claimed, 200);
}
