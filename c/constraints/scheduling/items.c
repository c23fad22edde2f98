#include "constraints/scheduling/items.h"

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
