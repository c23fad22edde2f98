#include "constraints/scheduling/timeline.h"

static bool precedes(const lsdl_moment *a, const lsdl_moment *b) {
  return a->time < b->time || (a->time == b->time && a->value < b->value);
}

/* Shellsort: it needs no memory, and on few or nearly sorted moments it is much faster than qsort.
 */
void lsdl_sort_moments(lsdl_moment *moments, int32_t count) {
  int32_t gap = 1;
  while (gap < count / 9) gap = 3 * gap + 1;
  for (; gap; gap /= 3)
    for (int32_t i = gap; i < count; i++) {
      lsdl_moment next = moments[i];
      int32_t at = i;
      for (; at >= gap && precedes(&next, &moments[at - gap]); at -= gap)
        moments[at] = moments[at - gap];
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
