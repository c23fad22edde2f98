/* Failed allocations and interrupts are reported, and leave a store that still
 * answers rightly. */
#include "audit.h"
#include "scenario.h"
#include "shorthand.h"

/* The meter's callback takes no argument. */
static lsdl_meter *meter;
static uint64_t polls_left;

/* Asks to be polled again at the very next chance. */
static bool interrupted(void) {
  meter->next_poll = 0;
  return polls_left && !--polls_left;
}

/* Takes a step in which the countdown runs, and returns what is left of it. */
static uint64_t step_with_fault(scenario *sc, uint64_t countdown) {
  lsdl_store *store = &sc->engine.store;
  uint64_t *running = sc->injected == LSDL_NO_MEMORY ? &store->heap.countdown : &polls_left;
  meter = &store->meter, meter->interrupted = interrupted, meter->next_poll = 0;
  *running = countdown;
  const lsdl_prover *prover = &sc->engine.prover;
  int64_t generation = prover->generation;
  lsdl_status status = random_step(sc);
  uint64_t left = *running;
  *running = 0;
  /* A search goes on without a learner that has no room. */
  bool absorbed = sc->injected == LSDL_NO_MEMORY &&
                  (prover->generation != generation || prover->learner.fault != LSDL_OK);
  CHECK(status == sc->injected ? !left : left || absorbed);
  return left;
}

static void check_still_usable(scenario *sc) {
  audit(sc->engine.searcher);
  lsdl_options options = default_options();
  options.max_iterations = sc->model.exhaustive ? 1000000 : 10;
  lsdl_status status = solve_all(sc, &options);
  CHECK(!sc->model.exhaustive || status == lsdl_verdict(count_solutions(sc)));
  audit(sc->engine.searcher);
}

/* False if the script ends before the countdown does. */
static bool play(lsdl_random script, lsdl_status fault, uint64_t countdown) {
  dice = script;
  scenario *sc = open_scenario();
  restart_scenario(sc, SMALL_DOMAINS, true);
  sc->injected = fault;
  for (int32_t i = 0; countdown && i < 20; i++) countdown = step_with_fault(sc, countdown);
  sc->injected = LSDL_OK;
  check_still_usable(sc);
  close_scenario(sc);
  return !countdown;
}

static void each_allocation_fails_in_turn(void) {
  lsdl_random script = dice;
  uint64_t countdown = 1;
  while (play(script, LSDL_NO_MEMORY, countdown)) countdown++;
  CHECK(countdown > 1);
}

/* A search polls too often to try every one, so later polls are sampled. */
static void polls_are_interrupted_in_turn(void) {
  lsdl_random script = dice;
  uint64_t countdown = 1;
  while (play(script, LSDL_INTERRUPTED, countdown)) countdown += 1 + countdown / 32;
  CHECK(countdown > 1);
}

static void faults_pile_up_harmlessly(void) {
  scenario *sc = open_scenario();
  climate climate = draw_climate();
  restart_scenario(sc, climate, climate == SMALL_DOMAINS);
  for (int32_t i = 0; i < 80; i++) {
    sc->injected = one_in(2) ? LSDL_NO_MEMORY : LSDL_INTERRUPTED;
    step_with_fault(sc, (uint64_t)draw(1, one_in(2) ? 12 : 100));
    audit(sc->engine.searcher);
  }
  sc->injected = LSDL_OK;
  check_still_usable(sc);
  close_scenario(sc);
}

/* A clique with too few colours, whose edges all start in conflict. */
static bool refute_clique(int32_t size, uint64_t countdown) {
  scenario *sc = open_scenario();
  lsdl_store *store = &sc->engine.store;
  for (lsdl_var x = 0; x < size; x++) {
    new_range(store, 1, size - 1);
    for (lsdl_var y = 0; y < x; y++) post_lazily(store, x, LSDL_UNEQUAL, y);
  }
  int32_t height = lsdl_checkpoint(store);
  lsdl_options options = default_options();
  lsdl_searcher *s = sc->engine.searcher;
  CHECK(lsdl_engine_sync(&sc->engine) == LSDL_OK);
  for (lsdl_var x = 0; x < size; x++) lsdl_assign(s, x, 1);
  store->heap.countdown = countdown;
  lsdl_raise(s);
  lsdl_status status = lsdl_unless_broken(s, LSDL_OK);
  if (status == LSDL_OK) status = solve_from(&sc->engine, 0, &options);
  bool struck = !store->heap.countdown;
  store->heap.countdown = 0;
  CHECK(status == (struck && !sc->engine.prover.unfit ? LSDL_NO_MEMORY : LSDL_FAILED));
  lsdl_engine_backtrack(&sc->engine, height);
  audit(sc->engine.searcher);
  CHECK(solve_from(&sc->engine, 0, &options) == LSDL_FAILED);
  close_scenario(sc);
  return struck;
}

static void each_allocation_of_a_proof_fails_in_turn(void) {
  uint64_t countdown = 1;
  while (refute_clique(5, countdown)) countdown++;
  CHECK(countdown > 1);
}

void add_faults_tests(void) {
  PROPERTY(each_allocation_of_a_proof_fails_in_turn, 1);
  PROPERTY(each_allocation_fails_in_turn, 10);
  PROPERTY(polls_are_interrupted_in_turn, 10);
  PROPERTY(faults_pile_up_harmlessly, 150);
}
