/* Pairs of tasks of which one must end before the other starts, however the store says so. */
#ifndef LSDL_DISJUNCTIONS_H
#define LSDL_DISJUNCTIONS_H

#include "schedule/layout.h"

typedef struct {
  lsdl_task tasks[2];
} lsdl_disjunction;

typedef LSDL_VECTOR(lsdl_disjunction) lsdl_disjunctions;

/* Lists them, and marks the constraints that they cover. Starts that must all differ go straight
 * into the layout, as a machine. False if out of memory. */
bool lsdl_find_disjunctions(lsdl_quest *q, lsdl_layout *layout, lsdl_disjunctions *found);

#endif
