/* The learner's own propagators, each with sharp reasons. All integers that they get are bounded,
 * and each holds only under its condition. */
#ifndef LSDL_LEARN_GLOBALS_H
#define LSDL_LEARN_GLOBALS_H

#include "constraints/arithmetic/expression.h"
#include "search/learn/learner.h"

typedef struct {
  lsdl_integer x;
  lsdl_literal possible;
} lsdl_alternative;

/* The result is at least one of the alternatives whose literals are true. These integers may be
 * unbounded. */
void lsdl_add_alternatives(lsdl_learner *l, lsdl_literal condition, lsdl_integer result,
                           const lsdl_alternative *alternatives, int32_t count);

/* The result is a op b, which is defined within their bounds. For a unary operator, b is a. */
void lsdl_add_function(lsdl_learner *l, lsdl_operator op, lsdl_integer result, lsdl_integer a,
                       lsdl_integer b);

/* It runs from its start up to its end. */
typedef struct {
  lsdl_integer start, duration, end, use;
} lsdl_job_span;

/* At no time do the tasks use more than the limit. Durations are positive, and uses are not
 * negative. Unless it is required, it runs less while it finds nothing. */
void lsdl_add_timetable(lsdl_learner *l, lsdl_literal condition, const lsdl_job_span *tasks,
                        int32_t count, int64_t limit, bool required);

/* The same, by the work that must be done in each window: overload checking and edge finding. With
 * durations, uses and a limit of 1, those are Hall intervals, and only then may it be required. */
void lsdl_add_energy(lsdl_learner *l, lsdl_literal condition, const lsdl_job_span *tasks,
                     int32_t count, int64_t limit, bool required);

/* No path closes before it has all nodes. Nodes count from 1, and successors all differ. */
void lsdl_add_circuit(lsdl_learner *l, lsdl_literal condition, const lsdl_integer *successors,
                      int32_t count);

#endif
