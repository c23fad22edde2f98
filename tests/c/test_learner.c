/* The learner's encodings, reasons and nogoods, against the plain definitions. */
#include "constraints/logic/alias.h"
#include "constraints/logic/capture.h"
#include "scenario.h"
#include "search/learn/analysis.h"
#include "search/learn/verify.h"
#include "store/propagate.h"

#include <stdlib.h>
#include <string.h>

/* Full assignments of the learner's variables that are solutions. Whatever it infers must hold in
 * each of them. */
typedef struct {
  int64_t *bounds[MAX_TUPLES];
  int32_t count;
} witnesses;

static bool holds_in(const int64_t *witness, lsdl_literal p) { return witness[p.view] >= p.bound; }

static void check_nogood(void *listener, const lsdl_literal *clause, int32_t count) {
  const witnesses *all = listener;
  for (int32_t w = 0; w < all->count; w++) {
    int32_t i = 0;
    while (i < count && !holds_in(all->bounds[w], clause[i])) i++;
    CHECK(i < count);
  }
}

static void check_reason(lsdl_learner *l, const witnesses *all, const lsdl_rise *e, int32_t time) {
  if (e->kind == LSDL_BY_DECISION) return;
  int64_t least = LSDL_MAX(e->old + 1, e->bound - 3);
  lsdl_literal needed = {draw(LSDL_MIN(least, LSDL_MAX_VALUE), LSDL_MIN(e->bound, LSDL_MAX_VALUE)),
                         e->view};
  if (e == &l->conflict) needed.bound = e->bound;
  l->explanation.count = 0;
  lsdl_explain_event(l, e, needed.bound, time);
  LSDL_EACH(const lsdl_literal, p, l->explanation)
    CHECK(lsdl_is_true(l, *p) && lsdl_event_of(l, *p) < time);
  for (int32_t w = 0; w < all->count; w++) {
    bool applies = true;
    LSDL_EACH(const lsdl_literal, p, l->explanation) applies &= holds_in(all->bounds[w], *p);
    CHECK(!applies || holds_in(all->bounds[w], needed));
  }
  l->explanation.count = 0;
}

static lsdl_literal draw_decision(const lsdl_prover *p, const model *m) {
  const lsdl_learner *l = &p->learner;
  int32_t v = draw_index(m->count);
  if (one_in(3) || !lsdl_idset_has(&p->mapped, v)) {
    lsdl_integer x = {0, draw_index(2 * l->count)};
    return lsdl_at_least(x, one_in(2) ? lsdl_lowest(l, x) + 1 : lsdl_highest(l, x));
  }
  int64_t value = m->tuples[draw_index(m->tuple_count)][v];
  return (one_in(2) ? lsdl_at_least : lsdl_at_most)(p->integers.at[v], value);
}

/* Makes random decisions, and checks the reason for all that follows. */
static void dive(lsdl_prover *p, const model *m, const witnesses *all) {
  lsdl_learner *l = &p->learner;
  lsdl_clear_assumptions(l, false);
  if (lsdl_settle_premises(l) != LSDL_OK) return;
  bool consistent = true;
  for (int32_t tries = 0; consistent && tries < 20; tries++) {
    lsdl_literal decision = draw_decision(p, m);
    if (lsdl_is_true(l, decision) || lsdl_is_false(l, decision)) continue;
    CHECK(lsdl_open_level(l) && lsdl_decide(l, decision));
    if (l->every_node) lsdl_queue_propagator(l, l->every_node);
    consistent = lsdl_learner_propagate(l);
  }
  if (l->fault != LSDL_OK || l->overflowed) return;
  for (int32_t i = 0; i < LSDL_MIN(l->trail.count, 300); i++)
    check_reason(l, all, &l->trail.at[i], i);
  if (!consistent) check_reason(l, all, &l->conflict, l->trail.count);
  while (!consistent && lsdl_learn_from_conflict(l)) consistent = lsdl_learner_propagate(l);
  lsdl_backjump(l, 0);
}

static bool fits(const lsdl_store *store, const model *m, const int64_t *tuple) {
  for (int32_t v = 0; v < m->count; v++)
    if (!lsdl_contains(lsdl_dom(store, v), tuple[v])) return false;
  return true;
}

static lsdl_status try_tuple(lsdl_prover *p, const model *m, const int64_t *tuple) {
  lsdl_learner *l = &p->learner;
  lsdl_clear_assumptions(l, false);
  for (int32_t v = 0; v < m->count; v++) {
    lsdl_add_assumption(l, lsdl_at_least(lsdl_integer_of(p, v), tuple[v]));
    lsdl_add_assumption(l, lsdl_at_most(lsdl_integer_of(p, v), tuple[v]));
  }
  return lsdl_prover_search(p, INT64_MAX, l->conflicts + 1000);
}

static void check_tuples(lsdl_prover *p, const bench *b, witnesses *all) {
  const lsdl_learner *l = &p->learner;
  for (int32_t t = 0; t < b->model.tuple_count && !p->unfit; t++) {
    const int64_t *tuple = b->model.tuples[t];
    if (!fits(&b->store, &b->model, tuple)) continue;
    lsdl_status status = try_tuple(p, &b->model, tuple);
    CHECK(status == instance_holds(&b->instance, tuple) ||
          (status == LSDL_LIMIT && b->model.climate != SMALL_DOMAINS));
    if (status != LSDL_OK || !all) continue;
    size_t size = 2 * (size_t)l->count * sizeof *l->bounds;
    CHECK(all->bounds[all->count] = malloc(size));
    memcpy(all->bounds[all->count++], l->bounds, size);
  }
}

static bool post_somehow(bench *b) {
  static const lsdl_var ids[MAX_VARIABLES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
  return settle(&b->store, one_in(3) ? post_captured(&b->store, &b->instance, ids, one_in(2))
                                     : post_on_bench(b, one_in(2))) == LSDL_OK;
}

static void reasons_and_encodings_are_right(void) {
  static const lsdl_var seeds[MAX_VARIABLES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
  static bench b;
  open_bench(&b);
  lsdl_counts counts = {0};
  lsdl_component component = {0};
  lsdl_prover p;
  witnesses all = {0};
  lsdl_prover_init(&p, &b.store, &counts);
  CHECK(lsdl_component_gather(&b.store, &component, seeds, b.model.count));
  /* Then the post is a late one, over domains that it has not narrowed. */
  if (one_in(3)) CHECK(lsdl_prover_sync(&p, &component) == LSDL_OK);
  if (one_in(5)) p.budget = 0, p.encoder.budget = 0;
  if (post_somehow(&b) && lsdl_component_gather(&b.store, &component, seeds, b.model.count)) {
    uint64_t before = fingerprint(&b.store);
    CHECK(lsdl_prover_sync(&p, &component) == LSDL_OK);
    p.learner.publish = check_nogood, p.learner.listener = &all;
    check_tuples(&p, &b, &all);
    for (int32_t i = 0; i < 12 && !p.unfit && p.learner.fault == LSDL_OK; i++)
      dive(&p, &b.model, &all);
    if (one_in(4)) check_tuples(&p, &b, NULL);
    CHECK(fingerprint(&b.store) == before);
  }
  while (all.count) free(all.bounds[--all.count]);
  lsdl_prover_release(&p), lsdl_component_release(&b.store, &component);
  close_bench(&b);
}

/* Several constraints at once, which is where nogoods come from; also with their relaxation. */
static void nogoods_lose_no_solution(void) {
  scenario *sc = open_scenario();
  restart_scenario(sc, SMALL_DOMAINS, true);
  sc->engine.defaults.mode = LSDL_BATCH;
  while (sc->now.declared < sc->model.count) declare_step(sc);
  for (int32_t i = 0; i < 12 && count_solutions(sc) > 6; i++) post_step(sc);
  lsdl_prover *p = &sc->engine.prover;
  witnesses all = {0};
  CHECK(gather(sc, true) == LSDL_OK && lsdl_prover_sync(p, &sc->engine.component) == LSDL_OK);
  p->learner.publish = check_nogood, p->learner.listener = &all;
  if (one_in(2) &&
      lsdl_prover_relax(p, lsdl_integer_of(p, draw_index(sc->model.count)), INT64_MAX) == LSDL_OK)
    p->learner.every_node = &p->relaxation->base;
  for (int32_t round = 0; round < 2; round++) {
    for (int32_t t = 0; t < sc->model.tuple_count; t++) {
      if (!round && sc->now.refuted[t]) continue;
      if (!fits(&sc->engine.store, &sc->model, sc->model.tuples[t])) continue;
      CHECK(try_tuple(p, &sc->model, sc->model.tuples[t]) == lsdl_verdict(!sc->now.refuted[t]));
      size_t size = 2 * (size_t)p->learner.count * sizeof(int64_t);
      if (!round) all.bounds[all.count++] = memcpy(malloc(size), p->learner.bounds, size);
    }
    for (int32_t i = 0; !round && i < 40; i++) dive(p, &sc->model, &all);
  }
  while (all.count) free(all.bounds[--all.count]);
  close_scenario(sc);
}

static scenario *open_synced_problem(void) {
  scenario *sc = open_scenario();
  restart_scenario(sc, SMALL_DOMAINS, true);
  sc->engine.defaults.mode = LSDL_BATCH;
  while (sc->now.declared < sc->model.count) declare_step(sc);
  for (int32_t i = 0; i < 12 && count_solutions(sc) > 12; i++) post_step(sc);
  CHECK(gather(sc, true) == LSDL_OK);
  CHECK(lsdl_prover_sync(&sc->engine.prover, &sc->engine.component) == LSDL_OK);
  return sc;
}

static int64_t drawn_value(const scenario *sc, lsdl_var x) {
  return sc->model.tuples[draw_index(sc->model.tuple_count)][x];
}

static void verifying_tells_right_clauses_from_wrong(void) {
  scenario *sc = open_synced_problem();
  lsdl_prover *p = &sc->engine.prover;
  for (int32_t i = 0; i < 10 && lsdl_settle_premises(&p->learner) == LSDL_OK; i++) {
    lsdl_var x = draw_index(sc->model.count), y = draw_index(sc->model.count);
    int64_t low = drawn_value(sc, x), high = drawn_value(sc, y);
    lsdl_literal literals[] = {lsdl_at_least(lsdl_integer_of(p, x), low),
                               lsdl_at_most(lsdl_integer_of(p, y), high)};
    bool holds = true;
    for (int32_t t = 0; t < sc->model.tuple_count; t++)
      holds &=
          sc->now.refuted[t] || sc->model.tuples[t][x] >= low || sc->model.tuples[t][y] <= high;
    lsdl_literals clause = {.at = literals, .count = 2};
    lsdl_status status = lsdl_verify_clause(&p->learner, &clause, LSDL_PREMISE_LEVEL);
    CHECK(status == lsdl_verdict(holds) || (holds && status == LSDL_LIMIT));
  }
  close_scenario(sc);
}

static bool meets(const lsdl_prover *solved, const lsdl_shared_clause *clause) {
  for (const lsdl_claim *c = clause->claims; c < clause->claims + clause->count; c++) {
    int64_t value = lsdl_lowest(&solved->learner, lsdl_integer_of(solved, c->var));
    bool holds[] = {value >= c->value, value <= c->value, value == c->value, value != c->value};
    if (holds[c->kind]) return true;
  }
  return false;
}

/* Learns under a bound on one variable, as for a later rank, and a limit on another. */
static void publish_nogoods(scenario *sc, lsdl_pool *pool) {
  lsdl_engine *engine = &sc->engine;
  lsdl_prover *p = &engine->prover;
  lsdl_var earlier = draw_index(sc->model.count), cost = draw_index(sc->model.count);
  int32_t root = lsdl_checkpoint(&engine->store), ranks = draw_index(2);
  lsdl_join_exchange(&engine->exchange, pool, p, &engine->component);
  if (one_in(3)) lsdl_prover_release(p);
  if (!ranks || (lsdl_set_max(&engine->store, earlier, drawn_value(sc, earlier)) &&
                 lsdl_propagate(&engine->store))) {
    lsdl_open_exchange(&engine->exchange, &earlier, ranks);
    CHECK(lsdl_prover_sync(p, &engine->component) == LSDL_OK);
    if (one_in(2)) lsdl_prover_limit(p, lsdl_integer_of(p, cost), drawn_value(sc, cost));
    for (int32_t i = 0; i < 40; i++) dive(p, &sc->model, &(witnesses){0});
  }
  lsdl_leave_exchange(&engine->exchange);
  lsdl_engine_backtrack(engine, root);
}

/* Returns how many a new learner has taken. */
static int64_t pass_nogoods_on(void) {
  scenario *sc = open_synced_problem();
  lsdl_engine *engine = &sc->engine;
  lsdl_pool pool;
  lsdl_exchange other;
  CHECK(lsdl_pool_init(&pool, &engine->store.heap));
  publish_nogoods(sc, &pool);
  lsdl_prover_release(&engine->prover);
  CHECK(lsdl_prover_sync(&engine->prover, &engine->component) == LSDL_OK);
  lsdl_join_exchange(&other, &pool, &engine->prover, &engine->component);
  for (int32_t round = 0; pool.written && round < 2; round++) {
    if (round) lsdl_backjump(&engine->prover.learner, 0), lsdl_connect_learner(&other);
    for (int32_t t = 0; t < sc->model.tuple_count; t++) {
      if (sc->now.refuted[t]) continue;
      CHECK(try_tuple(&engine->prover, &sc->model, sc->model.tuples[t]) == LSDL_OK);
      for (int64_t i = 0; i < pool.written; i++) CHECK(meets(&engine->prover, &pool.ring[i]));
    }
  }
  lsdl_leave_exchange(&other), lsdl_pool_release(&pool, &engine->store.heap);
  close_scenario(sc);
  return other.received;
}

static void shared_nogoods_lose_no_solution(void) {
  int64_t received = 0;
  for (int32_t i = 0; i < 2000 && received < 20; i++) received += pass_nogoods_on();
  CHECK(received >= 20);
}

enum { ASSUMED = 6 };

static bool assume(lsdl_store *store, const instance *c, const lsdl_var *ids) {
  lsdl_capture capture;
  lsdl_var stand_ins[MAX_VARIABLES];
  lsdl_begin_capture(&capture, store);
  for (int32_t i = 0; i < c->arity; i++)
    if (c->operands[i].var != LSDL_NO_VAR)
      stand_ins[c->operands[i].var] = lsdl_stand_in(&capture, ids[c->operands[i].var]);
  return lsdl_assume_captured(&capture, post_instance(store, c, stand_ins, true));
}

static void one_learner_outlasts_assumptions(void) {
  static const int32_t variables[MAX_VARIABLES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
  static instance assumed[ASSUMED];
  scenario *sc = open_scenario();
  restart_scenario(sc, SMALL_DOMAINS, true);
  sc->engine.defaults.mode = LSDL_BATCH;
  while (sc->now.declared < sc->model.count) declare_step(sc);
  for (int32_t i = 0; i < 4 && count_solutions(sc) > 30; i++) post_step(sc);
  lsdl_store *store = &sc->engine.store;
  lsdl_prover *p = &sc->engine.prover;
  int32_t origins[ASSUMED];
  for (int32_t step = 0; step < 3 * ASSUMED; step++) {
    int32_t slot = step < ASSUMED ? step : draw_index(ASSUMED), solutions = 0;
    if (step >= ASSUMED) CHECK(lsdl_retire_post(store, origins[slot]));
    draw_instance(&assumed[slot], specimen_at(draw_index(specimen_count())), &sc->model, variables,
                  sc->model.count);
    origins[slot] = store->constraints.count;
    CHECK(settle(store, assume(store, &assumed[slot], sc->ids)) == LSDL_OK);
    if (store->constraints.count == origins[slot]) origins[slot] = -1;
    for (int32_t t = 0; t < sc->model.tuple_count; t++) {
      bool holds = !sc->now.refuted[t];
      for (int32_t i = 0; i < LSDL_MIN(step + 1, ASSUMED); i++)
        holds = holds && instance_holds(&assumed[i], sc->model.tuples[t]) == LSDL_OK;
      solutions += holds;
    }
    int32_t root = lsdl_checkpoint(store);
    lsdl_status status = gather(sc, true);
    if (status == LSDL_OK) status = lsdl_outcome(store, lsdl_awaken(store));
    if (status == LSDL_OK) status = lsdl_prover_sync(p, &sc->engine.component);
    if (status == LSDL_OK) status = lsdl_prover_search(p, INT64_MAX, INT64_MAX);
    CHECK(status == lsdl_verdict(solutions));
    bool built = p->layers.count;
    lsdl_engine_backtrack(&sc->engine, root);
    CHECK(!built || p->layers.count);
  }
  close_scenario(sc);
}

void add_learner_tests(void) {
  SPECIMEN_PROPERTY(reasons_and_encodings_are_right, 120);
  PROPERTY(nogoods_lose_no_solution, 1500);
  PROPERTY(verifying_tells_right_clauses_from_wrong, 100);
  PROPERTY(shared_nogoods_lose_no_solution, 10);
  PROPERTY(one_learner_outlasts_assumptions, 200);
}
