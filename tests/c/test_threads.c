/* Searches on several threads, against brute force. `make test-threads` runs these under
 * ThreadSanitizer. */
#include "audit.h"
#include "constraints/arithmetic/linear.h"
#include "scenario.h"
#include "shorthand.h"
#include "solve/optimiser.h"

#include <pthread.h>
#include <time.h>

enum { MAX_RANKS = 3, ITEMS = 11 };

/* A leader would finish a small problem before any helper had started, so this one dawdles. */
typedef struct {
  lsdl_engine *engine;
  pthread_t thread;
  int32_t naps;
  int32_t polls_left; /* until it interrupts, if not 0 */
  bool strayed;       /* another thread has called the host */
  int64_t announced[MAX_RANKS], announcements;
} host;

static bool dawdle(void *watcher) {
  host *h = watcher;
  h->strayed |= !pthread_equal(h->thread, pthread_self());
  if (!h->engine->role) h->engine->store.meter.next_poll = 0;
  else if (h->naps-- > 0) (void)nanosleep(&(struct timespec){.tv_nsec = 300000}, NULL);
  return !h->engine->role || !h->polls_left || --h->polls_left;
}

static lsdl_options attend(host *h, lsdl_engine *engine) {
  *h = (host){engine, pthread_self(), .naps = draw_index(4)};
  engine->hasty = true, engine->store.meter.watch = dawdle, engine->store.meter.watcher = h;
  lsdl_options options = engine->defaults;
  options.threads = draw(2, 4);
  return options;
}

static void leave(const host *h) {
  lsdl_meter *meter = &h->engine->store.meter;
  CHECK(!h->strayed && !h->engine->member && !h->engine->role && !meter->expired);
  CHECK(meter->watch == dawdle && meter->watcher == h);
  meter->watch = NULL;
}

static scenario *open_problem(int32_t few) {
  scenario *sc = open_scenario();
  restart_scenario(sc, SMALL_DOMAINS, true);
  sc->engine.defaults.mode = LSDL_BATCH;
  while (sc->now.declared < sc->model.count) declare_step(sc);
  for (int32_t i = 0; i < 20 && count_solutions(sc) > few; i++) post_step(sc);
  return sc;
}

static void threads_decide_finite_problems(void) {
  scenario *sc = open_problem(draw_index(4));
  host h;
  lsdl_options options = attend(&h, &sc->engine);
  CHECK(solve_all(sc, &options) == lsdl_verdict(count_solutions(sc)));
  leave(&h);
  audit(sc->engine.searcher);
  close_scenario(sc);
}

static int32_t compare_costs(const int64_t *a, const int64_t *b) {
  for (int32_t i = 0; i < MAX_RANKS; i++)
    if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}

static bool announce(void *listener, const lsdl_quest *q) {
  host *h = listener;
  int64_t costs[MAX_RANKS] = {0};
  for (int32_t i = 0; i < q->rank_count; i++) costs[i] = lsdl_best(q, q->ranks[i]);
  h->strayed |= !pthread_equal(h->thread, pthread_self()) ||
                (h->announcements++ && compare_costs(costs, h->announced) >= 0);
  for (int32_t i = 0; i < MAX_RANKS; i++) h->announced[i] = costs[i];
  return true;
}

static lsdl_status minimise(host *h, const lsdl_options *options, const lsdl_var *ranks,
                            int32_t count, lsdl_wide target, bool *optimal) {
  lsdl_aims aims = {ranks, count, 0, target, announce, .listener = h};
  return lsdl_optimise(h->engine, options, aims, ranks, count, optimal);
}

static void threads_prove_ranked_optima(void) {
  scenario *sc = open_problem(40);
  int32_t count = (int32_t)draw(1, MAX_RANKS), chosen[MAX_RANKS];
  lsdl_var ranks[MAX_RANKS];
  for (int32_t i = 0; i < count; i++) ranks[i] = sc->ids[chosen[i] = draw_index(sc->model.count)];
  int64_t least[MAX_RANKS] = {INT64_MAX};
  for (int32_t t = 0; t < sc->model.tuple_count; t++) {
    int64_t costs[MAX_RANKS] = {0};
    for (int32_t i = 0; i < count; i++) costs[i] = sc->model.tuples[t][chosen[i]];
    if (sc->now.refuted[t] || compare_costs(costs, least) >= 0) continue;
    for (int32_t i = 0; i < count; i++) least[i] = costs[i];
  }
  host h;
  lsdl_options options = attend(&h, &sc->engine);
  bool optimal = false;
  CHECK(gather(sc, true) == LSDL_OK);
  lsdl_status status = minimise(&h, &options, ranks, count, -LSDL_UNBOUNDED, &optimal);
  leave(&h);
  CHECK(status == lsdl_verdict(count_solutions(sc)));
  if (status == LSDL_OK) {
    CHECK(optimal && !compare_costs(h.announced, least));
    check_solution(sc, lsdl_searcher_values(sc->engine.searcher));
    for (int32_t i = 0; i < count; i++) CHECK(lsdl_engine_value(&sc->engine, ranks[i]) == least[i]);
  }
  close_scenario(sc);
}

/* A variable for a random sum of the items, whose coefficients are written to weights. */
static lsdl_var post_total(lsdl_store *store, int64_t *weights, int64_t low, int64_t high) {
  lsdl_term terms[ITEMS + 1];
  lsdl_var total = new_range(store, -10000, 10000);
  for (lsdl_var x = 0; x < ITEMS; x++) terms[x] = (lsdl_term){weights[x] = draw(low, high), x};
  terms[ITEMS] = (lsdl_term){-1, total};
  lsdl_begin_post(store, true);
  lsdl_sum sum = {terms, ITEMS + 1, 0};
  CHECK(settle(store, lsdl_post_linear(store, sum, LSDL_SUM_EQUAL, total)) == LSDL_OK);
  return total;
}

/* A knapsack with ranked profits, which takes many turns. Writes its optimum. */
static void post_knapsack(lsdl_store *store, lsdl_var *ranks, int64_t *least) {
  int64_t weights[MAX_RANKS + 1][ITEMS], capacity = draw(100, 300);
  for (lsdl_var x = 0; x < ITEMS; x++) new_range(store, 0, 1);
  lsdl_var load = post_total(store, weights[MAX_RANKS], 20, 60);
  CHECK(settle(store, lsdl_set_max(store, load, capacity)) == LSDL_OK);
  for (int32_t i = 0; i < MAX_RANKS; i++)
    ranks[i] = post_total(store, weights[i], -2 - 20 * i * i, -1), least[i] = 0;
  for (uint32_t subset = 0; subset < 1U << ITEMS; subset++) {
    int64_t totals[MAX_RANKS + 1] = {0};
    for (uint32_t rest = subset; rest; rest &= rest - 1)
      for (int32_t i = 0; i <= MAX_RANKS; i++) totals[i] += weights[i][__builtin_ctz(rest)];
    if (totals[MAX_RANKS] > capacity || compare_costs(totals, least) >= 0) continue;
    for (int32_t i = 0; i < MAX_RANKS; i++) least[i] = totals[i];
  }
}

static lsdl_status pack(host *h, const lsdl_options *options, const lsdl_var *ranks,
                        lsdl_wide target, bool *optimal) {
  CHECK(lsdl_component_gather(&h->engine->store, &h->engine->component, ranks, MAX_RANKS));
  return minimise(h, options, ranks, MAX_RANKS, target, optimal);
}

static void threads_share_solutions_and_floors(void) {
  scenario *sc = open_scenario();
  lsdl_var ranks[MAX_RANKS];
  int64_t least[MAX_RANKS];
  post_knapsack(&sc->engine.store, ranks, least);
  host h;
  lsdl_options options = attend(&h, &sc->engine);
  h.naps *= 10;
  bool optimal = false, content = one_in(4);
  CHECK(pack(&h, &options, ranks, content ? least[0] : -LSDL_UNBOUNDED, &optimal) == LSDL_OK);
  leave(&h);
  CHECK(content || optimal);
  for (int32_t i = 0; i < (optimal ? MAX_RANKS : 1); i++)
    CHECK(lsdl_engine_value(&sc->engine, ranks[i]) == least[i] && h.announced[i] == least[i]);
  close_scenario(sc);
}

/* Helpers inherit the countdown. One that runs out of memory is done without. */
static void a_failed_allocation_spoils_no_answer(void) {
  scenario *sc = open_scenario();
  lsdl_var ranks[MAX_RANKS];
  int64_t least[MAX_RANKS];
  post_knapsack(&sc->engine.store, ranks, least);
  host h;
  lsdl_options options = attend(&h, &sc->engine);
  bool optimal = false;
  CHECK(lsdl_component_gather(&sc->engine.store, &sc->engine.component, ranks, MAX_RANKS));
  sc->engine.store.heap.countdown = (uint64_t)draw(1, 250);
  lsdl_status status = minimise(&h, &options, ranks, MAX_RANKS, -LSDL_UNBOUNDED, &optimal);
  leave(&h);
  CHECK(status == LSDL_OK || (status == LSDL_NO_MEMORY && !sc->engine.store.heap.countdown));
  CHECK(status != LSDL_OK || (optimal && !compare_costs(h.announced, least)));
  close_scenario(sc);
}

static void post_pigeons(lsdl_store *store, int32_t pigeons, int32_t holes) {
  for (lsdl_var x = 0; x < pigeons; x++) {
    new_range(store, 1, holes);
    for (lsdl_var y = 0; y < x; y++) post_lazily(store, x, LSDL_UNEQUAL, y);
  }
}

static void threads_refute_a_clique(void) {
  scenario *sc = open_scenario();
  int32_t holes = (int32_t)draw(3, 5);
  post_pigeons(&sc->engine.store, holes + 1, holes);
  host h;
  lsdl_options options = attend(&h, &sc->engine);
  h.naps *= 10;
  CHECK(solve_from(&sc->engine, 0, &options) == LSDL_FAILED);
  leave(&h);
  close_scenario(sc);
}

/* Mycielski's graph of 23 vertices has no triangle, and needs five colours. */
static void post_mycielski(lsdl_store *store, int64_t colours) {
  enum { VERTICES = 23, EDGES = 71 };
  lsdl_var ends[EDGES][2] = {{0, 1}};
  for (int32_t n = 2, count = 1; n < VERTICES; n = 2 * n + 1) {
    for (int32_t i = 0, old = count; i < 2 * old; i++, count++)
      ends[count][0] = ends[i / 2][i % 2], ends[count][1] = n + ends[i / 2][1 - i % 2];
    for (lsdl_var x = n; x < 2 * n; x++, count++) ends[count][0] = x, ends[count][1] = 2 * n;
  }
  for (lsdl_var x = 0; x < VERTICES; x++) new_range(store, 1, colours);
  for (int32_t i = 0; i < EDGES; i++) post_lazily(store, ends[i][0], LSDL_UNEQUAL, ends[i][1]);
}

/* Which thread gets which phase is chance, so it may take some tries for the leader to get any. */
static void threads_share_nogoods(void) {
  int64_t received = 0;
  for (int32_t tries = 0; tries < 100 && !received; tries++) {
    scenario *sc = open_scenario();
    post_mycielski(&sc->engine.store, 4);
    host h;
    lsdl_options options = attend(&h, &sc->engine);
    CHECK(solve_from(&sc->engine, 0, &options) == LSDL_FAILED);
    leave(&h);
    received = sc->engine.exchange.received;
    close_scenario(sc);
  }
  CHECK(received);
}

static void each_limit_stops_all_threads(void) {
  scenario *sc = open_scenario();
  lsdl_engine *engine = &sc->engine;
  post_pigeons(&engine->store, 25, 24);
  host h;
  lsdl_options options = attend(&h, engine);
  if (one_in(2)) options.preset = draw_thesis_preset();
  int32_t limit = draw_index(3);
  if (limit == 0) options.max_iterations = draw(1, 3000);
  else if (limit == 1) options.time_limit = draw(1, 5000);
  else h.polls_left = (int32_t)draw(1, 20);
  CHECK(solve_from(engine, 0, &options) == (limit == 2 ? LSDL_INTERRUPTED : LSDL_LIMIT));
  leave(&h);
  CHECK(engine->timed_out == (limit == 1));
  CHECK(limit || (engine->counts.iterations >= options.max_iterations &&
                  engine->counts.iterations <= options.threads * options.max_iterations));
  close_scenario(sc);
}

static bool note_company(void *watcher) {
  host *h = watcher;
  h->strayed |= h->engine->role, h->engine->store.meter.next_poll = 0;
  return true;
}

static void a_short_search_starts_no_thread(void) {
  scenario *sc = open_scenario();
  post_pigeons(&sc->engine.store, 10, 10);
  host h = {.engine = &sc->engine};
  sc->engine.store.meter.watch = note_company, sc->engine.store.meter.watcher = &h;
  lsdl_options options = default_options();
  options.threads = one_in(2) ? LSDL_AUTOMATIC : INT64_MAX;
  CHECK(solve_from(&sc->engine, 0, &options) == LSDL_OK && !h.strayed);
  close_scenario(sc);
}

void add_threads_tests(void) {
  PROPERTY(threads_decide_finite_problems, 100);
  PROPERTY(threads_prove_ranked_optima, 100);
  PROPERTY(threads_share_solutions_and_floors, 30);
  PROPERTY(a_failed_allocation_spoils_no_answer, 40);
  PROPERTY(threads_refute_a_clique, 20);
  PROPERTY(threads_share_nogoods, 2);
  PROPERTY(each_limit_stops_all_threads, 40);
  PROPERTY(a_short_search_starts_no_thread, 4);
}
