/* Containers and integer arithmetic. */
#include "base/arena.h"
#include "base/idset.h"
#include "base/sort.h"
#include "check.h"

#include <stdlib.h>
#include <string.h>

static void arena_blocks_are_zeroed_and_disjoint(void) {
  struct {
    unsigned char *bytes;
    size_t size, mark;
  } blocks[40];
  lsdl_heap heap = {0};
  lsdl_arena arena = {.heap = &heap};
  int32_t count = 0;
  for (int32_t step = 0; step < LSDL_LENGTH(blocks); step++) {
    if (count && one_in(4)) lsdl_arena_rewind(&arena, blocks[count = draw_index(count)].mark);
    size_t size = (size_t)draw(0, one_in(4) ? 80000 : 40), mark = arena.top;
    unsigned char *bytes = lsdl_arena_alloc(&arena, size, 1);
    CHECK(bytes && (uintptr_t)bytes % _Alignof(lsdl_wide) == 0);
    CHECK(!size || (!bytes[0] && !memcmp(bytes, bytes + 1, size - 1)));
    blocks[count].bytes = bytes, blocks[count].size = size, blocks[count].mark = mark;
    memset(bytes, ++count, size);
    for (int32_t i = 0; i < count; i++)
      CHECK(!blocks[i].size ||
            (blocks[i].bytes[0] == i + 1 && blocks[i].bytes[blocks[i].size - 1] == i + 1));
  }
  lsdl_arena_release(&arena);
  CHECK(heap.used == 0);
}

static void absurd_sizes_are_refused(void) {
  lsdl_heap heap = {0};
  lsdl_arena arena = {.heap = &heap};
  lsdl_ids ids = {0};
  CHECK(!lsdl_alloc(&heap, SIZE_MAX / 2 + 2, 2) && !lsdl_alloc(&heap, SIZE_MAX, 1));
  CHECK(!lsdl_arena_alloc(&arena, SIZE_MAX / 2 + 2, 2) && !lsdl_arena_alloc(&arena, SIZE_MAX, 1));
  int64_t too_many = (int64_t)INT32_MAX + 1;
  CHECK(!LSDL_RESERVE(&heap, ids, too_many));
  CHECK(heap.used == 0 && arena.top == 0 && ids.capacity == 0);
}

static void vector_survives_a_failed_push(void) {
  lsdl_heap heap = {.countdown = (uint64_t)draw(1, 6)};
  lsdl_ids ids = {0};
  int32_t failures = 0;
  while (ids.count < 100) {
    int32_t next = ids.count;
    failures += !LSDL_PUSH(&heap, ids, next);
  }
  for (int32_t i = 0; i < ids.count; i++) CHECK(ids.at[i] == i);
  LSDL_RELEASE(&heap, ids);
  CHECK(failures == 1 && heap.used == 0);
}

static void idset_matches_an_array(void) {
  enum { MAX_ID = 20000 };
  bool members[MAX_ID] = {0};
  lsdl_heap heap = {0};
  lsdl_idset set = {0};
  int32_t limit = 0, count = 0;
  for (int32_t step = 0; step < 200; step++) {
    if (step % 40 == 0) limit += (int32_t)draw(1, one_in(2) ? 70 : MAX_ID / 5);
    CHECK(lsdl_idset_reserve(&heap, &set, limit));
    int32_t from = draw_index(limit + 1), next = from;
    while (next < limit && !members[next]) next++;
    CHECK(lsdl_idset_next(&set, from) == (next < limit ? next : -1));
    bool adds = one_in(2);
    int32_t id = next < limit && !adds ? next : one_in(8) ? limit - 1 : draw_index(limit);
    CHECK(lsdl_idset_has(&set, id) == members[id]);
    if (adds) lsdl_idset_add(&set, id);
    else lsdl_idset_remove(&set, id);
    count += adds - members[id], members[id] = adds;
    CHECK(set.count == count);
  }
  LSDL_EACH_ID(id, &set) {
    CHECK(members[id]);
    lsdl_idset_remove(&set, id), count--;
  }
  lsdl_idset_release(&heap, &set);
  CHECK(count == 0 && heap.used == 0);
}

static void sorting_keeps_each_value_once(void) {
  int64_t original[20], sorted[20],
      span = one_in(2)   ? draw(1, 70)
             : one_in(2) ? draw(4000, 4200)
                         : LSDL_MAX_VALUE;
  int32_t count = draw_index(LSDL_LENGTH(original) + 1);
  for (int32_t i = 0; i < count; i++)
    sorted[i] = original[i] = (one_in(4) ? span * draw(0, 1) : draw(0, span)) - span / 2;
  int32_t distinct = lsdl_sort_distinct(sorted, count);
  uint32_t found = 0;
  for (int32_t i = 1; i < distinct; i++) CHECK(sorted[i - 1] < sorted[i]);
  for (int32_t i = 0; i < count; i++) {
    int32_t index = lsdl_index_of(sorted, distinct, original[i]);
    CHECK(index >= 0 && sorted[index] == original[i]);
    found |= 1U << index;
  }
  CHECK(__builtin_popcount(found) == distinct);
}

static void long_lists_sort_as_with_qsort(void) {
  int64_t expected[3000], sorted[3000], span = LSDL_MAX_VALUE >> draw(0, 52);
  int32_t count = draw_index(LSDL_LENGTH(sorted) + 1), distinct = 0;
  for (int32_t i = 0; i < count; i++) {
    int64_t value = i && one_in(2) ? sorted[draw_index(i)] / 2 * 2 : draw(0, span) - span / 2;
    sorted[i] = expected[i] = value;
  }
  qsort(expected, (size_t)count, sizeof *expected, lsdl_compare_values);
  for (int32_t i = 0; i < count; i++)
    if (!i || expected[i] != expected[distinct - 1]) expected[distinct++] = expected[i];
  CHECK(lsdl_sort_distinct(sorted, count) == distinct);
  CHECK(!memcmp(sorted, expected, (size_t)distinct * sizeof *sorted));
}

static void a_large_sparse_idset_lists_its_members(void) {
  lsdl_heap heap = {0};
  lsdl_idset set = {0};
  int64_t ids[12];
  int32_t limit = 1;
  CHECK(lsdl_idset_grow(&heap, &set, limit));
  for (int32_t round = 0; round < 4; round++) {
    for (int32_t i = 0; i < LSDL_LENGTH(ids); i++) {
      if (one_in(8)) limit += draw_index(1 << 20);
      CHECK(lsdl_idset_reserve(&heap, &set, limit));
      lsdl_idset_add(&set, (int32_t)(ids[i] = one_in(8) ? limit - 1 : draw_index(limit)));
    }
    int32_t count = lsdl_sort_distinct(ids, LSDL_LENGTH(ids)), seen = 0;
    LSDL_EACH_ID(id, &set) { CHECK(seen < count && ids[seen++] == id); }
    CHECK(seen == count);
    lsdl_idset_clear(&set);
  }
  lsdl_idset_release(&heap, &set);
}

static lsdl_wide draw_near_power(int32_t most) {
  lsdl_wide power = (lsdl_wide)1 << (one_in(2)   ? draw(0, 4)
                                     : one_in(2) ? draw(61, 64)
                                                 : draw(0, most));
  power += draw(-2, 2);
  return one_in(2) ? power : -power;
}

static void division_rounds_as_named(void) {
  lsdl_wide n = draw_near_power(125), divisor = draw_near_power(125);
  if (!divisor) divisor = 3;
  lsdl_wide sign = divisor < 0 ? -1 : 1;
  lsdl_wide under = sign * (n - lsdl_floor_div(n, divisor) * divisor);
  lsdl_wide over = sign * (lsdl_ceil_div(n, divisor) * divisor - n);
  CHECK(0 <= under && under < lsdl_abs(divisor));
  CHECK(0 <= over && over < lsdl_abs(divisor));
}

/* Published programs repeat only while these numbers, SplitMix64's first from
 * state 0, stay. */
static void random_numbers_are_splitmix(void) {
  lsdl_random random = {0};
  CHECK(lsdl_random_below(&random, INT64_C(1) << 32) == 0xE220A839);
  CHECK(lsdl_random_below(&random, INT64_C(1) << 32) == 0x6E789E6A);
}

void add_base_tests(void) {
  PROPERTY(arena_blocks_are_zeroed_and_disjoint, 50);
  PROPERTY(absurd_sizes_are_refused, 1);
  PROPERTY(vector_survives_a_failed_push, 20);
  PROPERTY(idset_matches_an_array, 100);
  PROPERTY(sorting_keeps_each_value_once, 2000);
  PROPERTY(long_lists_sort_as_with_qsort, 100);
  PROPERTY(a_large_sparse_idset_lists_its_members, 50);
  PROPERTY(division_rounds_as_named, 20000);
  PROPERTY(random_numbers_are_splitmix, 1);
}
