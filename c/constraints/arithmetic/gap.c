/* X #\= Y + C and abs(X - Y) #> K: a difference that avoids an interval. */
#include "constraints/arithmetic/binary.h"
#include "constraints/gauge.h"
#include "store/narrow.h"

typedef struct {
  lsdl_constraint base;
  int64_t low, high;
} gap;

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  const gap *self = (const gap *)c;
  int64_t difference = values[0] - values[1];
  return lsdl_verdict(difference < self->low || difference > self->high);
}

/* Removes the values of x that are within low..high of every value of y. */
static bool keep_away(lsdl_store *store, lsdl_var x, lsdl_var y, int64_t low, int64_t high) {
  const lsdl_domain *d = lsdl_dom(store, y);
  if (!lsdl_is_finite(d) || d->max + low > d->min + high) return true;
  return lsdl_remove_between(store, x, d->max + low, d->min + high);
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  const gap *self = (const gap *)c;
  if (!keep_away(store, c->scope[0], c->scope[1], self->low, self->high)) return false;
  /* Read now: a variable that the next step fixes has not yet pruned the other. */
  bool settled =
      lsdl_is_fixed(lsdl_dom(store, c->scope[0])) || lsdl_is_fixed(lsdl_dom(store, c->scope[1]));
  if (!keep_away(store, c->scope[1], c->scope[0], -self->high, -self->low)) return false;
  if (settled) return lsdl_entail(store, c);
  lsdl_interval x = lsdl_bounds(lsdl_dom(store, c->scope[0]));
  lsdl_interval y = lsdl_bounds(lsdl_dom(store, c->scope[1]));
  return (x.high - y.low >= self->low && x.low - y.high <= self->high) || lsdl_entail(store, c);
}

static int64_t violation_of(const gap *self, int64_t difference) {
  if (difference < self->low || difference > self->high) return 0;
  return LSDL_MIN(difference - self->low, self->high - difference) + 1;
}

static int64_t measure(const lsdl_gauge *g) {
  return violation_of((const gap *)g->constraint, g->values[0] - g->values[1]);
}

static void price(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                  lsdl_cost *costs) {
  int64_t other = g->values[!position];
  for (int32_t i = 0; i < count; i++) {
    int64_t difference = position ? other - candidates[i] : candidates[i] - other;
    int64_t violation = violation_of((const gap *)g->constraint, difference);
    if (violation) costs[i] += lsdl_price(g, violation);
  }
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  (void)random;
  const gap *self = (const gap *)g->constraint;
  lsdl_wide other = g->values[!position], sign = position ? -1 : 1;
  values[0] = lsdl_clamp(other + sign * (self->low - 1));
  values[1] = lsdl_clamp(other + sign * (self->high + 1));
  return 2;
}

static bool is_disequality(const lsdl_constraint *c, int64_t *offset) {
  const gap *self = (const gap *)c;
  *offset = self->low;
  return self->low == self->high;
}

static const lsdl_gauge_ops gauge = {
    .measure = measure, .price = price, .suggest = suggest, .is_disequality = is_disequality};

bool lsdl_is_gap(const lsdl_constraint *c, int64_t *low, int64_t *high) {
  if (c->kind->holds != holds) return false;
  *low = ((const gap *)c)->low, *high = ((const gap *)c)->high;
  return true;
}

bool lsdl_post_gap(lsdl_store *store, lsdl_var x, lsdl_var y, int64_t low, int64_t high) {
  static const lsdl_kind narrow = {LSDL_ON_FIX, LSDL_CHEAP, false,          true,
                                   holds,       propagate,  .gauge = &gauge};
  static const lsdl_kind broad = {LSDL_ON_BOUNDS, LSDL_CHEAP, false,          true,
                                  holds,          propagate,  .gauge = &gauge};
  gap *self = lsdl_new_constraint(store, low == high ? &narrow : &broad, sizeof *self, 2);
  if (!self) return false;
  self->base.scope[0] = x, self->base.scope[1] = y, self->low = low, self->high = high;
  return lsdl_add_constraint(store, &self->base);
}
