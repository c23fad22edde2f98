#include "store/domain.h"

int32_t lsdl_domain_hole_from(const lsdl_domain *d, int64_t value) {
  int32_t low = 0, high = d->holes.count;
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if (d->holes.at[middle].high < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

int64_t lsdl_domain_up(const lsdl_domain *d, int64_t value) {
  if (value <= d->min) return d->min;
  if (d->bits) return value + __builtin_ctzll(d->bits >> (value - d->min));
  for (int32_t i = lsdl_domain_hole_from(d, value);
       i < d->holes.count && d->holes.at[i].low <= value; i++)
    value = d->holes.at[i].high + 1;
  return value;
}

int64_t lsdl_domain_down(const lsdl_domain *d, int64_t value) {
  if (value >= d->max) return d->max;
  if (d->bits) return value - __builtin_clzll(d->bits << (63 - (value - d->min)));
  if (lsdl_contains(d, value)) return value;
  for (int32_t i = lsdl_domain_hole_from(d, value); i >= 0 && d->holes.at[i].high >= value; i--)
    value = d->holes.at[i].low - 1;
  return value;
}

int64_t lsdl_domain_nearest(const lsdl_domain *d, int64_t value) {
  if (value <= d->min) return d->min;
  if (value >= d->max) return d->max;
  if (lsdl_contains(d, value)) return value;
  int64_t below = lsdl_domain_down(d, value), above = lsdl_domain_up(d, value);
  return value - below <= above - value ? below : above;
}

int64_t lsdl_domain_nth(const lsdl_domain *d, int64_t index) {
  if (d->bits) {
    uint64_t bits = d->bits;
    for (; index > 0; index--) bits &= bits - 1;
    return d->min + __builtin_ctzll(bits);
  }
  int64_t value = d->min + index;
  for (int32_t i = lsdl_domain_hole_from(d, d->min);
       i < d->holes.count && d->holes.at[i].low <= value; i++)
    value += d->holes.at[i].high - d->holes.at[i].low + 1;
  return value;
}

int64_t lsdl_domain_draw(const lsdl_domain *d, lsdl_random *random) {
  if (!lsdl_is_finite(d)) return lsdl_domain_nearest(d, 0);
  return lsdl_domain_nth(d, lsdl_random_below(random, lsdl_domain_size(d)));
}

/* lsdl_domain_hole_from, for a guess that is usually right or one short. */
static int32_t hole_near(const lsdl_domain *d, int64_t value, int32_t guess) {
  const lsdl_range *holes = d->holes.at;
  if (guess > d->holes.count || (guess && holes[guess - 1].high >= value))
    return lsdl_domain_hole_from(d, value);
  for (int32_t hole = guess; hole <= guess + 1; hole++)
    if (hole == d->holes.count || holes[hole].high >= value) return hole;
  return lsdl_domain_hole_from(d, value);
}

lsdl_range lsdl_domain_run_from(const lsdl_domain *d, int64_t value, int32_t *hole) {
  if (value > d->max) return (lsdl_range){LSDL_SUP, LSDL_SUP};
  int64_t low = LSDL_MAX(value, d->min);
  if (d->bits) {
    low += __builtin_ctzll(d->bits >> (low - d->min));
    uint64_t absent = ~(d->bits >> (low - d->min));
    return (lsdl_range){low, absent ? low + __builtin_ctzll(absent) - 1 : d->max};
  }
  int32_t next = hole_near(d, low, *hole);
  for (; next < d->holes.count && d->holes.at[next].low <= low; next++)
    low = d->holes.at[next].high + 1;
  *hole = next;
  bool ends_early = next < d->holes.count && d->holes.at[next].low <= d->max;
  return (lsdl_range){low, ends_early ? d->holes.at[next].low - 1 : d->max};
}

int32_t lsdl_domain_list(const lsdl_domain *d, int64_t *values) {
  int32_t count = 0;
  if (d->bits) {
    for (uint64_t bits = d->bits; bits; bits &= bits - 1)
      values[count++] = d->min + __builtin_ctzll(bits);
    return count;
  }
  LSDL_EACH_RUN(run, d) {
    for (int64_t value = run.low; value <= run.high; value++) values[count++] = value;
  }
  return count;
}
