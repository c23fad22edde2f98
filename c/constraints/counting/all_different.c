/* all_different/1: a fixed variable's value leaves the others. */
#include "base/sort.h"
#include "constraints/arithmetic/binary.h"
#include "constraints/counting/all_distinct.h"
#include "constraints/counting/tally.h"

#include <stdlib.h>

static bool union_suffices(lsdl_store *store, const lsdl_distinct *self) {
  int32_t count = self->base.arity - self->done;
  int64_t room = 0;
  for (int32_t i = 0; i < count; i++) {
    if (lsdl_domain_size(lsdl_domain_at_rank(store, self, self->done + i)) >= count) return true;
    room += lsdl_domain_max_runs(lsdl_domain_at_rank(store, self, self->done + i));
  }
  lsdl_range *runs = lsdl_scratch(store, room, sizeof *runs), *end = runs;
  if (!runs) return false;
  for (int32_t i = 0; i < count; i++) {
    LSDL_EACH_RUN(run, lsdl_domain_at_rank(store, self, self->done + i)) { *end++ = run; }
  }
  qsort(runs, (size_t)(end - runs), sizeof *runs, lsdl_compare_values);
  int64_t size = 0, covered = LSDL_INF;
  for (const lsdl_range *run = runs; run < end; run++) {
    if (run->high > covered)
      size += run->high - LSDL_MAX(run->low - 1, covered), covered = run->high;
  }
  return lsdl_spend(store, 50 * (end - runs)) && size >= count;
}

/* The pigeonhole test. Unless it must be exact, it takes the hull of domains that fit no mask. */
static bool enough_values(lsdl_store *store, const lsdl_distinct *self, bool exact) {
  int32_t count = self->base.arity - self->done;
  int64_t lowest = LSDL_SUP, highest = LSDL_INF;
  for (int32_t i = 0; i < count; i++) {
    const lsdl_domain *d = lsdl_domain_at_rank(store, self, self->done + i);
    lowest = LSDL_MIN(lowest, d->min), highest = LSDL_MAX(highest, d->max);
  }
  lsdl_wide span = (lsdl_wide)highest - lowest + 1;
  if (span > 64) return span >= count && (!exact || union_suffices(store, self));
  uint64_t present = 0;
  for (int32_t i = 0; i < count; i++) {
    const lsdl_domain *d = lsdl_domain_at_rank(store, self, self->done + i);
    present |= d->bits << (d->min - lowest);
  }
  return lsdl_popcount(present) >= count;
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_distinct *self = (lsdl_distinct *)c;
  bool first = !self->done;
  if (!lsdl_exclude_fixed(store, self)) return false;
  return c->arity - self->done <= 1 ? lsdl_entail(store, c) : enough_values(store, self, first);
}

bool lsdl_post_all_different(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kind = {LSDL_ON_FIX,
                                 LSDL_COSTLY,
                                 true,
                                 false,
                                 lsdl_distinct_holds,
                                 propagate,
                                 .gauge = &lsdl_tally_gauge,
                                 .fork = lsdl_distinct_fork};
  lsdl_operands open = lists[0];
  lsdl_resolve_operands(store, open);
  int64_t *constants = lsdl_scratch(store, open.count, sizeof *constants);
  if (!constants) return false;
  int32_t count = 0;
  open.count = 0;
  for (int32_t i = 0; i < lists[0].count; i++) {
    if (open.at[i].var == LSDL_NO_VAR) constants[count++] = open.at[i].value;
    else open.at[open.count++] = open.at[i];
  }
  if (lsdl_sort_distinct(constants, count) < count) return false;
  for (int32_t i = 0; count && i < open.count; i++)
    if (!lsdl_remove_values(store, open.at[i].var, constants, count)) return false;
  if (open.count != 2) return open.count < 2 || lsdl_add_distinct(store, &kind, open);
  return open.at[0].var != open.at[1].var &&
         lsdl_post_gap(store, open.at[0].var, open.at[1].var, 0, 0);
}
