/* The best value for one variable while all others keep theirs. */
#include "search/local/state.h"

enum {
  MAX_PRICED = 256,  /* values that are all tried, when gauges can price them... */
  MAX_PROBED = 64,   /* ...and when each needs a trial move. The thesis's methods try more. */
  MAX_CONSULTED = 8, /* gauges that are asked for suggestions */
  RANDOM_SAMPLES = 8,
  MAX_SAMPLES = MAX_CONSULTED * LSDL_MAX_SUGGESTIONS + 3 * RANDOM_SAMPLES + 4
};

static bool choose_from_row(lsdl_searcher *s, lsdl_var x, lsdl_choice *choice) {
  const int32_t *row = lsdl_row(s, x);
  int32_t width = row[LSDL_ROW_WIDTH], current = row[row[LSDL_ROW_SLOT]];
  int32_t lowest = current ? s->kernels->lowest(row, width) : 0;
  lsdl_charge(s, 12 + width / 8);
  if (lowest == current) return false;
  int32_t ties = s->kernels->find(row, width, lowest, s->positions.at);
  int32_t slot = s->positions.at[lsdl_random_index(&s->random, ties)];
  *choice = (lsdl_choice){lsdl_slot_value(s->cells.at[x].layout, slot),
                          (lsdl_cost)(current - lowest), ties};
  return true;
}

/* Breakpoints of some gauges, violated ones first; steps of all sizes; the bounds; random values.
 */
static int32_t sample(lsdl_searcher *s, lsdl_var x, int64_t *values) {
  const lsdl_cell *cell = &s->cells.at[x];
  const lsdl_domain *d = lsdl_dom(s->store, x);
  int64_t current = s->values.at[x];
  int32_t count = 0, consulted = 0, start = lsdl_random_index(&s->random, cell->uses.count);
  for (int32_t i = 0; i < 2 * cell->uses.count && consulted < MAX_CONSULTED; i++) {
    lsdl_use use = cell->uses.at[(start + i) % cell->uses.count];
    const lsdl_tracked *t = use.tracked;
    if (!t->ops->suggest || (t->gauge.violation > 0) != (i < cell->uses.count)) continue;
    count += t->ops->suggest(&t->gauge, use.position, &s->random, values + count), consulted++;
  }
  values[count++] = current - 1, values[count++] = current + 1;
  if (d->min != LSDL_INF) values[count++] = d->min;
  if (d->max != LSDL_SUP) values[count++] = d->max;
  int64_t reach = lsdl_is_finite(d) ? (d->max - d->min) / 2 : 256 + (int64_t)lsdl_abs(current) / 2;
  for (int32_t i = 0; i < RANDOM_SAMPLES; i++) {
    int32_t bits = 1 + lsdl_random_index(&s->random, lsdl_bit_length((uint64_t)reach));
    int64_t step = lsdl_random_below(&s->random, INT64_C(1) << bits);
    values[count++] = current + (i % 2 ? step : -step);
    if (lsdl_is_finite(d)) values[count++] = lsdl_domain_draw(d, &s->random);
  }
  for (int32_t i = 0; i < count; i++) values[i] = lsdl_domain_nearest(d, lsdl_clamp(values[i]));
  return count;
}

/* Only a tuple that violates the constraint can have a multiplier of its own. */
static void price_with_illegals(lsdl_use use, const int64_t *values, int32_t count,
                                lsdl_cost *prices, lsdl_cost *own) {
  const lsdl_tracked *t = use.tracked;
  for (int32_t i = 0; i < count; i++) own[i] = 0;
  t->ops->price(&t->gauge, use.position, values, count, own);
  for (int32_t i = 0; i < count; i++)
    if (own[i])
      prices[i] += own[i] + (lsdl_cost)lsdl_illegal_multiplier(
                                t->illegals, lsdl_fingerprint_with(t, use.position, values[i]));
}

/* Each gauge sees x on its own, which is exact if no other variable moves with it. */
static void price_apart(lsdl_searcher *s, lsdl_var x, const int64_t *values, int32_t count,
                        const lsdl_tracked *ignored) {
  const lsdl_cell *cell = &s->cells.at[x];
  lsdl_cost *prices = s->prices.at;
  for (int32_t i = 0; i < count; i++)
    prices[i] = cell->row ? (lsdl_cost)lsdl_row(s, x)[lsdl_slot_of(cell->layout, values[i])] : 0;
  for (int32_t u = 0; u < cell->uses.count; u++) {
    lsdl_use use = cell->uses.at[u];
    if (use.tracked == ignored) continue;
    if (use.tracked->ops->price && use.tracked->illegals) {
      price_with_illegals(use, values, count, prices, prices + count);
    } else if (use.tracked->ops->price) {
      use.tracked->ops->price(&use.tracked->gauge, use.position, values, count, prices);
    } else {
      for (int32_t i = 0; i < count; i++) {
        lsdl_feed(use.tracked, use.position, values[i]);
        prices[i] += lsdl_cost_of(use.tracked);
      }
    }
    lsdl_charge(s, ((use.tracked->ops->price ? 4 : 12) + use.tracked->gauge.effort) * count);
  }
}

/* Defined variables are functions of the others, so going back to a value undoes the trials.
 * False if they must be made again. */
static bool price_by_trial(lsdl_searcher *s, lsdl_var x, const int64_t *values, int32_t count,
                           const lsdl_tracked *ignored) {
  const lsdl_cell *cell = &s->cells.at[x];
  s->probing = true, s->cost = UINT64_C(1) << 62;
  /* Its own row tells what its links would cost, unless others with links move along. */
  s->priced = cell->row && !cell->entangled && s->method.tuned ? &s->cells.at[x] : NULL;
  for (int32_t i = 0; i < count; i++) {
    lsdl_assign(s, x, values[i]);
    s->prices.at[i] = s->cost - (ignored ? ignored->cost : 0);
    if (s->priced)
      s->prices.at[i] += (lsdl_cost)lsdl_row(s, x)[lsdl_slot_of(cell->layout, values[i])];
  }
  bool misled = s->priced && cell->entangled;
  s->probing = false, s->priced = NULL;
  return !misled;
}

bool lsdl_needs_trials(const lsdl_cell *cell) {
  for (int32_t i = 0; i < cell->uses.count; i++) {
    const lsdl_tracked *t = cell->uses.at[i].tracked;
    if (t->outputs || (i && t == cell->uses.at[i - 1].tracked)) return true;
  }
  return false;
}

bool lsdl_reserve_candidates(lsdl_searcher *s, int64_t count) {
  return lsdl_got(s, LSDL_RESERVE(s->heap, s->candidates, count + 1) &&
                         LSDL_RESERVE(s->heap, s->prices, 2 * (count + 1)));
}

void lsdl_price_candidates(lsdl_searcher *s, lsdl_var x, int32_t count,
                           const lsdl_tracked *ignored) {
  /* The current value goes last, which leaves everything as it was. */
  s->candidates.at[count] = s->values.at[x];
  if (!lsdl_needs_trials(&s->cells.at[x])) price_apart(s, x, s->candidates.at, count + 1, ignored);
  else
    while (!price_by_trial(s, x, s->candidates.at, count + 1, ignored)) continue;
}

/* Keeps an unbounded variable from wandering off. */
static int64_t nearest_of(const int64_t *values, int32_t count, int64_t target) {
  int64_t nearest = values[0];
  for (int32_t i = 1; i < count; i++)
    if (lsdl_abs(values[i] - target) < lsdl_abs(nearest - target)) nearest = values[i];
  return nearest;
}

static bool choose_from_gauges(lsdl_searcher *s, lsdl_var x, lsdl_choice *choice) {
  const lsdl_cell *cell = &s->cells.at[x];
  const lsdl_domain *d = lsdl_dom(s->store, x);
  bool trials = lsdl_needs_trials(cell);
  int64_t limit = trials ? MAX_PROBED : MAX_PRICED, size = lsdl_domain_size(d);
  if (!s->method.tuned || (cell->row && !trials)) limit = LSDL_MAX_ROW;
  if (!lsdl_reserve_candidates(s, size <= limit ? size : MAX_SAMPLES)) return false;
  int64_t *values = s->candidates.at;
  int32_t count = size <= limit ? lsdl_domain_list(d, values) : sample(s, x, values);
  lsdl_price_candidates(s, x, count, NULL);

  const lsdl_cost *prices = s->prices.at;
  lsdl_cost lowest = prices[count];
  for (int32_t i = 0; i < count; i++) lowest = LSDL_MIN(lowest, prices[i]);
  lsdl_charge(s, 30 + 3 * (int64_t)count);
  if (lowest == prices[count]) return false;
  int32_t ties = 0;
  for (int32_t i = 0; i < count; i++)
    if (prices[i] == lowest) values[ties++] = values[i];
  if (!lsdl_is_finite(d)) values[0] = nearest_of(values, ties, s->values.at[x]), ties = 1;
  *choice =
      (lsdl_choice){values[lsdl_random_index(&s->random, ties)], prices[count] - lowest, ties};
  return true;
}

bool lsdl_choose(lsdl_searcher *s, lsdl_var x, lsdl_choice *choice) {
  const lsdl_cell *cell = &s->cells.at[x];
  if (!cell->uses.count) return cell->row && choose_from_row(s, x, choice);
  return !cell->definer && !s->broken && !lsdl_is_fixed(lsdl_dom(s->store, x)) &&
         choose_from_gauges(s, x, choice);
}

int64_t lsdl_draw_alternative(lsdl_searcher *s, lsdl_var x) {
  const lsdl_cell *cell = &s->cells.at[x];
  const lsdl_domain *d = lsdl_dom(s->store, x);
  int64_t values[LSDL_MAX_SUGGESTIONS], current = s->values.at[x];
  for (int32_t i = 0, start = lsdl_random_index(&s->random, cell->uses.count); i < cell->uses.count;
       i++) {
    lsdl_use use = cell->uses.at[(start + i) % cell->uses.count];
    const lsdl_tracked *t = use.tracked;
    int32_t count = t->gauge.violation && t->ops->suggest
                        ? t->ops->suggest(&t->gauge, use.position, &s->random, values)
                        : 0;
    int64_t value =
        count ? lsdl_domain_nearest(d, values[lsdl_random_index(&s->random, count)]) : current;
    if (value != current) return value;
  }
  int64_t value = lsdl_domain_draw(d, &s->random);
  if (value != current) return value;
  return current < d->max ? lsdl_domain_up(d, lsdl_clamp(current + 1))
                          : lsdl_domain_down(d, current - 1);
}
