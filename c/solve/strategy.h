/* The preset auto: rounds of local search under changing tactics, and of tree search. */
#ifndef LSDL_STRATEGY_H
#define LSDL_STRATEGY_H

#include "solve/engine.h"

/* The tactic for repairs, and for a search's first round. */
lsdl_tactic lsdl_first_tactic(void);

/* A quest for any solution of engine->component. False if out of memory; release it either way. */
bool lsdl_open_quest(lsdl_engine *engine, lsdl_quest *q, bool lazy, int64_t until_iterations);

/* For a searcher that is focused on engine->component. Rounds grow without bound, so on finite
 * domains it ends with a solution or a proof, unless a limit comes first. */
lsdl_status lsdl_search_auto(lsdl_engine *engine, bool lazy, int64_t until_work,
                             int64_t until_iterations);

#endif
