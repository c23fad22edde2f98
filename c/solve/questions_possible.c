/* The values that variables have in some solution.
 *
 * Each search must give one variable a value of an open range, and tries to give all others one. A
 * failure rules the range out. Ranges that are hard wait for the next round, which has more work.
 */
#include "solve/questions.h"
#include "store/narrow.h"

#include <string.h>

enum {
  FIRST_WORK = 2000000,
  FIRST_WORK_PER_SIZE = 200,
  WIDE = 8,         /* a range with more values is worth following a line into */
  MAX_TRIES = 48,   /* at a variable's ranges without an end, which no search can exhaust */
  NEAR_THE_END = 64 /* is where those are searched */
};

typedef struct {
  lsdl_inquiry in;
  lsdl_store *store;
  lsdl_prospect *prospects;
  int32_t count;
  lsdl_random random;
  lsdl_var *variables; /* of a question, as are the values */
  int64_t *values;
  lsdl_stride *strides;
} survey;

/* The index of the first range that ends at value or later. */
static int32_t range_from(const lsdl_ranges *set, int64_t value) {
  int32_t low = 0, high = set->count;
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if (set->at[middle].high < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

static bool strike(lsdl_store *store, lsdl_ranges *set, lsdl_range gone) {
  int32_t first = range_from(set, gone.low), end = first, count = 0;
  while (end < set->count && set->at[end].low <= gone.high) end++;
  if (end == first) return true;
  if (!LSDL_MAKE_ROOM(&store->heap, *set)) return false;
  lsdl_range left[2], *at = set->at;
  if (at[first].low < gone.low) left[count++] = (lsdl_range){at[first].low, gone.low - 1};
  if (at[end - 1].high > gone.high) left[count++] = (lsdl_range){gone.high + 1, at[end - 1].high};
  memmove(at + first + count, at + end, (size_t)(set->count - end) * sizeof *at);
  memcpy(at + first, left, (size_t)count * sizeof *at);
  set->count += count - (end - first), store->meter.work += 20 + set->count - first;
  return true;
}

static bool is_endless(lsdl_range range) { return range.low == LSDL_INF || range.high == LSDL_SUP; }

static bool is_open_widely(const lsdl_prospect *p, int64_t value) {
  int32_t i = range_from(&p->open, value);
  return i < p->open.count && p->open.at[i].low <= value &&
         (lsdl_wide)p->open.at[i].high - p->open.at[i].low >= WIDE;
}

/* The values that a stride of 1 or -1 passes. */
static lsdl_range stretch(int64_t value, int64_t stride, lsdl_wide steps) {
  int64_t end = steps == LSDL_UNBOUNDED ? stride * LSDL_SUP : (int64_t)(value + steps * stride);
  return (lsdl_range){LSDL_MIN(value, end), LSDL_MAX(value, end)};
}

static lsdl_status vouch_alone(survey *s, lsdl_prospect *p, int64_t stride) {
  int64_t value = s->in.values[p->x];
  lsdl_wide steps;
  if (!is_open_widely(p, value + stride)) return LSDL_OK;
  lsdl_status status = lsdl_follow_line(&s->in, &(lsdl_stride){p->x, stride}, 1, &steps);
  if (status != LSDL_OK) return status;
  return strike(s->store, &p->open, stretch(value, stride, steps)) ? LSDL_OK : LSDL_NO_MEMORY;
}

/* Closes the values of the last solution, and those that one variable can move to by itself. */
static lsdl_status vouch(survey *s) {
  lsdl_status status = LSDL_OK;
  for (lsdl_prospect *p = s->prospects; status == LSDL_OK && p < s->prospects + s->count; p++) {
    if (!p->open.count) continue;
    int64_t value = s->in.values[p->x];
    if (!strike(s->store, &p->open, (lsdl_range){value, value})) return LSDL_NO_MEMORY;
    if ((status = vouch_alone(s, p, 1)) == LSDL_OK) status = vouch_alone(s, p, -1);
  }
  return status;
}

static int64_t draw_from(survey *s, lsdl_range range) {
  if (range.low == LSDL_INF && range.high == LSDL_SUP) return 0;
  if (range.low == LSDL_INF) range.low = lsdl_clamp((lsdl_wide)range.high - NEAR_THE_END);
  if (range.high == LSDL_SUP) range.high = lsdl_clamp((lsdl_wide)range.low + NEAR_THE_END);
  return range.low + lsdl_random_below(&s->random, LSDL_MAX(range.high - range.low, 0) + 1);
}

static lsdl_status settle(survey *s, lsdl_prospect *p, const lsdl_question *q, int64_t work) {
  lsdl_status status = lsdl_ask(&s->in, q, work);
  if (status == LSDL_OK) return vouch(s);
  if (status == LSDL_FAILED &&
      !(strike(s->store, &p->open, q->range) && strike(s->store, &p->allowed, q->range)))
    return LSDL_NO_MEMORY;
  return status;
}

static lsdl_status vouch_together(survey *s, int32_t moving) {
  for (int32_t turn = 0; turn < 2; turn++) {
    lsdl_wide steps;
    lsdl_status status = lsdl_follow_line(&s->in, s->strides, moving, &steps);
    if (status != LSDL_OK) return status;
    for (lsdl_stride *m = s->strides; m < s->strides + moving; m->stride = -m->stride, m++) {
      for (lsdl_prospect *p = s->prospects; steps && p < s->prospects + s->count; p++)
        if (p->x == m->x && lsdl_abs(m->stride) == 1 &&
            !strike(s->store, &p->open, stretch(s->in.values[p->x], m->stride, steps)))
          return LSDL_NO_MEMORY;
    }
    s->store->meter.work += (int64_t)moving * s->count;
  }
  return LSDL_OK;
}

/* Where x cannot move alone, the nearest solution with its next value shows what moves with it. */
static lsdl_status step_aside(survey *s, lsdl_prospect *p, int64_t work) {
  int64_t value = s->in.values[p->x];
  int64_t next = is_open_widely(p, value + 1) ? value + 1 : value - 1;
  if (!is_open_widely(p, next) || !lsdl_is_value(next)) return LSDL_OK;
  lsdl_question q = {p->x, {next, next}, s->variables, s->values, .count = 1};
  s->variables[0] = p->x, s->values[0] = next;
  LSDL_EACH_ID(x, &s->in.engine->component.variables) {
    if (x != p->x) s->variables[q.count] = x, s->values[q.count++] = s->in.values[x];
  }
  lsdl_status status = settle(s, p, &q, work);
  if (status != LSDL_OK) return status;
  int32_t moving = 0;
  s->values[0] = value;
  for (int32_t i = 0; i < q.count; i++) {
    int64_t stride = s->in.values[s->variables[i]] - s->values[i];
    if (stride) s->strides[moving++] = (lsdl_stride){s->variables[i], stride};
  }
  return moving > 1 ? vouch_together(s, moving) : LSDL_OK;
}

static lsdl_status explore(survey *s, lsdl_prospect *p, lsdl_range range, int64_t work) {
  lsdl_question q = {p->x, range, s->variables, s->values, .count = 1};
  s->variables[0] = p->x, s->values[0] = draw_from(s, range);
  for (int32_t i = 1; i < s->count; i++) {
    const lsdl_prospect *other = s->prospects + (p - s->prospects + i) % s->count;
    if (!other->open.count) continue;
    lsdl_range some = other->open.at[lsdl_random_index(&s->random, other->open.count)];
    s->variables[q.count] = other->x, s->values[q.count++] = draw_from(s, some);
  }
  s->store->meter.work += 5 * (int64_t)s->count;
  lsdl_status status = settle(s, p, &q, work);
  if (status != LSDL_OK) return status;
  status = step_aside(s, p, work);
  return status == LSDL_LIMIT ? LSDL_OK : status;
}

/* Sets *waiting if a range is left for a round with more work. */
static lsdl_status survey_variable(survey *s, lsdl_prospect *p, int64_t work, bool *waiting) {
  int32_t i;
  for (int64_t from = LSDL_INF; (i = range_from(&p->open, from)) < p->open.count;) {
    lsdl_range range = p->open.at[i];
    bool endless = is_endless(range), given_up = endless && p->tries++ >= MAX_TRIES;
    lsdl_status status = given_up ? LSDL_LIMIT : explore(s, p, range, work);
    if (status == LSDL_OK || status == LSDL_FAILED) continue;
    if (status != LSDL_LIMIT || lsdl_is_spent(&s->in)) return status;
    *waiting |= !given_up, p->tries += endless * MAX_TRIES / 4;
    if (range.high == LSDL_SUP) break;
    from = range.high + 1;
  }
  return LSDL_OK;
}

static lsdl_status survey_all(survey *s) {
  for (lsdl_prospect *p = s->prospects; p < s->prospects + s->count; p++) {
    const lsdl_domain *d = lsdl_dom(s->store, p->x);
    LSDL_EACH_RUN(run, d) {
      if (!LSDL_PUSH(&s->store->heap, p->allowed, run) ||
          (!lsdl_is_fixed(d) && !LSDL_PUSH(&s->store->heap, p->open, run)))
        return LSDL_NO_MEMORY;
    }
  }
  lsdl_status status = vouch(s);
  int64_t work = FIRST_WORK + FIRST_WORK_PER_SIZE * s->in.engine->component.size;
  for (bool waiting = true; waiting && status == LSDL_OK; work = lsdl_clamp((lsdl_wide)work * 4)) {
    waiting = false;
    for (int32_t i = 0; status == LSDL_OK && i < s->count; i++)
      status = survey_variable(s, s->prospects + i, work, &waiting);
  }
  return status == LSDL_LIMIT ? LSDL_OK : status;
}

lsdl_status lsdl_find_possible(lsdl_engine *engine, const lsdl_options *options,
                               lsdl_prospect *prospects, int32_t count) {
  lsdl_heap *heap = &engine->store.heap;
  size_t size = (size_t)engine->component.variables.count + 1;
  survey s = {.store = &engine->store,
              prospects,
              count,
              lsdl_searcher_dice(engine->searcher),
              lsdl_alloc(heap, size, sizeof *s.variables),
              lsdl_alloc(heap, size, sizeof *s.values),
              lsdl_alloc(heap, size, sizeof *s.strides)};
  bool opened = lsdl_open_inquiry(&s.in, engine, options) && s.variables && s.values && s.strides;
  lsdl_status status = opened ? lsdl_find_first(&s.in) : LSDL_NO_MEMORY;
  if (status == LSDL_OK) status = survey_all(&s);
  lsdl_free(heap, s.variables), lsdl_free(heap, s.values), lsdl_free(heap, s.strides);
  return lsdl_close_inquiry(&s.in, status);
}
