#include "store/narrow.h"

#include "store/propagate.h"

#include <string.h>

/* The bits from low to high, both within 0..63. */
static uint64_t bits_between(int64_t low, int64_t high) {
  return (UINT64_MAX << low) & (UINT64_MAX >> (63 - high));
}

/* The bits of the mask domain d that stand for values from low to high. */
static uint64_t mask_of(const lsdl_domain *d, lsdl_wide low, lsdl_wide high) {
  low = LSDL_MAX(low, d->min), high = LSDL_MIN(high, d->max);
  return low > high ? 0 : bits_between((int64_t)low - d->min, (int64_t)high - d->min);
}

static bool save(lsdl_store *store, lsdl_var x) {
  lsdl_domain *d = &store->domains.at[x];
  if (d->saved_at == store->stamp) return true;
  d->saved_at = store->stamp;
  return lsdl_trail(store,
                    (lsdl_undo){d->bits ? LSDL_UNDO_MASK : LSDL_UNDO_BOUNDS, x, .min = d->min,
                                .max = d->max, .old = d->bits ? d->bits : (uint64_t)d->missing});
}

bool lsdl_keep_bits(lsdl_store *store, lsdl_var x, uint64_t bits) {
  lsdl_domain *d = &store->domains.at[x];
  bits &= d->bits;
  if (bits == d->bits) return true;
  if (!bits || !save(store, x)) return false;
  int64_t max = d->min + 63 - __builtin_clzll(bits);
  int32_t dropped = __builtin_ctzll(bits);
  lsdl_event event = dropped || max != d->max ? LSDL_ON_BOUNDS : LSDL_ON_DOMAIN;
  d->min += dropped, d->max = max, d->bits = bits >> dropped;
  lsdl_wake(store, x, lsdl_is_fixed(d) ? LSDL_ON_FIX : event);
  return true;
}

/* The number of values in the holes between two members. */
static int64_t missing_between(const lsdl_domain *d, int64_t low, int64_t high) {
  int64_t missing = 0;
  for (int32_t i = lsdl_domain_hole_from(d, low); i < d->holes.count && d->holes.at[i].low < high;
       i++)
    missing += d->holes.at[i].high - d->holes.at[i].low + 1;
  return missing;
}

static void become_mask(lsdl_domain *d) {
  d->bits = bits_between(0, d->max - d->min);
  for (int32_t i = lsdl_domain_hole_from(d, d->min);
       i < d->holes.count && d->holes.at[i].low < d->max; i++)
    d->bits &= ~mask_of(d, d->holes.at[i].low, d->holes.at[i].high);
}

bool lsdl_set_bounds(lsdl_store *store, lsdl_var x, lsdl_wide low, lsdl_wide high) {
  lsdl_domain *d = &store->domains.at[x];
  if (d->bits) return lsdl_keep_bits(store, x, mask_of(d, low, high));
  lsdl_interval old = lsdl_bounds(d);
  if (low > high || low > old.high || high < old.low) return false;
  if (low > LSDL_MAX_VALUE || high < -LSDL_MAX_VALUE) return lsdl_fault(store, LSDL_OVERFLOW);

  int64_t min = low < -LSDL_MAX_VALUE ? d->min : lsdl_domain_up(d, (int64_t)low);
  int64_t max = high > LSDL_MAX_VALUE ? d->max : lsdl_domain_down(d, (int64_t)high);
  if ((min == LSDL_INF && low > -LSDL_UNBOUNDED) || (max == LSDL_SUP && high < LSDL_UNBOUNDED))
    store->clipped = true;
  if (min == d->min && max == d->max) return true;
  if (min > max) return false;
  if (!save(store, x)) return false;

  bool fits_mask = (lsdl_wide)max - min < 64;
  if (d->missing && !fits_mask)
    d->missing -= missing_between(d, d->min, min) + missing_between(d, max, d->max);
  d->min = min, d->max = max;
  if (fits_mask) become_mask(d);
  lsdl_wake(store, x, min == max ? LSDL_ON_FIX : LSDL_ON_BOUNDS);
  return true;
}

static bool insert_hole(lsdl_store *store, lsdl_var x, int32_t index, lsdl_range hole) {
  lsdl_domain *d = &store->domains.at[x];
  if (!LSDL_MAKE_ROOM(&store->heap, d->holes)) return lsdl_fault(store, LSDL_NO_MEMORY);
  if (!save(store, x) || !lsdl_trail(store, (lsdl_undo){LSDL_UNDO_HOLE, x, .old = (uint64_t)index}))
    return false;
  int32_t later = d->holes.count++ - index;
  memmove(d->holes.at + index + 1, d->holes.at + index, (size_t)later * sizeof hole);
  d->holes.at[index] = hole;
  d->missing += hole.high - hole.low + 1;
  return lsdl_spend(store, 30 + later);
}

bool lsdl_remove_between(lsdl_store *store, lsdl_var x, lsdl_wide low, lsdl_wide high) {
  const lsdl_domain *d = lsdl_dom(store, x);
  if (d->bits) return lsdl_keep_bits(store, x, ~mask_of(d, low, high));
  lsdl_interval old = lsdl_bounds(d);
  if (low > high || low > old.high || high < old.low) return true;
  if (low <= old.low) return high < old.high && lsdl_set_min(store, x, high + 1);
  if (high >= old.high) return lsdl_set_max(store, x, low - 1);
  if (low > LSDL_MAX_VALUE || high < -LSDL_MAX_VALUE) return true;

  int64_t first = lsdl_domain_up(d, lsdl_clamp(low)), last = lsdl_clamp(high);
  if (first > last) return true;
  /* The values on both sides of a hole must be representable. */
  if (first == -LSDL_MAX_VALUE || last == LSDL_MAX_VALUE) return lsdl_fault(store, LSDL_OVERFLOW);
  int32_t hole = 0;
  for (lsdl_range run; (run = lsdl_domain_run_from(d, first, &hole)).low <= last;
       first = run.high + 1) {
    run.high = LSDL_MIN(run.high, last);
    if (!insert_hole(store, x, hole, run)) return false;
  }
  lsdl_wake(store, x, LSDL_ON_DOMAIN);
  return true;
}

bool lsdl_keep_intervals(lsdl_store *store, lsdl_var x, const lsdl_interval *intervals,
                         int32_t count) {
  if (!count) return false;
  const lsdl_domain *d = lsdl_dom(store, x);
  if (d->bits) {
    uint64_t bits = 0;
    for (int32_t i = 0; i < count; i++) bits |= mask_of(d, intervals[i].low, intervals[i].high);
    return lsdl_keep_bits(store, x, bits);
  }
  lsdl_wide top = intervals[0].high, covered = top;
  for (int32_t i = 1; i < count; i++) top = LSDL_MAX(top, intervals[i].high);
  if (!lsdl_set_bounds(store, x, intervals[0].low, top)) return false;
  int32_t hole = 0;
  for (int32_t i = 1; i < count; i++) {
    /* Most gaps are in a hole already. */
    bool clear = covered + 1 >= intervals[i].low ||
                 (lsdl_is_value(covered + 1) && lsdl_is_value(intervals[i].low) &&
                  lsdl_domain_run_from(d, (int64_t)covered + 1, &hole).low >= intervals[i].low);
    if (!clear && !lsdl_remove_between(store, x, covered + 1, intervals[i].low - 1)) return false;
    covered = LSDL_MAX(covered, intervals[i].high);
  }
  return lsdl_spend(store, 30 * (int64_t)count);
}

bool lsdl_keep_values(lsdl_store *store, lsdl_var x, const int64_t *values, int32_t count) {
  if (!count) return false;
  const lsdl_domain *d = lsdl_dom(store, x);
  if (d->bits) {
    uint64_t bits = 0;
    for (int32_t i = 0; i < count; i++)
      if (values[i] >= d->min && values[i] <= d->max) bits |= UINT64_C(1) << (values[i] - d->min);
    return lsdl_keep_bits(store, x, bits);
  }
  if (!lsdl_set_bounds(store, x, values[0], values[count - 1])) return false;
  for (int32_t i = 1; i < count; i++)
    if (!lsdl_remove_between(store, x, values[i - 1] + 1, values[i] - 1)) return false;
  return lsdl_spend(store, 20 * (int64_t)count);
}

lsdl_interval *lsdl_intervals_of(lsdl_store *store, lsdl_var x, int32_t *count) {
  const lsdl_domain *d = lsdl_dom(store, x);
  lsdl_interval *intervals = lsdl_scratch(store, lsdl_domain_max_runs(d), sizeof *intervals);
  if (!intervals) return NULL;
  *count = 0;
  LSDL_EACH_RUN(run, d) {
    intervals[(*count)++] = (lsdl_interval){lsdl_widen(run.low), lsdl_widen(run.high)};
  }
  return intervals;
}

bool lsdl_keep_domain_of(lsdl_store *store, lsdl_var x, lsdl_var y) {
  size_t mark = store->scratch.top;
  int32_t count;
  const lsdl_interval *intervals = lsdl_intervals_of(store, y, &count);
  bool kept = intervals && lsdl_keep_intervals(store, x, intervals, count);
  lsdl_arena_rewind(&store->scratch, mark);
  return kept;
}

int lsdl_compare_intervals(const void *left, const void *right) {
  lsdl_wide a = ((const lsdl_interval *)left)->low, b = ((const lsdl_interval *)right)->low;
  return (a > b) - (a < b);
}
