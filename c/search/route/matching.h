/* The cheapest way for each row to take a column, within the columns' loads and the store's
 * domains. It is found by shortest augmenting paths. */
#ifndef LSDL_MATCHING_H
#define LSDL_MATCHING_H

#include "search/route/costs.h"

typedef struct {
  const lsdl_costs *costs;
  int32_t *open, *open_count; /* the columns that each row has left, in rows of full length */
  int32_t *taken;             /* by row */
  int64_t *prices;            /* by column */
  int64_t *least;             /* by row: its cheapest entry plus price */
  int64_t bound;              /* no assignment has a lower total */

  int32_t *load, *source, *unscanned; /* by column */
  int64_t *distance;
} lsdl_matching;

/* False if out of memory. The arena holds all of its memory. */
bool lsdl_matching_init(lsdl_matching *m, const lsdl_costs *costs, lsdl_arena *arena);

/* LSDL_FAILED if there is no assignment; LSDL_LIMIT at the deadline. */
lsdl_status lsdl_match(lsdl_matching *m, lsdl_store *store);

static inline int32_t *lsdl_open_in_row(const lsdl_matching *m, int32_t row) {
  return m->open + (size_t)row * (size_t)m->costs->columns;
}

/* An assignment that has this entry exceeds the bound by so much at least. */
static inline int64_t lsdl_reduced_cost(const lsdl_matching *m, int32_t row, int32_t column) {
  return lsdl_cost_row(m->costs, row)[column] + m->prices[column] - m->least[row];
}

#endif
