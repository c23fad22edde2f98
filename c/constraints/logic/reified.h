/* The kinds that reify a captured post. */
#ifndef LSDL_REIFIED_H
#define LSDL_REIFIED_H

#include "store/store.h"

/* Truth is 1 if the constraint holds, else 0. The constraint is in no store, and lacks truth. */
bool lsdl_post_reified(lsdl_store *store, lsdl_var truth, lsdl_constraint *inner);

/* Output is x if truth is 1, and otherwise some one value that it can take now. */
bool lsdl_post_selection(lsdl_store *store, lsdl_var output, lsdl_var truth, lsdl_var x);

/* The scope is the output, the truth and x. */
typedef struct {
  lsdl_constraint base;
  int64_t rest;
} lsdl_selection_of;

/* NULL for another kind. */
const lsdl_selection_of *lsdl_as_selection(const lsdl_constraint *c);

/* The constraint whose truth is first in the scope; NULL for another kind. */
lsdl_constraint *lsdl_reified_inner(const lsdl_constraint *c);

#endif
