#include "search/schedule/ties.h"

lsdl_tie *lsdl_new_ties(const lsdl_store *store, lsdl_arena *arena) {
  lsdl_tie *ties;
  if (!LSDL_TAKE(arena, ties, store->domains.count)) return NULL;
  for (lsdl_var x = 0; x < store->domains.count; x++) ties[x].var = x;
  return ties;
}

lsdl_tie lsdl_tie_of(lsdl_tie *ties, lsdl_var x) {
  lsdl_wide offset = 0;
  for (; ties[x].var != x; x = ties[x].var) {
    lsdl_tie above = ties[ties[x].var];
    ties[x] = (lsdl_tie){above.var, ties[x].offset + above.offset};
    offset += ties[x].offset;
  }
  return (lsdl_tie){x, offset};
}

void lsdl_tie_up(lsdl_tie *ties, lsdl_var x, lsdl_var y, lsdl_wide offset) {
  lsdl_tie a = lsdl_tie_of(ties, x), b = lsdl_tie_of(ties, y);
  if (a.var != b.var) ties[a.var] = (lsdl_tie){b.var, b.offset + offset - a.offset};
}
