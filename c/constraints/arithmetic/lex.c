#include "constraints/arithmetic/lex.h"

#include "constraints/gauge.h"
#include "constraints/post.h"

typedef lsdl_lex lex;

static int32_t pair_count(const lsdl_constraint *c) { return c->arity / 2; }

static lsdl_var left(const lsdl_constraint *c, int32_t pair) { return c->scope[2 * (int64_t)pair]; }
static lsdl_var right(const lsdl_constraint *c, int32_t pair) { return c->scope[2 * pair + 1]; }

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  for (int32_t i = 0; i < c->arity; i += 2)
    if (values[i] != values[i + 1]) return lsdl_verdict(values[i] < values[i + 1]);
  return lsdl_verdict(!((const lex *)c)->strict);
}

/* The least, or the greatest, that a pair's left less its right can be. */
static lsdl_wide extreme_difference(const lsdl_store *store, const lsdl_constraint *c, int32_t pair,
                                    bool greatest) {
  lsdl_interval x = lsdl_bounds(lsdl_dom(store, left(c, pair)));
  lsdl_interval y = lsdl_bounds(lsdl_dom(store, right(c, pair)));
  return greatest ? x.high - y.low : x.low - y.high;
}

/* Whether the pairs from first on are in order at their worst, or else at their best. */
static bool in_order(const lsdl_store *store, const lex *self, int32_t first, bool at_worst) {
  for (int32_t pair = first; pair < pair_count(&self->base); pair++) {
    lsdl_wide difference = extreme_difference(store, &self->base, pair, at_worst);
    if (difference) return difference < 0;
  }
  return !self->strict;
}

/* Makes left + gap at most right. */
static bool separate(lsdl_store *store, const lsdl_constraint *c, int32_t pair, int32_t gap) {
  const lsdl_domain *x = lsdl_dom(store, left(c, pair)), *y = lsdl_dom(store, right(c, pair));
  return (y->max == LSDL_SUP || lsdl_set_max(store, left(c, pair), y->max - gap)) &&
         (x->min == LSDL_INF || lsdl_set_min(store, right(c, pair), x->min + gap));
}

/* Only the first pair that can be less is pruned: while it is less, the others are free. */
static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lex *self = (lex *)c;
  int32_t first = self->tied;
  for (; first < pair_count(c) && extreme_difference(store, c, first, false) >= 0; first++)
    if (!separate(store, c, first, 0)) return false;
  if (!lsdl_set_integer(store, &self->tied, first)) return false;
  if (first == pair_count(c)) return !self->strict && lsdl_entail(store, c);
  return separate(store, c, first, !in_order(store, self, first + 1, false)) &&
         (!in_order(store, self, first, true) || lsdl_entail(store, c));
}

static int32_t differences(const lsdl_store *store, const lsdl_constraint *c,
                           lsdl_difference *found) {
  const lex *self = (const lex *)c;
  if (self->tied == pair_count(c)) return 0;
  *found = (lsdl_difference){left(c, self->tied), right(c, self->tied),
                             -!in_order(store, self, self->tied + 1, false)};
  return 1;
}

/* The state has a bit for each pair that differs. This finds the next one, or the pair count. */
static int32_t next_differing(const lsdl_gauge *g, int32_t from) {
  const uint64_t *words = g->state;
  int32_t pairs = pair_count(g->constraint);
  for (; from < pairs; from = (from | 63) + 1) {
    uint64_t rest = words[from >> 6] >> (from & 63);
    if (rest) return from + __builtin_ctzll(rest);
  }
  return pairs;
}

/* By how much a differing pair, or the end of the lists, is out of order. */
static int64_t excess(const lsdl_gauge *g, int32_t pair) {
  if (pair == pair_count(g->constraint)) return ((const lex *)g->constraint)->strict;
  const int64_t *values = g->values + 2 * (int64_t)pair;
  return LSDL_MAX(values[0] - values[1], 0);
}

/* The violation is how far the first pair that differs must move: to equal if the rest is in order,
 * and else one more. */
static void judge(lsdl_gauge *g) {
  int32_t first = next_differing(g, 0);
  g->violation = excess(g, first);
  if (g->violation && first < pair_count(g->constraint))
    g->violation = lsdl_clamp(g->violation + (excess(g, next_differing(g, first + 1)) > 0));
}

static void compare_pair(lsdl_gauge *g, int32_t position) {
  uint64_t *word = (uint64_t *)g->state + (position >> 7), bit = lsdl_bit(position >> 1);
  *word = g->values[position] == g->values[position ^ 1] ? *word & ~bit : *word | bit;
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  const lsdl_constraint *c = g->constraint;
  if (!(g->state = lsdl_alloc(heap, (size_t)pair_count(c) / 64 + 1, sizeof(uint64_t))))
    return false;
  for (int32_t i = 0; i < c->arity; i += 2) compare_pair(g, i);
  judge(g);
  return true;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  (void)old;
  compare_pair(g, position);
  judge(g);
}

/* Nothing after the second pair that differs has a say. */
static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  int32_t second = next_differing(g, next_differing(g, 0) + 1);
  int32_t count = LSDL_MIN(2 * (second + 1), g->constraint->arity);
  for (int32_t i = 0; i < count; i++) positions[i] = i;
  return count;
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  (void)random;
  values[0] = g->values[position ^ 1];
  values[1] = lsdl_clamp(values[0] + (position & 1 ? 1 : -1));
  return 2;
}

bool lsdl_post_lex(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_gauge_ops gauge = {
      .open = open, .change = change, .blame = blame, .suggest = suggest};
  static const lsdl_kind kinds[] = {{LSDL_ON_BOUNDS, LSDL_LINEAR, true, true, holds, propagate,
                                     &gauge, .differences = differences},
                                    {LSDL_ON_BOUNDS, LSDL_LINEAR, false, false, holds, propagate,
                                     &gauge, .differences = differences}};
  lsdl_operands xs = lists[1], ys = lists[2];
  lsdl_resolve_operands(store, xs), lsdl_resolve_operands(store, ys);
  /* Pairs that must be equal are dropped, and two integers that differ end the lists. */
  bool strict = lists[0].at[0].value;
  int32_t pairs = 0;
  for (int32_t i = 0; i < xs.count; i++) {
    lsdl_operand x = xs.at[i], y = ys.at[i];
    if (x.var != y.var) {
      xs.at[pairs] = x, ys.at[pairs++] = y;
    } else if (x.var == LSDL_NO_VAR && x.value != y.value) {
      strict = x.value > y.value;
      break;
    }
  }
  if (!pairs) return !strict;
  lex *self = lsdl_new_constraint(store, kinds, sizeof *self, 2 * pairs);
  if (!self) return false;
  self->strict = strict;
  for (int32_t i = 0; i < 2 * pairs; i++)
    if ((self->base.scope[i] = lsdl_variable_of(store, (i & 1 ? ys : xs).at[i / 2])) == LSDL_NO_VAR)
      return false;
  return lsdl_add_sequence(store, &self->base, &kinds[1]);
}

const lsdl_lex *lsdl_as_lex(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_lex *)c : NULL;
}
