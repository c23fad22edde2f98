/* circuit/1. Position i holds the successor of node i + 1. */
#ifndef LSDL_CIRCUIT_H
#define LSDL_CIRCUIT_H

#include "constraints/gauge.h"

/* Its violation is the number of nodes that are nobody's successor, plus the number of connected
 * parts less one. Each node has a multiplier, and so has the number of parts. */
extern const lsdl_gauge_ops lsdl_circuit_gauge;

bool lsdl_is_circuit(const lsdl_constraint *c);

#endif
