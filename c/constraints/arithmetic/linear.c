/* Linear equations, disequations and inequalities, with bounds propagation. */
#include "constraints/arithmetic/linear.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/gauge.h"

#include <stdlib.h>

enum {
  MAX_PAIRED_ARITY = 8, /* of a sum whose pairs of terms are searched for cycles */
  MIN_WATCHFUL_ARITY = 128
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
  int32_t last;      /* their positions, xored: so the position if there is just one */
} floor_of_sum;

/* Puts a term in (times is 1) or takes it out (-1). */
static inline void count_in_floor(floor_of_sum *floor, int32_t times, int32_t position,
                                  int64_t coefficient, lsdl_range range) {
  int64_t bound = coefficient > 0 ? range.low : range.high;
  if (bound == LSDL_INF || bound == LSDL_SUP) floor->unbounded += times, floor->last ^= position;
  else floor->finite += (lsdl_wide)(times * coefficient) * bound;
}

static void add_to_floor(floor_of_sum *floor, int32_t position, int64_t coefficient,
                         const lsdl_domain *d) {
  count_in_floor(floor, 1, position, coefficient, (lsdl_range){d->min, d->max});
}

/* Makes coefficient * x at most limit. */
static bool cap_term(lsdl_store *store, lsdl_var x, int64_t coefficient, lsdl_wide limit) {
  return coefficient > 0 ? lsdl_set_max(store, x, lsdl_floor_div(limit, coefficient))
                         : lsdl_set_min(store, x, lsdl_ceil_div(limit, coefficient));
}

/* Keeps a term of sign * sum within slack of its least value. */
static inline bool fit_term(lsdl_store *store, const linear *self, int32_t sign, int32_t position,
                            lsdl_wide slack) {
  const lsdl_domain *d = lsdl_dom(store, self->base.scope[position]);
  int64_t coefficient = sign * self->coefficients[position];
  if (lsdl_is_finite(d) && (lsdl_wide)llabs(coefficient) * (d->max - d->min) <= slack) return true;
  lsdl_wide least = (lsdl_wide)coefficient * (coefficient > 0 ? d->min : d->max);
  return cap_term(store, self->base.scope[position], coefficient, least + slack);
}

/* Enforces sign * sum =< 0, given the floor of sign * sum. */
static bool enforce(lsdl_store *store, const linear *self, int32_t sign, floor_of_sum floor) {
  const lsdl_var *scope = self->base.scope;
  if (floor.unbounded > 1) return true;
  if (floor.unbounded)
    return cap_term(store, scope[floor.last], sign * self->coefficients[floor.last], -floor.finite);
  if (floor.finite > 0) return false;
  for (int32_t i = 0; i < self->base.arity; i++)
    if (!fit_term(store, self, sign, i, -floor.finite)) return false;
  return true;
}

static floor_of_sum floor_of(const lsdl_store *store, const linear *self, int32_t sign) {
  floor_of_sum floor = {.finite = sign * self->constant};
  for (int32_t i = 0; i < self->base.arity; i++)
    add_to_floor(&floor, i, sign * self->coefficients[i], lsdl_dom(store, self->base.scope[i]));
  return floor;
}

/* A long sum keeps its bounds up to date, so that an event costs no scan. While the slack is at
 * least the span of all terms but the widest, only that one can be pruned. */
typedef struct {
  floor_of_sum floors[2]; /* of the sum and of its negation */
  lsdl_wide others;       /* no term but the widest spans more */
  int32_t widest, open;   /* a position; the number of terms that are not fixed */
  lsdl_range noted[];     /* the bounds that all this rests on */
} ledger;

static size_t ledger_offset(int32_t arity) {
  return sizeof(linear) + (size_t)(arity + arity % 2) * sizeof(int64_t);
}

static ledger *ledger_of(linear *self) {
  return (ledger *)((char *)self + ledger_offset(self->base.arity));
}

static lsdl_wide span_of(linear *self, int32_t position) {
  lsdl_range range = ledger_of(self)->noted[position];
  if (range.low == LSDL_INF || range.high == LSDL_SUP) return LSDL_UNBOUNDED;
  return (lsdl_wide)llabs(self->coefficients[position]) * (range.high - range.low);
}

static void count_term(linear *self, int32_t times, int32_t position) {
  ledger *book = ledger_of(self);
  lsdl_range range = book->noted[position];
  count_in_floor(&book->floors[0], times, position, self->coefficients[position], range);
  count_in_floor(&book->floors[1], times, position, -self->coefficients[position], range);
  book->open += times * (range.low != range.high);
}

static void note_bounds(lsdl_constraint *c, int32_t position, int64_t min, int64_t max) {
  linear *self = (linear *)c;
  ledger *book = ledger_of(self);
  count_term(self, -1, position);
  book->noted[position] = (lsdl_range){min, max};
  count_term(self, 1, position);
  if (position != book->widest) book->others = LSDL_MAX(book->others, span_of(self, position));
}

static void find_widest(linear *self) {
  ledger *book = ledger_of(self);
  lsdl_wide greatest = book->others = 0;
  for (int32_t i = 0; i < self->base.arity; i++) {
    lsdl_wide span = span_of(self, i);
    book->others = LSDL_MAX(book->others, LSDL_MIN(span, greatest));
    if (span > greatest) greatest = span, book->widest = i;
  }
}

static void open_ledger(const lsdl_store *store, linear *self) {
  ledger *book = ledger_of(self);
  book->floors[0].finite = self->constant, book->floors[1].finite = -self->constant;
  for (int32_t i = 0; i < self->base.arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, self->base.scope[i]);
    book->noted[i] = (lsdl_range){d->min, d->max};
    count_term(self, 1, i);
  }
  find_widest(self);
}

/* The scope of a watchful sum ascends. */
static int32_t position_of(const lsdl_constraint *c, lsdl_var x) {
  int32_t low = 0;
  for (int32_t left = c->arity; left > 1; left -= left / 2)
    if (c->scope[low + left / 2] <= x) low += left / 2;
  return low;
}

static bool may_prune(linear *self, floor_of_sum floor) {
  const ledger *book = ledger_of(self);
  if (floor.unbounded) return floor.unbounded == 1;
  return -floor.finite < LSDL_MAX(book->others, span_of(self, book->widest));
}

static bool notice(lsdl_store *store, lsdl_constraint *c, lsdl_var x) {
  if (c->standing == LSDL_ENTAILED) return false;
  linear *self = (linear *)c;
  const ledger *book = ledger_of(self);
  int32_t position = position_of(c, x);
  lsdl_undo undo = {LSDL_UNDO_NOTE, c->id, .min = book->noted[position].low,
                    .max = book->noted[position].high, .old = (uint64_t)position};
  /* Without memory for the note, it goes back to scanning. */
  if (!LSDL_PUSH(&store->heap, store->trail, undo)) return c->watchful = false, true;
  note_bounds(c, position, lsdl_dom(store, x)->min, lsdl_dom(store, x)->max);
  store->meter.work += 20;
  if (book->open <= 1 || self->relation == LSDL_SUM_UNEQUAL) return book->open <= 1;
  if (may_prune(self, book->floors[0])) return true;
  return self->relation == LSDL_SUM_EQUAL
             ? may_prune(self, book->floors[1])
             : !book->floors[1].unbounded && book->floors[1].finite >= 0;
}

/* Enforces sign * sum =< 0, and tells its floor. */
static inline bool enforce_side(lsdl_store *store, linear *self, int32_t sign, bool prune,
                                floor_of_sum *floor) {
  if (!self->base.watchful || store->isolated || self->base.standing == LSDL_ENTAILED) {
    if (self->base.watchful) store->meter.work += 2 * (int64_t)self->base.arity;
    *floor = floor_of(store, self, sign);
    return !prune || enforce(store, self, sign, *floor);
  }
  const ledger *book = ledger_of(self);
  *floor = book->floors[sign < 0];
  if (!prune || floor->unbounded) return !prune || enforce(store, self, sign, *floor);
  if (-floor->finite >= book->others)
    return fit_term(store, self, sign, book->widest, -floor->finite);
  store->meter.work += 4 * (int64_t)self->base.arity;
  if (!enforce(store, self, sign, *floor)) return false;
  find_widest(self);
  return true;
}

static bool propagate_at_most(lsdl_store *store, lsdl_constraint *c) {
  floor_of_sum floor, negated;
  return enforce_side(store, (linear *)c, 1, true, &floor) &&
         enforce_side(store, (linear *)c, -1, false, &negated) &&
         (negated.unbounded || negated.finite < 0 || lsdl_entail(store, c));
}

static bool propagate_equal(lsdl_store *store, lsdl_constraint *c) {
  floor_of_sum floor, negated;
  if (!enforce_side(store, (linear *)c, 1, true, &floor) ||
      !enforce_side(store, (linear *)c, -1, true, &negated))
    return false;
  /* With no slack one way, that step fixed every variable, and the other checked them. */
  return floor.unbounded || floor.finite || lsdl_entail(store, c);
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
                        .differences = differences, .notice = notice, .restore = note_bounds},
    [LSDL_SUM_UNEQUAL] = {LSDL_ON_FIX, LSDL_LINEAR, true, true, holds, propagate_unequal,
                          .gauge = &gauge, .notice = notice, .restore = note_bounds},
    [LSDL_SUM_AT_MOST] = {LSDL_ON_BOUNDS, LSDL_LINEAR, true, true, holds, propagate_at_most, &gauge,
                          .differences = differences, .notice = notice, .restore = note_bounds},
};

static const lsdl_kind ternary = {
    LSDL_ON_DOMAIN, LSDL_LINEAR,       false,  false,
    holds,          propagate_ternary, &gauge, .differences = differences};

const lsdl_linear *lsdl_as_linear(const lsdl_constraint *c) {
  return c->kind->gauge == &gauge ? (const linear *)c : NULL;
}

bool lsdl_post_linear(lsdl_store *store, lsdl_sum sum, lsdl_sum_relation relation,
                      lsdl_var output) {
  bool watchful = sum.count >= MIN_WATCHFUL_ARITY && !store->diverted;
  for (int32_t i = 1; watchful && i < sum.count; i++)
    watchful = sum.terms[i - 1].var < sum.terms[i].var;
  size_t size =
      watchful ? ledger_offset(sum.count) + sizeof(ledger) + (size_t)sum.count * sizeof(lsdl_range)
               : sizeof(linear) + (size_t)sum.count * sizeof(int64_t);
  const lsdl_kind *kind =
      relation == LSDL_SUM_EQUAL && sum.count == 3 ? &ternary : &kinds[relation];
  linear *self = lsdl_new_constraint(store, kind, size, sum.count);
  if (!self) return false;
  self->relation = relation, self->constant = sum.constant;
  self->base.watchful = watchful;
  for (int32_t i = 0; i < sum.count; i++) {
    lsdl_term term = sum.terms[i];
    self->base.scope[i] = term.var, self->coefficients[i] = term.coefficient;
    if (relation == LSDL_SUM_EQUAL && term.var == output && llabs(term.coefficient) == 1)
      self->base.output = i;
  }
  if (watchful) open_ledger(store, self);
  return lsdl_add_constraint(store, &self->base);
}
