/* What an optimisation has proved of its first objectives, for the user to see. */
#ifndef LSDL_SOLVE_BOUNDS_H
#define LSDL_SOLVE_BOUNDS_H

#include "search/improve/quest.h"

/* A floor of the second rank is for solutions that are no worse than the best on the first, so it
 * outlasts that best. A floor of the third would not. */
enum { LSDL_MAX_BOUNDS = 2 };

typedef struct {
  int64_t at[LSDL_MAX_BOUNDS]; /* by rank; they only rise, from LSDL_INF */
  int32_t count;
  int64_t rises;
  const char *method; /* of the last one */
} lsdl_proved;

/* Extends the bounds to so many ranks, and raises them to what the domains say. */
void lsdl_start_bounds(lsdl_proved *bounds, const lsdl_store *store, const lsdl_var *ranks,
                       int32_t count);

/* The floor must be for the earlier costs of the quest's best solution. */
void lsdl_raise_bound(lsdl_proved *bounds, const lsdl_quest *q, int32_t rank, lsdl_wide floor,
                      const char *method);

/* Whether an improver has its turn, and q->floor is still for the best solution's earlier costs. */
static inline bool lsdl_has_live_floor(const lsdl_quest *q) {
  return q && q->solved && q->turn_height >= 0 && !q->outranked;
}

/* Takes in the floor of the turn that is under way, if any. The quest may be NULL. */
void lsdl_refresh_bounds(lsdl_proved *bounds, const lsdl_quest *q);

#endif
