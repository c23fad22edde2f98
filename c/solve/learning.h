/* The learner's turns in a search for any solution. */
#ifndef LSDL_SOLVE_LEARNING_H
#define LSDL_SOLVE_LEARNING_H

#include "solve/engine.h"

typedef struct {
  lsdl_engine *engine;
  bool relaxed; /* the relaxation is solved at the root */
  int32_t turns;
  int32_t unrelaxed; /* turns in which it was of little use */
} lsdl_learning;

/* One turn of about so much work. On LSDL_OK the searcher holds a solution. */
lsdl_status lsdl_search_by_learning(lsdl_learning *c, lsdl_quest *q, int64_t work);

#endif
