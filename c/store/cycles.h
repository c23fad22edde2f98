/* Refuting bounds that creep round a cycle, as under X #< Y, Y #< Z, Z #< X. */
#ifndef LSDL_CYCLES_H
#define LSDL_CYCLES_H

#include "store/component.h"

/* False if the differences that these constraints imply form a cycle of negative length, or on a
 * fault. It may miss a cycle, but its work is bounded. */
bool lsdl_differences_agree(lsdl_store *store, const lsdl_constraints *constraints);

/* The same for a component's active constraints: LSDL_FAILED if there is a cycle. */
lsdl_status lsdl_find_cycle(lsdl_store *store, const lsdl_component *component);

#endif
