/* The parameters of LSDL (Choi 1998, section 6.2), and the counts it keeps. */
#ifndef LSDL_METHOD_H
#define LSDL_METHOD_H

#include "base/counts.h"

typedef enum { LSDL_OBJECTIVE_ZERO, LSDL_OBJECTIVE_VIOLATION, LSDL_OBJECTIVE_COUNT } lsdl_objective;
typedef enum { LSDL_UPDATE_MANY, LSDL_UPDATE_ONE, LSDL_UPDATE_SYNCHRONOUS } lsdl_update;
typedef enum { LSDL_START_RANDOM, LSDL_START_GREEDY } lsdl_start;
typedef enum { LSDL_RAISE_WHEN_STABLE, LSDL_RAISE_ALWAYS } lsdl_raising;

/* What has a multiplier: each incompatible tuple where that is possible (chapter 6); each
 * constraint (chapter 7); or each constraint, and each tuple once it is violated (section 7.5.2).
 */
typedef enum { LSDL_PER_TUPLE, LSDL_PER_CONSTRAINT, LSDL_PER_CONSTRAINT_AND_TUPLE } lsdl_grain;

/* As a first multiplier: the constraint's first violation, or 1 if it holds. */
enum { LSDL_FIRST_VIOLATION = 0 };

/* All fields have one type, so that two methods compare as memory. */
typedef struct {
  int32_t objective; /* lsdl_objective */
  int32_t start;     /* lsdl_start */
  int32_t initial;   /* multipliers' first value */
  int32_t raising;   /* lsdl_raising */
  int32_t update;    /* lsdl_update */
  int32_t grain;     /* lsdl_grain */
  int32_t tuned;     /* with what the thesis lacks: decay, scaled violations, defined variables */
} lsdl_method;

#endif
