/* Prints what a replayed seed has drawn. */
#ifndef TESTS_TRACE_H
#define TESTS_TRACE_H

#include "specimen.h"

void print_domain(const lsdl_store *store, lsdl_var x);
void print_post(const instance *c, const lsdl_operand *operands, bool eager);

#endif
