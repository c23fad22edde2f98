/* The searcher's kept state, under random sequences of calls. */
#include "audit.h"
#include "scenario.h"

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

void add_searcher_tests(void) {
  PROPERTY(state_is_right_on_small_domains, 300);
  PROPERTY(state_is_right_on_large_domains, 100);
  PROPERTY(state_is_right_at_the_edges, 60);
  PROPERTY(runs_repeat_even_after_emptying, 30);
}
