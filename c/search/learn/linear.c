#include "search/learn/linear.h"

#include "search/learn/decisions.h"
#include "search/learn/propagator.h"

#include <stdlib.h>

enum { MAX_CYCLE = 256 };

static bool follow(lsdl_learner *l, const lsdl_difference_edge *edge) {
  int64_t from = l->bounds[edge->from], to = from + edge->lag;
  if (to <= l->bounds[edge->to] || from == -LSDL_BEYOND) return true;
  if (lsdl_is_true(l, edge->condition))
    return lsdl_imply_by_pair(l, (lsdl_literal){LSDL_MIN(to, LSDL_BEYOND), edge->to}, LSDL_BY_EDGE,
                              (lsdl_literal){from, edge->from}, edge->condition);
  int64_t most = -l->bounds[edge->to ^ 1];
  if (to <= most || most == LSDL_BEYOND || lsdl_is_false(l, edge->condition)) return true;
  /* The later of the two bounds is cited no more strongly than it needs to be. */
  lsdl_integer first = {0, edge->from}, second = {0, edge->to};
  lsdl_wide spare = (lsdl_wide)to - most - 1;
  bool later = l->last[edge->from] > l->last[edge->to ^ 1];
  return lsdl_imply_by_pair(l, lsdl_not(edge->condition), LSDL_BY_PAIR,
                            lsdl_at_least(first, later ? from - spare : from),
                            lsdl_at_most(second, later ? most : most + spare));
}

bool lsdl_follow_edges(lsdl_learner *l, lsdl_view view) {
  const lsdl_listeners *on = &l->listeners[view];
  l->meter->work += 4 * (int64_t)on->edges.count;
  for (const lsdl_difference_edge *edge = on->edges.at, *end = edge + on->edges.count; edge < end;
       edge++)
    if (!follow(l, edge)) return false;
  return true;
}

static void add_edge(lsdl_learner *l, lsdl_difference_edge edge) {
  LSDL_APPEND(l, l->listeners[edge.from].edges, edge);
  if (!lsdl_is_true(l, edge.condition))
    LSDL_APPEND(l, l->listeners[edge.condition.view].edges, edge);
  if (edge.condition.view)
    l->variables[edge.from / 2].weight =
        lsdl_weight_for(-(lsdl_wide)l->bounds[edge.from] - l->bounds[edge.from ^ 1], true);
  if (!follow(l, &edge) && l->fault == LSDL_OK) l->refuted = true;
  l->meter->work += 100;
}

bool lsdl_propagate_row(lsdl_learner *l, int32_t id) {
  const lsdl_inequality *row = &l->rows.at[id];
  lsdl_wide slack = row->slack;
  if (slack < 0) return lsdl_imply_by_id(l, lsdl_not(row->condition), LSDL_BY_ROW, id, -1);
  if (!lsdl_is_true(l, row->condition)) return true;
  int32_t i = 0;
  for (; i < row->count && !lsdl_is_out_of_reach(row->terms[i].reach, slack); i++) {
    const lsdl_row_term *t = &row->terms[i];
    int64_t low = l->bounds[t->view], span = -l->bounds[t->view ^ 1] - low;
    if ((lsdl_wide)t->coefficient * span <= slack) continue;
    int64_t high = low + (int64_t)lsdl_floor_div(slack, t->coefficient);
    if (!lsdl_imply_by_id(l, (lsdl_literal){-high, t->view ^ 1}, LSDL_BY_ROW, id, i)) return false;
  }
  l->meter->work += 15 + 3 * (int64_t)i;
  return true;
}

/* Lifts: the sum is further over the limit than it needs to be, and what it has to spare pays for
 * citing earlier bounds, or none. The terms that reach least come first, as most of them can go. */
void lsdl_explain_row(lsdl_learner *l, const lsdl_inequality *row, int32_t term,
                      lsdl_literal needed, int32_t time) {
  lsdl_wide spare = -row->limit - 1;
  if (term >= 0) lsdl_explain_by(l, row->condition);
  if (!LSDL_RESERVE(l->heap, l->explanation, (int64_t)l->explanation.count + row->count))
    return (void)lsdl_out_of_memory(l);
  for (int32_t i = 0; i < row->count; i++) {
    const lsdl_row_term *t = &row->terms[i];
    spare += (lsdl_wide)t->coefficient *
             (i == term ? 1 - needed.bound : lsdl_bound_before(l, t->view, time));
  }
  assert(spare >= 0);
  int32_t latest = -1, latest_event = -1;
  int64_t latest_coefficient = 0;
  for (int32_t i = row->count - 1; i >= 0; i--) {
    const lsdl_row_term *t = &row->terms[i];
    int32_t e = i == term ? -1 : lsdl_event_before(l, t->view, time);
    for (; e >= l->collapsed; e = l->trail.at[e].previous) {
      const lsdl_rise *step = &l->trail.at[e];
      lsdl_wide cost = t->coefficient * ((lsdl_wide)step->bound - step->old);
      if (cost > spare || step->old == -LSDL_BEYOND) break;
      spare -= cost;
    }
    if (e < 0) continue;
    if (e > latest_event && t->coefficient <= spare)
      latest = l->explanation.count, latest_event = e, latest_coefficient = t->coefficient;
    l->explanation.at[l->explanation.count++] = (lsdl_literal){l->trail.at[e].bound, t->view};
  }
  if (latest >= 0) {
    lsdl_literal *p = &l->explanation.at[latest];
    *p = lsdl_at_least((lsdl_integer){0, p->view},
                       p->bound - lsdl_floor_div(spare, latest_coefficient));
  }
  l->meter->work += 8 * (int64_t)row->count;
}

/* If the event's bound is another view's plus a constant, as long as some other literals hold: that
 * view's event, with the constant added to *lag. Otherwise -1. */
static int32_t step_back(lsdl_learner *l, int32_t time, lsdl_wide *lag, bool citing) {
  const lsdl_rise *e = &l->trail.at[time];
  int32_t parent = -1;
  if (e->kind == LSDL_BY_EDGE) {
    if (citing) lsdl_cite(l, e->cause.pair[1]);
    *lag += (lsdl_wide)e->bound - e->cause.pair[0].bound;
    return lsdl_event_of(l, e->cause.pair[0]);
  }
  if (e->kind != LSDL_BY_ROW || e->cause.detail < 0) return -1;
  const lsdl_inequality *row = &l->rows.at[e->cause.id];
  const lsdl_row_term *own = &row->terms[e->cause.detail], *end = row->terms + row->count;
  for (const lsdl_row_term *t = row->terms; t < end; t++) {
    int32_t before = t == own ? -1 : lsdl_event_before(l, t->view, time);
    if (t->coefficient == own->coefficient) parent = LSDL_MAX(parent, before);
  }
  l->meter->work += 4 * (int64_t)row->count;
  if (parent < 0) return -1;
  if (citing) lsdl_cite(l, row->condition);
  for (const lsdl_row_term *t = row->terms; citing && t < end; t++)
    if (t != own && t->view != l->trail.at[parent].view)
      lsdl_cite(l, (lsdl_literal){lsdl_bound_before(l, t->view, time), t->view});
  *lag += (lsdl_wide)e->bound - l->trail.at[parent].bound;
  return parent;
}

bool lsdl_rule_out_cycle(lsdl_learner *l) {
  int32_t path[MAX_CYCLE], length = 0, e = l->trail.count - 1;
  lsdl_wide lag = 0;
  /* The latest events may be consequences of the creep that lead nowhere. */
  for (int32_t tries = 0; e > 0 && tries < MAX_CYCLE && step_back(l, e, &lag, false) < 0; tries++)
    e--;
  for (; e >= 0 && length < MAX_CYCLE && !l->slots[l->trail.at[e].view];
       e = step_back(l, e, &lag, false))
    path[length++] = e, l->slots[l->trail.at[e].view] = length;
  int32_t first = e < 0 ? 0 : l->slots[l->trail.at[e].view];
  for (int32_t i = 0; i < length; i++) l->slots[l->trail.at[path[i]].view] = 0;
  l->meter->work += 20 * (int64_t)length;
  if (!first) return true;
  lag = 0;
  for (int32_t i = first - 1; i < length; i++) step_back(l, path[i], &lag, true);
  lsdl_reason reason = lsdl_close_reason(l);
  return lag <= 0 || lsdl_imply(l, LSDL_FALSE, reason);
}

int32_t lsdl_normalise_sum(lsdl_learner *l, lsdl_product *terms, int32_t count, lsdl_wide *limit,
                           bool *exact) {
  int32_t merged = 0, kept = 0;
  for (int32_t i = 0; i < count; i++) {
    lsdl_product t = terms[i];
    bool settled = lsdl_is_settled(l, t.x);
    *limit -= (lsdl_wide)t.coefficient * (settled ? lsdl_lowest(l, t.x) : t.x.offset);
    if (settled) continue;
    lsdl_view view = t.x.view & ~1;
    if (!l->slots[view]) terms[merged++] = (lsdl_product){0, {0, view}}, l->slots[view] = merged;
    terms[l->slots[view] - 1].coefficient += t.x.view & 1 ? -t.coefficient : t.coefficient;
  }
  int64_t divisor = 0;
  for (int32_t i = 0; i < merged; i++) {
    lsdl_product t = terms[i];
    l->slots[t.x.view] = 0;
    if (!t.coefficient) continue;
    terms[kept++] = (lsdl_product){llabs(t.coefficient), {0, t.x.view ^ (t.coefficient < 0)}};
    divisor = lsdl_gcd(llabs(t.coefficient), divisor);
  }
  for (int32_t i = 0; divisor > 1 && i < kept; i++) terms[i].coefficient /= divisor;
  if (exact) *exact = divisor <= 1 || *limit % divisor == 0;
  if (divisor > 1) *limit = lsdl_floor_div(*limit, divisor);
  return kept;
}

static lsdl_wide span_of(const lsdl_learner *l, lsdl_integer x) {
  return (lsdl_wide)lsdl_highest(l, x) - lsdl_lowest(l, x);
}

static int by_reach(const void *left, const void *right) {
  const lsdl_row_term *a = left, *b = right;
  return a->reach != b->reach ? (a->reach < b->reach) - (a->reach > b->reach) : a->view - b->view;
}

static void add_row(lsdl_learner *l, lsdl_literal condition, const lsdl_product *terms,
                    int32_t count, lsdl_wide limit) {
  lsdl_inequality row = {limit, limit, .condition = condition, .count = count};
  if (!(row.terms = lsdl_learner_take(l, &l->memory, count, sizeof *row.terms))) return;
  for (int32_t i = 0; i < count; i++) {
    lsdl_product t = terms[i];
    lsdl_wide reach = t.coefficient * span_of(l, t.x);
    row.terms[i] = (lsdl_row_term){t.coefficient, (int64_t)LSDL_MIN(reach, INT64_MAX), t.x.view};
    row.slack -= (lsdl_wide)t.coefficient * lsdl_bound_before(l, t.x.view, l->propagated);
  }
  qsort(row.terms, (size_t)count, sizeof *row.terms, by_reach);
  row.reach = row.terms->reach;
  int32_t id = l->rows.count;
  if (!LSDL_APPEND(l, l->rows, row)) return;
  for (int32_t i = 0; i < count; i++)
    LSDL_APPEND(l, l->listeners[terms[i].x.view].uses,
                (lsdl_subscription){terms[i].coefficient, id});
  if (!lsdl_is_true(l, condition))
    LSDL_APPEND(l, l->listeners[condition.view].uses, (lsdl_subscription){0, id});
  lsdl_queue_row(l, id);
  l->meter->work += 100 + 80 * (int64_t)count;
}

/* With all terms at their greatest, the sum is over the limit by excess, and with all at their
 * least it is under by slack. True if that makes it a clause or an at-most-one, which it adds. */
static bool add_as_logic(lsdl_learner *l, lsdl_literal condition, const lsdl_product *terms,
                         int32_t count, lsdl_wide excess, lsdl_wide slack) {
  bool is_clause = true, is_set = lsdl_is_true(l, condition);
  for (int32_t i = 0; i < count; i++) {
    int64_t coefficient = terms[i].coefficient;
    is_clause &= coefficient >= excess;
    is_set &=
        span_of(l, terms[i].x) == 1 && coefficient <= slack && coefficient > slack - coefficient;
  }
  if (!is_clause && !is_set) return false;
  l->pending.count = 0;
  for (int32_t i = 0; i < count; i++) {
    lsdl_literal greatest = lsdl_at_least(terms[i].x, lsdl_highest(l, terms[i].x));
    LSDL_APPEND(l, l->pending, is_clause ? lsdl_not(greatest) : greatest);
  }
  if (!is_clause) lsdl_add_at_most_one(l, l->pending.at, l->pending.count);
  else if (LSDL_APPEND(l, l->pending, lsdl_not(condition)))
    lsdl_add_clause(l, l->pending.at, l->pending.count);
  return true;
}

void lsdl_add_linear(lsdl_learner *l, lsdl_literal condition, lsdl_product *terms, int32_t count,
                     lsdl_wide limit) {
  if (l->fault != LSDL_OK || lsdl_is_false(l, condition)) return;
  if (lsdl_is_true(l, condition)) condition = LSDL_TRUE;
  count = lsdl_normalise_sum(l, terms, count, &limit, NULL);
  lsdl_wide excess = -limit, slack = limit;
  bool bounded = true;
  for (int32_t i = 0; i < count; i++) {
    excess += (lsdl_wide)terms[i].coefficient * lsdl_highest(l, terms[i].x);
    slack -= (lsdl_wide)terms[i].coefficient * lsdl_lowest(l, terms[i].x);
    bounded &= lsdl_is_bounded(l, terms[i].x);
  }
  if (bounded && excess <= 0) return;
  if (bounded && slack < 0) return lsdl_add_fact(l, lsdl_not(condition));
  if (count == 1 && lsdl_is_value(limit))
    return lsdl_add_implication(l, condition, lsdl_at_most(terms->x, limit));
  if (bounded && add_as_logic(l, condition, terms, count, excess, slack)) return;
  if (count != 2 || terms[0].coefficient != terms[1].coefficient || !lsdl_is_value(limit))
    return add_row(l, condition, terms, count, limit);
  for (int32_t i = 0; i < 2; i++)
    add_edge(l, (lsdl_difference_edge){(int64_t)-limit, condition, terms[i].x.view,
                                       terms[!i].x.view ^ 1});
}
