/* Each operator on intervals: upwards from its operands, and downwards from its result. */
#include "constraints/arithmetic/enclosure.h"

static lsdl_interval truth(bool certain, bool impossible) {
  return (lsdl_interval){certain, !impossible};
}

static bool same_point(lsdl_interval a, lsdl_interval b) {
  return lsdl_is_point(a) && lsdl_is_point(b) && a.low == b.low;
}

static bool is_division(lsdl_operator op) { return op >= LSDL_QUOTIENT && op <= LSDL_REM; }
static bool is_bitwise(lsdl_operator op) { return op >= LSDL_BIT_NOT && op <= LSDL_POPCOUNT; }

bool lsdl_is_total(lsdl_operator op, lsdl_interval a, lsdl_interval b) {
  lsdl_wide result;
  if (op < LSDL_QUOTIENT) return true;
  if (lsdl_is_point(a) && lsdl_is_point(b))
    return lsdl_apply(op, a.low, b.low, &result) != LSDL_FAILED;
  if (is_division(op)) return op != LSDL_RDIV && !lsdl_covers(b, 0);
  if (op == LSDL_POWER) return b.low >= 0;
  return op < LSDL_MSB || op > LSDL_POPCOUNT || a.low >= (op != LSDL_POPCOUNT);
}

/* Narrows all three to the rows of the truth table that fit them. Returns the result's part. */
static lsdl_interval fit_truth_table(lsdl_operator op, lsdl_interval result, lsdl_interval *a,
                                     lsdl_interval *b) {
  lsdl_interval results = {1, 0}, lefts = results, rights = results;
  for (int32_t row = 0; row < 4; row++) {
    lsdl_wide left = row & 1, right = op == LSDL_NOT ? left : row >> 1, value = 0;
    lsdl_apply(op, left, right, &value);
    if (!lsdl_covers(*a, left) || !lsdl_covers(*b, right) || !lsdl_covers(result, value)) continue;
    results = lsdl_join(results, lsdl_point(value));
    lefts = lsdl_join(lefts, lsdl_point(left)), rights = lsdl_join(rights, lsdl_point(right));
  }
  *a = lefts, *b = rights;
  return results;
}

static lsdl_interval minimum(lsdl_interval a, lsdl_interval b) {
  return (lsdl_interval){LSDL_MIN(a.low, b.low), LSDL_MIN(a.high, b.high)};
}

/* The part of a that can be an operand of a minimum. */
static lsdl_interval under_minimum(lsdl_interval a, lsdl_interval other, lsdl_interval result) {
  return other.low > result.high ? lsdl_meet(a, result) : lsdl_from(a, result.low);
}

static lsdl_interval under_maximum(lsdl_interval a, lsdl_interval other, lsdl_interval result) {
  return lsdl_negated(under_minimum(lsdl_negated(a), lsdl_negated(other), lsdl_negated(result)));
}

lsdl_interval lsdl_enclose(lsdl_operator op, lsdl_interval a, lsdl_interval b) {
  lsdl_wide exact = 0;
  if (op >= LSDL_QUOTIENT && lsdl_is_point(a) && lsdl_is_point(b)) {
    lsdl_status status = lsdl_apply(op, a.low, b.low, &exact);
    if (status != LSDL_OVERFLOW)
      return status == LSDL_OK ? lsdl_point(exact) : (lsdl_interval){1, 0};
  }
  switch (op) {
  case LSDL_MINIMUM: return minimum(a, b);
  case LSDL_MAXIMUM: return lsdl_negated(minimum(lsdl_negated(a), lsdl_negated(b)));
  case LSDL_POWER: return lsdl_enclose_power(a, b);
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
  default:
    if (is_division(op)) return lsdl_enclose_division(op, a, b);
    if (is_bitwise(op)) return lsdl_enclose_bits(op, a, b);
    return lsdl_is_connective(op) ? fit_truth_table(op, LSDL_EVERYTHING, &a, &b) : a;
  }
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
  case LSDL_MINIMUM:
    *a = under_minimum(left, right, result), *b = under_minimum(right, left, result);
    break;
  case LSDL_MAXIMUM:
    *a = under_maximum(left, right, result), *b = under_maximum(right, left, result);
    break;
  case LSDL_POWER: lsdl_project_power(result, a, b); break;
  default:
    if (is_division(op)) lsdl_project_division(op, result, a, b);
    if (is_bitwise(op)) lsdl_project_bits(op, result, a, right);
    if (lsdl_is_connective(op)) fit_truth_table(op, result, a, b);
    if (lsdl_is_comparison(op) && lsdl_is_point(result)) project_comparison(op, result.low, a, b);
  }
}
