/* The gauge of "all different": which positions share a value, with a multiplier for each value. */
#ifndef LSDL_TALLY_H
#define LSDL_TALLY_H

#include "constraints/gauge.h"

/* Its violation is the number of positions less the number of distinct values. */
extern const lsdl_gauge_ops lsdl_tally_gauge;

#endif
