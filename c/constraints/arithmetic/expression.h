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
  X(ABS, "abs", 1)                                                                                 \
  X(MINIMUM, "min", 2)                                                                             \
  X(MAXIMUM, "max", 2)                                                                             \
  X(QUOTIENT, "//", 2)                                                                             \
  X(DIV, "div", 2)                                                                                 \
  X(RDIV, "rdiv", 2)                                                                               \
  X(MOD, "mod", 2)                                                                                 \
  X(REM, "rem", 2)                                                                                 \
  X(POWER, "^", 2)                                                                                 \
  X(BIT_NOT, "\\", 1)                                                                              \
  X(BIT_AND, "/\\", 2)                                                                             \
  X(BIT_OR, "\\/", 2)                                                                              \
  X(BIT_XOR, "xor", 2)                                                                             \
  X(SHIFT_LEFT, "<<", 2)                                                                           \
  X(SHIFT_RIGHT, ">>", 2)                                                                          \
  X(MSB, "msb", 1)                                                                                 \
  X(LSB, "lsb", 1)                                                                                 \
  X(POPCOUNT, "popcount", 1)

/* These are worth 1 if they hold, else 0. One with an undefined operand, such as X // 0, is 0. */
#define LSDL_COMPARISONS(X)                                                                        \
  X(EQUAL, "#=", 2)                                                                                \
  X(UNEQUAL, "#\\=", 2)                                                                            \
  X(LESS, "#<", 2)                                                                                 \
  X(AT_MOST, "#=<", 2)                                                                             \
  X(GREATER, "#>", 2)                                                                              \
  X(AT_LEAST, "#>=", 2)

/* On 0 and 1. */
#define LSDL_CONNECTIVES(X)                                                                        \
  X(NOT, "#\\", 1)                                                                                 \
  X(AND, "#/\\", 2)                                                                                \
  X(OR, "#\\/", 2)                                                                                 \
  X(XOR, "#\\", 2)                                                                                 \
  X(IMPLIES, "#==>", 2)                                                                            \
  X(IMPLIED, "#<==", 2)                                                                            \
  X(EQUIVALENT, "#<==>", 2)

#define LSDL_OPERATORS(X) LSDL_FUNCTIONS(X) LSDL_COMPARISONS(X) LSDL_CONNECTIVES(X)

/* A tree with more variable nodes than this is split, with auxiliary variables for its parts, so
 * that a change costs only what it touches. */
enum { LSDL_MAX_FORMULA_VARIABLES = 8 };

/* The result of a node that has none. */
#define LSDL_UNDEFINED (-LSDL_UNBOUNDED)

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

static inline bool lsdl_is_connective(lsdl_operator op) { return op >= LSDL_NOT; }

/* The first operand of node i is node i + 1. This is its last, which may be the same. */
static inline int32_t lsdl_last_operand(const lsdl_node *nodes, int32_t i) {
  return lsdl_operand_count(nodes[i].op) == 2 ? i + 1 + nodes[i + 1].size : i + 1;
}

/* Replaces fixed variables, and operators on constants, by their values, and a product of equal
 * factors by a square. Sets the sizes, and returns where the tree now starts; NULL if a constant
 * overflows. */
lsdl_node *lsdl_fold_constants(lsdl_store *store, lsdl_node *nodes, int32_t count);

int32_t lsdl_count_variable_nodes(const lsdl_node *nodes);

/* The tree x op tree, in scratch memory. NULL on a fault, which includes x being LSDL_NO_VAR. */
lsdl_node *lsdl_equation(lsdl_store *store, lsdl_var x, lsdl_operator op, const lsdl_node *tree);

/* One operator on exact operands; a unary one ignores b. LSDL_FAILED where it is undefined. */
lsdl_status lsdl_apply(lsdl_operator op, lsdl_wide a, lsdl_wide b, lsdl_wide *result);

/* Sets results[i] to the value of node i, for a whole tree. Variables index into values.
 * LSDL_FAILED if the root is undefined. */
lsdl_status lsdl_evaluate(const lsdl_node *nodes, const int64_t *values, lsdl_wide *results);

/* Whether the operator is surely defined for all operands in these intervals. */
bool lsdl_is_total(lsdl_operator op, lsdl_interval a, lsdl_interval b);

/* An interval that holds every result for operands in theirs. It may be empty if there is none. */
lsdl_interval lsdl_enclose(lsdl_operator op, lsdl_interval a, lsdl_interval b);

/* Narrows the operands towards those that give a result in the interval. They may end up empty.
 * For a unary operator, a and b are the same. */
void lsdl_project(lsdl_operator op, lsdl_interval result, lsdl_interval *a, lsdl_interval *b);

/* The general kind of constraint: the tree is not 0. Variable nodes hold store variables.
 * If the tree equates a variable with a tree that lacks it, that is the output. */
bool lsdl_post_formula(lsdl_store *store, const lsdl_node *nodes);

#endif
