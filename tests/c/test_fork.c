/* A fork of a store behaves as the original does, and neither disturbs the other. */
#include "constraints/logic/capture.h"
#include "model.h"
#include "store/fork.h"

enum { DESCENTS = 12 };

static bool post_reified(bench *b) {
  lsdl_store *store = &b->store;
  lsdl_var truth = lsdl_new_variable(store, true), stand_ins[MAX_VARIABLES];
  CHECK(lsdl_set_bounds(store, truth, draw(0, 1), 1));
  lsdl_capture capture;
  lsdl_begin_capture(&capture, store);
  for (lsdl_var v = 0; v < b->model.count; v++) stand_ins[v] = lsdl_stand_in(&capture, v);
  return lsdl_reify_captured(&capture, post_instance(store, &b->instance, stand_ins, true), truth);
}

/* False if the instance has no solution. Sometimes its propagator has made some progress. */
static bool prepare(bench *b) {
  open_bench(b);
  if (settle(&b->store, one_in(3) ? post_reified(b) : post_on_bench(b, true)) != LSDL_OK)
    return false;
  int64_t value = b->model.tuples[draw_index(b->model.tuple_count)][0];
  return one_in(2) || settle(&b->store, lsdl_fix(&b->store, 0, value)) == LSDL_OK;
}

typedef struct {
  lsdl_store *store;
  const int64_t *tuple;
  int32_t root;
  lsdl_status status;
  uint64_t history; /* a hash of the domains and standings after each step */
} descent;

static descent begin_descent(lsdl_store *store, const int64_t *tuple) {
  return (descent){store, tuple, .root = lsdl_checkpoint(store)};
}

static void descend(descent *d, lsdl_var x) {
  lsdl_store *store = d->store;
  if (d->status != LSDL_OK) return;
  d->status = settle(store, lsdl_fix(store, x, d->tuple[x]));
  d->history = digest(d->history, d->status);
  for (lsdl_var y = 0; d->status == LSDL_OK && y < store->domains.count; y++) {
    LSDL_EACH_RUN(run, lsdl_dom(store, y)) {
      d->history = digest(digest(d->history, run.low), run.high);
    }
  }
  for (int32_t id = 0; d->status == LSDL_OK && id < store->constraints.count; id++)
    d->history = digest(d->history, store->constraints.at[id]->standing);
}

static uint64_t end_descent(descent *d) {
  lsdl_backtrack(d->store, d->root);
  return d->history;
}

static uint64_t descend_alone(lsdl_store *store, const model *m, const int64_t *tuple) {
  descent d = begin_descent(store, tuple);
  for (lsdl_var x = m->count - 1; x >= 0; x--) descend(&d, x);
  return end_descent(&d);
}

static uint64_t hash_of_structures(const lsdl_store *store) {
  uint64_t hash = fingerprint(store);
  for (int32_t id = 0; id < store->constraints.count; id++) {
    const lsdl_constraint *c = store->constraints.at[id];
    for (const char *byte = (const char *)c; byte < (const char *)(c->scope + c->arity); byte++)
      hash = digest(hash, *byte);
  }
  return hash;
}

static void release_fork(lsdl_store *fork) {
  lsdl_store_release(fork);
  CHECK(fork->heap.used == 0);
}

static void compare_descents(bench *b, lsdl_store *fork) {
  const model *m = &b->model;
  const int64_t *ours = m->tuples[draw_index(m->tuple_count)];
  const int64_t *theirs = m->tuples[draw_index(m->tuple_count)];
  uint64_t our_history = descend_alone(&b->store, m, ours);
  uint64_t their_history = descend_alone(&b->store, m, theirs);
  uint64_t before = hash_of_structures(&b->store);
  CHECK(descend_alone(fork, m, theirs) == their_history);
  CHECK(hash_of_structures(&b->store) == before);
  /* Side by side, so that any state which the two share misleads one of them. */
  descent first = begin_descent(&b->store, ours), second = begin_descent(fork, theirs);
  for (lsdl_var x = m->count - 1; x >= 0; x--) descend(&second, x), descend(&first, x);
  CHECK(end_descent(&first) == our_history && end_descent(&second) == their_history);
}

static void compare_with_a_fork(bench *b) {
  lsdl_store fork;
  lsdl_store_init(&fork);
  CHECK(lsdl_store_fork(&fork, &b->store) == LSDL_OK);
  for (int32_t i = 0; i < DESCENTS; i++) compare_descents(b, &fork);
  release_fork(&fork);
}

static void a_fork_propagates_as_its_original_does(void) {
  bench b;
  if (prepare(&b)) compare_with_a_fork(&b);
  close_bench(&b);
}

/* A specimen's random domains seldom admit a tour, and hardly ever one that is still open. */
static void a_fork_has_its_own_circuit(void) {
  bench b = {.model = {.count = (int32_t)draw(4, 7), .tuple_count = DESCENTS}};
  model *m = &b.model;
  lsdl_operand successors[MAX_VARIABLES];
  lsdl_store_init(&b.store);
  for (int32_t i = 0; i < m->count; i++) {
    successors[i] = (lsdl_operand){lsdl_new_variable(&b.store, false), 0};
    for (int32_t t = 0; t < m->tuple_count; t++) {
      int32_t other = draw_index(i + 1);
      m->tuples[t][i] = m->tuples[t][other], m->tuples[t][other] = i + 1;
    }
  }
  bool posted = post_named(&b.store, "circuit", &(lsdl_operands){successors, m->count});
  CHECK(settle(&b.store, posted) == LSDL_OK && b.store.constraints.count == 1);
  compare_with_a_fork(&b);
  close_bench(&b);
}

static void each_allocation_of_a_fork_fails_in_turn(void) {
  bench b;
  bool struck = prepare(&b);
  uint64_t before = hash_of_structures(&b.store);
  for (uint64_t countdown = 1; struck; countdown++) {
    lsdl_store fork;
    lsdl_store_init(&fork);
    fork.heap.countdown = countdown;
    lsdl_status status = lsdl_store_fork(&fork, &b.store);
    struck = !fork.heap.countdown;
    CHECK(status == (struck ? LSDL_NO_MEMORY : LSDL_OK));
    release_fork(&fork);
    CHECK(hash_of_structures(&b.store) == before);
  }
  close_bench(&b);
}

void add_fork_tests(void) {
  SPECIMEN_PROPERTY(a_fork_propagates_as_its_original_does, 100);
  PROPERTY(a_fork_has_its_own_circuit, 20);
  SPECIMEN_PROPERTY(each_allocation_of_a_fork_fails_in_turn, 5);
}
