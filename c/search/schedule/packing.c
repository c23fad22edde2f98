/* For rectangles: climbs on the order in which they are packed, in each style in turn. */
#include "search/schedule/climb.h"
#include "search/schedule/improvers.h"
#include "search/schedule/skyline.h"

typedef struct {
  lsdl_skyline skyline;
  lsdl_climb climb;
  lsdl_packing_style style;
  int64_t *times;
  lsdl_moment *keys;
  int64_t improved; /* the quest's count when the deadlines were set */
  bool has_target;  /* the deadlines say all that the objective asks */
} search;

static bool suits(const lsdl_layout *layout) { return layout->planes; }

static lsdl_status prepare(lsdl_plan *plan) {
  const lsdl_resource *all = plan->layout.resources.at, *plane = all;
  for (const lsdl_resource *r = all; r < all + plan->layout.resources.count; r++)
    if (r->kind == LSDL_PLANE && (plane->kind != LSDL_PLANE || r->count > plane->count)) plane = r;
  search *self;
  if (!LSDL_TAKE(&plan->memory, self, 1) || !lsdl_skyline_init(&self->skyline, plan, plane) ||
      !lsdl_climb_init(&self->climb, self->skyline.loose_count, &plan->memory) ||
      !LSDL_TAKE(&plan->memory, self->times, plan->net.count) ||
      !LSDL_TAKE(&plan->memory, self->keys, plane->count))
    return LSDL_NO_MEMORY;
  self->has_target = plan->q->objective == LSDL_NO_VAR || lsdl_goal_instant(plan) >= 0;
  self->improved = -1, plan->state = self;
  return lsdl_verdict(self->skyline.loose_count > 1);
}

/* How far the rectangles could reach along an axis, were there no bound on the objective. */
static int64_t range_of(const lsdl_plan *plan, const lsdl_skyline *s, int32_t axis) {
  int64_t range = 0;
  for (const int32_t *r = s->loose; r < s->loose + s->loose_count; r++) {
    const lsdl_demand *side = &s->sides[axis][*r];
    const lsdl_instant *instant = &plan->net.instants[side->instant];
    range = LSDL_MAX(range, instant->latest - instant->release + side->size);
  }
  return range;
}

/* The side of a square that has about the area of all rectangles, within a factor of two. */
static int64_t square_side(const lsdl_skyline *s) {
  lsdl_wide area = 0;
  for (const int32_t *r = s->loose; r < s->loose + s->loose_count; r++)
    area += (lsdl_wide)s->sides[0][*r].size * s->sides[1][*r].size;
  int64_t side = 1;
  while ((lsdl_wide)side * side * 2 < area) side *= 2;
  return side;
}

/* Large rectangles go first, by one measure or another. */
static void sort_by_size(lsdl_plan *plan, search *self) {
  const lsdl_skyline *s = &self->skyline;
  int32_t measure = self->climb.climbs == 1 ? 0 : lsdl_random_index(&plan->q->random, 4);
  for (int32_t i = 0; i < s->loose_count; i++) {
    lsdl_wide width = s->sides[self->style.transposed][s->loose[i]].size;
    lsdl_wide height = s->sides[!self->style.transposed][s->loose[i]].size;
    lsdl_wide sizes[] = {height, width + height, width, width * height};
    self->keys[i] = (lsdl_moment){-sizes[measure], s->loose[i]};
  }
  lsdl_sort_moments(self->keys, s->loose_count);
  for (int32_t i = 0; i < s->loose_count; i++) self->climb.trial[i] = (int32_t)self->keys[i].value;
  plan->q->store->meter.work += lsdl_sorting_work(s->loose_count);
}

static void begin_climb(lsdl_plan *plan, search *self) {
  lsdl_random *random = &plan->q->random;
  const lsdl_skyline *s = &self->skyline;
  lsdl_climb_begin(&self->climb);
  bool is_first = self->climb.climbs == 1;
  int64_t ranges[] = {range_of(plan, s, 0), range_of(plan, s, 1)}, side = square_side(s);
  lsdl_packing_style *style = &self->style;
  style->transposed = (ranges[0] > ranges[1]) != (!is_first && !lsdl_random_index(random, 3));
  style->best_fit = is_first || lsdl_random_index(random, 4);
  style->hugging = lsdl_random_index(random, 2);
  style->width = 2 * LSDL_FAR;
  if (!self->has_target && ranges[style->transposed] > 2 * side &&
      (is_first || lsdl_random_index(random, 4)))
    style->width = side / 2 + 1 + lsdl_random_below(random, side);
  sort_by_size(plan, self);
}

static void vary(lsdl_plan *plan, search *self, lsdl_packing_style *style) {
  lsdl_random *random = &plan->q->random;
  int32_t *trial = self->climb.trial, count = self->climb.count;
  int32_t i = lsdl_random_index(random, count);
  int32_t j = (i + 1 + lsdl_random_index(random, count - 1)) % count, r = trial[i];
  trial[i] = trial[j], trial[j] = r;
  if (style->width >= LSDL_FAR || lsdl_random_index(random, 4)) return;
  const lsdl_demand *across = self->skyline.sides[style->transposed];
  style->width = LSDL_MAX(style->width + across[trial[i]].size - across[r].size, across[r].size);
}

/* The area that lies past the deadlines says more of a packing's promise than its height. */
static lsdl_wide overflow(const search *self) {
  const lsdl_skyline *s = &self->skyline;
  lsdl_wide area = 0;
  for (const int32_t *r = s->loose; r < s->loose + s->loose_count; r++)
    for (int32_t axis = 0; axis < 2; axis++) {
      int32_t i = s->sides[axis][*r].instant;
      area += (lsdl_wide)s->sides[!axis][*r].size * LSDL_MAX(self->times[i] - s->latest[i], 0);
    }
  return area;
}

static lsdl_status advance(lsdl_plan *plan) {
  search *self = plan->state;
  lsdl_quest *q = plan->q;
  if (q->solved && plan->appraisal.objective == LSDL_NO_VAR) return LSDL_FAILED;
  if (self->improved != q->improved) {
    lsdl_plan_deadlines(plan, self->skyline.latest), self->improved = q->improved;
    if (self->has_target) lsdl_climb_forget(&self->climb);
  }
  if (lsdl_climb_is_stuck(&self->climb)) begin_climb(plan, self);
  lsdl_packing_style style = self->style;
  if (!lsdl_climb_is_fresh(&self->climb)) vary(plan, self, &style);
  lsdl_status status = lsdl_skyline_pack(&self->skyline, self->climb.trial, style, self->times);
  if (status != LSDL_OK) return status;
  lsdl_score score = lsdl_appraise(q->store, &plan->net, &plan->appraisal, self->times);
  lsdl_score guide = self->has_target ? (lsdl_score){score.violation + overflow(self), 0} : score;
  if (lsdl_climb_judge(&self->climb, guide)) self->style = style;
  return lsdl_plan_consider(plan, self->times, score);
}

static lsdl_status open(lsdl_quest *q, void **self) {
  static const lsdl_heuristic heuristic = {suits, prepare, advance, LSDL_PRESUME_PLANE};
  return lsdl_plan_open(q, self, &heuristic);
}

const lsdl_improver lsdl_skyline_climbing = {open, lsdl_plan_run, lsdl_plan_close,
                                             "skyline packing"};
