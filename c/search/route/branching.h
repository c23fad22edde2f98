/* Depth-first branch and bound for better solutions. It gives the store back after each stretch of
 * work, and goes on from its decisions. */
#ifndef LSDL_BRANCHING_H
#define LSDL_BRANCHING_H

#include "search/route/costs.h"

/* One branch makes the row take the column, and the other forbids that. If it is either_way, they
 * are about both arcs between two nodes, and the examiner itself enforces the former. */
typedef struct {
  int32_t row, column;
  bool either_way;
  bool forbidden; /* which branch is being taken */
  bool is_second;
  int32_t height;
} lsdl_decision;

/* Looks at a node, and may narrow the store. LSDL_FAILED if it has no better solution. It sets the
 * decision unless the rest is for lsdl_complete. */
typedef lsdl_status lsdl_examiner(lsdl_quest *q, void *self, lsdl_decision *decision);

typedef struct {
  const lsdl_costs *costs;
  lsdl_examiner *examine;
  void *self;
  LSDL_VECTOR(lsdl_decision) path; /* to the node that is next; empty it to start again */
  int32_t stalls;                  /* how often the completion of that node has run out of work */
  bool overflowed;
} lsdl_branching;

/* Visits one node or more. LSDL_FAILED once no better solution is left under the store as the
 * caller has narrowed it; LSDL_OK if all is visited but overflows have spoilt that proof. */
lsdl_status lsdl_branch_and_bound(lsdl_quest *q, lsdl_branching *b, int64_t until);

/* Propagates if the narrowing has succeeded. */
lsdl_status lsdl_settle(lsdl_store *store, bool narrowed);

/* Leaves only objectives below the best, and propagates. */
lsdl_status lsdl_demand_better(lsdl_quest *q);

/* The size of a neighbourhood grows while it is searched to the end, and shrinks otherwise. */
static inline int32_t lsdl_adapted_size(int32_t size, lsdl_status status, int32_t most) {
  int32_t change = 1 + size / 16;
  return LSDL_MIN(LSDL_MAX(status == LSDL_LIMIT ? size - change : size + change, 3), most);
}

#endif
