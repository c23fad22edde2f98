/* The interval rules of the operators that need more than a line. See lsdl_enclose, lsdl_project.
 */
#ifndef LSDL_ENCLOSURE_H
#define LSDL_ENCLOSURE_H

#include "constraints/arithmetic/expression.h"
#include "constraints/arithmetic/interval.h"

/* From LSDL_QUOTIENT to LSDL_REM. */
lsdl_interval lsdl_enclose_division(lsdl_operator op, lsdl_interval a, lsdl_interval b);
void lsdl_project_division(lsdl_operator op, lsdl_interval result, lsdl_interval *a,
                           lsdl_interval *b);

lsdl_interval lsdl_enclose_power(lsdl_interval a, lsdl_interval b);
void lsdl_project_power(lsdl_interval result, lsdl_interval *a, lsdl_interval *b);

/* From LSDL_BIT_NOT to LSDL_POPCOUNT. */
lsdl_interval lsdl_enclose_bits(lsdl_operator op, lsdl_interval a, lsdl_interval b);
void lsdl_project_bits(lsdl_operator op, lsdl_interval result, lsdl_interval *a, lsdl_interval b);

#endif
