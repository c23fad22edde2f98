/* The phases of auto that small problems never reach, each run alone against brute force. */
#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/linear.h"
#include "scenario.h"
#include "search/local/balance.h"
#include "search/tree/weighted.h"
#include "shorthand.h"
#include "solve/shares.h"

enum { MAX_ORDER = 5, MAX_CARS = 7, MAX_CLASSES = 4, OPTIONS = 2 };

static void gather_all(lsdl_engine *engine) {
  lsdl_var *all = lsdl_scratch(&engine->store, engine->store.domains.count, sizeof *all);
  CHECK(all);
  for (lsdl_var x = 0; x < engine->store.domains.count; x++) all[x] = x;
  CHECK(
      lsdl_component_gather(&engine->store, &engine->component, all, engine->store.domains.count));
}

/* Cell i is variable i. */
typedef struct {
  int32_t order;
  uint32_t allowed[MAX_ORDER * MAX_ORDER];
  int64_t cells[MAX_ORDER * MAX_ORDER];
} square;

static bool fits(const square *s, int32_t cell) {
  for (int32_t other = 0; other < cell; other++)
    if (s->cells[other] == s->cells[cell] &&
        (other / s->order == cell / s->order || other % s->order == cell % s->order))
      return false;
  return s->allowed[cell] >> s->cells[cell] & 1;
}

/* NOLINTNEXTLINE(misc-no-recursion): one level for each cell */
static bool can_fill(square *s, int32_t cell) {
  if (cell == s->order * s->order) return true;
  for (s->cells[cell] = 0; s->cells[cell] <= s->order; s->cells[cell]++)
    if (fits(s, cell) && can_fill(s, cell + 1)) return true;
  return false;
}

static bool post_line(lsdl_store *store, int32_t count, lsdl_var first, int32_t stride) {
  lsdl_operand line[MAX_ORDER];
  for (int32_t i = 0; i < count; i++) line[i] = (lsdl_operand){first + i * stride, 0};
  lsdl_begin_post(store, true);
  int32_t spelling = draw_index(3);
  if (spelling)
    return (spelling == 1 ? lsdl_post_all_different
                          : lsdl_post_all_distinct)(store, &(lsdl_operands){line, count});
  for (int32_t i = 0; i < count; i++)
    for (int32_t j = 0; j < i; j++)
      if (!lsdl_post_gap(store, line[i].var, line[j].var, 0, 0)) return false;
  return true;
}

/* A few cells may take a spare value, which leaves their lines loose. */
static lsdl_status post_square(lsdl_store *store, square *s, bool whole) {
  s->order = (int32_t)draw(whole ? 4 : 3, MAX_ORDER);
  for (int32_t cell = 0; cell < s->order * s->order; cell++) {
    lsdl_var x = new_range(store, 0, s->order);
    uint32_t *allowed = &s->allowed[cell];
    for (*allowed = 0; lsdl_popcount(*allowed) < 2;)
      for (int32_t value = 0; value < s->order; value++)
        *allowed |= (uint32_t)(whole || one_in(2)) << value;
    if (!whole && one_in(30)) *allowed |= 1U << s->order;
    CHECK(lsdl_keep_bits(store, x, *allowed));
  }
  lsdl_status status = LSDL_OK;
  for (int32_t i = 0; status == LSDL_OK && i < s->order; i++)
    status = settle(store, post_line(store, s->order, i * s->order, 1) &&
                               post_line(store, s->order, i, s->order));
  return status;
}

static lsdl_status believe(lsdl_engine *engine, square *s, bool whole) {
  lsdl_store *store = &engine->store;
  uint64_t before = fingerprint(store);
  lsdl_weighted search;
  lsdl_beliefs beliefs;
  gather_all(engine);
  CHECK(lsdl_weighted_init(&search, store, &engine->component, &engine->counts.nodes));
  size_t used = store->heap.used;
  for (uint64_t failing = 1;; failing++) {
    store->heap.countdown = failing;
    lsdl_status status = lsdl_beliefs_init(&beliefs, store, &engine->component, dice);
    CHECK(status == (store->heap.countdown ? LSDL_OK : LSDL_NO_MEMORY));
    if (status == LSDL_OK) break;
    lsdl_beliefs_release(&beliefs);
    CHECK(store->heap.used == used);
  }
  store->heap.countdown = 0;
  /* An item for each cell, and for each value in each row and column. */
  CHECK(!whole || beliefs.cover.items.count == 3 * s->order * s->order);
  lsdl_status status = lsdl_weighted_search(&search, &beliefs, INT32_MAX);
  CHECK(fingerprint(store) == before);
  /* A post may add variables of its own after the cells. */
  int32_t cells = s->order * s->order;
  for (lsdl_var x = 0; x < cells; x++) s->cells[x] = lsdl_dom(store, x)->min;
  for (int32_t i = 0; i < search.count; i++)
    if (search.candidates[i].var < cells)
      s->cells[search.candidates[i].var] = search.candidates[i].value;
  lsdl_beliefs_release(&beliefs), lsdl_weighted_release(&search);
  return status;
}

static void beliefs_decide_latin_squares(void) {
  scenario *sc = open_scenario();
  square s = {0};
  bool whole = one_in(10);
  lsdl_status status = post_square(&sc->engine.store, &s, whole);
  if (status == LSDL_OK) status = believe(&sc->engine, &s, whole);
  for (int32_t cell = 0; status == LSDL_OK && cell < s.order * s.order; cell++)
    CHECK(fits(&s, cell));
  CHECK(status == lsdl_verdict(can_fill(&s, 0)));
  close_scenario(sc);
}

/* Car i is variable i, and its options follow all cars. Each sum weighs some cars' options, or
 * their classes, and is at most or exactly what it is in a planted line. */
typedef struct {
  int32_t cars, classes;
  int64_t values[(OPTIONS + 1) * MAX_CARS];
  int64_t amounts[OPTIONS][MAX_CLASSES];
} assembly;

static bool post_demands(lsdl_store *store, const assembly *a) {
  lsdl_operand cars[MAX_CARS], keys[MAX_CLASSES], counts[MAX_CLASSES], matching = {LSDL_NO_VAR, 1};
  for (int32_t k = 0; k < a->classes; k++)
    keys[k] = (lsdl_operand){LSDL_NO_VAR, k + 1}, counts[k] = (lsdl_operand){LSDL_NO_VAR, 0};
  for (lsdl_var x = 0; x < a->cars; x++)
    cars[x] = (lsdl_operand){x, 0}, counts[a->values[x] - 1].value++;
  lsdl_operands lists[] = {
      {cars, a->cars}, {keys, a->classes}, {counts, a->classes}, {&matching, 1}};
  return lsdl_post_cardinality(store, lists);
}

static bool post_option(lsdl_store *store, assembly *a, lsdl_var car, int32_t option) {
  lsdl_operand index = {car, 0}, items[MAX_CLASSES], result = {new_range(store, -9, 9), 0};
  for (int32_t k = 0; k < a->classes; k++)
    items[k] = (lsdl_operand){LSDL_NO_VAR, a->amounts[option][k]};
  a->values[result.var] = a->amounts[option][a->values[car] - 1];
  return lsdl_post_element(store,
                           (lsdl_operands[]){{&index, 1}, {items, a->classes}, {&result, 1}});
}

static bool post_window(lsdl_store *store, const assembly *a) {
  lsdl_term terms[4];
  lsdl_sum sum = {terms, LSDL_LENGTH(terms), 0};
  for (int32_t i = 0; i < sum.count; i++) {
    terms[i] = (lsdl_term){one_in(2) ? 1 : draw(2, 5) * (one_in(2) ? 1 : -1),
                           i * (store->domains.count / 4) + draw_index(store->domains.count / 4)};
    sum.constant -= (lsdl_wide)terms[i].coefficient * a->values[terms[i].var];
  }
  return lsdl_post_linear(store, sum, one_in(4) ? LSDL_SUM_EQUAL : LSDL_SUM_AT_MOST, LSDL_NO_VAR);
}

static void post_assembly(lsdl_store *store, assembly *a) {
  a->cars = (int32_t)draw(4, MAX_CARS), a->classes = (int32_t)draw(2, MAX_CLASSES);
  for (int32_t i = 0; i < a->cars; i++)
    a->values[new_range(store, 1, a->classes)] = draw(1, a->classes);
  lsdl_begin_post(store, false);
  if (!one_in(3)) CHECK(settle(store, post_demands(store, a)) == LSDL_OK);
  for (int32_t option = 0; option < OPTIONS; option++) {
    for (int32_t k = 0; k < a->classes; k++) a->amounts[option][k] = draw(-1, 2);
    for (lsdl_var car = 0; car < a->cars; car++)
      CHECK(settle(store, post_option(store, a, car, option)) == LSDL_OK);
  }
  for (int64_t sums = draw(1, 8); sums; sums--)
    CHECK(settle(store, post_window(store, a)) == LSDL_OK);
}

/* Swapping any two cars that can be keeps the demands, and spoils the planted line. */
static void shuffle(const lsdl_store *store, assembly *a) {
  for (int32_t i = 0; i < 2 * a->cars; i++) {
    lsdl_var x = draw_index(a->cars), y = draw_index(a->cars);
    int64_t own = a->values[x];
    if (lsdl_contains(lsdl_dom(store, x), a->values[y]) && lsdl_contains(lsdl_dom(store, y), own))
      a->values[x] = a->values[y], a->values[y] = own;
  }
}

static void balancing_finds_planted_lines(void) {
  int32_t solved = 0, lines = 20;
  for (int32_t i = 0; i < lines; i++) {
    scenario *sc = open_scenario();
    lsdl_engine *engine = &sc->engine;
    lsdl_store *store = &engine->store;
    assembly a;
    post_assembly(store, &a), shuffle(store, &a), gather_all(engine);
    lsdl_separable m;
    lsdl_balancing job = {&engine->counts, &dice, INT64_MAX, .until_iterations = 20000};
    size_t used = store->heap.used;
    lsdl_status status = LSDL_NO_MEMORY;
    for (uint64_t failing = 1; status == LSDL_NO_MEMORY; failing++) {
      store->heap.countdown = failing;
      status = lsdl_separable_build(&m, store, &engine->component, a.values);
      if (status == LSDL_OK) status = lsdl_balance(&m, &job, a.values);
      lsdl_separable_release(&m);
      CHECK((status == LSDL_NO_MEMORY) == !store->heap.countdown && store->heap.used == used);
    }
    store->heap.countdown = 0;
    CHECK(status != LSDL_OK ||
          lsdl_component_check(store, &engine->component, a.values) == LSDL_OK);
    solved += status == LSDL_OK;
    close_scenario(sc);
  }
  CHECK(solved >= lines * 3 / 4);
}

static void shares_follow_merit_and_keep_a_floor(void) {
  enum { NEAR, FAR, HOPELESS, PROMISING, UNTRIED, COUNT };
  lsdl_merit merits[COUNT] = {{0}};
  int64_t near = draw(0, 5);
  for (int32_t round = 0; round < 3; round++) {
    lsdl_note_distance(&merits[NEAR], near), lsdl_note_distance(&merits[FAR], near + draw(1, 999));
    lsdl_note_promise(&merits[HOPELESS], 0), lsdl_note_promise(&merits[PROMISING], 0.001);
  }
  double far = lsdl_favour(merits, COUNT, FAR), hopeless = lsdl_favour(merits, COUNT, HOPELESS);
  CHECK(lsdl_favour(merits, COUNT, NEAR) > far && far >= 0.1);
  CHECK(lsdl_favour(merits, COUNT, PROMISING) > hopeless && hopeless >= 0.1);
  CHECK(lsdl_favour(merits, COUNT, UNTRIED) == 1);
  for (int32_t round = 0; round < 3; round++)
    lsdl_note_distance(&merits[NEAR], 50), lsdl_note_distance(&merits[FAR], 60);
  CHECK(lsdl_favour(merits, COUNT, HOPELESS) > hopeless);
}

void add_phases_tests(void) {
  PROPERTY(beliefs_decide_latin_squares, 300);
  PROPERTY(balancing_finds_planted_lines, 20);
  PROPERTY(shares_follow_merit_and_keep_a_floor, 20);
}
