#include "solve/board.h"

bool lsdl_board_init(lsdl_board *board, lsdl_store *store, int32_t rank_count) {
  board->values = lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof *board->values);
  board->ranks = lsdl_alloc(&store->heap, (size_t)rank_count, sizeof *board->ranks);
  if (!board->values || !board->ranks) return false;
  for (board->rank_count = 0; board->rank_count < rank_count; board->rank_count++)
    board->ranks[board->rank_count] = (lsdl_posted_rank){LSDL_SUP, -LSDL_UNBOUNDED};
  return true;
}

void lsdl_board_release(lsdl_board *board, lsdl_store *store) {
  lsdl_free(&store->heap, board->values);
  lsdl_free(&store->heap, board->ranks);
}

static int32_t first_difference(const lsdl_board *board, const lsdl_quest *q) {
  int32_t rank = 0;
  while (rank < board->rank_count && board->ranks[rank].cost == lsdl_best(q, q->ranks[rank]))
    rank++;
  return rank;
}

bool lsdl_board_trade_best(lsdl_board *board, const lsdl_quest *q) {
  int32_t first = first_difference(board, q);
  if (first == board->rank_count) return false;
  if (board->ranks[first].cost < lsdl_best(q, q->ranks[first])) return true;
  lsdl_copy_values(board->values, q->best, q->component);
  for (int32_t rank = first; rank < board->rank_count; rank++) {
    board->ranks[rank].cost = lsdl_best(q, q->ranks[rank]);
    if (rank > first) board->ranks[rank].floor = -LSDL_UNBOUNDED;
  }
  return false;
}

lsdl_wide lsdl_board_trade_floor(lsdl_board *board, const lsdl_quest *q, int32_t rank,
                                 lsdl_wide floor) {
  if (rank > first_difference(board, q)) return floor;
  /* A floor above the best says only that nothing is better than that. */
  floor = LSDL_MIN(floor, lsdl_best(q, q->ranks[rank]));
  return board->ranks[rank].floor = LSDL_MAX(board->ranks[rank].floor, floor);
}
