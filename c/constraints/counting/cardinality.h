/* global_cardinality/2,3: each term is one of the keys, and each key has its count of terms. */
#ifndef LSDL_CARDINALITY_H
#define LSDL_CARDINALITY_H

#include "constraints/gauge.h"

typedef struct {
  int32_t known;   /* terms that were this key at the post, and are not in the scope */
  int32_t counter; /* the position of its count, or -1... */
  int64_t count;   /* ...if that is this integer */
} lsdl_quota;

typedef struct {
  int32_t key;    /* by its index */
  bool definable; /* its variable is nowhere else in the scope */
} lsdl_counter;

/* The scope is the terms, then the counts that are variables. */
typedef struct {
  lsdl_constraint base;
  int32_t terms, key_count;
  bool consecutive; /* the keys have no gap */
  bool matching;
  int64_t *keys; /* ascending, and then the last plus 1 */
  lsdl_quota *quotas;
  lsdl_counter *counters;
  int64_t hints[]; /* for the matching */
} lsdl_cardinality;

/* The index of a key; key_count for any other value. */
static inline int32_t lsdl_key_index(const lsdl_cardinality *self, int64_t value) {
  if (self->consecutive)
    return (int32_t)LSDL_MIN((uint64_t)(value - self->keys[0]), (uint64_t)self->key_count);
  int32_t index = lsdl_index_of(self->keys, self->key_count, value);
  return index < 0 ? self->key_count : index;
}

/* Its violation is the sum, over the keys, of how far each is from its count, plus the number of
 * terms that are no key. Each key has a multiplier. */
extern const lsdl_gauge_ops lsdl_cardinality_gauge;

/* NULL for another kind. */
const lsdl_cardinality *lsdl_as_cardinality(const lsdl_constraint *c);

#endif
