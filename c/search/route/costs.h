/* A part of the model as a matrix of costs: each row takes one column. In a circuit, rows and
 * columns are nodes, from 0. It is a relaxation: every solution takes allowed entries, within the
 * columns' loads, and their total is at most the allowance if the solution beats the best. */
#ifndef LSDL_COSTS_H
#define LSDL_COSTS_H

#include "search/route/goal.h"

/* The magnitudes of one allowed entry from each row add up to LSDL_MAX_COST_TOTAL at most. */
#define LSDL_MAX_COST_TOTAL (INT64_C(1) << 44)
#define LSDL_FORBIDDEN (INT64_C(1) << 47)

enum { LSDL_MAX_COST_ENTRIES = 1 << 25 };

typedef struct {
  lsdl_var var;
  int64_t value;
} lsdl_option;

typedef struct {
  int32_t least, most;
} lsdl_load;

typedef struct {
  int32_t rows, columns;
  int64_t *entries; /* row by row */
  lsdl_load *loads; /* how many rows take each column */
  bool is_circuit;

  /* Either a variable for each row and a value for each column, in ascending order... */
  const lsdl_var *variables;
  int64_t *values;
  /* ...or a 0/1 variable for each entry. An allowed entry with LSDL_NO_VAR stands for none of them.
   */
  lsdl_var *cells;

  bool is_objective;         /* as in the goal */
  int32_t scale;             /* a unit of cost is 2 to this power in the goal */
  lsdl_objective_terms rest; /* of the goal */
} lsdl_costs;

/* Each starts from zeroed costs, which must be released whatever it returns. LSDL_FAILED if the
 * model has no such part. */

/* The largest circuit, even if nothing puts a cost on its arcs. */
lsdl_status lsdl_costs_of_circuit(lsdl_quest *q, lsdl_costs *costs, int32_t min_nodes,
                                  int32_t max_nodes);
/* The all_different, all_distinct, global_cardinality or circuit that bears most on the goal. */
lsdl_status lsdl_costs_of_assignment(lsdl_quest *q, lsdl_costs *costs);
/* 0/1 variables in the objective, with sums over their rows and columns. */
lsdl_status lsdl_costs_of_grid(lsdl_quest *q, lsdl_costs *costs);

void lsdl_costs_release(lsdl_heap *heap, lsdl_costs *costs);

/* For those three: allocates the loads, and entries that are all LSDL_SUP. False on a fault, or if
 * there are too many. */
bool lsdl_costs_allocate(lsdl_store *store, lsdl_costs *costs, int32_t rows, int32_t columns);
/* Then, once the allowed entries are values: scales them, and forbids the others. */
bool lsdl_costs_normalise(lsdl_store *store, lsdl_costs *costs);

static inline int64_t *lsdl_cost_row(const lsdl_costs *costs, int32_t row) {
  return costs->entries + (size_t)row * (size_t)costs->columns;
}

static inline lsdl_option lsdl_entry_literal(const lsdl_costs *costs, int32_t row, int32_t column) {
  return costs->cells
             ? (lsdl_option){costs->cells[(size_t)row * (size_t)costs->columns + (size_t)column], 1}
             : (lsdl_option){costs->variables[row], costs->values[column]};
}

/* Lists the allowed columns that the store still leaves a row, and returns their number. */
int32_t lsdl_open_columns(const lsdl_store *store, const lsdl_costs *costs, int32_t row,
                          int32_t *columns);

/* The column that a row takes in the best solution. */
int32_t lsdl_best_column(const lsdl_quest *q, const lsdl_costs *costs, int32_t row);

/* Narrows the store so that the row takes the column. */
bool lsdl_take_column(lsdl_store *store, const lsdl_costs *costs, int32_t row, int32_t column);

/* The greatest total that can lead to a better solution under the current domains. It is
 * LSDL_MAX_COST_TOTAL if any can. */
int64_t lsdl_allowance(const lsdl_quest *q, const lsdl_costs *costs);

/* Given the least total of any better solution, raises the quest's floor. */
void lsdl_raise_floor(lsdl_quest *q, const lsdl_costs *costs, int64_t total);

/* For a circuit: whether arcs cost about the same in both directions, where both are allowed. */
bool lsdl_is_nearly_symmetric(const lsdl_costs *costs);

#endif
