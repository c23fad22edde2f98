/* Quantities that grow along a tour, such as times, loads and positions. The model reads the next
 * node's with element/3 on the successor, and compares it with this node's by a linear constraint.
 * One pass over a tour then tells how far it is from meeting them, without the store. */
#ifndef LSDL_CLOCKS_H
#define LSDL_CLOCKS_H

#include "search/route/tour.h"

enum { LSDL_MAX_CLOCKS = 4, LSDL_LATENESS_UNIT = 64 /* the lateness of one typical step */ };

typedef struct {
  int32_t earlier, later; /* nodes */
} lsdl_precedence;

typedef struct {
  const lsdl_var *readings; /* by node, on arrival */
  int32_t sign;             /* -1 if they fall, as they do along predecessors */
  int64_t *steps;           /* by arc: the least that it adds */
  bool *carries;            /* by node: if not, its steps count from 0 */
  lsdl_range *windows;      /* by node */
  int32_t *multipliers;     /* by node: how many more times its lateness counts */
  int64_t typical_step;
  int32_t start; /* a node that does not carry, if there is one */
} lsdl_clock;

typedef struct {
  int32_t count;
  lsdl_clock at[LSDL_MAX_CLOCKS];
  int32_t depot;                            /* where precedences count from */
  LSDL_VECTOR(lsdl_precedence) precedences; /* from comparisons of readings */
} lsdl_clocks;

/* For zeroed clocks, whose precedences the caller releases. False on a fault. */
bool lsdl_find_clocks(lsdl_store *store, const lsdl_network *network, lsdl_arena *arena,
                      lsdl_clocks *clocks);

/* Takes the windows from the current domains. */
void lsdl_read_windows(const lsdl_store *store, lsdl_clocks *clocks, int32_t nodes);

/* By how much the tour misses windows and precedences; any excess over most is enough to stop. */
int64_t lsdl_lateness(const lsdl_clocks *clocks, lsdl_tour *t, int64_t most);

/* Lowers one multiplier of each clock, and raises those of the nodes at which the tour is late. */
void lsdl_adjust_multipliers(lsdl_clocks *clocks, lsdl_tour *t, lsdl_random *random);

#endif
