#ifndef LSDL_MEMBERSHIP_H
#define LSDL_MEMBERSHIP_H

#include "store/narrow.h"

/* Truth is 1 if x is in one of the intervals, else 0. The two variables differ. The intervals are
 * ascending and apart, and their bounds are values or infinite. */
bool lsdl_post_membership(lsdl_store *store, lsdl_var truth, lsdl_var x,
                          const lsdl_interval *intervals, int32_t count);

/* The scope is the truth and x. */
typedef struct {
  lsdl_constraint base;
  int32_t count;
  lsdl_interval intervals[];
} lsdl_membership;

/* NULL for another kind. */
const lsdl_membership *lsdl_as_membership(const lsdl_constraint *c);

#endif
