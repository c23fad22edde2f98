/* What the searches have done, for the statistics. */
#ifndef LSDL_COUNTS_H
#define LSDL_COUNTS_H

#include "base/basics.h"

typedef struct {
  int64_t iterations, moves, multiplier_updates, pruned;
  int64_t nodes, conflicts, nogoods;
} lsdl_counts;

#endif
