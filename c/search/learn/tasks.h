/* What the learner's propagators for a resource share. */
#ifndef LSDL_LEARN_TASKS_H
#define LSDL_LEARN_TASKS_H

#include "search/learn/globals.h"
#include "search/learn/propagator.h"

/* A task, by a key that seldom changes much between two runs. */
typedef struct {
  int64_t key;
  int32_t task;
} lsdl_ranked_task;

/* Side 1 has time reversed, so that a rule for starts also serves for ends. */
typedef struct {
  lsdl_propagator base;
  lsdl_job_span *sides[2];
  lsdl_ranked_task *orders[2];
  int32_t count;
  int64_t limit;
} lsdl_resource_propagator;

/* A structure of size bytes that starts with that one, and is woken by the tasks; or NULL. */
void *lsdl_new_resource(lsdl_learner *l, const lsdl_propagator_ops *ops, size_t size,
                        lsdl_literal condition, const lsdl_job_span *tasks, int32_t count,
                        int64_t limit);

/* By insertion, since they are nearly in order. */
void lsdl_sort_ranked(lsdl_learner *l, lsdl_ranked_task *order, int32_t count);

#endif
