/* How the improvers use the prover. */
#ifndef LSDL_PROVING_H
#define LSDL_PROVING_H

#include "search/encode/prover.h"
#include "search/improve/quest.h"

/* Puts so much work by for the prover. True once that pays for it, unless it is unfit. */
bool lsdl_can_prove(lsdl_quest *q, int64_t work);

/* Readies the prover for solutions that cost at least margin less than the best, which is its
 * guide. LSDL_FAILED if there is none. The caller backtracks the store after its turn. */
lsdl_status lsdl_engage_prover(lsdl_quest *q, int64_t margin);

/* Follows a best solution that has come from elsewhere, and raises the floor to the prover's. */
lsdl_status lsdl_update_prover(lsdl_quest *q, int64_t margin);

/* Searches under the prover's assumptions, and offers a solution. With a negative margin, one
 * that is worse than the best becomes the guide too. */
lsdl_status lsdl_ask_prover(lsdl_quest *q, int64_t margin, int64_t until_work, int64_t conflicts);

static inline lsdl_integer lsdl_cost_integer(const lsdl_quest *q) {
  return lsdl_integer_of(q->prover, q->objective);
}

/* Starts from the best solution, but with each term of the objective at its cheap end. */
void lsdl_prefer_cheapest(lsdl_quest *q);

/* Asks for a solution that costs at most the limit. If there is none, that raises the floor. */
lsdl_status lsdl_probe(lsdl_quest *q, lsdl_wide limit, int64_t until_work, int64_t conflicts);

#endif
