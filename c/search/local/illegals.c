#include "search/local/illegals.h"

static lsdl_illegal *find(const lsdl_illegals *illegals, uint64_t fingerprint) {
  size_t mask = illegals->size - 1, at = lsdl_mix(fingerprint) & mask;
  while (illegals->entries[at].multiplier && illegals->entries[at].fingerprint != fingerprint)
    at = (at + 1) & mask;
  return &illegals->entries[at];
}

int64_t lsdl_illegal_multiplier(const lsdl_illegals *illegals, uint64_t fingerprint) {
  return illegals->size ? find(illegals, fingerprint)->multiplier : 0;
}

bool lsdl_illegals_reserve(lsdl_heap *heap, lsdl_illegals *illegals, int32_t more) {
  if (illegals->count + (size_t)more > LSDL_MAX_ILLEGALS) lsdl_illegals_release(heap, illegals);
  size_t needed = 2 * LSDL_MIN(illegals->count + (size_t)more, (size_t)LSDL_MAX_ILLEGALS);
  if (needed <= illegals->size) return true;
  lsdl_illegals larger = {.size = (size_t)1 << lsdl_bit_length(needed - 1), illegals->count};
  if (!(larger.entries = lsdl_alloc(heap, larger.size, sizeof *larger.entries))) return false;
  for (size_t i = 0; i < illegals->size; i++)
    if (illegals->entries[i].multiplier)
      *find(&larger, illegals->entries[i].fingerprint) = illegals->entries[i];
  lsdl_free(heap, illegals->entries);
  *illegals = larger;
  return true;
}

void lsdl_illegal_raise(lsdl_illegals *illegals, uint64_t fingerprint) {
  lsdl_illegal *entry = find(illegals, fingerprint);
  if (!entry->multiplier && illegals->count == LSDL_MAX_ILLEGALS) return;
  illegals->count += !entry->multiplier;
  *entry = (lsdl_illegal){fingerprint, entry->multiplier + 1};
}

void lsdl_illegals_release(lsdl_heap *heap, lsdl_illegals *illegals) {
  lsdl_free(heap, illegals->entries);
  *illegals = (lsdl_illegals){0};
}
