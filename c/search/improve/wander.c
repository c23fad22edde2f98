#include "search/improve/wander.h"

#include <string.h>

enum {
  BATCH = 8,
  MAX_PREFERENCE = 60,
  OFFER_WORK_PER_SIZE = 200 /* between two offers, which cost a check of every constraint */
};

#define PLATEAU_GAIN 0.1

lsdl_status lsdl_open_wanderer(lsdl_quest *q, void **state, size_t size,
                               const lsdl_policy *policy) {
  lsdl_wanderer *w = *state = lsdl_alloc(&q->store->heap, 1, size);
  if (!w) return LSDL_NO_MEMORY;
  lsdl_network *n = &w->network;
  lsdl_status status = lsdl_network_build(n, q);
  if (status == LSDL_OK && policy->tolerates) status = lsdl_pairs_build(&w->pairs, n, &q->sum);
  if (status != LSDL_OK) return status;
  int32_t *positions = lsdl_arena_alloc(&n->memory, (size_t)q->component->size, sizeof *positions);
  w->quest = q, w->policy = policy;
  w->walker.network = n, w->walker.random = &q->random, w->walker.positions = positions;
  w->kept = lsdl_arena_alloc(&n->memory, (size_t)n->count, sizeof *w->kept);
  w->passed = lsdl_arena_alloc(&n->memory, (size_t)n->count, sizeof *w->passed);
  lsdl_review_moves(w);
  return w->kept && w->passed && positions ? lsdl_verdict(n->searched.count) : LSDL_NO_MEMORY;
}

void lsdl_close_wanderer(lsdl_quest *q, void *state) {
  lsdl_network_release(&((lsdl_wanderer *)state)->network);
  lsdl_free(&q->store->heap, state);
}

void lsdl_begin_wandering(lsdl_wanderer *w) {
  lsdl_network_load(&w->network, w->quest->best);
  for (int32_t i = 0; i < w->pairs.paired.count; i++)
    lsdl_pairs_follow(&w->pairs, &w->network, w->pairs.paired.at[i]);
  w->cost = w->lowest = w->network.values[w->quest->objective], w->since_lowest = -1;
}

static void take_back(int64_t *values, const lsdl_change *changes, int32_t count) {
  while (count--)
    if (changes[count].id >= 0) values[changes[count].id] = changes[count].old;
}

/* Rebuilds the lowest assignment, from before so many entries of the network's journal. */
static void keep_lowest(lsdl_wanderer *w, int32_t entries) {
  const lsdl_network *n = &w->network;
  if (w->since_lowest < 0) return;
  memcpy(w->kept, n->values, (size_t)n->count * sizeof *w->kept);
  take_back(w->kept, n->journal.at, entries);
  take_back(w->kept, w->passed, w->since_lowest);
  w->waiting = true, w->since_lowest = -1, n->store->meter.work += n->count;
}

static void note_move(lsdl_wanderer *w) {
  const lsdl_network *n = &w->network;
  if (w->cost < w->lowest) w->lowest = w->cost, w->since_lowest = 0;
  else if (w->since_lowest + n->journal.count > n->count) keep_lowest(w, n->journal.count);
  else if (w->since_lowest >= 0)
    for (int32_t i = 0; i < n->journal.count; i++) w->passed[w->since_lowest++] = n->journal.at[i];
}

static lsdl_status offer(lsdl_wanderer *w) {
  lsdl_quest *q = w->quest;
  keep_lowest(w, 0);
  lsdl_status status = w->waiting ? lsdl_offer(q, w->kept) : LSDL_OK;
  w->waiting = false;
  w->next_offer = q->store->meter.work + OFFER_WORK_PER_SIZE * q->component->size;
  return status == LSDL_FAILED ? LSDL_OK : status;
}

static bool walk_at_random(lsdl_wanderer *w, lsdl_walk_move move) {
  const lsdl_ids *searched = &w->network.searched;
  lsdl_var x = w->policy->start(w);
  if (x != LSDL_NO_VAR) x = lsdl_draw_source(&w->walker, x);
  if (x == LSDL_NO_VAR) x = searched->at[lsdl_random_index(w->walker.random, searched->count)];
  return lsdl_walk(&w->walker, move, x);
}

/* Goes through one variable's values, until the rows expect a rise that is tolerated. */
static bool walk_screened(lsdl_wanderer *w, int64_t *tolerated) {
  const lsdl_network *n = &w->network;
  lsdl_var x = w->pairs.paired.at[lsdl_random_index(w->walker.random, w->pairs.paired.count)];
  const lsdl_domain *d = lsdl_dom(n->store, x);
  const int64_t *row = w->pairs.rows[x];
  int32_t span = (int32_t)(d->max - d->min + 1), own = (int32_t)(n->values[x] - d->min);
  for (int32_t i = 0, slot = lsdl_random_index(w->walker.random, span); i < span; i++) {
    slot = slot ? slot - 1 : span - 1, n->store->meter.work += 5;
    int64_t rise = row[slot] - row[own];
    if (slot == own || rise > LSDL_FORBIDDEN / 2 || (rise > 0 && !w->policy->tolerates(w, rise)))
      continue;
    *tolerated = LSDL_MAX(rise, 0);
    return lsdl_walk_to(&w->walker, x, d->min + slot);
  }
  return false;
}

static void try_move(lsdl_wanderer *w, int32_t kind) {
  lsdl_network *n = &w->network;
  int64_t tolerated = 0;
  if (!(kind == LSDL_SCREENED ? walk_screened(w, &tolerated)
                              : walk_at_random(w, (lsdl_walk_move)kind)))
    return;
  int64_t cost = n->values[w->quest->objective], rise = cost - w->cost;
  int32_t verdict = w->policy->judge(w, rise > 0 ? LSDL_MAX(rise - tolerated, 0) : rise);
  if (verdict > 0) {
    lsdl_network_undo(n, 0);
    return;
  }
  /* A move that goes far is worth more than its gain shows, as it opens others. */
  w->records[kind].gains += (verdict ? 1 : PLATEAU_GAIN) * w->walker.count;
  w->cost = cost, w->quest->counts->moves++;
  for (int32_t i = 0; i < w->walker.count; i++) lsdl_pairs_follow(&w->pairs, n, w->walker.moved[i]);
  lsdl_walk_on(&w->walker);
  if (w->policy->keep) w->policy->keep(w);
  note_move(w);
}

lsdl_status lsdl_wander(lsdl_wanderer *w) {
  lsdl_quest *q = w->quest;
  lsdl_meter *meter = &q->store->meter;
  int32_t move = 0;
  for (int32_t other = 1; other < LSDL_SCREENED + (w->pairs.paired.count > 0); other++)
    if (w->records[other].spent < w->records[move].spent) move = other;
  int64_t start = meter->work;
  for (int32_t i = 0; i < BATCH && !w->network.broken && meter->work < meter->next_poll; i++)
    try_move(w, move), meter->work += 40;
  if (w->network.broken) return LSDL_NO_MEMORY;
  lsdl_move_record *r = &w->records[move];
  r->work += (double)(meter->work - start);
  r->spent += (double)(meter->work - start) / r->preference;
  bool due = meter->work >= w->next_offer || w->lowest <= LSDL_MAX(q->floor, q->enough);
  return due ? offer(w) : LSDL_OK;
}

void lsdl_review_moves(lsdl_wanderer *w) {
  double best = 1e-12;
  for (const lsdl_move_record *r = w->records; r < w->records + LSDL_MOVE_KINDS; r++)
    best = LSDL_MAX(best, r->gains / (r->work + 1));
  for (lsdl_move_record *r = w->records; r < w->records + LSDL_MOVE_KINDS; r++) {
    double merit = r->gains / (r->work + 1) / best;
    r->preference = 1 + MAX_PREFERENCE * merit * merit;
    r->gains *= 0.875, r->work *= 0.875, r->spent = 0;
  }
}

lsdl_status lsdl_end_wandering(lsdl_wanderer *w, lsdl_status status) {
  if (status != LSDL_LIMIT) return status;
  if (w->cost == w->lowest) w->since_lowest = 0;
  return (status = offer(w)) == LSDL_OK ? LSDL_LIMIT : status;
}
