/* tuples_in/2. */
#ifndef LSDL_TABLE_H
#define LSDL_TABLE_H

#include "constraints/extensional/relation.h"
#include "constraints/post.h"

/* The rows that the scope must match; NULL for another kind. */
const lsdl_relation *lsdl_table_relation(const lsdl_constraint *c);

/* The tuple has distinct variables. Without a relation it fails. */
bool lsdl_post_table(lsdl_store *store, const lsdl_operand *tuple, const lsdl_relation *r);

#endif
