/* Comparisons of sums. Those of two variables are shared, and go value by value if they can. */
#include "search/encode/encoder.h"

enum {
  MAX_TIED_VALUES = 64, /* of a variable that equals another under a condition */
  MAX_PARTED_VALUES = 300,
  MAX_BUCKET_WALK = 64
};

/* A sum in normal form, which is still on the stack. */
typedef struct {
  int32_t start, count;
  lsdl_wide limit;
  bool exact;
} sum;

static lsdl_product *terms_of(const lsdl_encoder *e, sum s) {
  return s.count ? e->terms.at + s.start : NULL;
}

static sum normalised(lsdl_encoder *e, int32_t start, lsdl_wide limit) {
  sum s = {start, e->terms.count - start, limit, true};
  s.count = lsdl_normalise_sum(e->l, terms_of(e, s), s.count, &s.limit, &s.exact);
  e->terms.count = start + s.count;
  return s;
}

static lsdl_interval range_of(const lsdl_encoder *e, sum s) {
  lsdl_interval range = {0, 0};
  for (int32_t i = 0; i < s.count; i++) {
    lsdl_product t = e->terms.at[s.start + i];
    if (!lsdl_is_bounded(e->l, t.x)) return (lsdl_interval){-LSDL_UNBOUNDED, LSDL_UNBOUNDED};
    range.low += (lsdl_wide)t.coefficient * lsdl_lowest(e->l, t.x);
    range.high += (lsdl_wide)t.coefficient * lsdl_highest(e->l, t.x);
  }
  return range;
}

static bool can_equal(const lsdl_encoder *e, sum s) {
  lsdl_interval range = range_of(e, s);
  return s.exact && range.low <= s.limit && s.limit <= range.high;
}

static int32_t copy_of(lsdl_encoder *e, sum s, int64_t sign) {
  int32_t start = e->terms.count;
  for (int32_t i = s.start; i < s.start + s.count; i++)
    lsdl_add_term(e, sign * e->terms.at[i].coefficient, e->terms.at[i].x);
  return start;
}

static bool is_pair(const lsdl_encoder *e, sum s) {
  return s.count == 2 && terms_of(e, s)[0].coefficient == terms_of(e, s)[1].coefficient &&
         lsdl_is_value(lsdl_abs(s.limit) + 1);
}

void lsdl_require_at_most(lsdl_encoder *e, lsdl_literal condition, int32_t start, lsdl_wide limit) {
  sum s = {start, .count = e->terms.count - start};
  lsdl_add_linear(e->l, condition, terms_of(e, s), s.count, limit);
  e->terms.count = start;
}

/* For a pair whose smaller domain, which comes first in x, has few values. */
static bool afford_values(lsdl_encoder *e, sum s, int64_t most, int32_t clauses, lsdl_integer *x) {
  if (!is_pair(e, s)) return false;
  const lsdl_product *t = terms_of(e, s);
  int64_t sizes[] = {lsdl_size(e, t[0].x), lsdl_size(e, t[1].x)};
  bool flipped = sizes[1] < sizes[0];
  int64_t size = sizes[flipped];
  x[0] = t[flipped].x, x[1] = t[!flipped].x;
  return size <= most &&
         lsdl_afford(e, lsdl_literals_cost(e, x[0], size) + lsdl_literals_cost(e, x[1], size) +
                            (lsdl_wide)clauses * size);
}

/* Under one literal the pair's sum is the value, and under the other it is not. */
static void compare_values(lsdl_encoder *e, const lsdl_integer *x, lsdl_wide value,
                           lsdl_literal equal, lsdl_literal unequal) {
  lsdl_learner *l = e->l;
  LSDL_EACH_VALUE(v, l, x[0]) {
    lsdl_literal q = lsdl_equals(l, x[1], value - v);
    if (lsdl_is_false(l, q) && lsdl_is_false(l, equal)) continue;
    lsdl_literal p = lsdl_equals(l, x[0], v);
    if (!lsdl_is_false(l, equal)) lsdl_equate(e, equal, p, q);
    lsdl_add_ternary(e, unequal, lsdl_not(p), lsdl_not(q));
  }
}

static bool has_two_values(const lsdl_encoder *e, lsdl_integer x) {
  return lsdl_highest(e->l, x) <= lsdl_lowest(e->l, x) + 1;
}

void lsdl_require_equal(lsdl_encoder *e, lsdl_literal condition, int32_t start, lsdl_wide value) {
  sum s = normalised(e, start, value);
  lsdl_integer x[2];
  if (!can_equal(e, s)) {
    lsdl_add_fact(e->l, lsdl_not(condition));
  } else if (s.count == 1 && lsdl_size(e, terms_of(e, s)->x) <= MAX_PARTED_VALUES) {
    lsdl_add_implication(e->l, condition, lsdl_equals(e->l, terms_of(e, s)->x, s.limit));
  } else if (!lsdl_is_false(e->l, condition)) {
    if (lsdl_is_true(e->l, condition) && s.count > 1) lsdl_note_equation(e, start, s.limit, 0);
    lsdl_require_at_most(e, condition, copy_of(e, s, 1), s.limit);
    lsdl_require_at_most(e, condition, copy_of(e, s, -1), -s.limit);
    if (s.count == 2 && !has_two_values(e, terms_of(e, s)[0].x) &&
        !has_two_values(e, terms_of(e, s)[1].x) && afford_values(e, s, MAX_TIED_VALUES, 4, x))
      compare_values(e, x, s.limit, condition, LSDL_FALSE);
  }
  e->terms.count = start;
}

void lsdl_require_unequal(lsdl_encoder *e, lsdl_literal condition, int32_t start, lsdl_wide value) {
  sum s = normalised(e, start, value);
  lsdl_integer x[2];
  lsdl_literal cases[2];
  if (!can_equal(e, s) || lsdl_is_false(e->l, condition)) {
    /* It always holds. */
  } else if (!s.count) {
    lsdl_add_fact(e->l, lsdl_not(condition));
  } else if (s.count == 1) {
    lsdl_require_outside(e, condition, terms_of(e, s)->x, (lsdl_interval){s.limit, s.limit});
  } else if (afford_values(e, s, MAX_PARTED_VALUES, 1, x)) {
    compare_values(e, x, s.limit, LSDL_FALSE, condition);
  } else {
    lsdl_either(e, condition, cases);
    lsdl_require_at_most(e, cases[0], copy_of(e, s, 1), s.limit - 1);
    lsdl_require_at_most(e, cases[1], copy_of(e, s, -1), -s.limit - 1);
  }
  e->terms.count = start;
}

static int32_t *bucket_of(const lsdl_encoder *e, const lsdl_comparison *c) {
  uint64_t hash = lsdl_mix((uint64_t)c->first << 32 | (uint64_t)c->second);
  return &e->buckets.at[(uint64_t)(((lsdl_wide)hash * e->buckets.count) >> 64)];
}

static void remember(lsdl_encoder *e, lsdl_comparison c) {
  if (!LSDL_APPEND(e->l, e->comparisons, c)) return;
  int32_t from = e->comparisons.count - 1;
  if (e->comparisons.count > e->buckets.count) {
    if (!LSDL_RESERVE(e->l->heap, e->buckets, 4 * (int64_t)e->comparisons.count))
      return (void)lsdl_out_of_memory(e->l);
    for (from = e->buckets.count = 0; e->buckets.count < e->buckets.capacity;)
      e->buckets.at[e->buckets.count++] = 0;
  }
  for (; from < e->comparisons.count; from++) {
    int32_t *bucket = bucket_of(e, &e->comparisons.at[from]);
    e->comparisons.at[from].next = *bucket, *bucket = from + 1;
  }
}

/* The pair with its earlier variable first and positive. Sets *negated if that took a negation. */
static lsdl_comparison key_of(const lsdl_encoder *e, sum s, bool equal, bool *negated) {
  const lsdl_product *t = terms_of(e, s);
  lsdl_view first = LSDL_MIN(t[0].x.view, t[1].x.view), second = LSDL_MAX(t[0].x.view, t[1].x.view);
  *negated = first & 1;
  return (lsdl_comparison){(int64_t)(*negated ? -s.limit - !equal : s.limit),
                           .first = first ^ *negated, second ^ *negated, .equal = equal};
}

/* Finds the same comparison, or else the nearest stronger and weaker ones. */
static const lsdl_comparison *look_up(const lsdl_encoder *e, const lsdl_comparison *key,
                                      lsdl_comparison *nearest) {
  nearest[0] = (lsdl_comparison){.bound = LSDL_INF, LSDL_FALSE};
  nearest[1] = (lsdl_comparison){.bound = LSDL_SUP, LSDL_TRUE};
  int32_t next = e->buckets.count ? *bucket_of(e, key) : 0;
  for (int32_t steps = 0; next && steps < MAX_BUCKET_WALK; steps++) {
    const lsdl_comparison *c = &e->comparisons.at[next - 1];
    next = c->next;
    if (c->first != key->first || c->second != key->second || c->equal != key->equal) continue;
    if (c->bound == key->bound) return c;
    if (c->bound > nearest[0].bound && c->bound < nearest[1].bound)
      nearest[c->bound > key->bound] = *c;
  }
  return NULL;
}

static lsdl_literal define_at_most(lsdl_encoder *e, sum s, const lsdl_literal *given) {
  lsdl_literal p = given ? *given : lsdl_new_boolean(e->l);
  lsdl_require_at_most(e, p, copy_of(e, s, 1), s.limit);
  lsdl_require_at_most(e, lsdl_not(p), copy_of(e, s, -1), -s.limit - 1);
  return p;
}

static lsdl_literal pair_at_most(lsdl_encoder *e, sum s, const lsdl_literal *given) {
  bool negated;
  lsdl_comparison key = key_of(e, s, false, &negated), nearest[2];
  const lsdl_comparison *known = look_up(e, &key, nearest);
  if (known) return negated ? lsdl_not(known->literal) : known->literal;
  lsdl_literal p = define_at_most(e, s, given);
  key.literal = negated ? lsdl_not(p) : p;
  lsdl_add_implication(e->l, nearest[0].literal, key.literal);
  lsdl_add_implication(e->l, key.literal, nearest[1].literal);
  remember(e, key);
  return p;
}

lsdl_literal lsdl_sum_at_most(lsdl_encoder *e, int32_t start, lsdl_wide limit,
                              const lsdl_literal *given) {
  sum s = normalised(e, start, limit);
  lsdl_interval range = range_of(e, s);
  lsdl_literal p = range.high <= s.limit ? LSDL_TRUE
                   : range.low > s.limit ? LSDL_FALSE
                   : s.count == 1        ? lsdl_at_most(terms_of(e, s)->x, s.limit)
                   : is_pair(e, s)       ? pair_at_most(e, s, given)
                                         : define_at_most(e, s, given);
  e->terms.count = start;
  return p;
}

static lsdl_literal define_equal(lsdl_encoder *e, sum s, const lsdl_literal *given) {
  lsdl_integer x[2];
  if (afford_values(e, s, MAX_TIED_VALUES, 5, x)) {
    lsdl_literal p = given ? *given : lsdl_new_boolean(e->l);
    compare_values(e, x, s.limit, p, lsdl_not(p));
    return p;
  }
  lsdl_literal below = lsdl_sum_at_most(e, copy_of(e, s, 1), s.limit, NULL);
  lsdl_literal above = lsdl_sum_at_most(e, copy_of(e, s, -1), -s.limit, NULL);
  lsdl_add_implication(e->l, lsdl_not(below), above);
  return lsdl_both(e, below, above, given);
}

static lsdl_literal pair_equals(lsdl_encoder *e, sum s, const lsdl_literal *given) {
  bool negated;
  lsdl_comparison key = key_of(e, s, true, &negated), nearest[2];
  const lsdl_comparison *known = look_up(e, &key, nearest);
  if (known) return known->literal;
  key.literal = define_equal(e, s, given);
  remember(e, key);
  return key.literal;
}

lsdl_literal lsdl_sum_equals(lsdl_encoder *e, int32_t start, lsdl_wide value,
                             const lsdl_literal *given) {
  sum s = normalised(e, start, value);
  lsdl_literal p = !can_equal(e, s) ? LSDL_FALSE
                   : !s.count       ? LSDL_TRUE
                   : s.count == 1   ? lsdl_equals(e->l, terms_of(e, s)->x, s.limit)
                   : is_pair(e, s)  ? pair_equals(e, s, given)
                                    : define_equal(e, s, given);
  e->terms.count = start;
  return p;
}

lsdl_integer lsdl_sum_integer(lsdl_encoder *e, int32_t start) {
  lsdl_learner *l = e->l;
  lsdl_wide low = 0, high = 0;
  int32_t open = 0;
  lsdl_product last = {0};
  for (int32_t i = start; i < e->terms.count; i++) {
    lsdl_product t = e->terms.at[i];
    lsdl_wide a = (lsdl_wide)t.coefficient * lsdl_lowest(l, t.x);
    lsdl_wide b = (lsdl_wide)t.coefficient * lsdl_highest(l, t.x);
    low += LSDL_MIN(a, b), high += LSDL_MAX(a, b);
    if (a != b) open++, last = t;
  }
  if (open == 1 && lsdl_abs(last.coefficient) == 1) {
    lsdl_integer x = {0, last.x.view ^ (last.coefficient < 0)};
    if (lsdl_is_value(low - lsdl_lowest(l, x)))
      return e->terms.count = start, (lsdl_integer){(int64_t)low - lsdl_lowest(l, x), x.view};
  }
  lsdl_integer total = lsdl_new_integer(l, lsdl_clamp(low), lsdl_clamp(high));
  lsdl_add_term(e, -1, total);
  lsdl_require_equal(e, LSDL_TRUE, start, 0);
  return total;
}

void lsdl_encoder_release(lsdl_encoder *e) {
  lsdl_heap *heap = &e->store->heap;
  LSDL_RELEASE(heap, e->clause), LSDL_RELEASE(heap, e->terms);
  LSDL_RELEASE(heap, e->comparisons), LSDL_RELEASE(heap, e->buckets);
  LSDL_RELEASE(heap, e->equations), LSDL_RELEASE(heap, e->equated), LSDL_RELEASE(heap, e->primes);
  lsdl_idset_release(heap, &e->holed);
}
