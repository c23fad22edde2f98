/* Points in time, in order. Their number depends on the tasks, never on the horizon. */
#ifndef LSDL_TIMELINE_H
#define LSDL_TIMELINE_H

#include "store/narrow.h"

/* Earlier than any time, even an unbounded one. */
#define LSDL_DAWN (-2 * LSDL_UNBOUNDED)

typedef struct {
  lsdl_wide time;
  lsdl_wide value; /* a task's index, or a load */
} lsdl_moment;

/* By time, then by value. */
void lsdl_sort_moments(lsdl_moment *moments, int32_t count);

/* The ticks that a sort, or one pass through a tree, takes. */
static inline int64_t lsdl_sorting_work(int32_t count) {
  return 8 * (int64_t)count * lsdl_bit_length((uint64_t)count);
}

/* The index of the first of the sorted moments that is later than time; count if there is none. */
static inline int32_t lsdl_moment_after(const lsdl_moment *moments, int32_t count, lsdl_wide time) {
  int32_t low = 0;
  for (; count > 0; count /= 2)
    if (moments[low + count / 2].time <= time) low += (count + 1) / 2;
  return low;
}

/* A load over time. Each step's value lasts until the next step. The first is at LSDL_DAWN; it and
 * the last have no load. */
typedef struct {
  lsdl_moment *steps;
  int32_t count;
} lsdl_profile;

static inline size_t lsdl_profile_room(int32_t tasks) { return 2 * (size_t)tasks + 1; }

/* To build a profile, begin it, list its loads, and finish it. It then has a step wherever a load
 * starts or ends. Loads that are empty or not positive are left out. */
static inline lsdl_profile lsdl_begin_profile(lsdl_moment *room) {
  room[0] = (lsdl_moment){LSDL_DAWN, 0};
  return (lsdl_profile){room, 1};
}

static inline void lsdl_list_load(lsdl_profile *p, lsdl_wide start, lsdl_wide end, lsdl_wide load) {
  if (start >= end || load <= 0) return;
  p->steps[p->count++] = (lsdl_moment){start, load};
  p->steps[p->count++] = (lsdl_moment){end, -load};
}

void lsdl_finish_profile(lsdl_profile *p);

/* The index of the step that is in force at this time. */
static inline int32_t lsdl_step_at(const lsdl_profile *p, lsdl_wide time) {
  return lsdl_moment_after(p->steps, p->count, time) - 1;
}

/* The greatest load from start up to, but not at, end. */
lsdl_wide lsdl_peak_load(const lsdl_profile *p, lsdl_wide start, lsdl_wide end);

#endif
