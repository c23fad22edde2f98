/* X #= Y + C, X #= C - Y and abs(X - Y) #= K. Holes carry over from one domain to the other. */
#include "constraints/arithmetic/binary.h"
#include "constraints/gauge.h"
#include "store/narrow.h"

typedef lsdl_shift shift;

/* The value at a position that goes with the other position's value under one offset. */
static lsdl_wide partner(const shift *self, int32_t position, lsdl_wide other, int32_t which) {
  if (lsdl_abs(other) == LSDL_UNBOUNDED) return self->sign * other;
  int64_t offset = self->offsets[which];
  return position ? self->sign * (other - offset) : self->sign * other + offset;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  const shift *self = (const shift *)c;
  int64_t offset = values[0] - self->sign * values[1];
  return lsdl_verdict(offset == self->offsets[0] || offset == self->offsets[1]);
}

static lsdl_interval image(const shift *self, int32_t position, lsdl_range run, int32_t which) {
  lsdl_wide a = partner(self, position, lsdl_widen(run.low), which);
  lsdl_wide b = partner(self, position, lsdl_widen(run.high), which);
  return (lsdl_interval){LSDL_MIN(a, b), LSDL_MAX(a, b)};
}

static bool revise_mask(lsdl_store *store, const shift *self, int32_t position) {
  lsdl_var x = self->base.scope[position];
  const lsdl_domain *d = lsdl_dom(store, x), *other = lsdl_dom(store, self->base.scope[!position]);
  uint64_t supported = 0;
  if (other->bits && self->sign > 0) {
    for (int32_t which = 0; which < self->count; which++) {
      lsdl_wide gap = partner(self, position, other->min, which) - d->min;
      if (lsdl_abs(gap) < 64) supported |= gap < 0 ? other->bits >> -gap : other->bits << gap;
    }
    return lsdl_keep_bits(store, x, supported);
  }
  for (uint64_t rest = d->bits; rest; rest &= rest - 1) {
    int32_t bit = __builtin_ctzll(rest);
    for (int32_t which = 0; which < self->count; which++)
      if (lsdl_contains(other, (int64_t)partner(self, !position, d->min + bit, which)))
        supported |= lsdl_bit(bit);
  }
  store->meter.work += 4 * lsdl_domain_size(d);
  return lsdl_keep_bits(store, x, supported);
}

/* Merges the images of ascending runs under each offset, so that they ascend too. */
static void list_images(const shift *self, int32_t position, const lsdl_range *runs, int32_t count,
                        lsdl_interval *images) {
  int32_t taken[2] = {0, self->count > 1 ? 0 : count};
  while (taken[0] < count || taken[1] < count) {
    lsdl_interval next[2] = {{0}};
    for (int32_t which = 0; which < 2; which++)
      if (taken[which] < count)
        next[which] = image(self, position,
                            runs[self->sign > 0 ? taken[which] : count - 1 - taken[which]], which);
    int32_t which = taken[0] == count || (taken[1] < count && next[1].low < next[0].low);
    *images++ = next[which], taken[which]++;
  }
}

static bool revise(lsdl_store *store, const shift *self, int32_t position) {
  lsdl_var x = self->base.scope[position];
  const lsdl_domain *other = lsdl_dom(store, self->base.scope[!position]);
  if (lsdl_dom(store, x)->bits && !lsdl_is_fixed(other)) return revise_mask(store, self, position);
  int64_t room = lsdl_is_fixed(other) ? 1 : lsdl_domain_max_runs(other);
  lsdl_interval *images =
      lsdl_scratch(store, room, (size_t)self->count * sizeof *images + sizeof(lsdl_range));
  if (!images) return false;
  lsdl_range *runs = (lsdl_range *)(images + room * self->count);
  int32_t count = 0;
  LSDL_EACH_RUN(run, other) { runs[count++] = run; }
  list_images(self, position, runs, count, images);
  return lsdl_keep_intervals(store, x, images, count * self->count);
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  const shift *self = (const shift *)c;
  if (!revise(store, self, 0) || !revise(store, self, 1)) return false;
  bool settled =
      lsdl_is_fixed(lsdl_dom(store, c->scope[0])) || lsdl_is_fixed(lsdl_dom(store, c->scope[1]));
  return !settled || lsdl_entail(store, c);
}

bool lsdl_prune_shift(lsdl_store *store, lsdl_var x, int32_t sign, lsdl_var y, int64_t offset) {
  lsdl_var scope[] = {x, y};
  shift self = {{.scope = scope}, {offset, offset}, sign, 1};
  return revise(store, &self, 0) && revise(store, &self, 1);
}

static int32_t differences(const lsdl_store *store, const lsdl_constraint *c,
                           lsdl_difference *found) {
  (void)store;
  const shift *self = (const shift *)c;
  found[0] = (lsdl_difference){c->scope[0], c->scope[1], self->offsets[1]};
  found[1] = (lsdl_difference){c->scope[1], c->scope[0], -self->offsets[0]};
  return self->sign > 0 ? 2 : 0;
}

static int64_t measure(const lsdl_gauge *g) {
  const shift *self = (const shift *)g->constraint;
  lsdl_wide offset = g->values[0] - self->sign * g->values[1];
  lsdl_wide first = lsdl_abs(offset - self->offsets[0]);
  lsdl_wide second = lsdl_abs(offset - self->offsets[1]);
  return lsdl_clamp(LSDL_MIN(first, second));
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  (void)random;
  const shift *self = (const shift *)g->constraint;
  for (int32_t which = 0; which < self->count; which++)
    values[which] = lsdl_clamp(partner(self, position, g->values[!position], which));
  return self->count;
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  return lsdl_clamp(partner((const shift *)g->constraint, position, g->values[!position], 0));
}

bool lsdl_is_shift(const lsdl_constraint *c, int32_t *sign, int64_t *offset) {
  const shift *self = (const shift *)c;
  if (c->kind->holds != holds || self->count != 1) return false;
  *sign = self->sign, *offset = self->offsets[0];
  return true;
}

bool lsdl_post_shift(lsdl_store *store, lsdl_var x, int32_t sign, lsdl_var y, int64_t low,
                     int64_t high) {
  static const lsdl_gauge_ops gauge = {.measure = measure, .suggest = suggest, .compute = compute};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN, LSDL_CHEAP, true,   true,
                                 holds,          propagate,  &gauge, .differences = differences};
  shift *self = lsdl_new_constraint(store, &kind, sizeof *self, 2);
  if (!self) return false;
  self->base.scope[0] = x, self->base.scope[1] = y, self->sign = sign;
  self->offsets[0] = low, self->offsets[1] = high, self->count = low == high ? 1 : 2;
  if (low == high) self->base.output = 0;
  return lsdl_add_constraint(store, &self->base);
}

const lsdl_shift *lsdl_as_shift(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_shift *)c : NULL;
}
