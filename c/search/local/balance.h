/* Lagrangian search on a separable model. Each site has a row with the cost of each slot, so a swap
 * is priced by four look-ups. */
#ifndef LSDL_BALANCE_H
#define LSDL_BALANCE_H

#include "search/local/method.h"
#include "search/local/separable.h"

typedef struct {
  lsdl_counts *counts;
  lsdl_random *random;
  int64_t until_work, until_iterations;
  int32_t fewest; /* violated sums that it has reached; 0 at first */
} lsdl_balancing;

/* Starts from the values, indexed by variable, and leaves its last ones there: with LSDL_OK, a
 * solution. */
lsdl_status lsdl_balance(lsdl_separable *m, lsdl_balancing *job, int64_t *values);

#endif
