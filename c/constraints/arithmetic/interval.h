/* Interval arithmetic that rounds outwards. A bound of LSDL_UNBOUNDED is infinite. */
#ifndef LSDL_INTERVAL_H
#define LSDL_INTERVAL_H

#include "store/narrow.h"

#define LSDL_EVERYTHING ((lsdl_interval){-LSDL_UNBOUNDED, LSDL_UNBOUNDED})

static inline bool lsdl_is_empty(lsdl_interval a) { return a.low > a.high; }
static inline bool lsdl_is_point(lsdl_interval a) { return a.low == a.high; }
static inline bool lsdl_covers(lsdl_interval a, lsdl_wide n) { return a.low <= n && n <= a.high; }
static inline bool lsdl_is_infinite(lsdl_wide bound) { return lsdl_abs(bound) == LSDL_UNBOUNDED; }

/* From bounds that may be out of range. A low bound is never +infinity, nor a high one -infinity.
 */
static inline lsdl_interval lsdl_between(lsdl_wide low, lsdl_wide high) {
  low = LSDL_MAX(low, -LSDL_UNBOUNDED), high = LSDL_MIN(high, LSDL_UNBOUNDED);
  return (lsdl_interval){LSDL_MIN(low, LSDL_UNBOUNDED - 1), LSDL_MAX(high, 1 - LSDL_UNBOUNDED)};
}

static inline lsdl_interval lsdl_meet(lsdl_interval a, lsdl_interval b) {
  return (lsdl_interval){LSDL_MAX(a.low, b.low), LSDL_MIN(a.high, b.high)};
}

static inline lsdl_interval lsdl_join(lsdl_interval a, lsdl_interval b) {
  if (lsdl_is_empty(a) || lsdl_is_empty(b)) return lsdl_is_empty(a) ? b : a;
  return (lsdl_interval){LSDL_MIN(a.low, b.low), LSDL_MAX(a.high, b.high)};
}

static inline lsdl_interval lsdl_negated(lsdl_interval a) {
  return (lsdl_interval){-a.high, -a.low};
}

static inline lsdl_interval lsdl_plus(lsdl_interval a, lsdl_interval b) {
  return lsdl_between(
      lsdl_is_infinite(a.low) || lsdl_is_infinite(b.low) ? -LSDL_UNBOUNDED : a.low + b.low,
      lsdl_is_infinite(a.high) || lsdl_is_infinite(b.high) ? LSDL_UNBOUNDED : a.high + b.high);
}

static inline lsdl_interval lsdl_minus(lsdl_interval a, lsdl_interval b) {
  return lsdl_plus(a, lsdl_negated(b));
}

static inline lsdl_interval lsdl_magnitude(lsdl_interval a) {
  if (a.low >= 0 || a.high <= 0) return a.low >= 0 ? a : lsdl_negated(a);
  return (lsdl_interval){0, LSDL_MAX(-a.low, a.high)};
}

/* The part of a whose magnitude is in the given interval. */
static inline lsdl_interval lsdl_with_magnitude(lsdl_interval a, lsdl_interval magnitude) {
  return lsdl_join(lsdl_meet(a, magnitude), lsdl_meet(a, lsdl_negated(magnitude)));
}

/* Takes n out of a, if it is a bound. */
static inline lsdl_interval lsdl_without(lsdl_interval a, lsdl_wide n) {
  return (lsdl_interval){a.low + (a.low == n), a.high - (a.high == n)};
}

/* The parts of a from low up, and up to high. */
static inline lsdl_interval lsdl_from(lsdl_interval a, lsdl_wide low) {
  return (lsdl_interval){LSDL_MAX(a.low, low), a.high};
}
static inline lsdl_interval lsdl_up_to(lsdl_interval a, lsdl_wide high) {
  return (lsdl_interval){a.low, LSDL_MIN(a.high, high)};
}

static inline lsdl_interval lsdl_point(lsdl_wide n) { return (lsdl_interval){n, n}; }

/* The number of binary digits of n, which is not negative. */
static inline int32_t lsdl_wide_length(lsdl_wide n) {
  return n >> 64 ? 64 + lsdl_bit_length((uint64_t)(n >> 64)) : lsdl_bit_length((uint64_t)n);
}

/* A product that stops at infinity. */
static inline lsdl_wide lsdl_saturated_product(lsdl_wide a, lsdl_wide b) {
  if ((lsdl_is_value(a) && lsdl_is_value(b)) || !a || lsdl_abs(b) <= LSDL_UNBOUNDED / lsdl_abs(a))
    return a * b;
  return (a < 0) == (b < 0) ? LSDL_UNBOUNDED : -LSDL_UNBOUNDED;
}

/* Likewise, for an exponent that is not negative. */
lsdl_wide lsdl_saturated_power(lsdl_wide base, lsdl_wide exponent);

/* The greatest integer that some number in the positive interval b multiplies to at most limit. */
lsdl_wide lsdl_greatest_factor(lsdl_interval b, lsdl_wide limit);

lsdl_interval lsdl_times(lsdl_interval a, lsdl_interval b);

/* The part of a that gives a product in the interval when multiplied by something in b. */
lsdl_interval lsdl_factors(lsdl_interval a, lsdl_interval b, lsdl_interval product);

#endif
