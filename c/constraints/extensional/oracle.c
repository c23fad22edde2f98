#include "constraints/extensional/oracle.h"

#include <string.h>

enum { EMPTY, NO, YES };
enum {
  FIRST_SLOTS = 16,
  MAX_REMEMBERED = 1 << 26, /* bytes in one store; a memo that would need more starts afresh */
  TICKS_PER_LOOK = 15,
  TICKS_PER_QUESTION = 2000
};

static size_t width_of(const lsdl_oracle *oracle) { return (size_t)oracle->arity + 1; }

static size_t bytes_of(const lsdl_oracle *oracle) {
  return (size_t)oracle->slots * width_of(oracle) * sizeof *oracle->memo;
}

/* The slot that has the values, or else the one that they would get. */
static int64_t *slot_of(const lsdl_oracle *oracle, const int64_t *values) {
  assert(oracle->used < oracle->slots);
  uint64_t place = 0;
  for (int32_t i = 0; i < oracle->arity; i++) place = lsdl_mix(place + 1) + (uint64_t)values[i];
  for (place = lsdl_mix(place);; place++) {
    int64_t *slot = oracle->memo + (place & ((uint64_t)oracle->slots - 1)) * width_of(oracle);
    int32_t same = 0;
    while (same < oracle->arity && slot[same + 1] == values[same]) same++;
    if (*slot == EMPTY || same == oracle->arity) return slot;
  }
}

void lsdl_forget(lsdl_oracle *oracle) {
  oracle->host->remembered -= bytes_of(oracle);
  lsdl_free(&oracle->store->heap, oracle->memo);
  oracle->memo = NULL, oracle->slots = oracle->used = 0;
}

static void note(lsdl_oracle *oracle, const int64_t *values, int64_t answer) {
  int64_t *slot = slot_of(oracle, values);
  *slot = answer, oracle->used++;
  memcpy(slot + 1, values, (size_t)oracle->arity * sizeof *values);
}

/* False if there is no memory for a memo, which is then done without. */
static bool make_room(lsdl_oracle *oracle) {
  if (oracle->used < oracle->slots / 2) return true;
  if (oracle->host->remembered + bytes_of(oracle) > MAX_REMEMBERED) lsdl_forget(oracle);
  lsdl_oracle old = *oracle;
  oracle->slots = LSDL_MAX(2 * old.slots, FIRST_SLOTS), oracle->used = 0;
  oracle->memo = lsdl_alloc(&oracle->store->heap, 1, bytes_of(oracle));
  if (!oracle->memo) oracle->slots = 0;
  oracle->host->remembered += bytes_of(oracle);
  for (int32_t i = 0; oracle->memo && i < old.slots; i++) {
    const int64_t *slot = old.memo + (size_t)i * width_of(oracle);
    if (*slot != EMPTY) note(oracle, slot + 1, *slot);
  }
  lsdl_forget(&old);
  return oracle->memo;
}

lsdl_status lsdl_consult(lsdl_oracle *oracle, const int64_t *values, bool guess) {
  lsdl_meter *meter = &oracle->store->meter;
  meter->work += TICKS_PER_LOOK;
  int64_t known = oracle->memo ? *slot_of(oracle, values) : EMPTY;
  if (known != EMPTY) return lsdl_verdict(known == YES);
  lsdl_status status = oracle->host->ask(oracle, values, guess);
  /* The host may have taken any time, and a gauge cannot pass a fault on. */
  meter->work += TICKS_PER_QUESTION, meter->next_poll = meter->work;
  if ((status == LSDL_OK || status == LSDL_FAILED) && make_room(oracle))
    note(oracle, values, status == LSDL_OK ? YES : NO);
  return status;
}
