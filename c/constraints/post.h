/* Posting constraints. A post narrows and queues; the caller propagates afterwards. */
#ifndef LSDL_POST_H
#define LSDL_POST_H

#include "constraints/arithmetic/expression.h"

/* A variable, or the integer value if var is LSDL_NO_VAR. */
typedef struct {
  lsdl_var var;
  int64_t value;
} lsdl_operand;

typedef struct {
  lsdl_operand *at;
  int32_t count;
} lsdl_operands;

/* Every constraint but a comparison takes a fixed number of flat lists, which it may reorder. */
typedef bool lsdl_poster(lsdl_store *store, const lsdl_operands *lists);

typedef struct {
  const char *name;
  int32_t lists;
  lsdl_poster *post;
} lsdl_registration;

/* NULL if no constraint has this name. */
const lsdl_registration *lsdl_registration_of(const char *name);

/* [operand], [low, high, ...] */
lsdl_poster lsdl_post_in;
/* [operand, ...] */
lsdl_poster lsdl_post_all_different;
/* [arity], [the tuples, end to end], [the rows, end to end] */
lsdl_poster lsdl_post_tables;
/* [operand, ...], [value, ...] */
lsdl_poster lsdl_post_illegal;
/* [low, high] or [variable, the same variable], [operand, ...], [offset, ...], [value, ...] */
lsdl_poster lsdl_post_among;
/* [operand, ...] */
lsdl_poster lsdl_post_all_distinct;
/* [index], [item, ...], [value] */
lsdl_poster lsdl_post_element;
/* [operand, ...], [key, ...] ascending, [count, ...], [1 to prune by matching, or 0] */
lsdl_poster lsdl_post_cardinality;
/* [successor, ...] */
lsdl_poster lsdl_post_circuit;
/* [start, ...], [duration, ...], where the durations are integers */
lsdl_poster lsdl_post_serialized;
/* [start, ...], [duration, ...], [end, ...], [use, ...], [limit] */
lsdl_poster lsdl_post_cumulative;
/* [x, ...], [width, ...], [y, ...], [height, ...] */
lsdl_poster lsdl_post_disjoint2;
/* [operand, ...], [source, ...], [sink, ...], [from, label, to, ...]. States count from 0. */
lsdl_poster lsdl_post_automaton;
/* [1 if the two must differ, or 0], [operand, ...], [operand, ...] of the same length */
lsdl_poster lsdl_post_lex;
/* [truth], [operand], [low, high, ...] */
lsdl_poster lsdl_post_reified_in;
/* [truth, weight, 1 if the truth is only a lower bound or 0], [operand, ...] */
lsdl_poster lsdl_post_wish;

/* Makes a comparison, or a tree of connectives, true. Overwrites the nodes. */
bool lsdl_post_truth(lsdl_store *store, lsdl_node *nodes, int32_t count);

/* Chooses the best kind for a comparison, whatever its spelling. Overwrites the nodes. */
bool lsdl_post_comparison(lsdl_store *store, lsdl_node *nodes, int32_t count);

/* The operand's variable; for an integer, a new auxiliary one fixed to it. LSDL_NO_VAR on a fault.
 */
lsdl_var lsdl_variable_of(lsdl_store *store, lsdl_operand operand);

/* Adds a constraint whose scope is filled in. It takes the second kind if a variable occurs twice,
 * since a propagator that treats the places apart then leaves values without support. */
bool lsdl_add_sequence(lsdl_store *store, lsdl_constraint *c, const lsdl_kind *with_repeats);

/* Turns each fixed variable into its value. */
void lsdl_resolve_operands(const lsdl_store *store, lsdl_operands operands);

#endif
