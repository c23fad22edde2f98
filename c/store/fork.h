/* A copy of a store for another thread. What never changes, such as a table's rows, is shared. */
#ifndef LSDL_FORK_H
#define LSDL_FORK_H

#include "store/component.h"

/* Fills an empty store with the original's variables and constraints as they now are, under the
 * same numbers. The original must be propagated, and not backtracked below this point while the
 * fork is in use. The work is charged to it. The fork must be released whatever the status. */
lsdl_status lsdl_store_fork(lsdl_store *fork, lsdl_store *original);

/* About what that costs, in ticks. */
static inline int64_t lsdl_fork_work(const lsdl_store *store) {
  return (int64_t)store->memory.top + 200 * (int64_t)store->domains.count;
}

/* Fills an empty component. False on a fault. */
bool lsdl_component_fork(lsdl_store *fork, lsdl_component *copy, const lsdl_component *original);

/* For the kinds' fork operations: copies in the fork's memory, or NULL and a fault. */
lsdl_constraint *lsdl_fork_constraint(lsdl_store *fork, const lsdl_constraint *c);
void *lsdl_fork_array(lsdl_store *fork, const void *items, int64_t count, size_t size);

#endif
