/* The constraint that an expression tree is true: shared by its definition and its propagator. */
#ifndef LSDL_FORMULA_H
#define LSDL_FORMULA_H

#include "constraints/arithmetic/expression.h"

/* Each variable is in the scope once, and variable nodes hold positions in the scope. */
typedef struct {
  lsdl_constraint base;
  int32_t definition; /* the node that gives the output's value, if there is an output */
  int32_t rugged;     /* if not 0, bisection gave up on a domain whose size had this many bits */
  lsdl_node nodes[];
} lsdl_formula;

/* NULL for another kind. */
const lsdl_formula *lsdl_as_formula(const lsdl_constraint *c);

/* Results has room for a value for each node. */
lsdl_status lsdl_formula_test(const lsdl_formula *self, const int64_t *values, lsdl_wide *results);

bool lsdl_formula_propagate(lsdl_store *store, lsdl_constraint *c);

/* For an equation with two open variables, each under nothing but abs, signs and known offsets:
 * passes holes from one to the other. Any other formula is left alone. */
bool lsdl_mirror_domains(lsdl_store *store, const lsdl_formula *self);

int32_t lsdl_formula_differences(const lsdl_store *store, const lsdl_constraint *c,
                                 lsdl_difference *found);

#endif
