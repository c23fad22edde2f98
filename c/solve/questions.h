/* Questions that take many searches of one component, each under a few assumed bounds. */
#ifndef LSDL_QUESTIONS_H
#define LSDL_QUESTIONS_H

#include "solve/engine.h"

/* One call's searches. The store is awake, and is the same before each. */
typedef struct {
  lsdl_engine *engine;
  lsdl_options options;
  int64_t until_iterations;
  int64_t *values;      /* by variable: the last solution, which the evaluator has accepted */
  int64_t *strides;     /* by variable: 0, except while a line is followed */
  int64_t *first;       /* the first solution, in the order of variables */
  lsdl_var *variables;  /* of the component */
  int64_t learner_from; /* the meter's work at which an encoding is paid for */
  int32_t rest, rested; /* searches that the learner sits out after it has lost one */
  bool synced, guided;  /* the learner follows the store; it has seen a solution */
  bool moved;           /* the searcher has left the first solution */
} lsdl_inquiry;

/* A solution with x in the range, and with as many of these values as comes easily. */
typedef struct {
  lsdl_var x;
  lsdl_range range;
  const lsdl_var *variables; /* distinct, and in the component */
  const int64_t *values;
  int32_t count;
} lsdl_question;

/* Starts the clock for questions about engine->component; false for lack of memory. It must be
 * closed either way, which returns the status or a fault of its own. */
bool lsdl_open_inquiry(lsdl_inquiry *in, lsdl_engine *engine, const lsdl_options *options);
lsdl_status lsdl_close_inquiry(lsdl_inquiry *in, lsdl_status status);

/* The search of lsdl_solve/2, in the store as it is. It may prune that. LSDL_OK sets the values. */
lsdl_status lsdl_search_ordinarily(lsdl_inquiry *in, int64_t work);

/* Comes before lsdl_ask. Closing makes this solution the tentative one again. */
lsdl_status lsdl_find_first(lsdl_inquiry *in);

/* Gives the learner and the ordinary search this much work each. LSDL_OK sets the values, and
 * LSDL_FAILED is a proof. */
lsdl_status lsdl_ask(lsdl_inquiry *in, const lsdl_question *question, int64_t work);

/* In a search that has stopped: makes both true as decisions if propagation allows that, and
 * otherwise leaves all as it was. */
bool lsdl_try_deciding(lsdl_learner *l, lsdl_literal first, lsdl_literal second);

static inline bool lsdl_is_spent(const lsdl_inquiry *in) {
  return in->engine->store.meter.expired || in->engine->counts.iterations >= in->until_iterations;
}

/* A variable changes by this much in each step along a line. */
typedef struct {
  lsdl_var x;
  int64_t stride;
} lsdl_stride;

/* Sets *steps so that every point of the line from the last solution, up to that many steps away,
 * is a solution. LSDL_UNBOUNDED stands for all. Each variable has one stride, which is not 0. */
lsdl_status lsdl_follow_line(lsdl_inquiry *in, const lsdl_stride *strides, int32_t count,
                             lsdl_wide *steps);

/* Ascending and apart. */
typedef LSDL_VECTOR(lsdl_range) lsdl_ranges;

typedef struct {
  lsdl_var x;
  lsdl_ranges allowed; /* the values that no proof has ruled out */
  lsdl_ranges open;    /* those of them that no solution is known to have */
  int32_t tries;       /* at ranges without an end */
} lsdl_prospect;

/* Fills in the ranges of distinct variables, which are empty at first and the caller's to release.
 * After LSDL_OK some may still be open; LSDL_LIMIT means that there was not even one solution. */
lsdl_status lsdl_find_possible(lsdl_engine *engine, const lsdl_options *options,
                               lsdl_prospect *prospects, int32_t count);

/* A switch is a variable in 0..1 of the component, and can always be 0 instead of 1. The next two
 * also give LSDL_LIMIT, before any limit is reached, if the learner is unfit. */

typedef enum { LSDL_CLEARED, LSDL_SUSPECT, LSDL_NEEDED } lsdl_guilt;

/* LSDL_OK if all switches can be on. LSDL_FAILED if those that are not cleared cannot; a suspect is
 * left only at a limit. */
lsdl_status lsdl_find_core(lsdl_engine *engine, const lsdl_options *options,
                           const lsdl_var *switches, int32_t count, lsdl_guilt *guilt);

/* Adds up to so many minimal sets of switches that leave a solution when they are off, the smallest
 * first. A set has places, and ends with -1. Those before LSDL_LIMIT are as good. */
lsdl_status lsdl_find_corrections(lsdl_engine *engine, const lsdl_options *options,
                                  const lsdl_var *switches, int32_t count, int64_t most,
                                  lsdl_ids *sets);

#endif
