/* Time-tabling: whatever its start, a task runs from its lst to its ect. These parts make a profile
 * that the tasks must fit on. */
#include "constraints/scheduling/windows.h"

static lsdl_profile compulsory_profile(const lsdl_window *windows, int32_t count,
                                       lsdl_moment *room) {
  lsdl_profile profile = lsdl_begin_profile(room);
  for (const lsdl_window *w = windows; w < windows + count; w++)
    lsdl_list_load(&profile, w->lst, w->ect, w->use);
  lsdl_finish_profile(&profile);
  return profile;
}

/* Moves the task's start past each step that has no room for it. */
static bool delay(lsdl_store *store, const lsdl_profile *profile, lsdl_window *w, int64_t limit) {
  lsdl_wide own_end = w->ect;
  int32_t first = lsdl_step_at(profile, w->est), i = first;
  for (; i + 1 < profile->count && profile->steps[i].time < w->ect; i++) {
    const lsdl_moment *step = &profile->steps[i];
    bool counted = w->lst <= step->time && step->time < own_end;
    if (!counted && step->value + w->use > limit && !lsdl_start_from(w, step[1].time)) return false;
  }
  return lsdl_spend(store, 15 + 3 * (int64_t)(i - first));
}

static bool bound_uses(lsdl_store *store, const lsdl_profile *profile, const lsdl_window *windows,
                       int32_t count, int64_t limit, int64_t *most_use) {
  for (int32_t i = 0; i < count; i++) {
    const lsdl_window *w = &windows[i];
    most_use[i] = limit;
    if (w->lst >= w->ect) continue;
    most_use[i] -= (int64_t)lsdl_peak_load(profile, w->lst, w->ect) - w->use;
    if (!lsdl_spend(store, lsdl_step_at(profile, w->ect) - lsdl_step_at(profile, w->lst) + 30))
      return false;
  }
  return true;
}

static bool fit_timetable(lsdl_store *store, lsdl_window *windows, int32_t count, int64_t limit,
                          int64_t *most_use) {
  lsdl_moment *room = lsdl_scratch(store, (int64_t)lsdl_profile_room(count), sizeof *room);
  if (!room) return false;
  for (int32_t side = 0; side < 2; side++, lsdl_mirror_windows(windows, count)) {
    lsdl_profile profile = compulsory_profile(windows, count, room);
    lsdl_wide peak = lsdl_peak_load(&profile, LSDL_DAWN, -LSDL_DAWN);
    if (!lsdl_spend(store, 10 * (int64_t)count + lsdl_sorting_work(profile.count)) ||
        peak > limit ||
        (side && most_use && !bound_uses(store, &profile, windows, count, limit, most_use)))
      return false;
    for (lsdl_window *w = windows; w < windows + count; w++)
      if (w->est < w->lst && peak + w->use > limit && !delay(store, &profile, w, limit))
        return false;
  }
  return true;
}

static bool is_large(const lsdl_window *w, int64_t limit) { return w->use > limit / 2; }

/* No two tasks that take over half of the resource can run together. */
static bool serialize_large(lsdl_store *store, lsdl_window *windows, int32_t count, int64_t limit) {
  int32_t found = 0;
  for (int32_t i = 0; i < count; i++) found += is_large(&windows[i], limit);
  if (found < 2) return true;
  lsdl_window *large = lsdl_scratch(store, found, sizeof *large);
  if (!large) return false;
  for (int32_t i = 0, next = 0; i < count; i++)
    if (is_large(&windows[i], limit)) large[next++] = windows[i];
  if (!lsdl_filter_unary(store, large, found)) return false;
  for (int32_t i = 0, next = 0; i < count; i++)
    if (is_large(&windows[i], limit)) windows[i] = large[next++];
  return true;
}

bool lsdl_filter_cumulative(lsdl_store *store, lsdl_window *windows, int32_t count, int64_t limit,
                            int64_t *most_use) {
  return fit_timetable(store, windows, count, limit, most_use) &&
         lsdl_energy_fits(store, windows, count, limit) &&
         serialize_large(store, windows, count, limit);
}
