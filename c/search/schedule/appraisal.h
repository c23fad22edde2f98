/* Judges a network's schedule without the store: it computes the variables that follow from the
 * times, such as costs and truth values, and tests the side constraints on them. */
#ifndef LSDL_APPRAISAL_H
#define LSDL_APPRAISAL_H

#include "search/schedule/network.h"

/* Compared in this order; lower is better. */
typedef struct {
  lsdl_wide violation, cost;
} lsdl_score;

static inline bool lsdl_is_better(lsdl_score a, lsdl_score b) {
  return a.violation < b.violation || (a.violation == b.violation && a.cost < b.cost);
}

typedef struct {
  const lsdl_constraint *constraint;
  int32_t output; /* the position that it computes, or -1 if it is a test */
  lsdl_interval bounds;
} lsdl_derivation;

typedef struct {
  int64_t *values; /* by variable */
  lsdl_var *inputs;
  lsdl_derivation *steps;
  int32_t input_count, step_count;
  int64_t *tuple;
  lsdl_wide *results;
  lsdl_var objective; /* LSDL_NO_VAR if there is none, or the times do not determine it */
  int64_t work;       /* of one appraisal */
} lsdl_appraisal;

/* For the store as it was when the network was built. False if out of memory. */
bool lsdl_prepare_appraisal(const lsdl_quest *q, const lsdl_network *net, const bool *covered,
                            lsdl_arena *memory, lsdl_appraisal *a);

/* The resources are taken to be respected. It may leave a fault in the store. */
lsdl_score lsdl_appraise(lsdl_store *store, const lsdl_network *net, const lsdl_appraisal *a,
                         const int64_t *times);

#endif
