/* Guided local search. When the store refuses a tour, an arc that the failed constraint depends on
 * becomes dearer for a while, so that the descent finds a way round it. */
#include "search/route/tours.h"

#include <string.h>

enum { MAX_TESTED_ARITY = 16, FINES_PER_NODE = 2, MAX_KICKS = 16 };

static bool find_owners(lsdl_store *store, const lsdl_costs *costs, int32_t *owners) {
  lsdl_dependents d;
  bool found = lsdl_dependents_init(&d, store)
                   ? lsdl_find_dependents(&d, costs->variables, costs->rows)
                   : lsdl_fault(store, LSDL_NO_MEMORY);
  for (int32_t node = 0; found && node < costs->rows; node++)
    for (int32_t i = d.starts.at[node]; i < d.starts.at[node + 1]; i++)
      owners[d.list.at[i].var] = node + 1;
  lsdl_dependents_release(&d);
  return found;
}

static bool start(lsdl_store *store, lsdl_tours *s) {
  lsdl_detour *d = &s->detour;
  size_t n = (size_t)s->ideal.size;
  d->network = s->network;
  if (!(d->network.costs.entries = lsdl_arena_alloc(&s->arena, n * n, sizeof(int64_t))) ||
      !(d->owners = lsdl_arena_alloc(&s->arena, (size_t)store->domains.count, sizeof *d->owners)) ||
      !(d->fines = lsdl_arena_alloc(&s->arena, FINES_PER_NODE * n, sizeof *d->fines)) ||
      !lsdl_tour_init(&d->tour, &d->network, &s->arena))
    return lsdl_fault(store, LSDL_NO_MEMORY);
  memcpy(d->network.costs.entries, s->network.costs.entries, n * n * sizeof(int64_t));
  lsdl_tour_copy(&d->tour, &s->ideal);
  return lsdl_spend(store, 3 * (int64_t)(n * n)) &&
         find_owners(store, &s->network.costs, d->owners);
}

static void add_to_arcs(lsdl_detour *d, lsdl_fine fine, int32_t sign) {
  int32_t ends[] = {fine.from, fine.to};
  for (int32_t i = 0; i < 2; i++) {
    int64_t *arc = &lsdl_cost_row(&d->network.costs, ends[i])[ends[!i]];
    if (*arc == LSDL_FORBIDDEN) continue;
    *arc += sign * fine.amount;
    if (lsdl_tour_step(&d->tour, ends[i], 1) == ends[!i]) d->tour.cost += sign * fine.amount;
    lsdl_tour_stir(&d->tour, ends[i]);
  }
}

static void pardon(lsdl_detour *d, lsdl_random *random) {
  if (!d->fine_count) return;
  lsdl_fine *fine = &d->fines[lsdl_random_index(random, d->fine_count)];
  add_to_arcs(d, *fine, -1);
  *fine = d->fines[--d->fine_count];
}

static void impose_fine(lsdl_detour *d, lsdl_random *random, int32_t node) {
  if (d->fine_count == FINES_PER_NODE * d->tour.size) pardon(d, random);
  lsdl_fine fine = {node, lsdl_tour_step(&d->tour, node, 1),
                    1 + lsdl_random_below(random, d->network.grain)};
  add_to_arcs(d, d->fines[d->fine_count++] = fine, 1);
}

/* Whether another value at the position would meet the constraint, going by one try. */
static bool is_decisive(lsdl_store *store, const lsdl_constraint *c, int32_t position,
                        int64_t other) {
  int64_t values[MAX_TESTED_ARITY];
  for (int32_t i = 0; i < c->arity; i++) values[i] = lsdl_clamp(lsdl_dom(store, c->scope[i])->min);
  values[position] = other, store->meter.work += 100;
  return lsdl_try_tuple(store, c, values) == LSDL_OK;
}

/* After a failure: a node whose successor has a part in it, or -1. A term that is 0 hardly has. */
static int32_t blame(lsdl_quest *q, const lsdl_detour *d) {
  const lsdl_constraint *c = q->store->culprit;
  int32_t chosen = -1, strongest = 0, ties = 0;
  for (int32_t i = 0; c && i < c->arity; i++) {
    int32_t node = d->owners[c->scope[i]] - 1;
    if (node < 0) continue;
    int64_t value = lsdl_dom(q->store, c->scope[i])->max;
    bool is_successor = c->scope[i] == d->network.costs.variables[node];
    int32_t strength = value != 0;
    if (is_successor && c->arity <= MAX_TESTED_ARITY)
      strength += is_decisive(q->store, c, i, 1 + lsdl_random_index(&q->random, d->tour.size));
    if (strength > strongest) strongest = strength, ties = 0;
    if (strength == strongest && !lsdl_random_index(&q->random, ++ties)) chosen = node;
  }
  return chosen;
}

/* Sets *fault to a node to blame if the store refuses the tour. */
static lsdl_status judge(lsdl_quest *q, lsdl_tours *s, int32_t *fault) {
  lsdl_store *store = q->store;
  lsdl_detour *d = &s->detour;
  int32_t root = lsdl_checkpoint(store);
  store->culprit = NULL;
  lsdl_status status = lsdl_settle(store, lsdl_tour_impose(&d->tour, store, NULL));
  bool promising = status == LSDL_OK && lsdl_least_objective(q) < lsdl_best_cost(q);
  *fault = status == LSDL_FAILED ? blame(q, d) : -1;
  if (status == LSDL_FAILED) status = lsdl_outcome(store, false);
  lsdl_backtrack(store, root);
  lsdl_wide objective;
  return promising ? lsdl_check_tour(q, s, &d->tour, LSDL_UNBOUNDED, &objective) : status;
}

static lsdl_status kick_until_gain(lsdl_quest *q, lsdl_tour *t) {
  lsdl_status status = lsdl_settle_tour(q, t);
  for (int32_t kicks = 0; kicks < MAX_KICKS + t->size / 8 && status == LSDL_OK; kicks++) {
    lsdl_tour_keep(t), lsdl_tour_disturb(t, &q->random);
    status = lsdl_settle_tour(q, t);
    if (t->cost < t->kept_cost) break;
    if (t->cost > t->kept_cost) lsdl_tour_undo(t);
    if (status == LSDL_OK) status = lsdl_charge_tour(q, t, INT64_MAX);
  }
  return status;
}

lsdl_status lsdl_seek_detours(lsdl_quest *q, lsdl_tours *s) {
  lsdl_detour *d = &s->detour;
  if (!d->fines && !start(q->store, s)) return lsdl_outcome(q->store, false);
  int64_t until = lsdl_end_of_round(q, s);
  lsdl_status status = LSDL_OK;
  while (status == LSDL_OK) {
    int32_t fault;
    if (lsdl_is_fatal(status = judge(q, s, &fault))) return status;
    d->blameless = status == LSDL_OK || fault >= 0 ? 0 : LSDL_MIN(d->blameless + 1, INT32_MAX - 1);
    if (fault >= 0) impose_fine(d, &q->random, fault);
    else pardon(d, &q->random);
    status = fault >= 0 ? lsdl_settle_tour(q, &d->tour) : kick_until_gain(q, &d->tour);
    if (status == LSDL_OK) status = lsdl_charge_tour(q, &d->tour, until);
  }
  return status;
}
