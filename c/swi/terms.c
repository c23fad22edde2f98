#include "swi/terms.h"

enum {
  MAX_LISTS = 8,
  MAX_SMALL_NODES = 64,
  SIZE_CHECK_AT = 1 << 18 /* nodes; counting is much cheaper than reading */
};

/* Set once, when the library loads. */
#define COUNT_OPERATOR(name, functor, arity) +1 /* NOLINT(bugprone-macro-parentheses) */
static functor_t operator_functors[0 LSDL_OPERATORS(COUNT_OPERATOR)];
static functor_t attribute_functor, marked_functors[2], assumed_functor, reified_functor,
    eager_functor;
static functor_t rows_functor, list_functor, predicate_functor;
static atom_t attribute_name, inf_atom, sup_atom;

void lsdl_install_terms(void) {
  functor_t *next = operator_functors;
#define MAKE_FUNCTOR(name, functor, arity) *next++ = PL_new_functor(PL_new_atom(functor), arity);
  LSDL_OPERATORS(MAKE_FUNCTOR)
  marked_functors[0] = PL_new_functor(PL_new_atom("#"), 1);
  marked_functors[1] = PL_new_functor(PL_new_atom("?"), 1);
  attribute_functor = PL_new_functor(PL_new_atom("att"), 3);
  assumed_functor = PL_new_functor(PL_new_atom("assumed"), 1);
  reified_functor = PL_new_functor(PL_new_atom("reified"), 2);
  eager_functor = PL_new_functor(PL_new_atom("eager"), 1);
  rows_functor = PL_new_functor(PL_new_atom("rows"), 2);
  predicate_functor = PL_new_functor(PL_new_atom("predicate"), 1);
  list_functor = PL_new_functor(ATOM_dot, 2);
  attribute_name = PL_new_atom("lsdl_store");
  inf_atom = PL_new_atom("inf"), sup_atom = PL_new_atom("sup");
}

static bool raised(lsdl_call *call) {
  return call->store->fault == LSDL_OK && lsdl_fault(call->store, LSDL_RAISED);
}

static bool is_our_attribute(term_t attribute, term_t scratch) {
  atom_t name;
  _PL_get_arg(1, attribute, scratch);
  return PL_get_atom(scratch, &name) && name == attribute_name;
}

bool lsdl_is_hooked(term_t term) {
  term_t chain = PL_new_term_refs(2);
  bool hooked = false;
  if (!chain) return true;
  if (PL_get_attr(term, chain))
    for (; !hooked && PL_is_functor(chain, attribute_functor); _PL_get_arg(3, chain, chain))
      hooked = !is_our_attribute(chain, chain + 1);
  PL_reset_term_refs(chain);
  return hooked;
}

bool lsdl_get_index_term(term_t term, term_t token, term_t scratch) {
  term_t part = scratch, chain = scratch + 1;
  bool attributed = PL_get_attr(term, chain);
  while (attributed && !is_our_attribute(chain, part)) {
    _PL_get_arg(3, chain, chain);
    attributed = PL_is_functor(chain, attribute_functor);
  }
  if (attributed) _PL_get_arg(2, chain, chain);
  if (!attributed || !PL_get_arg(2, chain, part) || PL_compare(part, token)) return false;
  _PL_get_arg(1, chain, part);
  return true;
}

/* Scratch is two term references. False without an exception for a stranger. */
static bool get_variable(lsdl_call *call, term_t term, term_t scratch, lsdl_var *x) {
  if (lsdl_get_index_term(term, call->token, scratch))
    return lsdl_get_index(call, scratch, x) &&
           (!call->capture || (*x = lsdl_stand_in(call->capture, *x)) != LSDL_NO_VAR);
  call->met_stranger = true;
  return false;
}

static bool get_operand(lsdl_call *call, term_t term, term_t scratch, lsdl_operand *operand) {
  *operand = (lsdl_operand){LSDL_NO_VAR, 0};
  if (PL_is_variable(term)) return get_variable(call, term, scratch, &operand->var);
  if (!PL_is_integer(term)) return PL_type_error("integer", term);
  return (PL_get_int64(term, &operand->value) && lsdl_is_value(operand->value)) ||
         lsdl_fault(call->store, LSDL_OVERFLOW);
}

static bool get_operator(functor_t functor, lsdl_operator *op) {
  for (int32_t i = 0; i < LSDL_LENGTH(operator_functors); i++)
    if (operator_functors[i] == functor) {
      *op = (lsdl_operator)(LSDL_VARIABLE + 1 + i);
      return true;
    }
  return false;
}

/* Reads the term's own node. Overwrites the term if it is a marked variable such as #(X). */
static bool get_node(lsdl_call *call, term_t term, term_t scratch, bool is_truth, lsdl_node *node) {
  functor_t functor;
  int type = PL_term_type(term);
  if (type == PL_VARIABLE) {
    lsdl_var x = 0;
    if (!get_variable(call, term, scratch, &x)) return false;
    *node = (lsdl_node){.op = LSDL_VARIABLE, .value = x};
    return true;
  }
  if (type == PL_TERM && PL_get_functor(term, &functor)) {
    if (get_operator(functor, &node->op) && (node->op >= LSDL_EQUAL) == is_truth) return true;
    if (functor != marked_functors[0] && functor != marked_functors[1])
      return PL_domain_error("clpfd_expression", term);
    _PL_get_arg(1, term, term);
  } else if (type != PL_INTEGER) {
    return PL_domain_error("clpfd_expression", term);
  }
  lsdl_operand operand;
  if (!get_operand(call, term, scratch, &operand)) return false;
  node->op = operand.var == LSDL_NO_VAR ? LSDL_CONSTANT : LSDL_VARIABLE;
  node->value = operand.var == LSDL_NO_VAR ? operand.value : operand.var;
  return true;
}

/* Term references, which are handed out consecutively, are the stack of subterms still to read. */
static bool read_nodes(lsdl_call *call, term_t root, lsdl_nodes *nodes) {
  term_t scratch = PL_new_term_refs(3), bottom = scratch + 2, top = bottom, last = bottom;
  term_t arithmetic = 0; /* from here up, the stack holds the sides of a comparison */
  if (!scratch || !PL_put_term(top, root)) return raised(call);
  while (top >= bottom) {
    lsdl_node node = {0};
    if (top < arithmetic) arithmetic = 0;
    if (!get_node(call, top, scratch, !arithmetic, &node)) return raised(call);
    if (lsdl_is_comparison(node.op)) arithmetic = top;
    if (nodes->count == SIZE_CHECK_AT && !lsdl_is_tree(root)) return raised(call);
    if (!LSDL_PUSH(&call->store->heap, *nodes, node))
      return lsdl_fault(call->store, LSDL_NO_MEMORY);
    if (nodes->count == LSDL_CYCLE_CHECK_AT && !PL_is_acyclic(root))
      return PL_domain_error("clpfd_expression", root), raised(call);
    if (!lsdl_spend(call->store, 40)) return false;
    int32_t operands = lsdl_operand_count(node.op);
    if (operands == 2) {
      if (top == last && !(last = PL_new_term_ref())) return raised(call);
      _PL_get_arg(1, top, top + 1);
    }
    if (operands) _PL_get_arg((size_t)operands, top, top);
    top = top + (term_t)operands - 1;
  }
  PL_reset_term_refs(scratch);
  return true;
}

/* The term references from top on are a stack of subterms, as in read_nodes. */
static bool has_small_sides(term_t top, int32_t *nodes) {
  bool open = false;
  for (term_t bottom = top; top >= bottom;) {
    size_t arity = 0;
    if (PL_is_variable(top)) open = true;
    else if (!PL_get_compound_name_arity_sz(top, NULL, &arity)) arity = 0;
    if (arity > 2 || (*nodes += (int32_t)arity) > MAX_SMALL_NODES) return false;
    if (arity == 2) _PL_get_arg(1, top, top + 1);
    if (arity) _PL_get_arg(arity, top, top);
    top = top + arity - 1;
  }
  return open;
}

bool lsdl_is_small_truth(term_t term) {
  term_t bottom = PL_new_term_refs(MAX_SMALL_NODES / 2 + 2), top = bottom;
  if (!bottom || !PL_is_compound(term) || !PL_put_term(top, term)) return false;
  for (int32_t nodes = 1; top >= bottom; top--) {
    functor_t functor;
    lsdl_operator op;
    if (PL_is_variable(top)) continue;
    if (!PL_get_functor(top, &functor) || !get_operator(functor, &op) || op < LSDL_EQUAL)
      return false;
    if (lsdl_is_comparison(op)) {
      if (!has_small_sides(top, &nodes)) return false;
      continue;
    }
    int32_t operands = lsdl_operand_count(op);
    if ((nodes += operands) > MAX_SMALL_NODES) return false;
    if (operands == 2) _PL_get_arg(1, top, top + 1);
    _PL_get_arg((size_t)operands, top, top);
    top += (term_t)operands;
  }
  return true;
}

static bool post_expression(lsdl_call *call, term_t form) {
  lsdl_nodes nodes = {0};
  bool posted =
      (LSDL_RESERVE(&call->store->heap, nodes, 16) || lsdl_fault(call->store, LSDL_NO_MEMORY)) &&
      read_nodes(call, form, &nodes) && lsdl_post_truth(call->store, nodes.at, nodes.count);
  lsdl_free(&call->store->heap, nodes.at);
  return posted;
}

bool lsdl_get_operands(lsdl_call *call, term_t list, lsdl_operands *operands) {
  size_t length;
  if (PL_skip_list(list, 0, &length) != PL_LIST) return PL_type_error("list", list), raised(call);
  if (length > INT32_MAX / 4) return lsdl_fault(call->store, LSDL_NO_MEMORY);
  *operands = (lsdl_operands){lsdl_scratch(call->store, (int64_t)length, sizeof(lsdl_operand)), 0};
  if (!operands->at) return false;
  term_t tail = PL_new_term_refs(4), head = tail + 1;
  if (!tail || !PL_put_term(tail, list)) return raised(call);
  while (PL_get_list(tail, head, tail)) {
    lsdl_operand *operand = &operands->at[operands->count++];
    atom_t name;
    if (PL_get_atom(head, &name) && (name == inf_atom || name == sup_atom))
      *operand = (lsdl_operand){LSDL_NO_VAR, name == inf_atom ? LSDL_INF : LSDL_SUP};
    else if (!get_operand(call, head, tail + 2, operand)) return raised(call);
    if (!lsdl_spend(call->store, 30)) return false;
  }
  PL_reset_term_refs(tail);
  return true;
}

/* From rows(Width, Rows): the cells of the rows of that length, end to end. */
static bool get_rows(lsdl_call *call, term_t term, lsdl_operands *cells) {
  term_t rows = PL_new_term_refs(5), row = rows + 1, cell = rows + 2;
  size_t width, count, length;
  if (!rows || !PL_get_arg(1, term, cell) || !PL_get_size_ex(cell, &width)) return raised(call);
  _PL_get_arg(2, term, rows);
  if (PL_skip_list(rows, 0, &count) != PL_LIST) return PL_type_error("list", rows), raised(call);
  if ((lsdl_wide)count * width > INT32_MAX / 4) return lsdl_fault(call->store, LSDL_NO_MEMORY);
  *cells =
      (lsdl_operands){lsdl_scratch(call->store, (int64_t)(count * width), sizeof *cells->at), 0};
  if (!cells->at) return false;
  while (PL_get_list(rows, row, rows)) {
    if (PL_skip_list(row, 0, &length) != PL_LIST || length != width) continue;
    while (length-- && PL_get_list(row, cell, row))
      if (!get_operand(call, cell, rows + 3, &cells->at[cells->count++])) return raised(call);
    if (!lsdl_spend(call->store, 30 * (int64_t)width)) return false;
  }
  PL_reset_term_refs(rows);
  return true;
}

static bool post_registered(lsdl_call *call, term_t form) {
  atom_t name;
  size_t arity;
  const lsdl_registration *registration =
      PL_get_name_arity(form, &name, &arity) ? lsdl_registration_of(PL_atom_chars(name)) : NULL;
  if (!registration || arity != (size_t)registration->lists || arity > MAX_LISTS)
    return PL_domain_error("lsdl_constraint", form), raised(call);
  lsdl_operands lists[MAX_LISTS];
  term_t list = PL_new_term_ref();
  if (!list) return raised(call);
  for (int32_t i = 0; i < registration->lists; i++) {
    _PL_get_arg((size_t)i + 1, form, list);
    if (!(PL_is_functor(list, rows_functor) ? get_rows : lsdl_get_operands)(call, list, &lists[i]))
      return false;
  }
  PL_reset_term_refs(list);
  return registration->post(call->store, lists);
}

/* Each poster is told the form's functor, or 0 if it has none. */
typedef bool form_poster(lsdl_call *call, term_t form, functor_t functor);

static functor_t functor_of(term_t form) {
  functor_t functor;
  return PL_get_functor(form, &functor) ? functor : 0;
}

static bool post_form(lsdl_call *call, term_t form, functor_t functor) {
  lsdl_operator op;
  size_t mark = call->store->scratch.top;
  bool posted = get_operator(functor, &op)     ? post_expression(call, form)
                : functor == predicate_functor ? lsdl_post_goal(call, form)
                                               : post_registered(call, form);
  lsdl_arena_rewind(&call->store->scratch, mark);
  return posted;
}

static bool post_each(lsdl_call *call, term_t forms, form_poster *post) {
  functor_t functor = functor_of(forms);
  if (functor != list_functor) return PL_get_nil(forms) || post(call, forms, functor);
  term_t tail = PL_copy_term_ref(forms), head = PL_new_term_ref();
  if (!tail || !head) return raised(call);
  while (PL_get_list(tail, head, tail))
    if (!post(call, head, functor_of(head))) return false;
  PL_reset_term_refs(tail);
  return true;
}

static bool post_any(lsdl_call *call, term_t form, functor_t functor) {
  bool reified = functor == reified_functor;
  if (!reified && functor != assumed_functor) return post_form(call, form, functor);
  term_t part = PL_new_term_refs(3);
  lsdl_var truth = LSDL_NO_VAR;
  if (!part || !PL_get_arg(1, form, part) ||
      (reified && !(get_variable(call, part, part + 1, &truth) && PL_get_arg(2, form, part))))
    return raised(call);
  lsdl_capture capture;
  lsdl_begin_capture(call->capture = &capture, call->store);
  bool posted = post_each(call, part, post_form);
  call->capture = NULL;
  return reified ? lsdl_reify_captured(&capture, posted, truth)
                 : lsdl_assume_captured(&capture, posted);
}

bool lsdl_post_term(lsdl_call *call, term_t form) {
  if (!PL_is_functor(form, eager_functor)) return post_each(call, form, post_any);
  term_t inner = PL_new_term_ref();
  call->store->eager = true;
  return inner && PL_get_arg(1, form, inner) ? post_each(call, inner, post_any) : raised(call);
}

bool lsdl_unify_bound(term_t term, int64_t bound) {
  if (bound != LSDL_INF && bound != LSDL_SUP) return PL_unify_int64(term, bound);
  return PL_unify_atom(term, bound == LSDL_INF ? inf_atom : sup_atom);
}

lsdl_var *lsdl_get_variables(lsdl_call *call, term_t list, int32_t *count) {
  lsdl_operands operands;
  if (!lsdl_get_operands(call, list, &operands)) return NULL;
  lsdl_var *variables = lsdl_scratch(call->store, operands.count, sizeof *variables);
  for (int32_t i = 0; variables && i < operands.count; i++)
    if ((variables[i] = operands.at[i].var) == LSDL_NO_VAR) return NULL;
  *count = operands.count;
  return variables;
}

bool lsdl_unify_integers(term_t list, const int64_t *values, int32_t count) {
  term_t tail = PL_copy_term_ref(list), head = PL_new_term_ref();
  if (!tail || !head) return false;
  for (int32_t i = 0; i < count; i++)
    if (!PL_unify_list(tail, head, tail) || !PL_unify_int64(head, values[i])) return false;
  return PL_unify_nil(tail);
}
