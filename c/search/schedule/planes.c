/* Gathers pairs of rectangles that must not overlap into one plane. */
#include "search/schedule/disjunctions.h"

enum {
  SPARSEST = 8,     /* a plane has at least one in so many of all pairs stated */
  MISSING_SHARE = 5 /* and at most one in so many missing for no reason */
};

typedef struct {
  lsdl_task along;
  lsdl_task across[2]; /* a pair does not say which of its two goes with which rectangle */
  bool possible[2];
} rectangle;

typedef struct {
  lsdl_store *store;
  const lsdl_separations *pairs;
  int32_t *numbers; /* by the variable of the start along, from 1 */
  rectangle *all;
  bool *is_stated; /* by the later and the earlier rectangle of a pair */
  int32_t count;
} plane;

static bool same_task(const lsdl_task *a, const lsdl_task *b) {
  return lsdl_same_operand(a->start, b->start) && lsdl_same_operand(a->size, b->size);
}

/* Gaps between two rectangles come on top of their sizes. */
static void keep_least_size(lsdl_task *kept, const lsdl_task *seen) {
  if (kept->size.var == LSDL_NO_VAR && seen->size.var == LSDL_NO_VAR)
    kept->size.value = LSDL_MIN(kept->size.value, seen->size.value);
}

static void meet(plane *p, const lsdl_task *along, const lsdl_task across[2]) {
  int32_t *number = &p->numbers[along->start.var];
  if (!*number) {
    p->all[p->count] = (rectangle){*along, {across[0], across[1]}, {true, true}};
    *number = ++p->count;
  }
  rectangle *r = &p->all[*number - 1];
  keep_least_size(&r->along, along);
  for (int32_t i = 0; i < 2; i++) {
    const lsdl_task *seen = &across[!lsdl_same_operand(r->across[i].start, across[0].start)];
    if (lsdl_same_operand(r->across[i].start, seen->start)) keep_least_size(&r->across[i], seen);
    else r->possible[i] = false;
  }
}

static rectangle *rectangle_of(const plane *p, const lsdl_separation *pair, int32_t side) {
  return &p->all[p->numbers[pair->along.tasks[side].start.var] - 1];
}

static const lsdl_task *across_of(const rectangle *r) { return &r->across[!r->possible[0]]; }

/* One that is still in doubt gets what its partner leaves. */
static void settle_doubt(rectangle *r, const rectangle *partner) {
  if (r->possible[0] && r->possible[1] && partner->possible[0] != partner->possible[1])
    r->possible[!lsdl_same_operand(r->across[0].start, across_of(partner)->start)] = false;
}

static bool is_exact(const plane *p, const lsdl_separation *pair) {
  const rectangle *a = rectangle_of(p, pair, 0), *b = rectangle_of(p, pair, 1);
  const lsdl_task *across = pair->across.tasks;
  bool swapped = !same_task(across_of(a), across);
  return same_task(&a->along, &pair->along.tasks[0]) &&
         same_task(&b->along, &pair->along.tasks[1]) && same_task(across_of(a), &across[swapped]) &&
         same_task(across_of(b), &across[!swapped]);
}

static bool rules_out_an_order(const lsdl_store *store, const lsdl_task *a, const lsdl_task *b) {
  return (lsdl_wide)lsdl_least(store, a->start) + lsdl_least(store, a->size) >
             lsdl_most(store, b->start) ||
         (lsdl_wide)lsdl_least(store, b->start) + lsdl_least(store, b->size) >
             lsdl_most(store, a->start);
}

/* Models leave out tasks that cannot share a row, and a pair with a decided Boolean is not read. */
static bool has_excuse(const lsdl_store *store, const rectangle *a, const rectangle *b) {
  const lsdl_task *x = across_of(a), *y = across_of(b);
  return (lsdl_most(store, x->size) == 1 && lsdl_most(store, y->size) == 1) ||
         rules_out_an_order(store, &a->along, &b->along) || rules_out_an_order(store, x, y);
}

static int64_t count_missing(const plane *p, bool excusing) {
  int64_t missing = 0;
  for (int64_t a = 0; a < p->count; a++)
    for (int64_t b = 0; b < a; b++)
      missing += !p->is_stated[a * p->count + b] &&
                 !(excusing && has_excuse(p->store, &p->all[a], &p->all[b]));
  return missing;
}

static bool add_plane(const plane *p, lsdl_layout *layout) {
  lsdl_heap *heap = &p->store->heap;
  lsdl_resource r = {LSDL_PLANE, layout->tasks.count, p->count, 1, false};
  for (int32_t i = 0; i < 2 * p->count; i++) {
    const rectangle *own = &p->all[i % p->count];
    if (!LSDL_PUSH(heap, layout->tasks, i < p->count ? own->along : *across_of(own))) return false;
  }
  LSDL_EACH(lsdl_separation, pair, *p->pairs) {
    if (pair->source && is_exact(p, pair)) lsdl_idset_add(&layout->covered, pair->source->id);
  }
  layout->planes++;
  return LSDL_PUSH(heap, layout->resources, r);
}

bool lsdl_gather_plane(lsdl_store *store, lsdl_layout *layout, const lsdl_separations *pairs,
                       int32_t other_starts, lsdl_arena *memory) {
  plane p = {store, .pairs = pairs};
  if (!LSDL_TAKE(memory, p.numbers, store->domains.count) ||
      !LSDL_TAKE(memory, p.all, LSDL_MIN(2 * (int64_t)pairs->count, store->domains.count)))
    return false;
  LSDL_EACH(lsdl_separation, pair, *pairs) {
    for (int32_t side = 0; side < 2; side++) meet(&p, &pair->along.tasks[side], pair->across.tasks);
  }
  int64_t all_pairs = (int64_t)p.count * (p.count - 1) / 2;
  if (all_pairs > SPARSEST * (int64_t)pairs->count || 2 * p.count < other_starts) return true;
  LSDL_EACH(lsdl_separation, pair, *pairs) {
    rectangle *a = rectangle_of(&p, pair, 0), *b = rectangle_of(&p, pair, 1);
    settle_doubt(a, b), settle_doubt(b, a);
  }
  if (!LSDL_TAKE(memory, p.is_stated, (int64_t)p.count * p.count)) return false;
  bool presuming = layout->policy == LSDL_PRESUME_PLANE;
  LSDL_EACH(lsdl_separation, pair, *pairs) {
    int64_t a = rectangle_of(&p, pair, 0) - p.all, b = rectangle_of(&p, pair, 1) - p.all;
    p.is_stated[LSDL_MAX(a, b) * p.count + LSDL_MIN(a, b)] |= presuming || is_exact(&p, pair);
  }
  return count_missing(&p, presuming) > (presuming ? all_pairs / MISSING_SHARE : 0) ||
         add_plane(&p, layout);
}
