/* Comparisons and their combinations, in the spellings that lead to each kind. */
#include "operators.h"
#include "specimen.h"

/* Past so many nodes, a tree is finished in as few as it can be. */
enum { ROOMY_NODES = 48 };

#define OPERATOR_CONSTANT(name, ...) LSDL_##name,
static const lsdl_operator functions[] = {LSDL_FUNCTIONS(OPERATOR_CONSTANT)};
static const lsdl_operator comparisons[] = {LSDL_COMPARISONS(OPERATOR_CONSTANT)};
static const lsdl_operator connectives[] = {LSDL_CONNECTIVES(OPERATOR_CONSTANT)};

/* The value of the tree that starts at node first, and is the last one so far.
 */
static lsdl_status evaluate(const instance *c, int32_t first, const int64_t *values,
                            lsdl_wide *result) {
  lsdl_wide stack[MAX_NODES];
  int32_t depth = 0;
  for (int32_t i = c->node_count - 1; i >= first; i--) {
    lsdl_node node = c->nodes[i];
    int32_t operands = lsdl_operand_count(node.op);
    lsdl_wide value = node.op == LSDL_VARIABLE ? values[node.value] : node.value;
    CHECK(operands >= 0 && depth >= operands);
    lsdl_status status = LSDL_OK;
    if (operands) {
      lsdl_wide a = stack[depth - 1], b = stack[depth - operands];
      status = a == LSDL_UNDEFINED || b == LSDL_UNDEFINED ? LSDL_FAILED
                                                          : naive_apply(node.op, a, b, &value);
    }
    if (status == LSDL_OVERFLOW) return status;
    if (status == LSDL_FAILED) value = lsdl_is_comparison(node.op) ? 0 : LSDL_UNDEFINED;
    depth -= operands, stack[depth++] = value;
  }
  CHECK(depth == 1);
  *result = stack[0];
  return lsdl_verdict(*result != LSDL_UNDEFINED);
}

static lsdl_status holds(const instance *c, const int64_t *values) {
  lsdl_wide truth;
  lsdl_status status = evaluate(c, 0, values, &truth);
  return status == LSDL_OK ? lsdl_verdict(truth != 0) : status;
}

static bool post(lsdl_store *store, const instance *c, lsdl_operand *operands) {
  lsdl_node nodes[MAX_NODES];
  for (int32_t i = 0; i < c->node_count; i++) {
    nodes[i] = c->nodes[i];
    if (nodes[i].op != LSDL_VARIABLE) continue;
    lsdl_operand operand = operands[nodes[i].value];
    if (operand.var == LSDL_NO_VAR)
      nodes[i] = (lsdl_node){.op = LSDL_CONSTANT, .value = operand.value};
    else nodes[i].value = operand.var;
  }
  return lsdl_post_truth(store, nodes, c->node_count);
}

static void emit(instance *c, lsdl_operator op, int64_t value) {
  CHECK(c->node_count < MAX_NODES);
  c->nodes[c->node_count++] = (lsdl_node){.op = op, .value = value};
}

static lsdl_operator draw_comparison(void) {
  return comparisons[draw_index(LSDL_LENGTH(comparisons))];
}

typedef void tree_drawer(instance *c, int32_t first, int32_t count);

/* Compares a tree over all operands with a constant that it can come close to.
 */
static void compare_with_constant(instance *c, lsdl_operator op, tree_drawer *draw_tree) {
  int64_t values[MAX_OPERANDS] = {0};
  lsdl_wide result = 0;
  bool constant_first = one_in(3);
  emit(c, op, 0);
  if (constant_first) emit(c, LSDL_CONSTANT, 0);
  int32_t root = c->node_count;
  draw_tree(c, 0, c->arity);
  for (int32_t i = 0; i < c->arity; i++) values[i] = nearby_value(c, i);
  if (evaluate(c, root, values, &result) != LSDL_OK) result = 0;
  if (one_in(4)) result += draw(-1, 1);
  if (constant_first) c->nodes[1].value = lsdl_clamp(result);
  else emit(c, LSDL_CONSTANT, lsdl_clamp(result));
}

/* The first operand equals a tree over the others. */
static void define_first(instance *c, tree_drawer *draw_tree) {
  bool on_the_left = one_in(2);
  emit(c, LSDL_EQUAL, 0);
  if (on_the_left) emit(c, LSDL_VARIABLE, 0);
  draw_tree(c, 1, c->arity - 1);
  if (!on_the_left) emit(c, LSDL_VARIABLE, 0);
}

static void sum_tree(instance *c, int32_t first, int32_t count) {
  for (int32_t i = first; i < first + count; i++) {
    if (i < first + count - 1) emit(c, one_in(2) ? LSDL_ADD : LSDL_SUBTRACT, 0);
    if (one_in(3)) {
      emit(c, LSDL_MULTIPLY, 0);
      emit(c, LSDL_CONSTANT, one_in(12) ? draw(-100000, 100000) : draw(-4, 4));
    }
    emit(c, LSDL_VARIABLE, i);
  }
}

static void difference_tree(instance *c, int32_t first, int32_t count) {
  emit(c, LSDL_SUBTRACT, 0), emit(c, LSDL_VARIABLE, first),
      emit(c, LSDL_VARIABLE, first + count - 1);
}

static void distance_tree(instance *c, int32_t first, int32_t count) {
  if (one_in(6)) emit(c, LSDL_NEGATE, 0);
  emit(c, LSDL_ABS, 0);
  if (one_in(3)) emit(c, LSDL_ADD, 0), emit(c, LSDL_CONSTANT, draw(-3, 3));
  int32_t root = c->node_count;
  difference_tree(c, first, count);
  /* This looks like a distance, but is none. */
  if (one_in(10)) c->nodes[root].op = draw_comparison();
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the tree has nodes */
static void any_tree(instance *c, int32_t first, int32_t count) {
  bool roomy = c->node_count < ROOMY_NODES;
  if (count < 2 && !(roomy && one_in(3))) {
    emit(c, count ? LSDL_VARIABLE : LSDL_CONSTANT, count ? first : draw(-3, 3));
    return;
  }
  lsdl_operator op;
  do {
    op = one_in(10) ? draw_comparison() : functions[draw_index(LSDL_LENGTH(functions))];
  } while (!roomy && lsdl_operand_count(op) == 1);
  emit(c, op, 0);
  int32_t left = lsdl_operand_count(op) == 1 ? count
                 : count < 2                 ? draw_index(count + 1)
                                             : 1 + draw_index(count - 1);
  any_tree(c, first, left);
  if (lsdl_operand_count(op) == 2) any_tree(c, first + left, count - left);
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the tree has nodes */
static void truth_tree(instance *c, int32_t first, int32_t count, bool disjunction) {
  bool roomy = c->node_count < ROOMY_NODES, root = !c->node_count;
  if (!root && count < 2 && one_in(3)) {
    emit(c, count ? LSDL_VARIABLE : LSDL_CONSTANT, count ? first : draw(0, 1));
  } else if (!root && (!roomy || count < 2 || one_in(count))) {
    tree_drawer *side = one_in(2) && count && roomy ? sum_tree : any_tree;
    emit(c, draw_comparison(), 0);
    side(c, first, count);
    emit(c, LSDL_CONSTANT, count ? nearby_value(c, first) : draw(-3, 3));
  } else {
    lsdl_operator op = disjunction ? LSDL_OR : connectives[draw_index(LSDL_LENGTH(connectives))];
    int32_t left = op == LSDL_NOT ? count : one_in(2) ? 1 : draw_index(count + 1);
    emit(c, op, 0);
    truth_tree(c, first, left, disjunction && !one_in(4));
    if (op != LSDL_NOT) truth_tree(c, first + left, count - left, disjunction);
  }
}

static void draw_connectives(instance *c) { truth_tree(c, 0, c->arity, one_in(5)); }

static void draw_reified(instance *c) {
  emit(c, LSDL_EQUIVALENT, 0), emit(c, LSDL_VARIABLE, 0);
  truth_tree(c, 1, c->arity - 1, false);
}

static void draw_unequal(instance *c) {
  emit(c, LSDL_UNEQUAL, 0), emit(c, LSDL_VARIABLE, 0), emit(c, LSDL_VARIABLE, 1);
}

static void draw_offset(instance *c) {
  compare_with_constant(c, one_in(2) ? LSDL_UNEQUAL : draw_comparison(), difference_tree);
}

static void draw_distance(instance *c) {
  compare_with_constant(c, draw_comparison(), distance_tree);
}
static void draw_linear(instance *c) { compare_with_constant(c, draw_comparison(), sum_tree); }
static void draw_formula(instance *c) { compare_with_constant(c, draw_comparison(), any_tree); }
static void draw_defined_sum(instance *c) { define_first(c, sum_tree); }
static void draw_defined_formula(instance *c) { define_first(c, any_tree); }

const specimen arithmetic_specimens[] = {
    {"unequal", 2, 2, draw_unequal, post, holds},
    {"offset", 2, 2, draw_offset, post, holds},
    {"distance", 2, 2, draw_distance, post, holds},
    {"linear", 1, 5, draw_linear, post, holds},
    {"defined_sum", 2, 4, draw_defined_sum, post, holds},
    {"formula", 1, 4, draw_formula, post, holds},
    {"defined_formula", 2, 4, draw_defined_formula, post, holds},
    {"large_formula", 9, 12, draw_formula, post, holds},
    {"connectives", 1, 4, draw_connectives, post, holds},
    {"reified", 2, 4, draw_reified, post, holds},
    {"large_connectives", 9, 12, draw_connectives, post, holds},
    {"large_reified", 10, 12, draw_reified, post, holds},
    {0},
};
