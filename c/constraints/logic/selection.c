/* A variable that follows another while a truth value is 1, and otherwise rests. */
#include "constraints/arithmetic/binary.h"
#include "constraints/gauge.h"
#include "constraints/logic/reified.h"
#include "store/narrow.h"

enum { OUTPUT, TRUTH, SUBJECT, ARITY };

typedef lsdl_selection_of selection;

static int64_t selected(const lsdl_constraint *c, const int64_t *values) {
  return values[TRUTH] ? values[SUBJECT] : ((const selection *)c)->rest;
}

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  return lsdl_verdict(values[OUTPUT] == selected(c, values));
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  const lsdl_domain *truth = lsdl_dom(store, c->scope[TRUTH]);
  if (!lsdl_is_fixed(truth)) return true;
  bool consistent = truth->min ? lsdl_prune_shift(store, c->scope[OUTPUT], 1, c->scope[SUBJECT], 0)
                               : lsdl_fix(store, c->scope[OUTPUT], ((const selection *)c)->rest);
  return consistent && (!lsdl_is_fixed(lsdl_dom(store, c->scope[OUTPUT])) || lsdl_entail(store, c));
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  (void)position;
  return selected(g->constraint, g->values);
}

static int64_t measure(const lsdl_gauge *g) { return g->values[OUTPUT] != compute(g, OUTPUT); }

bool lsdl_post_selection(lsdl_store *store, lsdl_var output, lsdl_var truth, lsdl_var x) {
  static const lsdl_gauge_ops gauge = {.measure = measure, .compute = compute};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN, LSDL_CHEAP, true,           false,
                                 holds,          propagate,  .gauge = &gauge};
  selection *self = lsdl_new_constraint(store, &kind, sizeof *self, ARITY);
  if (!self) return false;
  self->base.scope[OUTPUT] = output, self->base.scope[TRUTH] = truth, self->base.scope[SUBJECT] = x;
  self->base.output = OUTPUT, self->rest = lsdl_domain_nearest(lsdl_dom(store, output), 0);
  return lsdl_add_constraint(store, &self->base);
}

const lsdl_selection_of *lsdl_as_selection(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_selection_of *)c : NULL;
}
