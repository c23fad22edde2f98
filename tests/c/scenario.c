#include "scenario.h"

#include "search/local/state.h"

#include <stdio.h>

lsdl_options default_options(void) {
  return (lsdl_options){.mode = LSDL_INCREMENTAL,
                        .repair_limit = LSDL_AUTOMATIC,
                        .time_limit = LSDL_NO_LIMIT,
                        .max_iterations = LSDL_NO_LIMIT,
                        .memory_limit = LSDL_NO_LIMIT,
                        .seed = 1,
                        .threads = 1,
                        .preset = LSDL_PRESET_AUTO,
                        .lazy = true,
                        .propagation = true,
                        .objective = LSDL_AUTOMATIC,
                        .update = LSDL_AUTOMATIC,
                        .start = LSDL_AUTOMATIC,
                        .initial_multipliers = LSDL_AUTOMATIC,
                        .multiplier_update = LSDL_AUTOMATIC};
}

lsdl_preset draw_thesis_preset(void) {
  return (lsdl_preset)draw(LSDL_PRESET_GENET, LSDL_PRESET_DYNAMIC);
}

scenario *open_scenario(void) {
  static scenario only;
  lsdl_options defaults = default_options();
  CHECK(lsdl_engine_init(&only.engine, &defaults));
  only.injected = LSDL_OK;
  return &only;
}

void close_scenario(scenario *sc) {
  lsdl_engine_release(&sc->engine);
  CHECK(sc->engine.store.heap.used == 0);
}

void restart_scenario(scenario *sc, climate climate, bool exhaustive) {
  sc->engine.defaults = default_options();
  lsdl_engine_backtrack(&sc->engine, 0);
  draw_model(&sc->model, climate, (int32_t)draw(3, exhaustive ? 7 : MAX_VARIABLES), exhaustive);
  sc->now = (level){0}, sc->depth = 0, sc->trajectory = 0, sc->binary = one_in(3);
  for (int32_t v = 0; v < MAX_VARIABLES; v++) sc->now.aliases[v] = v;
  sc->engine.prover.hasty = one_in(2);
  sc->engine.defaults.propagation = one_in(2), sc->engine.defaults.lazy = !one_in(3);
  if (one_in(3)) sc->engine.defaults.mode = LSDL_BATCH;
}

void begin_call(scenario *sc) {
  sc->now.height = sc->engine.store.trail.count;
  sc->now.fingerprint = fingerprint(&sc->engine.store);
  lsdl_engine_backtrack(&sc->engine, sc->now.height);
  if (sc->depth == MAX_LEVELS) sc->depth--;
  sc->levels[sc->depth++] = sc->now;
}

void return_to(scenario *sc, int32_t depth) {
  sc->now = sc->levels[sc->depth = depth];
  lsdl_engine_backtrack(&sc->engine, sc->now.height);
  CHECK(fingerprint(&sc->engine.store) == sc->now.fingerprint);
}

int32_t list_open(const scenario *sc, int32_t *variables) {
  int32_t count = 0;
  for (int32_t v = 0; v < sc->now.declared; v++)
    if (sc->now.aliases[v] == v) variables[count++] = v;
  return count;
}

int32_t count_solutions(const scenario *sc) {
  int32_t count = 0;
  for (int32_t t = 0; t < sc->model.tuple_count; t++) count += !sc->now.refuted[t];
  return count;
}

static void check_no_solution_lost(const scenario *sc) {
  for (int32_t t = 0; t < sc->model.tuple_count; t++)
    for (int32_t v = 0; !sc->now.refuted[t] && v < sc->now.declared; v++)
      CHECK(lsdl_contains(lsdl_dom(&sc->engine.store, sc->ids[v]), sc->model.tuples[t][v]));
}

static void extend_trajectory(scenario *sc, lsdl_status status) {
  const lsdl_searcher *s = sc->engine.searcher;
  sc->trajectory = digest(digest(sc->trajectory, status), (int64_t)s->random.state);
  for (lsdl_var x = 0; x < s->cells.count; x++)
    sc->trajectory = digest(sc->trajectory, s->values.at[x]);
}

lsdl_status end_call(scenario *sc, lsdl_status status) {
  lsdl_store *store = &sc->engine.store;
  CHECK(store->fault == LSDL_OK && !store->isolated && !store->all_eager);
  lsdl_arena_rewind(&store->scratch, 0);
  extend_trajectory(sc, status);
  if (tracing) printf("call %d gives status %d\n", sc->depth, status);
  if (status == LSDL_OK || status == LSDL_LIMIT) {
    check_no_solution_lost(sc);
    return status;
  }
  CHECK(status != LSDL_CHECK_FAILED);
  if (status == LSDL_FAILED) CHECK(!count_solutions(sc));
  else
    CHECK(status == sc->injected ||
          (status == LSDL_OVERFLOW && sc->model.climate != SMALL_DOMAINS));
  return_to(sc, sc->depth - 1);
  return status;
}

void check_solution(const scenario *sc, const int64_t *values) {
  int64_t tuple[MAX_VARIABLES];
  for (int32_t v = 0; v < sc->now.declared; v++) {
    lsdl_var x = sc->ids[sc->now.aliases[v]];
    const lsdl_domain *d = lsdl_dom(&sc->engine.store, x);
    tuple[v] = lsdl_is_fixed(d) ? d->min : values[x];
    CHECK(variable_has(&sc->model.variables[v], tuple[v]));
  }
  for (int32_t i = 0; i < sc->now.post_count; i++)
    CHECK(instance_holds(&sc->posts[i].instance, tuple) != LSDL_FAILED);
}
