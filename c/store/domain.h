/* Reading a domain. No operation costs more for a wider one. Changes go through store/narrow.h. */
#ifndef LSDL_DOMAIN_H
#define LSDL_DOMAIN_H

#include "base/heap.h"
#include "base/random.h"

typedef struct {
  int64_t low, high;
} lsdl_range;

/* Never empty. One that spans at most 64 values is a bit mask; any other is its bounds less its
 * holes. Holes are sorted and disjoint, but may touch each other or lie outside the bounds. */
typedef struct {
  int64_t min, max; /* LSDL_INF and LSDL_SUP where unbounded */
  uint64_t bits;    /* bit i stands for min + i; 0 if the domain is not a mask */
  int64_t missing;  /* values in holes between the bounds */
  LSDL_VECTOR(lsdl_range) holes;
  uint64_t saved_at; /* the store's stamp when it was last trailed */
} lsdl_domain;

static inline bool lsdl_is_fixed(const lsdl_domain *d) { return d->min == d->max; }

static inline bool lsdl_is_finite(const lsdl_domain *d) {
  return d->min != LSDL_INF && d->max != LSDL_SUP;
}

/* LSDL_SUP for an infinite domain. */
static inline int64_t lsdl_domain_size(const lsdl_domain *d) {
  if (d->bits) return lsdl_popcount(d->bits);
  return lsdl_is_finite(d) ? d->max - d->min - d->missing + 1 : LSDL_SUP;
}

/* The index of the first hole that ends at value or later. */
int32_t lsdl_domain_hole_from(const lsdl_domain *d, int64_t value);

static inline bool lsdl_contains(const lsdl_domain *d, int64_t value) {
  if (value < d->min || value > d->max) return false;
  if (d->bits) return d->bits >> (value - d->min) & 1;
  if (!d->missing) return true;
  int32_t hole = lsdl_domain_hole_from(d, value);
  return hole == d->holes.count || d->holes.at[hole].low > value;
}

/* The least member from value up, for value <= max; the greatest from value down, for >= min. */
int64_t lsdl_domain_up(const lsdl_domain *d, int64_t value);
int64_t lsdl_domain_down(const lsdl_domain *d, int64_t value);

int64_t lsdl_domain_nearest(const lsdl_domain *d, int64_t value);

/* The member with index smaller ones, of a finite domain. */
int64_t lsdl_domain_nth(const lsdl_domain *d, int64_t index);

/* A uniform choice from a finite domain; the member nearest 0 of an infinite one. */
int64_t lsdl_domain_draw(const lsdl_domain *d, lsdl_random *random);

/* The first run of consecutive members from a value up; its low is LSDL_SUP if there is none. *hole
 * is 0 at first, and lets calls with rising values share one pass over the holes. */
lsdl_range lsdl_domain_run_from(const lsdl_domain *d, int64_t value, int32_t *hole);

static inline lsdl_range lsdl_domain_run_after(const lsdl_domain *d, lsdl_range run,
                                               int32_t *hole) {
  if (run.high >= d->max) return (lsdl_range){LSDL_SUP, LSDL_SUP};
  return lsdl_domain_run_from(d, run.high + 1, hole);
}

/* An upper bound on the number of runs. */
static inline int32_t lsdl_domain_max_runs(const lsdl_domain *d) {
  return d->bits ? 32 : d->holes.count + 1;
}

/* Writes the members of a finite domain in ascending order and returns their number. */
int32_t lsdl_domain_list(const lsdl_domain *d, int64_t *values);

#define LSDL_EACH_RUN(run, d)                                                                      \
  for (int32_t run##_hole = 0; run##_hole >= 0; run##_hole = -1)                                   \
    for (lsdl_range run = lsdl_domain_run_from(d, (d)->min, &run##_hole); (run).low != LSDL_SUP;   \
         (run) = lsdl_domain_run_after(d, run, &run##_hole))

#endif
