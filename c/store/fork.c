#include "store/fork.h"

#include <string.h>

void *lsdl_fork_array(lsdl_store *fork, const void *items, int64_t count, size_t size) {
  void *copy = lsdl_keep(fork, count, size);
  return copy ? memcpy(copy, items, (size_t)count * size) : NULL;
}

lsdl_constraint *lsdl_fork_constraint(lsdl_store *fork, const lsdl_constraint *c) {
  size_t size = (size_t)((const char *)c->scope - (const char *)c);
  lsdl_constraint *copy = lsdl_fork_array(fork, c, 1, size + (size_t)c->arity * sizeof *c->scope);
  if (!copy) return NULL;
  copy->scope = (lsdl_var *)((char *)copy + size), copy->queued = false;
  return !c->kind->fork || c->kind->fork(fork, copy) ? copy : NULL;
}

static bool copy_variable(lsdl_store *fork, const lsdl_store *original, lsdl_var x) {
  const lsdl_variable *variable = &original->variables.at[x];
  const lsdl_domain *d = lsdl_dom(original, x);
  if (lsdl_new_variable(fork, variable->auxiliary) == LSDL_NO_VAR) return false;
  lsdl_domain *copy = &fork->domains.at[x];
  *copy = (lsdl_domain){d->min, d->max, d->bits, .missing = d->missing};
  bool room = LSDL_RESERVE(&fork->heap, copy->holes, d->holes.count);
  for (int32_t event = 0; room && event < LSDL_EVENTS; event++) {
    int32_t count = variable->watchers[event].count;
    room = count <= 1 || LSDL_RESERVE(&fork->heap, fork->variables.at[x].watchers[event], count);
  }
  if (!room) return lsdl_fault(fork, LSDL_NO_MEMORY);
  for (; copy->holes.count < d->holes.count; copy->holes.count++)
    copy->holes.at[copy->holes.count] = d->holes.at[copy->holes.count];
  return lsdl_spend(fork, 200 + d->holes.count);
}

static bool copy_constraint(lsdl_store *fork, const lsdl_constraint *c) {
  lsdl_constraint *copy = lsdl_fork_constraint(fork, c);
  if (!copy) return false;
  /* While it is entailed, adding it schedules nothing. */
  copy->standing = LSDL_ENTAILED, fork->origin = c->origin;
  return lsdl_add_constraint(fork, copy) &&
         lsdl_set_standing(fork, copy, (lsdl_standing)c->standing);
}

static bool pass_charge(lsdl_store *fork, lsdl_store *original) {
  int64_t work = fork->meter.work;
  fork->meter.work = 0;
  return lsdl_meter_spend(&original->meter, work) || lsdl_fault(fork, LSDL_INTERRUPTED);
}

lsdl_status lsdl_store_fork(lsdl_store *fork, lsdl_store *original) {
  fork->round = original->round, fork->all_eager = original->all_eager;
  bool copied = true;
  for (lsdl_var x = 0; copied && x < original->domains.count; x++)
    copied = copy_variable(fork, original, x) && pass_charge(fork, original);
  for (int32_t id = 0; copied && id < original->constraints.count; id++)
    copied = copy_constraint(fork, original->constraints.at[id]) && pass_charge(fork, original);
  return lsdl_outcome(fork, copied);
}

static bool copy_ids(lsdl_store *fork, lsdl_idset *copy, const lsdl_idset *set, int32_t limit) {
  if (!lsdl_idset_reserve(&fork->heap, copy, limit)) return lsdl_fault(fork, LSDL_NO_MEMORY);
  LSDL_EACH_ID(id, set) { lsdl_idset_add(copy, id); }
  return true;
}

bool lsdl_component_fork(lsdl_store *fork, lsdl_component *copy, const lsdl_component *original) {
  copy->size = original->size;
  return copy_ids(fork, &copy->variables, &original->variables, fork->domains.count) &&
         copy_ids(fork, &copy->constraints, &original->constraints, fork->constraints.count);
}
