/* Powers of intervals. A negative exponent is defined only for the bases 1 and -1. */
#include "constraints/arithmetic/enclosure.h"

static lsdl_interval powers(lsdl_interval a, lsdl_wide low_exponent, lsdl_wide high_exponent) {
  return lsdl_between(lsdl_saturated_power(a.low, low_exponent),
                      lsdl_saturated_power(a.high, high_exponent));
}

lsdl_interval lsdl_enclose_power(lsdl_interval a, lsdl_interval b) {
  lsdl_interval size = lsdl_magnitude(a);
  if (lsdl_is_point(b) && b.low >= 0) return powers(b.low & 1 ? a : size, b.low, b.low);
  size.high = LSDL_MAX(size.high, 1);
  lsdl_interval range = powers(size, size.low ? LSDL_MAX(b.low, 0) : 1, LSDL_MAX(b.high, 0));
  range.low = b.high < 0 ? 1 : range.low;
  return a.low >= 0 ? range : (lsdl_interval){-range.high, range.high};
}

/* The greatest number whose power is at most limit, for limit >= 0 and exponent >= 1. */
static lsdl_wide root(lsdl_wide limit, lsdl_wide exponent) {
  if (lsdl_is_infinite(limit) || exponent == 1) return limit;
  lsdl_wide found = 0;
  for (lsdl_wide bit = (lsdl_wide)1 << (lsdl_wide_length(limit) / exponent); bit; bit >>= 1)
    if (lsdl_saturated_power(found + bit, exponent) <= limit) found += bit;
  return found;
}

/* The numbers from 0 up whose power is in the interval. */
static lsdl_interval roots(lsdl_interval result, lsdl_wide exponent) {
  if (result.high < 0) return (lsdl_interval){1, 0};
  return (lsdl_interval){result.low <= 0 ? 0 : root(result.low - 1, exponent) + 1,
                         root(result.high, exponent)};
}

/* The greatest exponent that keeps a base of at least 2 within limit; -1 if there is none. */
static lsdl_wide logarithm(lsdl_wide base, lsdl_wide limit) {
  if (lsdl_is_infinite(limit)) return limit;
  lsdl_wide exponent = -1;
  for (lsdl_wide power = 1; power <= limit; power = lsdl_saturated_product(power, base)) exponent++;
  return exponent;
}

void lsdl_project_power(lsdl_interval result, lsdl_interval *a, lsdl_interval *b) {
  lsdl_interval base = lsdl_magnitude(*a), size = lsdl_magnitude(result);
  if (base.low >= 2) *b = lsdl_meet(*b, (lsdl_interval){0, logarithm(base.low, size.high)});
  if (size.low >= 2) *b = lsdl_from(*b, logarithm(LSDL_MAX(base.high, 2), size.low - 1) + 1);
  if (lsdl_is_empty(*b) || b->low < 1) return;
  if (!lsdl_is_point(*b)) {
    *a = lsdl_with_magnitude(*a, (lsdl_interval){size.low >= 2 ? 2 : 0, root(size.high, b->low)});
    return;
  }
  lsdl_interval negative = roots(b->low & 1 ? lsdl_negated(result) : result, b->low);
  *a = lsdl_join(lsdl_meet(*a, roots(result, b->low)), lsdl_meet(*a, lsdl_negated(negative)));
}
