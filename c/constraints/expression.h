/* Expression trees, stored in prefix order, so that no walk over one needs recursion:
 * a backward pass meets operands before their operator, and a forward pass after it. */
#ifndef LSDL_EXPRESSION_H
#define LSDL_EXPRESSION_H

#include "store/narrow.h"

/* Name, Prolog functor, arity. */
#define LSDL_FUNCTIONS(X)                                                                          \
  X(ADD, "+", 2)                                                                                   \
  X(SUBTRACT, "-", 2)                                                                              \
  X(MULTIPLY, "*", 2)                                                                              \
  X(NEGATE, "-", 1)                                                                                \
  X(ABS, "abs", 1)

/* These are worth 1 if they hold, else 0. */
#define LSDL_COMPARISONS(X)                                                                        \
  X(EQUAL, "#=", 2)                                                                                \
  X(UNEQUAL, "#\\=", 2)                                                                            \
  X(LESS, "#<", 2)                                                                                 \
  X(AT_MOST, "#=<", 2)                                                                             \
  X(GREATER, "#>", 2)                                                                              \
  X(AT_LEAST, "#>=", 2)

#define LSDL_OPERATORS(X) LSDL_FUNCTIONS(X) LSDL_COMPARISONS(X)

#define LSDL_OPERATOR_NAME(name, functor, arity) LSDL_##name,
typedef enum { LSDL_CONSTANT, LSDL_VARIABLE, LSDL_OPERATORS(LSDL_OPERATOR_NAME) } lsdl_operator;

typedef struct {
  lsdl_operator op;
  int32_t size;  /* nodes in its tree */
  int64_t value; /* a constant, or a variable's index */
} lsdl_node;

typedef LSDL_VECTOR(lsdl_node) lsdl_nodes;

static inline int32_t lsdl_operand_count(lsdl_operator op) {
#define LSDL_OPERATOR_ARITY(name, functor, arity) arity,
  static const int8_t arities[] = {0, 0, LSDL_OPERATORS(LSDL_OPERATOR_ARITY)};
  return arities[op];
}

static inline bool lsdl_is_comparison(lsdl_operator op) {
  return op >= LSDL_EQUAL && op <= LSDL_AT_LEAST;
}

/* The first operand of node i is node i + 1. This is its last, which may be the same. */
static inline int32_t lsdl_last_operand(const lsdl_node *nodes, int32_t i) {
  return lsdl_operand_count(nodes[i].op) == 2 ? i + 1 + nodes[i + 1].size : i + 1;
}

/* Sets each node's size from the operators. */
void lsdl_measure_nodes(lsdl_node *nodes, int32_t count);

/* One operator on exact operands; a unary one ignores b. May give LSDL_OVERFLOW. */
lsdl_status lsdl_apply(lsdl_operator op, lsdl_wide a, lsdl_wide b, lsdl_wide *result);

/* Sets results[i] to the value of node i, for a whole tree. Variables index into values. */
lsdl_status lsdl_evaluate(const lsdl_node *nodes, const int64_t *values, lsdl_wide *results);

/* An interval that holds the operator's result for all operands in theirs. */
lsdl_interval lsdl_enclose(lsdl_operator op, lsdl_interval a, lsdl_interval b);

/* Narrows the operands towards those that give a result in the interval. They may end up empty.
 * For a unary operator, a and b are the same. */
void lsdl_project(lsdl_operator op, lsdl_interval result, lsdl_interval *a, lsdl_interval *b);

/* The general kind of constraint: the tree is not 0. Variable nodes hold store variables.
 * If the tree equates a variable with an expression that lacks it, that is the output. */
bool lsdl_post_formula(lsdl_store *store, const lsdl_node *nodes);

#endif
