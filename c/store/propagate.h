/* The propagation queue. */
#ifndef LSDL_PROPAGATE_H
#define LSDL_PROPAGATE_H

#include "store/component.h"

void lsdl_schedule(lsdl_store *store, lsdl_constraint *c);
void lsdl_wake(lsdl_store *store, lsdl_var x, lsdl_event event);
void lsdl_clear_queue(lsdl_store *store);

/* Runs propagators until none has more to do. It always ends: where bounds creep without fixing
 * anything, it stops short of the fixpoint, which loses pruning but no check. */
bool lsdl_propagate(lsdl_store *store);

/* Propagates a post. Where each post lengthens a chain, running along all of it every time would be
 * quadratic. So in a large store, a long ripple through differences is cut short and owed, until
 * many are. It is cut only between infinite domains, which it can neither fix nor empty, unless the
 * caller promises to pay before anything is read. */
bool lsdl_propagate_post(lsdl_store *store, bool will_pay);

static inline bool lsdl_owes(const lsdl_store *store) { return store->paid < store->owed.count; }

/* Propagates what is owed. */
bool lsdl_pay(lsdl_store *store);

/* From here on, until all_eager is cleared, even the component's lazy constraints propagate. */
bool lsdl_propagate_all(lsdl_store *store, const lsdl_component *component);

/* Makes the dormant constraints active, and propagates. A search backtracks over this. */
bool lsdl_awaken(lsdl_store *store);

/* Whether c's propagator, on its own, accepts x = value. Leaves the store as it was. */
lsdl_status lsdl_has_support(lsdl_store *store, lsdl_constraint *c, lsdl_var x, int64_t value);

#endif
