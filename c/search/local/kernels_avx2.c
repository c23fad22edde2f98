#include "search/local/kernels.h"

/* GCC for Windows does not align the stack for the vectors that it spills there. */
#if defined(__x86_64__) && !defined(_WIN32)

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

AVX2 static __m256i load(const int32_t *at) { return _mm256_loadu_si256((const __m256i *)at); }

/* Rows are packed without padding, so the last vector overlaps the one before it. */
AVX2 static int32_t lowest(const int32_t *row, int32_t width) {
  __m256i least = load(row + width - LSDL_LANES);
  for (int32_t i = 0; i < width - LSDL_LANES; i += LSDL_LANES)
    least = _mm256_min_epi32(least, load(row + i));
  __m128i half = _mm_min_epi32(_mm256_castsi256_si128(least), _mm256_extracti128_si256(least, 1));
  half = _mm_min_epi32(half, _mm_shuffle_epi32(half, _MM_SHUFFLE(1, 0, 3, 2)));
  half = _mm_min_epi32(half, _mm_shuffle_epi32(half, _MM_SHUFFLE(2, 3, 0, 1)));
  return _mm_cvtsi128_si32(half);
}

AVX2 static int32_t find(const int32_t *row, int32_t width, int32_t cost, int32_t *slots) {
  __m256i wanted = _mm256_set1_epi32(cost);
  int32_t count = 0;
  /* Matches are gathered 64 at a time, which spares a branch that cannot be predicted. */
  for (int32_t block = 0; block < width; block += 64) {
    uint64_t matches = 0;
    for (int32_t i = block; i < width && i < block + 64; i += LSDL_LANES) {
      int32_t start = LSDL_MIN(i, width - LSDL_LANES);
      __m256 equal = _mm256_castsi256_ps(_mm256_cmpeq_epi32(load(row + start), wanted));
      matches |= (uint64_t)(_mm256_movemask_ps(equal) >> (i - start)) << (i - block);
    }
    for (; matches; matches &= matches - 1) slots[count++] = block + __builtin_ctzll(matches);
  }
  return count;
}

AVX2 static void exchange(int32_t *row, const int32_t *leaving, const int32_t *entering,
                          int32_t width) {
  for (int32_t i = 0; i < width; i += LSDL_LANES) {
    __m256i change = _mm256_sub_epi32(load(entering + i), load(leaving + i));
    _mm256_storeu_si256((__m256i *)(row + i), _mm256_add_epi32(load(row + i), change));
  }
}

const lsdl_kernels *lsdl_avx2_kernels(void) {
  static const lsdl_kernels kernels = {"avx2", lowest, find, exchange};
  return __builtin_cpu_supports("avx2") ? &kernels : NULL;
}

#else

const lsdl_kernels *lsdl_avx2_kernels(void) { return NULL; }

#endif
