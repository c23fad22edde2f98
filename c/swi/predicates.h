/* The foreign predicates, in groups. lsdl/kernel/core.pl documents them. */
#ifndef LSDL_PREDICATES_H
#define LSDL_PREDICATES_H

#include "swi/call.h"

#define LSDL_REGISTER(name, arity) PL_register_foreign_in_module("lsdl_core", #name, arity, name, 0)

void lsdl_install_flatzinc(void);
void lsdl_install_labeling(void);
void lsdl_install_lists(void);
void lsdl_install_posting(void);
void lsdl_install_questions(void);
void lsdl_install_reading(void);
void lsdl_install_searching(void);
void lsdl_install_sizes(void);
void lsdl_install_toplevel(void);
void lsdl_install_watching(void);
void lsdl_install_wishes(void);

/* Fixes x if Prolog has bound its side of it, although the hook has not run yet. Table and scratch
 * are term references, the first set by lsdl_get_table. */
bool lsdl_absorb_binding(const lsdl_call *call, term_t table, term_t scratch, lsdl_var x);

#endif
