/* Domains under narrowing and backtracking, against a plain list of intervals.
 */
#include "check.h"
#include "store/narrow.h"

#include <stdlib.h>

enum { STEPS = 24, MAX_PARTS = 5 };

/* Ascending, with a gap between any two. It can hold integers that are not
 * values. */
typedef struct {
  lsdl_interval runs[STEPS * MAX_PARTS + 2];
  int32_t count;
} set;

/* Where the numbers of one run come from, so that its narrowings meet each
 * other. */
typedef struct {
  int64_t centres[2], spread;
  bool met_edge;
} region;

static void append(set *s, lsdl_wide low, lsdl_wide high) {
  if (low > high) return;
  lsdl_interval *last = s->count ? &s->runs[s->count - 1] : NULL;
  if (last && low <= last->high + 1) last->high = LSDL_MAX(last->high, high);
  else s->runs[s->count++] = (lsdl_interval){low, high};
}

static set intersection(const set *s, const lsdl_interval *parts, int32_t count) {
  set result = {.count = 0};
  for (int32_t i = 0; i < s->count; i++)
    for (int32_t j = 0; j < count; j++)
      append(&result, LSDL_MAX(s->runs[i].low, parts[j].low),
             LSDL_MIN(s->runs[i].high, parts[j].high));
  return result;
}

static set values_of(const set *s) {
  return intersection(s, &(lsdl_interval){-LSDL_MAX_VALUE, LSDL_MAX_VALUE}, 1);
}

static set read_domain(const lsdl_domain *d) {
  set result = {.count = 0};
  LSDL_EACH_RUN(run, d) {
    CHECK(run.low <= run.high &&
          (!result.count || run.low > result.runs[result.count - 1].high + 1));
    append(&result, lsdl_widen(run.low), lsdl_widen(run.high));
  }
  CHECK(result.count > 0 && result.count <= lsdl_domain_max_runs(d));
  return result;
}

static bool same(const set *a, const set *b) {
  for (int32_t i = 0; i < a->count && i < b->count; i++)
    if (a->runs[i].low != b->runs[i].low || a->runs[i].high != b->runs[i].high) return false;
  return a->count == b->count;
}

static lsdl_wide draw_number(region *r) {
  lsdl_wide n = r->centres[draw_index(2)];
  n += one_in(4) ? draw(-2, 2) : draw(-r->spread, r->spread);
  r->met_edge |= lsdl_abs(n) >= LSDL_MAX_VALUE;
  return n;
}

static void check_neighbours(const lsdl_domain *d, const set *s, int64_t value) {
  set below = intersection(s, &(lsdl_interval){-LSDL_UNBOUNDED, value}, 1);
  set above = intersection(s, &(lsdl_interval){value, LSDL_UNBOUNDED}, 1);
  lsdl_wide down = below.count ? below.runs[below.count - 1].high : -LSDL_UNBOUNDED;
  lsdl_wide up = above.count ? above.runs[0].low : LSDL_UNBOUNDED;
  CHECK(lsdl_contains(d, value) == (up == value));
  CHECK(!below.count || lsdl_domain_down(d, value) == down);
  CHECK(!above.count || lsdl_domain_up(d, value) == up);
  CHECK(lsdl_domain_nearest(d, value) == (value - down <= up - value ? down : up));
}

static void check_counting(const lsdl_domain *d, const set *s) {
  int64_t size = 0, listed[200];
  bool small = lsdl_domain_size(d) <= LSDL_LENGTH(listed);
  CHECK(!small || lsdl_domain_list(d, listed) == lsdl_domain_size(d));
  for (int32_t i = 0; i < s->count; i++) {
    int64_t low = (int64_t)s->runs[i].low, high = (int64_t)s->runs[i].high, value = draw(low, high);
    CHECK(lsdl_domain_nth(d, size + (value - low)) == value);
    CHECK(!small || listed[size + (value - low)] == value);
    size += high - low + 1;
  }
  CHECK(lsdl_domain_size(d) == size);
  CHECK(!d->bits == (d->max - d->min >= 64));
}

static void check_readers(const lsdl_domain *d, const set *s, region r) {
  CHECK(lsdl_widen(d->min) == s->runs[0].low && lsdl_widen(d->max) == s->runs[s->count - 1].high);
  CHECK((d->min == LSDL_INF || lsdl_is_value(d->min)) &&
        (d->max == LSDL_SUP || lsdl_is_value(d->max)));
  for (int32_t i = 0; i < 6; i++) check_neighbours(d, s, lsdl_clamp(draw_number(&r)));
  CHECK(lsdl_contains(d, lsdl_domain_draw(d, &dice)));
  if (lsdl_is_finite(d)) check_counting(d, s);
  else CHECK(lsdl_domain_size(d) == LSDL_SUP);
}

static lsdl_interval draw_interval(region *r) {
  lsdl_wide a = draw_number(r), b = one_in(3) ? a + draw(0, 3) : draw_number(r);
  r->met_edge |= lsdl_abs(b) >= LSDL_MAX_VALUE;
  lsdl_interval interval = {LSDL_MIN(a, b), LSDL_MAX(a, b)};
  if (one_in(6)) interval.low = -LSDL_UNBOUNDED;
  if (one_in(6)) interval.high = LSDL_UNBOUNDED;
  return interval;
}

/* Applies a random operation to variable 0, and lists the intervals that it
 * should keep. */
static bool narrow(lsdl_store *store, region *r, lsdl_interval *kept, int32_t *count) {
  lsdl_interval a = draw_interval(r);
  int64_t values[MAX_PARTS];
  *count = 1;
  switch (draw_index(12)) {
  case 0: return kept[0] = a, lsdl_set_bounds(store, 0, a.low, a.high);
  case 1: return kept[0] = (lsdl_interval){a.low, LSDL_UNBOUNDED}, lsdl_set_min(store, 0, a.low);
  case 2: return kept[0] = (lsdl_interval){-LSDL_UNBOUNDED, a.high}, lsdl_set_max(store, 0, a.high);
  case 3:
    *count = draw_index(MAX_PARTS + 1);
    for (int32_t i = 0; i < *count; i++) kept[i] = draw_interval(r);
    qsort(kept, (size_t)*count, sizeof *kept, lsdl_compare_intervals);
    return lsdl_keep_intervals(store, 0, kept, *count);
  case 4:
    *count = draw_index(MAX_PARTS + 1);
    for (int32_t i = 0; i < *count; i++) values[i] = lsdl_clamp(draw_number(r));
    qsort(values, (size_t)*count, sizeof *values, lsdl_compare_values);
    for (int32_t i = 0; i < *count; i++) kept[i] = (lsdl_interval){values[i], values[i]};
    return lsdl_keep_values(store, 0, values, *count);
  default:
    if (one_in(2)) a.low = a.high = draw_number(r);
    kept[0] = (lsdl_interval){-LSDL_UNBOUNDED, a.low - 1};
    kept[1] = (lsdl_interval){a.high + 1, LSDL_UNBOUNDED}, *count = 2;
    return a.low == a.high && lsdl_is_value(a.low) ? lsdl_remove(store, 0, (int64_t)a.low)
                                                   : lsdl_remove_between(store, 0, a.low, a.high);
  }
}

/* The store may keep integers that are not values, but never lose them, nor
 * fail while any is left.
 */
static bool check_narrowing(lsdl_store *store, region *r) {
  const lsdl_domain *d = lsdl_dom(store, 0);
  set before = read_domain(d);
  bool finite = lsdl_is_finite(d);
  lsdl_interval kept[MAX_PARTS];
  int32_t count;
  r->met_edge = false;
  lsdl_idset_remove(&store->changed_variables, 0);
  lsdl_status status = lsdl_outcome(store, narrow(store, r, kept, &count));
  set exact = intersection(&before, kept, count);
  if (status != LSDL_OK) {
    CHECK(status == LSDL_FAILED ? !exact.count : status == LSDL_OVERFLOW && !finite && r->met_edge);
    return false;
  }
  set after = read_domain(d), wanted = values_of(&exact), got = values_of(&after);
  set retained = intersection(&exact, after.runs, after.count);
  CHECK(same(&wanted, &got) && same(&retained, &exact));
  CHECK(lsdl_idset_has(&store->changed_variables, 0) == !same(&before, &after));
  check_readers(d, &after, *r);
  return true;
}

static region draw_region(void) {
  static const int64_t centres[] = {
      0, 0, 0, 70, -1000, INT64_C(1) << 40, LSDL_MAX_VALUE, -LSDL_MAX_VALUE};
  static const int64_t spreads[] = {3, 20, 34, 60, 200};
  region r = {.spread = spreads[draw_index(LSDL_LENGTH(spreads))]};
  for (int32_t i = 0; i < 2; i++) r.centres[i] = centres[draw_index(LSDL_LENGTH(centres))];
  return r;
}

static void domain_matches_a_list_of_intervals(void) {
  static set saved[STEPS];
  int32_t heights[STEPS], depth = 0;
  region r = draw_region();
  lsdl_store store;
  lsdl_store_init(&store);
  CHECK(lsdl_new_variable(&store, false) == 0);
  for (int32_t step = 0; step < STEPS; step++) {
    if (!depth || !one_in(3))
      saved[depth] = read_domain(lsdl_dom(&store, 0)), heights[depth++] = lsdl_checkpoint(&store);
    bool narrowed = check_narrowing(&store, &r);
    if (narrowed && !one_in(8)) continue;
    depth = narrowed ? draw_index(depth) : depth - 1;
    lsdl_backtrack(&store, heights[depth]);
    set restored = read_domain(lsdl_dom(&store, 0));
    CHECK(same(&restored, &saved[depth]));
    check_readers(lsdl_dom(&store, 0), &restored, r);
  }
  lsdl_store_release(&store);
  CHECK(store.heap.used == 0);
}

static void only_unrepresentable_values_left_is_overflow(void) {
  lsdl_store store;
  lsdl_store_init(&store);
  lsdl_var x = lsdl_new_variable(&store, false);
  lsdl_wide beyond = (lsdl_wide)LSDL_MAX_VALUE + 1;
  CHECK(lsdl_set_max(&store, x, beyond) && lsdl_dom(&store, x)->max == LSDL_SUP);
  CHECK(lsdl_outcome(&store, lsdl_fix(&store, x, -beyond)) == LSDL_OVERFLOW);
  CHECK(lsdl_set_min(&store, x, LSDL_MAX_VALUE));
  CHECK(lsdl_outcome(&store, lsdl_remove(&store, x, LSDL_MAX_VALUE)) == LSDL_OVERFLOW);
  CHECK(lsdl_set_max(&store, x, LSDL_MAX_VALUE));
  CHECK(lsdl_outcome(&store, lsdl_set_min(&store, x, beyond)) == LSDL_FAILED);
  lsdl_store_release(&store);
}

void add_domain_tests(void) {
  PROPERTY(domain_matches_a_list_of_intervals, 2000);
  PROPERTY(only_unrepresentable_values_left_is_overflow, 1);
}
