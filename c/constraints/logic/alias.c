#include "constraints/logic/alias.h"

#include "constraints/arithmetic/binary.h"
#include "store/narrow.h"

enum { MAX_SMALL_POST = 64 }; /* variable occurrences */

static bool is_in_post(const lsdl_store *store, int32_t id, int32_t origin) {
  return origin >= 0 && id < store->constraints.count &&
         store->constraints.at[id]->origin == origin;
}

bool lsdl_post_is_active(const lsdl_store *store, int32_t origin) {
  for (int32_t id = origin; is_in_post(store, id, origin); id++)
    if (lsdl_is_live(store->constraints.at[id])) return true;
  return false;
}

bool lsdl_retire_post(lsdl_store *store, int32_t origin) {
  for (int32_t id = origin; is_in_post(store, id, origin); id++)
    if (!lsdl_set_standing(store, store->constraints.at[id], LSDL_RETIRED)) return false;
  return true;
}

bool lsdl_retire_small_post(lsdl_store *store, int32_t origin) {
  int64_t size = 0;
  for (int32_t id = origin; is_in_post(store, id, origin); id++)
    if ((size += store->constraints.at[id]->arity) > MAX_SMALL_POST ||
        store->constraints.at[id]->standing == LSDL_DORMANT)
      return false;
  return lsdl_post_is_active(store, origin) && lsdl_retire_post(store, origin);
}

bool lsdl_merge_variables(lsdl_store *store, lsdl_var kept, lsdl_var dropped) {
  if (lsdl_degree(store, dropped)) {
    lsdl_begin_post(store, true);
    return lsdl_post_shift(store, dropped, 1, kept, 0, 0);
  }
  return lsdl_keep_domain_of(store, kept, dropped);
}
