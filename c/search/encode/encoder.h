/* Says the store's constraints in the learner's terms. All of it happens at level 0, and rests on
 * the learner's facts alone, so it stays true when the store changes.
 *
 * Each function makes something hold under a condition. Whatever else it adds only defines new
 * variables, and so rules nothing out. */
#ifndef LSDL_ENCODER_H
#define LSDL_ENCODER_H

#include "search/learn/propagator.h"
#include "search/learn/values.h"
#include "store/narrow.h"

/* A literal for: first plus second is at most the bound, or equals it. */
typedef struct {
  int64_t bound;
  lsdl_literal literal;
  lsdl_view first, second;
  int32_t next; /* in the same bucket, plus 1 */
  bool equal;
} lsdl_comparison;

/* Some of the equated terms add up to the value; or to as much modulo a number that is not 0. */
typedef struct {
  lsdl_wide value;
  int64_t modulus;
  int32_t first, count;
} lsdl_equation_span;

typedef struct {
  lsdl_learner *l;
  lsdl_store *store;
  int64_t budget; /* in cells, of about a binary clause each */

  /* Stacks, so that one clause or sum can be listed in the middle of another. */
  lsdl_literals clause;
  lsdl_products terms;

  LSDL_VECTOR(lsdl_comparison) comparisons;
  lsdl_ids buckets;

  /* The equations that have no condition, and the primes of the model's own moduli. */
  LSDL_VECTOR(lsdl_equation_span) equations;
  lsdl_products equated;
  lsdl_ids primes;

  /* The premise that stands for the store's holes that are not facts, and their variables. */
  lsdl_literal context;
  lsdl_idset holed;
} lsdl_encoder;

/* A constraint, with the integer for each position of its scope. */
typedef struct {
  lsdl_constraint *c;
  const lsdl_integer *x;
  lsdl_literal condition;
} lsdl_subject;

void lsdl_encode(lsdl_encoder *e, lsdl_subject s);
void lsdl_encoder_release(lsdl_encoder *e);

/* About what that costs, in ticks. */
int64_t lsdl_encoding_work(const lsdl_store *store, const lsdl_constraint *c);

/* Where a kind has no sharp reasons, or those would take too much room: the store's own propagator,
 * with the bounds of the whole scope as its reason. */
void lsdl_encode_by_default(lsdl_encoder *e, lsdl_subject s);

/* Each is false if the constraint is not its kind, or it must be left to the default. */
typedef bool lsdl_kind_encoder(lsdl_encoder *e, lsdl_subject s);
lsdl_kind_encoder lsdl_encode_formula, lsdl_encode_distinct, lsdl_encode_among,
    lsdl_encode_cardinality, lsdl_encode_circuit, lsdl_encode_table, lsdl_encode_element,
    lsdl_encode_variable_element, lsdl_encode_automaton, lsdl_encode_serialized,
    lsdl_encode_cumulative, lsdl_encode_disjoint2;

/* Once all else is encoded: ties the single values of a short equation, if others speak of them. */
void lsdl_channel_equation(lsdl_encoder *e, lsdl_subject s);

/* The budget. */

static inline bool lsdl_afford(lsdl_encoder *e, lsdl_wide cells) {
  if (cells > e->budget) return false;
  e->budget -= (int64_t)cells;
  return true;
}

static inline int64_t lsdl_size(lsdl_encoder *e, lsdl_integer x) {
  return lsdl_count_values(e->l, x, INT64_MAX);
}

/* The cells for literals for so many of the values of x. */
static inline lsdl_wide lsdl_literals_cost(const lsdl_encoder *e, lsdl_integer x, int64_t count) {
  enum { CELLS_PER_LITERAL = 8 };
  return (lsdl_wide)CELLS_PER_LITERAL * LSDL_MAX(count - lsdl_value_literal_count(e->l, x), 0);
}

/* Clauses. One starts at the stack's count, and ending it takes it off. */

static inline void lsdl_say(lsdl_encoder *e, lsdl_literal p) { LSDL_APPEND(e->l, e->clause, p); }

void lsdl_end_clause(lsdl_encoder *e, int32_t start, lsdl_literal condition);

static inline void lsdl_add_ternary(lsdl_encoder *e, lsdl_literal condition, lsdl_literal p,
                                    lsdl_literal q) {
  lsdl_add_clause(e->l, (lsdl_literal[]){lsdl_not(condition), p, q}, 3);
}

void lsdl_equate(lsdl_encoder *e, lsdl_literal condition, lsdl_literal p, lsdl_literal q);

/* A literal for the disjunction. Here and below, a new one is *given unless that is NULL, and the
 * caller must equate the two. */
lsdl_literal lsdl_any_of(lsdl_encoder *e, int32_t start, const lsdl_literal *given);

lsdl_literal lsdl_both(lsdl_encoder *e, lsdl_literal p, lsdl_literal q, const lsdl_literal *given);

/* Two new literals, of which one is true under the condition. */
void lsdl_either(lsdl_encoder *e, lsdl_literal condition, lsdl_literal *cases);

static inline lsdl_literal lsdl_truth(lsdl_integer x) { return lsdl_at_least(x, 1); }

/* 1 if the literal is true, else 0. */
static inline lsdl_integer lsdl_indicator(lsdl_encoder *e, lsdl_literal p) {
  return lsdl_indicator_of(e->l, p, NULL);
}

/* Domains. Intervals are ascending and apart. */

void lsdl_require_within(lsdl_encoder *e, lsdl_literal condition, lsdl_integer x,
                         const lsdl_interval *intervals, int32_t count);
void lsdl_require_outside(lsdl_encoder *e, lsdl_literal condition, lsdl_integer x,
                          lsdl_interval interval);
void lsdl_require_among(lsdl_encoder *e, lsdl_literal condition, lsdl_integer x,
                        const int64_t *ascending, int32_t count);

/* Sums. Like clauses, they are on a stack. */

static inline void lsdl_add_term(lsdl_encoder *e, int64_t coefficient, lsdl_integer x) {
  LSDL_APPEND(e->l, e->terms, (lsdl_product){coefficient, x});
}

/* Starts the sum x - y. */
static inline int32_t lsdl_difference_of(lsdl_encoder *e, lsdl_integer x, lsdl_integer y) {
  int32_t start = e->terms.count;
  lsdl_add_term(e, 1, x), lsdl_add_term(e, -1, y);
  return start;
}

void lsdl_require_at_most(lsdl_encoder *e, lsdl_literal condition, int32_t start, lsdl_wide limit);
void lsdl_require_equal(lsdl_encoder *e, lsdl_literal condition, int32_t start, lsdl_wide value);
void lsdl_require_unequal(lsdl_encoder *e, lsdl_literal condition, int32_t start, lsdl_wide value);

lsdl_literal lsdl_sum_at_most(lsdl_encoder *e, int32_t start, lsdl_wide limit,
                              const lsdl_literal *given);
lsdl_literal lsdl_sum_equals(lsdl_encoder *e, int32_t start, lsdl_wide value,
                             const lsdl_literal *given);

/* An integer for a sum whose terms are bounded, and whose bounds are values. */
lsdl_integer lsdl_sum_integer(lsdl_encoder *e, int32_t start);

/* Residues. The first leaves the sum on the stack, and the last draws the conclusions. */
void lsdl_note_equation(lsdl_encoder *e, int32_t start, lsdl_wide value, int64_t modulus);
void lsdl_note_modulus(lsdl_encoder *e, int64_t modulus);
void lsdl_add_congruences(lsdl_encoder *e);

/* Constraints that several kinds come down to. Those that return bool may find them too large. */

/* The integers are one of the rows. Overwrites the rows. */
bool lsdl_require_rows(lsdl_encoder *e, lsdl_literal condition, const lsdl_integer *x,
                       int32_t arity, int64_t *rows, int32_t count);

/* No value has two of the integers; and if there are no values to spare, each has one. */
bool lsdl_share_out_values(lsdl_encoder *e, lsdl_literal condition, const lsdl_integer *x,
                           int32_t count);

/* For tasks, or with two axes rectangles, that other constraints already keep apart: adds the
 * reasoning on their load. The arrays have one axis after the other. */
void lsdl_imply_load(lsdl_encoder *e, lsdl_literal condition, const lsdl_integer *starts,
                     const lsdl_integer *sizes, int32_t count, int32_t axes);

#endif
