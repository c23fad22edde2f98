/* Which literal to try next: by the user's order, or by activity in conflicts (VSIDS). */
#ifndef LSDL_DECISIONS_H
#define LSDL_DECISIONS_H

#include "search/learn/learner.h"

/* An integer is in many conflicts for the sake of the Booleans around it, which are the better
 * decisions; most of all if they say how it is ordered with others. */
static inline float lsdl_weight_for(lsdl_wide span, bool ordered) {
  return span <= 1 ? 1 : span <= 16 ? 0.5F : ordered ? 0.02F : 0.1F;
}

void lsdl_insert_variable(lsdl_learner *l, int32_t variable);

/* For a variable that is no longer fixed. */
static inline void lsdl_reopen_variable(lsdl_learner *l, int32_t variable) {
  if (l->variables[variable].place < 0) lsdl_insert_variable(l, variable);
}

/* After a conflict: later ones count for more. */
void lsdl_decay_activities(lsdl_learner *l);

/* False if all variables are fixed. */
bool lsdl_choose_decision(lsdl_learner *l, lsdl_literal *decision);

#endif
