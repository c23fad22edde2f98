/* Bit operations on intervals. */
#include "constraints/arithmetic/enclosure.h"

static lsdl_interval complement(lsdl_interval a) { return lsdl_minus(lsdl_point(-1), a); }

static lsdl_interval two_to_the(lsdl_interval exponent) {
  return lsdl_enclose_power(lsdl_point(2), exponent);
}

/* The number of binary digits that the magnitudes need. */
static lsdl_wide digits(lsdl_interval a) {
  lsdl_wide most = lsdl_magnitude(a).high;
  return lsdl_is_infinite(most) ? most : lsdl_wide_length(most);
}

/* Every number that is as short as the operands, and natural if they both are. */
static lsdl_interval as_short(lsdl_interval a, lsdl_interval b) {
  lsdl_interval limit = two_to_the((lsdl_interval){0, digits(lsdl_join(a, b))});
  return (lsdl_interval){a.low >= 0 && b.low >= 0 ? 0 : -limit.high,
                         lsdl_minus(limit, lsdl_point(1)).high};
}

static lsdl_interval shifted_left(lsdl_interval a, lsdl_interval places) {
  lsdl_interval up = lsdl_from(places, 0), down = lsdl_from(lsdl_negated(places), 1);
  return lsdl_join(lsdl_is_empty(up) ? up : lsdl_times(a, two_to_the(up)),
                   lsdl_is_empty(down) ? down
                                       : lsdl_enclose_division(LSDL_DIV, a, two_to_the(down)));
}

static lsdl_interval enclose_count(lsdl_operator op, lsdl_interval a) {
  a = lsdl_from(a, op != LSDL_POPCOUNT);
  if (lsdl_is_empty(a)) return a;
  if (op == LSDL_POPCOUNT) return (lsdl_interval){a.low > 0, digits(a)};
  return lsdl_minus((lsdl_interval){op == LSDL_MSB ? lsdl_wide_length(a.low) : 1, digits(a)},
                    lsdl_point(1));
}

lsdl_interval lsdl_enclose_bits(lsdl_operator op, lsdl_interval a, lsdl_interval b) {
  switch (op) {
  case LSDL_BIT_NOT: return complement(a);
  case LSDL_BIT_AND:
    if (a.low < 0 && b.low < 0) return as_short(a, b);
    return lsdl_up_to((lsdl_interval){0, a.low >= 0 ? a.high : b.high},
                      b.low >= 0 ? b.high : a.high);
  case LSDL_BIT_OR:
    return a.low >= 0 && b.low >= 0 ? lsdl_from(as_short(a, b), LSDL_MAX(a.low, b.low))
                                    : as_short(a, b);
  case LSDL_BIT_XOR: return as_short(a, b);
  case LSDL_SHIFT_LEFT: return shifted_left(a, b);
  case LSDL_SHIFT_RIGHT: return shifted_left(a, lsdl_negated(b));
  default: return enclose_count(op, a);
  }
}

void lsdl_project_bits(lsdl_operator op, lsdl_interval result, lsdl_interval *a, lsdl_interval b) {
  if (op == LSDL_BIT_NOT) *a = lsdl_meet(*a, complement(result));
  if (op >= LSDL_MSB) *a = lsdl_from(*a, op != LSDL_POPCOUNT);
  if (op == LSDL_MSB)
    *a = lsdl_meet(*a, two_to_the(lsdl_plus(lsdl_from(result, 0), (lsdl_interval){0, 1})));
  if (op == LSDL_SHIFT_LEFT && b.low >= 0) *a = lsdl_factors(*a, two_to_the(b), result);
  if (op == LSDL_SHIFT_RIGHT && b.low >= 0) {
    lsdl_interval divisor = two_to_the(b);
    lsdl_project_division(LSDL_DIV, result, a, &divisor);
  }
}
