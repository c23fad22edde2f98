/* Finds each kind's encoding, and has those of the small ones. */
#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/formula.h"
#include "constraints/arithmetic/lex.h"
#include "constraints/arithmetic/linear.h"
#include "constraints/extensional/automaton.h"
#include "constraints/extensional/element.h"
#include "constraints/extensional/table.h"
#include "constraints/logic/illegal.h"
#include "constraints/logic/membership.h"
#include "constraints/logic/reified.h"
#include "constraints/scheduling/items.h"
#include "search/encode/encoder.h"

static bool encode_sum(lsdl_encoder *e, lsdl_subject s) {
  lsdl_sum_view sum;
  if (!lsdl_view_sum(s.c, &sum)) return false;
  int32_t start = e->terms.count;
  for (int32_t i = 0; i < s.c->arity; i++) lsdl_add_term(e, sum.coefficients[i], s.x[i]);
  (sum.relation == LSDL_SUM_EQUAL     ? lsdl_require_equal
   : sum.relation == LSDL_SUM_UNEQUAL ? lsdl_require_unequal
                                      : lsdl_require_at_most)(e, s.condition, start, -sum.constant);
  return true;
}

static bool encode_gap(lsdl_encoder *e, lsdl_subject s) {
  int64_t low, high;
  lsdl_literal cases[2];
  if (!lsdl_is_gap(s.c, &low, &high)) return false;
  lsdl_either(e, s.condition, cases);
  lsdl_require_at_most(e, cases[0], lsdl_difference_of(e, s.x[0], s.x[1]), low - 1);
  lsdl_require_at_most(e, cases[1], lsdl_difference_of(e, s.x[1], s.x[0]), -high - 1);
  return true;
}

static bool encode_two_shifts(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_shift *shift = lsdl_as_shift(s.c);
  lsdl_literal cases[2];
  if (!shift) return false;
  lsdl_either(e, s.condition, cases);
  lsdl_integer y = shift->sign > 0 ? s.x[1] : lsdl_opposite(s.x[1]);
  for (int32_t i = 0; i < 2; i++)
    lsdl_require_equal(e, cases[i], lsdl_difference_of(e, s.x[0], y), shift->offsets[i]);
  lsdl_require_at_most(e, s.condition, lsdl_difference_of(e, s.x[0], y), shift->offsets[1]);
  lsdl_require_at_most(e, s.condition, lsdl_difference_of(e, y, s.x[0]), -shift->offsets[0]);
  return true;
}

static bool encode_membership(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_membership *self = lsdl_as_membership(s.c);
  if (!self) return false;
  const lsdl_interval *in = self->intervals;
  lsdl_literal truth = lsdl_truth(s.x[0]);
  bool equal = self->count == 1 && in->low == in->high;
  bool unequal = self->count == 2 && in[0].low == -LSDL_UNBOUNDED && in[1].high == LSDL_UNBOUNDED &&
                 in[0].high + 2 == in[1].low;
  if ((equal || unequal) && lsdl_is_true(e->l, s.condition)) {
    lsdl_equate_value(e->l, s.x[1], (int64_t)in->high + unequal, equal ? truth : lsdl_not(truth));
    return true;
  }
  if (self->count == 1 && (in->low == -LSDL_UNBOUNDED) != (in->high == LSDL_UNBOUNDED) &&
      lsdl_is_true(e->l, s.condition))
    lsdl_indicator_of(e->l,
                      in->low > -LSDL_UNBOUNDED ? lsdl_at_least(s.x[1], in->low)
                                                : lsdl_at_most(s.x[1], in->high),
                      &truth);
  lsdl_require_within(e, lsdl_both(e, s.condition, truth, NULL), s.x[1], in, self->count);
  lsdl_literal outside = lsdl_both(e, s.condition, lsdl_not(truth), NULL);
  for (int32_t i = 0; i < self->count; i++) lsdl_require_outside(e, outside, s.x[1], in[i]);
  return true;
}

static bool encode_illegal(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_illegal *self = lsdl_as_illegal(s.c);
  int32_t start = e->clause.count;
  for (int32_t i = 0; self && i < s.c->arity; i++)
    lsdl_say(e, lsdl_not(lsdl_equals(e->l, s.x[i], self->forbidden[i])));
  if (self) lsdl_end_clause(e, start, s.condition);
  return self;
}

/* A pair must be in order while all pairs before it are tied. */
static bool encode_lex(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_lex *self = lsdl_as_lex(s.c);
  lsdl_literal tied = s.condition;
  for (int32_t i = 0; self && i < s.c->arity; i += 2) {
    bool last = i + 2 == s.c->arity;
    lsdl_require_at_most(e, tied, lsdl_difference_of(e, s.x[i], s.x[i + 1]),
                         -(last && self->strict));
    if (last) break;
    lsdl_literal not_less = lsdl_sum_at_most(e, lsdl_difference_of(e, s.x[i + 1], s.x[i]), 0, NULL);
    tied = lsdl_both(e, tied, not_less, NULL);
  }
  return self;
}

static bool encode_selection(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_selection_of *self = lsdl_as_selection(s.c);
  if (!self) return false;
  lsdl_literal truth = lsdl_truth(s.x[1]);
  lsdl_require_equal(e, lsdl_both(e, s.condition, truth, NULL),
                     lsdl_difference_of(e, s.x[0], s.x[2]), 0);
  lsdl_add_ternary(e, s.condition, truth, lsdl_equals(e->l, s.x[0], self->rest));
  return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): an inner constraint is reified at most a few times over */
static bool encode_reified(lsdl_encoder *e, lsdl_subject s) {
  lsdl_constraint *inner = lsdl_reified_inner(s.c);
  if (!inner) return false;
  lsdl_literal truth = lsdl_truth(s.x[0]);
  lsdl_encode(e, (lsdl_subject){inner, s.x + 1, lsdl_both(e, s.condition, truth, NULL)});
  s.condition = lsdl_both(e, s.condition, lsdl_not(truth), NULL);
  lsdl_encode_by_default(e, s);
  return true;
}

void lsdl_encode(lsdl_encoder *e, lsdl_subject s) {
  static lsdl_kind_encoder *const encoders[] = {encode_sum,
                                                lsdl_encode_formula,
                                                encode_membership,
                                                encode_gap,
                                                encode_two_shifts,
                                                lsdl_encode_element,
                                                lsdl_encode_table,
                                                lsdl_encode_distinct,
                                                lsdl_encode_variable_element,
                                                lsdl_encode_among,
                                                lsdl_encode_cardinality,
                                                lsdl_encode_automaton,
                                                lsdl_encode_circuit,
                                                lsdl_encode_serialized,
                                                lsdl_encode_cumulative,
                                                lsdl_encode_disjoint2,
                                                encode_illegal,
                                                encode_lex,
                                                encode_selection,
                                                encode_reified};
  if (lsdl_is_false(e->l, s.condition)) return;
  for (int32_t i = 0; i < LSDL_LENGTH(encoders); i++)
    if (encoders[i](e, s)) return;
  lsdl_encode_by_default(e, s);
}

int64_t lsdl_encoding_work(const lsdl_store *store, const lsdl_constraint *c) {
  enum { PER_CONSTRAINT = 300, PER_PLACE = 150, PER_VALUE = 100, MAX_VALUES = 1000 };
  int64_t work = PER_CONSTRAINT + PER_PLACE * (int64_t)c->arity, values = 0, low, high;
  const lsdl_relation *rows = lsdl_table_relation(c);
  const lsdl_automaton *automaton = lsdl_as_automaton(c);
  if (lsdl_as_linear(c) || lsdl_as_formula(c) || lsdl_as_membership(c) || lsdl_as_shift(c) ||
      (lsdl_is_gap(c, &low, &high) && low < high))
    return work;
  for (int32_t i = 0; i < (lsdl_is_variable_element(c) ? 2 : c->arity); i++)
    values += LSDL_MIN(lsdl_domain_size(lsdl_dom(store, c->scope[i])), MAX_VALUES);
  if (rows) values += (int64_t)rows->count * c->arity;
  if (automaton) values += (int64_t)automaton->starts[automaton->letters] * c->arity / 8;
  return work + PER_VALUE * values * (c->arity > 2 || c->output >= 0 ? 4 : 1);
}
