#include "specimen.h"

#include <string.h>

static const specimen *const tables[] = {arithmetic_specimens, global_specimens,
                                         assignment_specimens, sequence_specimens,
                                         scheduling_specimens};

const specimen *specimen_at(int32_t index) {
  for (int32_t i = 0; i < LSDL_LENGTH(tables); i++)
    for (const specimen *entry = tables[i]; entry->name; entry++)
      if (!index--) return entry;
  return NULL;
}

int32_t specimen_count(void) {
  int32_t count = 0;
  while (specimen_at(count)) count++;
  return count;
}

const specimen *specimen_named(const char *name) {
  for (int32_t i = 0;; i++) {
    const specimen *entry = specimen_at(i);
    CHECK(entry);
    if (!strcmp(entry->name, name)) return entry;
  }
}

int64_t likely_value(const instance *c, int32_t position) {
  return c->probes[position].at[draw_index(c->probes[position].count)];
}

int64_t nearby_value(const instance *c, int32_t position) {
  int64_t value = likely_value(c, position);
  return one_in(5) ? lsdl_clamp(value + draw(-2, 2)) : value;
}

void add_number(instance *c, int64_t number) {
  CHECK(c->number_count < MAX_NUMBERS);
  c->numbers[c->number_count++] = number;
}

lsdl_operands number_list(const instance *c, lsdl_operand *room) {
  for (int32_t i = 0; i < c->number_count; i++)
    room[i] = (lsdl_operand){LSDL_NO_VAR, c->numbers[i]};
  return (lsdl_operands){room, c->number_count};
}

bool post_named(lsdl_store *store, const char *name, const lsdl_operands *lists) {
  const lsdl_registration *registration = lsdl_registration_of(name);
  CHECK(registration);
  return registration->post(store, lists);
}
