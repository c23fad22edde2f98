/* The posters of the constraints on sequences, and what they share. */
#ifndef LSDL_SEQUENCE_H
#define LSDL_SEQUENCE_H

#include "constraints/post.h"

/* [operand, ...], [source, ...], [sink, ...], [from, label, to, ...]. States count from 0. */
lsdl_poster lsdl_post_automaton;
/* [1 if the two must differ, or 0], [operand, ...], [operand, ...] of the same length */
lsdl_poster lsdl_post_lex;

/* Adds a constraint whose scope is filled in. It takes the second kind if a variable occurs twice,
 * since a propagator that treats the places apart then leaves values without support. */
bool lsdl_add_sequence(lsdl_store *store, lsdl_constraint *c, const lsdl_kind *with_repeats);

#endif
