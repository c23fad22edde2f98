/* lex_chain/1 on two lists: the first is lexicographically at most, or less than, the second. */
#ifndef LSDL_LEX_H
#define LSDL_LEX_H

#include "store/store.h"

/* The scope is the pairs that are compared, one after the other. No pair has one variable twice. */
typedef struct {
  lsdl_constraint base;
  bool strict;
  int32_t tied; /* leading pairs that are fixed and equal */
} lsdl_lex;

/* NULL for another kind. */
const lsdl_lex *lsdl_as_lex(const lsdl_constraint *c);

#endif
