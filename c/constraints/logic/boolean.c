/* Finds the best kinds of constraint for a tree of connectives. */
#include "constraints/arithmetic/interval.h"
#include "constraints/arithmetic/linear.h"
#include "constraints/logic/membership.h"
#include "constraints/post.h"

#include <string.h>

/* A subtree that must have this truth value. */
typedef struct {
  lsdl_node *tree;
  bool truth;
} demand;

static lsdl_node *last_operand(lsdl_node *tree) { return tree + lsdl_last_operand(tree, 0); }

static bool connective_value(lsdl_operator op, bool a, bool b) {
  lsdl_wide value = 0;
  lsdl_apply(op, a, b, &value);
  return value;
}

static bool restrict_to_truth_values(lsdl_store *store, lsdl_node *nodes) {
  for (int32_t i = 0; i < nodes->size; i += lsdl_is_connective(nodes[i].op) ? 1 : nodes[i].size) {
    if (nodes[i].op == LSDL_CONSTANT && nodes[i].value & ~1) return false;
    if (nodes[i].op == LSDL_VARIABLE && !lsdl_set_bounds(store, (lsdl_var)nodes[i].value, 0, 1))
      return false;
  }
  return true;
}

static bool is_always_defined(const lsdl_node *nodes) {
  for (int32_t i = 0; i < nodes->size; i++) {
    if (!lsdl_operand_count(nodes[i].op)) continue;
    const lsdl_node *last = nodes + lsdl_last_operand(nodes, i);
    if (!lsdl_is_total(nodes[i].op, LSDL_EVERYTHING,
                       last->op == LSDL_CONSTANT ? lsdl_point(last->value) : LSDL_EVERYTHING))
      return false;
  }
  return true;
}

/* The values of a variable that is compared with a constant for which the comparison holds. */
static int32_t solutions(const lsdl_node *comparison, lsdl_interval *intervals) {
  bool flipped = comparison[1].op == LSDL_CONSTANT;
  lsdl_wide constant = comparison[2 - flipped].value;
  lsdl_interval parts[] = {
      {-LSDL_UNBOUNDED, constant - 1}, lsdl_point(constant), {constant + 1, LSDL_UNBOUNDED}};
  int32_t count = 0;
  for (int32_t i = 0; i < 3; i++) {
    lsdl_wide holds = 0;
    lsdl_apply(comparison->op, flipped ? 1 - i : i - 1, 0, &holds);
    if (holds && count && intervals[count - 1].high + 1 == parts[i].low)
      intervals[count - 1].high = parts[i].high;
    else if (holds) intervals[count++] = parts[i];
  }
  return count;
}

/* Posts truth #<==> tree as one constraint. */
static bool reify(lsdl_store *store, lsdl_var truth, const lsdl_node *tree) {
  if (truth == LSDL_NO_VAR || !lsdl_set_bounds(store, truth, 0, 1)) return false;
  if (lsdl_is_comparison(tree->op) && tree->size == 3 && tree[1].op != tree[2].op) {
    lsdl_var x = (lsdl_var)tree[tree[1].op == LSDL_VARIABLE ? 1 : 2].value;
    lsdl_interval intervals[2];
    if (x != truth && lsdl_is_value(lsdl_abs(tree[tree[1].op == LSDL_VARIABLE ? 2 : 1].value) + 2))
      return lsdl_post_membership(store, truth, x, intervals, solutions(tree, intervals));
  }
  lsdl_node *nodes =
      lsdl_equation(store, truth, tree->op == LSDL_VARIABLE ? LSDL_EQUAL : LSDL_EQUIVALENT, tree);
  return nodes && (tree->op == LSDL_VARIABLE ? lsdl_post_comparison(store, nodes, nodes->size)
                                             : lsdl_post_formula(store, nodes));
}

/* Rewrites a comparison, in the last three of its nodes, as one of an auxiliary variable with 0. */
static lsdl_node *name_difference(lsdl_store *store, lsdl_node *tree) {
  lsdl_operator op = tree->op;
  lsdl_var x = lsdl_new_variable(store, true);
  tree->op = LSDL_SUBTRACT;
  lsdl_node *definition = lsdl_equation(store, x, LSDL_EQUAL, tree);
  if (!definition || !lsdl_post_comparison(store, definition, definition->size)) return NULL;
  const lsdl_node named[] = {{op, 3, 0}, {LSDL_VARIABLE, 1, x}, {LSDL_CONSTANT, 1, 0}};
  return memcpy(tree + tree->size - 3, named, sizeof named);
}

/* Replaces large parts of a tree by auxiliary variables, in place. Returns its new start, or NULL.
 */
static lsdl_node *shrink(lsdl_store *store, lsdl_node *nodes) {
  if (lsdl_count_variable_nodes(nodes) <= LSDL_MAX_FORMULA_VARIABLES) return nodes;
  int32_t *variables = lsdl_scratch(store, nodes->size, sizeof *variables); /* of each open part */
  if (!variables) return NULL;
  lsdl_node *top = nodes + nodes->size;
  for (int32_t i = nodes->size - 1, parts = 0; top && i >= 0; i--) {
    lsdl_node node = nodes[i];
    int32_t operands = lsdl_operand_count(node.op), count = node.op == LSDL_VARIABLE;
    if (operands) node.size = 1 + top->size + (operands == 2 ? top[top->size].size : 0);
    while (operands--) count += variables[--parts];
    *--top = node, variables[parts++] = count;
    if (node.op < LSDL_EQUAL || count <= LSDL_MAX_FORMULA_VARIABLES) continue;
    variables[parts - 1] = 1;
    if (lsdl_is_comparison(node.op) && is_always_defined(top)) {
      top = name_difference(store, top);
    } else if (i) {
      lsdl_var x = lsdl_new_variable(store, true);
      if (!reify(store, x, top)) return NULL;
      *(top += top->size - 1) = (lsdl_node){LSDL_VARIABLE, 1, x};
    }
  }
  return top;
}

static bool post_whole(lsdl_store *store, demand wanted) {
  lsdl_node *tree = wanted.tree, *sides[] = {tree + 1, last_operand(tree)};
  for (int32_t side = 0; side < 2 && tree->op == (wanted.truth ? LSDL_EQUIVALENT : LSDL_XOR);
       side++)
    if (sides[side]->op == LSDL_VARIABLE) {
      const lsdl_node *other = shrink(store, sides[!side]);
      return other && reify(store, (lsdl_var)sides[side]->value, other);
    }
  if (!(tree = shrink(store, tree))) return false;
  if (wanted.truth) return lsdl_post_formula(store, tree);
  return reify(store, lsdl_variable_of(store, (lsdl_operand){LSDL_NO_VAR, 0}), tree);
}

/* A long disjunction is a sum of truth values that is at least 1. */
static bool post_clause(lsdl_store *store, lsdl_node *tree) {
  lsdl_sum sum = {lsdl_scratch(store, tree->size, sizeof(lsdl_term)), 0, 1};
  if (!sum.terms) return false;
  for (int32_t i = 0, size; i < tree->size; i += size) {
    lsdl_node *part = tree + i;
    size = part->op == LSDL_OR ? 1 : part->size;
    if (part->op == LSDL_OR) continue;
    lsdl_var x = part->op == LSDL_VARIABLE ? (lsdl_var)part->value : lsdl_new_variable(store, true);
    if (part->op != LSDL_VARIABLE && (!(part = shrink(store, part)) || !reify(store, x, part)))
      return false;
    sum.terms[sum.count++] = (lsdl_term){-1, x};
  }
  return lsdl_merge_terms(store, &sum) && lsdl_post_sum(store, sum, LSDL_SUM_AT_MOST, LSDL_NO_VAR);
}

/* If the operands that meet the demand can be chosen independently, demands those that have no
 * choice and returns how many; -1 if none meet it, and -2 if they depend on each other. */
static int32_t split(demand wanted, demand *parts) {
  lsdl_node *operands[] = {wanted.tree + 1, last_operand(wanted.tree)};
  int32_t rows = 0, seen[2] = {0, 0}, count = 0;
  for (int32_t row = 0; row < 4; row++) {
    bool values[] = {row & 1, row >> 1},
         fits = connective_value(wanted.tree->op, values[0], values[1]) == wanted.truth;
    for (int32_t side = 0; side < 2; side++)
      fits &= operands[side]->op != LSDL_CONSTANT || operands[side]->value == values[side];
    if (fits) rows++, seen[0] |= 1 << values[0], seen[1] |= 1 << values[1];
  }
  if (!rows) return -1;
  if (rows != (seen[0] == 3 ? 2 : 1) * (seen[1] == 3 ? 2 : 1)) return -2;
  for (int32_t side = lsdl_operand_count(wanted.tree->op) - 1; side >= 0; side--)
    if (seen[side] != 3) parts[count++] = (demand){operands[side], seen[side] == 2};
  return count;
}

/* For a tree that cannot be split. */
static bool post_demand(lsdl_store *store, demand wanted) {
  static const lsdl_operator negations[] = {LSDL_UNEQUAL, LSDL_EQUAL,   LSDL_AT_LEAST,
                                            LSDL_GREATER, LSDL_AT_MOST, LSDL_LESS};
  lsdl_node *tree = wanted.tree;
  if (tree->op == LSDL_CONSTANT) return tree->value == wanted.truth;
  if (tree->op == LSDL_VARIABLE) return lsdl_fix(store, (lsdl_var)tree->value, wanted.truth);
  if (lsdl_is_comparison(tree->op) && (wanted.truth || is_always_defined(tree))) {
    if (!wanted.truth) tree->op = negations[tree->op - LSDL_EQUAL];
    return lsdl_post_comparison(store, tree, tree->size);
  }
  bool is_clause =
      tree->op == LSDL_OR && lsdl_count_variable_nodes(tree) > LSDL_MAX_FORMULA_VARIABLES;
  return is_clause ? post_clause(store, tree) : post_whole(store, wanted);
}

bool lsdl_post_truth(lsdl_store *store, lsdl_node *nodes, int32_t count) {
  if (lsdl_is_comparison(nodes->op)) return lsdl_post_comparison(store, nodes, count);
  if (!(nodes = lsdl_fold_constants(store, nodes, count))) return false;
  demand *stack = lsdl_scratch(store, nodes->size + 1, sizeof *stack);
  if (!stack || !restrict_to_truth_values(store, nodes)) return false;
  stack[0] = (demand){nodes, true};
  for (int32_t waiting = 1; waiting;) {
    demand wanted = stack[--waiting];
    int32_t parts = lsdl_is_connective(wanted.tree->op) ? split(wanted, stack + waiting) : -2;
    if (parts == -1 || (parts == -2 && !post_demand(store, wanted))) return false;
    waiting += LSDL_MAX(parts, 0);
  }
  return true;
}
