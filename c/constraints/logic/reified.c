/* The truth of any other constraint, found with that constraint's own propagator and gauge. */
#include "constraints/logic/reified.h"

#include "constraints/gauge.h"
#include "store/fork.h"
#include "store/narrow.h"

enum { TRUTH, FIRST_INNER };
enum { UNKNOWN = -1 };

/* The inner constraint has this one's id, and the rest of its scope. */
typedef struct {
  lsdl_constraint base;
  lsdl_constraint *inner;
} reified;

static lsdl_constraint *inner_of(const lsdl_constraint *c) { return ((const reified *)c)->inner; }

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  lsdl_status status = inner_of(c)->kind->holds(inner_of(c), values + FIRST_INNER, scratch);
  if (status != LSDL_OK && status != LSDL_FAILED) return status;
  return lsdl_verdict(values[TRUTH] == (status == LSDL_OK));
}

/* An entailment is trailed under the shared id, so it passes to the outer constraint. */
static bool enforce(lsdl_store *store, lsdl_constraint *c) {
  lsdl_constraint *inner = inner_of(c);
  bool consistent = inner->kind->propagate(store, inner);
  c->standing = inner->standing, inner->standing = LSDL_ACTIVE;
  return consistent;
}

static bool has_narrowed(const lsdl_store *store, int32_t height) {
  for (int32_t i = height; i < store->trail.count; i++)
    if (store->trail.at[i].kind <= LSDL_UNDO_HOLE) return true;
  return false;
}

/* Sets the truth that a trial of the propagator shows. False on a fault. */
static bool try_out(lsdl_store *store, lsdl_constraint *c, int32_t *truth) {
  bool isolated = store->isolated;
  int32_t height = lsdl_checkpoint(store);
  store->isolated = true;
  lsdl_status status = lsdl_outcome(store, enforce(store, c));
  if (status == LSDL_FAILED) *truth = 0;
  else if (status == LSDL_OK && c->standing == LSDL_ENTAILED && !has_narrowed(store, height))
    *truth = 1;
  lsdl_unwind(store, height);
  store->isolated = isolated;
  return status == LSDL_FAILED || status == LSDL_OVERFLOW || lsdl_succeeded(store, status);
}

static bool judge(lsdl_store *store, lsdl_constraint *c, int32_t *truth) {
  const lsdl_constraint *inner = inner_of(c);
  for (int32_t i = 0; i < inner->arity; i++)
    if (!lsdl_is_fixed(lsdl_dom(store, inner->scope[i]))) return try_out(store, c, truth);
  int64_t *values = lsdl_scratch(store, inner->arity, sizeof *values);
  if (!values) return false;
  for (int32_t i = 0; i < inner->arity; i++) values[i] = lsdl_dom(store, inner->scope[i])->min;
  lsdl_status status = inner->kind->holds(inner, values, &store->scratch);
  *truth = status == LSDL_OK;
  return status == LSDL_FAILED || lsdl_succeeded(store, status);
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  if (lsdl_dom(store, c->scope[TRUTH])->min) return enforce(store, c);
  int32_t truth = UNKNOWN;
  return judge(store, c, &truth) &&
         (truth == UNKNOWN || (lsdl_fix(store, c->scope[TRUTH], truth) && lsdl_entail(store, c)));
}

/* The state is the inner constraint's gauge. */
static void update(lsdl_gauge *g) {
  lsdl_gauge *inner = g->state;
  const lsdl_gauge_ops *ops = inner->constraint->kind->gauge;
  if (ops->measure) inner->violation = ops->measure(inner);
  g->violation = g->values[TRUTH] ? inner->violation : !inner->violation;
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  lsdl_gauge *inner = g->state = lsdl_alloc(heap, 1, sizeof *inner);
  if (!inner) return false;
  *inner = (lsdl_gauge){inner_of(g->constraint), g->values + FIRST_INNER, .weight = 1};
  const lsdl_gauge_ops *ops = inner->constraint->kind->gauge;
  if (ops->open && !ops->open(inner, domains, heap)) return false;
  g->scale = inner->scale, g->effort = inner->effort + 10;
  update(g);
  return true;
}

static void close(lsdl_gauge *g, lsdl_heap *heap) { lsdl_close_gauge(g->state, heap); }

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  lsdl_gauge *inner = g->state;
  const lsdl_gauge_ops *ops = inner->constraint->kind->gauge;
  if (position != TRUTH && !ops->measure) ops->change(inner, position - FIRST_INNER, old);
  update(g);
}

static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  const lsdl_gauge *inner = g->state;
  const lsdl_gauge_ops *ops = inner->constraint->kind->gauge;
  bool all = !inner->violation || !ops->blame;
  int32_t count = all ? inner->constraint->arity : ops->blame(inner, positions);
  for (int32_t i = 0; i < count; i++) positions[i] = FIRST_INNER + (all ? i : positions[i]);
  positions[count] = TRUTH;
  return count + 1;
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  const lsdl_gauge *inner = g->state;
  const lsdl_gauge_ops *ops = inner->constraint->kind->gauge;
  if (position == TRUTH || !ops->suggest) return 0;
  return ops->suggest(inner, position - FIRST_INNER, random, values);
}

static int64_t compute(const lsdl_gauge *g, int32_t position) {
  (void)position;
  return !((const lsdl_gauge *)g->state)->violation;
}

static bool fork_inner(lsdl_store *fork, lsdl_constraint *copy) {
  return (((reified *)copy)->inner = lsdl_fork_constraint(fork, inner_of(copy)));
}

bool lsdl_post_reified(lsdl_store *store, lsdl_var truth, lsdl_constraint *inner) {
  static const lsdl_gauge_ops gauge = {.open = open,
                                       .close = close,
                                       .change = change,
                                       .blame = blame,
                                       .suggest = suggest,
                                       .compute = compute};
  static const lsdl_kind kind = {LSDL_ON_DOMAIN, LSDL_COSTLY, false,           false,
                                 holds,          propagate,   .gauge = &gauge, .fork = fork_inner};
  reified *self = lsdl_new_constraint(store, &kind, sizeof *self, FIRST_INNER + inner->arity);
  if (!self) return false;
  self->base.scope[TRUTH] = truth, self->base.output = TRUTH, self->inner = inner;
  for (int32_t i = 0; i < inner->arity; i++) self->base.scope[FIRST_INNER + i] = inner->scope[i];
  inner->id = store->constraints.count;
  return lsdl_set_bounds(store, truth, 0, 1) && lsdl_add_constraint(store, &self->base);
}

lsdl_constraint *lsdl_reified_inner(const lsdl_constraint *c) {
  return c->kind->holds == holds ? inner_of(c) : NULL;
}
