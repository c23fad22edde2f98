/* Finds the best kind of constraint for a comparison of two expressions. */
#include "constraints/binary.h"
#include "constraints/interval.h"
#include "constraints/linear.h"
#include "constraints/post.h"

#include <stdlib.h>
#include <string.h>

/* A tree of up to this many variable nodes stays one constraint. A larger one becomes a sum, with
 * an auxiliary variable for each non-linear part, so that a change costs only what it touches. */
enum { MAX_FORMULA_VARIABLES = 8 };

/* A tree as a sum of variables and of non-linear parts, whose var is the index of their node. */
typedef struct {
  lsdl_sum sum;
  lsdl_term *parts;
  int32_t part_count;
} linear_form;

/* Replaces fixed variables, and operators on constants, by their values. Returns the new start. */
static lsdl_node *fold_constants(const lsdl_store *store, lsdl_node *nodes, int32_t count) {
  lsdl_node *top = nodes + count;
  for (int32_t i = count - 1; i >= 0; i--) {
    lsdl_node node = nodes[i];
    int32_t operands = lsdl_operand_count(node.op);
    lsdl_wide value = 0;
    if (node.op == LSDL_VARIABLE && lsdl_is_fixed(lsdl_dom(store, (lsdl_var)node.value))) {
      node = (lsdl_node){LSDL_CONSTANT, 1, lsdl_dom(store, (lsdl_var)node.value)->min};
    } else if (operands && top->op == LSDL_CONSTANT && top[operands - 1].op == LSDL_CONSTANT &&
               lsdl_apply(node.op, top->value, top[operands - 1].value, &value) == LSDL_OK &&
               lsdl_is_value(value)) {
      node = (lsdl_node){LSDL_CONSTANT, 1, (int64_t)value};
      top += operands;
    }
    *--top = node;
  }
  lsdl_measure_nodes(top, (int32_t)(nodes + count - top));
  return top;
}

/* Hands a node's factor on to its operands. False if the node is not linear in them. */
static bool distribute(const lsdl_node *nodes, int32_t i, lsdl_wide *factors) {
  int32_t first = i + 1, last = lsdl_last_operand(nodes, i);
  lsdl_operator op = nodes[i].op;
  if (op == LSDL_MULTIPLY) {
    int32_t constant = nodes[first].op == LSDL_CONSTANT ? first : last;
    if (nodes[constant].op != LSDL_CONSTANT) return false;
    factors[first + last - constant] = factors[i] * nodes[constant].value;
    return lsdl_is_value(factors[first + last - constant]);
  }
  factors[first] = factors[i];
  factors[last] = op == LSDL_ADD ? factors[i] : -factors[i];
  return op == LSDL_ADD || op == LSDL_SUBTRACT || op == LSDL_NEGATE ||
         (!i && lsdl_is_comparison(op));
}

/* The form of factor times a tree. A comparison counts as its left side less its right. */
static bool linearise(lsdl_store *store, const lsdl_node *nodes, int32_t factor,
                      linear_form *form) {
  lsdl_wide *factors = lsdl_scratch(store, nodes->size, sizeof *factors);
  lsdl_term *terms = lsdl_scratch(store, 2 * (int64_t)nodes->size, sizeof *terms);
  if (!factors || !terms) return false;
  *form = (linear_form){.sum.terms = terms, .parts = terms + nodes->size};
  factors[0] = factor;
  for (int32_t i = 0; i < nodes->size; i++) {
    int64_t coefficient = (int64_t)factors[i];
    if (nodes[i].op == LSDL_CONSTANT) {
      form->sum.constant += factors[i] * nodes[i].value;
      if (lsdl_abs(form->sum.constant) > LSDL_UNBOUNDED) return lsdl_fault(store, LSDL_OVERFLOW);
    } else if (nodes[i].op == LSDL_VARIABLE) {
      terms[form->sum.count++] = (lsdl_term){coefficient, (lsdl_var)nodes[i].value};
    } else if (!distribute(nodes, i, factors)) {
      form->parts[form->part_count++] = (lsdl_term){coefficient, i};
      i += nodes[i].size - 1;
    }
  }
  return lsdl_merge_terms(store, &form->sum);
}

/* Posts abs(inner) * sign + constant in the relation with 0, where inner is x - y + offset. */
static bool post_distance(lsdl_store *store, lsdl_sum inner, int64_t sign, int64_t constant,
                          lsdl_sum_relation relation) {
  bool flipped = inner.terms[0].coefficient < 0;
  lsdl_var x = inner.terms[flipped].var, y = inner.terms[!flipped].var;
  int64_t distance = -constant * sign, centre = -(int64_t)inner.constant;
  int64_t low = centre - distance, high = centre + distance;
  if (relation == LSDL_SUM_AT_MOST)
    return distance <= 0 || lsdl_post_gap(store, x, y, low + 1, high - 1);
  if (relation == LSDL_SUM_EQUAL)
    return distance >= 0 && lsdl_post_shift(store, x, 1, y, low, high);
  if (distance <= 0) return distance < 0 || lsdl_post_gap(store, x, y, low, low);
  if (!lsdl_post_gap(store, x, y, low, low) || !lsdl_post_gap(store, x, y, high, high))
    return false;
  store->constraints.at[store->constraints.count - 1]->second_half = true;
  return true;
}

static bool is_distance(const linear_form *outer, const linear_form *inner,
                        lsdl_sum_relation relation) {
  const lsdl_term *terms = inner->sum.terms;
  int64_t sign = outer->parts[0].coefficient;
  return (sign == -1 || (sign == 1 && relation != LSDL_SUM_AT_MOST)) && !inner->part_count &&
         inner->sum.count == 2 && llabs(terms[0].coefficient) == 1 &&
         terms[0].coefficient == -terms[1].coefficient &&
         lsdl_is_value(lsdl_abs(outer->sum.constant) + lsdl_abs(inner->sum.constant));
}

/* An auxiliary variable that equals the tree, or LSDL_NO_VAR. */
static lsdl_var define(lsdl_store *store, const lsdl_node *tree) {
  size_t mark = store->scratch.top;
  lsdl_node *nodes = lsdl_scratch(store, (int64_t)tree->size + 2, sizeof *nodes);
  lsdl_var x = nodes ? lsdl_new_variable(store, true) : LSDL_NO_VAR;
  if (x == LSDL_NO_VAR) return x;
  nodes[0] = (lsdl_node){LSDL_EQUAL, tree->size + 2, 0};
  nodes[1] = (lsdl_node){LSDL_VARIABLE, 1, x};
  memcpy(nodes + 2, tree, (size_t)tree->size * sizeof *tree);
  if (!lsdl_post_formula(store, nodes)) return LSDL_NO_VAR;
  lsdl_arena_rewind(&store->scratch, mark);
  return x;
}

static int32_t count_variable_nodes(const lsdl_node *nodes) {
  int32_t count = 0;
  for (int32_t i = 0; i < nodes->size; i++) count += nodes[i].op == LSDL_VARIABLE;
  return count;
}

/* The variable that stands alone on one side, as in D #= Q + I. */
static lsdl_var lone_variable(const lsdl_node *nodes) {
  const lsdl_node *side = nodes + (nodes[1].op == LSDL_VARIABLE ? 1 : lsdl_last_operand(nodes, 0));
  return side->op == LSDL_VARIABLE ? (lsdl_var)side->value : LSDL_NO_VAR;
}

bool lsdl_post_comparison(lsdl_store *store, lsdl_node *nodes, int32_t count) {
  nodes = fold_constants(store, nodes, count);
  lsdl_operator op = nodes->op;
  if (op == LSDL_CONSTANT) return nodes->value;
  lsdl_sum_relation relation = op == LSDL_EQUAL     ? LSDL_SUM_EQUAL
                               : op == LSDL_UNEQUAL ? LSDL_SUM_UNEQUAL
                                                    : LSDL_SUM_AT_MOST;
  linear_form form, inner;
  if (!linearise(store, nodes, op == LSDL_GREATER || op == LSDL_AT_LEAST ? -1 : 1, &form))
    return false;
  form.sum.constant += op == LSDL_LESS || op == LSDL_GREATER;

  if (form.part_count == 1 && !form.sum.count && nodes[form.parts[0].var].op == LSDL_ABS) {
    if (!linearise(store, nodes + form.parts[0].var + 1, 1, &inner)) return false;
    if (is_distance(&form, &inner, relation))
      return post_distance(store, inner.sum, form.parts[0].coefficient, (int64_t)form.sum.constant,
                           relation);
  }
  if (form.part_count && count_variable_nodes(nodes) <= MAX_FORMULA_VARIABLES)
    return lsdl_post_formula(store, nodes);
  for (int32_t i = 0; i < form.part_count; i++) {
    lsdl_var x = define(store, nodes + form.parts[i].var);
    if (x == LSDL_NO_VAR) return false;
    if (form.parts[i].coefficient)
      form.sum.terms[form.sum.count++] = (lsdl_term){form.parts[i].coefficient, x};
  }
  return lsdl_post_sum(store, form.sum, relation, lone_variable(nodes));
}
