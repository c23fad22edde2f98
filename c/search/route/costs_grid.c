/* Finds the costs of an assignment that is written as a matrix of 0/1 variables. A line is a
 * constraint on how many of some variables are 1. Rows are lines that share no variable and allow
 * one at most; columns are lines that share none and cross each row once at most. */
#include "search/route/costs.h"

typedef struct {
  int32_t row, column; /* from 1; 0 for none */
} crossing;

typedef struct {
  lsdl_load load;
  int32_t size;                /* its open variables */
  const lsdl_constraint *last; /* for a row, the last line that was seen to cross it */
} line;

typedef struct {
  lsdl_store *store;
  crossing *crossings; /* by variable */
  LSDL_VECTOR(line) rows, columns;
  lsdl_goal goal;
} grid;

static bool is_open(const lsdl_store *store, lsdl_var x) {
  return !lsdl_is_fixed(lsdl_dom(store, x));
}

/* A total that is a variable stands for its bounds. */
static bool read_line(const lsdl_store *store, const lsdl_constraint *c, line *found) {
  const lsdl_linear *linear = lsdl_as_linear(c);
  if (!linear || c->standing != LSDL_ACTIVE || linear->relation == LSDL_SUM_UNEQUAL) return false;
  lsdl_interval others = {linear->constant, linear->constant};
  int64_t sign = 0;
  *found = (line){0};
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[i]);
    int64_t coefficient = linear->coefficients[i];
    if (d->min == 0 && d->max == 1 && i != c->output) {
      if (lsdl_abs(coefficient) != 1 || coefficient == -sign) return false;
      sign = coefficient, found->size++;
    } else if (lsdl_is_fixed(d) || (i == c->output && lsdl_is_finite(d))) {
      others.low += (lsdl_wide)coefficient * (coefficient > 0 ? d->min : d->max);
      others.high += (lsdl_wide)coefficient * (coefficient > 0 ? d->max : d->min);
    } else {
      return false;
    }
  }
  if (linear->relation == LSDL_SUM_AT_MOST) others.high = LSDL_UNBOUNDED;
  lsdl_wide least = sign > 0 ? -others.high : others.low,
            most = sign > 0 ? -others.low : others.high;
  if (found->size < 2 || least > found->size || most < 0) return false;
  found->load = (lsdl_load){(int32_t)LSDL_MAX(least, 0), (int32_t)LSDL_MIN(most, found->size)};
  return true;
}

static bool is_cell(const grid *g, const lsdl_constraint *c, int32_t position) {
  return position != c->output && is_open(g->store, c->scope[position]);
}

static bool try_row(grid *g, const lsdl_constraint *c, line row) {
  for (int32_t i = 0; i < c->arity; i++)
    if (is_cell(g, c, i) && g->crossings[c->scope[i]].row) return true;
  if (!LSDL_PUSH(&g->store->heap, g->rows, row)) return lsdl_fault(g->store, LSDL_NO_MEMORY);
  for (int32_t i = 0; i < c->arity; i++)
    if (is_cell(g, c, i)) g->crossings[c->scope[i]].row = g->rows.count;
  return true;
}

static bool try_column(grid *g, const lsdl_constraint *c, line column) {
  int32_t earlier = -1;
  for (int32_t i = 0; i < c->arity; i++) {
    if (!is_cell(g, c, i)) continue;
    crossing at = g->crossings[c->scope[i]];
    if (!at.row || g->rows.at[at.row - 1].last == c || (earlier >= 0 && at.column != earlier))
      return true;
    g->rows.at[at.row - 1].last = c, earlier = at.column;
  }
  if (earlier > 0) {
    line *same = &g->columns.at[earlier - 1];
    same->load.least = LSDL_MAX(same->load.least, column.load.least);
    if (same->size == column.size) same->load.most = LSDL_MIN(same->load.most, column.load.most);
    return true;
  }
  if (!LSDL_PUSH(&g->store->heap, g->columns, column)) return lsdl_fault(g->store, LSDL_NO_MEMORY);
  for (int32_t i = 0; i < c->arity; i++)
    if (is_cell(g, c, i)) g->crossings[c->scope[i]].column = g->columns.count;
  return true;
}

static bool find_lines(const lsdl_quest *q, grid *g) {
  enum { FULL_ROWS, OTHER_ROWS, COLUMNS };
  for (int32_t pass = FULL_ROWS; pass <= (g->rows.count ? COLUMNS : OTHER_ROWS); pass++) {
    LSDL_EACH_ID(id, &q->component->constraints) {
      const lsdl_constraint *c = g->store->constraints.at[id];
      line found;
      if (!lsdl_spend(g->store, 5 + 5 * (int64_t)c->arity)) return false;
      if (!read_line(g->store, c, &found)) continue;
      bool is_row = found.load.most == 1 && found.load.least == (pass == FULL_ROWS);
      if (pass == COLUMNS ? !try_column(g, c, found) : is_row && !try_row(g, c, found))
        return false;
    }
  }
  return g->rows.count > 1 && g->columns.count > 1;
}

/* Gives a column of its own to each cell that has none. False unless most cells had one, and most
 * rows bear on the goal. */
static bool complete_columns(const lsdl_quest *q, grid *g) {
  int64_t crossed = 0, alone = 0, weighted = 0;
  LSDL_EACH_ID(x, &q->component->variables) {
    crossing *at = &g->crossings[x];
    if (!at->row) continue;
    weighted += g->goal.weights[x] != 0, crossed += at->column != 0;
    if (at->column) continue;
    if (!LSDL_PUSH(&g->store->heap, g->columns, (line){.load = {0, 1}}))
      return lsdl_fault(g->store, LSDL_NO_MEMORY);
    at->column = g->columns.count, alone++;
  }
  return crossed > alone && 2 * weighted > g->rows.count;
}

/* The last column is for rows that take no cell. */
static bool fill(const lsdl_quest *q, const grid *g, lsdl_costs *costs) {
  lsdl_store *store = g->store;
  int32_t rows = g->rows.count, none = g->columns.count;
  if (!lsdl_costs_allocate(store, costs, rows, none + 1)) return false;
  size_t size = (size_t)rows * (size_t)costs->columns;
  if (!(costs->cells = lsdl_alloc(&store->heap, size, sizeof *costs->cells)))
    return lsdl_fault(store, LSDL_NO_MEMORY);
  for (size_t i = 0; i < size; i++) costs->cells[i] = LSDL_NO_VAR;
  for (int32_t column = 0; column < none; column++)
    costs->loads[column] = g->columns.at[column].load;
  costs->loads[none] = (lsdl_load){0, rows};
  for (int32_t row = 0; row < rows; row++)
    if (!g->rows.at[row].load.least) lsdl_cost_row(costs, row)[none] = 0;
  LSDL_EACH_ID(x, &q->component->variables) {
    crossing at = g->crossings[x];
    if (!at.row) continue;
    int32_t entry = (at.row - 1) * costs->columns + at.column - 1;
    costs->cells[entry] = x, costs->entries[entry] = g->goal.weights[x];
  }
  costs->is_objective = true, costs->rest.constant = g->goal.sum.constant;
  for (int32_t i = 0; i < g->goal.sum.terms.count; i++) {
    lsdl_term term = g->goal.sum.terms.at[i];
    if (!g->crossings[term.var].row && !LSDL_PUSH(&store->heap, costs->rest.terms, term))
      return lsdl_fault(store, LSDL_NO_MEMORY);
  }
  return lsdl_costs_normalise(store, costs);
}

lsdl_status lsdl_costs_of_grid(lsdl_quest *q, lsdl_costs *costs) {
  if (q->objective == LSDL_NO_VAR) return LSDL_FAILED;
  lsdl_heap *heap = &q->store->heap;
  grid g = {.store = q->store};
  if (!(g.crossings = lsdl_alloc(heap, (size_t)q->store->domains.count, sizeof *g.crossings)))
    return LSDL_NO_MEMORY;
  bool found = find_lines(q, &g) && lsdl_goal_of_objective(q, &g.goal) && complete_columns(q, &g) &&
               fill(q, &g, costs);
  lsdl_free(heap, g.crossings), lsdl_goal_release(heap, &g.goal);
  LSDL_RELEASE(heap, g.rows), LSDL_RELEASE(heap, g.columns);
  return lsdl_outcome(q->store, found);
}
