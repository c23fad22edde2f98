/* Tabu search on the blocks of a critical path: an operation moves to an end of its block, or from
 * an end into it (N7 of Zhang, Li, Guan and Rao, 2007), priced as by Balas and Vazacopoulos. */
#ifndef LSDL_BLOCKS_H
#define LSDL_BLOCKS_H

#include "search/schedule/shop.h"

typedef struct {
  lsdl_shop *shop;
  lsdl_random *random;
  int64_t clock;
  int64_t *barred_until; /* by a hash of two operations: the first may not get before the second */
  uint64_t mask;
  struct lsdl_member *block;
} lsdl_blocks;

/* False if out of memory. */
bool lsdl_blocks_init(lsdl_blocks *b, lsdl_shop *shop, lsdl_random *random, lsdl_arena *memory);

/* Makes the best move that is not barred, or that should bring the lateness below the record.
 * False if no order of a machine delays the critical path. */
bool lsdl_blocks_move(lsdl_blocks *b, int64_t record);

#endif
