#include "search/improve/terms.h"

#include "constraints/gauge.h"

typedef struct {
  lsdl_store *store;
  lsdl_objective_terms *sum;
  lsdl_wide magnitude; /* of all coefficients so far */
} unfolding;

static bool is_computed_elsewhere(const unfolding *u, lsdl_var x, const lsdl_constraint *except) {
  LSDL_EACH_WATCHER(c, u->store, x) {
    if (c != except && c->standing != LSDL_RETIRED && !lsdl_idset_has(&u->sum->equations, c->id) &&
        lsdl_computes(c, x))
      return true;
  }
  return false;
}

/* Only an equation's output is surely meant to be computed, but a lone term may be defined by one
 * that has no output, or by the other end of a shift. */
static bool defines(const unfolding *u, const lsdl_constraint *c, lsdl_var x, bool alone) {
  if (lsdl_computes(c, x)) return c->arity > 2 || !is_computed_elsewhere(u, x, c);
  if (c->output < 0) return alone && !is_computed_elsewhere(u, x, c);
  return c->arity == 2 && is_computed_elsewhere(u, c->scope[c->output], c) &&
         !is_computed_elsewhere(u, x, c);
}

/* Adds the terms that the equation gives for this one. LSDL_FAILED if it gives none, or too large.
 */
static lsdl_status substitute(unfolding *u, const lsdl_constraint *c, const lsdl_sum_view *e,
                              lsdl_term term) {
  lsdl_wide factor = 0, magnitude = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    magnitude += lsdl_abs(e->coefficients[i]);
    if (c->scope[i] == term.var && lsdl_abs(e->coefficients[i]) == 1)
      factor = -(lsdl_wide)term.coefficient * e->coefficients[i];
  }
  magnitude = u->magnitude + magnitude * lsdl_abs(factor);
  if (!factor || !lsdl_is_value(magnitude) || !lsdl_is_value(e->constant)) return LSDL_FAILED;
  u->magnitude = magnitude, u->sum->constant += factor * e->constant;
  lsdl_idset_add(&u->sum->equations, c->id);
  for (int32_t i = 0; i < c->arity; i++)
    if (c->scope[i] != term.var &&
        !LSDL_PUSH(&u->store->heap, u->sum->terms,
                   (lsdl_term){(int64_t)factor * e->coefficients[i], c->scope[i]}))
      return LSDL_NO_MEMORY;
  return LSDL_OK;
}

static lsdl_status unfold_term(unfolding *u, lsdl_term term, bool alone) {
  const lsdl_domain *d = lsdl_dom(u->store, term.var);
  if (lsdl_is_fixed(d)) return u->sum->constant += (lsdl_wide)term.coefficient * d->min, LSDL_OK;
  u->store->meter.work += 10 + 10 * (int64_t)lsdl_watcher_count(u->store, term.var);
  LSDL_EACH_WATCHER(c, u->store, term.var) {
    lsdl_sum_view e;
    if (c->standing > LSDL_ENTAILED || lsdl_idset_has(&u->sum->equations, c->id) ||
        !lsdl_view_sum(c, &e) || e.relation != LSDL_SUM_EQUAL ||
        (c->arity == 2 && c->scope[0] == c->scope[1]) || !defines(u, c, term.var, alone))
      continue;
    lsdl_status status = substitute(u, c, &e, term);
    if (status != LSDL_FAILED) return status;
  }
  return LSDL_FAILED;
}

bool lsdl_unfold_objective(lsdl_store *store, lsdl_var objective, lsdl_objective_terms *sum) {
  unfolding u = {store, sum, .magnitude = 1};
  *sum = (lsdl_objective_terms){0};
  bool fits = lsdl_idset_reserve(&store->heap, &sum->equations, store->constraints.count) &&
              LSDL_PUSH(&store->heap, sum->terms, (lsdl_term){1, objective});
  int32_t kept = 0;
  for (int32_t i = 0; fits && i < sum->terms.count; i++) {
    lsdl_status status = unfold_term(&u, sum->terms.at[i], !kept && i == sum->terms.count - 1);
    if (status == LSDL_FAILED) sum->terms.at[kept++] = sum->terms.at[i];
    fits = status != LSDL_NO_MEMORY;
  }
  lsdl_sum merged = {sum->terms.at, kept, 0};
  fits = fits && lsdl_merge_terms(store, &merged);
  sum->terms.count = merged.count;
  return fits;
}

lsdl_term lsdl_draw_costly(const lsdl_store *store, const lsdl_objective_terms *sum,
                           const int64_t *values, lsdl_random *random) {
  enum { MAX_DRAWS = 64 };
  for (int32_t i = 0; sum->terms.count && i < MAX_DRAWS; i++) {
    lsdl_term term = sum->terms.at[lsdl_random_index(random, sum->terms.count)];
    const lsdl_domain *d = lsdl_dom(store, term.var);
    if (!lsdl_is_fixed(d) && values[term.var] != (term.coefficient > 0 ? d->min : d->max))
      return term;
  }
  return (lsdl_term){0, LSDL_NO_VAR};
}
