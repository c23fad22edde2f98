/* Narrowing domains. Each operation trails its change and wakes the constraints that care.
 * It fails if no value is left, and faults with LSDL_OVERFLOW if only unrepresentable ones are. */
#ifndef LSDL_NARROW_H
#define LSDL_NARROW_H

#include "store/store.h"

/* Beyond any bound that arithmetic on values can reach: stands for "no bound". */
#define LSDL_UNBOUNDED ((lsdl_wide)1 << 125)

typedef struct {
  lsdl_wide low, high;
} lsdl_interval;

static inline lsdl_wide lsdl_widen(int64_t bound) {
  return bound == LSDL_INF ? -LSDL_UNBOUNDED : bound == LSDL_SUP ? LSDL_UNBOUNDED : bound;
}

static inline lsdl_interval lsdl_bounds(const lsdl_domain *d) {
  return (lsdl_interval){lsdl_widen(d->min), lsdl_widen(d->max)};
}

/* An unrepresentable bound that excludes only unrepresentable values is ignored. */
bool lsdl_set_bounds(lsdl_store *store, lsdl_var x, lsdl_wide low, lsdl_wide high);

static inline bool lsdl_set_min(lsdl_store *store, lsdl_var x, lsdl_wide low) {
  return low <= lsdl_dom(store, x)->min || lsdl_set_bounds(store, x, low, LSDL_UNBOUNDED);
}

static inline bool lsdl_set_max(lsdl_store *store, lsdl_var x, lsdl_wide high) {
  return high >= lsdl_dom(store, x)->max || lsdl_set_bounds(store, x, -LSDL_UNBOUNDED, high);
}

static inline bool lsdl_fix(lsdl_store *store, lsdl_var x, lsdl_wide value) {
  return lsdl_set_bounds(store, x, value, value);
}

bool lsdl_remove_between(lsdl_store *store, lsdl_var x, lsdl_wide low, lsdl_wide high);

static inline bool lsdl_remove(lsdl_store *store, lsdl_var x, int64_t value) {
  return !lsdl_contains(lsdl_dom(store, x), value) || lsdl_remove_between(store, x, value, value);
}

/* For a domain that is a mask: keeps min + i for each bit i. */
bool lsdl_keep_bits(lsdl_store *store, lsdl_var x, uint64_t bits);

/* Keeps the values in the intervals, which are sorted by low and may overlap. */
bool lsdl_keep_intervals(lsdl_store *store, lsdl_var x, const lsdl_interval *intervals,
                         int32_t count);

/* Keeps the values listed, which may repeat. Unless the domain is a mask, they are ascending. */
bool lsdl_keep_values(lsdl_store *store, lsdl_var x, const int64_t *values, int32_t count);

/* Keeps the values that y has. */
bool lsdl_keep_domain_of(lsdl_store *store, lsdl_var x, lsdl_var y);

/* A domain's runs, in scratch memory. NULL on a fault. */
lsdl_interval *lsdl_intervals_of(lsdl_store *store, lsdl_var x, int32_t *count);

/* Orders intervals by low, for qsort. */
int lsdl_compare_intervals(const void *left, const void *right);

#endif
