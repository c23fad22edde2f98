#include "search/route/goal.h"

#define MAX_CONSTANT ((lsdl_wide)1 << 100)

static bool allocate_weights(lsdl_store *store, lsdl_goal *goal) {
  goal->weights = lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof *goal->weights);
  return goal->weights || lsdl_fault(store, LSDL_NO_MEMORY);
}

bool lsdl_goal_of_objective(lsdl_quest *q, lsdl_goal *goal) {
  if (!allocate_weights(q->store, goal)) return false;
  if (q->objective == LSDL_NO_VAR) return true;
  goal->is_objective = true;
  if (!lsdl_unfold_objective(q->store, q->objective, &goal->sum))
    return lsdl_fault(q->store, LSDL_NO_MEMORY);
  for (int32_t i = 0; i < goal->sum.terms.count; i++)
    goal->weights[goal->sum.terms.at[i].var] = goal->sum.terms.at[i].coefficient;
  return true;
}

void lsdl_goal_release(lsdl_heap *heap, lsdl_goal *goal) {
  lsdl_release_terms(heap, &goal->sum);
  lsdl_free(heap, goal->weights);
}

int32_t lsdl_goal_coverage(const lsdl_goal *goal, const lsdl_dependents *d) {
  int32_t covered = 0;
  for (int32_t root = 0; root + 1 < d->starts.count; root++) {
    int32_t i = d->starts.at[root], end = d->starts.at[root + 1];
    while (i < end && !goal->weights[d->list.at[i].var]) i++;
    covered += i < end;
  }
  return covered;
}

typedef struct {
  int32_t reach;                 /* how many dependents it adds up */
  const lsdl_linear *definition; /* if it is a partial sum */
} summand;

/* Notes the partial sums in the order of posting, and returns the constraint of greatest reach. */
static const lsdl_linear *widest_sum(const lsdl_quest *q, const lsdl_dependents *d,
                                     summand *summands) {
  const lsdl_linear *widest = NULL;
  int64_t greatest = 1;
  for (int32_t i = 0; i < d->list.count; i++) summands[d->list.at[i].var].reach = 1;
  LSDL_EACH_ID(id, &q->component->constraints) {
    const lsdl_constraint *c = q->store->constraints.at[id];
    const lsdl_linear *linear = lsdl_as_linear(c);
    if (!linear || linear->relation == LSDL_SUM_UNEQUAL || c->standing != LSDL_ACTIVE) continue;
    int64_t reach = 0;
    int32_t others = 0, other = 0;
    for (int32_t i = 0; i < c->arity; i++) {
      reach += summands[c->scope[i]].reach;
      if (!summands[c->scope[i]].reach && !lsdl_is_fixed(lsdl_dom(q->store, c->scope[i])))
        others++, other = i;
    }
    reach = LSDL_MIN(reach, d->starts.count - 1);
    if (reach > greatest) greatest = reach, widest = linear;
    if (reach && others == 1 && linear->relation == LSDL_SUM_EQUAL &&
        lsdl_abs(linear->coefficients[other]) == 1)
      summands[c->scope[other]] = (summand){(int32_t)reach, linear};
  }
  return widest;
}

/* Whether the variable is a dependent, or a sum of them that was defined before c. */
static bool is_input(const summand *s, const lsdl_linear *c) {
  return s->reach && (!s->definition || s->definition->base.id < c->base.id);
}

/* By how much the inputs can push sign times the sum above 0. */
static lsdl_wide excess(const lsdl_store *store, const summand *summands, const lsdl_linear *c,
                        int32_t sign) {
  lsdl_wide total = sign * c->constant;
  for (int32_t i = 0; i < c->base.arity; i++) {
    lsdl_var x = c->base.scope[i];
    int64_t coefficient = sign * c->coefficients[i];
    const lsdl_domain *d = lsdl_dom(store, x);
    bool highest = (coefficient > 0) == is_input(&summands[x], c);
    total += (lsdl_wide)coefficient * lsdl_clamp(highest ? d->max : d->min);
  }
  return total;
}

/* An equation is read in the direction in which it binds more, or else as a cost. */
static int32_t binding_sign(const lsdl_store *store, const summand *summands,
                            const lsdl_linear *c) {
  if (c->relation == LSDL_SUM_AT_MOST) return 1;
  lsdl_wide above = excess(store, summands, c, 1), below = excess(store, summands, c, -1);
  if (above != below) return above > below ? 1 : -1;
  int32_t i = 0;
  while (!is_input(&summands[c->base.scope[i]], c)) i++;
  return c->coefficients[i] > 0 ? 1 : -1;
}

/* False if the numbers become too large. */
static bool add_multiple(lsdl_goal *goal, const lsdl_linear *c, int64_t factor) {
  if (!lsdl_is_value(c->constant)) return false;
  for (int32_t i = 0; i < c->base.arity; i++) {
    int64_t *weight = &goal->weights[c->base.scope[i]];
    lsdl_wide sum = *weight + (lsdl_wide)factor * c->coefficients[i];
    if (!lsdl_is_value(sum)) return false;
    *weight = (int64_t)sum;
  }
  return lsdl_abs(goal->sum.constant += factor * c->constant) <= MAX_CONSTANT;
}

/* Adding a multiple of an equation to a budget leaves a budget. */
static bool expand(const lsdl_quest *q, const summand *summands, const lsdl_linear *budget,
                   lsdl_goal *goal) {
  if (!add_multiple(goal, budget, binding_sign(q->store, summands, budget))) return false;
  for (int32_t id = budget->base.id - 1; id >= 0; id--) {
    const lsdl_linear *c = lsdl_as_linear(q->store->constraints.at[id]);
    for (int32_t i = 0; c && i < c->base.arity; i++) {
      lsdl_var x = c->base.scope[i];
      if (summands[x].definition == c && goal->weights[x] &&
          !add_multiple(goal, c, -goal->weights[x] * c->coefficients[i]))
        return false;
    }
  }
  return true;
}

bool lsdl_goal_of_budget(lsdl_quest *q, const lsdl_dependents *d, lsdl_goal *goal) {
  lsdl_store *store = q->store;
  if (!allocate_weights(store, goal)) return false;
  summand *summands = lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof *summands);
  if (!summands) return lsdl_fault(store, LSDL_NO_MEMORY);
  const lsdl_linear *budget = widest_sum(q, d, summands);
  bool found = budget && expand(q, summands, budget, goal);
  lsdl_free(&store->heap, summands);
  if (!found) goal->sum.constant = 0;
  for (lsdl_var x = 0; x < store->domains.count; x++) {
    if (!found) goal->weights[x] = 0;
    if (goal->weights[x] &&
        !LSDL_PUSH(&store->heap, goal->sum.terms, (lsdl_term){goal->weights[x], x}))
      return lsdl_fault(store, LSDL_NO_MEMORY);
  }
  return lsdl_spend(store, 10 * q->component->size + 5 * (int64_t)store->domains.count);
}
