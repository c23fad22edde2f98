/* Non-linear comparisons: definition, gauge and post. */
#include "constraints/formula.h"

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

/* The state is room to evaluate in. */
static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  const lsdl_formula *self = (const lsdl_formula *)g->constraint;
  g->state = lsdl_alloc(heap, (size_t)self->nodes->size, sizeof(lsdl_wide));
  return g->state;
}

/* The left side less the right, after an evaluation. */
static lsdl_wide imbalance(const lsdl_formula *self, const lsdl_wide *results) {
  return results[1] - results[lsdl_last_operand(self->nodes, 0)];
}

static int64_t measure(const lsdl_gauge *g) {
  const lsdl_formula *self = (const lsdl_formula *)g->constraint;
  lsdl_wide *results = g->state;
  if (lsdl_evaluate(self->nodes, g->values, results) != LSDL_OK) return LSDL_MAX_VALUE;
  if (results[0]) return 0;
  lsdl_operator op = self->nodes->op;
  bool strict = op == LSDL_UNEQUAL || op == LSDL_LESS || op == LSDL_GREATER;
  return lsdl_clamp(lsdl_abs(imbalance(self, results)) + strict);
}

static bool imbalance_with(const lsdl_gauge *g, int32_t position, int64_t value,
                           lsdl_wide *difference) {
  const lsdl_formula *self = (const lsdl_formula *)g->constraint;
  int64_t current = g->values[position];
  g->values[position] = value;
  bool defined = lsdl_evaluate(self->nodes, g->values, g->state) == LSDL_OK;
  g->values[position] = current;
  if (defined) *difference = imbalance(self, g->state);
  return defined;
}

/* A step of Newton's method towards equal sides, by the slope on either hand. */
static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  (void)random;
  int64_t current = g->values[position];
  lsdl_wide here, there;
  int32_t count = 0;
  if (!imbalance_with(g, position, current, &here)) return 0;
  for (int32_t step = -1; step <= 1; step += 2) {
    if (!imbalance_with(g, position, lsdl_clamp(current + step), &there) || there == here) continue;
    lsdl_wide root = current + lsdl_floor_div(-here, (there - here) * step);
    values[count++] = lsdl_clamp(root), values[count++] = lsdl_clamp(root + 1);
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
  if (self->nodes->op != LSDL_EQUAL) return;
  int32_t sides[] = {1, lsdl_last_operand(self->nodes, 0)};
  for (int32_t side = 0; side < 2 && self->base.output < 0; side++) {
    if (!occurs_once(self->nodes, sides[side])) continue;
    self->base.output = (int32_t)self->nodes[sides[side]].value;
    self->definition = sides[!side];
  }
}

bool lsdl_post_formula(lsdl_store *store, const lsdl_node *nodes) {
  static const lsdl_gauge_ops gauge = {
      .open = open, .measure = measure, .suggest = suggest, .compute = compute};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN,         LSDL_COSTLY, false, false, holds,
                                 lsdl_formula_propagate, &gauge};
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
