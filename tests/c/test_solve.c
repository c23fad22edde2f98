/* Searches and lazy arc consistency, against brute force. */
#include "audit.h"
#include "scenario.h"
#include "search/tree/weighted.h"
#include "shorthand.h"

/* Posts up to about the point where solutions run out. */
static scenario *open_problem(bool eager) {
  scenario *sc = open_scenario();
  restart_scenario(sc, SMALL_DOMAINS, true);
  sc->engine.defaults.mode = LSDL_BATCH, sc->engine.defaults.propagation = eager;
  while (sc->now.declared < sc->model.count) declare_step(sc);
  int32_t few = draw_index(4);
  for (int32_t i = 0; i < 20 && count_solutions(sc) > few; i++) post_step(sc);
  return sc;
}

static void auto_decides_finite_problems(void) {
  scenario *sc = open_problem(one_in(2));
  lsdl_options options = sc->engine.defaults;
  /* Far more than it needs, so that a search that never ends fails instead. */
  options.max_iterations = 1000000;
  CHECK(solve_all(sc, &options) == lsdl_verdict(count_solutions(sc)));
  audit(sc->engine.searcher);
  close_scenario(sc);
}

static void unlimited_repair_ends_with_a_solution_or_a_proof(void) {
  scenario *sc = open_problem(one_in(2));
  lsdl_options *defaults = &sc->engine.defaults;
  defaults->mode = LSDL_INCREMENTAL, defaults->repair_limit = LSDL_NO_LIMIT,
  defaults->max_iterations = 1000000;
  begin_call(sc);
  lsdl_status status = end_call(sc, lsdl_engine_repair(&sc->engine));
  CHECK(status == lsdl_verdict(count_solutions(sc)));
  defaults->max_iterations = 0;
  CHECK(status == LSDL_FAILED || solve_all(sc, defaults) == LSDL_OK);
  close_scenario(sc);
}

/* Local search solves most small problems before the tree gets a turn, so it is
 * also run alone. */
static void tree_search_decides_finite_problems(void) {
  scenario *sc = open_problem(one_in(2));
  lsdl_engine *engine = &sc->engine;
  uint64_t before = fingerprint(&engine->store);
  lsdl_weighted search;
  CHECK(gather(sc, true) == LSDL_OK);
  CHECK(lsdl_weighted_init(&search, &engine->store, &engine->component, &engine->counts.nodes));
  lsdl_status status = LSDL_LIMIT;
  for (int64_t work = 1 << draw_index(20); status == LSDL_LIMIT && work < INT32_MAX; work *= 2)
    status = lsdl_weighted_search(&search, NULL, work);
  CHECK(status == lsdl_verdict(count_solutions(sc)) && fingerprint(&engine->store) == before);
  int64_t *values = lsdl_scratch(&engine->store, engine->store.domains.count, sizeof *values);
  CHECK(values);
  for (int32_t i = 0; i < search.count; i++)
    values[search.candidates[i].var] = search.candidates[i].value;
  if (status == LSDL_OK) check_solution(sc, values);
  lsdl_weighted_release(&search);
  close_scenario(sc);
}

static bool has_support(const scenario *sc, const instance *c, const bool *excluded, int32_t v,
                        int64_t value) {
  for (int32_t t = 0; t < sc->model.tuple_count; t++)
    if (!excluded[t] && sc->model.tuples[t][v] == value &&
        instance_holds(c, sc->model.tuples[t]) == LSDL_OK)
      return true;
  return false;
}

/* Excludes the tuples with a value that the instance does not support. True if
 * there are any. */
static bool revise(const scenario *sc, const instance *c, bool *excluded) {
  bool changed = false;
  for (int32_t v = 0; v < sc->model.count; v++) {
    const probes *p = &sc->model.variables[v].probes;
    for (int32_t i = 0; i < p->count; i++) {
      if (has_support(sc, c, excluded, v, p->at[i])) continue;
      for (int32_t t = 0; t < sc->model.tuple_count; t++)
        if (sc->model.tuples[t][v] == p->at[i]) changed |= !excluded[t], excluded[t] = true;
    }
  }
  return changed;
}

/* The record is widened from the solutions to the arc-consistent closure, which
 * must also survive.
 */
static void lazy_pruning_stays_within_arc_consistency(void) {
  scenario *sc = open_problem(false);
  for (int32_t t = 0; t < sc->model.tuple_count; t++) sc->now.refuted[t] = false;
  for (bool again = true; again;) {
    again = false;
    for (int32_t i = 0; i < sc->now.post_count; i++)
      again |= revise(sc, &sc->posts[i].instance, sc->now.refuted);
  }
  lsdl_options options = sc->engine.defaults;
  options.preset = draw_thesis_preset();
  options.lazy = !one_in(5), options.max_iterations = 50;
  int32_t depth = sc->depth;
  uint64_t before = fingerprint(&sc->engine.store);
  lsdl_status status = solve_all(sc, &options);
  CHECK(options.lazy || (status != LSDL_FAILED && !sc->engine.counts.pruned));
  CHECK(status == LSDL_FAILED ||
        !sc->engine.counts.pruned == (fingerprint(&sc->engine.store) == before));
  return_to(sc, depth);
  CHECK(lsdl_engine_sync(&sc->engine) == LSDL_OK);
  audit(sc->engine.searcher);
  close_scenario(sc);
}

static void lazy_pruning_refutes_a_cycle(void) {
  scenario *sc = open_scenario();
  lsdl_store *store = &sc->engine.store;
  lsdl_var count = (lsdl_var)draw(2, 5);
  for (lsdl_var x = 0; x < count; x++) new_range(store, 1, draw(3, 12));
  for (lsdl_var x = 0; x < count; x++) post_lazily(store, x, LSDL_LESS, (x + 1) % count);
  lsdl_options options = default_options();
  /* A multiplier for each pair drives the search to the bounds, where support
   * ends. */
  options.preset = one_in(2) ? LSDL_PRESET_GENET : LSDL_PRESET_MAX, options.max_iterations = 100000;
  CHECK(solve_from(&sc->engine, 0, &options) == LSDL_FAILED && sc->engine.counts.pruned > 0);
  close_scenario(sc);
}

void add_solve_tests(void) {
  PROPERTY(auto_decides_finite_problems, 400);
  PROPERTY(unlimited_repair_ends_with_a_solution_or_a_proof, 200);
  PROPERTY(tree_search_decides_finite_problems, 300);
  PROPERTY(lazy_pruning_stays_within_arc_consistency, 300);
  PROPERTY(lazy_pruning_refutes_a_cycle, 30);
}
