/* among/4, atmost/3 and atleast/3: how many terms, each a variable plus an offset, are in a set. */
#ifndef LSDL_AMONG_H
#define LSDL_AMONG_H

#include "store/store.h"

/* The scope is the terms' variables, then the variable that counts them, if there is one. */
typedef struct {
  lsdl_constraint base;
  int32_t terms, set_size;
  int64_t known;     /* constant terms that are in the set */
  int64_t low, high; /* the bounds of the count, unless it is a variable */
  int64_t *set;
  int64_t offsets[];
} lsdl_among;

/* NULL for another kind. */
const lsdl_among *lsdl_as_among(const lsdl_constraint *c);

#endif
