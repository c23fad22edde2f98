#include "swi/flatzinc_expressions.h"

#include <stdio.h>

bool lsdl_fzn_name(lsdl_fzn_parser *p, term_t name) {
  if (p->lexer.token != LSDL_FZN_NAME) return lsdl_fzn_expected(&p->lexer, "a name");
  return PL_put_atom_nchars(name, p->lexer.length, p->lexer.name) && lsdl_fzn_advance(&p->lexer);
}

/* Passes over the comma after an item, unless the closing token comes. */
static bool separator(lsdl_fzn_parser *p, int32_t closing) {
  const char wanted[] = {'`', ',', '`', ' ', 'o', 'r', ' ', '`', (char)closing, '`', '\0'};
  return p->lexer.token == closing || lsdl_fzn_expect(p, ',', wanted);
}

static bool number(lsdl_fzn_parser *p, term_t value, int32_t *type) {
  if (p->lexer.token == LSDL_FZN_FLOAT) {
    *type |= LSDL_FZN_IS_FLOAT;
    return PL_put_atom_chars(value, "float") && lsdl_fzn_advance(&p->lexer);
  }
  return PL_put_int64(value, p->lexer.integer) && lsdl_fzn_expect(p, LSDL_FZN_INTEGER, "a number");
}

static bool number_or_range(lsdl_fzn_parser *p, term_t value, int32_t *type) {
  if (!number(p, value, type)) return false;
  if (p->lexer.token != LSDL_FZN_DOTS) {
    if (!*type) *type = LSDL_FZN_IS_INT;
    return true;
  }
  term_t high = PL_new_term_ref();
  *type |= LSDL_FZN_IS_SET;
  return high && lsdl_fzn_advance(&p->lexer) && number(p, high, type) &&
         PL_cons_functor(value, p->range, value, high) && PL_cons_functor(value, p->set, value);
}

static bool set(lsdl_fzn_parser *p, term_t value, int32_t *type) {
  term_t item = PL_new_term_ref();
  *type = LSDL_FZN_IS_SET;
  if (!item || !lsdl_fzn_advance(&p->lexer)) return false;
  if (p->lexer.token == '}') {
    if (!PL_put_integer(value, 1) || !PL_put_integer(item, 0) ||
        !PL_cons_functor(value, p->range, value, item))
      return false;
  } else if (!number(p, value, type) || !separator(p, '}')) {
    return false;
  }
  while (p->lexer.token != '}')
    if (!number(p, item, type) || !PL_cons_functor(value, p->join, value, item) ||
        !separator(p, '}'))
      return false;
  return PL_cons_functor(value, p->set, value) && lsdl_fzn_advance(&p->lexer);
}

static bool array(lsdl_fzn_parser *p, term_t list, int32_t *type) {
  term_t tail = PL_new_term_refs(3), head = tail + 1, item = tail + 2;
  if (!tail || !PL_put_term(list, tail) || !lsdl_fzn_advance(&p->lexer)) return false;
  for (int32_t own; p->lexer.token != ']'; *type |= own) {
    if (!lsdl_fzn_expression(p, item, &own)) return false;
    if (own & LSDL_FZN_IS_ARRAY && !p->in_annotation)
      return lsdl_fzn_raise(&p->lexer, "syntax_error", "an array holds an array");
    if (!PL_unify_list(tail, head, tail) || !PL_unify(head, item) || !separator(p, ']'))
      return false;
  }
  *type |= LSDL_FZN_IS_ARRAY;
  return PL_unify_nil(tail) && lsdl_fzn_advance(&p->lexer);
}

bool lsdl_fzn_arguments(lsdl_fzn_parser *p, term_t call, term_t types) {
  enum { MAX_ARITY = 64 };
  atom_t name;
  term_t head = PL_new_term_ref();
  size_t arity = 0;
  if (!head || !PL_get_atom_ex(call, &name) || !lsdl_fzn_expect(p, '(', "`(`")) return false;
  /* An expression leaves no reference behind, so the arguments' are consecutive. */
  for (int32_t type; p->lexer.token != ')'; arity++) {
    if (arity == MAX_ARITY) return lsdl_fzn_raise(&p->lexer, "resource_error", "flatzinc_arity");
    term_t argument = PL_new_term_ref();
    assert(!argument || argument == head + 1 + arity);
    if (!argument || !lsdl_fzn_expression(p, argument, &type) || !separator(p, ')')) return false;
    if (types && (!PL_unify_list(types, head, types) || !PL_unify_integer(head, type)))
      return false;
  }
  return (!arity || PL_cons_functor_v(call, PL_new_functor(name, arity), head + 1)) &&
         (!types || PL_unify_nil(types)) && lsdl_fzn_advance(&p->lexer);
}

/* Older files write a[3]. */
static bool array_item(lsdl_fzn_parser *p, const lsdl_fzn_symbol *symbol, term_t value) {
  if (!lsdl_fzn_advance(&p->lexer)) return false;
  if (p->lexer.token != LSDL_FZN_INTEGER) return lsdl_fzn_expected(&p->lexer, "an index");
  if (PL_is_variable(symbol->items)) {
    size_t length;
    term_t tail = PL_copy_term_ref(symbol->value);
    if (!tail || PL_skip_list(tail, 0, &length) != PL_LIST ||
        !PL_unify_compound(symbol->items, PL_new_functor(symbol->name, length)))
      return false;
    for (size_t i = 1; PL_get_list(tail, value, tail); i++)
      if (!PL_unify_arg(i, symbol->items, value)) return false;
  }
  if (p->lexer.integer < 1 || !PL_get_arg((size_t)p->lexer.integer, symbol->items, value))
    return lsdl_fzn_raise(&p->lexer, "syntax_error", "an index is outside its array");
  return lsdl_fzn_advance(&p->lexer) && lsdl_fzn_expect(p, ']', "`]`");
}

static bool undeclared(lsdl_fzn_parser *p, atom_t name, int64_t line) {
  char message[96];
  snprintf(message, sizeof message, "`%.60s` is not declared", PL_atom_chars(name));
  p->lexer.line = line;
  return lsdl_fzn_raise(&p->lexer, "syntax_error", message);
}

static bool named(lsdl_fzn_parser *p, term_t value, int32_t *type) {
  bool truth = lsdl_fzn_at_word(p, "true");
  if (truth || lsdl_fzn_at_word(p, "false")) {
    *type = LSDL_FZN_IS_BOOL;
    return PL_put_integer(value, truth) && lsdl_fzn_advance(&p->lexer);
  }
  atom_t name;
  int64_t line = p->lexer.line;
  if (!lsdl_fzn_name(p, value) || !PL_get_atom_ex(value, &name)) return false;
  if (p->in_annotation && p->lexer.token == '(') return lsdl_fzn_arguments(p, value, 0);
  const lsdl_fzn_symbol *symbol = lsdl_fzn_find(&p->names, name);
  if (!symbol) return p->in_annotation || undeclared(p, name, line);
  *type = symbol->type;
  if (p->lexer.token != '[' || !(*type & LSDL_FZN_IS_ARRAY))
    return PL_put_term(value, symbol->value);
  *type &= ~LSDL_FZN_IS_ARRAY;
  return array_item(p, symbol, value);
}

static bool by_first_token(lsdl_fzn_parser *p, term_t value, int32_t *type) {
  switch (p->lexer.token) {
  case LSDL_FZN_NAME: return named(p, value, type);
  case LSDL_FZN_INTEGER:
  case LSDL_FZN_FLOAT: return number_or_range(p, value, type);
  case '{': return set(p, value, type);
  case '[': return array(p, value, type);
  default:
    if (p->lexer.token != LSDL_FZN_STRING || !p->in_annotation)
      return lsdl_fzn_expected(&p->lexer, "an expression");
    return PL_put_atom_chars(value, "string") && lsdl_fzn_advance(&p->lexer);
  }
}

bool lsdl_fzn_expression(lsdl_fzn_parser *p, term_t value, int32_t *type) {
  *type = 0;
  if (p->depth == LSDL_FZN_MAX_DEPTH)
    return lsdl_fzn_raise(&p->lexer, "resource_error", "flatzinc_nesting");
  term_t mark = PL_new_term_ref();
  p->depth++;
  if (!mark || !by_first_token(p, value, type)) return false;
  p->depth--;
  PL_reset_term_refs(mark);
  return true;
}

bool lsdl_fzn_annotations(lsdl_fzn_parser *p, term_t list) {
  if (p->lexer.token != LSDL_FZN_COLONS) return PL_put_nil(list);
  term_t tail = PL_new_term_refs(3), head = tail + 1, item = tail + 2;
  if (!tail || !PL_put_term(list, tail)) return false;
  p->in_annotation = true;
  for (int32_t type; p->lexer.token == LSDL_FZN_COLONS;)
    if (!lsdl_fzn_advance(&p->lexer) || !lsdl_fzn_expression(p, item, &type) ||
        !PL_unify_list(tail, head, tail) || !PL_unify(head, item))
      return false;
  p->in_annotation = false;
  return PL_unify_nil(tail);
}
