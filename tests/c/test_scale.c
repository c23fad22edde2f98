/* Large models: work in proportion to their size, and the shortcuts that give it. */
#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/linear.h"
#include "constraints/post.h"
#include "scenario.h"
#include "shorthand.h"
#include "store/propagate.h"

enum { MAX_SIZE = 4000 };

static void post_lists(lsdl_store *store, const char *name, const lsdl_operands *lists) {
  lsdl_begin_post(store, true);
  CHECK(lsdl_registration_of(name)->post(store, lists) && lsdl_propagate(store));
}

/* The diagonals are written in both directions, and with both signs. */
static void post_queens(lsdl_store *store, int32_t size) {
  lsdl_operand *lines = lsdl_keep(store, 3 * (int64_t)size, sizeof *lines);
  CHECK(lines);
  int64_t reach = 2 * (int64_t)size;
  for (int32_t i = 0; i < size; i++) {
    lsdl_var queen = lines[i].var = new_range(store, 1, size);
    lsdl_var rising = lines[size + i].var = new_range(store, -reach, reach);
    lsdl_var falling = lines[2 * size + i].var = new_range(store, -reach, reach);
    lsdl_begin_post(store, true);
    CHECK(one_in(2) ? lsdl_post_shift(store, rising, 1, queen, i, i)
                    : lsdl_post_shift(store, queen, 1, rising, -i, -i));
    CHECK(lsdl_post_shift(store, falling, -1, queen, i, i) && lsdl_propagate(store));
  }
  for (int32_t line = 0; line < 3; line++)
    post_lists(store, "all_different", &(lsdl_operands){lines + (ptrdiff_t)line * size, size});
}

static void large_queens_start_with_few_clashes(void) {
  scenario *sc = open_scenario();
  post_queens(&sc->engine.store, MAX_SIZE);
  lsdl_options options = default_options();
  CHECK(solve_from(&sc->engine, 0, &options) == LSDL_OK);
  CHECK(sc->engine.counts.moves < MAX_SIZE / 8);
  close_scenario(sc);
}

static void a_greedy_start_survives_a_lack_of_memory(void) {
  scenario *sc = open_scenario();
  post_queens(&sc->engine.store, 100);
  CHECK(lsdl_engine_sync(&sc->engine) == LSDL_OK);
  lsdl_options options = default_options();
  sc->engine.store.heap.countdown = (uint64_t)draw(1, 20);
  lsdl_status status = solve_from(&sc->engine, 0, &options);
  CHECK(status == LSDL_OK || status == LSDL_NO_MEMORY);
  sc->engine.store.heap.countdown = 0;
  CHECK(solve_from(&sc->engine, 0, &options) == LSDL_OK);
  close_scenario(sc);
}

static void unbounded_tasks_start_apart(void) {
  scenario *sc = open_scenario();
  lsdl_store *store = &sc->engine.store;
  lsdl_operand *fields = lsdl_keep(store, 2 * (int64_t)MAX_SIZE, sizeof *fields);
  CHECK(fields);
  for (int32_t i = 0; i < MAX_SIZE; i++) {
    fields[i].var = lsdl_new_variable(store, false);
    CHECK(lsdl_set_min(store, fields[i].var, draw(0, 3)));
    fields[MAX_SIZE + i] = (lsdl_operand){LSDL_NO_VAR, draw(0, 9)};
  }
  post_lists(store, "serialized",
             (lsdl_operands[]){{fields, MAX_SIZE}, {fields + MAX_SIZE, MAX_SIZE}});
  CHECK(lsdl_engine_sync(&sc->engine) == LSDL_OK);
  CHECK(!lsdl_searcher_violated(sc->engine.searcher)->count);
  close_scenario(sc);
}

/* A sum of variables in 0..9, which is tight at about a third of its range. */
static lsdl_constraint *post_long_sum(lsdl_store *store, int32_t size) {
  lsdl_sum sum = {lsdl_keep(store, size, sizeof *sum.terms), size, 0};
  CHECK(sum.terms);
  for (int32_t i = 0; i < size; i++) {
    sum.terms[i] = (lsdl_term){one_in(4) ? -1 : draw(1, 3), new_range(store, 0, 9)};
    sum.constant -= 3 * (lsdl_wide)sum.terms[i].coefficient;
  }
  lsdl_begin_post(store, true);
  CHECK(lsdl_post_linear(store, sum, one_in(2) ? LSDL_SUM_EQUAL : LSDL_SUM_AT_MOST, LSDL_NO_VAR));
  CHECK(lsdl_propagate(store));
  return store->constraints.at[0];
}

static void narrowing_every_term_of_a_sum_is_linear(void) {
  scenario *sc = open_scenario();
  lsdl_store *store = &sc->engine.store;
  post_long_sum(store, MAX_SIZE);
  int64_t start = store->meter.work;
  for (lsdl_var x = 0; x < MAX_SIZE; x++) CHECK(lsdl_set_max(store, x, 8) && lsdl_propagate(store));
  CHECK(store->meter.work - start < 200 * (int64_t)MAX_SIZE);
  close_scenario(sc);
}

/* An isolated run relies on nothing that the constraint has noted. */
static void check_at_fixpoint(lsdl_store *store, lsdl_constraint *c) {
  int32_t height = lsdl_checkpoint(store);
  store->isolated = true;
  CHECK(c->kind->propagate(store, c));
  for (int32_t entry = height; entry < store->trail.count; entry++)
    CHECK(store->trail.at[entry].kind > LSDL_UNDO_HOLE);
  lsdl_backtrack(store, height);
  store->isolated = false;
}

static void a_sleeping_sum_misses_no_pruning(void) {
  enum { SIZE = 150, STEPS = 600 };
  scenario *sc = open_scenario();
  lsdl_store *store = &sc->engine.store;
  lsdl_constraint *c = post_long_sum(store, SIZE);
  int32_t heights[STEPS], depth = 0;
  for (int32_t step = 0; step < STEPS; step++) {
    if (depth && one_in(200)) lsdl_backtrack(store, heights[depth = draw_index(depth)]);
    lsdl_var x = draw_index(SIZE);
    heights[depth++] = lsdl_checkpoint(store);
    const lsdl_domain *d = lsdl_dom(store, x);
    if (!lsdl_fix(store, x, one_in(8) ? d->min : d->max) || !lsdl_propagate(store))
      lsdl_backtrack(store, heights[--depth]);
    check_at_fixpoint(store, c);
  }
  close_scenario(sc);
}

/* Narrows one bound, or both, to somewhere near the value. */
static bool narrow_near(lsdl_store *store, lsdl_var x, int64_t value, int64_t reach) {
  return lsdl_set_bounds(store, x, one_in(4) ? -LSDL_UNBOUNDED : value - draw(0, reach),
                         one_in(4) ? LSDL_UNBOUNDED : value + draw(0, reach)) &&
         lsdl_propagate(store);
}

static void a_sum_with_notes_prunes_as_one_without(void) {
  enum { SIZE = 130, STEPS = 900 };
  lsdl_store stores[2];
  lsdl_term terms[SIZE];
  lsdl_sum_relation relation = (lsdl_sum_relation)draw(LSDL_SUM_EQUAL, LSDL_SUM_AT_MOST);
  for (lsdl_var x = 0; x < SIZE; x++) terms[x] = (lsdl_term){one_in(2) ? -draw(1, 3) : 1, x};
  for (lsdl_store *store = stores; store < stores + 2; store++) {
    lsdl_store_init(store);
    for (lsdl_var x = 0; x < SIZE; x++)
      CHECK(x == (x % 50 ? new_range(store, -2, 2) : lsdl_new_variable(store, false)));
    lsdl_begin_post(store, true);
    CHECK(lsdl_post_linear(store, (lsdl_sum){terms, SIZE, 0}, relation, LSDL_NO_VAR));
    CHECK(store->constraints.at[0]->watchful);
    store->constraints.at[0]->watchful = store == stores;
    CHECK(lsdl_propagate(store));
  }
  int32_t heights[2][STEPS], depth = 0;
  for (int32_t step = 0; step < STEPS; step++) {
    lsdl_var x = depth * 7 % SIZE;
    int64_t value = lsdl_domain_nearest(lsdl_dom(stores, x), draw(-2, 2));
    lsdl_random same = dice;
    bool consistent[2];
    for (int32_t i = 0; i < 2; i++) {
      dice = same, heights[i][depth] = lsdl_checkpoint(stores + i);
      consistent[i] = narrow_near(stores + i, x, value, !(x % 3));
    }
    CHECK(consistent[0] == consistent[1]);
    if (consistent[0] && !one_in(300)) {
      depth++;
    } else {
      depth = draw_index(depth + 1);
      for (int32_t i = 0; i < 2; i++) lsdl_backtrack(stores + i, heights[i][depth]);
    }
    for (lsdl_var y = 0; y < SIZE; y++)
      CHECK(lsdl_dom(stores, y)->min == lsdl_dom(stores + 1, y)->min &&
            lsdl_dom(stores, y)->max == lsdl_dom(stores + 1, y)->max);
    CHECK(stores[0].constraints.at[0]->standing == stores[1].constraints.at[0]->standing);
  }
  lsdl_store_release(stores), lsdl_store_release(stores + 1);
}

static void sleeping_tasks_miss_no_pruning(void) {
  enum { SIZE = 32, STEPS = 150 };
  scenario *sc = open_scenario();
  lsdl_store *store = &sc->engine.store;
  lsdl_operand starts[SIZE], sizes[SIZE], ends[SIZE], uses[SIZE], rows[SIZE];
  lsdl_operand limit = {LSDL_NO_VAR, draw(3, 8)};
  for (int32_t i = 0; i < SIZE; i++) {
    starts[i] = (lsdl_operand){new_range(store, 0, 300), 0};
    ends[i] = (lsdl_operand){lsdl_new_variable(store, false), 0};
    rows[i] = (lsdl_operand){new_range(store, 0, 1), 0};
    sizes[i] = (lsdl_operand){LSDL_NO_VAR, draw(1, 9)};
    uses[i] = (lsdl_operand){LSDL_NO_VAR, draw(1, 3)};
  }
  const char *names[] = {"serialized", "cumulative", "disjoint2"};
  int32_t kind = draw_index(3);
  post_lists(store, names[kind],
             (lsdl_operands[]){{starts, SIZE},
                               {sizes, SIZE},
                               {kind == 1 ? ends : rows, SIZE},
                               {uses, SIZE},
                               {&limit, 1}});
  lsdl_constraint *c = store->constraints.at[store->constraints.count - 1];
  int32_t heights[STEPS], depth = 0;
  for (int32_t step = 0, reach = 150; step < STEPS; step++) {
    if (step % SIZE == 0) reach = (int32_t)draw(5, reach);
    if (depth && one_in(60)) lsdl_backtrack(store, heights[depth = draw_index(depth)]);
    heights[depth++] = lsdl_checkpoint(store);
    if (!lsdl_set_bounds(store, starts[step % SIZE].var, 150 - reach, 150 + reach) ||
        !lsdl_propagate(store))
      lsdl_backtrack(store, heights[--depth]);
    c->watchful = false, check_at_fixpoint(store, c), c->watchful = true;
  }
  close_scenario(sc);
}

void add_scale_tests(void) {
  PROPERTY(large_queens_start_with_few_clashes, 3);
  PROPERTY(a_greedy_start_survives_a_lack_of_memory, 40);
  PROPERTY(unbounded_tasks_start_apart, 2);
  PROPERTY(narrowing_every_term_of_a_sum_is_linear, 4);
  PROPERTY(a_sleeping_sum_misses_no_pruning, 40);
  PROPERTY(a_sum_with_notes_prunes_as_one_without, 60);
  PROPERTY(sleeping_tasks_miss_no_pruning, 60);
}
