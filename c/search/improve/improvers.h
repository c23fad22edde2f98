/* The improvers that suit any model. All need a solution and an objective. */
#ifndef LSDL_IMPROVERS_H
#define LSDL_IMPROVERS_H

#include "search/improve/quest.h"

extern const lsdl_improver lsdl_exhaustion, lsdl_tightening, lsdl_annealing, lsdl_neighbourhoods,
    lsdl_trials, lsdl_cores, lsdl_weighting, lsdl_pricing;

/* Whether the objective has several terms, each of which is 0 or 1. */
static inline bool lsdl_counts_truths(const lsdl_quest *q) {
  for (int32_t i = 0; i < q->sum.terms.count; i++) {
    const lsdl_domain *d = lsdl_dom(q->store, q->sum.terms.at[i].var);
    if (d->min < 0 || d->max > 1) return false;
  }
  return q->sum.terms.count > 1;
}

/* For an improver whose state is one block from the heap. */
static inline void lsdl_free_state(lsdl_quest *q, void *self) { lsdl_free(&q->store->heap, self); }

#endif
