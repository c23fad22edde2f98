/* Predicates that search for labeling/2. They change nothing: Prolog takes the steps they find. */
#include "solve/labeling.h"
#include "store/propagate.h"
#include "swi/predicates.h"
#include "swi/terms.h"

enum { SELECTION, ORDER, SPLIT, SEED, PATIENCE, SETTINGS };

/* Set once, when the library loads. */
static functor_t take_functor, skip_functor;

/* Prolog cannot see the bounds that only assumptions give. */
static bool awaken(lsdl_call *call, const lsdl_ordered *search, term_t variables) {
  if (!lsdl_awaken(call->store)) return false;
  for (int32_t i = 0; i < search->count; i++)
    if (!lsdl_is_finite(lsdl_dom(call->store, search->variables[i])))
      return PL_instantiation_error(variables) || lsdl_fault(call->store, LSDL_RAISED);
  return true;
}

static bool get_search(lsdl_call *call, term_t variables, term_t list, term_t resumed,
                       lsdl_ordered *search, lsdl_patience *patience) {
  lsdl_operands settings;
  int32_t resumed_count;
  *search = (lsdl_ordered){.tree = lsdl_ordered_tree(call->store, &call->engine->counts.nodes)};
  search->variables = lsdl_get_variables(call, variables, &search->count);
  const lsdl_var *last =
      search->variables ? lsdl_get_variables(call, resumed, &resumed_count) : NULL;
  if (!last || !lsdl_get_operands(call, list, &settings) || settings.count != SETTINGS)
    return false;
  search->resumed = resumed_count ? *last : LSDL_NO_VAR;
  search->ordering = (lsdl_ordering){
      (lsdl_selection)settings.at[SELECTION].value, (lsdl_value_order)settings.at[ORDER].value,
      (lsdl_split)settings.at[SPLIT].value, (uint64_t)settings.at[SEED].value};
  *patience = (lsdl_patience)settings.at[PATIENCE].value;
  lsdl_start_watching(&call->session->watch, &call->engine->defaults);
  return !call->store->dormant.count || awaken(call, search, variables);
}

static bool unify_interval_bound(term_t term, lsdl_wide bound) {
  return lsdl_unify_bound(term, lsdl_is_value(bound) ? (int64_t)bound
                                : bound < 0          ? LSDL_INF
                                                     : LSDL_SUP);
}

/* A list of take([Var, Low, High]) and skip([Var, Low, High]). */
static bool unify_path(const lsdl_call *call, const lsdl_tree *tree, term_t steps) {
  term_t tail = PL_new_term_refs(5), step = tail + 1, part = tail + 2, table = tail + 3,
         host = tail + 4;
  if (!tail || !PL_put_term(tail, steps)) return false;
  lsdl_get_table(call, table);
  for (int32_t i = 0; i < tree->path.count; i++) {
    const lsdl_frame *frame = &tree->path.at[i];
    if (!PL_unify_list(tail, step, tail) ||
        !PL_unify_functor(step, frame->refuted ? skip_functor : take_functor) ||
        !PL_get_arg(1, step, step) || !lsdl_get_host(table, frame->branch.var, host) ||
        !PL_unify_list(step, part, step) || !PL_unify(part, host) ||
        !PL_unify_list(step, part, step) ||
        !unify_interval_bound(part, frame->branch.interval.low) ||
        !PL_unify_list(step, part, step) ||
        !unify_interval_bound(part, frame->branch.interval.high) || !PL_unify_nil(step))
      return false;
  }
  return PL_unify_nil(tail);
}

static lsdl_status label(lsdl_call *call, lsdl_ordered *search, lsdl_patience patience, term_t path,
                         term_t integers) {
  int64_t *values = lsdl_scratch(call->store, search->count, sizeof *values);
  if (!values) return LSDL_NO_MEMORY;
  bool ordered = false;
  lsdl_status status = lsdl_label(call->engine, search, patience, values, &ordered);
  if (status != LSDL_OK && status != LSDL_OVERFLOW) return status;
  return lsdl_prolog_status(
      (!ordered || unify_path(call, &search->tree, path)) &&
      (status == LSDL_OVERFLOW || lsdl_unify_integers(integers, values, search->count)));
}

static foreign_t label_(term_t state, term_t variables, term_t settings, term_t resumed,
                        term_t path, term_t values) {
  lsdl_call call;
  lsdl_ordered search;
  lsdl_patience patience;
  if (!lsdl_enter(state, &call)) return FALSE;
  lsdl_status status = get_search(&call, variables, settings, resumed, &search, &patience)
                           ? label(&call, &search, patience, path, values)
                           : lsdl_outcome(call.store, false);
  lsdl_tree_release(&search.tree);
  lsdl_backtrack(call.store, call.height);
  return lsdl_leave(&call, status);
}

static foreign_t minimum_(term_t state, term_t variables, term_t settings, term_t index,
                          term_t least) {
  lsdl_call call;
  lsdl_ordered search;
  lsdl_patience patience;
  lsdl_var objective;
  int64_t value;
  term_t none = PL_new_nil_ref();
  if (!none || !lsdl_enter(state, &call)) return FALSE;
  lsdl_status status =
      lsdl_outcome(call.store, get_search(&call, variables, settings, none, &search, &patience));
  if (status == LSDL_OK) status = lsdl_prolog_status(lsdl_get_index(&call, index, &objective));
  if (status == LSDL_OK) status = lsdl_minimise(call.engine, &search, objective, &value);
  if (status == LSDL_OK) status = lsdl_prolog_status(lsdl_unify_bound(least, value));
  lsdl_tree_release(&search.tree);
  lsdl_backtrack(call.store, call.height);
  return lsdl_leave(&call, status);
}

void lsdl_install_labeling(void) {
  take_functor = PL_new_functor(PL_new_atom("take"), 1);
  skip_functor = PL_new_functor(PL_new_atom("skip"), 1);
  LSDL_REGISTER(label_, 6);
  LSDL_REGISTER(minimum_, 5);
}
