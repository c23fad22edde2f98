/* The weighted sum that a search for tours or assignments keeps low. */
#ifndef LSDL_GOAL_H
#define LSDL_GOAL_H

#include "search/improve/quest.h"
#include "search/improve/terms.h"
#include "search/route/dependents.h"

typedef struct {
  lsdl_objective_terms sum; /* each variable once */
  bool is_objective;        /* if not, a budget: the sum is at most 0 in every solution */
  int64_t *weights;         /* the same terms, indexed by variable */
} lsdl_goal;

/* Both start from a zeroed goal, and return false on a fault. It must be released either way. */

/* The objective; an empty budget if there is none. */
bool lsdl_goal_of_objective(lsdl_quest *q, lsdl_goal *goal);

/* The linear constraint that limits most dependents, directly or through partial sums. */
bool lsdl_goal_of_budget(lsdl_quest *q, const lsdl_dependents *d, lsdl_goal *goal);

void lsdl_goal_release(lsdl_heap *heap, lsdl_goal *goal);

/* The number of roots on which the goal depends. */
int32_t lsdl_goal_coverage(const lsdl_goal *goal, const lsdl_dependents *d);

#endif
