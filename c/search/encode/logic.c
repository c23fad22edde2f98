/* Clauses, gates and domains. */
#include "search/encode/encoder.h"

void lsdl_end_clause(lsdl_encoder *e, int32_t start, lsdl_literal condition) {
  lsdl_say(e, lsdl_not(condition));
  if (e->l->fault == LSDL_OK) lsdl_add_clause(e->l, e->clause.at + start, e->clause.count - start);
  e->clause.count = start;
}

void lsdl_equate(lsdl_encoder *e, lsdl_literal condition, lsdl_literal p, lsdl_literal q) {
  lsdl_add_ternary(e, condition, lsdl_not(p), q), lsdl_add_ternary(e, condition, p, lsdl_not(q));
}

lsdl_literal lsdl_any_of(lsdl_encoder *e, int32_t start, const lsdl_literal *given) {
  int32_t kept = start;
  for (int32_t i = start; i < e->clause.count; i++) {
    lsdl_literal p = e->clause.at[i];
    if (lsdl_is_true(e->l, p)) return e->clause.count = start, LSDL_TRUE;
    if (!lsdl_is_false(e->l, p)) e->clause.at[kept++] = p;
  }
  if (kept - start <= 1)
    return e->clause.count = start, kept > start ? e->clause.at[start] : LSDL_FALSE;
  e->clause.count = kept;
  lsdl_literal any = given ? *given : lsdl_new_boolean(e->l);
  for (int32_t i = start; i < kept; i++) lsdl_add_implication(e->l, e->clause.at[i], any);
  lsdl_end_clause(e, start, any);
  return any;
}

lsdl_literal lsdl_both(lsdl_encoder *e, lsdl_literal p, lsdl_literal q, const lsdl_literal *given) {
  int32_t start = e->clause.count;
  lsdl_literal negation = lsdl_not(given ? *given : LSDL_TRUE);
  lsdl_say(e, lsdl_not(p)), lsdl_say(e, lsdl_not(q));
  return lsdl_not(lsdl_any_of(e, start, given ? &negation : NULL));
}

void lsdl_either(lsdl_encoder *e, lsdl_literal condition, lsdl_literal *cases) {
  cases[0] = lsdl_new_boolean(e->l), cases[1] = lsdl_not(cases[0]);
  if (lsdl_is_true(e->l, condition)) return;
  cases[1] = lsdl_new_boolean(e->l);
  lsdl_add_ternary(e, condition, cases[0], cases[1]);
  for (int32_t i = 0; i < 2; i++) lsdl_add_implication(e->l, cases[i], condition);
}

void lsdl_require_outside(lsdl_encoder *e, lsdl_literal condition, lsdl_integer x,
                          lsdl_interval interval) {
  lsdl_learner *l = e->l;
  lsdl_wide low = LSDL_MAX(interval.low, lsdl_lowest(l, x));
  lsdl_wide high = LSDL_MIN(interval.high, lsdl_highest(l, x));
  if (low > high) return;
  if (lsdl_is_true(l, condition) && lsdl_is_value(low) && lsdl_is_value(high))
    lsdl_add_hole(l, x, (int64_t)low, (int64_t)high);
  else if (low == high) lsdl_add_implication(l, condition, lsdl_not(lsdl_equals(l, x, low)));
  else
    lsdl_add_ternary(e, condition,
                     interval.low > -LSDL_UNBOUNDED ? lsdl_at_most(x, low - 1) : LSDL_FALSE,
                     interval.high < LSDL_UNBOUNDED ? lsdl_at_least(x, high + 1) : LSDL_FALSE);
}

void lsdl_require_within(lsdl_encoder *e, lsdl_literal condition, lsdl_integer x,
                         const lsdl_interval *intervals, int32_t count) {
  lsdl_wide from = -LSDL_UNBOUNDED;
  for (int32_t i = 0; i < count; from = intervals[i++].high + 1)
    if (from < intervals[i].low)
      lsdl_require_outside(e, condition, x, (lsdl_interval){from, intervals[i].low - 1});
  if (from < LSDL_UNBOUNDED)
    lsdl_require_outside(e, condition, x, (lsdl_interval){from, LSDL_UNBOUNDED});
}

void lsdl_require_among(lsdl_encoder *e, lsdl_literal condition, lsdl_integer x,
                        const int64_t *ascending, int32_t count) {
  lsdl_wide from = -LSDL_UNBOUNDED;
  for (int32_t i = 0; i < count; from = (lsdl_wide)ascending[i++] + 1)
    lsdl_require_outside(e, condition, x, (lsdl_interval){from, (lsdl_wide)ascending[i] - 1});
  lsdl_require_outside(e, condition, x, (lsdl_interval){from, LSDL_UNBOUNDED});
}
