/* all_different/1: a fixed variable's value leaves the others. */
#include "base/sort.h"
#include "constraints/binary.h"
#include "constraints/post.h"
#include "constraints/tally.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  lsdl_constraint base;
  int32_t done;     /* the first so many of order are fixed, and their values removed */
  lsdl_var order[]; /* the scope, permuted */
} all_different;

/* Reorders the values. */
static bool has_repeat(int64_t *values, int32_t count) {
  return count > 1 && lsdl_sort_distinct(values, count) < count;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  int64_t *copy = lsdl_arena_alloc(scratch, (size_t)c->arity, sizeof *copy);
  if (!copy) return LSDL_NO_MEMORY;
  return lsdl_verdict(!has_repeat(memcpy(copy, values, (size_t)c->arity * sizeof *copy), c->arity));
}

/* Takes the values, which must all differ, out of the variables' domains. */
static bool exclude(lsdl_store *store, int64_t *values, int32_t count, const lsdl_var *variables,
                    int32_t variable_count) {
  if (has_repeat(values, count)) return false;
  for (int32_t i = 0; i < variable_count; i++) {
    for (int32_t j = 0; j < count; j++)
      if (!lsdl_remove(store, variables[i], values[j])) return false;
    if (!lsdl_spend(store, 5 * (int64_t)count)) return false;
  }
  return true;
}

static bool union_suffices(lsdl_store *store, const lsdl_var *variables, int32_t count) {
  int64_t room = 0;
  for (int32_t i = 0; i < count; i++) {
    if (lsdl_domain_size(lsdl_dom(store, variables[i])) >= count) return true;
    room += lsdl_domain_max_runs(lsdl_dom(store, variables[i]));
  }
  lsdl_range *runs = lsdl_scratch(store, room, sizeof *runs), *end = runs;
  if (!runs) return false;
  for (int32_t i = 0; i < count; i++) {
    LSDL_EACH_RUN(run, lsdl_dom(store, variables[i])) { *end++ = run; }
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
static bool enough_values(lsdl_store *store, const lsdl_var *variables, int32_t count, bool exact) {
  int64_t lowest = LSDL_SUP, highest = LSDL_INF;
  for (int32_t i = 0; i < count; i++) {
    const lsdl_domain *d = lsdl_dom(store, variables[i]);
    lowest = LSDL_MIN(lowest, d->min), highest = LSDL_MAX(highest, d->max);
  }
  lsdl_wide span = (lsdl_wide)highest - lowest + 1;
  if (span > 64) return span >= count && (!exact || union_suffices(store, variables, count));
  uint64_t present = 0;
  for (int32_t i = 0; i < count; i++) {
    const lsdl_domain *d = lsdl_dom(store, variables[i]);
    present |= d->bits << (d->min - lowest);
  }
  return lsdl_popcount(present) >= count;
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  all_different *self = (all_different *)c;
  int32_t done = self->done, fresh;
  int64_t *values = lsdl_scratch(store, c->arity - done, sizeof *values);
  if (!values) return false;
  do {
    fresh = 0;
    for (int32_t i = done; i < c->arity; i++) {
      lsdl_var x = self->order[i];
      if (!lsdl_is_fixed(lsdl_dom(store, x))) continue;
      values[fresh++] = lsdl_dom(store, x)->min;
      self->order[i] = self->order[done], self->order[done++] = x;
    }
    if (fresh && !exclude(store, values, fresh, self->order + done, c->arity - done)) return false;
  } while (fresh);
  bool first = !self->done;
  if (!lsdl_set_integer(store, &self->done, done)) return false;
  if (c->arity - done <= 1) return lsdl_entail(store, c);
  return enough_values(store, self->order + done, c->arity - done, first);
}

bool lsdl_post_all_different(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kind = {
      LSDL_ON_FIX, LSDL_COSTLY, true, false, holds, propagate, .gauge = &lsdl_tally_gauge};
  lsdl_operands operands = lists[0];
  lsdl_resolve_operands(store, operands);
  int64_t *constants = lsdl_scratch(store, operands.count, sizeof *constants);
  int64_t *indices = lsdl_scratch(store, operands.count, sizeof *indices);
  lsdl_var *variables = lsdl_scratch(store, operands.count, sizeof *variables);
  if (!constants || !indices || !variables) return false;
  int32_t arity = 0, constant_count = 0;
  for (int32_t i = 0; i < operands.count; i++) {
    lsdl_var x = operands.at[i].var;
    if (x == LSDL_NO_VAR) constants[constant_count++] = operands.at[i].value;
    else indices[arity] = x, variables[arity++] = x;
  }
  if (has_repeat(indices, arity) || !exclude(store, constants, constant_count, variables, arity))
    return false;
  if (arity <= 2) return arity < 2 || lsdl_post_gap(store, variables[0], variables[1], 0, 0);

  size_t bytes = (size_t)arity * sizeof *variables;
  all_different *self = lsdl_new_constraint(store, &kind, sizeof *self + bytes, arity);
  if (!self) return false;
  memcpy(self->base.scope, variables, bytes), memcpy(self->order, variables, bytes);
  return lsdl_add_constraint(store, &self->base);
}
