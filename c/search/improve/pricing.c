/* Lagrangian relaxation of the linear constraints, as for knapsacks and covers. Subgradient steps
 * find a price for each. Whatever the prices, the objective plus the priced constraints is one more
 * valid inequality: it raises the floor, prunes by reduced costs, and guides branch and bound. */
#include "search/improve/improvers.h"

enum { PRECISION = 1 << 16, STEPS_PER_HALVING = 12 };

#define LEAST_PACE 1e-4

typedef struct {
  const lsdl_linear *sum;
  double price, best_price, slope, norm;
} row;

typedef struct {
  LSDL_VECTOR(row) rows;
  lsdl_ids variables; /* of the rows and the objective, ascending */
  double *reduced;    /* by variable */
  lsdl_wide *exact;   /* likewise, times the precision */
  double bound, pace;
  int32_t idle; /* steps since the bound rose */
} pricing;

static double cheapest(const lsdl_quest *q, const pricing *self, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(q->store, x);
  return (double)(self->reduced[x] >= 0 ? d->min : d->max);
}

/* The least value of the objective plus the priced rows. */
static double relax(lsdl_quest *q, pricing *self) {
  double bound = (double)q->sum.constant;
  LSDL_EACH(const lsdl_var, x, self->variables) self->reduced[*x] = 0;
  LSDL_EACH(const lsdl_term, t, q->sum.terms) self->reduced[t->var] = (double)t->coefficient;
  LSDL_EACH(const row, r, self->rows) {
    bound += r->price * (double)r->sum->constant;
    for (int32_t i = 0; i < r->sum->base.arity; i++)
      self->reduced[r->sum->base.scope[i]] += r->price * (double)r->sum->coefficients[i];
    q->store->meter.work += 10 + 6 * (int64_t)r->sum->base.arity;
  }
  LSDL_EACH(const lsdl_var, x, self->variables) bound += self->reduced[*x] * cheapest(q, self, *x);
  return bound;
}

/* Polyak's step towards the best cost, with each row scaled by its size. */
static void ascend(lsdl_quest *q, pricing *self) {
  double bound = relax(q, self), length = 0;
  bool higher = bound > self->bound;
  if (higher) self->bound = bound, self->idle = 0;
  else if (++self->idle % STEPS_PER_HALVING == 0) self->pace /= 2;
  LSDL_EACH(row, r, self->rows) {
    if (higher) r->best_price = r->price;
    r->slope = (double)r->sum->constant;
    for (int32_t i = 0; i < r->sum->base.arity; i++)
      r->slope += (double)r->sum->coefficients[i] * cheapest(q, self, r->sum->base.scope[i]);
    if (r->sum->relation == LSDL_SUM_AT_MOST && r->price <= 0 && r->slope < 0) r->slope = 0;
    length += r->slope * r->slope / r->norm;
  }
  double gap = (double)lsdl_best_cost(q) - bound;
  if (length <= 0 || gap <= 0) self->pace = 0;
  LSDL_EACH(row, r, self->rows) {
    if (self->pace > 0) r->price += self->pace * gap / length * r->slope / r->norm;
    if (r->sum->relation == LSDL_SUM_AT_MOST && r->price < 0) r->price = 0;
  }
}

/* Lists the inequality's terms, but for the objective's own. False if its numbers are too large. */
static bool aggregate(const lsdl_quest *q, pricing *self, lsdl_objective_terms *sum) {
  LSDL_EACH(const lsdl_var, x, self->variables) self->exact[*x] = 0;
  LSDL_EACH(const lsdl_term, t, q->sum.terms)
    self->exact[t->var] = (lsdl_wide)t->coefficient * PRECISION;
  if (!lsdl_is_value(q->sum.constant)) return false;
  sum->constant = q->sum.constant * PRECISION;
  LSDL_EACH(const row, r, self->rows) {
    if (!(r->best_price > -1e9 && r->best_price < 1e9)) return false;
    lsdl_wide price = (int64_t)(r->best_price * PRECISION);
    if (!lsdl_is_value(sum->constant += price * r->sum->constant)) return false;
    for (int32_t i = 0; i < r->sum->base.arity; i++)
      if (!lsdl_is_value(self->exact[r->sum->base.scope[i]] += price * r->sum->coefficients[i]))
        return false;
  }
  lsdl_wide magnitude = PRECISION;
  LSDL_EACH(const lsdl_var, x, self->variables) {
    if (!lsdl_is_value(magnitude += lsdl_abs(self->exact[*x]))) return false;
    if (self->exact[*x])
      sum->terms.at[sum->terms.count++] = (lsdl_term){(int64_t)self->exact[*x], *x};
  }
  return true;
}

static lsdl_status branch_and_bound(lsdl_quest *q, lsdl_objective_terms priced, int64_t until) {
  lsdl_store *store = q->store;
  priced.terms.at[priced.terms.count] = (lsdl_term){-PRECISION, q->objective};
  lsdl_sum sum = {priced.terms.at, priced.terms.count + 1, priced.constant};
  lsdl_begin_post(store, true);
  lsdl_status status =
      lsdl_outcome(store, lsdl_post_linear(store, sum, LSDL_SUM_AT_MOST, LSDL_NO_VAR) &&
                              lsdl_quest_bound(q, lsdl_best_cost(q) - 1));
  if (status != LSDL_OK) return status;
  q->floor = lsdl_dom(store, q->objective)->min;
  lsdl_objective_terms own = q->sum;
  q->sum.terms = priced.terms, q->greedy = true;
  status = lsdl_complete(q, lsdl_best_cost(q) - 1, until - store->meter.work);
  q->sum = own, q->greedy = false;
  return status;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  pricing *self = state;
  lsdl_store *store = q->store;
  int64_t halfway = until - (until - store->meter.work) / 2;
  lsdl_status status;
  while (self->pace > LEAST_PACE && (status = lsdl_quest_step(q, 0, halfway)) != LSDL_LIMIT) {
    if (status != LSDL_OK) return status;
    ascend(q, self);
  }
  /* Prices that close too little of the gap only slow the search down. */
  double gap = (double)lsdl_best_cost(q) - self->bound;
  double plain = (double)(lsdl_best_cost(q) - lsdl_dom(store, q->objective)->min);
  if (self->pace <= LEAST_PACE && gap > 0.75 * plain) return LSDL_OK;
  self->pace = LSDL_MAX(self->pace, 16 * LEAST_PACE);
  lsdl_objective_terms priced = {0};
  if (!LSDL_RESERVE(&store->heap, priced.terms, self->variables.count + 1)) return LSDL_NO_MEMORY;
  int32_t root = lsdl_checkpoint(store);
  status = aggregate(q, self, &priced) ? branch_and_bound(q, priced, until) : LSDL_OK;
  lsdl_backtrack(store, root);
  LSDL_RELEASE(&store->heap, priced.terms);
  return status;
}

/* An equation that was unfolded into the objective limits nothing. */
static bool is_row(const lsdl_quest *q, const lsdl_linear *sum, double *norm) {
  const lsdl_constraint *c = &sum->base;
  if (c->standing != LSDL_ACTIVE || sum->relation == LSDL_SUM_UNEQUAL ||
      !lsdl_is_value(sum->constant) ||
      lsdl_idset_word(&q->sum.equations, c->id >> 6) & lsdl_bit(c->id))
    return false;
  for (int32_t i = 0; i < c->arity; i++) {
    if (c->scope[i] == q->objective || !lsdl_is_finite(lsdl_dom(q->store, c->scope[i])))
      return false;
    *norm += (double)sum->coefficients[i] * (double)sum->coefficients[i];
  }
  return true;
}

static lsdl_status find_rows(lsdl_quest *q, pricing *self, lsdl_idset *met) {
  lsdl_heap *heap = &q->store->heap;
  if (!lsdl_idset_reserve(heap, met, q->store->domains.count)) return LSDL_NO_MEMORY;
  LSDL_EACH_ID(id, &q->component->constraints) {
    row r = {.sum = lsdl_as_linear(q->store->constraints.at[id])};
    if (!r.sum || !is_row(q, r.sum, &r.norm)) continue;
    if (!LSDL_PUSH(heap, self->rows, r)) return LSDL_NO_MEMORY;
    for (int32_t i = 0; i < r.sum->base.arity; i++) lsdl_idset_add(met, r.sum->base.scope[i]);
  }
  int32_t limited = 0;
  LSDL_EACH(const lsdl_term, t, q->sum.terms) {
    if (t->var == q->objective || !lsdl_is_finite(lsdl_dom(q->store, t->var))) return LSDL_FAILED;
    limited += lsdl_idset_has(met, t->var);
    lsdl_idset_add(met, t->var);
  }
  LSDL_EACH_ID(x, met) {
    if (!LSDL_PUSH(heap, self->variables, x)) return LSDL_NO_MEMORY;
  }
  return lsdl_verdict(limited > q->sum.terms.count / 2);
}

static lsdl_status open(lsdl_quest *q, void **state) {
  lsdl_heap *heap = &q->store->heap;
  pricing *self = *state = lsdl_alloc(heap, 1, sizeof *self);
  if (!self) return LSDL_NO_MEMORY;
  lsdl_idset met = {0};
  lsdl_status status = find_rows(q, self, &met);
  lsdl_idset_release(heap, &met);
  if (status != LSDL_OK) return status;
  self->pace = 1, self->bound = -1e300;
  self->reduced = lsdl_alloc(heap, (size_t)q->store->domains.count, sizeof *self->reduced);
  self->exact = lsdl_alloc(heap, (size_t)q->store->domains.count, sizeof *self->exact);
  return self->reduced && self->exact ? LSDL_OK : LSDL_NO_MEMORY;
}

static void close(lsdl_quest *q, void *state) {
  pricing *self = state;
  lsdl_heap *heap = &q->store->heap;
  LSDL_RELEASE(heap, self->rows), LSDL_RELEASE(heap, self->variables);
  lsdl_free(heap, self->reduced), lsdl_free(heap, self->exact);
  lsdl_free(heap, self);
}

const lsdl_improver lsdl_pricing = {open, run, close};
