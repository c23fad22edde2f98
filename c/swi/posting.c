/* Predicates that change the store. Each propagates, repairs, and reports what it has fixed. */
#include "constraints/logic/alias.h"
#include "store/propagate.h"
#include "swi/predicates.h"
#include "swi/terms.h"

/* Looking at one variable for a binding costs about this much. */
enum { TICKS_PER_LOOK = 32 };

/* An overflow undoes the call, and reports which older post caused it, or -1. */
static lsdl_status report(lsdl_call *call, lsdl_status status, term_t fixed) {
  if (status == LSDL_OK) return lsdl_prolog_status(lsdl_unify_fixed(call, fixed));
  if (status != LSDL_OVERFLOW) return status;
  const lsdl_constraint *culprit = call->store->culprit;
  int32_t id = culprit && culprit->id < call->constraints ? culprit->origin : -1;
  lsdl_engine_backtrack(call->engine, call->height);
  return lsdl_prolog_status(PL_unify_term(fixed, PL_FUNCTOR_CHARS, "overflow", 1, PL_INT, id));
}

static lsdl_status propagate(lsdl_call *call, bool consistent) {
  return lsdl_outcome(call->store, consistent && lsdl_propagate(call->store));
}

static lsdl_status repair(lsdl_call *call, lsdl_status status) {
  return status == LSDL_OK && !lsdl_in_batch(call) ? lsdl_engine_repair(call->engine) : status;
}

static foreign_t finish(lsdl_call *call, bool consistent, term_t fixed) {
  return lsdl_leave(call, report(call, repair(call, propagate(call, consistent)), fixed));
}

/* For steps towards a solution, which the plain evaluator checks, and which need no repair. */
static foreign_t finish_step(lsdl_call *call, bool consistent, term_t fixed) {
  lsdl_status status = propagate(call, consistent);
  if (status == LSDL_OK) {
    status = lsdl_check_fixed_since(call->store, call->height);
    if (status == LSDL_FAILED) status = LSDL_CHECK_FAILED;
  }
  return lsdl_leave(call, report(call, status, fixed));
}

static bool unified(lsdl_call *call, bool succeeded) {
  return lsdl_succeeded(call->store, lsdl_prolog_status(succeeded));
}

/* Replaces the table by a copy, unified with larger, if it has no room for every variable. */
static bool enlarge_table(const lsdl_call *call, term_t table, int32_t used, term_t larger) {
  atom_t name;
  size_t size, needed = (size_t)call->store->domains.count;
  if (!PL_get_name_arity(table, &name, &size)) return false;
  if (needed <= size) return true;
  size_t kept = LSDL_MIN(size, (size_t)used);
  while (size < needed) size *= 2;
  term_t host = PL_new_term_ref();
  if (!host || !PL_unify_functor(larger, PL_new_functor(name, size))) return false;
  for (size_t place = 1; place <= kept; place++) {
    _PL_get_arg(place, table, host);
    if (!PL_unify_arg(place, larger, host)) return false;
  }
  return PL_put_term(table, larger);
}

/* Numbers the hosts from x on, and enters them in the table. */
static bool number_hosts(lsdl_call *call, term_t hosts, lsdl_var x, term_t larger) {
  term_t table = PL_new_term_refs(5), host = table + 1, tail = table + 2, index = table + 3;
  if (!unified(call, table && PL_put_term(tail, hosts))) return false;
  lsdl_get_table(call, table);
  if (!unified(call, enlarge_table(call, table, x, larger))) return false;
  for (; x < call->store->domains.count; x++)
    if (!unified(call,
                 PL_get_list(tail, host, tail) && lsdl_get_index_term(host, call->token, index) &&
                     PL_unify_integer(index, x) && PL_unify_arg((size_t)x + 1, table, host)) ||
        !lsdl_spend(call->store, 20))
      return false;
  return true;
}

static foreign_t new_variables_(term_t state, term_t hidden, term_t hosts, term_t larger) {
  lsdl_call call;
  int auxiliary;
  size_t count;
  if (PL_skip_list(hosts, 0, &count) != PL_LIST) return PL_type_error("list", hosts) != 0;
  if (!PL_get_bool_ex(hidden, &auxiliary) || !lsdl_enter_owing(state, &call)) return FALSE;
  lsdl_var first = call.store->domains.count;
  bool made = true;
  while (made && count--)
    made = lsdl_new_variable(call.store, auxiliary) != LSDL_NO_VAR && lsdl_spend(call.store, 10);
  made = made && number_hosts(&call, hosts, first, larger);
  return lsdl_leave(&call, lsdl_outcome(call.store, made));
}

static foreign_t post(lsdl_call *call, term_t form, term_t id, term_t fixed) {
  lsdl_begin_post(call->store, call->engine->defaults.propagation);
  bool posted = lsdl_post_term(call, form);
  if (call->met_stranger) {
    lsdl_engine_backtrack(call->engine, call->height);
    return lsdl_leave(call, LSDL_OK);
  }
  int32_t origin = call->store->constraints.count > call->constraints ? call->constraints : -1;
  posted = posted && lsdl_propagate_post(call->store, lsdl_in_atomic_change(call));
  lsdl_status status = repair(call, lsdl_outcome(call->store, posted));
  if (status == LSDL_OK) status = lsdl_prolog_status(PL_unify_integer(id, origin));
  return lsdl_leave(call, report(call, status, fixed));
}

static foreign_t post_(term_t state, term_t form, term_t id, term_t fixed) {
  lsdl_call call;
  return lsdl_enter_owing(state, &call) && post(&call, form, id, fixed);
}

static foreign_t define_(term_t state, term_t index, term_t host, term_t form, term_t id,
                         term_t fixed) {
  lsdl_call call;
  term_t slot = PL_new_term_ref();
  if (!slot || !lsdl_enter_owing(state, &call)) return FALSE;
  lsdl_get_table(&call, slot);
  if (!lsdl_get_host(slot, call.store->domains.count, slot)) return lsdl_leave(&call, LSDL_OK);
  lsdl_var x = lsdl_new_variable(call.store, false);
  if (x == LSDL_NO_VAR || !unified(&call, PL_unify_integer(index, x) && PL_unify(slot, host)))
    return lsdl_leave(&call, lsdl_outcome(call.store, false));
  return post(&call, form, id, fixed);
}

bool lsdl_absorb_binding(const lsdl_call *call, term_t table, term_t scratch, lsdl_var x) {
  int64_t value;
  if (lsdl_is_fixed(lsdl_dom(call->store, x)) || !lsdl_get_host(table, x, scratch) ||
      !PL_is_integer(scratch) || !PL_get_int64(scratch, &value) || !lsdl_is_value(value))
    return true;
  return lsdl_fix(call->store, x, value);
}

/* One unification can bind many variables, whose hooks then run one by one, and each would prune
 * all the others. So when hooks have cost more than a look at every variable would, take that look.
 */
static bool absorb_bindings(lsdl_call *call) {
  int32_t count = call->store->domains.count;
  if (call->session->binding_work < TICKS_PER_LOOK * (int64_t)count) return true;
  call->session->binding_work = 0;
  term_t table = PL_new_term_refs(2);
  if (!unified(call, table)) return false;
  lsdl_get_table(call, table);
  for (lsdl_var x = 0; x < count; x++)
    if (!lsdl_absorb_binding(call, table, table + 1, x)) return false;
  return true;
}

static bool bind(lsdl_call *call, lsdl_var x, term_t integer) {
  int64_t value, start = call->store->meter.work;
  if (!PL_get_int64(integer, &value) || !lsdl_is_value(value)) {
    term_t zero = PL_new_term_ref();
    return unified(call, zero && PL_put_integer(zero, 0)) &&
           lsdl_fix(call->store, x, PL_compare(integer, zero) * (lsdl_wide)INT64_MAX);
  }
  if (lsdl_is_fixed(lsdl_dom(call->store, x))) return value == lsdl_dom(call->store, x)->min;
  bool consistent =
      lsdl_fix(call->store, x, value) && absorb_bindings(call) && lsdl_propagate(call->store);
  call->session->binding_work += call->store->meter.work - start;
  return consistent;
}

static foreign_t bind_(term_t state, term_t index, term_t integer, term_t fixed) {
  lsdl_call call;
  lsdl_var x;
  if (!lsdl_enter_owing(state, &call)) return FALSE;
  bool bound = unified(&call, lsdl_get_index(&call, index, &x)) && bind(&call, x, integer);
  return finish(&call, bound, fixed);
}

static bool assign(lsdl_call *call, term_t variables, term_t integers) {
  lsdl_operands targets, values;
  if (!lsdl_get_operands(call, variables, &targets) ||
      !lsdl_get_operands(call, integers, &values) || targets.count != values.count)
    return false;
  for (int32_t i = 0; i < targets.count; i++) {
    lsdl_operand target = targets.at[i];
    if (target.var == LSDL_NO_VAR ? target.value != values.at[i].value
                                  : !lsdl_fix(call->store, target.var, values.at[i].value))
      return false;
  }
  return true;
}

static foreign_t assign_(term_t state, term_t variables, term_t integers, term_t fixed) {
  lsdl_call call;
  return lsdl_enter(state, &call) && finish_step(&call, assign(&call, variables, integers), fixed);
}

static foreign_t decide_(term_t state, term_t branch, term_t side, term_t fixed) {
  lsdl_call call;
  lsdl_operands operands;
  int inside;
  if (!PL_get_bool_ex(side, &inside) || !lsdl_enter(state, &call)) return FALSE;
  bool narrowed = lsdl_get_operands(&call, branch, &operands) && operands.count == 3 &&
                  operands.at[0].var != LSDL_NO_VAR &&
                  (inside ? lsdl_set_bounds : lsdl_remove_between)(
                      call.store, operands.at[0].var, lsdl_widen(operands.at[1].value),
                      lsdl_widen(operands.at[2].value));
  return finish_step(&call, narrowed, fixed);
}

static foreign_t repair_(term_t state, term_t fixed) {
  lsdl_call call;
  return lsdl_enter_owing(state, &call) && finish(&call, lsdl_pay(call.store), fixed);
}

static foreign_t retire_(term_t state, term_t id, term_t surely) {
  lsdl_call call;
  int32_t origin;
  int always;
  if (!PL_get_bool_ex(surely, &always) || !lsdl_enter_owing(state, &call)) return FALSE;
  bool retired = unified(&call, PL_get_integer_ex(id, &origin)) &&
                 (always ? lsdl_retire_post : lsdl_retire_small_post)(call.store, origin);
  return lsdl_leave(&call, lsdl_outcome(call.store, retired));
}

static foreign_t merge_(term_t state, term_t kept, term_t dropped, term_t fixed) {
  lsdl_call call;
  lsdl_var x, y;
  if (!lsdl_enter_owing(state, &call)) return FALSE;
  bool merged =
      unified(&call, lsdl_get_index(&call, kept, &x) && lsdl_get_index(&call, dropped, &y)) &&
      lsdl_merge_variables(call.store, x, y);
  return finish(&call, merged, fixed);
}

static foreign_t report_narrowing_(term_t state, term_t index) {
  lsdl_call call;
  lsdl_var x;
  if (!lsdl_enter(state, &call)) return FALSE;
  bool found = lsdl_get_index(&call, index, &x);
  if (found) call.store->variables.at[x].reported = call.session->reporting = true;
  return lsdl_leave(&call, lsdl_prolog_status(found));
}

void lsdl_install_posting(void) {
  LSDL_REGISTER(new_variables_, 4);
  LSDL_REGISTER(post_, 4);
  LSDL_REGISTER(define_, 6);
  LSDL_REGISTER(bind_, 4);
  LSDL_REGISTER(assign_, 4);
  LSDL_REGISTER(decide_, 4);
  LSDL_REGISTER(repair_, 2);
  LSDL_REGISTER(retire_, 3);
  LSDL_REGISTER(merge_, 4);
  LSDL_REGISTER(report_narrowing_, 2);
}
