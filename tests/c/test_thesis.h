/* A problem in the terms of the thesis (Choi 1998), and an engine that solves it step by step. */
#ifndef TESTS_THESIS_H
#define TESTS_THESIS_H

#include "check.h"
#include "constraints/arithmetic/expression.h"
#include "solve/engine.h"

/* Every variable takes the values from 1 to the size of its domain. */
enum { MAX_CLUSTERS = 8, MAX_LABELS = 5, MAX_RULES = 28, MAX_TERMS = 4 };

typedef enum {
  LINEAR,   /* the sum of numbers[i] times variable i is in the relation with constant */
  DISTANCE, /* the distance of two variables is */
  TABLE,    /* set has a bit for each compatible pair of two variables' values */
  ILLEGAL,  /* numbers is the tuple */
  AMONG,    /* from low to high of the variables plus their numbers have a bit in set */
  COUNTED   /* the same, and the last variable is their count */
} rule_form;

typedef struct {
  rule_form form;
  int32_t arity;
  lsdl_var variables[MAX_TERMS];
  int64_t numbers[MAX_TERMS];
  lsdl_operator relation;
  int64_t constant, low, high;
  uint64_t set;
} rule;

typedef struct {
  int32_t count, sizes[MAX_CLUSTERS];
  int32_t rule_count;
  rule rules[MAX_RULES];
} problem;

/* The function g of section 7.1.2. It is 0 exactly where the rule holds. */
int64_t incompatibility(const rule *r, const int64_t *values);

void add_rule(problem *p, rule r);

/* At most one rule joins each pair of variables, as at most one connection joins two labels. */
void draw_binary_problem(problem *p);

void draw_assignment(const problem *p, int64_t *values);

typedef struct {
  const problem *problem;
  lsdl_options options;
  lsdl_engine engine;
} experiment;

/* The preset as the thesis has it: without propagation, eager or lazy. */
lsdl_options thesis_options(lsdl_preset preset);

/* Posts the problem, and gives it a first assignment: start, or if that is NULL the method's own.
 * Returns the generator as it was before that. */
lsdl_random open_experiment(experiment *e, const problem *p, lsdl_options options,
                            const int64_t *start);
void close_experiment(experiment *e);

/* Whether the problem is solved after at most so many more iterations. */
bool iterate(experiment *e, int64_t iterations);

const int64_t *assignment_of(const experiment *e);
bool is_at(const experiment *e, const int64_t *values);
lsdl_random generator_of(const experiment *e);

/* The engine's own value of the Lagrangian, with its current multipliers. */
int64_t lagrangian_at(experiment *e, const int64_t *values);

static inline int64_t current_lagrangian(experiment *e) {
  return lagrangian_at(e, assignment_of(e));
}

void add_genet_tests(void), add_general_tests(void);

#endif
