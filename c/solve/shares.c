#include "solve/shares.h"

/* Local search. It has stalled if it stays FAR from a solution, at over PROGRESS times its last
 * distance. That hints that there is none. */
#define LEAST_FAVOUR 0.2
#define MOST_FAVOUR 2.0
#define FAR 8
#define PROGRESS 0.8

/* Tree search has most favour once a descent refutes PROMISING of all assignments, and half as much
 * for each factor of DOUBT by which it falls short. */
#define LEAST_PROOF_FAVOUR 0.5
#define STALLED_PROOF_FAVOUR 4.0
#define MOST_PROOF_FAVOUR 8.0
#define PROMISING 0.01
#define DOUBT 30

/* At this glue, the learner gets as much as all other phases together. */
#define EVEN_GLUE 24.0
#define FIRST_EVEN_GLUE 7.0
#define UNKNOWN_GLUE 20.0
#define RIPE_WORK 5e8
#define LEAST_SHARE 0.12
#define MOST_SHARE 5.0

void lsdl_note_distance(lsdl_merit *merit, int64_t least_violation) {
  double distance = (double)least_violation + 1, before = merit->distance;
  merit->stalled = before > 0 && distance > LSDL_MAX(FAR, PROGRESS * before);
  /* One bad turn may be bad luck. */
  merit->distance = before > 0 ? LSDL_MIN(distance, (before + distance) / 2) : distance;
}

void lsdl_note_promise(lsdl_merit *merit, double refuted) {
  merit->promise = MOST_PROOF_FAVOUR;
  while (refuted < PROMISING && merit->promise > LEAST_PROOF_FAVOUR)
    merit->promise /= 2, refuted *= DOUBT;
}

double lsdl_learner_share(double glue, bool links, int64_t spent) {
  double ripeness = links ? 0 : LSDL_MIN((double)spent / RIPE_WORK, 1);
  double even = FIRST_EVEN_GLUE + ripeness * (EVEN_GLUE - FIRST_EVEN_GLUE);
  double ratio = even / (glue > 0 ? glue : UNKNOWN_GLUE);
  return LSDL_MAX(LSDL_MIN(ratio * ratio, MOST_SHARE), LEAST_SHARE * (1 + 2 * ripeness));
}

double lsdl_favour(const lsdl_merit *merits, int32_t count, int32_t phase) {
  const lsdl_merit *own = merits + phase, *nearest = NULL;
  for (const lsdl_merit *other = merits; other < merits + count; other++)
    if (other->distance > 0 && (!nearest || other->distance < nearest->distance)) nearest = other;
  if (own->promise > 0)
    return nearest && nearest->stalled ? LSDL_MAX(own->promise, STALLED_PROOF_FAVOUR)
                                       : own->promise;
  if (!nearest || own->distance <= 0) return 1;
  /* One that stays twice as far from a solution gets an eighth of the work. */
  double ratio = nearest->distance / own->distance;
  return LSDL_MAX(MOST_FAVOUR * ratio * ratio * ratio, LEAST_FAVOUR);
}
