/* Predicates for options, the tentative assignment and search. */
#include "swi/searching.h"

#include "solve/optimiser.h"
#include "store/propagate.h"
#include "swi/predicates.h"
#include "swi/reporting.h"
#include "swi/terms.h"

#include <string.h>

/* From a list of [Selection, Order, Split, Seed]-Operands, into scratch memory. */
static bool get_branching(lsdl_call *call, term_t list) {
  term_t tail = PL_copy_term_ref(list), pair = PL_new_term_ref(), part = PL_new_term_ref();
  const lsdl_phase **end = &call->engine->prover.branching;
  for (*end = NULL; tail && pair && part && PL_get_list(tail, pair, tail);) {
    lsdl_operands codes, operands;
    if (!PL_get_arg(1, pair, part) || !lsdl_get_operands(call, part, &codes) || codes.count < 4 ||
        !PL_get_arg(2, pair, part) || !lsdl_get_operands(call, part, &operands))
      return PL_exception(0) ? false : PL_domain_error("lsdl_phase", pair);
    lsdl_phase *phase = lsdl_scratch(call->store, 1, sizeof *phase);
    lsdl_var *variables = lsdl_scratch(call->store, operands.count, sizeof *variables);
    if (!phase || !variables) return PL_resource_error("memory");
    phase->ordering =
        (lsdl_ordering){(lsdl_selection)codes.at[0].value, (lsdl_value_order)codes.at[1].value,
                        (lsdl_split)codes.at[2].value, (uint64_t)codes.at[3].value};
    for (int32_t i = 0; i < operands.count; i++)
      if (operands.at[i].var != LSDL_NO_VAR) variables[phase->count++] = operands.at[i].var;
    phase->variables = variables, *end = phase, end = &phase->next;
  }
  return !PL_exception(0);
}

/* Applies a list of Name-Integer, and for a search branching-Phases. Sets *seeded if the seed is
 * among them. */
static bool get_options(lsdl_call *call, term_t list, lsdl_options *options, bool *seeded) {
  term_t tail = PL_copy_term_ref(list), pair = PL_new_term_ref(), part = PL_new_term_ref();
  if (!tail || !pair || !part) return false;
  while (PL_get_list(tail, pair, tail)) {
    char *name = NULL;
    if (!PL_get_arg(1, pair, part) || !PL_get_atom_chars(part, &name) || !PL_get_arg(2, pair, part))
      return PL_domain_error("lsdl_option", pair);
    if (call && !strcmp(name, "branching")) {
      if (!get_branching(call, part)) return false;
      continue;
    }
    int64_t *field = lsdl_option_named(options, name);
    if (!field) return PL_domain_error("lsdl_option", pair);
    if (!PL_get_int64_ex(part, field)) return false;
    *seeded |= field == &options->seed;
  }
  return PL_get_nil_ex(tail);
}

static bool apply_options(lsdl_call *call, term_t list, lsdl_options *options) {
  bool seeded = false;
  if (!get_options(call, list, options, &seeded)) return false;
  lsdl_limit_memory(call, options);
  if (seeded) lsdl_searcher_seed(call->engine->searcher, (uint64_t)options->seed);
  return true;
}

static foreign_t new_engine_(term_t settings, term_t blob) {
  lsdl_options defaults = {0};
  bool seeded = false;
  return get_options(NULL, settings, &defaults, &seeded) && lsdl_unify_session(blob, &defaults);
}

static foreign_t close_engine_(term_t blob) { return lsdl_close_session(blob), TRUE; }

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

lsdl_status lsdl_read_request(lsdl_call *call, term_t list, term_t settings, lsdl_request *r) {
  *r = (lsdl_request){call, call->engine->defaults, .hooked = lsdl_has_suspended(call)};
  if (!(r->table = PL_new_term_refs(2)) || !apply_options(call, settings, &r->options))
    return LSDL_RAISED;
  lsdl_get_table(call, r->table);
  lsdl_start_watching(&call->session->watch, &r->options);
  r->variables = lsdl_get_variables(call, list, &r->count);
  return lsdl_outcome(call->store,
                      r->variables && gather(call, r->variables, r->count, r->table, &r->hooked));
}

static lsdl_status search(lsdl_call *call, term_t list, term_t settings, term_t result) {
  lsdl_request r;
  term_t values = PL_new_term_refs(3), others = values + 1, fixed = values + 2;
  lsdl_status status = values ? lsdl_read_request(call, list, settings, &r) : LSDL_RAISED;
  if (status != LSDL_OK) return status;
  lsdl_watch *watch = &call->session->watch;
  if (!lsdl_start_reporting(watch, &r.options)) return LSDL_RAISED;
  bool assuming = call->store->dormant.count;
  if (assuming && r.options.preset == call->engine->defaults.preset) {
    /* Repairs have often met the assumptions already, and then they need not propagate. */
    if ((status = lsdl_engine_sync(call->engine)) != LSDL_OK) return status;
    assuming = lsdl_searcher_violated(call->engine->searcher)->count;
  }
  int32_t root = assuming ? lsdl_checkpoint(call->store) : 0;
  if (assuming && (status = lsdl_outcome(call->store, lsdl_awaken(call->store))) != LSDL_OK)
    return status;
  status = lsdl_engine_solve(call->engine, &r.options);
  if (!lsdl_report_outcome(watch, status)) return LSDL_RAISED;
  if (status != LSDL_OK && status != LSDL_LIMIT) return status;
  lsdl_take_sample(watch);
  if (assuming) lsdl_backtrack(call->store, root);
  if (status == LSDL_LIMIT) return lsdl_prolog_status(give_up(call, result));
  return lsdl_prolog_status(
      unify_values(call, r.variables, r.count, values) &&
      (r.hooked ? unify_component(call, r.table, others) : PL_unify_nil(others)) &&
      lsdl_unify_fixed(call, fixed) &&
      PL_unify_term(result, PL_FUNCTOR_CHARS, "solution", 3, PL_TERM, values, PL_TERM, others,
                    PL_TERM, fixed));
}

static foreign_t search_(term_t state, term_t variables, term_t settings, term_t result) {
  lsdl_call call;
  return lsdl_enter(state, &call) && lsdl_leave(&call, search(&call, variables, settings, result));
}

static bool announce(void *listener, const lsdl_quest *q) {
  const lsdl_request *r = listener;
  lsdl_watch *watch = &r->call->session->watch;
  if (watch->trace.numbers.capacity && (q->improved == 1 || lsdl_seconds() >= watch->trace.due))
    lsdl_take_sample(watch);
  if (!lsdl_report_outcome(watch, LSDL_OK)) return false;
  if (PL_is_atom(r->listener)) return true;
  if (PL_exception(0)) return false;
  fid_t frame = PL_open_foreign_frame();
  term_t arguments = frame ? PL_new_term_refs(3) : 0, values = arguments + 1, value = arguments + 2;
  bool called = arguments && PL_put_term(arguments, r->listener) && PL_put_nil(values);
  for (int32_t i = r->count - 1; called && i >= 0; i--)
    called =
        PL_put_int64(value, lsdl_best(q, r->variables[i])) && PL_cons_list(values, value, values);
  called = called && PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION,
                                       PL_predicate("announce", 2, "lsdl_progress"), arguments);
  if (frame) (called ? PL_discard_foreign_frame : PL_close_foreign_frame)(frame);
  return called || !PL_exception(0);
}

enum { RANK, TARGET, GAP_NUMERATOR, GAP_DENOMINATOR, LISTENING, FIRST_COST };

/* From a list of those. */
static bool get_aims(lsdl_call *call, term_t list, lsdl_aims *aims) {
  lsdl_operands operands;
  if (!lsdl_get_operands(call, list, &operands) || operands.count <= FIRST_COST) return false;
  const lsdl_operand *at = operands.at;
  lsdl_var *ranks = lsdl_scratch(call->store, operands.count - FIRST_COST, sizeof *ranks);
  if (!ranks) return false;
  *aims = (lsdl_aims){ranks,
                      operands.count - FIRST_COST,
                      (int32_t)at[RANK].value,
                      lsdl_widen(at[TARGET].value),
                      .announce = announce,
                      .gap = {at[GAP_NUMERATOR].value, at[GAP_DENOMINATOR].value}};
  call->session->watch.listening = at[LISTENING].value;
  for (int32_t i = 0; i < aims->count; i++)
    if ((ranks[i] = lsdl_variable_of(call->store, at[FIRST_COST + i])) == LSDL_NO_VAR) return false;
  return true;
}

static lsdl_status optimise(lsdl_call *call, lsdl_request *r, term_t list, term_t result,
                            term_t bound) {
  lsdl_aims aims;
  bool optimal = false;
  term_t values = PL_new_term_ref();
  if (!values) return LSDL_RAISED;
  if (r->hooked) return lsdl_prolog_status(PL_unify_atom_chars(result, "hooked"));
  lsdl_watch *watch = &call->session->watch;
  if (!lsdl_start_reporting(watch, &r->options)) return LSDL_RAISED;
  lsdl_status status =
      lsdl_outcome(call->store, get_aims(call, list, &aims) && lsdl_awaken(call->store));
  aims.listener = r;
  if (status == LSDL_OK)
    status = lsdl_optimise(call->engine, &r->options, aims, r->variables, r->count, &optimal);
  /* Each solution has been reported as it came. */
  if (!lsdl_report_outcome(watch, status == LSDL_OK ? LSDL_LIMIT : status)) return LSDL_RAISED;
  if (status != LSDL_OK && status != LSDL_LIMIT) return status;
  if (!lsdl_unify_bound(bound, lsdl_shown_bound(call->engine))) return lsdl_prolog_status(false);
  if (status == LSDL_LIMIT) return lsdl_prolog_status(give_up(call, result));
  return lsdl_prolog_status(unify_values(call, r->variables, r->count, values) &&
                            PL_unify_term(result, PL_FUNCTOR_CHARS,
                                          optimal ? "optimal" : "satisfied", 1, PL_TERM, values));
}

static foreign_t optimise_(term_t state, term_t variables, term_t aims, term_t settings,
                           term_t listener, term_t result, term_t bound) {
  lsdl_call call;
  lsdl_request r;
  if (!lsdl_enter(state, &call)) return FALSE;
  call.engine->component.through_wishes = true;
  lsdl_status status = lsdl_read_request(&call, variables, settings, &r);
  call.engine->component.through_wishes = false;
  r.listener = listener;
  if (status == LSDL_OK) status = optimise(&call, &r, aims, result, bound);
  lsdl_engine_backtrack(call.engine, call.height);
  return lsdl_leave(&call, status);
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
  LSDL_REGISTER(close_engine_, 1);
  LSDL_REGISTER(configure_, 2);
  LSDL_REGISTER(search_, 4);
  LSDL_REGISTER(optimise_, 7);
  LSDL_REGISTER(hint_, 3);
  LSDL_REGISTER(violated_, 2);
}
