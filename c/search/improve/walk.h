/* Random moves from one solution to another. */
#ifndef LSDL_WALK_H
#define LSDL_WALK_H

#include "search/improve/network.h"

typedef enum {
  LSDL_CHANGE,    /* one variable takes another value */
  LSDL_MEND,      /* and others mend what that breaks */
  LSDL_KEMPE,     /* and its two values change places in all that that breaks */
  LSDL_SWAP,      /* two variables of one constraint exchange their values */
  LSDL_SWAP_MEND, /* and others mend what that breaks */
  LSDL_SWAP_RUNS, /* and so do the variables that follow them */
  LSDL_REVERSE,   /* a stretch of a permutation is reversed */
  LSDL_ROTATE,    /* or its one end moves to the other */
  LSDL_WALK_MOVES
} lsdl_walk_move;

enum { LSDL_MAX_MOVED = 64 };

/* How often a kind of swap was tried, and kept. */
typedef struct {
  float tried, kept;
} lsdl_swap_record;

typedef struct {
  lsdl_network *network;
  lsdl_random *random;
  int32_t *positions; /* room for those of any constraint */
  lsdl_var moved[LSDL_MAX_MOVED];
  int32_t count;
  /* Some values are nearly alike, such as cars with one option between them. */
  lsdl_swap_record by_values[64][64], all_swaps, *last_swap;
} lsdl_walker;

/* The searched variable x itself, or one that it is computed from; LSDL_NO_VAR if none was found.
 */
lsdl_var lsdl_draw_source(lsdl_walker *w, lsdl_var x);

/* Makes a move that starts at the searched variable x, and leaves only that in the journal. False,
 * with nothing changed, unless it gives another solution. */
bool lsdl_walk(lsdl_walker *w, lsdl_walk_move move, lsdl_var x);

/* The same for a given change. */
bool lsdl_walk_to(lsdl_walker *w, lsdl_var x, int64_t value);

/* Tells that the last move is kept. */
void lsdl_walk_on(lsdl_walker *w);

#endif
