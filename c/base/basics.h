/* Integers and outcomes shared by every layer. */
#ifndef LSDL_BASICS_H
#define LSDL_BASICS_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef __SIZEOF_INT128__
#error "lsdl needs a compiler with 128-bit integers, such as gcc or clang on a 64-bit system"
#endif

/* Holds any product of two values, so that intermediate results are exact. */
__extension__ typedef __int128 lsdl_wide;

/* Values stay within +-LSDL_MAX_VALUE, so the sum or difference of two never overflows. */
#define LSDL_MAX_VALUE ((INT64_C(1) << 62) - 1)
#define LSDL_SUP INT64_MAX
#define LSDL_INF (-INT64_MAX)

#define LSDL_MIN(a, b) ((a) < (b) ? (a) : (b))
#define LSDL_MAX(a, b) ((a) > (b) ? (a) : (b))
#define LSDL_LENGTH(array) ((int32_t)(sizeof(array) / sizeof *(array)))

typedef enum {
  LSDL_OK,
  LSDL_FAILED,      /* proved: there is no solution */
  LSDL_LIMIT,       /* out of time or work: nothing is known */
  LSDL_INTERRUPTED, /* the host asked to stop */
  LSDL_NO_MEMORY,
  LSDL_OVERFLOW,    /* the answer needs an integer beyond LSDL_MAX_VALUE */
  LSDL_CHECK_FAILED /* the plain evaluator refused what a search called a solution */
} lsdl_status;

static inline lsdl_status lsdl_verdict(bool holds) { return holds ? LSDL_OK : LSDL_FAILED; }

/* Whether it must end a whole search, and not just one attempt. */
static inline bool lsdl_is_fatal(lsdl_status status) {
  return status == LSDL_INTERRUPTED || status == LSDL_NO_MEMORY || status == LSDL_CHECK_FAILED;
}

static inline lsdl_wide lsdl_abs(lsdl_wide n) { return n < 0 ? -n : n; }

static inline bool lsdl_is_value(lsdl_wide n) { return lsdl_abs(n) <= LSDL_MAX_VALUE; }

static inline int64_t lsdl_clamp(lsdl_wide n) {
  return n > LSDL_MAX_VALUE ? LSDL_MAX_VALUE : n < -LSDL_MAX_VALUE ? -LSDL_MAX_VALUE : (int64_t)n;
}

static inline lsdl_wide lsdl_floor_div(lsdl_wide n, lsdl_wide divisor) {
  assert(divisor != 0);
  if (divisor == 1) return n;
  if (divisor == -1) return -n;
  /* Dividing in 64 bits is several times as fast. */
  lsdl_wide quotient =
      lsdl_is_value(n) && lsdl_is_value(divisor) ? (int64_t)n / (int64_t)divisor : n / divisor;
  return quotient - (quotient * divisor != n && (n < 0) != (divisor < 0));
}

static inline lsdl_wide lsdl_ceil_div(lsdl_wide n, lsdl_wide divisor) {
  return -lsdl_floor_div(-n, divisor);
}

/* For numbers that are not negative. */
static inline int64_t lsdl_gcd(int64_t a, int64_t b) {
  while (b) {
    int64_t rest = a % b;
    a = b, b = rest;
  }
  return a;
}

/* Without the instruction, which a portable x86 build lacks, the builtin is a slow call. */
static inline int32_t lsdl_popcount(uint64_t n) {
#if defined(__x86_64__) && !defined(__POPCNT__)
  n -= (n >> 1) & UINT64_C(0x5555555555555555);
  n = (n & UINT64_C(0x3333333333333333)) + ((n >> 2) & UINT64_C(0x3333333333333333));
  return (
      int32_t)((((n + (n >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F)) * UINT64_C(0x0101010101010101)) >>
               56);
#else
  return __builtin_popcountll(n);
#endif
}

/* The number of binary digits of n. */
static inline int32_t lsdl_bit_length(uint64_t n) { return n ? 64 - __builtin_clzll(n) : 0; }

/* 1, 1, 2, 1, 1, 2, 4, ..., from index 1 (Luby, Sinclair and Zuckerman, 1993). */
static inline int64_t lsdl_luby(int64_t index) {
  while (index & (index + 1)) index -= (INT64_C(1) << lsdl_bit_length((uint64_t)index / 2)) - 1;
  return (index + 1) / 2;
}

/* Orders int64_t values, or structures that start with one, for qsort and bsearch. */
static inline int lsdl_compare_values(const void *left, const void *right) {
  int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
  return (a > b) - (a < b);
}

/* The first index of the ascending values that holds value or more; count if there is none. */
static inline int32_t lsdl_lower_bound(const int64_t *values, int32_t count, int64_t value) {
  int32_t low = 0, high = count;
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/* The index of value among the ascending values, or -1. */
static inline int32_t lsdl_index_of(const int64_t *values, int32_t count, int64_t value) {
  int32_t index = lsdl_lower_bound(values, count, value);
  return index < count && values[index] == value ? index : -1;
}

#endif
