/* The half of a minimum, and of an element, that no edge can say. */
#include "search/learn/globals.h"
#include "search/learn/propagator.h"

typedef struct {
  lsdl_propagator base;
  lsdl_integer result;
  const lsdl_alternative *at;
  int32_t count;
  int32_t support; /* an alternative that was lowest */
  bool certain;    /* all literals are true */
} choice;

enum { RESULT = -1 };

static bool run(lsdl_learner *l, lsdl_propagator *p) {
  choice *self = (choice *)p;
  const lsdl_alternative *support = &self->at[self->support];
  int64_t least = LSDL_BEYOND, most = lsdl_highest(l, self->result);
  if (!self->certain && lsdl_lowest(l, support->x) <= lsdl_lowest(l, self->result) &&
      !lsdl_is_false(l, support->possible))
    return true;
  int32_t candidates = 0;
  for (int32_t i = 0; i < self->count; i++) {
    if (lsdl_is_false(l, self->at[i].possible)) continue;
    int64_t low = lsdl_lowest(l, self->at[i].x);
    candidates += low <= most;
    if (low < least) least = low, self->support = i;
  }
  l->meter->work += 3 * (int64_t)self->count;
  return lsdl_imply_lazily(l, lsdl_at_least(self->result, LSDL_MIN(least, most + 1)), p, RESULT) &&
         (candidates != 1 || !self->certain ||
          lsdl_imply_lazily(l, lsdl_at_most(self->at[self->support].x, most), p, self->support));
}

static bool held_before(const lsdl_learner *l, lsdl_literal p, int32_t time, int32_t *event) {
  return lsdl_is_true(l, p) && (*event = lsdl_event_of(l, p)) < time;
}

static void explain(lsdl_learner *l, lsdl_propagator *p, int32_t detail, lsdl_literal needed,
                    int32_t time) {
  const choice *self = (const choice *)p;
  lsdl_wide floor = (lsdl_wide)needed.bound + self->result.offset;
  if (detail != RESULT) {

    lsdl_wide most =
        (lsdl_wide)self->result.offset - lsdl_bound_before(l, self->result.view ^ 1, time);

    lsdl_explain_by(l, lsdl_at_most(self->result, most));
    floor = most + 1;
  }
  for (int32_t i = 0; i < self->count; i++) {
    if (i == detail) continue;
    lsdl_literal high = lsdl_at_least(self->at[i].x, floor), gone = lsdl_not(self->at[i].possible);
    int32_t first = 0, second = 0;
    bool is_high = held_before(l, high, time, &first);
    lsdl_explain_by(l, !is_high || (held_before(l, gone, time, &second) && second < first) ? gone
                                                                                           : high);
  }
  l->meter->work += 8 * (int64_t)self->count;
}

void lsdl_add_alternatives(lsdl_learner *l, lsdl_literal condition, lsdl_integer result,
                           const lsdl_alternative *alternatives, int32_t count) {
  static const lsdl_propagator_ops ops = {LSDL_CHEAP_QUEUE, .run = run, .explain = explain};
  assert(count);
  alternatives = lsdl_learner_copy(l, alternatives, count, sizeof *alternatives);
  choice *self = alternatives ? lsdl_new_propagator(l, &ops, sizeof *self, condition) : NULL;
  if (!self) return;
  self->result = result, self->at = alternatives, self->count = count, self->certain = true;
  for (int32_t i = 0; i < count; i++) {
    self->certain &= lsdl_is_true(l, alternatives[i].possible);
    lsdl_subscribe(l, &self->base, alternatives[i].x.view);
    lsdl_subscribe(l, &self->base, alternatives[i].possible.view ^ 1);
  }
  if (self->certain) lsdl_subscribe(l, &self->base, result.view ^ 1);
}
