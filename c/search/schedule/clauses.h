/* Reads constraints that say that one of a few comparisons of times holds, through any connectives,
 * Booleans and big constants. */
#ifndef LSDL_CLAUSES_H
#define LSDL_CLAUSES_H

#include "search/improve/quest.h"

enum { LSDL_MAX_CASES = 4 };

/* The sum of up to two variables and the lag is at most later, or at most 0 if that is missing. */
typedef struct {
  lsdl_var earlier[2], later;
  lsdl_wide lag;
} lsdl_case;

/* One of the cases holds, or the two sides of unequal differ. */
typedef struct {
  lsdl_case cases[LSDL_MAX_CASES], unequal;
  int32_t count;
  bool has_unequal;
  const lsdl_constraint *source; /* one that says just that, or NULL */
} lsdl_clause;

/* False if out of memory. */
typedef bool (*lsdl_clause_taker)(void *taker, const lsdl_clause *clause);

/* Passes on those with at least two cases. False if out of memory. */
bool lsdl_read_clauses(const lsdl_quest *q, lsdl_arena *memory, lsdl_clause_taker take,
                       void *taker);

#endif
