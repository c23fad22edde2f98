/* SplitMix64 (Steele, Lea and Flood, 2014): the same numbers on every processor. */
#ifndef LSDL_RANDOM_H
#define LSDL_RANDOM_H

#include "base/basics.h"

typedef struct {
  uint64_t state; /* any seed will do */
} lsdl_random;

static inline uint64_t lsdl_mix(uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
  bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
  return bits ^ (bits >> 31);
}

/* Uniform in 0 .. bound - 1, for a positive bound. Every call advances the generator once. */
static inline int64_t lsdl_random_below(lsdl_random *random, int64_t bound) {
  uint64_t bits = lsdl_mix(random->state += UINT64_C(0x9E3779B97F4A7C15));
  return (int64_t)(((lsdl_wide)bits * bound) >> 64);
}

static inline int32_t lsdl_random_index(lsdl_random *random, int32_t count) {
  return (int32_t)lsdl_random_below(random, count);
}

#endif
