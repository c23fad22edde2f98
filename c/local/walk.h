/* Random moves from one solution to another, for a searcher that is focused and violates nothing.
 */
#ifndef LSDL_WALK_H
#define LSDL_WALK_H

#include "local/searcher.h"

typedef enum {
  LSDL_CHANGE,    /* one variable takes another value */
  LSDL_MEND,      /* and others mend what that breaks */
  LSDL_KEMPE,     /* and its two values change places in all that that breaks */
  LSDL_SWAP,      /* two variables of one constraint exchange their values */
  LSDL_SWAP_MEND, /* and others mend what that breaks */
  LSDL_SWAP_RUNS, /* and so do the variables that follow them */
  LSDL_REARRANGE, /* a stretch of a permutation is reversed or rotated */
  LSDL_WALK_MOVES
} lsdl_walk_move;

/* The searched variable x itself, or one that it is computed from; LSDL_NO_VAR if none was found.
 */
lsdl_var lsdl_draw_source(lsdl_searcher *s, lsdl_var x);

/* Whether x is open, and not computed from others. */
bool lsdl_is_searched(const lsdl_searcher *s, lsdl_var x);

/* Makes a move that starts at the searched variable x. LSDL_OK if that gives another solution;
 * LSDL_FAILED, with nothing changed, if not. */
lsdl_status lsdl_walk(lsdl_searcher *s, lsdl_walk_move move, lsdl_var x);

/* Undoes the last move. */
void lsdl_walk_back(lsdl_searcher *s);

#endif
