/* X in Domain; and its reified form, which also serves B #<==> (X #= 3) and the like. */
#include "constraints/logic/membership.h"

#include "constraints/arithmetic/interval.h"
#include "constraints/gauge.h"
#include "constraints/post.h"

#include <stdlib.h>
#include <string.h>

enum { TRUTH, SUBJECT };

typedef lsdl_membership membership;

/* The first interval that ends at value or later. */
static int32_t interval_from(const membership *self, lsdl_wide value) {
  int32_t low = 0, high = self->count;
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if (self->intervals[middle].high < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

static bool is_member(const membership *self, int64_t value) {
  int32_t i = interval_from(self, value);
  return i < self->count && self->intervals[i].low <= value;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  return lsdl_verdict(values[TRUTH] == is_member((const membership *)c, values[SUBJECT]));
}

/* 1 if the domain is inside the intervals, 0 if it is outside them, else -1. */
static int32_t verdict(const membership *self, const lsdl_domain *d) {
  bool inside = false, outside = false;
  LSDL_EACH_RUN(run, d) {
    lsdl_interval part = {lsdl_widen(run.low), lsdl_widen(run.high)};
    int32_t i = interval_from(self, part.low);
    bool meets = i < self->count && self->intervals[i].low <= part.high;
    inside |= meets;
    outside |= !meets || self->intervals[i].low > part.low || self->intervals[i].high < part.high;
    if (inside && outside) return -1;
  }
  return inside;
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  const membership *self = (const membership *)c;
  const lsdl_domain *truth = lsdl_dom(store, c->scope[TRUTH]);
  lsdl_var x = c->scope[SUBJECT];
  if (!lsdl_is_fixed(truth)) {
    int32_t known = verdict(self, lsdl_dom(store, x));
    return known < 0 || (lsdl_fix(store, c->scope[TRUTH], known) && lsdl_entail(store, c));
  }
  for (int32_t i = 0; !truth->min && i < self->count; i++)
    if (!lsdl_remove_between(store, x, self->intervals[i].low, self->intervals[i].high))
      return false;
  return (!truth->min || lsdl_keep_intervals(store, x, self->intervals, self->count)) &&
         lsdl_entail(store, c);
}

/* The nearest values on either side of the subject's with the other truth; infinite where none is.
 */
static lsdl_interval nearest_flips(const lsdl_gauge *g) {
  const membership *self = (const membership *)g->constraint;
  int32_t i = interval_from(self, g->values[SUBJECT]);
  if (is_member(self, g->values[SUBJECT]))
    return lsdl_plus(self->intervals[i], (lsdl_interval){-1, 1});
  return (lsdl_interval){i ? self->intervals[i - 1].high : -LSDL_UNBOUNDED,
                         i < self->count ? self->intervals[i].low : LSDL_UNBOUNDED};
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  (void)position;
  return is_member((const membership *)g->constraint, g->values[SUBJECT]);
}

static int64_t measure(const lsdl_gauge *g) { return g->values[TRUTH] != compute(g, TRUTH); }

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  (void)random;
  lsdl_interval flips = nearest_flips(g);
  int32_t count = 0;
  if (position == SUBJECT && lsdl_is_value(flips.low)) values[count++] = (int64_t)flips.low;
  if (position == SUBJECT && lsdl_is_value(flips.high)) values[count++] = (int64_t)flips.high;
  return count;
}

bool lsdl_post_membership(lsdl_store *store, lsdl_var truth, lsdl_var x,
                          const lsdl_interval *intervals, int32_t count) {
  static const lsdl_gauge_ops gauge = {.measure = measure, .suggest = suggest, .compute = compute};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN, LSDL_CHEAP, true,           true,
                                 holds,          propagate,  .gauge = &gauge};
  size_t bytes = (size_t)count * sizeof *intervals;
  membership *self = lsdl_new_constraint(store, &kind, sizeof *self + bytes, 2);
  if (!self) return false;
  self->base.scope[TRUTH] = truth, self->base.scope[SUBJECT] = x, self->base.output = TRUTH;
  self->count = count;
  memcpy(self->intervals, intervals, bytes);
  return lsdl_set_bounds(store, truth, 0, 1) && lsdl_add_constraint(store, &self->base);
}

/* From [low, high, ...] to ascending intervals that are apart. NULL on a fault. */
static lsdl_interval *read_intervals(lsdl_store *store, lsdl_operands bounds, int32_t *count) {
  lsdl_interval *intervals = lsdl_scratch(store, bounds.count / 2, sizeof *intervals);
  if (!intervals) return NULL;
  int32_t listed = 0;
  bool ascending = true;
  for (int32_t i = 0; i < bounds.count; i += 2) {
    intervals[listed] =
        (lsdl_interval){lsdl_widen(bounds.at[i].value), lsdl_widen(bounds.at[i + 1].value)};
    ascending &= !listed || intervals[listed - 1].low <= intervals[listed].low;
    listed += !lsdl_is_empty(intervals[listed]);
  }
  if (!ascending) qsort(intervals, (size_t)listed, sizeof *intervals, lsdl_compare_intervals);
  *count = 0;
  for (int32_t i = 0; i < listed; i++) {
    if (*count && intervals[*count - 1].high + 1 >= intervals[i].low)
      intervals[*count - 1] = lsdl_join(intervals[*count - 1], intervals[i]);
    else intervals[(*count)++] = intervals[i];
  }
  return intervals;
}

bool lsdl_post_in(lsdl_store *store, const lsdl_operands *lists) {
  int32_t count;
  const lsdl_interval *intervals = read_intervals(store, lists[1], &count);
  for (int32_t i = 0; intervals && i < lists[0].count; i++) {
    lsdl_var x = lsdl_variable_of(store, lists[0].at[i]);
    size_t mark = store->scratch.top;
    if (x == LSDL_NO_VAR || !lsdl_keep_intervals(store, x, intervals, count) ||
        !lsdl_spend(store, 5 * (int64_t)count))
      return false;
    lsdl_arena_rewind(&store->scratch, mark);
  }
  return intervals;
}

bool lsdl_post_reified_in(lsdl_store *store, const lsdl_operands *lists) {
  int32_t count;
  const lsdl_interval *intervals = read_intervals(store, lists[2], &count);
  lsdl_var truth = intervals ? lsdl_variable_of(store, lists[0].at[0]) : LSDL_NO_VAR;
  lsdl_var x = truth != LSDL_NO_VAR ? lsdl_variable_of(store, lists[1].at[0]) : LSDL_NO_VAR;
  if (x == LSDL_NO_VAR) return false;
  if (x != truth) return lsdl_post_membership(store, truth, x, intervals, count);
  bool has[2] = {false, false};
  for (int32_t i = 0; i < count; i++)
    has[0] |= lsdl_covers(intervals[i], 0), has[1] |= lsdl_covers(intervals[i], 1);
  return lsdl_set_bounds(store, x, has[0], has[1]);
}

const lsdl_membership *lsdl_as_membership(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_membership *)c : NULL;
}
