#include "solve/shares.h"

#define LEAST_FAVOUR 0.25
#define MOST_FAVOUR 2.0

/* A proof that seems to need PATIENCE turns gets its plain share. */
#define PATIENCE 1000
#define LEAST_PROOF_FAVOUR 0.5
#define MOST_PROOF_FAVOUR 8.0

void lsdl_note_distance(lsdl_merit *merit, int64_t least_violation) {
  double distance = (double)least_violation + 1;
  merit->distance = merit->distance > 0 ? (merit->distance + 2 * distance) / 3 : distance;
}

void lsdl_note_promise(lsdl_merit *merit, double refuted) {
  merit->promise = LSDL_MAX(refuted, LEAST_PROOF_FAVOUR / PATIENCE);
}

/* Among local searches, one that stays twice as far from a solution gets an eighth of the work. */
double lsdl_favour(const lsdl_merit *merits, int32_t count, int32_t phase) {
  const lsdl_merit *own = merits + phase;
  if (own->promise > 0) return LSDL_MIN(PATIENCE * own->promise, MOST_PROOF_FAVOUR);
  if (own->distance <= 0) return 1;
  double nearest = own->distance;
  for (const lsdl_merit *other = merits; other < merits + count; other++)
    if (other->distance > 0) nearest = LSDL_MIN(nearest, other->distance);
  double ratio = nearest / own->distance;
  return LSDL_MAX(MOST_FAVOUR * ratio * ratio * ratio, LEAST_FAVOUR);
}
