#include "constraints/logic/wish.h"

#include "constraints/gauge.h"
#include "constraints/logic/alias.h"
#include "constraints/post.h"
#include "store/propagate.h"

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
  bool added = lsdl_add_constraint(store, &self->base);
  for (int32_t id = store->origin; added && id < store->constraints.count; id++)
    added = lsdl_set_standing(store, store->constraints.at[id], LSDL_WISHED);
  return added;
}

const lsdl_wish *lsdl_wish_at(const lsdl_store *store, int32_t id) {
  const lsdl_constraint *c = store->constraints.at[id];
  return c->kind->holds == holds ? (const lsdl_wish *)c : NULL;
}

bool lsdl_awaken_wishes(lsdl_store *store, const lsdl_component *component) {
  LSDL_EACH_ID(id, &store->wishes) {
    const lsdl_wish *wish = lsdl_wish_at(store, id);
    if (!wish || !lsdl_is_part(component, wish->base.scope[0])) continue;
    for (int32_t part = wish->base.origin; part < id; part++) {
      lsdl_constraint *c = store->constraints.at[part];
      if (c->standing == LSDL_WISHED && !lsdl_set_standing(store, c, LSDL_ACTIVE)) return false;
      lsdl_schedule(store, c);
    }
  }
  return lsdl_propagate(store);
}

bool lsdl_is_decided(const lsdl_store *store, const lsdl_wish *wish) {
  for (int32_t i = 1; i < wish->base.arity; i++)
    if (!lsdl_is_fixed(lsdl_dom(store, wish->base.scope[i]))) return false;
  return true;
}

bool lsdl_has_loose_wish(const lsdl_store *store) {
  LSDL_EACH_ID(id, &store->wishes) {
    if (lsdl_wish_at(store, id) && lsdl_wish_at(store, id)->loose) return true;
  }
  return false;
}

bool lsdl_close_decided_wishes(lsdl_store *store) {
  LSDL_EACH_ID(id, &store->wishes) {
    const lsdl_wish *wish = lsdl_wish_at(store, id);
    if (wish && lsdl_is_decided(store, wish) && !lsdl_retire_post(store, wish->base.origin))
      return false;
  }
  return true;
}
