/* Over small domains a predicate is tabulated, and posted as what it proves to be. Otherwise it is
 * consulted on demand. */
#include "constraints/extensional/predicate.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/extensional/table.h"
#include "constraints/gauge.h"
#include "store/fork.h"

enum {
  MAX_TABULATED = 1 << 14, /* tuples that a post asks about */
  MAX_ROWS = 1 << 12,      /* each table constraint lists them, and may scan them all */
  MAX_FILTERED = 1 << 10   /* tuples that a propagator asks about */
};

typedef struct {
  lsdl_constraint base;
  lsdl_oracle *oracle;
  const lsdl_extent *extents; /* at the post */
} predicate;

static bool covers(lsdl_extent extent, lsdl_wide low, lsdl_wide high) {
  int32_t first = 0, last = extent.count - 1;
  while (first < last) {
    int32_t middle = first + (last - first) / 2;
    if (extent.runs[middle].high < low) first = middle + 1;
    else last = middle;
  }
  return extent.runs[first].low <= low && high <= extent.runs[first].high;
}

/* Local search also tries values that were gone before the post. The user's code need not cope. */
static lsdl_status judge(const predicate *self, const int64_t *values, bool guess) {
  for (int32_t i = 0; i < self->base.arity; i++)
    if (!covers(self->extents[i], values[i], values[i])) return LSDL_FAILED;
  return lsdl_consult(self->oracle, values, guess);
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  return judge((const predicate *)c, values, false);
}

/* The size of the domains' product, or else more than MAX_TABULATED. */
static int32_t count_tuples(const lsdl_store *store, const lsdl_var *scope, int32_t arity) {
  lsdl_wide tuples = 1;
  for (int32_t i = 0; i < arity; i++)
    tuples = LSDL_MIN(tuples * lsdl_domain_size(lsdl_dom(store, scope[i])), MAX_TABULATED + 1);
  return (int32_t)tuples;
}

/* Goes through that product, like an odometer. */
typedef struct {
  const lsdl_var *scope;
  int32_t arity;
  int64_t *values;
  int32_t *ranks; /* of the values, in their domains */
} odometer;

static bool first_tuple(lsdl_store *store, odometer *o) {
  o->values = lsdl_scratch(store, o->arity, sizeof *o->values);
  o->ranks = lsdl_scratch(store, o->arity, sizeof *o->ranks);
  if (!o->values || !o->ranks) return false;
  for (int32_t i = 0; i < o->arity; i++) o->values[i] = lsdl_dom(store, o->scope[i])->min;
  return true;
}

static bool next_tuple(const lsdl_store *store, const odometer *o) {
  for (int32_t i = o->arity - 1; i >= 0; i--) {
    const lsdl_domain *d = lsdl_dom(store, o->scope[i]);
    bool wraps = o->values[i] == d->max;
    o->values[i] = wraps ? d->min : lsdl_domain_up(d, o->values[i] + 1);
    o->ranks[i] = wraps ? 0 : o->ranks[i] + 1;
    if (!wraps) return true;
  }
  return false;
}

/* False on a fault. */
static bool ask(lsdl_oracle *oracle, const int64_t *values, bool *yes) {
  lsdl_status status = lsdl_consult(oracle, values, false);
  *yes = status == LSDL_OK;
  return (status == LSDL_FAILED || lsdl_succeeded(oracle->store, status)) &&
         lsdl_spend(oracle->store, 5);
}

/* Marks each position's values, by rank, that some tuple supports. It asks only about a tuple that
 * could mark one more, and gives up at a deadline. False on a fault. */
static bool find_supports(const predicate *self, bool *const *supported, bool *finished) {
  lsdl_store *store = self->oracle->store;
  odometer o = {self->base.scope, .arity = self->base.arity};
  if (!first_tuple(store, &o)) return false;
  do {
    bool useful = false, yes = false;
    for (int32_t i = 0; i < o.arity; i++) useful |= !supported[i][o.ranks[i]];
    if (useful && !ask(self->oracle, o.values, &yes)) return false;
    for (int32_t i = 0; yes && i < o.arity; i++) supported[i][o.ranks[i]] = true;
    store->meter.work += 3 * (int64_t)o.arity;
  } while (!(*finished = !next_tuple(store, &o)) && !store->meter.expired);
  return true;
}

static bool keep_supported(lsdl_store *store, lsdl_var x, const bool *supported) {
  int64_t *values = lsdl_scratch(store, lsdl_domain_size(lsdl_dom(store, x)), sizeof *values);
  if (!values) return false;
  int32_t size = lsdl_domain_list(lsdl_dom(store, x), values), count = 0;
  for (int32_t rank = 0; rank < size; rank++)
    if (supported[rank]) values[count++] = values[rank];
  return count == size || (count && lsdl_keep_values(store, x, values, count));
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  if (count_tuples(store, c->scope, c->arity) > MAX_FILTERED) return true;
  bool **supported = (bool **)lsdl_scratch(store, c->arity, sizeof *supported), finished;
  if (!supported) return false;
  for (int32_t i = 0; i < c->arity; i++) {
    int64_t size = lsdl_domain_size(lsdl_dom(store, c->scope[i]));
    if (!(supported[i] = lsdl_scratch(store, size, sizeof(bool)))) return false;
  }
  if (!find_supports((const predicate *)c, supported, &finished)) return false;
  if (!finished) return true;
  int32_t open = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    if (!keep_supported(store, c->scope[i], supported[i])) return false;
    open += !lsdl_is_fixed(lsdl_dom(store, c->scope[i]));
  }
  return open > 1 || lsdl_entail(store, c);
}

static int64_t measure(const lsdl_gauge *g) {
  const predicate *self = (const predicate *)g->constraint;
  bool guess = false;
  for (int32_t i = 0; i < self->base.arity; i++)
    guess |= !lsdl_is_finite(lsdl_dom(self->oracle->store, self->base.scope[i]));
  return judge(self, g->values, guess) != LSDL_OK;
}

/* Only the host's own thread can ask it, so a search goes on without helpers. */
static bool refuse_fork(lsdl_store *fork, lsdl_constraint *copy) {
  (void)copy;
  return lsdl_fault(fork, LSDL_LIMIT);
}

static const lsdl_extent *keep_extents(lsdl_store *store, const lsdl_var *scope, int32_t arity) {
  lsdl_extent *extents = lsdl_keep(store, arity, sizeof *extents);
  for (int32_t i = 0; extents && i < arity; i++) {
    const lsdl_interval *runs = lsdl_intervals_of(store, scope[i], &extents[i].count);
    if (!runs || !(extents[i].runs = lsdl_fork_array(store, runs, extents[i].count, sizeof *runs)))
      return NULL;
  }
  return extents;
}

static bool post_on_demand(lsdl_store *store, lsdl_oracle *oracle, const lsdl_var *scope) {
  static const lsdl_gauge_ops gauge = {.measure = measure};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN, LSDL_COSTLY, true,   false,
                                 holds,          propagate,   &gauge, .fork = refuse_fork};
  predicate *self = lsdl_new_constraint(store, &kind, sizeof *self, oracle->arity);
  if (!self || !(self->extents = keep_extents(store, scope, oracle->arity))) return false;
  self->oracle = oracle;
  for (int32_t i = 0; i < oracle->arity; i++) self->base.scope[i] = scope[i];
  return lsdl_add_constraint(store, &self->base);
}

/* Whether no row of two has its difference in the gap, which spans those of all other pairs. */
static bool is_gap(const int64_t *rows, int32_t count, lsdl_interval gap) {
  for (const int64_t *row = rows; row < rows + 2 * (size_t)count; row += 2)
    if (gap.low <= row[0] - row[1] && row[0] - row[1] <= gap.high) return false;
  return lsdl_is_value(gap.low) && lsdl_is_value(gap.high);
}

static const lsdl_tabulation *tabulate(lsdl_oracle *oracle, const lsdl_var *scope, int32_t tuples) {
  lsdl_store *store = oracle->store;
  odometer o = {scope, .arity = oracle->arity};
  lsdl_tabulation *t = lsdl_keep(store, 1, sizeof *t);
  int64_t *rows = lsdl_scratch(store, (int64_t)tuples * o.arity, sizeof *rows), *end = rows;
  if (!t || !rows || !(t->extents = keep_extents(store, scope, o.arity)) || !first_tuple(store, &o))
    return NULL;
  t->gap = (lsdl_interval){LSDL_UNBOUNDED, -LSDL_UNBOUNDED};
  int32_t count = 0;
  do {
    bool yes;
    if (!ask(oracle, o.values, &yes)) return NULL;
    for (int32_t i = 0; yes && i < o.arity; i++) *end++ = o.values[i];
    count += yes;
    if (yes || o.arity != 2) continue;
    int64_t difference = o.values[0] - o.values[1];
    t->gap = (lsdl_interval){LSDL_MIN(t->gap.low, difference), LSDL_MAX(t->gap.high, difference)};
  } while (next_tuple(store, &o));
  if (count == tuples) t->shape = LSDL_ALWAYS;
  else if (o.arity == 2 && count && is_gap(rows, count, t->gap)) t->shape = LSDL_AS_GAP;
  else t->shape = o.arity > 1 && count > MAX_ROWS ? LSDL_ON_DEMAND : LSDL_AS_TABLE;
  if (t->shape != LSDL_AS_TABLE || !count) return t;
  return (t->relation = lsdl_relation_new(store, rows, count, o.arity)) ? t : NULL;
}

static bool is_within(const lsdl_store *store, lsdl_var x, lsdl_extent extent) {
  LSDL_EACH_RUN(run, lsdl_dom(store, x)) {
    if (!covers(extent, run.low, run.high)) return false;
  }
  return true;
}

/* One that an earlier post has made serves if its extents include these domains. */
static const lsdl_tabulation *tabulation_for(lsdl_oracle *oracle, const lsdl_var *scope,
                                             int32_t tuples) {
  for (int32_t k = 0; k < oracle->tabulated; k++) {
    const lsdl_tabulation *t = oracle->tabulations[k];
    int32_t i = 0;
    while (i < oracle->arity && is_within(oracle->store, scope[i], t->extents[i])) i++;
    if (i == oracle->arity && (t->shape != LSDL_ON_DEMAND || tuples > MAX_ROWS)) return t;
  }
  const lsdl_tabulation *t = tabulate(oracle, scope, tuples);
  if (!t || oracle->tabulated == LSDL_MAX_TABULATIONS) return t;
  oracle->tabulations[oracle->tabulated] = t;
  return lsdl_set_integer(oracle->store, &oracle->tabulated, oracle->tabulated + 1) ? t : NULL;
}

bool lsdl_post_predicate(lsdl_store *store, lsdl_oracle *oracle, const lsdl_operand *tuple) {
  assert(oracle->store == store);
  lsdl_var *scope = lsdl_scratch(store, oracle->arity, sizeof *scope);
  if (!scope) return false;
  for (int32_t i = 0; i < oracle->arity; i++) scope[i] = tuple[i].var;
  int32_t tuples = count_tuples(store, scope, oracle->arity);
  if (tuples > MAX_TABULATED) return post_on_demand(store, oracle, scope);
  const lsdl_tabulation *t = tabulation_for(oracle, scope, tuples);
  if (!t) return false;
  switch (t->shape) {
  case LSDL_ALWAYS: return true;
  case LSDL_AS_GAP:
    return lsdl_post_gap(store, scope[0], scope[1], (int64_t)t->gap.low, (int64_t)t->gap.high);
  case LSDL_AS_TABLE: return lsdl_post_table(store, tuple, t->relation);
  default: return post_on_demand(store, oracle, scope);
  }
}
