/* The best solution that any thread has found, and what has been proved about it. The caller locks.
 */
#ifndef LSDL_BOARD_H
#define LSDL_BOARD_H

#include "search/improve/quest.h"

typedef struct {
  int64_t cost;
  lsdl_wide floor; /* while the earlier ranks keep their costs */
} lsdl_posted_rank;

typedef struct {
  int64_t *values; /* indexed by variable */
  lsdl_posted_rank *ranks;
  int32_t rank_count;
} lsdl_board;

/* False if out of memory. It must be released either way. */
bool lsdl_board_init(lsdl_board *board, lsdl_store *store, int32_t rank_count);
void lsdl_board_release(lsdl_board *board, lsdl_store *store);

/* Posts the quest's best solution if that is better. True if the board's is better. */
bool lsdl_board_trade_best(lsdl_board *board, const lsdl_quest *q);

/* The higher of this floor of a rank and the board's, if the two are for the same earlier costs. */
lsdl_wide lsdl_board_trade_floor(lsdl_board *board, const lsdl_quest *q, int32_t rank,
                                 lsdl_wide floor);

#endif
