/* The gauge of serialized/2 and disjoint2/1, whose items have one axis or two. A pair's violation
 * is the least shift that parts it, and each pair has a multiplier. */
#ifndef LSDL_OVERLAPS_H
#define LSDL_OVERLAPS_H

#include "constraints/gauge.h"

extern const lsdl_gauge_ops lsdl_overlaps_gauge;

#endif
