#include "search/relax/relaxation.h"

#include "search/learn/analysis.h"
#include "search/learn/linear.h"

#include <math.h>

enum {
  MAX_ACTIVE_ROWS = 2000,
  ROWS_PER_ROUND = 100,
  ROUNDS_PER_NODE = 3,
  NODE_WORK = 1000000,
  MULTIPLIER_BITS = 46
};

#define PERTURBATION 1e-4 /* of costs, against stalling */
#define FRACTIONAL 1e-4
#define MAX_WEIGHT 1e18 /* of an aggregate: the sum of its coefficients' magnitudes */

static lsdl_integer integer_at(const lsdl_relaxation *r, int32_t column) {
  return (lsdl_integer){0, 2 * r->columns.at[column].variable};
}

static void read_bounds(const lsdl_learner *l, lsdl_relaxation *r) {
  for (int32_t j = 0; j < r->columns.count; j++) {
    lsdl_lp_variable *v = &r->simplex.variables[j];
    v->low = (double)lsdl_lowest(l, integer_at(r, j)) / r->columns.at[j].scale;
    v->high = (double)lsdl_highest(l, integer_at(r, j)) / r->columns.at[j].scale;
  }
  /* An objective that rested on its own bound would price nothing. */
  if (r->objective_column >= 0) {
    lsdl_lp_variable *v = &r->simplex.variables[r->objective_column];
    if (r->objective & 1) v->high += 2;
    else v->low -= 2;
  }
  l->meter->work += 4 * (int64_t)r->columns.count;
}

/* What to multiply the multipliers by, so that they lose little as integers and nothing overflows.
 */
static double precision_of(const lsdl_simplex *s) {
  double largest = 0, weight = 0;
  for (int32_t k = 0; k < s->active; k++) {
    const lsdl_lp_row *row = &s->rows.at[s->row_in[k]];
    double multiplier = fabs(s->multipliers[k]) * row->scale;
    largest = LSDL_MAX(largest, multiplier), weight += fabs(s->multipliers[k]) * row->count;
  }
  if (!(largest > 0 && weight < HUGE_VAL)) return 0;
  return LSDL_MIN((double)(INT64_C(1) << MULTIPLIER_BITS) / largest, MAX_WEIGHT / weight);
}

/* Adds the rows up, onto the stack of terms. False if that gives nothing. */
static bool aggregate(lsdl_learner *l, lsdl_relaxation *r, lsdl_aggregate *a) {
  const lsdl_simplex *s = &r->simplex;
  double precision = precision_of(s);
  *a = (lsdl_aggregate){{.condition = LSDL_TRUE}, r->terms.count, l->trail.count};
  for (int32_t k = 0; precision > 0 && k < s->active; k++) {
    const lsdl_lp_row *row = &s->rows.at[s->row_in[k]];
    int64_t multiplier = llround(s->multipliers[k] * row->scale * precision);
    if (!multiplier) continue;
    a->row.limit += (lsdl_wide)multiplier * (multiplier > 0 ? row->high : row->low);
    for (const lsdl_lp_entry *e = s->entries.at + row->first, *end = e + row->count; e < end; e++)
      r->sums[e->index] += (lsdl_wide)multiplier * e->coefficient;
    l->meter->work += 10 + 4 * (int64_t)row->count;
  }
  lsdl_wide weight = 0;
  a->row.slack = a->row.limit;
  for (int32_t j = 0; j < r->columns.count; r->sums[j++] = 0) {
    lsdl_wide coefficient = lsdl_abs(r->sums[j]);
    if (!coefficient || !lsdl_is_value(weight += coefficient)) continue;
    lsdl_view view = integer_at(r, j).view ^ (r->sums[j] < 0);
    a->row.slack -= coefficient * l->bounds[view];
    a->row.count +=
        LSDL_APPEND(l, r->terms, (lsdl_row_term){(int64_t)coefficient, INT64_MAX, view});
  }
  l->meter->work += 3 * (int64_t)r->columns.count + 8 * (int64_t)a->row.count;
  if ((a->row.count || a->row.limit < 0) && lsdl_is_value(weight) && l->fault == LSDL_OK)
    return true;
  return r->terms.count = a->first, false;
}

/* An event's detail is the place of its term on the stack; a conflict's is the negation of the
 * aggregate's first place, less 1. */
static bool prune(lsdl_learner *l, lsdl_relaxation *r) {
  while (r->aggregates.count && r->aggregates.at[r->aggregates.count - 1].time >= l->trail.count)
    r->terms.count = r->aggregates.at[--r->aggregates.count].first;
  lsdl_aggregate a;
  if (!aggregate(l, r, &a) || !LSDL_APPEND(l, r->aggregates, a)) return l->fault == LSDL_OK;
  if (a.row.slack < 0)
    return r->prunings++, lsdl_imply_lazily(l, LSDL_FALSE, &r->base, -1 - a.first);
  for (int32_t i = a.first; i < r->terms.count; i++) {
    const lsdl_row_term *t = &r->terms.at[i];
    int64_t low = l->bounds[t->view], span = -l->bounds[t->view ^ 1] - low;
    if ((lsdl_wide)t->coefficient * span <= a.row.slack) continue;
    int64_t high = low + (int64_t)lsdl_floor_div(a.row.slack, t->coefficient);
    if (!lsdl_imply_lazily(l, (lsdl_literal){-high, t->view ^ 1}, &r->base, i)) return false;
  }
  return true;
}

static void explain(lsdl_learner *l, lsdl_propagator *p, int32_t detail, lsdl_literal needed,
                    int32_t time) {
  const lsdl_relaxation *r = (const lsdl_relaxation *)p;
  const lsdl_aggregate *a = &r->aggregates.at[r->aggregates.count - 1];
  while (a->first > (detail < 0 ? -1 - detail : detail)) a--;
  lsdl_inequality row = a->row;
  if (!row.count) return;
  row.terms = r->terms.at + a->first;
  lsdl_explain_row(l, &row, detail < 0 ? -1 : detail - a->first, needed, time);
}

/* Its values are tried first, and of the fractional ones the most active is the next decision. */
static void advise(lsdl_learner *l, const lsdl_relaxation *r) {
  double best = -1;
  l->advice = LSDL_TRUE;
  for (int32_t j = 0; j < r->columns.count; j++) {
    lsdl_integer x = integer_at(r, j);
    if (lsdl_is_settled(l, x)) continue;
    double value = r->simplex.variables[j].value * r->columns.at[j].scale;
    if (!(value >= (double)lsdl_lowest(l, x) - 1 && value <= (double)lsdl_highest(l, x) + 1))
      continue;
    int64_t nearest = llround(value);
    double distance = fabs(value - (double)nearest);
    double merit = distance * (l->activity[x.view / 2] + l->bump) / r->columns.at[j].scale;
    lsdl_prefer(l, x, nearest);
    if (distance < FRACTIONAL || merit <= best || j == r->objective_column) continue;
    lsdl_literal side =
        value < (double)nearest ? lsdl_at_least(x, nearest) : lsdl_at_most(x, nearest);
    if (!lsdl_is_true(l, side) && !lsdl_is_false(l, side)) best = merit, l->advice = side;
  }
  l->meter->work += 8 * (int64_t)r->columns.count;
}

static lsdl_status solve(lsdl_learner *l, lsdl_relaxation *r, int32_t rounds, int64_t until) {
  lsdl_status status;
  read_bounds(l, r);
  do status = lsdl_simplex_solve(&r->simplex, until);
  while (status == LSDL_OK && rounds-- && lsdl_simplex_separate(&r->simplex, ROWS_PER_ROUND));
  return status;
}

/* Whether the last solution is still within the bounds, so that it is still the best. */
static bool is_current(lsdl_learner *l, const lsdl_relaxation *r) {
  for (int32_t j = 0; j < r->columns.count; j++) {
    double value = r->simplex.variables[j].value * r->columns.at[j].scale;
    if (value < (double)lsdl_lowest(l, integer_at(r, j)) -
                    (j == r->objective_column ? 1 : FRACTIONAL) ||
        value >
            (double)lsdl_highest(l, integer_at(r, j)) + (j == r->objective_column ? 1 : FRACTIONAL))
      return false;
  }
  l->meter->work += 3 * (int64_t)r->columns.count;
  return true;
}

static bool run(lsdl_learner *l, lsdl_propagator *p) {
  lsdl_relaxation *r = (lsdl_relaxation *)p;
  if (l->every_node != p) return true;
  /* A solution in integers needs no more than to be followed. */
  if (r->solved_at == l->conflicts && !l->advice.view && lsdl_level(l) > LSDL_ASSUMPTION_LEVEL)
    return true;
  if (r->solved_at == l->conflicts && is_current(l, r)) return advise(l, r), true;
  lsdl_status status = solve(l, r, ROUNDS_PER_NODE, l->meter->work + NODE_WORK);
  r->solved_at = status == LSDL_OK ? l->conflicts : -1;
  if (!prune(l, r)) return false;
  advise(l, r);
  return true;
}

static void release(lsdl_learner *l, lsdl_propagator *p) {
  lsdl_relaxation *r = (lsdl_relaxation *)p;
  lsdl_simplex_release(&r->simplex);
  LSDL_RELEASE(l->heap, r->columns), LSDL_RELEASE(l->heap, r->aggregates),
      LSDL_RELEASE(l->heap, r->terms);
}

lsdl_relaxation *lsdl_new_relaxation(lsdl_learner *l, lsdl_view objective) {
  static const lsdl_propagator_ops ops = {LSDL_LAST_QUEUE, .run = run, .explain = explain,
                                          .release = release};
  lsdl_relaxation *r = lsdl_new_propagator(l, &ops, sizeof *r, LSDL_TRUE);
  if (!r) return NULL;
  lsdl_simplex *s = &r->simplex;
  *s = (lsdl_simplex){.heap = l->heap, .meter = l->meter};
  lsdl_linearise(l, s, &r->columns);
  s->columns = r->columns.count, r->objective = objective, r->objective_column = -1,
  r->solved_at = -1;
  r->sums = lsdl_learner_take(l, &l->memory, s->columns, sizeof *r->sums);
  if (l->fault != LSDL_OK ||
      !lsdl_had_room(l, lsdl_simplex_start(s, LSDL_MIN(s->rows.count + 1, MAX_ACTIVE_ROWS))))
    return NULL;
  double noise = objective ? LSDL_MIN(PERTURBATION, 0.1 / (s->columns + 1)) : 1;
  for (int32_t j = 0; j < s->columns; j++) {
    lsdl_lp_variable *v = &s->variables[j];
    v->cost = noise * (1 + lsdl_random_index(&l->random, 1024) / 1024.0);
    if (integer_at(r, j).view == (objective & ~1))
      r->objective_column = j,
      v->cost = objective & 1 ? -r->columns.at[j].scale : r->columns.at[j].scale;
    v->reduced = v->cost;
  }
  return r;
}

lsdl_status lsdl_solve_relaxation(lsdl_learner *l, lsdl_relaxation *r, int64_t until) {
  lsdl_status status = solve(l, r, INT32_MAX, until);
  lsdl_aggregate a;
  /* Multipliers bound the cost even before they are the best. */
  if (status == LSDL_LIMIT)
    return prune(l, r) || lsdl_learn_from_conflict(l) ? LSDL_LIMIT
                                                      : (lsdl_backjump(l, 0), LSDL_FAILED);
  if (!aggregate(l, r, &a)) return l->fault;
  lsdl_backjump(l, 0);
  lsdl_product *terms = lsdl_learner_scratch(l, a.row.count, sizeof *terms);
  for (int32_t i = 0; terms && i < a.row.count; i++)
    terms[i] =
        (lsdl_product){r->terms.at[a.first + i].coefficient, {0, r->terms.at[a.first + i].view}};
  if (terms) lsdl_add_linear(l, LSDL_TRUE, terms, a.row.count, a.row.limit);
  lsdl_arena_rewind(&l->scratch, 0);
  r->terms.count = r->aggregates.count = 0;
  return l->fault;
}

lsdl_status lsdl_refute_by_relaxation(lsdl_learner *l, lsdl_relaxation *r, int64_t until) {
  lsdl_status status = solve(l, r, INT32_MAX, until);
  if (status != LSDL_FAILED) return status;
  status = lsdl_solve_relaxation(l, r, INT64_MAX);
  return status == LSDL_OK ? LSDL_FAILED : status;
}
