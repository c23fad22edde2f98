/* Classes of variables that lie at fixed distances from each other, such as a start and its end. */
#ifndef LSDL_TIES_H
#define LSDL_TIES_H

#include "store/narrow.h"

/* Points an array at count zeroed items from an arena. False if out of memory. */
#define LSDL_TAKE(arena, array, count)                                                             \
  (((array) = lsdl_arena_alloc(arena, (size_t)(count), sizeof *(array))) != NULL)

/* A variable plus an integer. */
typedef struct {
  lsdl_var var;
  lsdl_wide offset;
} lsdl_tie;

/* Ties are an array indexed by variable, in which each variable starts alone. NULL if out of
 * memory. */
lsdl_tie *lsdl_new_ties(const lsdl_store *store, lsdl_arena *arena);

/* x in terms of the variable that stands for its class. */
lsdl_tie lsdl_tie_of(lsdl_tie *ties, lsdl_var x);

/* Notes that x = y + offset. */
void lsdl_tie_up(lsdl_tie *ties, lsdl_var x, lsdl_var y, lsdl_wide offset);

#endif
