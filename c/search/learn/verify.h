/* Checking nogoods by a search that uses no reason, for a build with LSDL_CHECK_NOGOODS. */
#ifndef LSDL_VERIFY_H
#define LSDL_VERIFY_H

#include "search/learn/learner.h"

/* Looks for a solution that breaks the clause and meets what is given up to this level: nothing,
 * the premises, or the assumptions too. LSDL_OK if there is none, LSDL_FAILED if there is one, and
 * LSDL_LIMIT if a short search cannot tell. Ends at level 0. */
lsdl_status lsdl_verify_clause(lsdl_learner *l, const lsdl_literals *clause, int32_t given);

/* Verifies l->nogood, aborts if it is wrong, and keeps it. That takes a restart. */
bool lsdl_learn_verified(lsdl_learner *l, int32_t levels);

#endif
