#include "base/sort.h"

#include <stdlib.h>

enum { MAX_SPAN_WORDS = 64 };

/* Values that lie close together are sorted by marking them in a bit set. */
static int32_t sort_close(int64_t *values, int32_t count, int64_t lowest, int32_t word_count) {
  uint64_t words[MAX_SPAN_WORDS];
  assert(word_count > 0);
  for (int32_t i = 0; i < word_count; i++) words[i] = 0;
  for (int32_t i = 0; i < count; i++)
    words[(values[i] - lowest) / 64] |= UINT64_C(1) << (values[i] - lowest) % 64;
  int32_t distinct = 0;
  for (int64_t i = 0; i < word_count; i++)
    for (uint64_t rest = words[i]; rest; rest &= rest - 1)
      values[distinct++] = lowest + 64 * i + __builtin_ctzll(rest);
  return distinct;
}

int32_t lsdl_sort_distinct(int64_t *values, int32_t count) {
  if (count < 2) return count;
  int64_t lowest = values[0], highest = values[0];
  for (int32_t i = 1; i < count; i++)
    lowest = LSDL_MIN(lowest, values[i]), highest = LSDL_MAX(highest, values[i]);
  lsdl_wide word_count = ((lsdl_wide)highest - lowest) / 64 + 1;
  if (word_count <= MAX_SPAN_WORDS) return sort_close(values, count, lowest, (int32_t)word_count);
  qsort(values, (size_t)count, sizeof *values, lsdl_compare_values);
  int32_t distinct = 1;
  for (int32_t i = 1; i < count; i++)
    if (values[i] != values[distinct - 1]) values[distinct++] = values[i];
  return distinct;
}
