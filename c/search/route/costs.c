#include "search/route/costs.h"

#define MAX_REST ((lsdl_wide)1 << 120)

enum { HEADROOM = 1 << 10 }; /* entries so many times the cheapest in their rows are kept exact */

bool lsdl_costs_allocate(lsdl_store *store, lsdl_costs *costs, int32_t rows, int32_t columns) {
  if (!rows || !columns || (int64_t)rows * columns > LSDL_MAX_COST_ENTRIES) return false;
  costs->rows = rows, costs->columns = columns;
  costs->entries = lsdl_alloc(&store->heap, (size_t)rows * (size_t)columns, sizeof *costs->entries);
  costs->loads = lsdl_alloc(&store->heap, (size_t)columns, sizeof *costs->loads);
  if (!costs->entries || !costs->loads) return lsdl_fault(store, LSDL_NO_MEMORY);
  for (int32_t row = 0; row < rows; row++) {
    int64_t *entries = lsdl_cost_row(costs, row);
    for (int32_t column = 0; column < columns; column++) entries[column] = LSDL_SUP;
    if (!lsdl_spend(store, 3 * (int64_t)columns)) return false;
  }
  return true;
}

/* Entries are only ever rounded down, so bounds stay bounds. */
bool lsdl_costs_normalise(lsdl_store *store, lsdl_costs *costs) {
  int64_t limit = LSDL_MAX_COST_TOTAL / costs->rows;
  for (int32_t row = 0; row < costs->rows; row++) {
    const int64_t *entries = lsdl_cost_row(costs, row);
    int64_t least = LSDL_SUP;
    for (int32_t column = 0; column < costs->columns; column++)
      least = LSDL_MIN(least, entries[column]);
    lsdl_wide needed = least == LSDL_SUP ? 0
                       : least < 0       ? -(lsdl_wide)least
                                         : (lsdl_wide)least * HEADROOM;
    while (needed >> costs->scale >= limit) costs->scale++;
    if (!lsdl_spend(store, costs->columns)) return false;
  }
  for (int32_t row = 0; row < costs->rows; row++) {
    int64_t *entries = lsdl_cost_row(costs, row);
    for (int32_t column = 0; column < costs->columns; column++)
      entries[column] = entries[column] == LSDL_SUP
                            ? LSDL_FORBIDDEN
                            : LSDL_MIN(entries[column] >> costs->scale, limit);
    if (!lsdl_spend(store, costs->columns)) return false;
  }
  return true;
}

void lsdl_costs_release(lsdl_heap *heap, lsdl_costs *costs) {
  lsdl_free(heap, costs->entries), lsdl_free(heap, costs->loads);
  lsdl_free(heap, costs->values), lsdl_free(heap, costs->cells);
  LSDL_RELEASE(heap, costs->rest.terms);
  *costs = (lsdl_costs){0};
}

static int32_t open_cells(const lsdl_store *store, const lsdl_costs *costs, int32_t row,
                          int32_t *columns) {
  int32_t count = 0;
  for (int32_t column = 0; column < costs->columns; column++) {
    if (lsdl_cost_row(costs, row)[column] == LSDL_FORBIDDEN) continue;
    lsdl_var x = lsdl_entry_literal(costs, row, column).var;
    if (x != LSDL_NO_VAR && lsdl_dom(store, x)->min) return columns[0] = column, 1;
    if (x == LSDL_NO_VAR || lsdl_dom(store, x)->max) columns[count++] = column;
  }
  return count;
}

int32_t lsdl_open_columns(const lsdl_store *store, const lsdl_costs *costs, int32_t row,
                          int32_t *columns) {
  if (costs->cells) return open_cells(store, costs, row, columns);
  int32_t count = 0;
  LSDL_EACH_RUN(run, lsdl_dom(store, costs->variables[row])) {
    int32_t column = costs->is_circuit ? (int32_t)run.low - 1
                                       : lsdl_lower_bound(costs->values, costs->columns, run.low);
    for (; column < costs->columns && costs->values[column] <= run.high; column++)
      if (lsdl_cost_row(costs, row)[column] != LSDL_FORBIDDEN) columns[count++] = column;
  }
  return count;
}

int32_t lsdl_best_column(const lsdl_quest *q, const lsdl_costs *costs, int32_t row) {
  if (!costs->cells)
    return lsdl_index_of(costs->values, costs->columns, lsdl_best(q, costs->variables[row]));
  for (int32_t column = 0; column < costs->columns; column++) {
    lsdl_var x = lsdl_entry_literal(costs, row, column).var;
    if (x != LSDL_NO_VAR && lsdl_best(q, x)) return column;
  }
  return costs->columns - 1;
}

bool lsdl_take_column(lsdl_store *store, const lsdl_costs *costs, int32_t row, int32_t column) {
  lsdl_option literal = lsdl_entry_literal(costs, row, column);
  store->meter.work += 100;
  if (literal.var != LSDL_NO_VAR) return lsdl_fix(store, literal.var, literal.value);
  for (int32_t other = 0; other < costs->columns; other++) {
    lsdl_var x = lsdl_entry_literal(costs, row, other).var;
    if (x != LSDL_NO_VAR && !lsdl_fix(store, x, 0)) return false;
  }
  return true;
}

/* False if it is not known. */
static bool find_least_rest(lsdl_store *store, const lsdl_costs *costs, lsdl_wide *least) {
  *least = costs->rest.constant;
  store->meter.work += 3 * (int64_t)costs->rest.terms.count;
  for (int32_t i = 0; i < costs->rest.terms.count && lsdl_abs(*least) <= MAX_REST; i++) {
    lsdl_term term = costs->rest.terms.at[i];
    const lsdl_domain *d = lsdl_dom(store, term.var);
    int64_t bound = term.coefficient > 0 ? d->min : d->max;
    if (!lsdl_is_value(bound)) return false;
    *least += (lsdl_wide)term.coefficient * bound;
  }
  return lsdl_abs(*least) <= MAX_REST;
}

int64_t lsdl_allowance(const lsdl_quest *q, const lsdl_costs *costs) {
  lsdl_wide limit = 0, rest;
  if (costs->is_objective)
    limit = LSDL_MIN(lsdl_best_cost(q) - 1, lsdl_widen(lsdl_dom(q->store, q->objective)->max));
  if (!find_least_rest(q->store, costs, &rest)) return LSDL_MAX_COST_TOTAL;
  lsdl_wide allowance = (limit - rest) >> costs->scale;
  return (int64_t)LSDL_MAX(LSDL_MIN(allowance, LSDL_MAX_COST_TOTAL), -LSDL_MAX_COST_TOTAL - 1);
}

void lsdl_raise_floor(lsdl_quest *q, const lsdl_costs *costs, int64_t total) {
  lsdl_wide rest;
  if (!costs->is_objective || !find_least_rest(q->store, costs, &rest)) return;
  lsdl_wide floor = LSDL_MIN(rest + total * ((lsdl_wide)1 << costs->scale), lsdl_best_cost(q));
  q->floor = LSDL_MAX(q->floor, floor);
}

bool lsdl_is_nearly_symmetric(const lsdl_costs *costs) {
  enum { SAMPLED_ROWS = 100, TOLERANCE = 8 };
  lsdl_wide skew = 0, spread = 0;
  for (int32_t i = 0; i < costs->rows; i += 1 + costs->rows / SAMPLED_ROWS) {
    const int64_t *from = lsdl_cost_row(costs, i);
    int64_t least = LSDL_FORBIDDEN;
    for (int32_t j = 0; j < costs->rows; j++) least = LSDL_MIN(least, from[j]);
    for (int32_t j = 0; j < costs->rows; j++) {
      int64_t back = lsdl_cost_row(costs, j)[i];
      if (from[j] != LSDL_FORBIDDEN && back != LSDL_FORBIDDEN)
        skew += lsdl_abs(from[j] - back), spread += from[j] - least;
    }
  }
  return TOLERANCE * skew < spread;
}
