/* What each name of a FlatZinc file stands for. */
#ifndef LSDL_FLATZINC_NAMES_H
#define LSDL_FLATZINC_NAMES_H

#include "swi/flatzinc_lexer.h"

/* A type is a set of these. An array has those of all its items. */
enum {
  LSDL_FZN_IS_BOOL = 1,
  LSDL_FZN_IS_INT = 2,
  LSDL_FZN_IS_SET = 4,
  LSDL_FZN_IS_FLOAT = 8,
  LSDL_FZN_IS_VAR = 16,
  LSDL_FZN_IS_ARRAY = 32
};

typedef struct {
  atom_t name; /* 0 in a free slot */
  term_t value;
  term_t items; /* of an array, as one compound, once it has been indexed */
  int32_t type;
} lsdl_fzn_symbol;

/* A hash table, empty when zeroed. It keeps its atoms registered. */
typedef struct {
  lsdl_fzn_symbol *slots;
  size_t capacity, count;
} lsdl_fzn_names;

/* NULL if the name is not declared. */
lsdl_fzn_symbol *lsdl_fzn_find(const lsdl_fzn_names *names, atom_t name);

/* The name must be new. False with an exception. */
bool lsdl_fzn_declare(lsdl_fzn_names *names, lsdl_fzn_symbol symbol);

void lsdl_fzn_forget(lsdl_fzn_names *names);

#endif
