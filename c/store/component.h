/* The part of a store that is connected to some variables, and the check of its solutions. */
#ifndef LSDL_COMPONENT_H
#define LSDL_COMPONENT_H

#include "store/store.h"

typedef struct {
  lsdl_idset variables; /* the open ones */
  lsdl_idset constraints;
  lsdl_ids unvisited;
  bool through_wishes; /* set by the caller: otherwise they connect nothing */
  int64_t size;        /* variables plus their occurrences in constraints */
} lsdl_component;

static inline bool lsdl_is_part(const lsdl_component *component, lsdl_var x) {
  return x >> 6 < component->variables.word_count && lsdl_idset_has(&component->variables, x);
}

/* Whether the store has many constraints, and so many variables are a large part of it. */
static inline bool lsdl_is_much_of(const lsdl_store *store, int32_t variables) {
  return store->constraints.count >= 16 && variables >= store->domains.count / 4;
}

/* Replaces the component by all that constraints connect to the seeds through open variables.
 * It may also have constraints without an open variable. */
bool lsdl_component_gather(lsdl_store *store, lsdl_component *component, const lsdl_var *seeds,
                           int32_t count);
void lsdl_component_release(lsdl_store *store, lsdl_component *component);

/* Copies the component's values between two arrays that are indexed by variable. */
void lsdl_copy_values(int64_t *to, const int64_t *from, const lsdl_component *component);

/* The plain evaluator: whether the values, indexed by variable, are in the component's domains and
 * meet its constraints. Fixed variables stand for their own values. In a large component, a
 * constraint whose values it has already accepted is not evaluated again. */
lsdl_status lsdl_component_check(lsdl_store *store, const lsdl_component *component,
                                 const int64_t *values);

/* The same evaluator, for one constraint and a value for each position of its scope. Lack of memory
 * is also left as the store's fault, so a heuristic can guess on and ask lsdl_outcome later. */
lsdl_status lsdl_try_tuple(lsdl_store *store, const lsdl_constraint *c, const int64_t *tuple);

/* The same evaluator, for each constraint whose last open variable was fixed since the trail had
 * this height. One that does not hold is the store's culprit. */
lsdl_status lsdl_check_fixed_since(lsdl_store *store, int32_t height);

#endif
