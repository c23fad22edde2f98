/* Tree search in the order that labeling/2 asks for. */
#ifndef LSDL_ORDERED_H
#define LSDL_ORDERED_H

#include "search/tree/tree.h"

/* In the order of the table in lsdl/search/labeling.pl. */
typedef enum {
  LSDL_LEFTMOST,
  LSDL_FF,
  LSDL_FFC,
  LSDL_LOWEST,
  LSDL_HIGHEST,
  LSDL_ANY
} lsdl_selection;
typedef enum { LSDL_UP, LSDL_DOWN, LSDL_SHUFFLED } lsdl_value_order;
typedef enum { LSDL_STEP, LSDL_ENUM, LSDL_BISECT } lsdl_split;

typedef struct {
  lsdl_selection selection;
  lsdl_value_order order;
  lsdl_split split;
  uint64_t seed;
} lsdl_ordering;

/* Its choices depend on the domains alone, so a new search goes on where an old one stopped. */
typedef struct {
  lsdl_tree tree;
  lsdl_ordering ordering;
  const lsdl_var *variables; /* with finite domains */
  int32_t count;
  lsdl_var
      resumed; /* the variable whose value was refuted just before the search, or LSDL_NO_VAR */
} lsdl_ordered;

/* The rest of the structure is the caller's to fill in. */
lsdl_tree lsdl_ordered_tree(lsdl_store *store, int64_t *nodes);

/* Sets the search at the root, for lsdl_tree_next. */
void lsdl_ordered_start(lsdl_ordered *search);

/* The user's advice on how to branch: these variables first, in this way, then the next phase's. */
typedef struct lsdl_phase {
  const struct lsdl_phase *next;
  lsdl_ordering ordering;
  const lsdl_var *variables;
  int32_t count;
} lsdl_phase;

/* Searches until the phase's variables are fixed, and leaves the store there. It passes over those
 * that are outside the component or have no bounds. */
lsdl_status lsdl_descend_phase(lsdl_store *store, const lsdl_component *component,
                               const lsdl_phase *phase, int64_t *nodes, int64_t until);

#endif
