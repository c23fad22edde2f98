/* Predicates that tell which wishes a search is to count. */
#include "constraints/gauge.h"
#include "constraints/logic/wish.h"
#include "swi/predicates.h"
#include "swi/terms.h"

enum { MAX_PASSES = 16 };

/* Set once, when the library loads. */
static functor_t wish_functor;

/* Marks the constraint's outputs if all its inputs are marked or fixed. True if that is news. */
static bool follow(const lsdl_store *store, const lsdl_constraint *c, lsdl_idset *marked) {
  int32_t before = marked->count;
  if (!c->eager || c->standing == LSDL_DORMANT) return false;
  for (int32_t i = 0; i < c->arity; i++)
    if (!lsdl_can_compute(c, i) && !lsdl_idset_has(marked, c->scope[i]) &&
        !lsdl_is_fixed(lsdl_dom(store, c->scope[i])))
      return false;
  for (int32_t i = 0; i < c->arity; i++) lsdl_idset_add(marked, c->scope[i]);
  return marked->count > before;
}

/* Marks the variables, and those that propagation will fix once they are fixed. */
static bool mark_decided_by(lsdl_call *call, const lsdl_var *variables, int32_t count,
                            lsdl_idset *marked) {
  lsdl_store *store = call->store;
  if (!lsdl_idset_reserve(&store->heap, marked, store->domains.count))
    return lsdl_fault(store, LSDL_NO_MEMORY);
  for (int32_t i = 0; i < count; i++) lsdl_idset_add(marked, variables[i]);
  bool news = true;
  for (int32_t pass = 0; news && pass < MAX_PASSES; pass++) {
    news = false;
    LSDL_EACH_ID(id, &call->engine->component.constraints) {
      news |= follow(store, store->constraints.at[id], marked);
      if (!lsdl_spend(store, 5 * (int64_t)store->constraints.at[id]->arity)) return false;
    }
  }
  return true;
}

static bool unify_wishes(lsdl_call *call, const lsdl_idset *marked, term_t list) {
  const lsdl_store *store = call->store;
  term_t table = PL_new_term_refs(4), tail = table + 1, head = table + 2, truth = table + 3;
  if (!table || !PL_put_term(tail, list)) return false;
  lsdl_get_table(call, table);
  LSDL_EACH_ID(id, &store->wishes) {
    const lsdl_wish *wish = lsdl_wish_at(store, id);
    if (!wish) continue;
    lsdl_var x = wish->base.scope[0];
    bool fixed = lsdl_is_fixed(lsdl_dom(store, x));
    if (marked ? fixed || !lsdl_idset_has(marked, x)
               : !lsdl_idset_has(&call->engine->component.constraints, id) &&
                     !lsdl_is_decided(store, wish))
      continue;
    if (!(fixed ? PL_put_int64(truth, lsdl_dom(store, x)->min) : lsdl_get_host(table, x, truth)) ||
        !PL_unify_list(tail, head, tail) ||
        !PL_unify_term(head, PL_FUNCTOR, wish_functor, PL_INT, wish->base.origin, PL_INT64,
                       wish->weight, PL_TERM, truth))
      return false;
  }
  return PL_unify_nil(tail);
}

static lsdl_status list_wishes(lsdl_call *call, term_t list, bool decided_only, term_t wishes) {
  int32_t count;
  lsdl_idset marked = {0};
  const lsdl_var *variables = lsdl_get_variables(call, list, &count);
  call->engine->component.through_wishes = true;
  lsdl_status status = lsdl_outcome(
      call->store,
      variables && lsdl_component_gather(call->store, &call->engine->component, variables, count) &&
          (!decided_only || mark_decided_by(call, variables, count, &marked)));
  call->engine->component.through_wishes = false;
  if (status == LSDL_OK)
    status = lsdl_prolog_status(unify_wishes(call, decided_only ? &marked : NULL, wishes));
  lsdl_idset_release(&call->store->heap, &marked);
  return status;
}

static foreign_t wishes_(term_t state, term_t variables, term_t decided, term_t wishes) {
  lsdl_call call;
  int decided_only;
  return PL_get_bool_ex(decided, &decided_only) && lsdl_enter(state, &call) &&
         lsdl_leave(&call, list_wishes(&call, variables, decided_only, wishes));
}

static foreign_t awaken_wishes_(term_t state, term_t truths, term_t fixed) {
  lsdl_call call;
  int32_t count;
  if (!lsdl_enter(state, &call)) return FALSE;
  lsdl_component *component = &call.engine->component;
  const lsdl_var *variables = lsdl_get_variables(&call, truths, &count);
  lsdl_status status = lsdl_outcome(
      call.store, variables && lsdl_component_gather(call.store, component, variables, count) &&
                      lsdl_awaken_wishes(call.store, component));
  return lsdl_leave(&call, status == LSDL_OK ? lsdl_prolog_status(lsdl_unify_fixed(&call, fixed))
                                             : status);
}

static foreign_t close_wishes_(term_t state) {
  lsdl_call call;
  return lsdl_enter(state, &call) &&
         lsdl_leave(&call, lsdl_outcome(call.store, lsdl_close_decided_wishes(call.store)));
}

void lsdl_install_wishes(void) {
  wish_functor = PL_new_functor(PL_new_atom("wish"), 3);
  LSDL_REGISTER(wishes_, 4);
  LSDL_REGISTER(awaken_wishes_, 3);
  LSDL_REGISTER(close_wishes_, 1);
}
