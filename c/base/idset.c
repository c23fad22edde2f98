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
  return true;
}

void lsdl_idset_release(lsdl_heap *heap, lsdl_idset *set) {
  lsdl_free(heap, set->words);
  *set = (lsdl_idset){0};
}

int32_t lsdl_idset_from_word(const lsdl_idset *set, int32_t word) {
  for (; word < set->word_count; word = (word | 63) + 1) {
    uint64_t rest = set->summary[word >> 6] >> (word & 63);
    if (!rest) continue;
    word += __builtin_ctzll(rest);
    return word * 64 + __builtin_ctzll(set->words[word]);
  }
  return -1;
}
