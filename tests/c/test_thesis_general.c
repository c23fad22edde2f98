/* LSDL(GENERAL) and D-LSDL(GENERAL), from chapter 7 of Choi 1998, beside the engine. */
#include "search/local/state.h"
#include "test_thesis.h"

#include <string.h>

enum { ITERATIONS = 40 };

typedef struct {
  int64_t values[MAX_CLUSTERS], multiplier;
} illegal_tuple;

/* Algorithm 6.1, with everything computed from its definition. */
typedef struct {
  const problem *problem;
  lsdl_objective objective;
  bool dynamic;
  int64_t z[MAX_CLUSTERS], multipliers[MAX_RULES];
  illegal_tuple illegals[MAX_RULES][2 * ITERATIONS];
  lsdl_random random;
} search;

/* The rule's dynamic illegal constraint that z violates, or else the first unused one. */
static illegal_tuple *illegal_for(search *s, int32_t index, const int64_t *z) {
  const rule *r = &s->problem->rules[index];
  for (illegal_tuple *tuple = s->illegals[index];; tuple++) {
    int32_t i = 0;
    while (i < r->arity && tuple->values[r->variables[i]] == z[r->variables[i]]) i++;
    if (i == r->arity || !tuple->multiplier) return tuple;
  }
}

/* Equations 7.4 to 7.6, 7.18 and 7.48. */
static int64_t plain_lagrangian(search *s, const int64_t *z) {
  int64_t sum = 0;
  for (int32_t i = 0; i < s->problem->rule_count; i++) {
    int64_t g = incompatibility(&s->problem->rules[i], z);
    if (s->objective == LSDL_OBJECTIVE_VIOLATION) sum += g;
    if (s->objective == LSDL_OBJECTIVE_COUNT) sum += g != 0;
    sum += s->multipliers[i] * g + illegal_for(s, i, z)->multiplier;
  }
  return sum;
}

/* Equation 7.22. Returns whether the variable has moved. */
static bool descend(search *s, lsdl_var x) {
  int64_t own = s->z[x], current = plain_lagrangian(s, s->z), lowest = current, best[MAX_LABELS];
  int32_t ties = 0;
  for (s->z[x] = 1; s->z[x] <= s->problem->sizes[x]; s->z[x]++) {
    int64_t value = plain_lagrangian(s, s->z);
    if (value < lowest) lowest = value, ties = 0;
    if (value == lowest) best[ties++] = s->z[x];
  }
  s->z[x] = lowest < current ? best[lsdl_random_index(&s->random, ties)] : own;
  return lowest < current;
}

static void plain_iteration(search *s) {
  const problem *p = s->problem;
  for (int32_t i = 0; s->dynamic && i < p->rule_count; i++) {
    illegal_tuple *tuple = illegal_for(s, i, s->z);
    if (tuple->multiplier || !incompatibility(&p->rules[i], s->z)) continue;
    memcpy(tuple->values, s->z, sizeof s->z);
    tuple->multiplier = 1;
  }
  bool moved = false;
  for (lsdl_var x = 0; x < p->count; x++) moved |= descend(s, x);
  /* Equation 7.20. */
  for (int32_t i = 0; !moved && i < p->rule_count; i++) {
    int64_t g = incompatibility(&p->rules[i], s->z);
    s->multipliers[i] += g;
    if (g && s->dynamic) illegal_for(s, i, s->z)->multiplier++;
  }
}

static rule draw_general_rule(const problem *p) {
  static const rule_form forms[] = {LINEAR, LINEAR, LINEAR, ILLEGAL, AMONG, AMONG, COUNTED};
  rule r = {.form = forms[draw_index(LSDL_LENGTH(forms))], .arity = (int32_t)draw(2, MAX_TERMS)};
  int64_t typical[MAX_CLUSTERS];
  draw_assignment(p, typical);
  for (int32_t i = 0, first = draw_index(p->count); i < r.arity; i++) {
    lsdl_var x = r.variables[i] = (first + i) % p->count;
    if (r.form == LINEAR) r.numbers[i] = (one_in(2) ? 1 : draw(1, 4)) * (one_in(2) ? 1 : -1);
    else r.numbers[i] = r.form == ILLEGAL ? typical[x] : draw(0, 2);
    r.constant += r.numbers[i] * typical[x];
  }
  r.relation = (lsdl_operator)draw(LSDL_EQUAL, LSDL_AT_LEAST);
  r.set = (uint64_t)draw(0, 255);
  /* One in three is atmost, and one in three atleast. */
  r.low = one_in(3) ? 0 : draw(0, r.arity);
  r.high = one_in(3) ? r.arity : draw(r.low, r.arity);
  return r;
}

static void draw_general_problem(problem *p, int64_t rules) {
  *p = (problem){.count = (int32_t)draw(MAX_TERMS, MAX_CLUSTERS)};
  for (lsdl_var x = 0; x < p->count; x++) p->sizes[x] = (int32_t)draw(2, MAX_LABELS);
  while (p->rule_count < rules) add_rule(p, draw_general_rule(p));
}

/* With no objective and a multiplier of 1, the Lagrangian of one constraint is its g. */
static void violations_are_the_incompatibility_functions(void) {
  lsdl_options options = thesis_options(LSDL_PRESET_GENERAL);
  options.objective = LSDL_OBJECTIVE_ZERO, options.initial_multipliers = 1;
  problem p;
  experiment e;
  draw_general_problem(&p, 1);
  open_experiment(&e, &p, options, NULL);
  for (int32_t trial = 0; trial < 30; trial++) {
    int64_t z[MAX_CLUSTERS];
    draw_assignment(&p, z);
    CHECK(lagrangian_at(&e, z) == incompatibility(&p.rules[0], z));
  }
  close_experiment(&e);
}

/* Half of the runs keep each parameter as the preset has it. */
static void follows_the_plain_algorithm(void) {
  lsdl_options options = thesis_options((lsdl_preset)current_subject());
  if (one_in(2)) options.objective = draw(LSDL_OBJECTIVE_ZERO, LSDL_OBJECTIVE_COUNT);
  if (one_in(2)) options.initial_multipliers = draw(1, 4);
  problem p;
  experiment e;
  draw_general_problem(&p, draw(2, 10));
  search s = {&p, options.objective == LSDL_AUTOMATIC ? LSDL_OBJECTIVE_COUNT : options.objective,
              options.preset == LSDL_PRESET_DYNAMIC,
              .random = open_experiment(&e, &p, options, NULL)};
  for (lsdl_var x = 0; x < p.count; x++) s.z[x] = 1 + lsdl_random_below(&s.random, p.sizes[x]);
  for (int32_t i = 0; i < p.rule_count; i++)
    s.multipliers[i] = options.initial_multipliers == LSDL_AUTOMATIC
                           ? LSDL_MAX(incompatibility(&p.rules[i], s.z), 1)
                           : options.initial_multipliers;
  for (int32_t done = 0; done < ITERATIONS; done++) {
    int64_t elsewhere[MAX_CLUSTERS] = {0}, value = plain_lagrangian(&s, s.z);
    draw_assignment(&p, elsewhere);
    CHECK(is_at(&e, s.z) && current_lagrangian(&e) == value);
    CHECK(lagrangian_at(&e, elsewhere) == plain_lagrangian(&s, elsewhere));
    if (!value) break;
    plain_iteration(&s);
    iterate(&e, 1);
  }
  close_experiment(&e);
}

/* The problem of section 7.5.1: no sum of two variables is another one, or the other two's sum. */
static void open_plateau(experiment *e, lsdl_preset preset) {
  static problem p;
  p = (problem){.count = 4, .sizes = {2, 2, 2, 2}};
  for (lsdl_var x = 0; x < 4; x++)
    for (lsdl_var y = x + 1; y < 4; y++) {
      lsdl_var u = x ? 0 : y == 1 ? 2 : 1, v = 6 - x - y - u;
      rule r = {LINEAR, 4, {x, y, u, v}, {1, 1, -1, -1}, LSDL_UNEQUAL, .constant = 0};
      if (!x) add_rule(&p, r);
      r.arity = 3, add_rule(&p, r);
      r.variables[2] = v, add_rule(&p, r);
    }
  CHECK(p.rule_count == 15);
  open_experiment(e, &p, thesis_options(preset), (int64_t[]){1, 1, 1, 1});
}

static void lagrangian_has_the_values_of_table_7_5(void) {
  static const struct {
    int64_t z[4], lagrangian[4];
  } table[] = {
      {{1, 1, 1, 1}, {6, 9, 9, 9}},    {{2, 1, 1, 1}, {6, 6, 12, 12}},
      {{1, 2, 1, 1}, {6, 6, 6, 12}},   {{1, 1, 2, 1}, {6, 6, 6, 12}},
      {{1, 1, 1, 2}, {6, 6, 6, 12}},   {{2, 2, 1, 1}, {8, 10, 12, 14}},
      {{2, 1, 2, 1}, {8, 10, 12, 14}}, {{2, 1, 1, 2}, {8, 10, 12, 14}},
      {{1, 2, 2, 1}, {8, 10, 10, 14}}, {{1, 2, 1, 2}, {8, 10, 10, 14}},
      {{1, 1, 2, 2}, {8, 10, 10, 14}}, {{1, 2, 2, 2}, {0, 0, 0, 0}},
      {{2, 1, 2, 2}, {0, 0, 0, 0}},    {{2, 2, 1, 2}, {0, 0, 0, 0}},
      {{2, 2, 2, 1}, {0, 0, 0, 0}},    {{2, 2, 2, 2}, {6, 9, 9, 9}},
  };
  /* One update at the start, and two at each of its four neighbours. */
  static const int64_t updates[] = {0, 1, 3, 9};
  experiment e;
  open_plateau(&e, LSDL_PRESET_GENERAL);
  for (int32_t column = 0; column < LSDL_LENGTH(updates); column++) {
    while (e.engine.counts.multiplier_updates < updates[column]) CHECK(!iterate(&e, 1));
    for (int32_t row = 0; row < LSDL_LENGTH(table); row++)
      CHECK(lagrangian_at(&e, table[row].z) == table[row].lagrangian[column]);
  }
  close_experiment(&e);
}

static void general_cycles_round_the_start(void) {
  experiment e;
  int32_t visits[4] = {0};
  open_plateau(&e, LSDL_PRESET_GENERAL);
  for (int32_t done = 0; done < 1000; done++) {
    CHECK(!iterate(&e, 1));
    const int64_t *z = assignment_of(&e);
    CHECK(z[0] + z[1] + z[2] + z[3] <= 5);
    for (lsdl_var x = 0; x < 4; x++) visits[x] += z[x] == 2;
  }
  for (lsdl_var x = 0; x < 4; x++) CHECK(visits[x] > 100);
  close_experiment(&e);
}

static void check_escape(experiment *e) {
  CHECK(iterate(e, 1000));
  const int64_t *z = assignment_of(e);
  CHECK(z[0] + z[1] + z[2] + z[3] == 7);
  close_experiment(e);
}

static void escapes_that_cycle(void) {
  experiment e;
  open_plateau(&e, (lsdl_preset)current_subject());
  check_escape(&e);
}

/* More tuples than fit are forgotten, and the search goes on. */
static void dynamic_illegal_constraints_stay_within_64_mib(void) {
  enum { BATCH = 1 << 10, STATED_BYTES = 64 << 20, HEADERS = 1 << 10 };
  experiment e;
  open_plateau(&e, LSDL_PRESET_DYNAMIC);
  lsdl_heap *heap = &e.engine.store.heap;
  lsdl_illegals *illegals = &e.engine.searcher->illegals;
  size_t bound = heap->used + STATED_BYTES + HEADERS;
  for (uint64_t tuple = 0; tuple < LSDL_MAX_ILLEGALS; tuple++) {
    if (tuple % BATCH == 0) CHECK(lsdl_illegals_reserve(heap, illegals, BATCH));
    lsdl_illegal_raise(illegals, tuple);
    CHECK(heap->used <= bound);
  }
  lsdl_illegal_raise(illegals, 0), lsdl_illegal_raise(illegals, LSDL_MAX_ILLEGALS);
  CHECK(illegals->count == LSDL_MAX_ILLEGALS && lsdl_illegal_multiplier(illegals, 0) == 2);
  CHECK(!lsdl_illegal_multiplier(illegals, LSDL_MAX_ILLEGALS));
  CHECK(!iterate(&e, 1) && illegals->count == 3 && heap->used < bound - STATED_BYTES / 2);
  check_escape(&e);
}

#define PRESET_PROPERTY(function, seeds, name, preset)                                             \
  add_property(#function, function, seeds, name, preset)

void add_general_tests(void) {
  PROPERTY(violations_are_the_incompatibility_functions, 1000);
  PRESET_PROPERTY(follows_the_plain_algorithm, 300, "general", LSDL_PRESET_GENERAL);
  PRESET_PROPERTY(follows_the_plain_algorithm, 300, "dynamic", LSDL_PRESET_DYNAMIC);
  PROPERTY(lagrangian_has_the_values_of_table_7_5, 1);
  PROPERTY(general_cycles_round_the_start, 1);
  PRESET_PROPERTY(escapes_that_cycle, 20, "dynamic", LSDL_PRESET_DYNAMIC);
  PRESET_PROPERTY(escapes_that_cycle, 20, "auto", LSDL_PRESET_AUTO);
  PROPERTY(dynamic_illegal_constraints_stay_within_64_mib, 1);
}
