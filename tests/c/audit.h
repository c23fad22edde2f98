/* Recomputes all that a searcher keeps up to date. */
#ifndef TESTS_AUDIT_H
#define TESTS_AUDIT_H

#include "search/local/state.h"

/* For a searcher without a focus. The more it has caught up with the store, the
 * more is checked. */
void audit(const lsdl_searcher *s);

/* The summed cost of all that is violated. */
lsdl_cost lagrangian(const lsdl_searcher *s);

#endif
