/* From Prolog terms to the core's expressions and lists. False comes with a fault in the store. */
#ifndef LSDL_TERMS_H
#define LSDL_TERMS_H

#include "constraints/post.h"
#include "swi/call.h"

/* A term with fewer nodes has shown that it is finite. */
enum { LSDL_CYCLE_CHECK_AT = 1000 };

void lsdl_install_terms(void);

/* False if the term is cyclic, and with an exception if it unfolds to too many nodes. This is
 * apart from any store. */
bool lsdl_is_tree(term_t term);

/* Posts a comparison, predicate(Goal), a registered constraint on flat lists, or a list of such
 * forms. Among those may be assumed(Forms) and reified(Truth, Forms), which do not nest. The whole
 * may be eager(Forms), which propagates whatever the options say. A flat list may be given as
 * rows(Width, Rows): the rows of that length, end to end. It stops, with met_stranger set, at a
 * variable that is not in the store. */
bool lsdl_post_term(lsdl_call *call, term_t form);

/* Reads a list of integers, store variables, inf and sup into scratch memory. */
bool lsdl_get_operands(lsdl_call *call, term_t list, lsdl_operands *operands);

/* Likewise for a list of store variables alone. */
lsdl_var *lsdl_get_variables(lsdl_call *call, term_t list, int32_t *count);

/* Whether the term is a variable with this token. Scratch is two term references, of which the
 * first then holds its index. */
bool lsdl_get_index_term(term_t term, term_t token, term_t scratch);

/* Whether the term is a variable with an attribute from another library. */
bool lsdl_is_hooked(term_t term);

/* Whether the term is small, and joins only variables, and comparisons that have some. */
bool lsdl_is_small_truth(term_t term);

bool lsdl_unify_bound(term_t term, int64_t bound);
bool lsdl_unify_integers(term_t list, const int64_t *values, int32_t count);

#endif
