/* The searcher's kept state, under random sequences of calls. */
#include "audit.h"
#include "scenario.h"
#include "shorthand.h"

static void audit_every_step(climate climate) {
  scenario *sc = open_scenario();
  restart_scenario(sc, climate, false);
  for (int32_t i = 0; i < 60; i++) {
    random_step(sc);
    audit(sc->engine.searcher);
  }
  close_scenario(sc);
}

static void state_is_right_on_small_domains(void) { audit_every_step(SMALL_DOMAINS); }
static void state_is_right_on_large_domains(void) { audit_every_step(LARGE_DOMAINS); }
static void state_is_right_at_the_edges(void) { audit_every_step(EDGE_DOMAINS); }

static uint64_t play(scenario *sc, lsdl_random script) {
  dice = script;
  restart_scenario(sc, draw_climate(), false);
  for (int32_t i = 0; i < 40; i++) random_step(sc);
  return sc->trajectory;
}

static void runs_repeat_even_after_emptying(void) {
  lsdl_random script = dice;
  scenario *sc = open_scenario();
  uint64_t first = play(sc, script);
  close_scenario(sc);
  sc = open_scenario();
  play(sc, dice);
  /* Only a store that holds something can be emptied. */
  declare_step(sc);
  CHECK(play(sc, script) == first);
  close_scenario(sc);
}

enum { HUB, OTHER, SEED };

/* Fixing the hub splits the store, and leaves a conflict on either side of it. */
static void solve_beside_hub(lsdl_engine *engine, bool lazy) {
  lsdl_options options = default_options();
  options.max_iterations = 100, options.lazy = lazy;
  CHECK(lsdl_searcher_hint(engine->searcher, (lsdl_var[]){HUB, OTHER, SEED},
                           (int64_t[]){50, 50, 50}, 3) == LSDL_OK);
  CHECK(lsdl_engine_sync(engine) == LSDL_OK);
  CHECK(settle(&engine->store, lsdl_fix(&engine->store, HUB, 1)) == LSDL_OK);
  CHECK(solve_from(engine, SEED, &options) == LSDL_OK);
  audit(engine->searcher);
  CHECK(lsdl_searcher_values(engine->searcher)[OTHER] == 50);
}

static void blame_stops_at_a_fixed_defined_variable(void) {
  scenario *sc = open_scenario();
  lsdl_store *store = &sc->engine.store;
  for (lsdl_var x = HUB; x <= SEED; x++) new_range(store, 0, 2000);
  post_lazily(store, HUB, LSDL_EQUAL, OTHER);
  post_lazily(store, SEED, LSDL_LESS, HUB);
  solve_beside_hub(&sc->engine, false);
  close_scenario(sc);
}

/* Lazy pruning makes the seed small enough for a row, and then the hub gets one too. */
static void new_row_may_detach_a_conflict_out_of_focus(void) {
  scenario *sc = open_scenario();
  lsdl_store *store = &sc->engine.store;
  for (lsdl_var x = HUB; x <= SEED; x++) new_range(store, 0, x == SEED ? 256 : 2000);
  post_lazily(store, OTHER, LSDL_LESS, HUB);
  post_lazily(store, SEED, LSDL_LESS, HUB);
  solve_beside_hub(&sc->engine, true);
  close_scenario(sc);
}

void add_searcher_tests(void) {
  PROPERTY(blame_stops_at_a_fixed_defined_variable, 1);
  PROPERTY(new_row_may_detach_a_conflict_out_of_focus, 1);
  PROPERTY(state_is_right_on_small_domains, 300);
  PROPERTY(state_is_right_on_large_domains, 100);
  PROPERTY(state_is_right_at_the_edges, 60);
  PROPERTY(runs_repeat_even_after_emptying, 30);
}
