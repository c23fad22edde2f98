/* element/3 on a list of integers. */
#include "constraints/extensional/element.h"
#include "constraints/post.h"
#include "store/narrow.h"

#include <stdlib.h>

typedef struct {
  int64_t value, index;
} entry;

/* The scope is the index and the value, which are different variables. */
typedef struct {
  lsdl_constraint base;
  int32_t length;
  entry *by_value; /* ascending */
  int64_t items[];
} element;

static bool is_index(const element *self, int64_t index) {
  return index >= 1 && index <= self->length;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  const element *self = (const element *)c;
  return lsdl_verdict(is_index(self, values[LSDL_INDEX]) &&
                      self->items[values[LSDL_INDEX] - 1] == values[LSDL_VALUE]);
}

static bool filter_masks(lsdl_store *store, const element *self, lsdl_var index, lsdl_var value) {
  const lsdl_domain *indices = lsdl_dom(store, index), *values = lsdl_dom(store, value);
  uint64_t kept_indices = 0, kept_values = 0;
  for (uint64_t rest = indices->bits; rest; rest &= rest - 1) {
    int64_t item = self->items[indices->min + __builtin_ctzll(rest) - 1];
    uint64_t offset = (uint64_t)(item - values->min);
    if (offset < 64 && values->bits >> offset & 1)
      kept_indices |= rest & -rest, kept_values |= UINT64_C(1) << offset;
  }
  store->meter.work += 2 * lsdl_domain_size(indices);
  return lsdl_keep_bits(store, index, kept_indices) && lsdl_keep_bits(store, value, kept_values);
}

static bool filter_lists(lsdl_store *store, const element *self, lsdl_var index, lsdl_var value) {
  const lsdl_domain *indices = lsdl_dom(store, index), *values = lsdl_dom(store, value);
  int64_t *kept = lsdl_scratch(store, lsdl_domain_size(indices), sizeof *kept);
  if (!kept) return false;
  int32_t listed = lsdl_domain_list(indices, kept), count = 0;
  for (int32_t i = 0; i < listed; i++)
    if (lsdl_contains(values, self->items[kept[i] - 1])) kept[count++] = kept[i];
  if (count < listed && !lsdl_keep_values(store, index, kept, count)) return false;
  if (count == 1) return lsdl_fix(store, value, self->items[indices->min - 1]);
  count = 0;
  for (const entry *e = self->by_value; e < self->by_value + self->length; e++)
    if ((!count || kept[count - 1] != e->value) && lsdl_contains(indices, e->index))
      kept[count++] = e->value;
  return lsdl_spend(store, 10 * (int64_t)listed + 5 * (int64_t)self->length) &&
         (count == lsdl_domain_size(values) || lsdl_keep_values(store, value, kept, count));
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_var index = c->scope[LSDL_INDEX], value = c->scope[LSDL_VALUE];
  bool masks = lsdl_dom(store, index)->bits && lsdl_dom(store, value)->bits;
  return (masks ? filter_masks : filter_lists)(store, (const element *)c, index, value) &&
         (!lsdl_is_fixed(lsdl_dom(store, value)) || lsdl_entail(store, c));
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  (void)position;
  const element *self = (const element *)g->constraint;
  return is_index(self, g->values[LSDL_INDEX]) ? self->items[g->values[LSDL_INDEX] - 1] : 0;
}

static int64_t measure(const lsdl_gauge *g) {
  if (!is_index((const element *)g->constraint, g->values[LSDL_INDEX])) return LSDL_MAX_VALUE;
  return lsdl_element_distance(compute(g, LSDL_VALUE), g->values[LSDL_VALUE]);
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains, (void)heap;
  const element *self = (const element *)g->constraint;
  g->scale = lsdl_element_scale(self->by_value[0].value, self->by_value[self->length - 1].value);
  return true;
}

/* The first entry that has the value or more; the length if there is none. */
static int32_t entry_from(const element *self, int64_t value) {
  int32_t first = 0;
  for (int32_t step = 1 << lsdl_bit_length((uint64_t)self->length / 2); step; step /= 2)
    if (first + step <= self->length && self->by_value[first + step - 1].value < value)
      first += step;
  return first;
}

/* For the index: one whose item is the value, and those with the nearest items on both sides. */
static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const element *self = (const element *)g->constraint;
  if (position == LSDL_VALUE) return values[0] = compute(g, position), 1;
  int32_t first = entry_from(self, g->values[LSDL_VALUE]), count = 0;
  int32_t end = entry_from(self, g->values[LSDL_VALUE] + 1);
  if (first < end)
    values[count++] = self->by_value[first + lsdl_random_index(random, end - first)].index;
  if (first > 0) values[count++] = self->by_value[first - 1].index;
  if (end < self->length) values[count++] = self->by_value[end].index;
  return count;
}

/* Ties go by index, so that runs repeat whatever qsort does with them. */
static int compare_entries(const void *left, const void *right) {
  const entry *a = left, *b = right;
  return a->value != b->value ? lsdl_compare_values(a, b)
                              : lsdl_compare_values(&a->index, &b->index);
}

/* The value is an integer, or the index itself, so only the index is constrained. */
static bool restrict_index(lsdl_store *store, lsdl_var index, lsdl_operands items,
                           lsdl_operand value) {
  int64_t *kept = lsdl_scratch(store, items.count, sizeof *kept);
  if (!kept) return false;
  int32_t count = 0;
  for (int32_t i = 1; i <= items.count; i++)
    if (items.at[i - 1].value == (value.var == index ? i : value.value)) kept[count++] = i;
  return lsdl_keep_values(store, index, kept, count);
}

static bool post_integers(lsdl_store *store, lsdl_var index, lsdl_operands items,
                          lsdl_operand value) {
  static const lsdl_gauge_ops gauge = {
      .measure = measure, .open = open, .suggest = suggest, .compute = compute};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN, LSDL_LINEAR, true,           true,
                                 holds,          propagate,   .gauge = &gauge};
  if (value.var == LSDL_NO_VAR || value.var == index)
    return restrict_index(store, index, items, value);
  size_t size = sizeof(element) + (size_t)items.count * (sizeof(int64_t) + sizeof(entry));
  element *self = lsdl_new_constraint(store, &kind, size, 2);
  if (!self) return false;
  self->length = items.count, self->by_value = (entry *)(self->items + items.count);
  for (int32_t i = 0; i < items.count; i++)
    self->by_value[i] = (entry){self->items[i] = items.at[i].value, i + 1};
  qsort(self->by_value, (size_t)items.count, sizeof(entry), compare_entries);
  self->base.scope[LSDL_INDEX] = index, self->base.scope[LSDL_VALUE] = value.var;
  self->base.output = LSDL_VALUE;
  return lsdl_spend(store, 60 * (int64_t)items.count) && lsdl_add_constraint(store, &self->base);
}

bool lsdl_post_element(lsdl_store *store, const lsdl_operands *lists) {
  lsdl_operands items = lists[1];
  lsdl_var index = lsdl_variable_of(store, lists[0].at[0]);
  if (index == LSDL_NO_VAR || !lsdl_set_bounds(store, index, 1, items.count)) return false;
  lsdl_resolve_operands(store, items), lsdl_resolve_operands(store, lists[2]);
  for (int32_t i = 0; i < items.count; i++)
    if (items.at[i].var != LSDL_NO_VAR)
      return lsdl_post_variable_element(store, index, items, lists[2].at[0]);
  return post_integers(store, index, items, lists[2].at[0]);
}

const int64_t *lsdl_element_items(const lsdl_constraint *c, int32_t *length) {
  if (c->kind->holds != holds) return NULL;
  *length = ((const element *)c)->length;
  return ((const element *)c)->items;
}
