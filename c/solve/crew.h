/* The threads of one search. The caller's thread leads: it searches its own store, and as the
 * search goes on it hires helpers, each with an engine on a fork of that store. They meet in the
 * polls of their meters. To end a thread's turn early, the crew makes its meter expire.
 *
 * Every function does nothing for an engine that has no crew. */
#ifndef LSDL_CREW_H
#define LSDL_CREW_H

#include "solve/engine.h"

enum { LSDL_MAX_THREADS = 64 };

typedef struct {
  /* What a helper does, from these values of the component's variables. The leader hears of any
   * outcome but LSDL_LIMIT, LSDL_INTERRUPTED and LSDL_NO_MEMORY. In a search for any
   * solution, LSDL_OK says that the helper's searcher holds a solution. */
  lsdl_status (*run)(lsdl_engine *helper, const lsdl_options *options, const int64_t *start,
                     const void *brief);
  const void *brief;
  size_t brief_size; /* the crew keeps a copy */
} lsdl_job;

/* Makes the engine a leader, if it is none yet and the options allow threads and memory does. The
 * limit on iterations is for all threads together. The store must not be backtracked below this
 * point until the crew is closed. */
void lsdl_crew_open(lsdl_engine *engine, const lsdl_options *options, int64_t until_iterations,
                    lsdl_job job);

/* Stops a leader's helpers, waits for them, and adds their counts to its own. */
void lsdl_crew_close(lsdl_engine *engine);

/* Closes the crew of a search for any solution. If the leader's status is LSDL_LIMIT, a helper's
 * outcome takes its place, and a helper's solution goes to the leader's focused searcher. */
lsdl_status lsdl_crew_conclude(lsdl_engine *engine, lsdl_status status);

/* Starts as many helpers as the leader's work so far pays for. The store must be at its root. One
 * that cannot be started is done without, so the only fault is LSDL_INTERRUPTED. */
lsdl_status lsdl_crew_hire(lsdl_engine *engine);

/* The work at which the next helper is due; INT64_MAX if none is. */
int64_t lsdl_crew_next_hire(const lsdl_engine *engine);

/* All threads count through one sequence of phases, and each phase goes to the first that asks.
 * LSDL_OK to run it, LSDL_LIMIT to skip it. It also hires. */
lsdl_status lsdl_claim_phase(lsdl_engine *engine, int64_t phase);

/* Between two turns of an optimisation: hires, and trades the best solution with the others.
 * LSDL_OK, or a fault of this thread's or a helper's. */
lsdl_status lsdl_crew_confer(lsdl_engine *engine);

/* Tells the others a floor for this rank of the engine's quest, and gives the highest known. */
lsdl_wide lsdl_crew_trade_floor(lsdl_engine *engine, int32_t rank, lsdl_wide floor);

#endif
