#include "constraints/timeline.h"

#include <stdlib.h>

enum { MAX_INSERTION_SORT = 64 };

static bool precedes(const lsdl_moment *a, const lsdl_moment *b) {
  return a->time < b->time || (a->time == b->time && a->value < b->value);
}

static int compare_moments(const void *left, const void *right) {
  return precedes(right, left) - precedes(left, right);
}

void lsdl_sort_moments(lsdl_moment *moments, int32_t count) {
  if (count > MAX_INSERTION_SORT) {
    qsort(moments, (size_t)count, sizeof *moments, compare_moments);
    return;
  }
  for (int32_t i = 1; i < count; i++) {
    lsdl_moment next = moments[i];
    int32_t at = i;
    for (; at > 0 && precedes(&next, &moments[at - 1]); at--) moments[at] = moments[at - 1];
    moments[at] = next;
  }
}

void lsdl_finish_profile(lsdl_profile *p) {
  lsdl_sort_moments(p->steps, p->count);
  int32_t last = 0;
  for (int32_t i = 1; i < p->count; i++) {
    lsdl_moment step = {p->steps[i].time, p->steps[last].value + p->steps[i].value};
    last += step.time != p->steps[last].time;
    p->steps[last] = step;
  }
  p->count = last + 1;
}

lsdl_wide lsdl_peak_load(const lsdl_profile *p, lsdl_wide start, lsdl_wide end) {
  lsdl_wide peak = 0;
  for (int32_t i = lsdl_step_at(p, start); start < end && i < p->count && p->steps[i].time < end;
       i++)
    peak = LSDL_MAX(peak, p->steps[i].value);
  return peak;
}
