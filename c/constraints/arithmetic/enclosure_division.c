/* Quotients and remainders of intervals. Each rule is for a positive divisor; negating both
 * operands keeps a quotient and negates a remainder, which covers the rest. */
#include "constraints/arithmetic/enclosure.h"

static bool is_remainder(lsdl_operator op) { return op == LSDL_MOD || op == LSDL_REM; }

static lsdl_wide modulo(lsdl_wide a, lsdl_wide b) { return a - lsdl_floor_div(a, b) * b; }

static lsdl_interval floored(lsdl_interval a, lsdl_interval b) {
  if (lsdl_is_empty(a)) return a;
  lsdl_wide low =
      lsdl_is_infinite(a.low) ? a.low : lsdl_floor_div(a.low, a.low < 0 ? b.low : b.high);
  return (lsdl_interval){low, lsdl_greatest_factor(b, a.high)};
}

static lsdl_interval modulus(lsdl_interval a, lsdl_interval b) {
  if (lsdl_is_empty(a) || (a.low >= 0 && a.high < b.low)) return a;
  if (lsdl_is_point(b) && lsdl_is_point(floored(a, b)) && !lsdl_is_infinite(a.high))
    return (lsdl_interval){modulo(a.low, b.low), modulo(a.high, b.low)};
  return lsdl_up_to(lsdl_from(lsdl_minus(b, (lsdl_interval){1, LSDL_UNBOUNDED}), 0),
                    a.low >= 0 ? a.high : LSDL_UNBOUNDED);
}

static lsdl_interval enclose_positive(lsdl_operator op, lsdl_interval a, lsdl_interval b) {
  if (lsdl_is_empty(b)) return b;
  if (op == LSDL_RDIV) return lsdl_factors(LSDL_EVERYTHING, b, a);
  lsdl_interval (*rule)(lsdl_interval, lsdl_interval) = is_remainder(op) ? modulus : floored;
  if (op == LSDL_DIV || op == LSDL_MOD) return rule(a, b);
  return lsdl_join(rule(lsdl_from(a, 0), b), lsdl_negated(rule(lsdl_from(lsdl_negated(a), 1), b)));
}

static lsdl_interval mirrored(lsdl_operator op, lsdl_interval result) {
  return is_remainder(op) ? lsdl_negated(result) : result;
}

lsdl_interval lsdl_enclose_division(lsdl_operator op, lsdl_interval a, lsdl_interval b) {
  lsdl_interval negative = enclose_positive(op, lsdl_negated(a), lsdl_from(lsdl_negated(b), 1));
  return lsdl_join(enclose_positive(op, a, lsdl_from(b, 1)), mirrored(op, negative));
}

/* The least number from low up whose modulus is in the interval, which is within 0..b-1. */
static lsdl_wide next_with_modulus(lsdl_wide low, lsdl_wide b, lsdl_interval wanted) {
  lsdl_wide own = modulo(low, b);
  return lsdl_covers(wanted, own) ? low : low + modulo(wanted.low - own, b);
}

static lsdl_interval with_modulus(lsdl_interval a, lsdl_interval b, lsdl_interval wanted) {
  if (!lsdl_is_point(b) || !lsdl_is_value(b.low) || lsdl_is_empty(a)) return a;
  wanted = lsdl_meet(wanted, (lsdl_interval){0, b.low - 1});
  if (lsdl_is_empty(wanted)) return wanted;
  /* Counting down from high is counting up from b - 1 - high, with moduli reversed. */
  lsdl_interval reversed = {b.low - 1 - wanted.high, b.low - 1 - wanted.low};
  if (lsdl_is_value(a.low)) a.low = next_with_modulus(a.low, b.low, wanted);
  if (lsdl_is_value(a.high))
    a.high = b.low - 1 - next_with_modulus(b.low - 1 - a.high, b.low, reversed);
  return a;
}

static lsdl_interval with_floor(lsdl_interval a, lsdl_interval b, lsdl_interval quotient) {
  if (lsdl_is_empty(quotient)) return quotient;
  lsdl_interval next = lsdl_times(lsdl_plus(quotient, lsdl_point(1)), b);
  return lsdl_meet(
      a, (lsdl_interval){lsdl_times(quotient, b).low, lsdl_minus(next, lsdl_point(1)).high});
}

/* For a dividend that is not negative, where rounding down and towards 0 agree. */
static lsdl_interval natural_dividends(lsdl_operator op, lsdl_interval a, lsdl_interval b,
                                       lsdl_interval result) {
  result = lsdl_from(result, 0);
  if (lsdl_is_empty(result)) return result;
  return op == LSDL_REM ? with_modulus(lsdl_from(a, result.low), b, result)
                        : with_floor(lsdl_from(a, 0), b, result);
}

static lsdl_interval dividends(lsdl_operator op, lsdl_interval a, lsdl_interval b,
                               lsdl_interval result) {
  if (op == LSDL_RDIV) return lsdl_meet(a, lsdl_times(result, b));
  if (op == LSDL_DIV) return with_floor(a, b, result);
  if (op == LSDL_MOD) return with_modulus(a, b, result);
  return lsdl_join(natural_dividends(op, a, b, result),
                   lsdl_negated(natural_dividends(op, lsdl_negated(a), b, lsdl_negated(result))));
}

static void project_positive(lsdl_operator op, lsdl_interval result, lsdl_interval *a,
                             lsdl_interval *b) {
  lsdl_interval size = lsdl_magnitude(result);
  *b = lsdl_from(*b, is_remainder(op) && lsdl_is_value(size.low) ? size.low + 1 : 1);
  if (!is_remainder(op) && size.low && (op != LSDL_DIV || result.low > 0))
    *b = lsdl_up_to(*b, lsdl_greatest_factor(size, lsdl_magnitude(*a).high));
  if (lsdl_is_empty(*b) || lsdl_is_empty(lsdl_meet(result, enclose_positive(op, *a, *b))))
    *a = (lsdl_interval){1, 0};
  else *a = dividends(op, *a, *b, result);
  if (lsdl_is_empty(*a)) *b = *a;
}

void lsdl_project_division(lsdl_operator op, lsdl_interval result, lsdl_interval *a,
                           lsdl_interval *b) {
  lsdl_interval negated_a = lsdl_negated(*a), negated_b = lsdl_negated(*b);
  project_positive(op, result, a, b);
  project_positive(op, mirrored(op, result), &negated_a, &negated_b);
  *a = lsdl_join(*a, lsdl_negated(negated_a)), *b = lsdl_join(*b, lsdl_negated(negated_b));
}
