#include "base/sort.h"

enum { MAX_SPAN_WORDS = 64, MAX_INSERTED = 32, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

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

static void sort_by_insertion(int64_t *values, int32_t count) {
  for (int32_t i = 1; i < count; i++) {
    int64_t value = values[i];
    int32_t place = i;
    for (; place && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

static int32_t digit_of(int64_t value, int64_t lowest, int32_t shift) {
  return (int32_t)(((uint64_t)value - (uint64_t)lowest) >> shift & (DIGITS - 1));
}

/* A radix sort in place, of values whose distances from lowest differ only in the last so many
 * bits. NOLINTNEXTLINE(misc-no-recursion): at most 8 deep */
static void sort_by_digits(int64_t *values, int32_t count, int64_t lowest, int32_t bits) {
  if (count <= MAX_INSERTED) {
    sort_by_insertion(values, count);
    return;
  }
  int32_t shift = LSDL_MAX(bits - DIGIT_BITS, 0), next[DIGITS], ends[DIGITS] = {0};
  for (int32_t i = 0; i < count; i++) ends[digit_of(values[i], lowest, shift)]++;
  for (int32_t digit = 0, total = 0; digit < DIGITS; digit++)
    next[digit] = total, ends[digit] = total += ends[digit];
  for (int32_t digit = 0, start = 0; digit < DIGITS; start = ends[digit++]) {
    while (next[digit] < ends[digit]) {
      int64_t value = values[next[digit]];
      int32_t place = next[digit_of(value, lowest, shift)]++;
      values[place < ends[digit] ? place : next[digit]] = values[place], values[place] = value;
    }
    if (shift) sort_by_digits(values + start, ends[digit] - start, lowest, shift);
  }
}

int32_t lsdl_sort_distinct(int64_t *values, int32_t count) {
  if (count < 2) return count;
  int64_t lowest = values[0], highest = values[0];
  bool ascending = true;
  for (int32_t i = 1; i < count; i++) {
    ascending &= values[i] > highest;
    lowest = LSDL_MIN(lowest, values[i]), highest = LSDL_MAX(highest, values[i]);
  }
  if (ascending) return count;
  lsdl_wide word_count = ((lsdl_wide)highest - lowest) / 64 + 1;
  if (word_count <= MAX_SPAN_WORDS) return sort_close(values, count, lowest, (int32_t)word_count);
  sort_by_digits(values, count, lowest, lsdl_bit_length((uint64_t)highest - (uint64_t)lowest));
  int32_t distinct = 1;
  for (int32_t i = 1; i < count; i++)
    if (values[i] != values[distinct - 1]) values[distinct++] = values[i];
  return distinct;
}
