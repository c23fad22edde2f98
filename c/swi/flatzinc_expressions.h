/* FlatZinc's expressions as Prolog terms, which lsdl/flatzinc/reader.pl describes. Functions return
 * false with an exception. */
#ifndef LSDL_FLATZINC_EXPRESSIONS_H
#define LSDL_FLATZINC_EXPRESSIONS_H

#include "swi/flatzinc_names.h"

#include <string.h>

enum { LSDL_FZN_MAX_DEPTH = 256 };

typedef struct {
  lsdl_fzn_lexer lexer;
  lsdl_fzn_names names;
  int32_t depth;
  bool in_annotation; /* where calls, strings and undeclared names may stand */
  functor_t set, range, join;
} lsdl_fzn_parser;

static inline bool lsdl_fzn_at_word(const lsdl_fzn_parser *p, const char *word) {
  return p->lexer.token == LSDL_FZN_NAME && !strcmp(p->lexer.name, word);
}

/* Passes over the token, which must be the current one. Wanted describes it. */
static inline bool lsdl_fzn_expect(lsdl_fzn_parser *p, int32_t token, const char *wanted) {
  return p->lexer.token == token ? lsdl_fzn_advance(&p->lexer)
                                 : lsdl_fzn_expected(&p->lexer, wanted);
}

/* Each of these puts what it reads into a term reference. */
bool lsdl_fzn_name(lsdl_fzn_parser *p, term_t name);
bool lsdl_fzn_expression(lsdl_fzn_parser *p, term_t value, int32_t *type);
bool lsdl_fzn_annotations(lsdl_fzn_parser *p, term_t list);

/* Reads the arguments in parentheses, and replaces the name in call by the compound. Unless types
 * is 0, it is unified with the list of their types. */
bool lsdl_fzn_arguments(lsdl_fzn_parser *p, term_t call, term_t types);

#endif
