/* The parameters of LSDL (Choi 1998, section 6.2), and the counts it keeps. */
#ifndef LSDL_METHOD_H
#define LSDL_METHOD_H

#include "base/basics.h"

typedef enum { LSDL_OBJECTIVE_ZERO, LSDL_OBJECTIVE_VIOLATION } lsdl_objective;
typedef enum { LSDL_START_RANDOM, LSDL_START_GREEDY } lsdl_start;
typedef enum { LSDL_RAISE_WHEN_STABLE, LSDL_RAISE_ALWAYS } lsdl_raising;

/* All fields have one type, so that two methods compare as memory. */
typedef struct {
  int32_t objective; /* lsdl_objective */
  int32_t start;     /* lsdl_start */
  int32_t initial;   /* multipliers' first value, at least 1 */
  int32_t raising;   /* lsdl_raising */
  int32_t tuned;     /* with what the thesis lacks: decay, scaled violations, defined variables */
} lsdl_method;

typedef struct {
  int64_t iterations, moves, multiplier_updates, pruned;
} lsdl_counts;

#endif
