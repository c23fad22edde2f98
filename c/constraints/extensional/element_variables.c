/* element/3 on a list with variables. The scope is the index, the value and the items. */
#include "constraints/extensional/element.h"
#include "store/narrow.h"

#include <stdlib.h>

/* The position of the item with this index, or -1. */
static int32_t item_at(const lsdl_constraint *c, int64_t index) {
  bool listed = index >= 1 && index <= c->arity - LSDL_FIRST_ITEM;
  return listed ? (int32_t)index + LSDL_FIRST_ITEM - 1 : -1;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  int32_t item = item_at(c, values[LSDL_INDEX]);
  return lsdl_verdict(item >= 0 && values[item] == values[LSDL_VALUE]);
}

bool lsdl_is_variable_element(const lsdl_constraint *c) { return c->kind->holds == holds; }

/* The members of d among the 64 values from base up. */
static uint64_t window(const lsdl_domain *d, int64_t base) {
  if (d->max < base || d->min > base + 63) return 0;
  if (d->bits) return d->min < base ? d->bits >> (base - d->min) : d->bits << (d->min - base);
  uint64_t bits = 0;
  int32_t hole = 0;
  for (lsdl_range run = lsdl_domain_run_from(d, base, &hole); run.low <= base + 63;
       run = lsdl_domain_run_after(d, run, &hole))
    bits |=
        UINT64_MAX << (run.low - base) & UINT64_MAX >> (base + 63 - LSDL_MIN(run.high, base + 63));
  return bits;
}

static bool overlap(const lsdl_domain *a, const lsdl_domain *b) {
  int64_t value = a->min;
  while (value <= b->max && (value = lsdl_domain_up(b, value)) <= a->max) {
    if (lsdl_contains(a, value)) return true;
    value = lsdl_domain_up(a, value);
  }
  return false;
}

/* Keeps the values of x that are in the domain of one of the sources. */
static bool keep_union(lsdl_store *store, lsdl_var x, const lsdl_var *sources, int32_t count) {
  const lsdl_domain *d = lsdl_dom(store, x);
  if (d->bits) {
    uint64_t bits = 0;
    for (int32_t i = 0; i < count && d->bits & ~bits; i++)
      bits |= window(lsdl_dom(store, sources[i]), d->min);
    return lsdl_keep_bits(store, x, bits);
  }
  int64_t room = 0;
  for (int32_t i = 0; i < count; i++) {
    const lsdl_domain *source = lsdl_dom(store, sources[i]);
    if (!source->bits && !source->missing && source->min <= d->min && source->max >= d->max)
      return true;
    room += source->bits ? __builtin_popcountll(source->bits & ~(source->bits << 1))
                         : lsdl_domain_max_runs(source);
  }
  if (room > INT32_MAX) return lsdl_fault(store, LSDL_NO_MEMORY);
  lsdl_interval *runs = lsdl_scratch(store, room, sizeof *runs), *end = runs;
  if (!runs) return false;
  for (int32_t i = 0; i < count; i++) {
    LSDL_EACH_RUN(run, lsdl_dom(store, sources[i])) {
      *end++ = (lsdl_interval){lsdl_widen(run.low), lsdl_widen(run.high)};
    }
  }
  qsort(runs, (size_t)(end - runs), sizeof *runs, lsdl_compare_intervals);
  return lsdl_spend(store, 60 * room) && lsdl_keep_intervals(store, x, runs, (int32_t)(end - runs));
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_var index = c->scope[LSDL_INDEX], value = c->scope[LSDL_VALUE];
  const lsdl_domain *indices = lsdl_dom(store, index), *values = lsdl_dom(store, value);
  int64_t *kept = lsdl_scratch(store, lsdl_domain_size(indices), sizeof *kept);
  lsdl_var *items = lsdl_scratch(store, lsdl_domain_size(indices), sizeof *items);
  if (!kept || !items) return false;
  int32_t listed = lsdl_domain_list(indices, kept), count = 0;
  /* The value may be the index, so narrowing that can fix it to something no item has. */
  bool all_fixed = lsdl_is_fixed(values), one_variable = true;
  for (int32_t i = 0; i < listed; i++) {
    lsdl_var item = c->scope[item_at(c, kept[i])];
    const lsdl_domain *d = lsdl_dom(store, item);
    if (!lsdl_spend(store, values->bits ? 6 : 20 + 10 * (int64_t)d->holes.count)) return false;
    if (values->bits ? !(window(d, values->min) & values->bits) : !overlap(d, values)) continue;
    items[count] = item, kept[count++] = kept[i];
    all_fixed &= lsdl_is_fixed(d), one_variable &= item == items[0];
  }
  if (count < listed && !lsdl_keep_values(store, index, kept, count)) return false;
  if (all_fixed) return lsdl_entail(store, c);
  if (!keep_union(store, value, items, count)) return false;
  if (!one_variable) return true;
  return keep_union(store, items[0], &value, 1) &&
         (!lsdl_is_fixed(values) || lsdl_entail(store, c));
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  (void)position;
  int32_t item = item_at(g->constraint, g->values[LSDL_INDEX]);
  return item < 0 ? 0 : g->values[item];
}

static int64_t measure(const lsdl_gauge *g) {
  int32_t item = item_at(g->constraint, g->values[LSDL_INDEX]);
  return item < 0 ? LSDL_MAX_VALUE : lsdl_element_distance(g->values[item], g->values[LSDL_VALUE]);
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)heap;
  const lsdl_constraint *c = g->constraint;
  int64_t lowest = LSDL_SUP, highest = LSDL_INF;
  for (int32_t i = LSDL_FIRST_ITEM; i < c->arity; i++) {
    const lsdl_domain *d = &domains[c->scope[i]];
    lowest = LSDL_MIN(lowest, d->min), highest = LSDL_MAX(highest, d->max);
  }
  g->scale = lsdl_element_scale(lowest, highest);
  return true;
}

static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  positions[0] = LSDL_INDEX, positions[1] = LSDL_VALUE;
  positions[2] = item_at(g->constraint, g->values[LSDL_INDEX]);
  return positions[2] < 0 ? 2 : 3;
}

/* For the index, that of an item nearest the value. */
static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  values[0] = position == LSDL_VALUE ? compute(g, position) : g->values[LSDL_VALUE];
  if (position != LSDL_INDEX) return 1;
  int32_t length = g->constraint->arity - LSDL_FIRST_ITEM, at = lsdl_random_index(random, length);
  int64_t least = LSDL_SUP;
  for (int32_t tried = 0; least && tried < length; tried++, at = at + 1 < length ? at + 1 : 0) {
    int64_t distance =
        lsdl_element_distance(g->values[LSDL_FIRST_ITEM + at], g->values[LSDL_VALUE]);
    if (distance < least) least = distance, values[0] = at + 1;
  }
  return 1;
}

bool lsdl_post_variable_element(lsdl_store *store, lsdl_var index, lsdl_operands items,
                                lsdl_operand value) {
  static const lsdl_gauge_ops gauge = {
      .measure = measure, .open = open, .blame = blame, .suggest = suggest, .compute = compute};
  static const lsdl_kind plain = {LSDL_ON_DOMAIN, LSDL_LINEAR, true,           true,
                                  holds,          propagate,   .gauge = &gauge};
  static const lsdl_kind aliased = {LSDL_ON_DOMAIN, LSDL_LINEAR, false,          false,
                                    holds,          propagate,   .gauge = &gauge};
  lsdl_constraint *c = lsdl_new_constraint(store, &plain, sizeof *c, LSDL_FIRST_ITEM + items.count);
  if (!c) return false;
  c->scope[LSDL_INDEX] = index, c->output = index == value.var ? -1 : LSDL_VALUE;
  if ((c->scope[LSDL_VALUE] = lsdl_variable_of(store, value)) == LSDL_NO_VAR) return false;
  for (int32_t i = 0; i < items.count; i++) {
    lsdl_var item = c->scope[LSDL_FIRST_ITEM + i] = lsdl_variable_of(store, items.at[i]);
    if (item == LSDL_NO_VAR) return false;
    if (item == value.var) c->output = -1;
    if (item == value.var || item == index) c->kind = &aliased;
  }
  if (index == value.var) c->kind = &aliased;
  return lsdl_add_constraint(store, c);
}
