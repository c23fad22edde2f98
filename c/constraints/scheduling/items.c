#include "constraints/scheduling/items.h"

enum { MIN_WATCHFUL_ITEMS = 32 };

void *lsdl_new_items(lsdl_store *store, const lsdl_kind *kind, size_t size,
                     const lsdl_operands *columns, int32_t width) {
  int32_t count = columns[0].count, arity = 0;
  for (int32_t field = 0; field < width; field++) {
    lsdl_resolve_operands(store, columns[field]);
    for (int32_t i = 0; i < count; i++) arity += columns[field].at[i].var != LSDL_NO_VAR;
  }
  lsdl_items *self = lsdl_new_constraint(store, kind, size, arity);
  if (!self || !(self->fields = lsdl_keep(store, (int64_t)count * width, sizeof *self->fields)) ||
      !(self->places = lsdl_keep(store, arity, sizeof *self->places)))
    return NULL;
  self->count = count, self->width = width;
  self->base.watchful = count >= MIN_WATCHFUL_ITEMS && !store->diverted;
  lsdl_field *next = self->fields;
  for (int32_t i = 0, position = 0; i < count; i++)
    for (int32_t field = 0; field < width; field++) {
      lsdl_operand operand = columns[field].at[i];
      *next++ = (lsdl_field){operand.var == LSDL_NO_VAR ? -1 : position, operand.value};
      if (operand.var == LSDL_NO_VAR) continue;
      self->places[position] = (lsdl_place){i, field};
      self->base.scope[position++] = operand.var;
    }
  return self;
}

lsdl_wide lsdl_end_to_end(const lsdl_items *items) {
  lsdl_wide total = 0, longest = 1;
  for (int32_t i = 0; i < items->count; i++) {
    for (int32_t field = LSDL_SIZE; field < items->width; field += LSDL_FIELDS_PER_AXIS)
      if (lsdl_field_of(items, i, field)->position >= 0) return LSDL_UNBOUNDED;
    int64_t size = LSDL_MAX(lsdl_field_of(items, i, LSDL_SIZE)->constant, 1);
    total += size, longest = LSDL_MAX(longest, size);
  }
  return total + longest;
}

bool lsdl_has_room(lsdl_store *store, lsdl_items *items, lsdl_wide (*need)(const lsdl_items *)) {
  if (!items->base.watchful) return false;
  store->meter.work += 4 * (int64_t)items->base.arity;
  lsdl_wide needed = need(items), low = -LSDL_MAX_VALUE, high = LSDL_MAX_VALUE;
  if (!lsdl_is_value(needed)) return false;
  for (int32_t i = 0; i < items->count; i++) {
    lsdl_interval start = lsdl_field_bounds(store, items, i, LSDL_START);
    low = LSDL_MAX(low, start.low), high = LSDL_MIN(high, start.high);
    if (high - low < needed) return false;
  }
  lsdl_wide margin = (high - low - needed) / 2;
  items->room = (lsdl_range){(int64_t)(low + margin), (int64_t)(high - margin)};
  return true;
}

bool lsdl_notice_start(lsdl_store *store, lsdl_constraint *c, lsdl_var x) {
  lsdl_range *room = &((lsdl_items *)c)->room;
  const lsdl_domain *d = lsdl_dom(store, x);
  if (d->min > room->low || d->max < room->high) room->high = room->low;
  return room->low == room->high;
}

bool lsdl_bound_field(lsdl_store *store, const lsdl_items *items, int32_t item, int32_t field,
                      lsdl_wide low, lsdl_wide high) {
  const lsdl_field *f = lsdl_field_of(items, item, field);
  if (f->position < 0) return low <= f->constant && f->constant <= high;
  lsdl_var x = items->base.scope[f->position];
  return low <= high && lsdl_set_min(store, x, low) && lsdl_set_max(store, x, high);
}

bool lsdl_exclude_from_field(lsdl_store *store, const lsdl_items *items, int32_t item,
                             int32_t field, lsdl_wide low, lsdl_wide high) {
  const lsdl_field *f = lsdl_field_of(items, item, field);
  if (f->position < 0) return f->constant < low || high < f->constant;
  return lsdl_remove_between(store, items->base.scope[f->position], low, high);
}
