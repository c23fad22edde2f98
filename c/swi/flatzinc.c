/* The items of a FlatZinc file as Prolog terms, which lsdl/flatzinc/reader.pl describes. */
#include "swi/flatzinc_expressions.h"
#include "swi/predicates.h"

#include <stdio.h>

enum { MAX_ARRAY_LENGTH = 1 << 26 };

/* The open ends of the lists that are being built. */
typedef struct {
  term_t variables, constraints;
  functor_t variable, constraint;
} items;

typedef struct {
  int32_t type;
  int64_t length; /* of an array */
} declared_type;

static bool expect_word(lsdl_fzn_parser *p, const char *word, const char *wanted) {
  return lsdl_fzn_at_word(p, word) ? lsdl_fzn_advance(&p->lexer)
                                   : lsdl_fzn_expected(&p->lexer, wanted);
}

static bool add_item(term_t tail, functor_t functor, term_t fields) {
  term_t head = PL_new_term_refs(2), item = head + 1;
  return head && PL_cons_functor_v(item, functor, fields) && PL_unify_list(tail, head, tail) &&
         PL_unify(head, item);
}

/* The front end knows its constraints, and has no use for their declarations. */
static bool skip_predicate(lsdl_fzn_parser *p) {
  while (p->lexer.token != ')') {
    if (p->lexer.token == LSDL_FZN_END || p->lexer.token == ';')
      return lsdl_fzn_expected(&p->lexer, "`)`");
    if (!lsdl_fzn_advance(&p->lexer)) return false;
  }
  return lsdl_fzn_advance(&p->lexer);
}

static bool index_set(lsdl_fzn_parser *p, int64_t *length) {
  if (!lsdl_fzn_expect(p, '[', "`[`")) return false;
  if (p->lexer.token != LSDL_FZN_INTEGER || p->lexer.integer != 1)
    return lsdl_fzn_expected(&p->lexer, "an index set that starts at 1");
  if (!lsdl_fzn_advance(&p->lexer) || !lsdl_fzn_expect(p, LSDL_FZN_DOTS, "`..`")) return false;
  if (p->lexer.token != LSDL_FZN_INTEGER) return lsdl_fzn_expected(&p->lexer, "an integer");
  if ((*length = LSDL_MAX(p->lexer.integer, 0)) > MAX_ARRAY_LENGTH)
    return lsdl_fzn_raise(&p->lexer, "resource_error", "flatzinc_array_length");
  return lsdl_fzn_advance(&p->lexer) && lsdl_fzn_expect(p, ']', "`]`") &&
         expect_word(p, "of", "`of`");
}

static bool basic_type(lsdl_fzn_parser *p, term_t domain, int32_t *type) {
  *type = lsdl_fzn_at_word(p, "bool")    ? LSDL_FZN_IS_BOOL
          : lsdl_fzn_at_word(p, "int")   ? LSDL_FZN_IS_INT
          : lsdl_fzn_at_word(p, "float") ? LSDL_FZN_IS_FLOAT
                                         : 0;
  if (*type) return lsdl_fzn_name(p, domain);
  int32_t token = p->lexer.token;
  if (token != LSDL_FZN_INTEGER && token != LSDL_FZN_FLOAT && token != '{')
    return lsdl_fzn_expected(&p->lexer, "a type");
  if (!lsdl_fzn_expression(p, domain, type)) return false;
  if (!(*type & LSDL_FZN_IS_SET)) return lsdl_fzn_expected(&p->lexer, "`..`");
  if (*type & LSDL_FZN_IS_FLOAT)
    return *type = LSDL_FZN_IS_FLOAT, PL_put_atom_chars(domain, "float");
  *type = LSDL_FZN_IS_INT;
  return true;
}

static bool read_type(lsdl_fzn_parser *p, term_t domain, declared_type *declared) {
  *declared = (declared_type){0};
  if (lsdl_fzn_at_word(p, "array")) {
    declared->type |= LSDL_FZN_IS_ARRAY;
    if (!lsdl_fzn_advance(&p->lexer) || !index_set(p, &declared->length)) return false;
  }
  if (lsdl_fzn_at_word(p, "var")) {
    declared->type |= LSDL_FZN_IS_VAR;
    if (!lsdl_fzn_advance(&p->lexer)) return false;
  }
  bool is_set = lsdl_fzn_at_word(p, "set");
  int32_t basic;
  if (is_set && (!lsdl_fzn_advance(&p->lexer) || !expect_word(p, "of", "`of`"))) return false;
  if (!basic_type(p, domain, &basic)) return false;
  declared->type |= is_set ? LSDL_FZN_IS_SET | (basic & LSDL_FZN_IS_FLOAT) : basic;
  return !is_set || PL_put_atom_chars(domain, "set");
}

static bool misdeclared(lsdl_fzn_parser *p, atom_t name, const char *fault) {
  char message[128];
  snprintf(message, sizeof message, "`%.60s` %s", PL_atom_chars(name), fault);
  return lsdl_fzn_raise(&p->lexer, "syntax_error", message);
}

static bool fresh_variables(term_t list, int64_t length) {
  term_t head = PL_new_term_ref();
  if (!head || !PL_put_nil(list)) return false;
  for (int64_t i = 0; i < length; i++)
    if (!PL_put_variable(head) || !PL_cons_list(list, head, list)) return false;
  return true;
}

static bool read_value(lsdl_fzn_parser *p, atom_t name, declared_type declared, term_t value) {
  bool is_array = declared.type & LSDL_FZN_IS_ARRAY;
  if (p->lexer.token != '=' && declared.type & LSDL_FZN_IS_VAR)
    return !is_array || fresh_variables(value, declared.length);
  int32_t type, allowed = declared.type | (declared.type & LSDL_FZN_IS_FLOAT ? LSDL_FZN_IS_INT : 0);
  size_t length = 0;
  if (!lsdl_fzn_expect(p, '=', "`=`") || !lsdl_fzn_expression(p, value, &type)) return false;
  if (type & ~allowed || (is_array && PL_skip_list(value, 0, &length) != PL_LIST))
    return misdeclared(p, name, "is given a value of another type");
  return (int64_t)length == declared.length ||
         misdeclared(p, name, "is given an array of another length");
}

/* Value and the reference after it are kept for the name. */
static bool declaration(lsdl_fzn_parser *p, const items *ends, term_t value) {
  enum { NAME, DOMAIN, VALUE, ANNOTATIONS, LINE, FIELDS };
  term_t fields = PL_new_term_refs(FIELDS);
  declared_type declared;
  atom_t name;
  if (!fields || !PL_put_int64(fields + LINE, p->lexer.line) ||
      !read_type(p, fields + DOMAIN, &declared) || !lsdl_fzn_expect(p, ':', "`:`") ||
      !lsdl_fzn_name(p, fields + NAME) || !PL_get_atom_ex(fields + NAME, &name))
    return false;
  if (lsdl_fzn_find(&p->names, name)) return misdeclared(p, name, "is declared twice");
  if (!lsdl_fzn_annotations(p, fields + ANNOTATIONS) || !read_value(p, name, declared, value) ||
      !PL_put_term(fields + VALUE, value) ||
      !lsdl_fzn_declare(&p->names, (lsdl_fzn_symbol){name, value, value + 1, declared.type}) ||
      (declared.type & LSDL_FZN_IS_VAR && !add_item(ends->variables, ends->variable, fields)))
    return false;
  PL_reset_term_refs(fields);
  return true;
}

static bool constraint(lsdl_fzn_parser *p, const items *ends) {
  enum { CALL, TYPES, ANNOTATIONS, LINE, FIELDS };
  term_t fields = PL_new_term_refs(FIELDS + 1), open_types = fields + FIELDS;
  if (!fields || !PL_put_int64(fields + LINE, p->lexer.line) || !lsdl_fzn_advance(&p->lexer) ||
      !PL_put_term(fields + TYPES, open_types) || !lsdl_fzn_name(p, fields + CALL) ||
      !lsdl_fzn_arguments(p, fields + CALL, open_types) ||
      !lsdl_fzn_annotations(p, fields + ANNOTATIONS) ||
      !add_item(ends->constraints, ends->constraint, fields))
    return false;
  PL_reset_term_refs(fields);
  return true;
}

static bool objective(lsdl_fzn_parser *p, term_t goal) {
  if (lsdl_fzn_at_word(p, "satisfy")) return lsdl_fzn_name(p, goal);
  const char *sense = lsdl_fzn_at_word(p, "maximize") ? "maximize" : "minimize";
  term_t value = PL_new_term_ref();
  int32_t type;
  if (!value || !expect_word(p, sense, "`satisfy`, `minimize` or `maximize`") ||
      !lsdl_fzn_expression(p, value, &type))
    return false;
  if (type & (LSDL_FZN_IS_SET | LSDL_FZN_IS_FLOAT | LSDL_FZN_IS_ARRAY) &&
      type != (LSDL_FZN_IS_VAR | LSDL_FZN_IS_FLOAT))
    return lsdl_fzn_raise(&p->lexer, "syntax_error", "the objective is no integer");
  return PL_unify_term(goal, PL_FUNCTOR_CHARS, sense, 1, PL_TERM, value);
}

static bool solve_item(lsdl_fzn_parser *p, term_t solve) {
  term_t goal = PL_new_term_refs(2), annotations = goal + 1;
  return goal && lsdl_fzn_advance(&p->lexer) && lsdl_fzn_annotations(p, annotations) &&
         objective(p, goal) && lsdl_fzn_expect(p, ';', "`;`") &&
         lsdl_fzn_expect(p, LSDL_FZN_END, "the end of the file after the solve item") &&
         PL_unify_term(solve, PL_FUNCTOR_CHARS, "solve", 2, PL_TERM, goal, PL_TERM, annotations);
}

static bool item(lsdl_fzn_parser *p, const items *ends) {
  static const char *const types[] = {"var", "array", "bool", "int", "float", "set"};
  if (lsdl_fzn_at_word(p, "constraint")) return constraint(p, ends);
  if (lsdl_fzn_at_word(p, "predicate")) return skip_predicate(p);
  for (int32_t i = 0; i < LSDL_LENGTH(types); i++)
    if (lsdl_fzn_at_word(p, types[i])) {
      term_t value = PL_new_term_refs(2);
      return value && declaration(p, ends, value);
    }
  return lsdl_fzn_expected(&p->lexer, "a declaration, a constraint or the solve item");
}

static functor_t functor(const char *name, size_t arity) {
  atom_t atom = PL_new_atom(name);
  functor_t made = PL_new_functor(atom, arity);
  PL_unregister_atom(atom);
  return made;
}

static bool read_items(lsdl_fzn_parser *p, term_t variables, term_t constraints, term_t solve) {
  const items ends = {PL_copy_term_ref(variables), PL_copy_term_ref(constraints),
                      functor("variable", 5), functor("constraint", 4)};
  if (!ends.variables || !ends.constraints) return false;
  while (!lsdl_fzn_at_word(p, "solve"))
    if (!item(p, &ends) || !lsdl_fzn_expect(p, ';', "`;`")) return false;
  return solve_item(p, solve) && PL_unify_nil(ends.variables) && PL_unify_nil(ends.constraints);
}

static foreign_t read_flatzinc_(term_t input, term_t variables, term_t constraints, term_t solve) {
  IOSTREAM *stream;
  if (!PL_get_stream(input, &stream, SIO_INPUT)) return FALSE;
  lsdl_fzn_parser parser = {
      .set = functor("set", 1), .range = functor("..", 2), .join = functor("\\/", 2)};
  bool read =
      lsdl_fzn_start(&parser.lexer, stream) && read_items(&parser, variables, constraints, solve);
  lsdl_fzn_forget(&parser.names);
  return PL_release_stream(stream) && read;
}

void lsdl_install_flatzinc(void) { LSDL_REGISTER(read_flatzinc_, 4); }
