/* Swaps: the moves for variables whose values are a permutation, or nearly one. */
#include "search/local/state.h"

enum {
  MAX_PARTNERS = 1024,     /* whose values are priced for a swap... */
  MAX_TRIED_PARTNERS = 32, /* ...or estimated one by one, in a large domain */
  MAX_TRIALS = 64,         /* of whole swaps */
  VISITS_PER_SHAKE = 30,   /* times the group's size */
  MAX_SCANNED = 16,        /* in a larger group, partners are mostly found by their values: */
  MAX_NEARBY = 12,         /* so many at a time, */
  NEARBY_PER_SCAN = 512,   /* and so many times for each scan */
  MAX_PARTWAY = 3,         /* values short of each suggested one */
  RIGID_WEIGHT = 1 << 30
};

/* A constraint whose values can be permuted freely. */
typedef struct {
  lsdl_tracked *tracked;
  int32_t size;
  bool tight, rigid; /* rigid: it is kept true, and its variables only swap */
} group;

/* One of x's groups at random, a tight one if there is any. Two tight ones cannot both be kept. */
static group group_of(lsdl_searcher *s, lsdl_var x) {
  const lsdl_cell *cell = &s->cells.at[x];
  group chosen = {0};
  int32_t seen = 0;
  for (int32_t i = 0; i < cell->uses.count; i++) {
    group next = {.tracked = cell->uses.at[i].tracked};
    if (next.tracked->ops->swappable)
      next.size = next.tracked->ops->swappable(&next.tracked->gauge, &next.tight);
    if (cell->uses.at[i].position >= next.size || next.tight < chosen.tight) continue;
    if (next.tight > chosen.tight) seen = 0;
    if (!seen++ || !lsdl_random_index(&s->random, seen)) chosen = next;
  }
  chosen.rigid = chosen.tight && seen == 1 && !s->tactic.loose;
  return chosen;
}

/* A single move, for which a rigid group outweighs all else. */
static bool try_single(lsdl_searcher *s, lsdl_var x, group among) {
  if (among.rigid && !among.tracked->gauge.violation) return false;
  lsdl_choice choice;
  if (among.rigid) among.tracked->gauge.weight += RIGID_WEIGHT;
  bool found = lsdl_choose(s, x, &choice);
  if (among.rigid)
    among.tracked->gauge.weight -= RIGID_WEIGHT, among.tracked->cost = lsdl_cost_of(among.tracked);
  if (found) lsdl_assign(s, x, choice.value);
  return found;
}

static bool can_swap(const lsdl_searcher *s, lsdl_var x, lsdl_var y) {
  int64_t own = s->values.at[x];
  return s->values.at[y] != own && !s->cells.at[y].definer &&
         lsdl_contains(lsdl_dom(s->store, x), s->values.at[y]) &&
         lsdl_contains(lsdl_dom(s->store, y), own);
}

/* Lists some partners in s->labels, each with the index of its value among s->candidates, and
 * returns the number of those. Values of a small domain are listed once, however many hold them. */
static int32_t list_partners(lsdl_searcher *s, lsdl_var x, group among) {
  const lsdl_var *scope = among.tracked->gauge.constraint->scope;
  const lsdl_domain *d = lsdl_dom(s->store, x);
  int32_t most =
      LSDL_MIN(among.size,
               d->bits || !lsdl_needs_trials(&s->cells.at[x]) ? MAX_PARTNERS : MAX_TRIED_PARTNERS);
  int32_t start = lsdl_random_index(&s->random, among.size), count = 0, index_of[64];
  uint64_t listed = 0;
  s->labels.count = 0;
  if (!lsdl_reserve_candidates(s, most) || !lsdl_got(s, LSDL_RESERVE(s->heap, s->labels, most)))
    return 0;
  for (int32_t i = 0; i < most; i++) {
    lsdl_var y = scope[start + i - (start + i < among.size ? 0 : among.size)];
    if (!can_swap(s, x, y)) continue;
    int32_t bit = d->bits ? (int32_t)(s->values.at[y] - d->min) : 0;
    if (!d->bits || !(listed & lsdl_bit(bit)))
      s->candidates.at[index_of[bit] = count++] = s->values.at[y];
    listed |= lsdl_bit(bit);
    s->labels.at[s->labels.count++] = (lsdl_label){y, index_of[bit]};
  }
  lsdl_charge(s, 10 * (int64_t)most);
  return count;
}

/* Lists the values that would mend x's violated sums, and some on the way there. */
static int32_t draw_nearby(lsdl_searcher *s, lsdl_var x, int64_t *values) {
  const lsdl_cell *cell = &s->cells.at[x];
  int64_t own = s->values.at[x], suggested[LSDL_MAX_SUGGESTIONS];
  int32_t count = 0, start = lsdl_random_index(&s->random, cell->uses.count);
  for (int32_t i = 0; i < cell->uses.count && count < MAX_NEARBY; i++) {
    lsdl_use use = cell->uses.at[(start + i) % cell->uses.count];
    const lsdl_tracked *t = use.tracked;
    if (!t->gauge.violation || !t->ops->direction || !t->ops->suggest ||
        !t->ops->suggest(&t->gauge, use.position, &s->random, suggested))
      continue;
    int64_t goal = lsdl_domain_nearest(lsdl_dom(s->store, x), suggested[0]);
    int64_t distance = (int64_t)lsdl_abs(goal - own), sign = goal > own ? 1 : -1;
    values[count++] = goal;
    for (int64_t left = LSDL_MIN(distance - 1, MAX_PARTWAY); left > 0 && count < MAX_NEARBY; left--)
      values[count++] = own + sign * (1 + lsdl_random_below(&s->random, distance - 1));
  }
  lsdl_charge(s, 10 * (int64_t)(cell->uses.count + count));
  return count;
}

static bool is_at_peace(const lsdl_searcher *s, lsdl_var x) {
  const lsdl_cell *cell = &s->cells.at[x];
  for (int32_t i = 0; i < cell->uses.count; i++)
    if (cell->uses.at[i].tracked->gauge.violation) return false;
  return !cell->row || !lsdl_row(s, x)[lsdl_row(s, x)[LSDL_ROW_SLOT]];
}

/* Like list_partners, for the holders of values that bring sums nearer to their targets. -1 if that
 * is not the way to find them. */
static int32_t list_nearby_partners(lsdl_searcher *s, lsdl_var x, group among) {
  const lsdl_tracked *t = among.tracked;
  if (among.size <= MAX_SCANNED || !t->ops->holder || lsdl_needs_trials(&s->cells.at[x])) return -1;
  /* Earlier moves of this sweep may have mended what it was blamed for. */
  if (is_at_peace(s, x)) return 0;
  int64_t values[MAX_NEARBY];
  int32_t drawn = draw_nearby(s, x, values), count = 0;
  if (!drawn || !lsdl_random_index(&s->random, NEARBY_PER_SCAN)) return -1;
  s->labels.count = 0;
  if (!lsdl_reserve_candidates(s, drawn) || !lsdl_got(s, LSDL_RESERVE(s->heap, s->labels, drawn)))
    return 0;
  for (int32_t i = 0; i < drawn; i++) {
    int32_t position = t->ops->holder(&t->gauge, values[i]);
    if (position < 0 || !can_swap(s, x, t->gauge.constraint->scope[position])) continue;
    s->labels.at[s->labels.count++] = (lsdl_label){t->gauge.constraint->scope[position], count};
    s->candidates.at[count++] = values[i];
  }
  return count;
}

/* Sets s->prices to what each candidate adds to the Lagrangian at x, the group aside. */
static void price_partners(lsdl_searcher *s, lsdl_var x, group among, int32_t count,
                           bool estimated) {
  if (!estimated) lsdl_price_candidates(s, x, count, among.tracked);
  for (int32_t i = 0; i < count; i++)
    s->prices.at[i] = estimated ? (lsdl_cost)lsdl_estimate(s, x, s->candidates.at[i], among.tracked)
                                : s->prices.at[i] - s->prices.at[count];
}

static void swap(lsdl_searcher *s, lsdl_var x, lsdl_var y) {
  int64_t own = s->values.at[x];
  lsdl_assign(s, x, s->values.at[y]);
  lsdl_assign(s, y, own);
}

static int64_t weigh_swap(lsdl_searcher *s, lsdl_var x, lsdl_var y) {
  s->probing = true, s->cost = 0;
  swap(s, x, y);
  int64_t change = (int64_t)s->cost;
  swap(s, x, y);
  s->probing = false;
  return change;
}

/* A good swap helps one of its two variables on its own, the group aside. So only partners whose
 * value helps x are tried: the others will get their turn. */
static lsdl_var best_partner(lsdl_searcher *s, lsdl_var x, group among, int32_t count) {
  bool estimated = lsdl_needs_trials(&s->cells.at[x]);
  int64_t limit = s->tactic.sideways ? 0 : -1, least = limit;
  lsdl_var best = LSDL_NO_VAR;
  price_partners(s, x, among, count, estimated);
  estimated = estimated && lsdl_mark_neighbours(s, x, among.tracked);
  for (int32_t i = 0, trials = 0; i < s->labels.count && trials < MAX_TRIALS; i++) {
    lsdl_var y = s->labels.at[i].var;
    int64_t change = (int64_t)s->prices.at[s->labels.at[i].value];
    if (change > limit) continue;
    /* Two variables that share no constraint add their changes, which is cheaper than a trial. */
    if (estimated && s->cells.at[y].marked_at != s->stamp &&
        change + lsdl_estimate(s, y, s->values.at[x], among.tracked) > least)
      continue;
    change = weigh_swap(s, x, y), trials++;
    if (change <= least) best = y, least = change - 1;
  }
  return best;
}

static bool try_swap(lsdl_searcher *s, lsdl_var x, group among) {
  int32_t count = list_nearby_partners(s, x, among);
  bool nearby = count >= 0;
  if (!nearby) count = list_partners(s, x, among);
  if (!count) return false;
  /* Multipliers cannot end a cycle of swaps that only pass a violation round. */
  bool shake = among.rigid && !nearby &&
               !lsdl_random_below(&s->random, VISITS_PER_SHAKE * (int64_t)among.size);
  lsdl_var y = shake ? s->labels.at[0].var : best_partner(s, x, among, count);
  if (y == LSDL_NO_VAR) return false;
  swap(s, x, y);
  s->counts->moves++;
  return true;
}

bool lsdl_move_with_structure(lsdl_searcher *s, lsdl_var x) {
  if (s->cells.at[x].definer || lsdl_is_fixed(lsdl_dom(s->store, x))) return false;
  group among = group_of(s, x);
  lsdl_charge(s, 20 + 10 * (int64_t)s->cells.at[x].uses.count);
  if (try_single(s, x, among) || (among.size && !s->broken && try_swap(s, x, among))) return true;
  return !among.tight && !s->broken && lsdl_try_chain(s, x);
}
