/* A set of small integers, visited in ascending order. Two summaries skip empty stretches. */
#ifndef LSDL_IDSET_H
#define LSDL_IDSET_H

#include "base/heap.h"

typedef struct {
  uint64_t *words, *summary;
  int32_t word_count, count;
  uint64_t parts;     /* bit i is set if, but not only if, some id >> part_shift is i */
  int32_t part_shift; /* at least 12, and such that all ids fall in 64 parts */
} lsdl_idset;

/* Makes room for the ids below limit. No other operation allocates. */
bool lsdl_idset_grow(lsdl_heap *heap, lsdl_idset *set, int32_t limit);

static inline bool lsdl_idset_reserve(lsdl_heap *heap, lsdl_idset *set, int32_t limit) {
  return limit <= (int64_t)set->word_count * 64 || lsdl_idset_grow(heap, set, limit);
}

void lsdl_idset_release(lsdl_heap *heap, lsdl_idset *set);

void lsdl_idset_clear(lsdl_idset *set);

/* Makes the members all ids below limit, for which there is room, but those of two other sets. */
void lsdl_idset_fill(lsdl_idset *set, int32_t limit, const lsdl_idset *but, const lsdl_idset *nor);

/* The word of a set that holds the ids from 64 times index, even if it has no room for those. */
static inline uint64_t lsdl_idset_word(const lsdl_idset *set, int32_t index) {
  return index < set->word_count ? set->words[index] : 0;
}

/* The first member in the given word or a later one, or -1. */
int32_t lsdl_idset_from_word(const lsdl_idset *set, int32_t word);

static inline uint64_t lsdl_bit(int32_t index) { return UINT64_C(1) << (index & 63); }

static inline bool lsdl_idset_has(const lsdl_idset *set, int32_t id) {
  assert(set->words && id >> 6 < set->word_count);
  return set->words[id >> 6] & lsdl_bit(id);
}

static inline void lsdl_idset_add(lsdl_idset *set, int32_t id) {
  set->parts = (set->count ? set->parts : 0) | lsdl_bit(id >> set->part_shift);
  set->count += !lsdl_idset_has(set, id);
  set->words[id >> 6] |= lsdl_bit(id);
  set->summary[id >> 12] |= lsdl_bit(id >> 6);
}

static inline void lsdl_idset_remove(lsdl_idset *set, int32_t id) {
  set->count -= lsdl_idset_has(set, id);
  if (!(set->words[id >> 6] &= ~lsdl_bit(id))) set->summary[id >> 12] &= ~lsdl_bit(id >> 6);
}

/* The least member that is at least from, or -1. */
static inline int32_t lsdl_idset_next(const lsdl_idset *set, int32_t from) {
  if (!set->count || from >> 6 >= set->word_count) return -1;
  uint64_t rest = set->words[from >> 6] >> (from & 63);
  return rest ? from + __builtin_ctzll(rest) : lsdl_idset_from_word(set, (from >> 6) + 1);
}

/* The body may add and remove members. */
#define LSDL_EACH_ID(id, set)                                                                      \
  for (int32_t id = lsdl_idset_next(set, 0); (id) >= 0; (id) = lsdl_idset_next(set, (id) + 1))

#endif
