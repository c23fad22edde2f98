/* Finds the best kind of constraint for a comparison of two expressions. */
#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/interval.h"
#include "constraints/arithmetic/linear.h"
#include "constraints/post.h"

#include <stdlib.h>

/* A tree as a sum of variables and of non-linear parts, whose var is the index of their node. */
typedef struct {
  lsdl_sum sum;
  lsdl_term *parts;
  int32_t part_count;
} linear_form;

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
  const lsdl_constraints *added = store->diverted ? store->diverted : &store->constraints;
  added->at[added->count - 1]->second_half = true;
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

/* The variable that stands alone on one side, as in D #= Q + I. */
static lsdl_var lone_variable(const lsdl_node *nodes) {
  const lsdl_node *side = nodes + (nodes[1].op == LSDL_VARIABLE ? 1 : lsdl_last_operand(nodes, 0));
  return side->op == LSDL_VARIABLE ? (lsdl_var)side->value : LSDL_NO_VAR;
}

bool lsdl_post_comparison(lsdl_store *store, lsdl_node *nodes, int32_t count) {
  if (!(nodes = lsdl_fold_constants(store, nodes, count))) return false;
  lsdl_operator op = nodes->op;
  if (op == LSDL_CONSTANT) return nodes->value;
  lsdl_sum_relation relation = op == LSDL_EQUAL     ? LSDL_SUM_EQUAL
                               : op == LSDL_UNEQUAL ? LSDL_SUM_UNEQUAL
                                                    : LSDL_SUM_AT_MOST;
  linear_form form, inner;
  if (!linearise(store, nodes, op == LSDL_GREATER || op == LSDL_AT_LEAST ? -1 : 1, &form))
    return false;
  form.sum.constant += op == LSDL_LESS || op == LSDL_GREATER;

  if (form.part_count == 1 && !form.sum.count && nodes[form.parts[0].var].op == LSDL_ABS &&
      nodes[form.parts[0].var + 1].op < LSDL_EQUAL) {
    if (!linearise(store, nodes + form.parts[0].var + 1, 1, &inner)) return false;
    if (is_distance(&form, &inner, relation))
      return post_distance(store, inner.sum, form.parts[0].coefficient, (int64_t)form.sum.constant,
                           relation);
  }
  if (form.part_count && lsdl_count_variable_nodes(nodes) <= LSDL_MAX_FORMULA_VARIABLES)
    return lsdl_post_formula(store, nodes);
  for (int32_t i = 0; i < form.part_count; i++) {
    lsdl_var x = lsdl_new_variable(store, true);
    size_t mark = store->scratch.top;
    const lsdl_node *definition = lsdl_equation(store, x, LSDL_EQUAL, nodes + form.parts[i].var);
    if (!definition || !lsdl_post_formula(store, definition)) return false;
    lsdl_arena_rewind(&store->scratch, mark);
    if (form.parts[i].coefficient)
      form.sum.terms[form.sum.count++] = (lsdl_term){form.parts[i].coefficient, x};
  }
  return lsdl_post_sum(store, form.sum, relation, lone_variable(nodes));
}
