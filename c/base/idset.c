#include "base/idset.h"

#include <string.h>

bool lsdl_idset_grow(lsdl_heap *heap, lsdl_idset *set, int32_t limit) {
  size_t old = (size_t)set->word_count, count = (((size_t)limit >> 11) + 1) * 64;
  uint64_t *words = lsdl_alloc(heap, count + count / 64, sizeof *words);
  if (!words) return false;
  if (old) {
    memcpy(words, set->words, old * sizeof *words);
    memcpy(words + count, set->summary, old / 64 * sizeof *words);
  }
  lsdl_free(heap, set->words);
  set->words = words, set->summary = words + count, set->word_count = (int32_t)count;
  set->parts = UINT64_MAX, set->part_shift = LSDL_MAX(12, lsdl_bit_length(count - 1));
  return true;
}

void lsdl_idset_release(lsdl_heap *heap, lsdl_idset *set) {
  lsdl_free(heap, set->words);
  *set = (lsdl_idset){0};
}

int32_t lsdl_idset_from_word(const lsdl_idset *set, int32_t word) {
  while (word < set->word_count) {
    uint64_t rest = set->summary[word >> 6] >> (word & 63);
    if (rest) {
      word += __builtin_ctzll(rest);
      return word * 64 + __builtin_ctzll(set->words[word]);
    }
    word = (word | 63) + 1;
    int32_t shift = set->part_shift - 6, part = word >> shift;
    if (part > 63 || !(rest = set->parts >> part)) break;
    word = LSDL_MAX(word, (part + __builtin_ctzll(rest)) << shift);
  }
  return -1;
}

void lsdl_idset_clear(lsdl_idset *set) {
  for (int32_t id; (id = lsdl_idset_next(set, 0)) >= 0;) {
    for (uint64_t *summary = &set->summary[id >> 12]; *summary; *summary &= *summary - 1) {
      uint64_t *word = &set->words[(id >> 12 << 6) + __builtin_ctzll(*summary)];
      set->count -= lsdl_popcount(*word), *word = 0;
    }
  }
}

void lsdl_idset_fill(lsdl_idset *set, int32_t limit, const lsdl_idset *but, const lsdl_idset *nor) {
  lsdl_idset_clear(set);
  set->parts = UINT64_MAX;
  for (int32_t index = 0; index <= (limit - 1) >> 6 && limit; index++) {
    uint64_t word = index < limit >> 6 ? UINT64_MAX : lsdl_bit(limit) - 1;
    set->words[index] = word &= ~lsdl_idset_word(but, index) & ~lsdl_idset_word(nor, index);
    set->count += lsdl_popcount(word);
    if (word) set->summary[index >> 6] |= lsdl_bit(index);
  }
}
