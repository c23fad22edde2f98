/* A wish is a note in the store: it constrains nothing, but ties a truth value and a weight to the
 * variables that the user wished something of. */
#ifndef LSDL_WISH_H
#define LSDL_WISH_H

#include "store/component.h"

/* The scope is the truth value, and then the user's variables. */
typedef struct {
  lsdl_constraint base;
  int64_t weight;
  bool loose; /* the truth value may be 0 although the wish holds */
} lsdl_wish;

static inline const lsdl_wish *lsdl_wish_at(const lsdl_store *store, int32_t id) {
  return (const lsdl_wish *)store->constraints.at[id];
}

/* Whether all the user's variables are fixed. */
bool lsdl_is_decided(const lsdl_store *store, const lsdl_wish *wish);

bool lsdl_has_loose_wish(const lsdl_store *store);

/* Later searches no longer count the wishes that are now decided. */
bool lsdl_close_decided_wishes(lsdl_store *store);

#endif
