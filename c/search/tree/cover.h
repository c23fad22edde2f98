/* Variables that must differ, seen as an exact cover (Knuth, 2000). An option gives a variable a
 * value. An item is a set of options of which at most one is taken: those of a variable, or those
 * of a value in a clique. Exactly one is, for a variable and in a clique without a value to spare.
 */
#ifndef LSDL_COVER_H
#define LSDL_COVER_H

#include "store/component.h"

typedef struct {
  int64_t value;
  lsdl_var var;
  bool live; /* the domain has it */
} lsdl_cover_option;

typedef struct {
  double rivalry; /* for search/tree/beliefs.c: the weight of the item's other options */
  int32_t option;
} lsdl_cover_entry;

typedef struct {
  int32_t first, count; /* of entries */
  int32_t live;         /* so many of them, which come first */
  bool exact;
} lsdl_cover_item;

typedef struct {
  lsdl_store *store;
  LSDL_VECTOR(lsdl_cover_option) options;
  LSDL_VECTOR(lsdl_cover_entry) entries;
  LSDL_VECTOR(lsdl_cover_item) items; /* those of variables first */
  int32_t variables;
} lsdl_cover;

/* For a propagated store; it stays valid while that only narrows. It has no items unless cliques
 * cross, and many have no value to spare. Release it either way. */
lsdl_status lsdl_cover_build(lsdl_cover *cover, lsdl_store *store, const lsdl_component *component);
void lsdl_cover_release(lsdl_cover *cover);

/* Takes each option that is the last of an exact item, and propagates, until there is none. That
 * leaves what is live up to date. False on failure or a fault. */
bool lsdl_cover_propagate(lsdl_cover *cover);

#endif
