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

/* From here on, until all_eager is cleared, even the component's lazy constraints propagate. */
bool lsdl_propagate_all(lsdl_store *store, const lsdl_component *component);

/* Makes the dormant constraints active, and propagates. A search backtracks over this. */
bool lsdl_awaken(lsdl_store *store);

/* Whether c's propagator, on its own, accepts x = value. Leaves the store as it was. */
lsdl_status lsdl_has_support(lsdl_store *store, lsdl_constraint *c, lsdl_var x, int64_t value);

#endif
