#include "search/local/balance.h"

enum {
  FIRST_WEIGHT = 4,
  DECAY_PERIOD = 400, /* raises */
  SHAKE_PERIOD = 500, /* steps */
  MAX_TRIED = 4,      /* sites in one step... */
  MAX_PARTNERS = 256, /* ...and partners for each */
  SIDEWAYS = 30,      /* percent of the moves that gain nothing are made */
  TENURE = 5          /* steps in which a site that has moved takes no part in those */
};

#define FORBIDDEN 1e30F

typedef struct {
  float total, weight;
  int32_t gain;
  int32_t violated_at; /* its index in violated, or -1 */
} account;

typedef struct {
  float *row;
  int32_t slot;
  float overlap;    /* what the two rows of a swap miss, where the sites share a sum */
  int64_t moved_at; /* the step */
} seat;

typedef struct {
  int32_t site, partner, slot; /* the partner is -1 for a change of the site alone */
  float change;
  int32_t ties;
} move;

typedef struct {
  const lsdl_separable *m;
  lsdl_balancing *job;
  lsdl_meter *meter;
  seat *seats;
  account *accounts;
  int32_t *violated, violated_count;
  int64_t step;
  int32_t raises; /* since the last decay */
} balancer;

static inline float excess(float total, float low, float high) {
  float over = total - high, under = low - total, worse = over > under ? over : under;
  return worse > 0 ? worse : 0;
}

static inline float excess_of(const lsdl_bounded_sum *sum, float total) {
  return excess(total, sum->low, sum->high);
}

/* Reprices a row for a term whose sum's other terms go from old to new, as does its weight. */
static inline void reprice(float *restrict row, const float *restrict amounts, int32_t width,
                           lsdl_bounded_sum sum, account old, account new) {
  for (int32_t block = 0; block < width;
       block += LSDL_SLOT_BLOCK, row += LSDL_SLOT_BLOCK, amounts += LSDL_SLOT_BLOCK)
    for (int32_t i = 0; i < LSDL_SLOT_BLOCK; i++)
      row[i] += new.weight *excess(new.total + amounts[i], sum.low, sum.high) -
                old.weight *excess(old.total + amounts[i], sum.low, sum.high);
}

/* Gives a sum another total or weight, in the rows of all its sites but the one that moves. */
static void restate(balancer *b, int32_t id, float total, float weight, int32_t mover) {
  const lsdl_bounded_sum *sum = &b->m->sums.at[id];
  account *a = &b->accounts[id];
  for (const lsdl_site_term *t = b->m->terms.at + sum->first, *end = t + sum->count; t < end; t++) {
    if (t->site == mover) continue;
    const seat *s = &b->seats[t->site];
    float own = t->amounts[s->slot], highest = LSDL_MAX(total, a->total) - own + t->most;
    b->meter->work += 5;
    if (highest <= sum->high && LSDL_MIN(total, a->total) - own + t->least >= sum->low) continue;
    int32_t width = b->m->sites.at[t->site].width;
    reprice(s->row, t->amounts, width, *sum, (account){a->total - own, .weight = a->weight},
            (account){total - own, .weight = weight});
    b->meter->work += 8 + width;
  }
  a->total = total, a->weight = weight;
  if ((excess_of(sum, total) > 0) == (a->violated_at >= 0)) return;
  if (a->violated_at < 0) {
    b->violated[a->violated_at = b->violated_count++] = id;
  } else {
    int32_t last = b->violated[a->violated_at] = b->violated[--b->violated_count];
    b->accounts[last].violated_at = a->violated_at, a->violated_at = -1;
  }
}

static void set_gain(balancer *b, int32_t id, int32_t gain) {
  account *a = &b->accounts[id];
  a->gain = gain;
  restate(b, id, a->total, (float)(FIRST_WEIGHT + gain) * b->m->sums.at[id].unit, -1);
}

/* Prices everything afresh, which also ends any rounding error. */
static bool price_all(balancer *b) {
  const lsdl_separable *m = b->m;
  for (int32_t i = 0; i < m->sites.count; i++)
    for (int32_t slot = 0; slot < m->sites.at[i].width; slot++)
      b->seats[i].row[slot] = m->sites.at[i].allowed & lsdl_bit(slot) ? 0 : FORBIDDEN;
  for (int32_t id = 0; id < m->sums.count; id++) {
    b->accounts[id].weight = 0, set_gain(b, id, b->accounts[id].gain);
    if (!lsdl_meter_spend(b->meter, 10)) return false;
  }
  return true;
}

static bool raise_violated(balancer *b) {
  for (int32_t i = 0; i < b->violated_count; i++)
    set_gain(b, b->violated[i], b->accounts[b->violated[i]].gain + 1);
  b->job->counts->multiplier_updates++;
  if (++b->raises < DECAY_PERIOD) return true;
  b->raises = 0;
  for (int32_t id = 0; id < b->m->sums.count; id++)
    b->accounts[id].gain = b->accounts[id].gain * 2 / 3;
  return price_all(b);
}

static void put(balancer *b, int32_t index, int32_t slot) {
  const lsdl_site *site = &b->m->sites.at[index];
  seat *s = &b->seats[index];
  for (const lsdl_site_term *t = b->m->terms_by_site + site->first, *end = t + site->count; t < end;
       t++) {
    const account *a = &b->accounts[t->sum];
    float change = t->amounts[slot] - t->amounts[s->slot];
    if (change != 0) restate(b, t->sum, a->total + change, a->weight, index);
  }
  s->slot = slot, s->moved_at = b->step;
  b->job->counts->moves++, b->meter->work += 10 + 5 * (int64_t)site->count;
}

/* Keeps one of the best moves at random. One that gains nothing must not undo a recent one. */
static void consider(balancer *b, move *best, move next) {
  int64_t moved_at = b->seats[next.partner < 0 ? next.site : next.partner].moved_at;
  if (next.change == 0 && moved_at > b->step - TENURE) return;
  next.ties = next.change < best->change ? 1 : ++best->ties;
  if (next.ties == 1 || !lsdl_random_index(b->job->random, next.ties)) *best = next;
  b->meter->work += 15;
}

static void find_change(balancer *b, int32_t index, move *best) {
  const seat *s = &b->seats[index];
  int32_t width = b->m->sites.at[index].width;
  for (int32_t slot = 0; slot < width; slot++) {
    float change = s->row[slot] - s->row[s->slot];
    if (change <= best->change && slot != s->slot)
      consider(b, best, (move){index, -1, slot, .change = change});
  }
  b->meter->work += 10 + width;
}

static void find_overlaps(balancer *b, int32_t index) {
  const lsdl_separable *m = b->m;
  const lsdl_site *site = &m->sites.at[index];
  int32_t own = b->seats[index].slot;
  for (const lsdl_site_term *t = m->terms_by_site + site->first, *end = t + site->count; t < end;
       t++) {
    const lsdl_bounded_sum *sum = &m->sums.at[t->sum];
    account a = b->accounts[t->sum];
    float now = excess_of(sum, a.total);
    for (const lsdl_site_term *u = m->terms.at + sum->first, *last = u + sum->count; u < last;
         u++) {
      if ((uint32_t)(u->site - site->group) >= (uint32_t)site->peers) continue;
      seat *other = &b->seats[u->site];
      float here = t->amounts[other->slot] - t->amounts[own];
      float there = u->amounts[own] - u->amounts[other->slot];
      other->overlap +=
          a.weight * (excess_of(sum, a.total + here + there) + now -
                      excess_of(sum, a.total + here) - excess_of(sum, a.total + there));
    }
    b->meter->work += 6 + 6 * (int64_t)sum->count;
  }
}

/* Only swaps that take the site's term the right way. */
static void find_swap(balancer *b, const lsdl_site_term *term, float direction, move *best) {
  const lsdl_site *site = &b->m->sites.at[term->site];
  const seat *s = &b->seats[term->site];
  float changes[LSDL_MAX_SLOTS];
  for (int32_t slot = 0; slot < site->width; slot++)
    changes[slot] = (term->amounts[slot] - term->amounts[s->slot]) * direction > 0
                        ? s->row[slot] - s->row[s->slot]
                        : FORBIDDEN;
  int32_t count = LSDL_MIN(site->peers, MAX_PARTNERS), own = s->slot;
  int32_t first = site->group + lsdl_random_index(b->job->random, site->peers - count + 1);
  for (int32_t i = first; i < first + count; i++) b->seats[i].overlap = 0;
  find_overlaps(b, term->site);
  for (int32_t i = first; i < first + count; i++) {
    const seat *other = &b->seats[i];
    float change =
        changes[other->slot] + (other->row[own] - other->row[other->slot]) + other->overlap;
    if (change <= best->change)
      consider(b, best, (move){term->site, i, other->slot, .change = change});
  }
  b->meter->work += 20 + site->width + 3 * (int64_t)count;
}

/* The best move of some sites that could mend one violated sum. */
static move find_move(balancer *b) {
  int32_t id = b->violated[lsdl_random_index(b->job->random, b->violated_count)];
  const lsdl_bounded_sum *sum = &b->m->sums.at[id];
  bool high = b->accounts[id].total > sum->high;
  move best = {.site = -1};
  int32_t start = lsdl_random_index(b->job->random, sum->count);
  for (int32_t i = 0, tried = 0; i < sum->count && tried < MAX_TRIED; i++) {
    const lsdl_site_term *t = &b->m->terms.at[sum->first + (start + i) % sum->count];
    b->meter->work += 10;
    if (t->amounts[b->seats[t->site].slot] == (high ? t->least : t->most)) continue;
    if (b->m->sites.at[t->site].peers) find_swap(b, t, high ? -1 : 1, &best), tried++;
    else find_change(b, t->site, &best), tried++;
  }
  return best;
}

/* Weights cannot end a cycle of swaps that only pass a violation round. */
static void shake(balancer *b) {
  int32_t one = lsdl_random_index(b->job->random, b->m->sites.count);
  const lsdl_site *sites = b->m->sites.at;
  if (!sites[one].peers) return;
  int32_t other = sites[one].group + lsdl_random_index(b->job->random, sites[one].peers);
  int32_t own = b->seats[one].slot, slot = b->seats[other].slot;
  if (sites[one].allowed & lsdl_bit(slot) && sites[other].allowed & lsdl_bit(own))
    put(b, one, slot), put(b, other, own);
}

static bool step(balancer *b) {
  if (++b->step % SHAKE_PERIOD == 0) return shake(b), true;
  move best = find_move(b);
  b->meter->work += 30;
  if (best.site < 0 || (best.change == 0 && lsdl_random_index(b->job->random, 100) >= SIDEWAYS))
    return raise_violated(b);
  int32_t own = b->seats[best.site].slot;
  put(b, best.site, best.slot);
  if (best.partner >= 0) put(b, best.partner, own);
  return true;
}

static lsdl_status take_seats(balancer *b, lsdl_arena *memory, const int64_t *values) {
  const lsdl_separable *m = b->m;
  b->seats = lsdl_arena_alloc(memory, (size_t)m->sites.count, sizeof *b->seats);
  b->accounts = lsdl_arena_alloc(memory, (size_t)m->sums.count, sizeof *b->accounts);
  b->violated = lsdl_arena_alloc(memory, (size_t)m->sums.count, sizeof *b->violated);
  if (!b->seats || !b->accounts || !b->violated) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < m->sites.count; i++) {
    const lsdl_site *site = &m->sites.at[i];
    seat *s = &b->seats[i];
    s->slot = (int32_t)(values[site->var] - site->lowest);
    if (!(site->allowed & lsdl_bit(s->slot))) {
      if (site->peers) return LSDL_LIMIT;
      s->slot = __builtin_ctzll(site->allowed);
    }
    if (!(s->row = lsdl_arena_alloc(memory, (size_t)site->width, sizeof *s->row)))
      return LSDL_NO_MEMORY;
  }
  for (int32_t id = 0; id < m->sums.count; id++) b->accounts[id].violated_at = -1;
  LSDL_EACH(const lsdl_site_term, t, m->terms)
    b->accounts[t->sum].total += t->amounts[b->seats[t->site].slot];
  return price_all(b) ? LSDL_OK : LSDL_INTERRUPTED;
}

lsdl_status lsdl_balance(lsdl_separable *m, lsdl_balancing *job, int64_t *values) {
  balancer b = {m, job, .meter = &m->store->meter};
  lsdl_status status = take_seats(&b, &m->memory, values);
  if (status != LSDL_OK) return status;
  while (status == LSDL_OK && b.violated_count) {
    if (!job->fewest || b.violated_count < job->fewest) job->fewest = b.violated_count;
    status = job->counts->iterations < job->until_iterations
                 ? lsdl_meter_check(b.meter, job->until_work)
                 : LSDL_LIMIT;
    if (status != LSDL_OK) break;
    job->counts->iterations++;
    if (!step(&b)) status = LSDL_INTERRUPTED;
  }
  for (lsdl_var x = 0; x < m->store->domains.count; x++) {
    lsdl_trait trait = m->traits[x];
    if (trait.values) values[x] = (int64_t)trait.values[b.seats[trait.site].slot];
  }
  return status;
}
