/* Matchings and tours that are too large for brute force, against simpler algorithms. */
#include "constraints/gauge.h"
#include "shorthand.h"
#include "store/narrow.h"

#include <string.h>

enum { MAX_TERMS = 90, MAX_KEYS = 200, STEPS = 12, SAMPLES = 12 };

/* Term i is variable i. */
typedef struct {
  lsdl_store store;
  int32_t terms, key_count;
  int64_t keys[MAX_KEYS];
  int32_t least[MAX_KEYS], most[MAX_KEYS];
  bool allowed[MAX_TERMS][MAX_KEYS];
} seating;

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_KEYS deep */
static bool finds_seat(const seating *s, const int32_t *room, int32_t term, int32_t *seats,
                       bool *tried) {
  for (int32_t k = 0; k < s->key_count; k++) {
    if (!s->allowed[term][k] || tried[k]) continue;
    tried[k] = true;
    int32_t load = 0;
    for (int32_t i = 0; i < s->terms; i++) load += seats[i] == k;
    bool found = load < room[k];
    for (int32_t i = 0; !found && i < s->terms; i++)
      found = seats[i] == k && finds_seat(s, room, i, seats, tried);
    if (found) return seats[term] = k, true;
  }
  return false;
}

static int32_t most_seated(const seating *s, const int32_t *room) {
  int32_t seats[MAX_TERMS], count = 0;
  memset(seats, -1, sizeof seats);
  for (int32_t i = 0; i < s->terms; i++)
    count += finds_seat(s, room, i, seats, (bool[MAX_KEYS]){0});
  return count;
}

/* Both limits can be met together if each can on its own (Mendelsohn and Dulmage). */
static bool is_feasible(const seating *s) {
  int32_t needed = 0;
  for (int32_t k = 0; k < s->key_count; k++) needed += s->least[k];
  return most_seated(s, s->most) == s->terms && most_seated(s, s->least) == needed;
}

static bool has_support(seating *s, int32_t term, int32_t key) {
  bool row[MAX_KEYS];
  memcpy(row, s->allowed[term], sizeof row);
  for (int32_t k = 0; k < s->key_count; k++) s->allowed[term][k] &= k == key;
  bool feasible = is_feasible(s);
  memcpy(s->allowed[term], row, sizeof row);
  return feasible;
}

/* Each term allows a planted key, which least counts, and a few others or a long run. */
static void draw_seating(seating *s, bool distinct, lsdl_operand *terms) {
  *s = (seating){.terms = (int32_t)draw(3, one_in(2) ? 12 : MAX_TERMS)};
  s->key_count = distinct ? s->terms + draw_index(3) : (int32_t)draw(2, s->terms);
  if (one_in(4)) s->key_count = (int32_t)draw(s->key_count, MAX_KEYS);
  int64_t jump = one_in(2) ? 1 : one_in(2) ? 3 : 1000, key = draw(-100, 100);
  for (int32_t k = 0; k < s->key_count; k++) s->keys[k] = key += one_in(5) ? jump : 1;
  lsdl_store_init(&s->store);
  for (int32_t i = 0; i < s->terms; i++) {
    int32_t planted = draw_index(s->key_count), reach = one_in(6) ? draw_index(MAX_KEYS) : 0;
    while (distinct && s->least[planted]) planted = (planted + 1) % s->key_count;
    s->least[planted]++;
    int64_t values[MAX_KEYS] = {0};
    int32_t count = 0;
    for (int32_t k = 0; k < s->key_count; k++) {
      s->allowed[i][k] = lsdl_abs(k - planted) <= reach || draw_index(s->key_count) < 2;
      if (s->allowed[i][k]) values[count++] = s->keys[k];
    }
    terms[i] = (lsdl_operand){new_range(&s->store, values[0], s->keys[s->key_count - 1]), 0};
    CHECK(lsdl_keep_values(&s->store, i, values, count));
  }
}

static void check_exact_pruning(seating *s, bool posted) {
  CHECK(settle(&s->store, posted) == LSDL_OK);
  for (int32_t step = 0; step < STEPS; step++) {
    int32_t term = 0, key = 0;
    for (int32_t i = 0; i < SAMPLES; i++) {
      term = draw_index(s->terms), key = draw_index(s->key_count);
      while (!s->allowed[term][key]) key = (key + 1) % s->key_count;
      CHECK(lsdl_contains(lsdl_dom(&s->store, term), s->keys[key]) == has_support(s, term, key));
    }
    int32_t height = lsdl_checkpoint(&s->store);
    s->allowed[term][key] = false;
    lsdl_status status = settle(&s->store, lsdl_remove(&s->store, term, s->keys[key]));
    CHECK(status == lsdl_verdict(is_feasible(s)));
    if (status != LSDL_OK || one_in(4))
      lsdl_backtrack(&s->store, height), s->allowed[term][key] = true;
  }
  lsdl_store_release(&s->store);
}

static void all_distinct_keeps_just_the_supported(void) {
  seating s;
  lsdl_operand terms[MAX_TERMS];
  draw_seating(&s, true, terms);
  for (int32_t k = 0; k < s.key_count; k++) s.least[k] = 0, s.most[k] = 1;
  check_exact_pruning(&s, post_named(&s.store, "all_distinct", &(lsdl_operands){terms, s.terms}));
}

static void cardinality_keeps_just_the_supported(void) {
  seating s;
  lsdl_operand terms[MAX_TERMS], keys[MAX_KEYS], counts[MAX_KEYS], matching = {LSDL_NO_VAR, 1};
  draw_seating(&s, false, terms);
  int32_t slack = draw_index(3);
  for (int32_t k = 0; k < s.key_count; k++) {
    s.most[k] = s.least[k] + (one_in(3) ? slack : 0);
    if (one_in(3)) s.least[k] = LSDL_MAX(s.least[k] - slack, 0);
    keys[k] = (lsdl_operand){LSDL_NO_VAR, s.keys[k]};
    counts[k] = (lsdl_operand){new_range(&s.store, s.least[k], s.most[k]), 0};
  }
  lsdl_operands lists[] = {
      {terms, s.terms}, {keys, s.key_count}, {counts, s.key_count}, {&matching, 1}};
  check_exact_pruning(&s, post_named(&s.store, "cardinality", lists));
}

static int64_t tour_violation(const int64_t *successors, int32_t nodes) {
  int32_t parts[MAX_TERMS], violation = 2 * nodes - 1;
  bool entered[MAX_TERMS] = {0};
  for (int32_t i = 0; i < nodes; i++) parts[i] = i;
  for (int32_t i = 0; i < nodes; i++) {
    if (successors[i] < 1 || successors[i] > nodes) continue;
    int32_t from = parts[i], to = parts[successors[i] - 1];
    violation -= (from != to) + !entered[successors[i] - 1];
    entered[successors[i] - 1] = true;
    for (int32_t j = 0; j < nodes; j++) parts[j] = parts[j] == from ? to : parts[j];
  }
  return violation;
}

static void circuit_counts_parts_and_unvisited_nodes(void) {
  lsdl_store store;
  lsdl_store_init(&store);
  int32_t nodes = (int32_t)draw(3, MAX_TERMS);
  lsdl_operand successors[MAX_TERMS];
  int64_t values[MAX_TERMS] = {0};
  for (int32_t i = 0; i < nodes; i++)
    successors[i] = (lsdl_operand){new_range(&store, 1, nodes), 0}, values[i] = (i + 1) % nodes + 1;
  CHECK(post_named(&store, "circuit", &(lsdl_operands){successors, nodes}));
  lsdl_gauge g = {store.constraints.at[0], values, .weight = 1};
  const lsdl_gauge_ops *ops = g.constraint->kind->gauge;
  CHECK(ops->open(&g, store.domains.at, &store.heap) && !g.violation);
  for (int32_t step = 0; step < 200; step++) {
    int32_t position = draw_index(nodes);
    int64_t old = values[position];
    int64_t value = one_in(2) ? position + draw(-2, 3) : draw(0, nodes + 1);
    lsdl_cost cost = 0;
    ops->price(&g, position, &value, 1, &cost);
    values[position] = value;
    ops->change(&g, position, old);
    CHECK(g.violation == tour_violation(values, nodes) && cost == (lsdl_cost)g.violation);
  }
  lsdl_free(&store.heap, g.state);
  lsdl_store_release(&store);
}

void add_assignment_tests(void) {
  PROPERTY(all_distinct_keeps_just_the_supported, 30);
  PROPERTY(cardinality_keeps_just_the_supported, 30);
  PROPERTY(circuit_counts_parts_and_unvisited_nodes, 30);
}
