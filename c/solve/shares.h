/* How auto shares a round's work among its phases, by what they achieved in their last turns. */
#ifndef LSDL_SHARES_H
#define LSDL_SHARES_H

#include "base/basics.h"

enum { LSDL_MAX_PHASES = 12 };

/* All 0 before the first turn. */
typedef struct {
  double distance; /* local search: the least violation that it reaches, smoothed over turns */
  bool stalled;    /* far from a solution, and getting no nearer */
  double promise;  /* tree search: the favour that its last turn has earned */
} lsdl_merit;

void lsdl_note_distance(lsdl_merit *merit, int64_t least_violation);

/* For the share of all assignments that the last descent has refuted. */
void lsdl_note_promise(lsdl_merit *merit, double refuted);

/* The learner's work, as a multiple of all other phases'. It does well where its nogoods span few
 * levels, and local search where all constraints are links, or little work is spent yet. A glue of
 * 0 is unknown. */
double lsdl_learner_share(double glue, bool links, int64_t spent);

/* By how much to multiply the share of one of so many phases. Never 0. */
double lsdl_favour(const lsdl_merit *merits, int32_t count, int32_t phase);

#endif
