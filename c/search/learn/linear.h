/* Linear inequalities under conditions: edges for differences, and rows for the rest. */
#ifndef LSDL_LEARN_LINEAR_H
#define LSDL_LEARN_LINEAR_H

#include "search/learn/learner.h"

/* Whether a term with this reach cannot use up the slack. */
static inline bool lsdl_is_out_of_reach(int64_t reach, lsdl_wide slack) {
  return slack >= reach && reach < INT64_MAX;
}

/* These three return false on a conflict or a fault. */
bool lsdl_follow_edges(lsdl_learner *l, lsdl_view view);
bool lsdl_propagate_row(lsdl_learner *l, int32_t id);

/* Finds a conflict if the latest bound is creeping round a cycle of differences. */
bool lsdl_rule_out_cycle(lsdl_learner *l);

/* Adds to l->explanation why the row gave the needed literal at this time. The term is its index,
 * or -1 for the negation of the condition. */
void lsdl_explain_row(lsdl_learner *l, const lsdl_inequality *row, int32_t term,
                      lsdl_literal needed, int32_t time);

#endif
