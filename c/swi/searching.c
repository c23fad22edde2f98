/* Predicates for options, the tentative assignment and search. */
#include "store/propagate.h"
#include "swi/predicates.h"
#include "swi/terms.h"

/* Applies a list of Name-Integer. Sets *seeded if the seed is among them. */
static bool get_options(term_t list, lsdl_options *options, bool *seeded) {
  term_t tail = PL_copy_term_ref(list), pair = PL_new_term_ref(), part = PL_new_term_ref();
  if (!tail || !pair || !part) return false;
  while (PL_get_list(tail, pair, tail)) {
    char *name;
    int64_t *field = PL_get_arg(1, pair, part) && PL_get_atom_chars(part, &name)
                         ? lsdl_option_named(options, name)
                         : NULL;
    if (!field || !PL_get_arg(2, pair, part)) return PL_domain_error("lsdl_option", pair);
    if (!PL_get_int64_ex(part, field)) return false;
    *seeded |= field == &options->seed;
  }
  return PL_get_nil_ex(tail);
}

static bool apply_options(lsdl_call *call, term_t list, lsdl_options *options) {
  bool seeded = false;
  if (!get_options(list, options, &seeded)) return false;
  if (seeded) lsdl_searcher_seed(call->engine->searcher, (uint64_t)options->seed);
  return true;
}

static foreign_t new_engine_(term_t settings, term_t blob) {
  lsdl_options defaults = {0};
  bool seeded = false;
  return get_options(settings, &defaults, &seeded) && lsdl_unify_session(blob, &defaults);
}

static foreign_t configure_(term_t state, term_t settings) {
  lsdl_call call;
  if (!lsdl_enter(state, &call)) return FALSE;
  bool applied = apply_options(&call, settings, &call.engine->defaults);
  return lsdl_leave(&call, lsdl_prolog_status(applied));
}

/* Gathers the component, with the bindings whose hooks are still to run. */
static bool gather(lsdl_call *call, const lsdl_var *seeds, int32_t count, term_t table,
                   bool *hooked) {
  lsdl_component *component = &call->engine->component;
  if (!lsdl_component_gather(call->store, component, seeds, count)) return false;
  LSDL_EACH_ID(x, &component->variables) {
    if (!lsdl_absorb_binding(call, table, table + 1, x)) return false;
    *hooked |= lsdl_get_host(table, x, table + 1) && lsdl_is_hooked(table + 1);
  }
  return lsdl_propagate(call->store);
}

static bool unify_component(lsdl_call *call, term_t table, term_t variables) {
  term_t tail = PL_copy_term_ref(variables), head = PL_new_term_ref();
  if (!tail || !head) return false;
  LSDL_EACH_ID(x, &call->engine->component.variables) {
    if (call->store->variables.at[x].auxiliary || !lsdl_get_host(table, x, table + 1)) continue;
    if (!PL_unify_list(tail, head, tail) || !PL_unify(head, table + 1)) return false;
  }
  return PL_unify_nil(tail);
}

static bool unify_values(lsdl_call *call, const lsdl_var *variables, int32_t count,
                         term_t integers) {
  int64_t *values = lsdl_scratch(call->store, count, sizeof *values);
  for (int32_t i = 0; values && i < count; i++)
    values[i] = lsdl_engine_value(call->engine, variables[i]);
  return values ? lsdl_unify_integers(integers, values, count) : PL_resource_error("memory");
}

/* A search that gives up binds nothing, so it keeps what it has pruned only if that fixed nothing.
 */
static bool give_up(lsdl_call *call, term_t result) {
  term_t none = PL_new_nil_ref();
  if (!none) return false;
  if (!lsdl_unify_fixed(call, none)) lsdl_engine_backtrack(call->engine, call->height);
  return PL_unify_term(result, PL_FUNCTOR_CHARS, "gave_up", 1, PL_CHARS,
                       call->engine->timed_out ? "time_limit" : "max_iterations");
}

static lsdl_status search(lsdl_call *call, term_t list, term_t settings, term_t result) {
  lsdl_options options = call->engine->defaults;
  term_t table = PL_new_term_refs(5), values = table + 2, others = table + 3, fixed = table + 4;
  if (!table || !apply_options(call, settings, &options)) return LSDL_RAISED;
  lsdl_get_table(call, table);
  int32_t count;
  bool hooked = lsdl_has_suspended(call);
  const lsdl_var *variables = lsdl_get_variables(call, list, &count);
  if (!variables || !gather(call, variables, count, table, &hooked))
    return lsdl_outcome(call->store, false);
  lsdl_status status = lsdl_engine_solve(call->engine, &options);
  if (status == LSDL_LIMIT) return lsdl_prolog_status(give_up(call, result));
  if (status != LSDL_OK) return status;
  return lsdl_prolog_status(
      unify_values(call, variables, count, values) &&
      (hooked ? unify_component(call, table, others) : PL_unify_nil(others)) &&
      lsdl_unify_fixed(call, fixed) &&
      PL_unify_term(result, PL_FUNCTOR_CHARS, "solution", 3, PL_TERM, values, PL_TERM, others,
                    PL_TERM, fixed));
}

static foreign_t search_(term_t state, term_t variables, term_t settings, term_t result) {
  lsdl_call call;
  return lsdl_enter(state, &call) && lsdl_leave(&call, search(&call, variables, settings, result));
}

static lsdl_status hint(lsdl_call *call, term_t list, term_t integers) {
  int32_t count;
  lsdl_operands operands;
  const lsdl_var *variables = lsdl_get_variables(call, list, &count);
  int64_t *values = variables ? lsdl_scratch(call->store, count, sizeof *values) : NULL;
  if (!values || !lsdl_get_operands(call, integers, &operands) || operands.count != count)
    return lsdl_outcome(call->store, false);
  for (int32_t i = 0; i < count; i++) values[i] = lsdl_clamp(operands.at[i].value);
  return lsdl_searcher_hint(call->engine->searcher, variables, values, count);
}

static foreign_t hint_(term_t state, term_t variables, term_t integers) {
  lsdl_call call;
  return lsdl_enter(state, &call) && lsdl_leave(&call, hint(&call, variables, integers));
}

static bool unify_violated(lsdl_call *call, term_t ids) {
  const lsdl_ids *violated = lsdl_searcher_violated(call->engine->searcher);
  term_t tail = PL_copy_term_ref(ids), head = PL_new_term_ref();
  if (!tail || !head) return false;
  for (int32_t i = 0; i < violated->count; i++)
    if (!PL_unify_list(tail, head, tail) ||
        !PL_unify_integer(head, call->store->constraints.at[violated->at[i]]->origin))
      return false;
  return PL_unify_nil(tail);
}

static foreign_t violated_(term_t state, term_t ids) {
  lsdl_call call;
  if (!lsdl_enter(state, &call)) return FALSE;
  lsdl_status status = lsdl_engine_sync(call.engine);
  if (status == LSDL_OK) status = lsdl_prolog_status(unify_violated(&call, ids));
  return lsdl_leave(&call, status);
}

void lsdl_install_searching(void) {
  LSDL_REGISTER(new_engine_, 2);
  LSDL_REGISTER(configure_, 2);
  LSDL_REGISTER(search_, 4);
  LSDL_REGISTER(hint_, 3);
  LSDL_REGISTER(violated_, 2);
}
