/* The least distances between variables that a component's constraints state. */
#ifndef LSDL_PRECEDENCES_H
#define LSDL_PRECEDENCES_H

#include "search/improve/quest.h"
#include "search/schedule/ties.h"

/* from + lag =< to */
typedef struct {
  lsdl_var from, to;
  lsdl_wide lag;
} lsdl_precedence;

typedef struct {
  lsdl_tie *ties; /* the distances that are exact */
  LSDL_VECTOR(lsdl_precedence) list;
  bool *covered; /* by id: the constraint holds once every variable is as early as these allow */
} lsdl_precedences;

/* Reads them under the current domains. False if out of memory. The caller releases the list either
 * way; the rest is in the arena. */
bool lsdl_read_precedences(lsdl_quest *q, lsdl_arena *memory, lsdl_precedences *found);

#endif
