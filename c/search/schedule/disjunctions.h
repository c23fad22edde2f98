/* Pairs of tasks of which one must end before the other starts, however the store says so. */
#ifndef LSDL_DISJUNCTIONS_H
#define LSDL_DISJUNCTIONS_H

#include "search/schedule/layout.h"

typedef struct {
  lsdl_task tasks[2];
} lsdl_disjunction;

typedef LSDL_VECTOR(lsdl_disjunction) lsdl_disjunctions;

/* Two rectangles that are apart on one axis or the other. The starts along are variables. */
typedef struct {
  lsdl_disjunction along, across;
  const lsdl_constraint *source; /* one that says just that, or NULL */
} lsdl_separation;

typedef LSDL_VECTOR(lsdl_separation) lsdl_separations;

/* Adds a plane if the layout's policy allows, unless the rectangles are few beside its other
 * starts. False if out of memory. */
bool lsdl_gather_plane(lsdl_store *store, lsdl_layout *layout, const lsdl_separations *pairs,
                       int32_t other_starts, lsdl_arena *memory);

/* Lists the pairs, and marks the constraints that they cover. Starts that must all differ go
 * straight into the layout as a machine, and rectangles as a plane. False if out of memory. */
bool lsdl_find_disjunctions(lsdl_quest *q, lsdl_layout *layout, lsdl_disjunctions *found);

#endif
