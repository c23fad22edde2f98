/* The operators' naive definitions. */
#ifndef TESTS_OPERATORS_H
#define TESTS_OPERATORS_H

#include "constraints/arithmetic/expression.h"

/* Has the contract of lsdl_apply. An operator that it does not know yet falls back on that. */
lsdl_status naive_apply(lsdl_operator op, lsdl_wide a, lsdl_wide b, lsdl_wide *result);

#endif
