/* A plain GENET network (Choi 1998, section 3.1) beside the engine, and the parameters of LSDL
 * (section 6.2) as changes to that network. */
#include "test_thesis.h"

#include <string.h>

enum { ITERATIONS = 60 };

typedef struct {
  const problem *problem;
  int64_t on[MAX_CLUSTERS]; /* the label node of each cluster whose output is 1 */
  /* Each connection is there in both directions. 0 where there is none. */
  int64_t weights[MAX_CLUSTERS][MAX_LABELS + 1][MAX_CLUSTERS][MAX_LABELS + 1];
  lsdl_random random;
  int64_t repairs, learnings;
} network;

static void connect(network *n, const rule *r, int64_t weight) {
  lsdl_var i = r->variables[0], k = r->variables[1];
  int64_t z[MAX_CLUSTERS] = {0};
  for (z[i] = 1; z[i] <= n->problem->sizes[i]; z[i]++)
    for (z[k] = 1; z[k] <= n->problem->sizes[k]; z[k]++)
      if (incompatibility(r, z))
        n->weights[i][z[i]][k][z[k]] = n->weights[k][z[k]][i][z[i]] = weight;
}

/* Without a start, it takes a random valid state. */
static void build(network *n, const problem *p, int64_t weight, lsdl_random random,
                  const int64_t *start) {
  *n = (network){.problem = p, .random = random};
  for (int32_t i = 0; i < p->rule_count; i++) connect(n, &p->rules[i], weight);
  for (int32_t i = 0; i < p->count; i++)
    n->on[i] = start ? start[i] : 1 + lsdl_random_below(&n->random, p->sizes[i]);
}

/* Equation 3.1, from the first so many clusters. */
static int64_t input_from(const network *n, const int64_t *on, int32_t clusters, int32_t i,
                          int64_t j) {
  int64_t sum = 0;
  for (int32_t k = 0; k < clusters; k++) sum += n->weights[i][j][k][on[k]];
  return sum;
}

static int64_t input(const network *n, const int64_t *on, int32_t i, int64_t j) {
  return input_from(n, on, n->problem->count, i, j);
}

/* Equation 3.2. */
static int64_t energy(const network *n, const int64_t *on) {
  int64_t sum = 0;
  for (int32_t i = 0; i < n->problem->count; i++) sum += input_from(n, on, i, i, on[i]);
  return sum;
}

static int64_t greatest_input(const network *n, const int64_t *on, int32_t clusters, int32_t i) {
  int64_t greatest = INT64_MIN;
  for (int64_t j = 1; j <= n->problem->sizes[i]; j++)
    greatest = LSDL_MAX(greatest, input_from(n, on, clusters, i, j));
  return greatest;
}

/* The state update rule. Returns whether any output changed. */
static bool update_states(network *n, bool synchronous) {
  int64_t before[MAX_CLUSTERS], repairs = n->repairs;
  memcpy(before, n->on, sizeof before);
  const int64_t *seen = synchronous ? before : n->on;
  for (int32_t i = 0; i < n->problem->count; i++) {
    int64_t greatest = greatest_input(n, seen, n->problem->count, i), best[MAX_LABELS] = {0};
    if (input(n, seen, i, seen[i]) == greatest) continue;
    int32_t ties = 0;
    for (int64_t j = 1; j <= n->problem->sizes[i]; j++)
      if (input(n, seen, i, j) == greatest) best[ties++] = j;
    n->on[i] = best[lsdl_random_index(&n->random, ties)], n->repairs++;
  }
  return n->repairs > repairs;
}

/* The heuristic learning rule, equation 3.4. */
static void learn(network *n) {
  for (int32_t i = 0; i < n->problem->count; i++)
    for (int32_t k = 0; k < n->problem->count; k++)
      if (n->weights[i][n->on[i]][k][n->on[k]]) n->weights[i][n->on[i]][k][n->on[k]]--;
  n->learnings++;
}

/* Theorem 6.2. The energy of some other state shows that the remaining weights agree too. */
static void check_same_state(const network *n, experiment *e) {
  int64_t elsewhere[MAX_CLUSTERS] = {0};
  draw_assignment(n->problem, elsewhere);
  CHECK(is_at(e, n->on));
  CHECK(energy(n, n->on) == -current_lagrangian(e));
  CHECK(energy(n, elsewhere) == -lagrangian_at(e, elsewhere));
  CHECK(n->repairs == e->engine.counts.moves);
  CHECK(n->learnings == e->engine.counts.multiplier_updates);
}

/* How a network departs from algorithm 3.1. */
typedef struct {
  int64_t extra_weight;
  bool synchronous, always_learns;
} variation;

static void converge_together(network *n, experiment *e, variation v) {
  check_same_state(n, e);
  for (int32_t done = 1; done <= ITERATIONS && energy(n, n->on); done++) {
    if (!update_states(n, v.synchronous) || v.always_learns) learn(n);
    CHECK(iterate(e, 1) == !energy(n, n->on) && e->engine.counts.iterations == done);
    check_same_state(n, e);
  }
}

static void check_equivalence(lsdl_options options, variation v) {
  problem p;
  experiment e;
  network n;
  draw_binary_problem(&p);
  build(&n, &p, -1 - v.extra_weight, open_experiment(&e, &p, options, NULL), NULL);
  converge_together(&n, &e, v);
  close_experiment(&e);
}

static void genet_goes_through_the_states_of_the_network(void) {
  check_equivalence(thesis_options(LSDL_PRESET_GENET), (variation){0});
}

/* Stopping after each iteration is not what makes the two agree. */
static void genet_ends_where_the_network_does(void) {
  problem p;
  experiment e;
  network n;
  draw_binary_problem(&p);
  build(&n, &p, -1, open_experiment(&e, &p, thesis_options(LSDL_PRESET_GENET), NULL), NULL);
  iterate(&e, ITERATIONS);
  for (int32_t i = 0; i < ITERATIONS && energy(&n, n.on); i++)
    if (!update_states(&n, false)) learn(&n);
  check_same_state(&n, &e);
  close_experiment(&e);
}

static void figure_3_4_converges_as_drawn(void) {
  static const problem p = {3,
                            {3, 3, 3},
                            2,
                            {{DISTANCE, 2, {0, 1}, {1, -1}, LSDL_EQUAL, .constant = 2},
                             {LINEAR, 2, {1, 2}, {1, -1}, LSDL_LESS, .constant = 0}}};
  const int64_t first[] = {1, 2, 1}, second[] = {1, 3, 1}, solution[] = {3, 1, 2};
  experiment e;
  open_experiment(&e, &p, thesis_options(LSDL_PRESET_GENET), first);
  CHECK(current_lagrangian(&e) == 2 && lagrangian_at(&e, (int64_t[]){1, 1, 1}) == 2);
  CHECK(lagrangian_at(&e, solution) == 0);
  CHECK(!iterate(&e, 1) && is_at(&e, second) && current_lagrangian(&e) == 1);
  CHECK(e.engine.counts.moves == 1 && e.engine.counts.multiplier_updates == 0);
  /* Only the connection of u2 = 3 with u3 = 1 gains weight. */
  CHECK(!iterate(&e, 1) && is_at(&e, second) && current_lagrangian(&e) == 2);
  CHECK(lagrangian_at(&e, first) == 2 && lagrangian_at(&e, (int64_t[]){1, 3, 2}) == 1);
  CHECK(!iterate(&e, 1) && !is_at(&e, second));
  CHECK(iterate(&e, 1000) && assignment_of(&e)[0] == 3 && assignment_of(&e)[1] == 1);
  close_experiment(&e);
}

static void figure_3_3_oscillates_only_under_synchronous_update(void) {
  static const problem p = {
      2, {2, 2}, 1, {{LINEAR, 2, {0, 1}, {1, -1}, LSDL_UNEQUAL, .constant = 0}}};
  const int64_t states[2][2] = {{1, 1}, {2, 2}};
  lsdl_options options = thesis_options(LSDL_PRESET_GENET);
  experiment e;
  open_experiment(&e, &p, options, states[0]);
  CHECK(iterate(&e, 1) && is_at(&e, (int64_t[]){2, 1}));
  close_experiment(&e);
  options.update = LSDL_UPDATE_SYNCHRONOUS;
  open_experiment(&e, &p, options, states[0]);
  for (int32_t done = 1; done <= ITERATIONS; done++)
    CHECK(!iterate(&e, 1) && is_at(&e, states[done % 2]) && current_lagrangian(&e) == 1);
  close_experiment(&e);
}

/* Function 4.18 counts each violated tuple once more. */
static void objective_violation_adds_one_to_each_weight(void) {
  lsdl_options options = thesis_options(LSDL_PRESET_GENET);
  options.objective = LSDL_OBJECTIVE_VIOLATION;
  check_equivalence(options, (variation){.extra_weight = 1});
}

static void synchronous_update_sees_only_the_old_state(void) {
  lsdl_options options = thesis_options(LSDL_PRESET_GENET);
  options.update = LSDL_UPDATE_SYNCHRONOUS;
  check_equivalence(options, (variation){.synchronous = true});
}

static void initial_multipliers_are_the_first_weights(void) {
  lsdl_options options = thesis_options(LSDL_PRESET_GENET);
  options.initial_multipliers = draw(2, 9);
  check_equivalence(options, (variation){.extra_weight = options.initial_multipliers - 1});
}

static void multiplier_update_every_learns_in_each_iteration(void) {
  lsdl_options options = thesis_options(LSDL_PRESET_GENET);
  options.multiplier_update = LSDL_RAISE_ALWAYS;
  check_equivalence(options, (variation){.always_learns = true});
}

/* Equation 6.9. */
static void update_of_one_makes_a_best_single_move(void) {
  lsdl_options options = thesis_options(LSDL_PRESET_GENET);
  options.update = LSDL_UPDATE_ONE;
  problem p;
  experiment e;
  network n;
  draw_binary_problem(&p);
  build(&n, &p, -1, open_experiment(&e, &p, options, NULL), NULL);
  for (int32_t done = 0; done < ITERATIONS && energy(&n, n.on); done++) {
    int64_t before = energy(&n, n.on), gain = 0, changed = 0;
    for (int32_t i = 0; i < p.count; i++)
      gain = LSDL_MAX(gain, greatest_input(&n, n.on, p.count, i) - input(&n, n.on, i, n.on[i]));
    iterate(&e, 1);
    for (int32_t i = 0; i < p.count; i++)
      changed += n.on[i] != assignment_of(&e)[i], n.on[i] = assignment_of(&e)[i];
    CHECK(changed == (gain > 0) && energy(&n, n.on) == before + gain);
    if (gain) n.repairs++;
    else learn(&n);
    check_same_state(&n, &e);
  }
  close_experiment(&e);
}

/* Each variable starts with a value that conflicts least with those before it. */
static void check_greedy_start(lsdl_options options, variation v) {
  problem p;
  experiment e;
  network n;
  draw_binary_problem(&p);
  open_experiment(&e, &p, options, NULL);
  build(&n, &p, -1 - v.extra_weight, generator_of(&e), assignment_of(&e));
  for (int32_t i = 0; i < p.count; i++)
    CHECK(input_from(&n, n.on, i, i, n.on[i]) == greatest_input(&n, n.on, i, i));
  converge_together(&n, &e, v);
  close_experiment(&e);
}

static void greedy_start_avoids_the_earlier_variables(void) {
  lsdl_options options = thesis_options(LSDL_PRESET_GENET);
  options.start = LSDL_START_GREEDY;
  check_greedy_start(options, (variation){0});
}

static void max_is_greedy_with_an_objective_and_always_learns(void) {
  check_greedy_start(thesis_options(LSDL_PRESET_MAX),
                     (variation){.extra_weight = 1, .always_learns = true});
}

static void options_turn_max_back_into_genet(void) {
  lsdl_options options = thesis_options(LSDL_PRESET_MAX);
  options.objective = LSDL_OBJECTIVE_ZERO, options.start = LSDL_START_RANDOM;
  options.multiplier_update = LSDL_RAISE_WHEN_STABLE;
  check_equivalence(options, (variation){0});
}

void add_genet_tests(void) {
  PROPERTY(genet_goes_through_the_states_of_the_network, 500);
  PROPERTY(genet_ends_where_the_network_does, 200);
  PROPERTY(figure_3_4_converges_as_drawn, 20);
  PROPERTY(figure_3_3_oscillates_only_under_synchronous_update, 1);
  PROPERTY(objective_violation_adds_one_to_each_weight, 100);
  PROPERTY(synchronous_update_sees_only_the_old_state, 100);
  PROPERTY(initial_multipliers_are_the_first_weights, 100);
  PROPERTY(multiplier_update_every_learns_in_each_iteration, 100);
  PROPERTY(update_of_one_makes_a_best_single_move, 100);
  PROPERTY(greedy_start_avoids_the_earlier_variables, 100);
  PROPERTY(max_is_greedy_with_an_objective_and_always_learns, 100);
  PROPERTY(options_turn_max_back_into_genet, 100);
}
