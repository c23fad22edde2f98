/* Positions are chained in buckets. Where the domains span few values each has its own bucket;
 * other values are hashed, so neither size nor speed depends on the domains' width. */
#include "constraints/counting/tally.h"

typedef struct {
  int32_t first;   /* position, or -1 */
  int32_t clashes; /* positions in it that repeat a value */
  int32_t gain;    /* of its multiplier */
  int32_t rank;    /* its index in order */
} bucket;

typedef struct {
  int32_t next, previous;
} chain_link;

typedef struct {
  int64_t lowest;
  bool direct; /* bucket b is for the value lowest + b */
  bool tight;  /* the domains had no value to spare */
  int32_t size;
  int32_t clashing, occupied; /* order lists the clashing buckets, the other occupied, the empty */
  int32_t *order;
  chain_link *links;
  bucket buckets[];
} tally;

static int32_t bucket_of(const tally *t, int64_t value) {
  if (t->direct && (uint64_t)(value - t->lowest) < (uint64_t)t->size)
    return (int32_t)(value - t->lowest);
  return (int32_t)(((lsdl_wide)lsdl_mix((uint64_t)value) * t->size) >> 64);
}

/* Another position than this one that holds the value, or -1. */
static int32_t holder(const lsdl_gauge *g, const bucket *b, int64_t value, int32_t position) {
  const tally *t = g->state;
  int32_t other = b->first;
  while (other >= 0 && (other == position || g->values[other] != value))
    other = t->links[other].next;
  return other;
}

static void rerank(tally *t, int32_t index, int32_t rank) {
  int32_t displaced = t->order[rank], old = t->buckets[index].rank;
  t->order[old] = displaced, t->buckets[displaced].rank = old;
  t->order[rank] = index, t->buckets[index].rank = rank;
}

static void enter(lsdl_gauge *g, int32_t position) {
  tally *t = g->state;
  int32_t index = bucket_of(t, g->values[position]);
  bucket *b = &t->buckets[index];
  if (b->first < 0) rerank(t, index, t->occupied++);
  else t->links[b->first].previous = position;
  if (holder(g, b, g->values[position], position) >= 0) {
    if (!b->clashes++) rerank(t, index, t->clashing++);
    g->violation++, g->surcharge += (lsdl_cost)b->gain;
  }
  t->links[position] = (chain_link){b->first, -1};
  b->first = position;
}

static void leave(lsdl_gauge *g, int32_t position, int64_t value) {
  tally *t = g->state;
  int32_t index = bucket_of(t, value);
  bucket *b = &t->buckets[index];
  chain_link link = t->links[position];
  if (link.previous >= 0) t->links[link.previous].next = link.next;
  else b->first = link.next;
  if (link.next >= 0) t->links[link.next].previous = link.previous;
  if (b->clashes && holder(g, b, value, position) >= 0) {
    if (!--b->clashes) rerank(t, index, --t->clashing);
    g->violation--, g->surcharge -= (lsdl_cost)b->gain;
  }
  if (b->first < 0) rerank(t, index, --t->occupied);
}

/* The size of the domains' union. Gains, which are 0 before and after, count the runs that start
 * and end. */
static int32_t count_values(tally *t, const lsdl_constraint *c, const lsdl_domain *domains) {
  for (int32_t i = 0; i < c->arity; i++) {
    LSDL_EACH_RUN(run, &domains[c->scope[i]]) {
      t->buckets[run.low - t->lowest].gain++;
      if (run.high - t->lowest + 1 < t->size) t->buckets[run.high - t->lowest + 1].gain--;
    }
  }
  int32_t count = 0;
  for (int32_t i = 0, runs = 0; i < t->size; i++)
    count += (runs += t->buckets[i].gain) > 0, t->buckets[i].gain = 0;
  return count;
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  const lsdl_constraint *c = g->constraint;
  int64_t lowest = LSDL_SUP, highest = LSDL_INF;
  for (int32_t i = 0; i < c->arity; i++) {
    lowest = LSDL_MIN(lowest, domains[c->scope[i]].min);
    highest = LSDL_MAX(highest, domains[c->scope[i]].max);
  }
  lsdl_wide span = (lsdl_wide)highest - lowest + 1;
  bool direct = span <= 4 * (int64_t)c->arity + 64;
  size_t size = direct ? (size_t)span : 2 * (size_t)c->arity + 16;
  size_t bytes = size * (sizeof(bucket) + sizeof(int32_t)) + (size_t)c->arity * sizeof(chain_link);
  tally *t = g->state = size <= INT32_MAX ? lsdl_alloc(heap, 1, sizeof *t + bytes) : NULL;
  if (!t) return false;
  t->lowest = lowest, t->direct = direct, t->size = (int32_t)size;
  t->order = (int32_t *)(t->buckets + size), t->links = (chain_link *)(t->order + size);
  for (int32_t i = 0; i < t->size; i++)
    t->buckets[i] = (bucket){.first = -1, .rank = i}, t->order[i] = i;
  t->tight = direct && count_values(t, c, domains) <= c->arity;
  for (int32_t i = 0; i < c->arity; i++) enter(g, i);
  return true;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  leave(g, position, old);
  enter(g, position);
}

static void price(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                  lsdl_cost *costs) {
  const tally *t = g->state;
  const bucket *own = &t->buckets[bucket_of(t, g->values[position])];
  bool clashes = holder(g, own, g->values[position], position) >= 0;
  lsdl_cost surcharge = g->surcharge - (clashes ? (lsdl_cost)own->gain : 0);
  lsdl_cost unused = lsdl_price(g, g->violation - clashes) + surcharge;
  lsdl_cost taken = lsdl_price(g, g->violation - clashes + 1) + surcharge;
  for (int32_t i = 0; i < count; i++) {
    const bucket *b = &t->buckets[bucket_of(t, candidates[i])];
    costs[i] += holder(g, b, candidates[i], position) >= 0 ? taken + (lsdl_cost)b->gain : unused;
  }
}

static void set_gain(lsdl_gauge *g, bucket *b, int32_t gain) {
  g->surcharge += (lsdl_cost)((int64_t)(gain - b->gain) * b->clashes);
  b->gain = gain;
}

static void raise_clashing(lsdl_gauge *g, int32_t step) {
  tally *t = g->state;
  for (int32_t rank = 0; rank < t->clashing; rank++) {
    bucket *b = &t->buckets[t->order[rank]];
    set_gain(g, b, lsdl_raised(b->gain, step));
  }
}

static void decay(lsdl_gauge *g, int32_t thirds) {
  tally *t = g->state;
  for (int32_t i = 0; i < t->size; i++)
    set_gain(g, &t->buckets[i], lsdl_decayed(t->buckets[i].gain, thirds));
}

static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  const tally *t = g->state;
  int32_t count = 0;
  for (int32_t rank = 0; rank < t->clashing; rank++)
    for (int32_t i = t->buckets[t->order[rank]].first; i >= 0; i = t->links[i].next)
      positions[count++] = i;
  return count;
}

/* Unused values. Where values are hashed they are so many that random ones will do. */
static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const tally *t = g->state;
  if (t->direct && t->occupied == t->size) return 0;
  for (int32_t i = 0; i < LSDL_MAX_SUGGESTIONS; i++) {
    if (t->direct) {
      int32_t rank = t->occupied + lsdl_random_index(random, t->size - t->occupied);
      values[i] = t->lowest + t->order[rank];
    } else {
      int64_t distance = 1 + lsdl_random_below(random, t->size);
      values[i] = lsdl_clamp(g->values[position] + (i % 2 ? distance : -distance));
    }
  }
  return LSDL_MAX_SUGGESTIONS;
}

static int32_t swappable(const lsdl_gauge *g, bool *tight) {
  const tally *t = g->state;
  *tight = t->tight;
  return g->constraint->arity;
}

static int32_t any_holder(const lsdl_gauge *g, int64_t value) {
  const tally *t = g->state;
  return holder(g, &t->buckets[bucket_of(t, value)], value, -1);
}

const lsdl_gauge_ops lsdl_tally_gauge = {.open = open,
                                         .change = change,
                                         .price = price,
                                         .raise = raise_clashing,
                                         .decay = decay,
                                         .blame = blame,
                                         .suggest = suggest,
                                         .swappable = swappable,
                                         .holder = any_holder};
