#include "constraints/arithmetic/interval.h"

lsdl_interval lsdl_times(lsdl_interval a, lsdl_interval b) {
  lsdl_wide corners[] = {
      lsdl_saturated_product(a.low, b.low), lsdl_saturated_product(a.low, b.high),
      lsdl_saturated_product(a.high, b.low), lsdl_saturated_product(a.high, b.high)};
  lsdl_wide low = corners[0], high = corners[0];
  for (int32_t i = 1; i < 4; i++)
    low = LSDL_MIN(low, corners[i]), high = LSDL_MAX(high, corners[i]);
  return lsdl_between(low, high);
}

lsdl_wide lsdl_saturated_power(lsdl_wide base, lsdl_wide exponent) {
  lsdl_wide size = lsdl_abs(base), power = 1;
  if (size <= 1) power = exponent ? size : 1;
  for (lsdl_wide left = exponent; size > 1 && left && !lsdl_is_infinite(power); left--)
    power = lsdl_saturated_product(power, size);
  return base < 0 && exponent & 1 ? -power : power;
}

lsdl_wide lsdl_greatest_factor(lsdl_interval b, lsdl_wide limit) {
  if (lsdl_is_infinite(limit)) return limit;
  return lsdl_floor_div(limit, limit >= 0 ? b.low : b.high);
}

static lsdl_interval factors_of_positive(lsdl_interval a, lsdl_interval b, lsdl_interval product) {
  b.low = LSDL_MAX(b.low, 1);
  if (lsdl_is_empty(b)) return b;
  return lsdl_meet(a, (lsdl_interval){-lsdl_greatest_factor(b, -product.low),
                                      lsdl_greatest_factor(b, product.high)});
}

lsdl_interval lsdl_factors(lsdl_interval a, lsdl_interval b, lsdl_interval product) {
  if (lsdl_covers(b, 0) && lsdl_covers(product, 0)) return a;
  return lsdl_join(factors_of_positive(a, b, product),
                   factors_of_positive(a, lsdl_negated(b), lsdl_negated(product)));
}
