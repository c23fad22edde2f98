/* tuples_in/2. */
#ifndef LSDL_TABLE_H
#define LSDL_TABLE_H

#include "constraints/extensional/relation.h"

/* The rows that the scope must match; NULL for another kind. */
const lsdl_relation *lsdl_table_relation(const lsdl_constraint *c);

#endif
