#ifndef LSDL_SORT_H
#define LSDL_SORT_H

#include "base/basics.h"

/* Moves the distinct values to the front in ascending order, and returns their number. */
int32_t lsdl_sort_distinct(int64_t *values, int32_t count);

#endif
