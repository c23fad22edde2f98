/* Each operator on intervals: upwards from its operands, and downwards from its result. */
#include "constraints/expression.h"
#include "constraints/interval.h"

static lsdl_interval truth(bool certain, bool impossible) {
  return (lsdl_interval){certain, !impossible};
}

static bool same_point(lsdl_interval a, lsdl_interval b) {
  return lsdl_is_point(a) && lsdl_is_point(b) && a.low == b.low;
}

lsdl_interval lsdl_enclose(lsdl_operator op, lsdl_interval a, lsdl_interval b) {
  switch (op) {
  case LSDL_CONSTANT:
  case LSDL_VARIABLE: break;
  case LSDL_ADD: return lsdl_plus(a, b);
  case LSDL_SUBTRACT: return lsdl_minus(a, b);
  case LSDL_MULTIPLY: return lsdl_times(a, b);
  case LSDL_NEGATE: return lsdl_negated(a);
  case LSDL_ABS: return lsdl_magnitude(a);
  case LSDL_EQUAL: return truth(same_point(a, b), lsdl_is_empty(lsdl_meet(a, b)));
  case LSDL_UNEQUAL: return truth(lsdl_is_empty(lsdl_meet(a, b)), same_point(a, b));
  case LSDL_LESS: return truth(a.high < b.low, a.low >= b.high);
  case LSDL_AT_MOST: return truth(a.high <= b.low, a.low > b.high);
  case LSDL_GREATER: return truth(a.low > b.high, a.high <= b.low);
  case LSDL_AT_LEAST: return truth(a.low >= b.high, a.high < b.low);
  }
  return a;
}

/* Makes a + margin at most b. */
static void order(lsdl_interval *a, int32_t margin, lsdl_interval *b) {
  lsdl_interval at_least = {margin, LSDL_UNBOUNDED};
  *a = lsdl_meet(*a, lsdl_minus(*b, at_least));
  if (!lsdl_is_empty(*a)) *b = lsdl_meet(*b, lsdl_plus(*a, at_least));
}

static void project_comparison(lsdl_operator op, bool holds, lsdl_interval *a, lsdl_interval *b) {
  if (op == LSDL_EQUAL || op == LSDL_UNEQUAL) {
    if (holds == (op == LSDL_EQUAL)) *a = *b = lsdl_meet(*a, *b);
    else if (lsdl_is_point(*a)) *b = lsdl_without(*b, a->low);
    else if (lsdl_is_point(*b)) *a = lsdl_without(*a, b->low);
    return;
  }
  bool strict = holds == (op == LSDL_LESS || op == LSDL_GREATER);
  if (holds == (op == LSDL_LESS || op == LSDL_AT_MOST)) order(a, strict, b);
  else order(b, strict, a);
}

void lsdl_project(lsdl_operator op, lsdl_interval result, lsdl_interval *a, lsdl_interval *b) {
  lsdl_interval left = *a, right = *b;
  switch (op) {
  case LSDL_ADD:
    *a = lsdl_meet(left, lsdl_minus(result, right));
    *b = lsdl_meet(right, lsdl_minus(result, left));
    break;
  case LSDL_SUBTRACT:
    *a = lsdl_meet(left, lsdl_plus(result, right));
    *b = lsdl_meet(right, lsdl_minus(left, result));
    break;
  case LSDL_MULTIPLY:
    *a = lsdl_factors(left, right, result), *b = lsdl_factors(right, left, result);
    break;
  case LSDL_NEGATE: *a = lsdl_meet(left, lsdl_negated(result)); break;
  case LSDL_ABS: *a = lsdl_with_magnitude(left, result); break;
  default:
    if (lsdl_is_comparison(op) && lsdl_is_point(result)) project_comparison(op, result.low, a, b);
  }
}
