/* What the searches on a network share: keeping it in step with the best solution, and turning its
 * schedules into solutions. */
#ifndef LSDL_PLAN_H
#define LSDL_PLAN_H

#include "search/schedule/appraisal.h"
#include "search/schedule/order.h"
#include "search/schedule/ordering.h"

typedef struct lsdl_plan lsdl_plan;

typedef struct {
  bool (*suits)(const lsdl_layout *layout);
  /* Sets up plan->state in plan->memory, for each new network. LSDL_FAILED if it does not suit. */
  lsdl_status (*prepare)(lsdl_plan *plan);
  /* A small piece of work, charged to the meter. LSDL_OK to go on. */
  lsdl_status (*advance)(lsdl_plan *plan);
  lsdl_plane_policy policy;
} lsdl_heuristic;

struct lsdl_plan {
  lsdl_quest *q;
  const lsdl_heuristic *heuristic;
  lsdl_layout layout;
  lsdl_ordering ordering;
  lsdl_span *spans;
  int64_t *modes; /* the values of the layout's modes that the network has */
  bool ready, tried_least, has_flawless;
  bool refuted;           /* the heuristic has proved that nothing beats the best solution */
  int64_t spent, mending; /* work in all, and on schedules that the store refused */

  lsdl_arena memory; /* for the rest */
  lsdl_network net;
  lsdl_appraisal appraisal;
  lsdl_var *variables; /* room for a proposal */
  int64_t *values;
  void *state;
};

/* The three parts of an improver. */
lsdl_status lsdl_plan_open(lsdl_quest *q, void **self, const lsdl_heuristic *heuristic);
lsdl_status lsdl_plan_run(lsdl_quest *q, void *self, int64_t until);
void lsdl_plan_close(lsdl_quest *q, void *self);

/* The instant that is the objective, as a makespan is; or -1. */
int32_t lsdl_goal_instant(const lsdl_plan *plan);

/* Sets the latest time of each instant in a schedule that beats the best one. */
void lsdl_plan_deadlines(const lsdl_plan *plan, int64_t *latest);

/* The times of the best solution, which must exist. */
void lsdl_best_times(const lsdl_plan *plan, int64_t *times);

/* Proposes a schedule. If side constraints refuse its times, tries its order. LSDL_OK or a fault.
 */
lsdl_status lsdl_plan_offer(lsdl_plan *plan, const int64_t *times);

/* Offers it if its score says that it may beat the best solution. */
lsdl_status lsdl_plan_consider(lsdl_plan *plan, const int64_t *times, lsdl_score score);

#endif
