/* The propagation of all_distinct/1, for kinds that imply it. */
#ifndef LSDL_ALL_DISTINCT_H
#define LSDL_ALL_DISTINCT_H

#include "constraints/post.h"

typedef struct {
  lsdl_constraint base;
  int32_t done;    /* the first so many of order are fixed, and their values have left the others */
  int32_t *order;  /* of positions */
  int64_t hints[]; /* for the matching */
} lsdl_distinct;

static inline const lsdl_domain *lsdl_domain_at_rank(const lsdl_store *store,
                                                     const lsdl_distinct *self, int32_t rank) {
  return lsdl_dom(store, self->base.scope[self->order[rank]]);
}

lsdl_status lsdl_distinct_holds(const lsdl_constraint *c, const int64_t *values,
                                lsdl_arena *scratch);

bool lsdl_distinct_fork(lsdl_store *fork, lsdl_constraint *copy);

/* The values are ascending, so only those within the bounds are looked at. */
bool lsdl_remove_values(lsdl_store *store, lsdl_var x, const int64_t *values, int32_t count);

/* Adds a constraint whose scope has a variable for each operand. Fails if one occurs twice. */
bool lsdl_add_distinct(lsdl_store *store, const lsdl_kind *kind, lsdl_operands operands);

/* Takes the values of fixed variables from the others, until no more become fixed. */
bool lsdl_exclude_fixed(lsdl_store *store, lsdl_distinct *self);

/* Where some of the other variables have just enough values between them, takes those values from
 * the rest. After lsdl_exclude_fixed, this leaves only values that have a support. */
bool lsdl_exclude_hall_sets(lsdl_store *store, lsdl_distinct *self);

#endif
