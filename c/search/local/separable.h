/* A model in which every constraint is a sum of terms that each depend on one variable with a small
 * domain, or else says only how often each value occurs. Car sequencing is one, however its options
 * are spelt. Numbers are floats, for the vector units, and are small enough to be exact. */
#ifndef LSDL_SEPARABLE_H
#define LSDL_SEPARABLE_H

#include "store/component.h"

enum { LSDL_MAX_SLOTS = 64, LSDL_SLOT_BLOCK = 4 };

/* A variable that is searched. */
typedef struct {
  lsdl_var var;
  int32_t width;        /* a multiple of LSDL_SLOT_BLOCK */
  int64_t lowest;       /* the value of slot 0, the same throughout a group */
  uint64_t allowed;     /* slots */
  int32_t group, peers; /* it only swaps, with so many sites from that one on; or peers is 0 */
  int32_t first, count; /* of its entries in terms_by_site */
} lsdl_site;

typedef struct {
  const float *amounts; /* by slot */
  float least, most;    /* of them */
  int32_t site, sum;
} lsdl_site_term;

typedef struct {
  float low, high;
  float unit;           /* a power of 2 that brings its violations to one scale */
  int32_t first, count; /* of terms, each for another site */
} lsdl_bounded_sum;

/* A variable as a function of a site, which may be its own. */
typedef struct {
  float *values; /* by slot; NULL for a variable that is neither */
  int32_t site;
} lsdl_trait;

typedef struct {
  lsdl_store *store;
  LSDL_VECTOR(lsdl_site) sites;
  LSDL_VECTOR(lsdl_bounded_sum) sums;
  LSDL_VECTOR(lsdl_site_term) terms;
  lsdl_site_term *terms_by_site;
  lsdl_trait *traits; /* by variable */
  lsdl_arena memory;
} lsdl_separable;

/* LSDL_FAILED if the component is not of this kind, and LSDL_LIMIT if the values, indexed by
 * variable, break a group. It must be released whatever the status. */
lsdl_status lsdl_separable_build(lsdl_separable *m, lsdl_store *store,
                                 const lsdl_component *component, const int64_t *values);
void lsdl_separable_release(lsdl_separable *m);

#endif
