/* The variables whose values follow from one variable of a list, its root, however the constraints
 * between them are spelt. */
#ifndef LSDL_DEPENDENTS_H
#define LSDL_DEPENDENTS_H

#include "store/narrow.h"

typedef struct {
  lsdl_var var;
  const lsdl_constraint *definition; /* NULL if constraints with the root alone only bound it */
  int32_t position;                  /* of var in the definition */
  int32_t key;                       /* for a table, the position that picks the row */
} lsdl_dependent;

typedef struct {
  int32_t open; /* positions; 0 until they are counted */
  int32_t known, visit;
} lsdl_progress_of_constraint;

typedef struct {
  lsdl_store *store;
  /* Each root, then its dependents, each after those that it is computed from. */
  LSDL_VECTOR(lsdl_dependent) list;
  lsdl_ids starts; /* in the list, for each root and for the end */
  int32_t *place;  /* by variable: 1 more than its index in the list; 0 if it is not there */
  lsdl_progress_of_constraint *progress;
  int32_t visit;
} lsdl_dependents;

/* False if out of memory. It must be released either way. */
bool lsdl_dependents_init(lsdl_dependents *d, lsdl_store *store);
void lsdl_dependents_release(lsdl_dependents *d);

/* Replaces the list, at a cost in proportion to the constraints on its variables. A root that is
 * fixed or repeated has no entries. False on a fault. */
bool lsdl_find_dependents(lsdl_dependents *d, const lsdl_var *roots, int32_t count);

static inline bool lsdl_is_dependent(const lsdl_dependents *d, lsdl_var x) {
  return d->place[x] > 0;
}

/* For each value of a root, adds to its total no more than the least that the weighted sum of the
 * root and its dependents can be. Weights are indexed by variable. False on a fault, or if the work
 * or the numbers would be too large. */
bool lsdl_weigh_dependents(const lsdl_dependents *d, int32_t root, const int64_t *weights,
                           const int64_t *values, int32_t count, lsdl_wide *totals);

#endif
