#include "constraints/counting/cardinality.h"

/* A count can be any value, and the sum of the errors must not overflow. */
enum { MAX_ERROR = 1 << 30 };

typedef struct {
  int64_t excess; /* the terms that have the key, less its count */
  int32_t gain;   /* of its multiplier */
} account;

typedef struct {
  bool counts_fixed;
  account accounts[]; /* one for each key, and one with count 0 for all other values */
} ledger;

static const lsdl_cardinality *cardinality_of(const lsdl_gauge *g) {
  return (const lsdl_cardinality *)g->constraint;
}

static account *account_at(const lsdl_gauge *g, int32_t key) {
  return &((ledger *)g->state)->accounts[key];
}

static account *account_of_value(const lsdl_gauge *g, int64_t value) {
  return account_at(g, lsdl_key_index(cardinality_of(g), value));
}

static account *account_of_counter(const lsdl_gauge *g, int32_t position) {
  const lsdl_cardinality *self = cardinality_of(g);
  return account_at(g, self->counters[position - self->terms].key);
}

static int64_t error_of(int64_t excess) {
  return LSDL_MIN(excess < 0 ? -excess : excess, MAX_ERROR);
}

/* Books a change of an account's excess in the gauge, but leaves the account as it is. */
static void book(lsdl_gauge *g, const account *a, int64_t step) {
  int64_t growth = error_of(a->excess + step) - error_of(a->excess);
  g->violation += growth, g->surcharge += (lsdl_cost)(growth * a->gain);
}

static void adjust(lsdl_gauge *g, account *a, int64_t step) {
  book(g, a, step);
  a->excess += step;
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  const lsdl_cardinality *self = cardinality_of(g);
  size_t size = sizeof(ledger) + ((size_t)self->key_count + 1) * sizeof(account);
  ledger *books = g->state = lsdl_alloc(heap, 1, size);
  if (!books) return false;
  books->counts_fixed = true;
  for (int32_t k = 0; k < self->key_count; k++) {
    const lsdl_quota *quota = &self->quotas[k];
    bool constant = quota->counter < 0;
    adjust(g, account_at(g, k),
           quota->known - (constant ? quota->count : g->values[quota->counter]));
    books->counts_fixed &= constant || lsdl_is_fixed(&domains[self->base.scope[quota->counter]]);
  }
  for (int32_t i = 0; i < self->terms; i++) adjust(g, account_of_value(g, g->values[i]), 1);
  return true;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  if (position >= cardinality_of(g)->terms) {
    adjust(g, account_of_counter(g, position), old - g->values[position]);
    return;
  }
  adjust(g, account_of_value(g, old), -1);
  adjust(g, account_of_value(g, g->values[position]), 1);
}

static void price(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                  lsdl_cost *costs) {
  bool is_term = position < cardinality_of(g)->terms;
  const account *own =
      is_term ? account_of_value(g, g->values[position]) : account_of_counter(g, position);
  for (int32_t i = 0; i < count; i++) {
    lsdl_gauge trial = *g;
    const account *other = is_term ? account_of_value(g, candidates[i]) : own;
    if (!is_term) book(&trial, own, g->values[position] - candidates[i]);
    else if (other != own) book(&trial, own, -1), book(&trial, other, 1);
    costs[i] += lsdl_price(g, trial.violation) + trial.surcharge;
  }
}

static void set_gain(lsdl_gauge *g, account *a, int32_t gain) {
  g->surcharge += (lsdl_cost)((gain - a->gain) * error_of(a->excess));
  a->gain = gain;
}

static void raise_wrong(lsdl_gauge *g, int32_t step) {
  for (account *a = account_at(g, 0); a <= account_at(g, cardinality_of(g)->key_count); a++)
    if (a->excess) set_gain(g, a, lsdl_raised(a->gain, step));
}

static void decay(lsdl_gauge *g, int32_t thirds) {
  for (account *a = account_at(g, 0); a <= account_at(g, cardinality_of(g)->key_count); a++)
    set_gain(g, a, lsdl_decayed(a->gain, thirds));
}

/* Where counts can give way, a key that is short can also draw on those that are not over. */
static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  const lsdl_cardinality *self = cardinality_of(g);
  bool any_short = false, any_over = false;
  for (int32_t k = 0; k <= self->key_count; k++)
    any_short |= account_at(g, k)->excess<0, any_over |= account_at(g, k)->excess> 0;
  int64_t least_blamed = !any_short || (any_over && ((const ledger *)g->state)->counts_fixed);
  int32_t count = 0;
  for (int32_t i = 0; i < self->base.arity; i++)
    if (i < self->terms ? account_of_value(g, g->values[i])->excess >= least_blamed
                        : account_of_counter(g, i)->excess != 0)
      positions[count++] = i;
  return count;
}

static bool defines(const lsdl_constraint *c, int32_t position) {
  const lsdl_cardinality *self = (const lsdl_cardinality *)c;
  return position >= self->terms && self->counters[position - self->terms].definable;
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  return account_of_counter(g, position)->excess + g->values[position];
}

/* For a term, keys that are short. */
static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const lsdl_cardinality *self = cardinality_of(g);
  if (position >= self->terms) return values[0] = compute(g, position), 1;
  int32_t count = 0, key = lsdl_random_index(random, self->key_count);
  for (int32_t left = g->violation ? self->key_count : 0; left && count < LSDL_MAX_SUGGESTIONS;
       left--, key = key ? key - 1 : self->key_count - 1)
    if (account_at(g, key)->excess < 0) values[count++] = self->keys[key];
  return count;
}

static int32_t swappable(const lsdl_gauge *g, bool *tight) {
  *tight = ((const ledger *)g->state)->counts_fixed;
  return cardinality_of(g)->terms;
}

const lsdl_gauge_ops lsdl_cardinality_gauge = {.open = open,
                                               .change = change,
                                               .price = price,
                                               .raise = raise_wrong,
                                               .decay = decay,
                                               .blame = blame,
                                               .suggest = suggest,
                                               .defines = defines,
                                               .compute = compute,
                                               .swappable = swappable};
