/* Brings a linear comparison to its simplest form. */
#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/linear.h"
#include "constraints/gauge.h"

#include <stdlib.h>

static int by_variable(const void *left, const void *right) {
  return ((const lsdl_term *)left)->var - ((const lsdl_term *)right)->var;
}

bool lsdl_view_sum(const lsdl_constraint *c, lsdl_sum_view *view) {
  const lsdl_linear *linear = lsdl_as_linear(c);
  if (linear) {
    *view = (lsdl_sum_view){linear->coefficients, linear->constant, .relation = linear->relation};
    return true;
  }
  int32_t sign = 1;
  int64_t offset;
  const lsdl_gauge_ops *ops = c->kind->gauge;
  bool equal = lsdl_is_shift(c, &sign, &offset);
  if (!equal && !(ops->is_disequality && ops->is_disequality(c, &offset))) return false;
  *view =
      (lsdl_sum_view){view->pair, -offset, equal ? LSDL_SUM_EQUAL : LSDL_SUM_UNEQUAL, {1, -sign}};
  return true;
}

bool lsdl_merge_terms(lsdl_store *store, lsdl_sum *sum) {
  lsdl_term *terms = sum->terms;
  if (sum->count > 2) qsort(terms, (size_t)sum->count, sizeof *terms, by_variable);
  int32_t kept = 0;
  for (int32_t i = 0; i < sum->count;) {
    lsdl_var x = terms[i].var;
    lsdl_wide coefficient = 0;
    for (; i < sum->count && terms[i].var == x; i++) coefficient += terms[i].coefficient;
    if (!lsdl_is_value(coefficient)) return lsdl_fault(store, LSDL_OVERFLOW);
    if (coefficient) terms[kept++] = (lsdl_term){(int64_t)coefficient, x};
  }
  sum->count = kept;
  return true;
}

static int64_t common_divisor(const lsdl_sum *sum) {
  int64_t divisor = 0;
  for (int32_t i = 0; i < sum->count && divisor != 1; i++)
    divisor = lsdl_gcd(divisor, llabs(sum->terms[i].coefficient));
  return divisor;
}

/* The coefficient is 1 or -1. */
static bool post_unary(lsdl_store *store, lsdl_sum sum, lsdl_sum_relation relation) {
  lsdl_term term = sum.terms[0];
  lsdl_wide root = -sum.constant * term.coefficient;
  lsdl_interval bounds = lsdl_bounds(lsdl_dom(store, term.var));
  /* The domain is all that remains of this constraint, so it must be able to say it. */
  if (!lsdl_is_value(root) && bounds.low < root && root < bounds.high)
    return lsdl_fault(store, LSDL_OVERFLOW);
  if (relation == LSDL_SUM_EQUAL) return lsdl_fix(store, term.var, root);
  if (relation == LSDL_SUM_UNEQUAL) return lsdl_remove_between(store, term.var, root, root);
  return term.coefficient > 0 ? lsdl_set_max(store, term.var, root)
                              : lsdl_set_min(store, term.var, root);
}

static bool post_normalised(lsdl_store *store, lsdl_sum sum, lsdl_sum_relation relation,
                            lsdl_var output) {
  if (sum.count == 1) return post_unary(store, sum, relation);
  /* Of two variables, one that nothing else constrains can follow the other for free. */
  bool unconstrained[] = {!lsdl_watcher_count(store, sum.terms[0].var),
                          !lsdl_watcher_count(store, sum.terms[1].var)};
  bool flipped =
      unconstrained[0] == unconstrained[1] ? sum.terms[1].var == output : unconstrained[1];
  lsdl_term first = sum.terms[flipped], second = sum.terms[!flipped];
  if (sum.count == 2 && llabs(first.coefficient) == 1 && llabs(second.coefficient) == 1 &&
      lsdl_is_value(sum.constant)) {
    int32_t sign = first.coefficient == second.coefficient ? -1 : 1;
    int64_t offset = -(int64_t)sum.constant * first.coefficient;
    if (relation == LSDL_SUM_EQUAL)
      return lsdl_post_shift(store, first.var, sign, second.var, offset, offset);
    if (relation == LSDL_SUM_UNEQUAL && sign == 1)
      return lsdl_post_gap(store, first.var, second.var, offset, offset);
  }
  return lsdl_post_linear(store, sum, relation, output);
}

bool lsdl_post_sum(lsdl_store *store, lsdl_sum sum, lsdl_sum_relation relation, lsdl_var output) {
  if (!sum.count)
    return relation == LSDL_SUM_AT_MOST ? sum.constant <= 0
                                        : (sum.constant == 0) == (relation == LSDL_SUM_EQUAL);
  /* Without propagation the violation stays what the user wrote, as in the thesis. */
  int64_t divisor = store->eager || sum.count == 1 ? common_divisor(&sum) : 1;
  lsdl_wide constant = lsdl_ceil_div(sum.constant, divisor), magnitude = 0;
  if (relation != LSDL_SUM_AT_MOST && constant * divisor != sum.constant)
    return relation == LSDL_SUM_UNEQUAL;
  sum.constant = constant;
  for (int32_t i = 0; i < sum.count; i++) {
    if (divisor > 1) sum.terms[i].coefficient /= divisor;
    magnitude += llabs(sum.terms[i].coefficient);
  }
  /* With these limits, every partial sum stays below LSDL_UNBOUNDED. */
  if (!lsdl_is_value(magnitude) || lsdl_abs(constant) >= LSDL_UNBOUNDED / 2)
    return lsdl_fault(store, LSDL_OVERFLOW);
  return post_normalised(store, sum, relation, output);
}
