/* Dynamic illegal constraints (Choi 1998, section 7.5.2): a multiplier for each tuple with which a
 * constraint has been found violated. A tuple is known by a 64-bit fingerprint; two that share one
 * share a multiplier, which can misguide the search but not falsify it. */
#ifndef LSDL_ILLEGALS_H
#define LSDL_ILLEGALS_H

#include "base/heap.h"
#include "base/random.h"

/* The table is at most half full, so this is 64 MiB, and 96 MiB while it grows to that. Beyond it,
 * all tuples are forgotten. */
enum { LSDL_MAX_ILLEGALS = 1 << 21 };

typedef struct {
  uint64_t fingerprint;
  int64_t multiplier; /* 0 in an unused entry */
} lsdl_illegal;

typedef struct {
  lsdl_illegal *entries;
  size_t size, count;
} lsdl_illegals;

/* A tuple's fingerprint is the sum of these, and of a number that stands for its constraint. */
static inline uint64_t lsdl_fingerprint(int32_t position, int64_t value) {
  return lsdl_mix((uint64_t)value + UINT64_C(0x9E3779B97F4A7C15) * (uint64_t)(position + 1));
}

int64_t lsdl_illegal_multiplier(const lsdl_illegals *illegals, uint64_t fingerprint);

/* Makes room for so many new tuples, by growing or by forgetting. False if out of memory. */
bool lsdl_illegals_reserve(lsdl_heap *heap, lsdl_illegals *illegals, int32_t more);

/* A new tuple starts at 1. One that finds no room is ignored. */
void lsdl_illegal_raise(lsdl_illegals *illegals, uint64_t fingerprint);

void lsdl_illegals_release(lsdl_heap *heap, lsdl_illegals *illegals);

#endif
