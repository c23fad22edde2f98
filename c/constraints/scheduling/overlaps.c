/* The boxes are kept in order along the first axis, so a move looks only at its neighbours. */
#include "constraints/scheduling/overlaps.h"

#include "constraints/scheduling/items.h"
#include "constraints/scheduling/timeline.h"

#include <string.h>

enum {
  GAINS_PER_BOX = 32, /* if there are more pairs, they share multipliers by hashing */
  MAX_JUMPS = 32      /* over other boxes, in search of a free place */
};

typedef struct {
  int64_t axes[2][LSDL_FIELDS_PER_AXIS];
} box;

typedef struct {
  lsdl_wide depth;
  lsdl_cost surcharge;
} penalty;

typedef struct {
  penalty total;
  int32_t count;
  bool planar, hashed;
  int64_t longest; /* at least 1, and at least each size on the first axis */
  size_t gain_count;
  box *boxes;
  int32_t *gains;
  int32_t *clashes;    /* of each box */
  lsdl_moment order[]; /* each box's start on the first axis, and its index */
} floor_plan;

/* The least shift that parts two extents, if it is positive. Sizes count as at least least. */
static lsdl_wide overlap(const int64_t *a, const int64_t *b, int64_t least) {
  lsdl_wide offset = a[LSDL_START] - b[LSDL_START];
  return LSDL_MIN(LSDL_MAX(a[LSDL_SIZE], least) + offset, LSDL_MAX(b[LSDL_SIZE], least) - offset);
}

/* See disjoint2.c for what sizes below 1 mean. */
static int64_t depth_of(const floor_plan *plan, const box *a, const box *b) {
  lsdl_wide depth = plan->planar ? 0 : overlap(a->axes[0], b->axes[0], 0);
  for (int32_t axis = 0; plan->planar && axis < 2; axis++) {
    if (a->axes[axis][LSDL_SIZE] <= 0 && b->axes[axis][LSDL_SIZE] <= 0) return 0;
    lsdl_wide along = overlap(a->axes[axis], b->axes[axis], 1);
    lsdl_wide across = overlap(a->axes[!axis], b->axes[!axis], LSDL_INF);
    depth = LSDL_MAX(depth, LSDL_MIN(along, across));
  }
  return depth > 0 ? (int64_t)depth : 0;
}

static int32_t *gain_of(const floor_plan *plan, int32_t i, int32_t j) {
  uint64_t high = (uint64_t)LSDL_MAX(i, j), pair = high * (high - 1) / 2 + (uint64_t)LSDL_MIN(i, j);
  return &plan->gains[plan->hashed ? (uint64_t)((lsdl_wide)lsdl_mix(pair) * plan->gain_count >> 64)
                                   : pair];
}

/* A walk through the boxes that clash with one, which stands in for the box self. */
typedef struct {
  const box *box;
  int32_t self, rank;
  int32_t other; /* the box that was found last... */
  int64_t depth; /* ...and how deep the clash is */
} walk;

static walk walk_round(const floor_plan *plan, const box *b, int32_t self) {
  lsdl_wide out_of_reach = b->axes[0][LSDL_START] - plan->longest;
  return (walk){b, self, .rank = lsdl_moment_after(plan->order, plan->count, out_of_reach)};
}

static inline bool next_clash(const floor_plan *plan, walk *w) {
  int64_t end = w->box->axes[0][LSDL_START] + LSDL_MAX(w->box->axes[0][LSDL_SIZE], 1);
  while (w->rank < plan->count && plan->order[w->rank].time < end) {
    w->other = (int32_t)plan->order[w->rank++].value;
    if (w->other != w->self && (w->depth = depth_of(plan, w->box, &plan->boxes[w->other])))
      return true;
  }
  return false;
}

static void add_clash(const lsdl_gauge *g, const walk *w, int32_t sign, penalty *sum) {
  sum->depth += (lsdl_wide)sign * w->depth;
  sum->surcharge +=
      (lsdl_cost)(sign * (int64_t)*gain_of(g->state, w->self, w->other)) * lsdl_grade(g, w->depth);
}

static penalty with_box(const lsdl_gauge *g, const box *b, int32_t self, int32_t sign,
                        penalty sum) {
  for (walk w = walk_round(g->state, b, self); next_clash(g->state, &w);)
    add_clash(g, &w, sign, &sum);
  return sum;
}

static void count_clash(lsdl_gauge *g, const walk *w, int32_t sign) {
  floor_plan *plan = g->state;
  add_clash(g, w, sign, &plan->total);
  plan->clashes[w->self] += sign, plan->clashes[w->other] += sign;
}

static void publish(lsdl_gauge *g) {
  const floor_plan *plan = g->state;
  g->violation = lsdl_clamp(plan->total.depth), g->surcharge = plan->total.surcharge;
}

/* A walk that meets each pair only from its box of lower rank. */
static walk walk_onwards(const floor_plan *plan, int32_t rank) {
  int32_t self = (int32_t)plan->order[rank].value;
  return (walk){&plan->boxes[self], self, .rank = rank + 1};
}

static void recount(lsdl_gauge *g) {
  floor_plan *plan = g->state;
  plan->total = (penalty){0, 0};
  memset(plan->clashes, 0, (size_t)plan->count * sizeof *plan->clashes);
  int64_t neighbours = 0;
  for (int32_t rank = 0; rank < plan->count; rank++) {
    walk w = walk_onwards(plan, rank);
    while (next_clash(plan, &w)) count_clash(g, &w, 1);
    neighbours += 2 * (int64_t)(w.rank - rank - 1);
  }
  g->effort = 30 + 10 * neighbours / LSDL_MAX(plan->count, 1);
  publish(g);
}

static int64_t *field_in(box *b, int32_t field) {
  return &b->axes[field / LSDL_FIELDS_PER_AXIS][field % LSDL_FIELDS_PER_AXIS];
}

static void find_longest(floor_plan *plan) {
  plan->longest = 1;
  for (int32_t i = 0; i < plan->count; i++)
    plan->longest = LSDL_MAX(plan->longest, plan->boxes[i].axes[0][LSDL_SIZE]);
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  const lsdl_items *items = (const lsdl_items *)g->constraint;
  size_t count = (size_t)items->count, pairs = count * (count - 1) / 2;
  size_t gains = LSDL_MIN(pairs, GAINS_PER_BOX * count);
  size_t bytes = count * (sizeof(lsdl_moment) + sizeof(box)) + (gains + count) * sizeof(int32_t);
  floor_plan *plan = g->state = lsdl_alloc(heap, 1, sizeof *plan + bytes);
  if (!plan) return false;
  plan->count = items->count, plan->planar = items->width > LSDL_FIELDS_PER_AXIS;
  plan->gain_count = gains, plan->hashed = gains < pairs;
  plan->boxes = (box *)(plan->order + count);
  plan->gains = (int32_t *)(plan->boxes + count), plan->clashes = plan->gains + gains;
  for (int32_t i = 0; i < items->count; i++) {
    for (int32_t field = 0; field < items->width; field++)
      *field_in(&plan->boxes[i], field) = lsdl_field_value(items, g->values, i, field);
    plan->order[i] = (lsdl_moment){plan->boxes[i].axes[0][LSDL_START], i};
  }
  lsdl_sort_moments(plan->order, plan->count);
  find_longest(plan);
  recount(g);
  return true;
}

static void reorder(floor_plan *plan, int32_t self, int64_t old, int64_t start) {
  lsdl_moment *order = plan->order;
  int32_t from = lsdl_moment_after(order, plan->count, old) - 1;
  while (order[from].value != self) from--;
  int32_t to = lsdl_moment_after(order, plan->count, start);
  if (to > from) memmove(order + from, order + from + 1, (size_t)(--to - from) * sizeof *order);
  else memmove(order + to + 1, order + to, (size_t)(from - to) * sizeof *order);
  order[to] = (lsdl_moment){start, self};
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  floor_plan *plan = g->state;
  lsdl_place place = ((const lsdl_items *)g->constraint)->places[position];
  box *b = &plan->boxes[place.item];
  int64_t value = g->values[position];
  for (walk w = walk_round(plan, b, place.item); plan->clashes[w.self] && next_clash(plan, &w);)
    count_clash(g, &w, -1);
  *field_in(b, place.field) = value;
  if (place.field == LSDL_START) reorder(plan, place.item, old, value);
  if (place.field == LSDL_SIZE && LSDL_MAX(old, value) >= plan->longest) find_longest(plan);
  for (walk w = walk_round(plan, b, place.item); next_clash(plan, &w);) count_clash(g, &w, 1);
  publish(g);
}

static void price(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                  lsdl_cost *costs) {
  const floor_plan *plan = g->state;
  lsdl_place place = ((const lsdl_items *)g->constraint)->places[position];
  box trial = plan->boxes[place.item];
  penalty rest = with_box(g, &trial, place.item, -1, plan->total);
  for (int32_t i = 0; i < count; i++) {
    *field_in(&trial, place.field) = candidates[i];
    penalty sum = with_box(g, &trial, place.item, 1, rest);
    costs[i] += lsdl_price(g, lsdl_clamp(sum.depth)) + sum.surcharge;
  }
}

static void raise_clashing(lsdl_gauge *g, int32_t step) {
  floor_plan *plan = g->state;
  for (int32_t rank = 0; rank < plan->count; rank++)
    for (walk w = walk_onwards(plan, rank); plan->clashes[w.self] && next_clash(plan, &w);) {
      int32_t *gain = gain_of(plan, w.self, w.other);
      *gain = lsdl_raised(*gain, step);
    }
  recount(g);
}

static void decay(lsdl_gauge *g, int32_t thirds) {
  floor_plan *plan = g->state;
  for (size_t i = 0; i < plan->gain_count; i++)
    plan->gains[i] = lsdl_decayed(plan->gains[i], thirds);
  recount(g);
}

static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  const floor_plan *plan = g->state;
  const lsdl_items *items = (const lsdl_items *)g->constraint;
  int32_t count = 0;
  for (int32_t i = 0; i < items->base.arity; i++)
    if (plan->clashes[items->places[i].item]) positions[count++] = i;
  return count;
}

/* The start at which one extent comes just after another, or just before it. */
static int64_t beside(const int64_t *own, const int64_t *other, bool after) {
  return lsdl_clamp(after ? other[LSDL_START] + LSDL_MAX(other[LSDL_SIZE], 1)
                          : other[LSDL_START] - LSDL_MAX(own[LSDL_SIZE], 1));
}

/* The start of a box once it has jumped along an axis over up to so many boxes in its way. */
static int64_t slide(const floor_plan *plan, int32_t self, int32_t axis, bool onwards,
                     int32_t jumps) {
  box trial = plan->boxes[self];
  for (; jumps > 0; jumps--) {
    walk w = walk_round(plan, &trial, self);
    if (!next_clash(plan, &w)) break;
    trial.axes[axis][LSDL_START] =
        beside(trial.axes[axis], plan->boxes[w.other].axes[axis], onwards);
  }
  return trial.axes[axis][LSDL_START];
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const floor_plan *plan = g->state;
  lsdl_place place = ((const lsdl_items *)g->constraint)->places[position];
  int32_t axis = place.field / LSDL_FIELDS_PER_AXIS;
  const box *own = &plan->boxes[place.item];
  if (place.field % LSDL_FIELDS_PER_AXIS == LSDL_SIZE) {
    values[0] = g->values[position];
    for (walk w = walk_round(plan, own, place.item); next_clash(plan, &w);) {
      int64_t room = plan->boxes[w.other].axes[axis][LSDL_START] - own->axes[axis][LSDL_START];
      if (room >= 0) values[0] = LSDL_MIN(values[0], room);
    }
    return 1;
  }
  const box *any = &plan->boxes[lsdl_random_index(random, plan->count)];
  values[0] = beside(own->axes[axis], any->axes[axis], lsdl_random_index(random, 2));
  if (!plan->clashes[place.item]) return 1;
  values[1] = slide(plan, place.item, axis, lsdl_random_index(random, 2), 1);
  values[2] = slide(plan, place.item, axis, true, MAX_JUMPS);
  values[3] = slide(plan, place.item, axis, false, MAX_JUMPS);
  return 4;
}

const lsdl_gauge_ops lsdl_overlaps_gauge = {.open = open,
                                            .change = change,
                                            .price = price,
                                            .raise = raise_clashing,
                                            .decay = decay,
                                            .blame = blame,
                                            .suggest = suggest};
