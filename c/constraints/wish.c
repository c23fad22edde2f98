#include "constraints/wish.h"

#include "constraints/gauge.h"
#include "constraints/post.h"

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  (void)c, (void)values, (void)scratch;
  return LSDL_OK;
}

bool lsdl_post_wish(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_gauge_ops gauge = {0};
  static const lsdl_kind kind = {LSDL_ON_FIX, LSDL_CHEAP, true, true, holds, NULL, .gauge = &gauge};
  lsdl_operands subjects = lists[1];
  lsdl_var truth = lsdl_variable_of(store, lists[0].at[0]);
  if (truth == LSDL_NO_VAR || !lsdl_set_bounds(store, truth, 0, 1)) return false;
  lsdl_wish *self = lsdl_new_constraint(store, &kind, sizeof *self, 1 + subjects.count);
  if (!self) return false;
  self->weight = lists[0].at[1].value, self->loose = lists[0].at[2].value;
  self->base.arity = 1, self->base.scope[0] = truth;
  for (int32_t i = 0; i < subjects.count; i++)
    if (subjects.at[i].var != LSDL_NO_VAR)
      self->base.scope[self->base.arity++] = subjects.at[i].var;
  return lsdl_add_constraint(store, &self->base) && lsdl_set_aside(store, &self->base, LSDL_WISHED);
}

bool lsdl_is_decided(const lsdl_store *store, const lsdl_wish *wish) {
  for (int32_t i = 1; i < wish->base.arity; i++)
    if (!lsdl_is_fixed(lsdl_dom(store, wish->base.scope[i]))) return false;
  return true;
}

bool lsdl_has_loose_wish(const lsdl_store *store) {
  LSDL_EACH_ID(id, &store->wishes) {
    if (lsdl_wish_at(store, id)->loose) return true;
  }
  return false;
}

bool lsdl_close_decided_wishes(lsdl_store *store) {
  LSDL_EACH_ID(id, &store->wishes) {
    if (lsdl_is_decided(store, lsdl_wish_at(store, id)) &&
        !lsdl_entail(store, store->constraints.at[id]))
      return false;
  }
  return true;
}
