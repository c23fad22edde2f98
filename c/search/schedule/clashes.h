/* A clash is a set of tasks that overload a resource if each starts as early as it can. In every
 * solution one of them ends before another starts, so branching on that loses nothing. */
#ifndef LSDL_CLASHES_H
#define LSDL_CLASHES_H

#include "constraints/scheduling/timeline.h"
#include "search/schedule/layout.h"

/* Task first ends before task second starts. */
typedef struct {
  int32_t first, second;
} lsdl_way;

typedef struct {
  lsdl_way way; /* the most promising */
  int64_t ways; /* that are left */
  bool is_pair; /* if the way is not taken, its reverse must be */
} lsdl_clash;

typedef struct {
  lsdl_way way;
  int32_t next;
} lsdl_refusal;

typedef struct {
  lsdl_quest *q;
  const lsdl_layout *layout;
  bool guided;       /* prefer the ways of the best solution */
  bool noisy;        /* vary the choices at random */
  int64_t *failures; /* by slot; clashes of tasks that have often failed come first */

  LSDL_VECTOR(lsdl_refusal) refusals; /* the ways that the branch has ruled out, oldest first */
  int32_t *last_refusal;              /* by the slot of the first task, from 1 */

  struct lsdl_extent *extents;
  lsdl_moment *order, *running;
} lsdl_clashes;

/* False if out of memory. It must be released either way. */
bool lsdl_clashes_init(lsdl_clashes *self, lsdl_quest *q, const lsdl_layout *layout,
                       lsdl_arena *memory);
void lsdl_clashes_release(lsdl_clashes *self);

/* False if out of memory. */
bool lsdl_refuse_way(lsdl_clashes *self, lsdl_way way);
void lsdl_keep_refusals(lsdl_clashes *self, int32_t count);

/* Finds the most pressing one. LSDL_FAILED if there is none. */
lsdl_status lsdl_find_clash(lsdl_clashes *self, lsdl_clash *clash);

#endif
