#include "search/schedule/skyline.h"

#include <string.h>

/* It reaches to the next one. The first and the last are walls, at the level LSDL_SUP. */
typedef struct lsdl_stretch {
  int64_t x, level;
} stretch;

typedef struct {
  lsdl_skyline *s;
  const lsdl_network *net;
  const lsdl_demand *across, *up;
  lsdl_packing_style style;
  int64_t *times;
  int32_t stretch_count, left_count;
  int64_t next_level; /* the lowest at which something that does not fit now might */
} packing;

bool lsdl_skyline_init(lsdl_skyline *s, lsdl_plan *plan, const lsdl_resource *plane) {
  const lsdl_network *net = &plan->net;
  lsdl_arena *memory = &plan->memory;
  *s = (lsdl_skyline){
      plan, .sides = {net->tasks + plane->first, net->tasks + plane->first + plane->count}};
  if (!LSDL_TAKE(memory, s->loose, plane->count) || !LSDL_TAKE(memory, s->fixed, plane->count) ||
      !LSDL_TAKE(memory, s->left, plane->count) || !LSDL_TAKE(memory, s->latest, net->count) ||
      !LSDL_TAKE(memory, s->is_side, net->count) || !LSDL_TAKE(memory, s->settled, net->count) ||
      !LSDL_TAKE(memory, s->waiting, net->count) || !LSDL_TAKE(memory, s->ready, net->count) ||
      !LSDL_TAKE(memory, s->stretches, 2 * (int64_t)plane->count + 3))
    return false;
  for (int32_t r = 0; r < plane->count; r++) {
    const lsdl_demand *x = &s->sides[0][r], *y = &s->sides[1][r];
    if (x->size <= 0 || y->size <= 0) continue;
    if (net->instants[x->instant].var == LSDL_NO_VAR &&
        net->instants[y->instant].var == LSDL_NO_VAR)
      s->fixed[s->fixed_count++] = r;
    else s->loose[s->loose_count++] = r, s->is_side[x->instant] = s->is_side[y->instant] = true;
  }
  return true;
}

/* Passes an instant's time on, through the instants that are no side of a rectangle. */
static void settle(const packing *p, int32_t instant) {
  lsdl_skyline *s = p->s;
  if (s->settled[instant]) return;
  s->ready[0] = instant;
  for (int32_t count = 1; count;) {
    int32_t i = s->ready[--count];
    s->settled[i] = true;
    LSDL_EACH_OUT(arc, p->net, i) {
      if (s->settled[arc->to]) continue;
      p->times[arc->to] = LSDL_MAX(p->times[arc->to], p->times[i] + arc->lag);
      if (!--s->waiting[arc->to] && !s->is_side[arc->to]) s->ready[count++] = arc->to;
    }
  }
}

static int64_t start_of(const packing *p, const lsdl_demand *side) {
  return p->times[side->instant] + side->offset;
}

static int64_t next_allowed(const packing *p, const lsdl_demand *side, int64_t from) {
  lsdl_var x = p->net->instants[side->instant].var;
  if (from <= start_of(p, side)) from = start_of(p, side);
  if (x == LSDL_NO_VAR) return from;
  return lsdl_next_allowed(lsdl_dom(p->s->plan->q->store, x), from - side->offset) + side->offset;
}

/* The first place from x on at which a rectangle is clear of the fixed ones. */
static int64_t clear_place(packing *p, int32_t r, int64_t x, int64_t level) {
  x = next_allowed(p, &p->across[r], x);
  for (int32_t i = 0; i < p->s->fixed_count; i++) {
    const lsdl_demand *a = &p->across[p->s->fixed[i]], *b = &p->up[p->s->fixed[i]];
    int64_t right = start_of(p, a) + a->size, top = start_of(p, b) + b->size;
    p->s->plan->q->store->meter.work += 3;
    if (x >= right || x + p->across[r].size <= start_of(p, a) || level >= top ||
        level + p->up[r].size <= start_of(p, b))
      continue;
    p->next_level = LSDL_MIN(p->next_level, top);
    x = next_allowed(p, &p->across[r], right), i = -1;
  }
  return x;
}

/* Whether a rectangle can stand on a stretch, and where. */
static bool find_place(packing *p, int32_t r, const stretch *at, int64_t *x) {
  const lsdl_skyline *s = p->s;
  const lsdl_demand *a = &p->across[r], *b = &p->up[r];
  if (s->waiting[a->instant] || s->waiting[b->instant]) return false;
  int64_t level = next_allowed(p, b, at->level);
  if (level > at->level) {
    p->next_level = LSDL_MIN(p->next_level, level);
    return false;
  }
  int64_t last = s->settled[a->instant] ? start_of(p, a) : s->latest[a->instant] + a->offset;
  int64_t flush = at[1].x - a->size;
  if ((*x = clear_place(p, r, at->x, level)) > LSDL_MIN(last, flush)) return false;
  if (p->style.hugging && at[1].level > at[-1].level && flush <= last &&
      clear_place(p, r, flush, level) == flush)
    *x = flush;
  return true;
}

enum { PERFECT_FIT = 4 };

static int32_t fitness(const packing *p, int32_t r, const stretch *at) {
  if (!p->style.best_fit) return PERFECT_FIT;
  int64_t top = at->level + p->up[r].size;
  bool left = top == at[-1].level, right = top == at[1].level;
  if (at->x + p->across[r].size == at[1].x) return 2 + left + right;
  return p->style.hugging && at[1].level > at[-1].level ? right : left;
}

static void insert_stretch(packing *p, stretch *at, stretch new_one) {
  memmove(at + 1, at, (size_t)(p->s->stretches + p->stretch_count++ - at) * sizeof *at);
  *at = new_one;
}

static void remove_stretch(packing *p, stretch *at) {
  memmove(at, at + 1, (size_t)(p->s->stretches + --p->stretch_count - at) * sizeof *at);
}

/* Raises a part of one stretch. */
static void raise_part(packing *p, stretch *at, int64_t from, int64_t to, int64_t level) {
  if (to < at[1].x) insert_stretch(p, at + 1, (stretch){to, at->level});
  if (from > at->x) insert_stretch(p, ++at, (stretch){from, level});
  at->level = level;
  if (at[1].level == level) remove_stretch(p, at + 1);
  if (at[-1].level == level) remove_stretch(p, at);
}

/* Returns its top. */
static int64_t put(packing *p, int32_t rank, int64_t x, int64_t y) {
  lsdl_skyline *s = p->s;
  const lsdl_demand *a = &p->across[s->left[rank]], *b = &p->up[s->left[rank]];
  memmove(s->left + rank, s->left + rank + 1, (size_t)(--p->left_count - rank) * sizeof *s->left);
  p->times[a->instant] = x - a->offset, p->times[b->instant] = y - b->offset;
  settle(p, a->instant), settle(p, b->instant);
  return y + b->size;
}

static void fill_lowest(packing *p) {
  lsdl_skyline *s = p->s;
  stretch *at = s->stretches + 1;
  for (stretch *other = at + 1; other < s->stretches + p->stretch_count; other++)
    if (other->level < at->level) at = other;
  p->next_level = LSDL_MIN(at[-1].level, at[1].level);
  int32_t chosen = -1, best = -1, rank = 0;
  int64_t x = 0, place;
  for (; rank < p->left_count && best < PERFECT_FIT; rank++) {
    int32_t r = s->left[rank];
    if (p->across[r].size <= at[1].x - at->x && fitness(p, r, at) > best &&
        find_place(p, r, at, &place))
      chosen = rank, best = fitness(p, r, at), x = place;
  }
  s->plan->q->store->meter.work += 40 + 2 * (int64_t)p->stretch_count + 3 * (int64_t)rank;
  if (chosen >= 0) {
    int64_t width = p->across[s->left[chosen]].size;
    raise_part(p, at, x, x + width, put(p, chosen, x, at->level));
  } else if (p->next_level < LSDL_SUP) {
    raise_part(p, at, at->x, at[1].x, p->next_level);
  } else { /* No level will do, so the packing will have a fault. */
    int32_t r = s->left[0];
    at->level = put(p, 0, start_of(p, &p->across[r]), next_allowed(p, &p->up[r], at->level));
  }
}

static void draw_floor(packing *p) {
  lsdl_skyline *s = p->s;
  int64_t left = LSDL_SUP, right = LSDL_INF, bottom = LSDL_SUP;
  for (const int32_t *r = s->loose; r < s->loose + s->loose_count; r++) {
    const lsdl_demand *a = &p->across[*r];
    left = LSDL_MIN(left, start_of(p, a)), bottom = LSDL_MIN(bottom, start_of(p, &p->up[*r]));
    right = LSDL_MAX(right,
                     LSDL_MAX(s->latest[a->instant], p->times[a->instant]) + a->offset + a->size);
  }
  s->stretches[0] = (stretch){left, LSDL_SUP}, s->stretches[1] = (stretch){left, bottom};
  s->stretches[2] = (stretch){LSDL_MIN(right, left + p->style.width), LSDL_SUP};
  p->stretch_count = 3;
}

lsdl_status lsdl_skyline_pack(lsdl_skyline *s, const int32_t *order, lsdl_packing_style style,
                              int64_t *times) {
  const lsdl_network *net = &s->plan->net;
  lsdl_meter *meter = &s->plan->q->store->meter;
  packing p = {s,
               net,
               s->sides[style.transposed],
               s->sides[!style.transposed],
               style,
               .left_count = s->loose_count};
  p.times = times;
  for (int32_t i = 0; i < net->count; i++) {
    times[i] = net->instants[i].release, s->settled[i] = false;
    s->waiting[i] = net->first_in[i + 1] - net->first_in[i];
  }
  for (int32_t i = 0; i < net->count; i++)
    if (!s->waiting[i] && !s->is_side[i]) settle(&p, i);
  memcpy(s->left, order, (size_t)s->loose_count * sizeof *order);
  draw_floor(&p);
  meter->work += 5 * lsdl_network_size(net);
  lsdl_status status = LSDL_OK;
  while (p.left_count && (status = lsdl_meter_check(meter, INT64_MAX)) == LSDL_OK) fill_lowest(&p);
  return status;
}
