#include "constraints/counting/among.h"

#include "base/sort.h"
#include "constraints/gauge.h"
#include "constraints/post.h"

typedef lsdl_among among;

static bool counts(const among *self, int32_t position, int64_t value) {
  return lsdl_index_of(self->set, self->set_size, value + self->offsets[position]) >= 0;
}

static bool has_counter(const among *self) { return self->base.arity > self->terms; }

static int64_t count_of(const among *self, const int64_t *values) {
  int64_t count = self->known;
  for (int32_t i = 0; i < self->terms; i++) count += counts(self, i, values[i]);
  return count;
}

/* By how much the count is too high, or if negative, too low. */
static int64_t excess(const among *self, int64_t count, const int64_t *values) {
  if (has_counter(self)) return count - values[self->terms];
  return count > self->high ? count - self->high : LSDL_MIN(count - self->low, 0);
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  const among *self = (const among *)c;
  return lsdl_verdict(!excess(self, count_of(self, values), values));
}

/* Lists the values of a term's domain that would count. */
static int32_t counting_values(const lsdl_store *store, const among *self, int32_t position,
                               int64_t *values) {
  const lsdl_domain *d = lsdl_dom(store, self->base.scope[position]);
  if (lsdl_is_fixed(d)) return counts(self, position, values[0] = d->min);
  int32_t count = 0;
  for (int32_t i = 0; i < self->set_size; i++)
    if (lsdl_contains(d, self->set[i] - self->offsets[position]))
      values[count++] = self->set[i] - self->offsets[position];
  return count;
}

/* Makes a term count, or not. */
static bool decide(lsdl_store *store, const among *self, int32_t position, bool in,
                   int64_t *values) {
  lsdl_var x = self->base.scope[position];
  int32_t count = counting_values(store, self, position, values);
  if (in) return lsdl_keep_values(store, x, values, count);
  for (int32_t i = 0; i < count; i++)
    if (!lsdl_remove(store, x, values[i])) return false;
  return true;
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  const among *self = (const among *)c;
  int64_t *values = lsdl_scratch(store, self->set_size + 1, sizeof *values);
  int32_t *undecided = lsdl_scratch(store, self->terms, sizeof *undecided), open = 0;
  if (!values || !undecided) return false;
  int64_t least = self->known, low = self->low, high = self->high;
  for (int32_t i = 0; i < self->terms; i++) {
    int32_t count = counting_values(store, self, i, values);
    if (count == lsdl_domain_size(lsdl_dom(store, c->scope[i]))) least++;
    else if (count) undecided[open++] = i;
  }
  store->meter.work += 2 * (int64_t)self->terms * self->set_size;
  int64_t most = least + open;
  if (has_counter(self)) {
    if (!lsdl_set_bounds(store, c->scope[self->terms], least, most)) return false;
    low = lsdl_dom(store, c->scope[self->terms])->min;
    high = lsdl_dom(store, c->scope[self->terms])->max;
  }
  if (least > high || most < low || low > high) return false;
  if (least == high || most == low) {
    for (int32_t i = 0; i < open; i++)
      if (!decide(store, self, undecided[i], most == low, values)) return false;
    return lsdl_entail(store, c);
  }
  return has_counter(self) || least < low || most > high || lsdl_entail(store, c);
}

/* The state is the count. */
static void judge(lsdl_gauge *g) {
  g->violation =
      (int64_t)lsdl_abs(excess((const among *)g->constraint, *(int64_t *)g->state, g->values));
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  if (!(g->state = lsdl_alloc(heap, 1, sizeof(int64_t)))) return false;
  *(int64_t *)g->state = count_of((const among *)g->constraint, g->values);
  judge(g);
  return true;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  const among *self = (const among *)g->constraint;
  if (position < self->terms)
    *(int64_t *)g->state +=
        counts(self, position, g->values[position]) - counts(self, position, old);
  judge(g);
}

static void price(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                  lsdl_cost *costs) {
  const among *self = (const among *)g->constraint;
  int64_t current = *(const int64_t *)g->state;
  if (position == self->terms) {
    for (int32_t i = 0; i < count; i++)
      costs[i] += lsdl_price(g, (int64_t)lsdl_abs(current - candidates[i]));
    return;
  }
  int64_t rest = current - counts(self, position, g->values[position]);
  lsdl_cost out = lsdl_price(g, (int64_t)lsdl_abs(excess(self, rest, g->values)));
  lsdl_cost in = lsdl_price(g, (int64_t)lsdl_abs(excess(self, rest + 1, g->values)));
  for (int32_t i = 0; (in || out) && i < count; i++)
    costs[i] += counts(self, position, candidates[i]) ? in : out;
}

static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  const among *self = (const among *)g->constraint;
  bool too_many = excess(self, *(const int64_t *)g->state, g->values) > 0;
  int32_t count = 0;
  for (int32_t i = 0; i < self->base.arity; i++)
    if (i == self->terms || counts(self, i, g->values[i]) == too_many) positions[count++] = i;
  return count;
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  (void)position;
  return *(const int64_t *)g->state;
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const among *self = (const among *)g->constraint;
  if (position == self->terms || !self->set_size) values[0] = compute(g, position);
  else
    values[0] =
        lsdl_clamp(self->set[lsdl_random_index(random, self->set_size)] - self->offsets[position]);
  return 1;
}

static bool make_set(lsdl_store *store, among *self, lsdl_operands set) {
  if (!(self->set = lsdl_keep(store, set.count, sizeof *self->set))) return false;
  for (int32_t i = 0; i < set.count; i++) self->set[i] = set.at[i].value;
  self->set_size = lsdl_sort_distinct(self->set, set.count);
  return true;
}

bool lsdl_post_among(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_gauge_ops gauge = {.open = open,
                                       .change = change,
                                       .price = price,
                                       .blame = blame,
                                       .suggest = suggest,
                                       .compute = compute};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN, LSDL_LINEAR, false,          false,
                                 holds,          propagate,   .gauge = &gauge};
  lsdl_operand low = lists[0].at[0], high = lists[0].at[1];
  lsdl_operands terms = lists[1];
  size_t size = sizeof(among) + (size_t)terms.count * sizeof(int64_t);
  among *self = lsdl_new_constraint(store, &kind, size, terms.count + 1);
  if (!self || !make_set(store, self, lists[3])) return false;
  self->low = low.value, self->high = high.value;
  bool counter_is_term = false;
  for (int32_t i = 0; i < terms.count; i++) {
    self->offsets[self->terms] = lists[2].at[i].value;
    if (terms.at[i].var == LSDL_NO_VAR) self->known += counts(self, self->terms, terms.at[i].value);
    else self->base.scope[self->terms++] = terms.at[i].var;
    counter_is_term |= terms.at[i].var == low.var;
  }
  self->base.arity = self->terms;
  if (low.var != LSDL_NO_VAR) {
    self->base.scope[self->base.arity++] = low.var;
    if (!counter_is_term) self->base.output = self->terms;
  }
  return lsdl_add_constraint(store, &self->base);
}

const lsdl_among *lsdl_as_among(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_among *)c : NULL;
}
