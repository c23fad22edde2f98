/* The improvers that suit any model. All need a solution and an objective. */
#ifndef LSDL_IMPROVERS_H
#define LSDL_IMPROVERS_H

#include "improve/quest.h"

extern const lsdl_improver lsdl_exhaustion, lsdl_tightening, lsdl_annealing, lsdl_neighbourhoods,
    lsdl_cores;

/* For an improver whose state is one block from the heap. */
static inline void lsdl_free_state(lsdl_quest *q, void *self) { lsdl_free(&q->store->heap, self); }

#endif
