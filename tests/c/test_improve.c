/* The optimiser, and each general improver on its own, against brute force. */
#include "constraints/arithmetic/linear.h"
#include "scenario.h"
#include "search/improve/improvers.h"
#include "search/improve/wander.h"
#include "shorthand.h"
#include "solve/optimiser.h"
#include "solve/strategy.h"

enum { MAX_RANKS = 3 };

/* A term is a variable, or the truth of a comparison of two. */
typedef struct {
  int64_t weight;
  int32_t left, right;
  lsdl_operator op;
} drawn_term;

typedef struct {
  scenario *sc;
  drawn_term terms[MAX_RANKS][MAX_VARIABLES];
  int32_t term_count, rank_count;
  lsdl_var ranks[MAX_RANKS];
} problem;

static lsdl_var post_term(scenario *sc, drawn_term term) {
  lsdl_store *store = &sc->engine.store;
  if (term.op == LSDL_VARIABLE) return sc->ids[term.left];
  lsdl_var truth = new_range(store, 0, 1);
  lsdl_node nodes[] = {{LSDL_EQUIVALENT, 5, 0},
                       {LSDL_VARIABLE, 1, truth},
                       {term.op, 3, 0},
                       {LSDL_VARIABLE, 1, sc->ids[term.left]},
                       {LSDL_VARIABLE, 1, sc->ids[term.right]}};
  CHECK(lsdl_post_truth(store, nodes, LSDL_LENGTH(nodes)));
  return truth;
}

static void post_rank(problem *p, int32_t rank, bool truths) {
  lsdl_store *store = &p->sc->engine.store;
  lsdl_term terms[MAX_VARIABLES + 1];
  for (int32_t i = 0; i < p->term_count; i++) {
    drawn_term term = {draw(-4, 4), draw_index(p->sc->model.count), draw_index(p->sc->model.count),
                       truths ? (lsdl_operator)draw(LSDL_EQUAL, LSDL_AT_LEAST) : LSDL_VARIABLE};
    p->terms[rank][i] = term, terms[i] = (lsdl_term){term.weight, post_term(p->sc, term)};
  }
  p->ranks[rank] = lsdl_new_variable(store, false);
  terms[p->term_count] = (lsdl_term){-1, p->ranks[rank]};
  lsdl_sum sum = {terms, p->term_count + 1, 0};
  CHECK(lsdl_merge_terms(store, &sum) && lsdl_post_sum(store, sum, LSDL_SUM_EQUAL, p->ranks[rank]));
}

/* A sum of all variables that is at most what it is in some solution. */
static void post_row(scenario *sc) {
  lsdl_term terms[MAX_VARIABLES];
  int64_t totals[MAX_TUPLES] = {0};
  for (int32_t v = 0; v < sc->model.count; v++) {
    terms[v] = (lsdl_term){draw(1, 5), sc->ids[v]};
    for (int32_t t = 0; t < sc->model.tuple_count; t++)
      totals[t] += terms[v].coefficient * sc->model.tuples[t][v];
  }
  int32_t chosen = draw_index(sc->model.tuple_count);
  while (sc->now.refuted[chosen]) chosen = (chosen + 1) % sc->model.tuple_count;
  for (int32_t t = 0; t < sc->model.tuple_count; t++)
    sc->now.refuted[t] |= totals[t] > totals[chosen];
  lsdl_store *store = &sc->engine.store;
  lsdl_sum sum = {terms, sc->model.count, -totals[chosen]};
  lsdl_begin_post(store, true);
  CHECK(settle(store, lsdl_post_sum(store, sum, LSDL_SUM_AT_MOST, LSDL_NO_VAR)) == LSDL_OK);
}

/* False if it has no solution. Otherwise the engine's component is all of it. */
static bool open_problem(problem *p, int32_t ranks) {
  scenario *sc = open_scenario();
  restart_scenario(sc, SMALL_DOMAINS, true);
  *p = (problem){sc, .term_count = (int32_t)draw(2, MAX_VARIABLES), .rank_count = ranks};
  sc->engine.defaults.mode = LSDL_BATCH;
  while (sc->now.declared < sc->model.count) declare_step(sc);
  for (int32_t i = draw_index(6); i && count_solutions(sc) > 20; i--) post_step(sc);
  for (int32_t i = draw_index(3); i && count_solutions(sc) > 20; i--) post_row(sc);
  if (!count_solutions(sc)) return close_scenario(sc), false;
  lsdl_store *store = &sc->engine.store;
  lsdl_begin_post(store, true);
  for (int32_t rank = 0; rank < ranks; rank++) post_rank(p, rank, !one_in(3));
  CHECK(settle(store, true) == LSDL_OK);
  lsdl_var seeds[MAX_VARIABLES + MAX_RANKS];
  for (int32_t i = 0; i < sc->model.count + ranks; i++)
    seeds[i] = i < ranks ? p->ranks[i] : sc->ids[i - ranks];
  CHECK(lsdl_component_gather(store, &sc->engine.component, seeds, sc->model.count + ranks));
  return true;
}

static int64_t cost_of(const problem *p, int32_t rank, const int64_t *tuple) {
  int64_t cost = 0;
  for (const drawn_term *t = p->terms[rank]; t < p->terms[rank] + p->term_count; t++) {
    int64_t a = tuple[t->left], b = tuple[t->right];
    const int64_t truths[] = {a == b, a != b, (a < b), a <= b, (a > b), a >= b};
    cost += t->weight * (t->op == LSDL_VARIABLE ? a : truths[t->op - LSDL_EQUAL]);
  }
  return cost;
}

static const int64_t *best_tuple(const problem *p) {
  const int64_t *best = NULL;
  for (int32_t t = 0; t < p->sc->model.tuple_count; t++) {
    const int64_t *tuple = p->sc->model.tuples[t];
    if (p->sc->now.refuted[t]) continue;
    int32_t rank = 0;
    while (best && rank < p->rank_count - 1 && cost_of(p, rank, tuple) == cost_of(p, rank, best))
      rank++;
    if (!best || cost_of(p, rank, tuple) < cost_of(p, rank, best)) best = tuple;
  }
  return best;
}

static lsdl_status optimise(problem *p, bool *optimal) {
  lsdl_engine *engine = &p->sc->engine;
  lsdl_aims aims = {p->ranks, p->rank_count, .target = -LSDL_UNBOUNDED};
  return lsdl_optimise(engine, &engine->defaults, aims, NULL, 0, optimal);
}

static void check_optimum(problem *p) {
  bool optimal = false;
  CHECK(optimise(p, &optimal) == LSDL_OK && optimal);
  check_solution(p->sc, lsdl_searcher_values(p->sc->engine.searcher));
  for (int32_t rank = 0; rank < p->rank_count; rank++)
    CHECK(lsdl_engine_value(&p->sc->engine, p->ranks[rank]) == cost_of(p, rank, best_tuple(p)));
}

static void ranks_are_minimised_in_order(void) {
  problem p;
  if (!open_problem(&p, (int32_t)draw(1, MAX_RANKS))) return;
  uint64_t before = fingerprint(&p.sc->engine.store);
  check_optimum(&p);
  CHECK(fingerprint(&p.sc->engine.store) == before);
  close_scenario(p.sc);
}

/* Starts from any solution. */
static void open_quest(problem *p, lsdl_quest *q) {
  lsdl_engine *engine = &p->sc->engine;
  lsdl_options options = engine->defaults;
  options.lazy = false;
  CHECK(lsdl_engine_solve(engine, &options) == LSDL_OK);
  CHECK(lsdl_open_quest(engine, q, true, INT64_MAX));
  q->ranks = p->ranks, q->rank_count = 1, q->prover->hasty = !one_in(4);
  CHECK(lsdl_offer(q, lsdl_searcher_values(engine->searcher)) == LSDL_OK && lsdl_quest_aim(q, 0));
  q->floor = lsdl_dom(q->store, q->objective)->min;
}

static const struct {
  const char *name;
  const lsdl_improver *improver;
  bool complete;
} improvers[] = {{"exhaustion", &lsdl_exhaustion, true},
                 {"cores", &lsdl_cores, true},
                 {"pricing", &lsdl_pricing, false},
                 {"tightening", &lsdl_tightening, false},
                 {"annealing", &lsdl_annealing, false},
                 {"weighting", &lsdl_weighting, false},
                 {"neighbourhoods", &lsdl_neighbourhoods, false},
                 {"trials", &lsdl_trials, false}};

/* Opens the subject and gives it two turns, in which so many allocations succeed, if not 0. */
static lsdl_status run_subject(problem *p, lsdl_quest *q, uint64_t countdown, bool *applied) {
  const lsdl_improver *improver = improvers[current_subject()].improver;
  uint64_t before = fingerprint(q->store);
  void *self = NULL;
  q->store->heap.countdown = countdown;
  q->turn_height = q->store->trail.count;
  lsdl_status status = improver->open(q, &self);
  *applied = status == LSDL_OK;
  if (*applied) status = improver->run(q, self, q->store->meter.work + 20000);
  if (*applied && status == LSDL_LIMIT)
    status = improver->run(q, self, q->store->meter.work + 300000);
  /* A search goes on without a learner that has no room. */
  if (q->prover->unfit) status = LSDL_NO_MEMORY;
  CHECK((status == LSDL_NO_MEMORY) == (countdown && !q->store->heap.countdown));
  q->store->heap.countdown = 0;
  if (self) improver->close(q, self);
  CHECK(fingerprint(q->store) == before && q->store->fault == LSDL_OK);
  check_solution(p->sc, q->best);
  return status;
}

static void an_improver_claims_only_what_is_true(void) {
  problem p;
  lsdl_quest q;
  bool applied;
  if (!open_problem(&p, 1)) return;
  open_quest(&p, &q);
  int64_t least = cost_of(&p, 0, best_tuple(&p));
  lsdl_status status = run_subject(&p, &q, 0, &applied);
  CHECK(status == LSDL_FAILED || status == LSDL_LIMIT || status == LSDL_OK);
  CHECK(q.floor <= least && lsdl_best_cost(&q) >= least);
  CHECK(!applied || status != LSDL_FAILED || lsdl_best_cost(&q) == least);
  CHECK(!applied || !improvers[current_subject()].complete || lsdl_best_cost(&q) == least);
  lsdl_quest_release(&q);
  close_scenario(p.sc);
}

static void an_improver_survives_each_failed_allocation(void) {
  lsdl_random script = dice;
  lsdl_status status = LSDL_NO_MEMORY;
  for (uint64_t countdown = 1; status == LSDL_NO_MEMORY; countdown += 1 + countdown / 32) {
    problem p;
    lsdl_quest q;
    bool applied;
    dice = script;
    if (!open_problem(&p, 1)) return;
    open_quest(&p, &q);
    status = run_subject(&p, &q, countdown, &applied);
    lsdl_quest_release(&q);
    check_optimum(&p);
    close_scenario(p.sc);
  }
}

static void check_rows(const problem *p, lsdl_wanderer *w) {
  lsdl_network *n = &w->network;
  for (int32_t i = 0; i < w->pairs.paired.count; i++) {
    lsdl_var x = w->pairs.paired.at[i];
    const lsdl_domain *d = lsdl_dom(n->store, x);
    int64_t value = lsdl_domain_draw(d, &dice), cost = n->values[p->ranks[0]];
    int64_t expected = w->pairs.rows[x][value - d->min] - w->pairs.rows[x][n->values[x] - d->min];
    int32_t sides = w->pairs.first[x + 1] - w->pairs.first[x];
    bool only_pairs = sides == n->first_wire[x + 1] - n->first_wire[x];
    if (value == n->values[x]) continue;
    bool moved = lsdl_walk_to(&w->walker, x, value);
    CHECK(!moved || expected < LSDL_FORBIDDEN / 2);
    CHECK(!moved || !only_pairs || n->values[p->ranks[0]] - cost == expected);
    lsdl_network_undo(n, 0);
  }
}

static void the_network_agrees_with_the_plain_evaluator(void) {
  problem p;
  lsdl_quest q;
  void *state = NULL;
  if (!open_problem(&p, 1)) return;
  open_quest(&p, &q);
  if (lsdl_annealing.open(&q, &state) == LSDL_OK) {
    lsdl_wanderer *w = state;
    lsdl_network *n = &w->network;
    CHECK(lsdl_annealing.run(&q, state, q.store->meter.work + 20000) == LSDL_LIMIT);
    check_rows(&p, w);
    for (int32_t step = 0; step < 40; step++) {
      lsdl_var x = n->searched.at[draw_index(n->searched.count)];
      int32_t length = n->journal.count;
      lsdl_network_set(n, x, lsdl_domain_draw(lsdl_dom(q.store, x), &dice));
      lsdl_network_settle(n);
      if (one_in(3)) lsdl_network_undo(n, length);
      CHECK(lsdl_component_check(q.store, q.component, n->values) == lsdl_verdict(!n->violated));
    }
  }
  lsdl_annealing.close(&q, state);
  lsdl_quest_release(&q);
  close_scenario(p.sc);
}

void add_improve_tests(void) {
  PROPERTY(ranks_are_minimised_in_order, 300);
  PROPERTY(the_network_agrees_with_the_plain_evaluator, 600);
  for (int32_t i = 0; i < LSDL_LENGTH(improvers); i++) {
    add_property("an_improver_claims_only_what_is_true", an_improver_claims_only_what_is_true, 150,
                 improvers[i].name, i);
    add_property("an_improver_survives_each_failed_allocation",
                 an_improver_survives_each_failed_allocation, 4, improvers[i].name, i);
  }
}
