/* Shares work among improvers: turns grow longer, and those that have succeeded get more of them.
 */
#ifndef LSDL_PORTFOLIO_H
#define LSDL_PORTFOLIO_H

#include "search/improve/quest.h"

enum { LSDL_MAX_IMPROVERS = 24 };

typedef enum {
  LSDL_ALL_IMPROVERS,
  LSDL_STRUCTURAL_IMPROVERS, /* those that also look for a first solution */
  LSDL_LAGRANGIAN_IMPROVER
} lsdl_selection_of_improvers;

typedef struct {
  const lsdl_improver *improver;
  void *self;
  bool opened;
  bool earned; /* it has lowered the cost or raised the floor */
  double weight, least_weight;
  double merit; /* the fall of the objective for its work, lately */
  double spent; /* work, divided by the weight at the time */
  int64_t turn; /* work for its next one */
} lsdl_entrant;

typedef struct {
  lsdl_entrant entrants[LSDL_MAX_IMPROVERS];
  int32_t count;          /* those that do not apply drop out */
  double work, gained_at; /* of all turns; by the last one that lowered the cost */
  double trust;           /* the part of their shares that the improvers on the learner get */
} lsdl_portfolio;

void lsdl_portfolio_init(lsdl_portfolio *p, const lsdl_quest *q, lsdl_selection_of_improvers which);
void lsdl_portfolio_release(lsdl_portfolio *p, lsdl_quest *q);

/* Gives one improver its turn. LSDL_FAILED is a proof that there is nothing better than the best;
 * without a fault, anything else is LSDL_LIMIT. */
lsdl_status lsdl_portfolio_turn(lsdl_portfolio *p, lsdl_quest *q);

#endif
