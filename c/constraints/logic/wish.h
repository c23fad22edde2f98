/* A wish is a post that defines a truth value, and ends with a note of its weight. All of it
 * sleeps, and so costs nothing, until an optimisation wakes the definition. */
#ifndef LSDL_WISH_H
#define LSDL_WISH_H

#include "store/component.h"

/* The note. Its scope is the truth value, and then the user's variables. */
typedef struct {
  lsdl_constraint base;
  int64_t weight;
  bool loose; /* the truth value may be 0 although the wish holds */
} lsdl_wish;

/* NULL unless this constraint is a note. */
const lsdl_wish *lsdl_wish_at(const lsdl_store *store, int32_t id);

/* Wakes the wishes whose truth values are in the component, and propagates. */
bool lsdl_awaken_wishes(lsdl_store *store, const lsdl_component *component);

/* Whether all the user's variables are fixed. */
bool lsdl_is_decided(const lsdl_store *store, const lsdl_wish *wish);

bool lsdl_has_loose_wish(const lsdl_store *store);

/* Later searches no longer count the wishes that are now decided. */
bool lsdl_close_decided_wishes(lsdl_store *store);

#endif
