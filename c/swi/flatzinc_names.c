#include "swi/flatzinc_names.h"

#include <stdlib.h>

static lsdl_fzn_symbol *slot_of(const lsdl_fzn_names *names, atom_t name) {
  assert(names->count < names->capacity);
  size_t i = (size_t)(((uint64_t)name * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
  for (;; i++) {
    lsdl_fzn_symbol *slot = names->slots + (i & (names->capacity - 1));
    if (!slot->name || slot->name == name) return slot;
  }
}

lsdl_fzn_symbol *lsdl_fzn_find(const lsdl_fzn_names *names, atom_t name) {
  lsdl_fzn_symbol *slot = names->count ? slot_of(names, name) : NULL;
  return slot && slot->name ? slot : NULL;
}

static bool grow(lsdl_fzn_names *names) {
  lsdl_fzn_names larger = {NULL, LSDL_MAX(2 * names->capacity, 64), names->count};
  if (!(larger.slots = calloc(larger.capacity, sizeof *larger.slots))) return false;
  for (size_t i = 0; i < names->capacity; i++)
    if (names->slots[i].name) *slot_of(&larger, names->slots[i].name) = names->slots[i];
  free(names->slots);
  *names = larger;
  return true;
}

bool lsdl_fzn_declare(lsdl_fzn_names *names, lsdl_fzn_symbol symbol) {
  assert(!lsdl_fzn_find(names, symbol.name));
  if (2 * names->count >= names->capacity && !grow(names)) return PL_resource_error("memory");
  PL_register_atom(symbol.name);
  *slot_of(names, symbol.name) = symbol;
  names->count++;
  return true;
}

void lsdl_fzn_forget(lsdl_fzn_names *names) {
  for (size_t i = 0; i < names->capacity; i++)
    if (names->slots[i].name) PL_unregister_atom(names->slots[i].name);
  free(names->slots);
  *names = (lsdl_fzn_names){0};
}
