/* Branch and bound on the order of tasks. It never steps through times, and it assumes nothing of
 * the other constraints or of the objective. */
#ifndef LSDL_ORDERING_H
#define LSDL_ORDERING_H

#include "search/schedule/clashes.h"

typedef struct {
  lsdl_clash clash;
  lsdl_branch mode; /* the choice instead, unless its variable is LSDL_NO_VAR */
  int32_t height, refusals;
  bool second;
} lsdl_decision;

typedef struct {
  lsdl_clashes clashes;
  LSDL_VECTOR(lsdl_decision) path;
  lsdl_wide limit;   /* on the objective; it falls below each solution found */
  int64_t nodes;     /* that are left */
  int64_t leaf_work; /* for the general search of what is open once no tasks clash */
} lsdl_ordering;

/* False if out of memory. It must be released either way. */
bool lsdl_ordering_init(lsdl_ordering *o, lsdl_quest *q, const lsdl_layout *layout,
                        lsdl_arena *memory);
void lsdl_ordering_release(lsdl_ordering *o);

void lsdl_ordering_start(lsdl_ordering *o, lsdl_wide limit, int64_t nodes);

/* Searches from the store as the caller has narrowed it, which the caller backtracks. After
 * LSDL_LIMIT it can go on from an equal store. LSDL_FAILED if the tree is exhausted, which proves
 * nothing. */
lsdl_status lsdl_ordering_search(lsdl_ordering *o, int64_t until);

#endif
