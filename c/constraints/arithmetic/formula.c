/* Non-linear comparisons and Boolean combinations: definition, gauge and post. */
#include "constraints/arithmetic/formula.h"

#include "base/sort.h"
#include "constraints/gauge.h"

#include <string.h>

lsdl_status lsdl_formula_test(const lsdl_formula *self, const int64_t *values, lsdl_wide *results) {
  lsdl_status status = lsdl_evaluate(self->nodes, values, results);
  return status == LSDL_OK ? lsdl_verdict(results[0] != 0) : status;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  const lsdl_formula *self = (const lsdl_formula *)c;
  size_t mark = scratch->top;
  lsdl_wide *results = lsdl_arena_alloc(scratch, (size_t)self->nodes->size, sizeof *results);
  if (!results) return LSDL_NO_MEMORY;
  lsdl_status status = lsdl_formula_test(self, values, results);
  lsdl_arena_rewind(scratch, mark);
  return status;
}

/* The state has room for each node's value, and then for how far it is from the other truth value.
 */
static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  const lsdl_formula *self = (const lsdl_formula *)g->constraint;
  g->state = lsdl_alloc(heap, 2 * (size_t)self->nodes->size, sizeof(lsdl_wide));
  g->effort = 10 * (int64_t)self->nodes->size;
  return g->state;
}

/* A comparison's left side less its right, after an evaluation. False if either is undefined. */
static bool imbalance(const lsdl_node *nodes, int32_t i, const lsdl_wide *results,
                      lsdl_wide *difference) {
  lsdl_wide left = results[i + 1], right = results[lsdl_last_operand(nodes, i)];
  *difference = left - right;
  return left != LSDL_UNDEFINED && right != LSDL_UNDEFINED;
}

static lsdl_wide comparison_distance(const lsdl_node *nodes, int32_t i, const lsdl_wide *results) {
  lsdl_wide difference, at_balance = 0;
  if (!imbalance(nodes, i, results, &difference)) return 1;
  if (nodes[i].op <= LSDL_UNEQUAL) return difference ? lsdl_abs(difference) : 1;
  lsdl_apply(nodes[i].op, 0, 0, &at_balance);
  return lsdl_abs(difference) + (at_balance == results[i]);
}

/* The cheapest way to flip operands so that the connective flips. */
static lsdl_wide connective_distance(const lsdl_node *nodes, int32_t i, const lsdl_wide *results,
                                     const lsdl_wide *distances) {
  int32_t a = i + 1, b = lsdl_last_operand(nodes, i);
  lsdl_wide least = LSDL_MAX_VALUE, flipped = 0;
  for (int32_t flips = 1; flips <= (a == b ? 1 : 3); flips++) {
    int32_t first = flips & 1, second = flips >> 1;
    if (lsdl_apply(nodes[i].op, results[a] ^ first, results[b] ^ second, &flipped) == LSDL_OK &&
        flipped != results[i])
      least = LSDL_MIN(least, first * distances[a] + second * distances[b]);
  }
  return least;
}

static int64_t measure(const lsdl_gauge *g) {
  const lsdl_node *nodes = ((const lsdl_formula *)g->constraint)->nodes;
  lsdl_wide *results = g->state, *distances = results + nodes->size;
  if (lsdl_evaluate(nodes, g->values, results) != LSDL_OK) return LSDL_MAX_VALUE;
  if (results[0]) return 0;
  for (int32_t i = lsdl_is_connective(nodes->op) ? nodes->size - 1 : 0; i >= 0; i--) {
    if (lsdl_is_comparison(nodes[i].op)) distances[i] = comparison_distance(nodes, i, results);
    else if (lsdl_is_connective(nodes[i].op))
      distances[i] = connective_distance(nodes, i, results, distances);
    else distances[i] = nodes[i].op == LSDL_VARIABLE ? 1 : LSDL_MAX_VALUE;
  }
  return lsdl_clamp(distances[0]);
}

static bool imbalance_with(const lsdl_gauge *g, const lsdl_node *comparison, int32_t position,
                           int64_t value, lsdl_wide *difference) {
  int64_t current = g->values[position];
  g->values[position] = value;
  bool evaluated = lsdl_evaluate(comparison, g->values, g->state) == LSDL_OK;
  g->values[position] = current;
  return evaluated && imbalance(comparison, 0, g->state, difference);
}

/* The comparison around one occurrence of the position, chosen at random; NULL if there is none. */
static const lsdl_node *comparison_on(const lsdl_node *nodes, int32_t position,
                                      lsdl_random *random) {
  const lsdl_node *chosen = NULL, *around = NULL;
  for (int32_t i = 0, seen = 0; i < nodes->size; i++) {
    if (lsdl_is_comparison(nodes[i].op)) around = nodes + i;
    if (around && nodes + i < around + around->size && nodes[i].op == LSDL_VARIABLE &&
        nodes[i].value == position && !lsdl_random_index(random, ++seen))
      chosen = around;
  }
  return chosen;
}

/* A step of Newton's method towards equal sides, by the slope on either hand. */
static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const lsdl_node *comparison =
      comparison_on(((const lsdl_formula *)g->constraint)->nodes, position, random);
  int64_t current = g->values[position];
  lsdl_wide here, there;
  int32_t count = 0;
  if (!comparison || !imbalance_with(g, comparison, position, current, &here)) return 0;
  for (int32_t step = -1; step <= 1; step += 2) {
    if (!imbalance_with(g, comparison, position, lsdl_clamp(current + step), &there) ||
        there == here)
      continue;
    lsdl_wide root = current + lsdl_floor_div(-here, (there - here) * step);
    values[count++] = lsdl_clamp(root), values[count++] = lsdl_clamp(root + step);
  }
  return count;
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  (void)position;
  const lsdl_formula *self = (const lsdl_formula *)g->constraint;
  lsdl_wide *results = g->state;
  lsdl_status status = lsdl_evaluate(self->nodes + self->definition, g->values, results);
  return status == LSDL_OK ? lsdl_clamp(results[0]) : 0;
}

/* Lists the tree's variables in ascending order, once each. */
static int32_t list_variables(const lsdl_node *nodes, int64_t *variables) {
  int32_t count = 0;
  for (int32_t i = 0; i < nodes->size; i++)
    if (nodes[i].op == LSDL_VARIABLE) variables[count++] = nodes[i].value;
  return lsdl_sort_distinct(variables, count);
}

static bool occurs_once(const lsdl_node *nodes, int32_t node) {
  if (nodes[node].op != LSDL_VARIABLE) return false;
  for (int32_t i = 0; i < nodes->size; i++)
    if (i != node && nodes[i].op == LSDL_VARIABLE && nodes[i].value == nodes[node].value)
      return false;
  return true;
}

static void find_output(lsdl_formula *self) {
  if (self->nodes->op != LSDL_EQUAL && self->nodes->op != LSDL_EQUIVALENT) return;
  int32_t sides[] = {1, lsdl_last_operand(self->nodes, 0)};
  for (int32_t side = 0; side < 2 && self->base.output < 0; side++) {
    if (!occurs_once(self->nodes, sides[side])) continue;
    self->base.output = (int32_t)self->nodes[sides[side]].value;
    self->definition = sides[!side];
  }
}

const lsdl_formula *lsdl_as_formula(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_formula *)c : NULL;
}

bool lsdl_post_formula(lsdl_store *store, const lsdl_node *nodes) {
  static const lsdl_gauge_ops gauge = {
      .open = open, .measure = measure, .suggest = suggest, .compute = compute};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN, LSDL_COSTLY,
                                 false,          false,
                                 holds,          lsdl_formula_propagate,
                                 &gauge,         .differences = lsdl_formula_differences};
  int64_t *variables = lsdl_scratch(store, nodes->size, sizeof *variables);
  if (!variables) return false;
  int32_t arity = list_variables(nodes, variables);
  size_t bytes = (size_t)nodes->size * sizeof *nodes;
  lsdl_formula *self = lsdl_new_constraint(store, &kind, sizeof *self + bytes, arity);
  if (!self) return false;
  memcpy(self->nodes, nodes, bytes);
  for (int32_t i = 0; i < arity; i++) self->base.scope[i] = (lsdl_var)variables[i];
  for (int32_t i = 0; i < nodes->size; i++)
    if (nodes[i].op == LSDL_VARIABLE)
      self->nodes[i].value = lsdl_index_of(variables, arity, nodes[i].value);
  find_output(self);
  /* On one variable it is a domain in all but name. */
  if (arity < 2) self->base.eager = true;
  return lsdl_add_constraint(store, &self->base);
}
