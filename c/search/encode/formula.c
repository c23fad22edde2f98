/* Expression trees: connectives become clauses, comparisons sums, and each other operator an
 * integer with a propagator or a table. */
#include "constraints/arithmetic/formula.h"

#include "constraints/arithmetic/interval.h"
#include "search/encode/encoder.h"
#include "search/learn/globals.h"

/* The walks below recurse, and so leave a deeper tree to the default. */
enum { MAX_DEPTH = 200, MAX_TABULATED = 1024 };

#define MAX_MAGNITUDE (INT64_C(1) << 58)

typedef struct {
  lsdl_interval range;
  lsdl_wide weight; /* bounds the sum of the magnitudes of its coefficients */
  int32_t depth;
  bool tame; /* its range, and those of all its parts, are far from overflow */
} survey;

typedef struct {
  lsdl_encoder *e;
  const lsdl_node *nodes;
  const lsdl_integer *x;
  survey *surveys;
} tree;

static int32_t last_of(const tree *t, int32_t i) { return lsdl_last_operand(t->nodes, i); }

/* The operand of a product that is a constant, or -1. */
static int32_t constant_factor(const tree *t, int32_t i) {
  if (t->nodes[i].op != LSDL_MULTIPLY) return -1;
  return t->nodes[i + 1].op == LSDL_CONSTANT           ? i + 1
         : t->nodes[last_of(t, i)].op == LSDL_CONSTANT ? last_of(t, i)
                                                       : -1;
}

static bool is_linear(const tree *t, int32_t i) {
  lsdl_operator op = t->nodes[i].op;
  return op == LSDL_ADD || op == LSDL_SUBTRACT || op == LSDL_NEGATE || constant_factor(t, i) >= 0;
}

static bool is_truth(lsdl_interval range) { return range.low >= 0 && range.high <= 1; }

/* False if the node may be undefined, or its numbers too large. */
static bool survey_operator(const tree *t, int32_t i) {
  lsdl_operator op = t->nodes[i].op;
  const survey *a = &t->surveys[i + 1], *b = &t->surveys[last_of(t, i)];
  survey *own = &t->surveys[i];
  *own = (survey){{0, 1}, 1, 1 + LSDL_MAX(a->depth, b->depth), true};
  if (own->depth > MAX_DEPTH) return false;
  if (lsdl_is_connective(op)) return is_truth(a->range) && is_truth(b->range);
  if (lsdl_is_comparison(op)) return true;
  if (!lsdl_is_total(op, a->range, b->range)) return false;
  own->range = lsdl_enclose(op, a->range, b->range);
  own->tame = a->tame && b->tame && !lsdl_is_empty(own->range) &&
              lsdl_magnitude(own->range).high <= MAX_MAGNITUDE;
  if (!is_linear(t, i)) return own->tame;
  int32_t factor = constant_factor(t, i);
  own->weight = factor < 0 ? a->weight + b->weight
                           : (factor == i + 1 ? b : a)->weight *
                                 LSDL_MAX(lsdl_abs(t->nodes[factor].value), 1);
  return own->weight <= MAX_MAGNITUDE;
}

static bool survey_tree(const tree *t) {
  const lsdl_learner *l = t->e->l;
  for (int32_t i = t->nodes->size - 1; i >= 0; i--) {
    const lsdl_node *node = &t->nodes[i];
    if (node->op > LSDL_VARIABLE) {
      if (!survey_operator(t, i)) return false;
      continue;
    }
    lsdl_integer x = node->op == LSDL_CONSTANT ? lsdl_constant(node->value) : t->x[node->value];
    if (node->op == LSDL_CONSTANT && !lsdl_is_value(node->value)) return false;
    lsdl_interval range = {lsdl_lowest(l, x), lsdl_highest(l, x)};
    if (range.low == -LSDL_BEYOND) range.low = -LSDL_UNBOUNDED;
    if (range.high == LSDL_BEYOND) range.high = LSDL_UNBOUNDED;
    t->surveys[i] = (survey){range, 1, 0, lsdl_magnitude(range).high <= MAX_MAGNITUDE};
  }
  return t->nodes->op >= LSDL_EQUAL;
}

/* NOLINTBEGIN(misc-no-recursion): at most MAX_DEPTH deep */

static lsdl_integer integer_of(const tree *t, int32_t i, const lsdl_integer *given);
static lsdl_literal literal_of(const tree *t, int32_t i, const lsdl_literal *given);

static void add_terms(const tree *t, int32_t i, int64_t factor) {
  lsdl_operator op = t->nodes[i].op;
  int32_t constant = constant_factor(t, i);
  if (!is_linear(t, i)) return lsdl_add_term(t->e, factor, integer_of(t, i, NULL));
  if (constant >= 0)
    return add_terms(t, i + 1 + last_of(t, i) - constant, factor * t->nodes[constant].value);
  if (op != LSDL_NEGATE) add_terms(t, i + 1, factor);
  add_terms(t, last_of(t, i), op == LSDL_ADD ? factor : -factor);
}

/* The operands of nested minima, or the negated ones of nested maxima. */
static int32_t list_extremes(const tree *t, int32_t i, lsdl_operator op, lsdl_alternative *listed) {
  if (t->nodes[i].op != op) {
    lsdl_integer x = integer_of(t, i, NULL);
    *listed = (lsdl_alternative){op == LSDL_MINIMUM ? x : lsdl_opposite(x), LSDL_TRUE};
    return 1;
  }
  int32_t count = list_extremes(t, i + 1, op, listed);
  return count + list_extremes(t, last_of(t, i), op, listed + count);
}

static void define_extremum(const tree *t, int32_t i, lsdl_integer result) {
  lsdl_encoder *e = t->e;
  lsdl_operator op = t->nodes[i].op;
  lsdl_alternative *listed = lsdl_learner_scratch(e->l, t->nodes[i].size, sizeof *listed);
  if (!listed) return;
  int32_t count = op == LSDL_ABS ? 2 : list_extremes(t, i, op, listed);
  if (op == LSDL_ABS) {
    listed[0] = (lsdl_alternative){integer_of(t, i + 1, NULL), LSDL_TRUE};
    listed[1] = (lsdl_alternative){lsdl_opposite(listed->x), LSDL_TRUE};
  }
  lsdl_integer least = op == LSDL_MINIMUM ? result : lsdl_opposite(result);
  for (int32_t j = 0; j < count; j++)
    lsdl_require_at_most(e, LSDL_TRUE, lsdl_difference_of(e, least, listed[j].x), 0);
  lsdl_add_alternatives(e->l, LSDL_TRUE, least, listed, count);
}

static bool tabulate(lsdl_encoder *e, lsdl_operator op, const lsdl_integer *x) {
  lsdl_learner *l = e->l;
  bool same = x[1].view / 2 == x[2].view / 2, unary = same || lsdl_is_settled(l, x[2]);
  lsdl_wide size = (lsdl_wide)lsdl_size(e, x[1]) * (unary ? 1 : lsdl_size(e, x[2]));
  if (size > MAX_TABULATED || (same && (x[1].view != x[2].view || x[1].offset != x[2].offset)))
    return false;
  int64_t *rows = lsdl_learner_scratch(l, 3 * (int64_t)MAX_TABULATED, sizeof *rows), *at = rows;
  if (!rows) return true;
  int32_t count = 0;
  LSDL_EACH_VALUE(a, l, x[1]) {
    LSDL_EACH_VALUE(b, l, same ? lsdl_constant(a) : x[2]) {
      lsdl_wide result = 0;
      if (count == MAX_TABULATED) return false;
      if (lsdl_apply(op, a, b, &result) != LSDL_OK) continue;
      *at++ = (int64_t)result, *at++ = a, count++;
      if (!unary) *at++ = b;
    }
  }
  return lsdl_require_rows(e, LSDL_TRUE, x, unary ? 2 : 3, rows, count);
}

static void define_product(lsdl_encoder *e, lsdl_integer result, lsdl_integer a, lsdl_integer b) {
  lsdl_learner *l = e->l;
  for (int32_t side = 0; side < 2; side++) {
    lsdl_integer factor = side ? b : a, other = side ? a : b;
    if (!lsdl_is_settled(l, factor)) continue;
    int32_t start = e->terms.count;
    lsdl_add_term(e, lsdl_lowest(l, factor), other), lsdl_add_term(e, -1, result);
    return lsdl_require_equal(e, LSDL_TRUE, start, 0);
  }
  lsdl_add_function(l, LSDL_MULTIPLY, result, a, b);
}

/* The dividend is the divisor, which is positive, times the quotient, plus the remainder. */
static void define_division(lsdl_encoder *e, bool wants_quotient, const lsdl_integer *x) {
  lsdl_learner *l = e->l;
  lsdl_interval a = {lsdl_lowest(l, x[1]), lsdl_highest(l, x[1])};
  lsdl_interval b = {lsdl_lowest(l, x[2]), lsdl_highest(l, x[2])}, q = lsdl_enclose(LSDL_DIV, a, b);
  lsdl_integer quotient =
      wants_quotient ? x[0] : lsdl_new_integer(l, (int64_t)q.low, (int64_t)q.high);
  lsdl_integer multiple = quotient;
  if (!lsdl_is_point(b)) {
    multiple = lsdl_new_integer(l, (int64_t)(a.low - b.high), (int64_t)a.high);
    define_product(e, multiple, quotient, x[2]);
  }
  int64_t factor = lsdl_is_point(b) ? (int64_t)b.low : 1;
  int32_t start = e->terms.count;
  lsdl_add_term(e, 1, x[1]), lsdl_add_term(e, -factor, multiple);
  if (wants_quotient) {
    lsdl_add_term(e, -1, x[2]);
    lsdl_require_at_most(e, LSDL_TRUE, start, -1);
    lsdl_add_term(e, -1, x[1]), lsdl_add_term(e, factor, multiple);
    lsdl_require_at_most(e, LSDL_TRUE, start, 0);
  } else {
    lsdl_add_term(e, -1, x[0]), lsdl_note_modulus(e, factor);
    lsdl_require_equal(e, LSDL_TRUE, start, 0);
    lsdl_require_at_most(e, LSDL_TRUE, lsdl_difference_of(e, x[0], x[2]), -1);
    lsdl_add_fact(l, lsdl_at_least(x[0], 0));
  }
}

static void define_function(const tree *t, int32_t i, lsdl_integer result) {
  lsdl_encoder *e = t->e;
  lsdl_operator op = t->nodes[i].op;
  lsdl_integer x[] = {result, integer_of(t, i + 1, NULL), result};
  x[2] = last_of(t, i) == i + 1 ? x[1] : integer_of(t, last_of(t, i), NULL);
  bool floors = op == LSDL_DIV || op == LSDL_MOD ||
                ((op == LSDL_QUOTIENT || op == LSDL_REM) && lsdl_lowest(e->l, x[1]) >= 0);
  if (op == LSDL_MULTIPLY) {
    define_product(e, result, x[1], x[2]);
  } else if (floors && lsdl_lowest(e->l, x[2]) > 0) {
    define_division(e, op == LSDL_DIV || op == LSDL_QUOTIENT, x);
    tabulate(e, op, x);
  } else if (!tabulate(e, op, x)) {
    lsdl_add_function(e->l, op, result, x[1], x[2]);
  }
}

/* For an operator that is not linear, the result is *given unless that is NULL. */
static lsdl_integer integer_of(const tree *t, int32_t i, const lsdl_integer *given) {
  lsdl_encoder *e = t->e;
  const lsdl_node *node = &t->nodes[i];
  if (node->op == LSDL_CONSTANT) return lsdl_constant(node->value);
  if (node->op == LSDL_VARIABLE) return t->x[node->value];
  if (node->op >= LSDL_EQUAL) return lsdl_indicator(e, literal_of(t, i, NULL));
  if (is_linear(t, i)) {
    int32_t start = e->terms.count;
    add_terms(t, i, 1);
    return lsdl_sum_integer(e, start);
  }
  lsdl_interval range = t->surveys[i].range;
  lsdl_integer result =
      given ? *given : lsdl_new_integer(e->l, (int64_t)range.low, (int64_t)range.high);
  lsdl_require_within(e, LSDL_TRUE, result, &range, 1);
  if (node->op == LSDL_ABS || node->op == LSDL_MINIMUM || node->op == LSDL_MAXIMUM)
    define_extremum(t, i, result);
  else define_function(t, i, result);
  return result;
}

/* Lists a comparison's terms. For an order, their sum is then at most *limit if it has this truth.
 */
static int32_t list_comparison(const tree *t, int32_t i, bool truth, int64_t *limit) {
  lsdl_operator op = t->nodes[i].op;
  int64_t sign = (op == LSDL_GREATER || op == LSDL_AT_LEAST) == truth ? -1 : 1;
  int32_t start = t->e->terms.count;
  add_terms(t, i + 1, sign), add_terms(t, last_of(t, i), -sign);
  *limit = -((op == LSDL_LESS || op == LSDL_GREATER) == truth);
  return start;
}

static lsdl_literal signed_as(lsdl_literal p, bool truth) { return truth ? p : lsdl_not(p); }

/* A node that must have a truth value. */
typedef struct {
  int32_t node;
  bool truth;
} demand;

static demand without_negations(const tree *t, demand d) {
  while (t->nodes[d.node].op == LSDL_NOT) d = (demand){d.node + 1, !d.truth};
  return d;
}

/* 1 if the demand is that one of two others be met, -1 if both, and else 0. */
static int32_t split(const tree *t, demand d, demand *parts) {
  lsdl_operator op = t->nodes[d.node].op;
  if (op != LSDL_AND && op != LSDL_OR && op != LSDL_IMPLIES && op != LSDL_IMPLIED) return 0;
  parts[0] = (demand){d.node + 1, d.truth != (op == LSDL_IMPLIES)};
  parts[1] = (demand){last_of(t, d.node), d.truth != (op == LSDL_IMPLIED)};
  return (op == LSDL_AND) == d.truth ? -1 : 1;
}

static int32_t list_disjuncts(const tree *t, demand d, demand *listed) {
  demand parts[2];
  if (split(t, *listed = without_negations(t, d), parts) <= 0) return 1;
  int32_t count = list_disjuncts(t, parts[0], listed);
  return count + list_disjuncts(t, parts[1], listed + count);
}

static demand *disjuncts_of(const tree *t, demand d, int32_t *count) {
  demand *listed = lsdl_learner_scratch(t->e->l, t->nodes[d.node].size, sizeof *listed);
  *count = listed ? list_disjuncts(t, d, listed) : 0;
  return listed;
}

/* An odd number of the literals is true. A third is the result of the other two. */
static void note_odd(lsdl_encoder *e, const lsdl_literal *literals, int32_t count) {
  int32_t start = e->terms.count;
  for (int32_t i = 0; i < count; i++) lsdl_add_term(e, 1, lsdl_indicator(e, literals[i]));
  lsdl_note_equation(e, start, 1, 2), e->terms.count = start;
}

static lsdl_literal define_parity(const tree *t, int32_t i, const lsdl_literal *given) {
  lsdl_literal p = literal_of(t, i + 1, NULL), q = literal_of(t, last_of(t, i), NULL);
  lsdl_literal result = given ? *given : lsdl_new_boolean(t->e->l);
  q = signed_as(q, t->nodes[i].op == LSDL_EQUIVALENT);
  lsdl_equate(t->e, result, p, q), lsdl_equate(t->e, lsdl_not(result), p, lsdl_not(q));
  note_odd(t->e, (lsdl_literal[]){p, q, result}, 3), lsdl_note_modulus(t->e, 2);
  return result;
}

static lsdl_literal literal_of(const tree *t, int32_t i, const lsdl_literal *given) {
  lsdl_encoder *e = t->e;
  lsdl_operator op = t->nodes[i].op;
  if (op < LSDL_EQUAL) return lsdl_truth(integer_of(t, i, NULL));
  if (op == LSDL_XOR || op == LSDL_EQUIVALENT) return define_parity(t, i, given);
  bool truth = op != LSDL_UNEQUAL && op != LSDL_NOT && op != LSDL_AND;
  lsdl_literal wanted = signed_as(given ? *given : LSDL_TRUE, truth);
  given = given ? &wanted : NULL;
  if (op == LSDL_NOT) return lsdl_not(literal_of(t, i + 1, given));
  if (lsdl_is_comparison(op)) {
    int64_t limit;
    int32_t start = list_comparison(t, i, true, &limit);
    return op > LSDL_UNEQUAL ? lsdl_sum_at_most(e, start, limit, given)
                             : signed_as(lsdl_sum_equals(e, start, 0, given), truth);
  }
  int32_t count, start = e->clause.count;
  const demand *parts = disjuncts_of(t, (demand){i, truth}, &count);
  for (int32_t j = 0; j < count; j++)
    lsdl_say(e, signed_as(literal_of(t, parts[j].node, NULL), parts[j].truth));
  return signed_as(lsdl_any_of(e, start, given), truth);
}

static void require(const tree *t, lsdl_literal condition, demand d);

/* Whether its literal costs nothing, or is likely to be shared. */
static bool is_plain(const tree *t, demand d) {
  const lsdl_node *node = &t->nodes[d.node];
  if (node->op <= LSDL_VARIABLE) return true;
  int32_t variables = lsdl_count_variable_nodes(node);
  return lsdl_is_comparison(node->op) &&
         (variables <= 1 || (variables == 2 && node->op <= LSDL_UNEQUAL));
}

/* Each disjunct that is not plain only has to hold under a literal of its own. */
static void require_any(const tree *t, lsdl_literal condition, demand d) {
  lsdl_encoder *e = t->e;
  int32_t count, others = 0, start = e->clause.count;
  demand *parts = disjuncts_of(t, d, &count);
  for (int32_t j = 0; j < count; j++) {
    if (!is_plain(t, parts[j])) parts[others++] = parts[j];
    else lsdl_say(e, signed_as(literal_of(t, parts[j].node, NULL), parts[j].truth));
  }
  if (others == 1 || others == 2) {
    lsdl_say(e, lsdl_not(condition));
    lsdl_literal cases[2] = {lsdl_not(lsdl_any_of(e, start, NULL))};
    if (others == 2) lsdl_either(e, cases[0], cases);
    for (int32_t j = 0; j < others; j++) require(t, cases[j], parts[j]);
    return;
  }
  for (int32_t j = 0; j < others; j++) {
    lsdl_literal p = lsdl_new_boolean(e->l);
    require(t, p, parts[j]), lsdl_say(e, p);
  }
  lsdl_end_clause(e, start, condition);
}

/* A variable that equals an operator's result can be that result. */
static bool define_directly(const tree *t, int32_t i) {
  int32_t own = t->nodes[i + 1].op == LSDL_VARIABLE ? i + 1 : last_of(t, i);
  int32_t other = i + 1 + last_of(t, i) - own;
  lsdl_operator op = t->nodes[other].op;
  if (t->nodes[own].op != LSDL_VARIABLE || op <= LSDL_VARIABLE || op >= LSDL_EQUAL ||
      is_linear(t, other))
    return false;
  lsdl_integer result = t->x[t->nodes[own].value];
  integer_of(t, other, &result);
  return true;
}

static void require(const tree *t, lsdl_literal condition, demand d) {
  lsdl_encoder *e = t->e;
  demand parts[2];
  int32_t way = split(t, d = without_negations(t, d), parts), i = d.node;
  lsdl_operator op = t->nodes[i].op;
  bool always = lsdl_is_true(e->l, condition);
  if (lsdl_is_false(e->l, condition)) return;
  if (way > 0) return require_any(t, condition, d);
  if (way < 0) return require(t, condition, parts[0]), require(t, condition, parts[1]);
  if (op < LSDL_EQUAL)
    return lsdl_add_implication(e->l, condition, signed_as(literal_of(t, i, NULL), d.truth));
  if (op == LSDL_XOR || op == LSDL_EQUIVALENT) {
    int32_t first = t->nodes[i + 1].size <= t->nodes[last_of(t, i)].size ? i + 1 : last_of(t, i);
    lsdl_literal p = signed_as(literal_of(t, first, NULL), d.truth == (op == LSDL_EQUIVALENT));
    int32_t second = i + 1 + last_of(t, i) - first;
    lsdl_literal q = literal_of(t, second, always ? &p : NULL);
    lsdl_operator other = t->nodes[second].op;
    if (always && !lsdl_is_comparison(other) && !lsdl_same_literal(p, q))
      note_odd(e, (lsdl_literal[]){p, lsdl_not(q)}, 2);
    return lsdl_equate(e, condition, p, q);
  }
  bool equal = (op == LSDL_EQUAL) == d.truth;
  if (op <= LSDL_UNEQUAL && equal && always && define_directly(t, i)) return;
  int64_t limit;
  int32_t start = list_comparison(t, i, d.truth, &limit);
  if (op > LSDL_UNEQUAL) lsdl_require_at_most(e, condition, start, limit);
  else (equal ? lsdl_require_equal : lsdl_require_unequal)(e, condition, start, 0);
}

/* NOLINTEND(misc-no-recursion) */

bool lsdl_encode_formula(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_formula *formula = lsdl_as_formula(s.c);
  if (!formula) return false;
  tree t = {e, formula->nodes, s.x,
            lsdl_learner_scratch(e->l, formula->nodes->size, sizeof(survey))};
  if (!t.surveys || !survey_tree(&t)) return false;
  require(&t, s.condition, (demand){0, true});
  return true;
}
