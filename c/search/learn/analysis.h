/* What a conflict teaches. */
#ifndef LSDL_ANALYSIS_H
#define LSDL_ANALYSIS_H

#include "search/learn/learner.h"

/* Adds to l->explanation literals that were true before an event at this time, which is not a
 * decision, and that imply its view's being at least needed. */
void lsdl_explain_event(lsdl_learner *l, const lsdl_rise *e, int64_t needed, int32_t time);

/* Learns the first-UIP nogood of l->conflict, goes back to where that prunes, and prunes. False on
 * a fault, or if no decision is to blame: it then sets the core, or l->refuted. */
bool lsdl_learn_from_conflict(lsdl_learner *l);

#endif
