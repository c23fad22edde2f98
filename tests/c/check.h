/* Properties: tests that run once for each of many seeds, and name the seed
 * that fails. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include "base/random.h"

/* Ends the property at the first failure, since all that follows would be
 * noise. */
#define CHECK(condition) ((condition) ? (void)0 : check_failed(#condition, __FILE__, __LINE__))
_Noreturn void check_failed(const char *condition, const char *file, unsigned line);

/* Adds a test to the latest suite. It is named after the function, and its
 * subject if it has one.
 */
#define PROPERTY(function, seeds) add_property(#function, function, seeds, NULL, 0)
void add_property(const char *name, void (*function)(void), int32_t seeds, const char *subject_name,
                  int32_t subject);

/* What the running property was added with. */
int32_t current_subject(void);

/* Set when a single seed is replayed: variables, posts and outcomes are then
 * printed. */
extern bool tracing;

/* The source of all draws. A copy of it replays them. */
extern lsdl_random dice;

/* From 0 up to, but not including, bound. The test runner rolls the dice; the fuzzer reads its
 * input.
 */
int64_t draw_below(int64_t bound);

/* Uniform from low to high, which are values. */
static inline int64_t draw(int64_t low, int64_t high) { return low + draw_below(high - low + 1); }

static inline int32_t draw_index(int32_t count) { return (int32_t)draw_below(count); }

static inline bool one_in(int32_t count) { return !draw_index(count); }

static inline uint64_t digest(uint64_t hash, int64_t number) {
  return lsdl_mix(hash + 1) ^ (uint64_t)number;
}

/* The file test_NAME.c defines add_NAME_tests. */
#define SUITES(X)                                                                                  \
  X(base)                                                                                          \
  X(domain)                                                                                        \
  X(interval)                                                                                      \
  X(kernels)                                                                                       \
  X(propagators)                                                                                   \
  X(learner)                                                                                       \
  X(gauges)                                                                                        \
  X(searcher)                                                                                      \
  X(scale)                                                                                         \
  X(solve) X(phases) X(improve) X(faults) X(fork) X(threads) X(assignment) X(schedule) X(thesis)

#define DECLARE_SUITE(name) void add_##name##_tests(void);
SUITES(DECLARE_SUITE)

#endif
