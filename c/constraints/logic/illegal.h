/* illegal/2: the variables do not all take the given values. */
#ifndef LSDL_ILLEGAL_H
#define LSDL_ILLEGAL_H

#include "store/store.h"

typedef struct {
  lsdl_constraint base;
  int64_t forbidden[];
} lsdl_illegal;

/* NULL for another kind. */
const lsdl_illegal *lsdl_as_illegal(const lsdl_constraint *c);

#endif
