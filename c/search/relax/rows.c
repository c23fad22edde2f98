#include "search/relax/rows.h"

#include "search/learn/clauses.h"
#include "search/learn/trail.h"
#include "search/learn/values.h"

#include <math.h>

enum { MAX_ENTRIES = 400000 };

/* A row with larger numbers is left out, so that any multiples of rows add up exactly. */
#define MAX_ROW_MAGNITUDE (INT64_C(1) << 50)

typedef struct {
  lsdl_learner *l;
  lsdl_simplex *s;
  lsdl_lp_columns *columns;
  int32_t *column_of;  /* by variable, plus 1 */
  lsdl_integer *tops;  /* by view: 1 at its greatest value, else 0; or view 0 */
  int32_t known;       /* the views that there were at the start */
  lsdl_products terms; /* of the next row */
} lineariser;

static void add_term(lineariser *z, int64_t coefficient, lsdl_integer x) {
  LSDL_APPEND(z->l, z->terms, (lsdl_product){coefficient, x});
}

static int32_t column_for(lineariser *z, int32_t variable) {
  lsdl_integer x = {0, 2 * variable};
  lsdl_lp_column column = {variable, (double)(lsdl_highest(z->l, x) - lsdl_lowest(z->l, x))};
  if (!z->column_of[variable] && LSDL_APPEND(z->l, *z->columns, column))
    z->column_of[variable] = z->columns->count;
  return z->column_of[variable] - 1;
}

/* An equation comes as two rows, one after the other. */
static bool closes_last(lineariser *z, const lsdl_lp_row *row) {
  lsdl_simplex *s = z->s;
  lsdl_lp_row *last = s->rows.count ? &s->rows.at[s->rows.count - 1] : NULL;
  if (!last || last->count != row->count) return false;
  const lsdl_lp_entry *a = s->entries.at + last->first, *b = s->entries.at + row->first;
  for (int32_t i = 0; i < row->count; i++)
    if (a[i].index != b[i].index || a[i].coefficient != -b[i].coefficient) return false;
  last->low = LSDL_MIN(LSDL_MAX(last->low, -row->high), last->high);
  return true;
}

/* The terms add up to at most the limit. */
static void end_row(lineariser *z, lsdl_wide limit) {
  lsdl_learner *l = z->l;
  lsdl_simplex *s = z->s;
  int32_t count = lsdl_normalise_sum(l, z->terms.at, z->terms.count, &limit, NULL);
  lsdl_wide low = 0, high = 0, magnitude = lsdl_abs(limit);
  z->terms.count = 0, l->meter->work += 50 + 30 * (int64_t)count;
  for (const lsdl_product *t = z->terms.at; count && t < z->terms.at + count; t++) {
    lsdl_wide a = (lsdl_wide)t->coefficient * lsdl_lowest(l, t->x);
    lsdl_wide b = (lsdl_wide)t->coefficient * lsdl_highest(l, t->x);
    low += a, high += b;
    if ((magnitude += lsdl_abs(a) + lsdl_abs(b)) > MAX_ROW_MAGNITUDE) return;
  }
  if (count < 2 || high <= limit || low > limit || s->entries.count + count > MAX_ENTRIES) return;
  lsdl_lp_row row = {(int64_t)low, (int64_t)limit, 0, s->entries.count, count, .slot = -1};
  for (const lsdl_product *t = z->terms.at; t < z->terms.at + count && l->fault == LSDL_OK; t++) {
    lsdl_lp_entry e = {t->x.view & 1 ? -t->coefficient : t->coefficient,
                       .index = column_for(z, t->x.view / 2)};
    e.scaled = e.index < 0 ? 0 : (double)e.coefficient * z->columns->at[e.index].scale;
    row.scale = LSDL_MAX(row.scale, fabs(e.scaled)), LSDL_APPEND(l, s->entries, e);
  }
  if (l->fault != LSDL_OK) return;
  row.scale = 1 / row.scale;
  for (int32_t i = row.first; i < s->entries.count; i++) s->entries.at[i].scaled *= row.scale;
  if (closes_last(z, &row)) s->entries.count = row.first;
  else LSDL_APPEND(l, s->rows, row);
}

/* An integer that is 1 if the literal is true and else 0, if there is one. */
static bool as_indicator(const lineariser *z, lsdl_literal p, lsdl_integer *indicator) {
  const lsdl_learner *l = z->l;
  lsdl_integer x = {0, p.view};
  if (lsdl_is_true(l, p) || lsdl_is_false(l, p))
    return *indicator = lsdl_constant(lsdl_is_true(l, p)), true;
  if (lsdl_lowest(l, x) + 1 == lsdl_highest(l, x))
    return *indicator = (lsdl_integer){1 - p.bound, p.view}, true;
  if (p.view >= z->known) return false;
  if (z->tops[p.view].view && lsdl_value_from(l, x, p.bound) == lsdl_highest(l, x))
    return *indicator = z->tops[p.view], true;
  if (!z->tops[p.view ^ 1].view || lsdl_value_from(l, x, lsdl_lowest(l, x) + 1) < p.bound)
    return false;
  *indicator = lsdl_opposite(z->tops[p.view ^ 1]), indicator->offset++;
  return true;
}

/* The least and the greatest value are bounds, and need Booleans to be columns. */
static void name_ends(lineariser *z, lsdl_integer x) {
  lsdl_learner *l = z->l;
  if (!lsdl_is_bounded(l, x) || lsdl_lowest(l, x) + 1 >= lsdl_highest(l, x) ||
      lsdl_value_literal_count(l, x) + 2 < lsdl_count_values(l, x, INT64_MAX) ||
      !lsdl_value_literal_count(l, x))
    return;
  for (int32_t side = 0; side < 2; side++, x = lsdl_opposite(x))
    z->tops[x.view] = lsdl_indicator_of(l, lsdl_at_least(x, lsdl_highest(l, x)), NULL);
}

/* A variable takes one of its values, and is that value, if a sum has it. */
static void add_values(lineariser *z, lsdl_integer x) {
  lsdl_learner *l = z->l;
  const lsdl_value_table *table = l->variables[x.view / 2].values;
  int64_t low = lsdl_lowest(l, x), high = lsdl_highest(l, x), inner = 0, missing = 0;
  LSDL_EACH(const lsdl_value_literal, v, table->literals) {
    lsdl_integer indicator;
    if (v->value <= low || v->value >= high || lsdl_value_from(l, x, v->value) != v->value)
      continue;
    if (!as_indicator(z, v->literal, &indicator)) return;
    inner++;
  }
  LSDL_EACH_VALUE(value, l, x) {
    if (value > low && value < high && ++missing > inner) return;
  }
  int32_t rows = z->column_of[x.view / 2] ? 4 : 2;
  for (int32_t row = 0; row < rows && high - low < MAX_ROW_MAGNITUDE / (inner + 2); row++) {
    int64_t sign = row & 1 ? -1 : 1;
    add_term(z, sign * (row < 2 ? 1 : high - low), z->tops[x.view]);
    add_term(z, row < 2 ? sign : -sign, row < 2 ? z->tops[x.view ^ 1] : x);
    LSDL_EACH(const lsdl_value_literal, v, table->literals) {
      lsdl_integer indicator;
      if (v->value > low && v->value < high && as_indicator(z, v->literal, &indicator))
        add_term(z, sign * (row < 2 ? 1 : v->value - low), indicator);
    }
    end_row(z, row < 2 ? sign : -sign * low);
  }
}

/* The terms are at most the limit under the condition, and otherwise at their greatest. */
static void end_conditional(lineariser *z, lsdl_literal condition, lsdl_wide limit) {
  lsdl_wide excess = -limit;
  lsdl_integer indicator;
  LSDL_EACH(const lsdl_product, t, z->terms)
    excess += (lsdl_wide)t->coefficient * lsdl_highest(z->l, t->x);
  if (lsdl_is_true(z->l, condition)) return end_row(z, limit);
  if (excess <= 0 || excess > MAX_ROW_MAGNITUDE || !as_indicator(z, condition, &indicator))
    return (void)(z->terms.count = 0);
  add_term(z, (int64_t)excess, indicator), end_row(z, limit + excess);
}

static void add_inequalities(lineariser *z, bool certain) {
  lsdl_learner *l = z->l;
  LSDL_EACH(const lsdl_inequality, row, l->rows) {
    if (lsdl_is_true(l, row->condition) != certain) continue;
    for (int32_t i = 0; i < row->count; i++)
      add_term(z, row->terms[i].coefficient, (lsdl_integer){0, row->terms[i].view});
    end_conditional(z, row->condition, row->limit);
  }
  for (lsdl_view view = 0; view < z->known; view++) {
    LSDL_EACH(const lsdl_difference_edge, edge, l->listeners[view].edges) {
      if (edge->from != view || edge->from > (edge->to ^ 1) ||
          lsdl_is_true(l, edge->condition) != certain)
        continue;
      add_term(z, 1, (lsdl_integer){0, edge->from}),
          add_term(z, 1, (lsdl_integer){0, edge->to ^ 1});
      end_conditional(z, edge->condition, -edge->lag);
    }
  }
}

/* One literal may be a bound on an integer, which then holds unless another is true. */
static void add_clause(void *listener, const lsdl_literal *literals, int32_t count) {
  lineariser *z = listener;
  lsdl_integer indicator;
  const lsdl_literal *bound = NULL;
  if (z->s->entries.count + count > MAX_ENTRIES) return;
  for (const lsdl_literal *p = literals; p < literals + count; p++) {
    if (as_indicator(z, *p, &indicator)) continue;
    if (bound || !lsdl_is_bounded(z->l, (lsdl_integer){0, p->view})) return;
    bound = p;
  }
  int64_t weight = bound ? bound->bound - z->l->bounds[bound->view] : 1;
  if (weight > MAX_ROW_MAGNITUDE / count) return;
  /* A variable's own values are said better by its two rows. */
  if (bound && bound->view < z->known && z->tops[bound->view].view && count == 2) return;
  for (const lsdl_literal *p = literals; p < literals + count; p++)
    if (as_indicator(z, *p, &indicator)) add_term(z, -weight, indicator);
  if (bound) add_term(z, -1, (lsdl_integer){0, bound->view});
  end_row(z, bound ? -bound->bound : -1);
}

static void add_sets(lineariser *z) {
  lsdl_integer indicator;
  LSDL_EACH(const lsdl_literal, p, z->l->sets) {
    if (!p->view) end_row(z, 1);
    else if (as_indicator(z, *p, &indicator)) add_term(z, 1, indicator);
  }
}

void lsdl_linearise(lsdl_learner *l, lsdl_simplex *s, lsdl_lp_columns *columns) {
  lineariser z = {l, s, columns, .known = 2 * l->count};
  z.tops = lsdl_alloc(l->heap, (size_t)z.known, sizeof *z.tops);
  for (lsdl_view view = 0; z.tops && view < z.known; view += 2)
    name_ends(&z, (lsdl_integer){0, view});
  z.column_of = lsdl_alloc(l->heap, (size_t)l->count, sizeof *z.column_of);
  if (lsdl_had_room(l, z.tops && z.column_of) && l->fault == LSDL_OK) {
    add_inequalities(&z, true), add_sets(&z);
    for (lsdl_view view = 0; view < z.known; view += 2)
      if (z.tops[view].view && z.tops[view ^ 1].view) add_values(&z, (lsdl_integer){0, view});
    lsdl_each_clause(l, add_clause, &z);
    add_inequalities(&z, false);
  }
  lsdl_free(l->heap, z.tops), lsdl_free(l->heap, z.column_of), LSDL_RELEASE(l->heap, z.terms);
}
