/* lsdl_constraint/1: the oracle says yes to the variables' values. */
#ifndef LSDL_PREDICATE_H
#define LSDL_PREDICATE_H

#include "constraints/extensional/oracle.h"
#include "constraints/post.h"

/* The tuple has a distinct variable for each of the oracle's arguments. The oracle is asked only
 * about values that their domains have now. */
bool lsdl_post_predicate(lsdl_store *store, lsdl_oracle *oracle, const lsdl_operand *tuple);

#endif
