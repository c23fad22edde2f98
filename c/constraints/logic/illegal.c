#include "constraints/logic/illegal.h"

#include "constraints/gauge.h"
#include "constraints/post.h"

typedef lsdl_illegal illegal;

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)scratch;
  for (int32_t i = 0; i < c->arity; i++)
    if (values[i] != ((const illegal *)c)->forbidden[i]) return LSDL_OK;
  return LSDL_FAILED;
}

static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  const illegal *self = (const illegal *)c;
  int32_t last = -1;
  bool several = false;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[i]);
    if (!lsdl_contains(d, self->forbidden[i])) return lsdl_entail(store, c);
    if (lsdl_is_fixed(d)) continue;
    if (last >= 0 && c->scope[last] != c->scope[i]) several = true;
    else if (last >= 0 && self->forbidden[last] != self->forbidden[i]) return lsdl_entail(store, c);
    last = i;
  }
  return several || (last >= 0 && lsdl_remove(store, c->scope[last], self->forbidden[last]) &&
                     lsdl_entail(store, c));
}

/* The state is the number of positions that differ. */
static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  const illegal *self = (const illegal *)g->constraint;
  int32_t *differing = g->state = lsdl_alloc(heap, 1, sizeof *differing);
  if (!differing) return false;
  for (int32_t i = 0; i < self->base.arity; i++) *differing += g->values[i] != self->forbidden[i];
  g->violation = !*differing;
  return true;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  int64_t forbidden = ((const illegal *)g->constraint)->forbidden[position];
  int32_t *differing = g->state;
  *differing += (g->values[position] != forbidden) - (old != forbidden);
  g->violation = !*differing;
}

bool lsdl_post_illegal(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_gauge_ops gauge = {.open = open, .change = change};
  static const lsdl_kind kind = {LSDL_ON_FIX, LSDL_LINEAR, true,           true,
                                 holds,       propagate,   .gauge = &gauge};
  lsdl_operands tuple = lists[0], values = lists[1];
  int32_t arity = 0;
  for (int32_t i = 0; i < tuple.count; i++) {
    if (tuple.at[i].var != LSDL_NO_VAR)
      tuple.at[arity] = tuple.at[i], values.at[arity++] = values.at[i];
    else if (tuple.at[i].value != values.at[i].value) return true;
  }
  illegal *self =
      lsdl_new_constraint(store, &kind, sizeof *self + (size_t)arity * sizeof(int64_t), arity);
  if (!self) return false;
  for (int32_t i = 0; i < arity; i++)
    self->base.scope[i] = tuple.at[i].var, self->forbidden[i] = values.at[i].value;
  return lsdl_add_constraint(store, &self->base);
}

const lsdl_illegal *lsdl_as_illegal(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_illegal *)c : NULL;
}
