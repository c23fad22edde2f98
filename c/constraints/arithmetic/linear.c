/* Linear equations, disequations and inequalities, with bounds propagation. */
#include "constraints/arithmetic/linear.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/gauge.h"

#include <stdlib.h>

enum {
  MAX_PAIRED_ARITY = 8, /* of a sum whose pairs of terms are searched for cycles */
  MIN_PATIENT_ARITY = 128
};

typedef lsdl_linear linear;

static lsdl_wide total(const linear *self, const int64_t *values) {
  lsdl_wide sum = self->constant;
  for (int32_t i = 0; i < self->base.arity; i++)
    sum += (lsdl_wide)self->coefficients[i] * values[i];
  return sum;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  const linear *self = (const linear *)c;
  lsdl_wide sum = total(self, values);
  if (self->relation == LSDL_SUM_AT_MOST) return lsdl_verdict(sum <= 0);
  return lsdl_verdict((sum == 0) == (self->relation == LSDL_SUM_EQUAL));
}

/* The least value of the sum, or of its negation. */
typedef struct {
  lsdl_wide finite;  /* the part from the terms that are bounded */
  int32_t unbounded; /* how many are not */
  int32_t last;      /* the position of one of those */
} floor_of_sum;

static void add_to_floor(floor_of_sum *floor, int32_t position, int64_t coefficient,
                         const lsdl_domain *d) {
  int64_t bound = coefficient > 0 ? d->min : d->max;
  if (bound == LSDL_INF || bound == LSDL_SUP) floor->unbounded++, floor->last = position;
  else floor->finite += (lsdl_wide)coefficient * bound;
}

/* Makes coefficient * x at most limit. */
static bool cap_term(lsdl_store *store, lsdl_var x, int64_t coefficient, lsdl_wide limit) {
  return coefficient > 0 ? lsdl_set_max(store, x, lsdl_floor_div(limit, coefficient))
                         : lsdl_set_min(store, x, lsdl_ceil_div(limit, coefficient));
}

/* Enforces sign * sum =< 0, given the floor of sign * sum. */
static bool enforce(lsdl_store *store, const linear *self, int32_t sign, floor_of_sum floor) {
  const lsdl_var *scope = self->base.scope;
  if (floor.unbounded > 1) return true;
  if (floor.unbounded)
    return cap_term(store, scope[floor.last], sign * self->coefficients[floor.last], -floor.finite);
  lsdl_wide slack = -floor.finite;
  if (slack < 0) return false;
  for (int32_t i = 0; i < self->base.arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, scope[i]);
    int64_t coefficient = sign * self->coefficients[i];
    if (lsdl_is_finite(d) && (lsdl_wide)llabs(coefficient) * (d->max - d->min) <= slack) continue;
    lsdl_wide least = (lsdl_wide)coefficient * (coefficient > 0 ? d->min : d->max);
    if (!cap_term(store, scope[i], coefficient, least + slack)) return false;
  }
  return true;
}

static floor_of_sum floor_of(const lsdl_store *store, const linear *self, int32_t sign) {
  floor_of_sum floor = {.finite = sign * self->constant};
  for (int32_t i = 0; i < self->base.arity; i++)
    add_to_floor(&floor, i, sign * self->coefficients[i], lsdl_dom(store, self->base.scope[i]));
  return floor;
}

/* An event takes no more from the slack than the widest term spans, and nothing is pruned while the
 * slack is at least that. So a long sum can sleep through many. */
static bool grant_patience(lsdl_store *store, linear *self, lsdl_wide slack) {
  if (!self->base.patient) return true;
  lsdl_wide widest = 1;
  for (int32_t i = 0; i < self->base.arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, self->base.scope[i]);
    if (!lsdl_is_finite(d)) return true;
    widest = LSDL_MAX(widest, (lsdl_wide)llabs(self->coefficients[i]) * (d->max - d->min));
    if (widest > slack / 2) return true;
  }
  return lsdl_set_integer(store, &self->patient.patience,
                          (int32_t)LSDL_MIN(slack / widest - 1, INT32_MAX));
}

static bool propagate_at_most(lsdl_store *store, lsdl_constraint *c) {
  const linear *self = (const linear *)c;
  floor_of_sum floor = floor_of(store, self, 1);
  if (!enforce(store, self, 1, floor)) return false;
  floor_of_sum negated = floor_of(store, self, -1);
  if (!negated.unbounded && negated.finite >= 0) return lsdl_entail(store, c);
  return floor.unbounded || grant_patience(store, (linear *)c, -floor.finite);
}

static bool propagate_equal(lsdl_store *store, lsdl_constraint *c) {
  const linear *self = (const linear *)c;
  floor_of_sum floor = floor_of(store, self, 1);
  if (!enforce(store, self, 1, floor)) return false;
  floor_of_sum negated = floor_of(store, self, -1);
  if (!enforce(store, self, -1, negated)) return false;
  /* With no slack one way, that step fixed every variable, and the other checked them. */
  if (!floor.unbounded && !floor.finite) return lsdl_entail(store, c);
  /* If it has pruned, it is queued again, and the slack is out of date. */
  return floor.unbounded || negated.unbounded || c->queued ||
         grant_patience(store, (linear *)c, -LSDL_MAX(floor.finite, negated.finite));
}

static bool has_holes(const lsdl_domain *d) {
  return d->bits ? d->bits & (d->bits + 1) : d->missing > 0;
}

/* X + Y #= Z with one of them fixed carries holes over, as users of clpfd expect. */
static bool propagate_ternary(lsdl_store *store, lsdl_constraint *c) {
  const linear *self = (const linear *)c;
  if (!propagate_equal(store, c)) return false;
  for (int32_t i = 0; i < 3; i++) {
    int32_t j = (i + 1) % 3, k = (i + 2) % 3;
    const lsdl_domain *d = lsdl_dom(store, c->scope[i]);
    if (!lsdl_is_fixed(d) || llabs(self->coefficients[j]) != 1 ||
        llabs(self->coefficients[k]) != 1 ||
        !(has_holes(lsdl_dom(store, c->scope[j])) || has_holes(lsdl_dom(store, c->scope[k]))))
      continue;
    lsdl_wide offset =
        -(self->constant + (lsdl_wide)self->coefficients[i] * d->min) * self->coefficients[j];
    int32_t sign = self->coefficients[j] == self->coefficients[k] ? -1 : 1;
    return !lsdl_is_value(offset) ||
           lsdl_prune_shift(store, c->scope[j], sign, c->scope[k], (int64_t)offset);
  }
  return true;
}

static bool propagate_unequal(lsdl_store *store, lsdl_constraint *c) {
  const linear *self = (const linear *)c;
  lsdl_wide rest = self->constant;
  int32_t open = -1;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[i]);
    if (lsdl_is_fixed(d)) rest += (lsdl_wide)self->coefficients[i] * d->min;
    else if (open >= 0) return true;
    else open = i;
  }
  if (open < 0) return rest != 0 && lsdl_entail(store, c);
  lsdl_wide root = lsdl_floor_div(-rest, self->coefficients[open]);
  if (root * self->coefficients[open] == -rest &&
      !lsdl_remove_between(store, c->scope[open], root, root))
    return false;
  return lsdl_entail(store, c);
}

/* With all other terms at their least, what sign * sum =< 0 leaves for the terms i and j. */
static bool bound_pair(const lsdl_store *store, const linear *self, int32_t sign, int32_t i,
                       int32_t j, lsdl_difference *found) {
  floor_of_sum rest = {.finite = sign * self->constant};
  for (int32_t k = 0; k < self->base.arity; k++)
    if (k != i && k != j)
      add_to_floor(&rest, k, sign * self->coefficients[k], lsdl_dom(store, self->base.scope[k]));
  lsdl_wide most = lsdl_floor_div(-rest.finite, llabs(self->coefficients[i]));
  *found = (lsdl_difference){self->base.scope[i], self->base.scope[j], lsdl_clamp(most)};
  return !rest.unbounded && most <= LSDL_MAX_VALUE;
}

static int32_t differences(const lsdl_store *store, const lsdl_constraint *c,
                           lsdl_difference *found) {
  const linear *self = (const linear *)c;
  int32_t count = 0, arity = c->arity <= MAX_PAIRED_ARITY ? c->arity : 0;
  for (int32_t i = 0; i < arity; i++)
    for (int32_t j = 0; j < arity && count < LSDL_MAX_DIFFERENCES; j++) {
      int32_t sign = self->coefficients[i] > 0 ? 1 : -1;
      if (self->coefficients[i] == -self->coefficients[j] &&
          (sign > 0 || self->relation == LSDL_SUM_EQUAL))
        count += bound_pair(store, self, sign, i, j, found + count);
    }
  return count;
}

static int64_t violation_of(const linear *self, lsdl_wide sum) {
  if (self->relation == LSDL_SUM_UNEQUAL) return sum == 0;
  return lsdl_clamp(self->relation == LSDL_SUM_EQUAL ? lsdl_abs(sum) : LSDL_MAX(sum, 0));
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  const linear *self = (const linear *)g->constraint;
  lsdl_wide *sum = g->state = lsdl_alloc(heap, 1, sizeof *sum);
  if (!sum) return false;
  *sum = total(self, g->values);
  g->violation = violation_of(self, *sum);
  int64_t magnitude = 0;
  for (int32_t i = 0; i < self->base.arity; i++) magnitude += llabs(self->coefficients[i]);
  g->scale = lsdl_bit_length((uint64_t)(magnitude / LSDL_MAX(self->base.arity, 1)) >> 1);
  return true;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  const linear *self = (const linear *)g->constraint;
  lsdl_wide *sum = g->state;
  *sum += (lsdl_wide)self->coefficients[position] * (g->values[position] - old);
  g->violation = violation_of(self, *sum);
}

static lsdl_wide sum_without(const lsdl_gauge *g, int32_t position) {
  const linear *self = (const linear *)g->constraint;
  return *(const lsdl_wide *)g->state -
         (lsdl_wide)self->coefficients[position] * g->values[position];
}

static void price(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                  lsdl_cost *costs) {
  const linear *self = (const linear *)g->constraint;
  lsdl_wide rest = sum_without(g, position), coefficient = self->coefficients[position];
  for (int32_t i = 0; i < count; i++)
    costs[i] += lsdl_price(g, violation_of(self, rest + coefficient * candidates[i]));
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  const linear *self = (const linear *)g->constraint;
  return lsdl_clamp(lsdl_floor_div(-sum_without(g, position), self->coefficients[position]));
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  (void)random;
  values[0] = compute(g, position);
  values[1] = lsdl_clamp(values[0] + 1);
  return 2;
}

static int32_t direction(const lsdl_gauge *g, int32_t position) {
  const linear *self = (const linear *)g->constraint;
  if (self->relation == LSDL_SUM_UNEQUAL) return 0;
  return (*(const lsdl_wide *)g->state > 0) == (self->coefficients[position] > 0) ? -1 : 1;
}

static const lsdl_gauge_ops gauge = {.direction = direction,
                                     .open = open,
                                     .change = change,
                                     .price = price,
                                     .suggest = suggest,
                                     .compute = compute};

static const lsdl_kind kinds[] = {
    [LSDL_SUM_EQUAL] = {LSDL_ON_BOUNDS, LSDL_LINEAR, false, false, holds, propagate_equal, &gauge,
                        .differences = differences},
    [LSDL_SUM_UNEQUAL] = {LSDL_ON_FIX, LSDL_LINEAR, true, true, holds, propagate_unequal,
                          .gauge = &gauge},
    [LSDL_SUM_AT_MOST] = {LSDL_ON_BOUNDS, LSDL_LINEAR, true, true, holds, propagate_at_most, &gauge,
                          .differences = differences},
};

static const lsdl_kind ternary = {
    LSDL_ON_DOMAIN, LSDL_LINEAR,       false,  false,
    holds,          propagate_ternary, &gauge, .differences = differences};

const lsdl_linear *lsdl_as_linear(const lsdl_constraint *c) {
  return c->kind->gauge == &gauge ? (const linear *)c : NULL;
}

bool lsdl_post_linear(lsdl_store *store, lsdl_sum sum, lsdl_sum_relation relation,
                      lsdl_var output) {
  size_t size = sizeof(linear) + (size_t)sum.count * sizeof(int64_t);
  const lsdl_kind *kind =
      relation == LSDL_SUM_EQUAL && sum.count == 3 ? &ternary : &kinds[relation];
  linear *self = lsdl_new_constraint(store, kind, size, sum.count);
  if (!self) return false;
  self->relation = relation, self->constant = sum.constant;
  self->base.patient = sum.count >= MIN_PATIENT_ARITY && !store->diverted;
  for (int32_t i = 0; i < sum.count; i++) {
    lsdl_term term = sum.terms[i];
    self->base.scope[i] = term.var, self->coefficients[i] = term.coefficient;
    if (relation == LSDL_SUM_EQUAL && term.var == output && llabs(term.coefficient) == 1)
      self->base.output = i;
  }
  return lsdl_add_constraint(store, &self->base);
}
