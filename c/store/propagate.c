#include "store/propagate.h"

#include "store/cycles.h"
#include "store/narrow.h"

enum {
  MAX_RUNS = 2000, /* of one propagator in one round, since one of its variables was fixed */
  MAX_URGENT_ARITY = 64,
  RESTLESS_RUNS = 16,    /* after which it may be part of a cycle */
  MAX_RIPPLE = 12,       /* runs of older constraints that a post pays for at once */
  MIN_OWING_STORE = 256, /* constraints */
  MAX_OWED_SHARE = 4,    /* one in so many constraints */
  MAX_SUPPORT_RUNS = 4   /* of the propagator that is asked for a support */
};

void lsdl_schedule(lsdl_store *store, lsdl_constraint *c) {
  if (c->queued || c->standing != LSDL_ACTIVE) return;
  /* A long sum would otherwise run again after each of its terms' dearer definitions. */
  lsdl_priority priority = c->arity > MAX_URGENT_ARITY ? LSDL_COSTLY : c->kind->priority;
  c->queued = true, c->next_queued = NULL;
  if (store->queue[priority].first) store->queue[priority].last->next_queued = c;
  else store->queue[priority].first = c;
  store->queue[priority].last = c;
}

void lsdl_wake(lsdl_store *store, lsdl_var x, lsdl_event event) {
  if (store->isolated) return;
  lsdl_idset_add(&store->changed_variables, x);
  for (int32_t weaker = (int32_t)event; weaker < LSDL_EVENTS; weaker++) {
    const lsdl_watchers *watchers = &store->variables.at[x].watchers[weaker];
    lsdl_constraint *const *at = lsdl_watchers_in(watchers);
    for (int32_t i = 0, count = watchers->count; i < count; i++) {
      lsdl_constraint *c = at[i];
      if (event == LSDL_ON_FIX) c->runs = 0;
      if (!c->watchful || c->kind->notice(store, c, x)) lsdl_schedule(store, c);
    }
    store->meter.work += 5 + 3 * (int64_t)watchers->count;
  }
}

static lsdl_constraint *dequeue(lsdl_store *store) {
  for (int32_t priority = 0; priority < LSDL_PRIORITIES; priority++) {
    lsdl_constraint *c = store->queue[priority].first;
    if (!c) continue;
    store->queue[priority].first = c->next_queued;
    c->queued = false;
    return c;
  }
  return NULL;
}

void lsdl_clear_queue(lsdl_store *store) {
  while (dequeue(store)) continue;
}

static bool check_if_fixed(lsdl_store *store, lsdl_constraint *c) {
  for (int32_t i = c->arity - 1; i >= 0; i--)
    if (!lsdl_is_fixed(lsdl_dom(store, c->scope[i]))) return true;
  int64_t *values = lsdl_scratch(store, c->arity, sizeof *values);
  if (!values) return false;
  for (int32_t i = 0; i < c->arity; i++) values[i] = lsdl_dom(store, c->scope[i])->min;
  return lsdl_succeeded(store, c->kind->holds(c, values, &store->scratch)) && lsdl_entail(store, c);
}

static bool run(lsdl_store *store, lsdl_constraint *c, bool eager) {
  size_t mark = store->scratch.top;
  /* Posing as queued keeps it from waking itself. */
  if (c->kind->idempotent) c->queued = true;
  bool consistent = eager ? c->kind->propagate(store, c) : check_if_fixed(store, c);
  if (c->kind->idempotent) c->queued = false;
  if (store->scratch.top != mark) lsdl_arena_rewind(&store->scratch, mark);
  return lsdl_spend(store, 15 + (c->watchful && eager ? 0 : 4 * (int64_t)c->arity)) && consistent;
}

/* Looks for a cycle each time that some propagator's runs pass a new power of 4. */
static bool watch_for_cycle(lsdl_store *store, lsdl_constraint *c, int32_t *next_look) {
  if (c->runs == RESTLESS_RUNS && c->kind->differences &&
      !LSDL_PUSH(&store->heap, store->restless, c))
    return lsdl_fault(store, LSDL_NO_MEMORY);
  if (c->runs < *next_look) return true;
  *next_look *= 4;
  size_t mark = store->scratch.top;
  bool agree = lsdl_differences_agree(store, &store->restless);
  lsdl_arena_rewind(&store->scratch, mark);
  return agree;
}

typedef enum { OWE_NOTHING, OWE_INFINITE, OWE_ANY } leeway;

/* How many of its variables are infinite, and have at least so many constraints. */
static int32_t count_infinite(const lsdl_store *store, const lsdl_constraint *c, int32_t degree) {
  int32_t count = 0;
  for (int32_t i = 0; i < c->arity; i++)
    count += !lsdl_is_finite(lsdl_dom(store, c->scope[i])) &&
             lsdl_watcher_count(store, c->scope[i]) >= degree;
  return count;
}

static bool is_difference(const lsdl_constraint *c) {
  return c->kind->differences && c->arity <= 3;
}

static bool can_wait(const lsdl_store *store, const lsdl_constraint *c, leeway allowed) {
  return c->id < store->origin && is_difference(c) &&
         (allowed == OWE_ANY || count_infinite(store, c, 1) > 1);
}

/* Whether the post does more with the older infinite variables than lengthen a chain. It may close
 * a cycle, or draw conclusions from their bounds, so it needs those in full. */
static bool post_joins(const lsdl_store *store) {
  for (int32_t id = store->origin; id < store->constraints.count; id++) {
    const lsdl_constraint *c = store->constraints.at[id];
    if (count_infinite(store, c, 2) > is_difference(c)) return true;
  }
  return false;
}

static bool owe(lsdl_store *store, const lsdl_constraint *c) {
  if (!LSDL_MAKE_ROOM(&store->heap, store->owed)) return lsdl_fault(store, LSDL_NO_MEMORY);
  store->owed.at[store->owed.count] = c->id;
  return lsdl_set_integer(store, &store->owed.count, store->owed.count + 1);
}

static inline bool propagate(lsdl_store *store, leeway allowed) {
  int32_t next_look = 4 * RESTLESS_RUNS, ripple = 0;
  store->round++, store->restless.count = 0;
  for (lsdl_constraint *c; (c = dequeue(store));) {
    if (c->round != store->round) c->round = store->round, c->runs = 0;
    if (c->standing != LSDL_ACTIVE || c->runs == MAX_RUNS) continue;
    if (allowed && can_wait(store, c, allowed) && ++ripple > MAX_RIPPLE) {
      if (!owe(store, c)) return false;
      continue;
    }
    if ((++c->runs < RESTLESS_RUNS || watch_for_cycle(store, c, &next_look)) &&
        run(store, c, c->eager || store->all_eager))
      continue;
    store->culprit = c;
    return false;
  }
  return true;
}

bool lsdl_propagate(lsdl_store *store) { return propagate(store, OWE_NOTHING); }

bool lsdl_propagate_post(lsdl_store *store, bool will_pay) {
  int32_t size = store->constraints.count;
  leeway allowed = size < MIN_OWING_STORE ? OWE_NOTHING : will_pay ? OWE_ANY : OWE_INFINITE;
  if (!propagate(store, allowed)) return false;
  bool due = lsdl_owes(store) && (store->owed.count - store->paid > size / MAX_OWED_SHARE ||
                                  (!will_pay && post_joins(store)));
  return !due || lsdl_pay(store);
}

/* The latest first, as its ripple tends to overtake the others. */
bool lsdl_pay(lsdl_store *store) {
  for (int32_t i = store->owed.count - 1; i >= store->paid; i--) {
    lsdl_schedule(store, store->constraints.at[store->owed.at[i]]);
    if (!lsdl_propagate(store)) return false;
  }
  return lsdl_set_integer(store, &store->paid, store->owed.count);
}

bool lsdl_propagate_all(lsdl_store *store, const lsdl_component *component) {
  store->all_eager = true;
  LSDL_EACH_ID(id, &component->constraints) {
    if (!store->constraints.at[id]->eager) lsdl_schedule(store, store->constraints.at[id]);
  }
  return lsdl_propagate(store);
}

bool lsdl_awaken(lsdl_store *store) {
  if (store->dormant.count && !store->awakened_at) store->awakened_at = lsdl_checkpoint(store) + 1;
  LSDL_EACH_ID(id, &store->dormant) {
    if (!lsdl_set_standing(store, store->constraints.at[id], LSDL_ACTIVE)) return false;
    lsdl_schedule(store, store->constraints.at[id]);
  }
  return lsdl_propagate(store);
}

lsdl_status lsdl_has_support(lsdl_store *store, lsdl_constraint *c, lsdl_var x, int64_t value) {
  int32_t height = lsdl_checkpoint(store);
  store->isolated = true;
  bool consistent = lsdl_fix(store, x, value);
  for (int32_t runs = 0; consistent && c->standing == LSDL_ACTIVE && runs < MAX_SUPPORT_RUNS;
       runs++) {
    int32_t before = lsdl_checkpoint(store);
    consistent = run(store, c, true);
    if (c->kind->idempotent || store->trail.count == before) break;
  }
  lsdl_backtrack(store, height);
  store->isolated = false;
  lsdl_status status = lsdl_outcome(store, consistent);
  return status == LSDL_OVERFLOW ? LSDL_OK : status;
}
