#include "solve/portfolio.h"

#include "search/improve/improvers.h"
#include "search/route/improvers.h"
#include "search/schedule/improvers.h"

enum { FIRST_TURN = 100000, FIRST_TURN_PER_SIZE = 400, MAX_WEIGHT = 16, SMALL_SIZE = 500 };

#define LONG_FIRST_TURN 20000000
#define LEAST_WEIGHT 0.5
#define PROOF_BONUS 6
/* The learner's steps are dear, so it has only part of its share until so much work is done. */
#define FIRST_FACTOR 0.25
#define RIPE_WORK 4e8
/* It also has less while it is the other improvers that find the better solutions. */
#define TRUST_KEPT 0.7
#define LEAST_TRUST 0.15
#define RIPE_WORK_PER_SIZE 5e4
#define MAX_TURN (INT64_C(1) << 56)

#define STRUCTURAL(X) LSDL_SCHEDULE_IMPROVERS(X) LSDL_ROUTE_IMPROVERS(X)
#define DECLARE(name) extern const lsdl_improver name;
STRUCTURAL(DECLARE)

static bool uses_learner(const lsdl_improver *improver) {
  return improver == &lsdl_exhaustion || improver == &lsdl_trials || improver == &lsdl_cores ||
         improver == &lsdl_pricing;
}

static void enter(lsdl_portfolio *p, const lsdl_quest *q, const lsdl_improver *improver,
                  int32_t least_weight) {
  /* On a large model, one round of long turns could take all the time that there is. */
  int64_t turn = FIRST_TURN + FIRST_TURN_PER_SIZE * q->component->size;
  if (!uses_learner(improver)) turn = LSDL_MIN(turn, LONG_FIRST_TURN + turn / 8);
  p->entrants[p->count++] = (lsdl_entrant){improver, .weight = 2 * least_weight,
                                           .least_weight = least_weight, .turn = turn};
}

void lsdl_portfolio_init(lsdl_portfolio *p, const lsdl_quest *q,
                         lsdl_selection_of_improvers which) {
  p->count = 0, p->work = p->gained_at = 0, p->trust = 1;
  /* A small problem is soon proved; a large one first wants a good solution. */
  bool small = q->component->size < SMALL_SIZE;
  if (which == LSDL_ALL_IMPROVERS && small) enter(p, q, &lsdl_exhaustion, 16);
#define ENTER(name) enter(p, q, &(name), MAX_WEIGHT / 2);
  if (which != LSDL_LAGRANGIAN_IMPROVER) {
    STRUCTURAL(ENTER)
  }
  if (which == LSDL_ALL_IMPROVERS) {
    enter(p, q, &lsdl_annealing, 4);
    enter(p, q, &lsdl_weighting, 3);
    enter(p, q, &lsdl_pricing, 4);
  }
  if (which != LSDL_STRUCTURAL_IMPROVERS) enter(p, q, &lsdl_tightening, 1);
  if (which != LSDL_ALL_IMPROVERS) return;
  if (!small) enter(p, q, &lsdl_exhaustion, 4);
  enter(p, q, &lsdl_neighbourhoods, 1);
  enter(p, q, &lsdl_trials, 12);
  enter(p, q, &lsdl_cores, 2);
}

static void drop(lsdl_portfolio *p, lsdl_quest *q, lsdl_entrant *e) {
  if (e->self) e->improver->close(q, e->self);
  for (p->count--; e < p->entrants + p->count; e++) e[0] = e[1];
}

void lsdl_portfolio_release(lsdl_portfolio *p, lsdl_quest *q) {
  while (p->count) drop(p, q, p->entrants);
}

/* From 1, for the prover that is likeliest to succeed where it applies; 0 for other improvers. */
static int32_t rank_as_prover(const lsdl_improver *improver) {
  static const lsdl_improver *const provers[] = {&lsdl_tour_proof_improver, &lsdl_exhaustion,
                                                 &lsdl_cores, &lsdl_pricing};
  for (int32_t i = 0; i < LSDL_LENGTH(provers); i++)
    if (improver == provers[i]) return i + 1;
  return 0;
}

/* The falls of the objective shrink as the search goes on, so older merit fades. When nobody has
 * success any more, those who had it last stay ahead. */
static void review(lsdl_portfolio *p, const lsdl_quest *q, lsdl_entrant *latest, double merit) {
  double best = 0;
  for (lsdl_entrant *e = p->entrants; e < p->entrants + p->count; e++) {
    if (merit > 0) e->merit = e == latest ? merit : LSDL_MIN(e->merit / 2, 4 * merit);
    else if (e == latest) e->merit *= 0.75;
    best = LSDL_MAX(best, e->merit);
  }
  /* The longer nothing has been found, the likelier it is that only the proof is left. */
  double idle = 1 - p->gained_at / p->work,
         ripe = LSDL_MIN(RIPE_WORK, RIPE_WORK_PER_SIZE * (double)(q->component->size + 1));
  double ripeness = LSDL_MIN(p->work / ripe, 1);
  double staleness = idle * idle * idle * ripeness;
  for (lsdl_entrant *e = p->entrants; e < p->entrants + p->count; e++) {
    double earned = best > 0 ? MAX_WEIGHT * e->merit / best : e->least_weight;
    double factor = rank_as_prover(e->improver) ? 1 + PROOF_BONUS * staleness : 1;
    if (uses_learner(e->improver))
      factor *= LSDL_MIN(FIRST_FACTOR + (1 - FIRST_FACTOR) * ripeness, p->trust);
    e->weight = e->least_weight * factor + earned * (1 - staleness / 2);
  }
}

/* Two threads would only repeat a proof, so every fourth does the proving for all, mostly with one
 * prover. The other improvers are dealt out in turn, but one with merit still gets work everywhere.
 * No thread gives any up, since it may be the last one left. */
static double weight_in_role(const lsdl_portfolio *p, const lsdl_entrant *e, int32_t role) {
  if (!role) return e->weight;
  int32_t rank = rank_as_prover(e->improver), place = 0;
  for (const lsdl_entrant *other = p->entrants; other < p->entrants + p->count; other++) {
    int32_t other_rank = rank_as_prover(other->improver);
    place += rank ? other_rank && other_rank < rank : !other_rank && other < e;
  }
  if (rank) return e->weight * (role % 4 != 2 ? 0.0625 : place == role / 4 ? 6 : 1.5);
  return (place + role) % 2 ? e->weight : e->weight - e->least_weight * 0.75;
}

static double due(const lsdl_portfolio *p, const lsdl_entrant *e, int32_t role) {
  return e->spent + (double)e->turn / weight_in_role(p, e, role) / 2;
}

lsdl_status lsdl_portfolio_turn(lsdl_portfolio *p, lsdl_quest *q) {
  if (!p->count) return LSDL_LIMIT;
  lsdl_entrant *e = p->entrants;
  for (lsdl_entrant *other = e + 1; other < p->entrants + p->count; other++)
    if (due(p, other, q->role) < due(p, e, q->role)) e = other;
  lsdl_status status = e->opened ? LSDL_OK : e->improver->open(q, &e->self);
  e->opened = true;
  if (status != LSDL_OK) {
    drop(p, q, e);
    return status == LSDL_FAILED || status == LSDL_OVERFLOW ? LSDL_LIMIT : status;
  }
  int64_t start = q->store->meter.work;
  lsdl_wide before = lsdl_best_cost(q), floor = q->floor;
  q->borrowed = 0;
  lsdl_note_improver(q->methods, e->improver->name);
  status = e->improver->run(q, e->self, start + e->turn);
  double work = (double)LSDL_MAX(q->store->meter.work - start, e->turn / 4);
  e->spent += work / weight_in_role(p, e, q->role);
  if (!q->store->meter.expired) e->turn = LSDL_MIN(e->turn + e->turn / 2, MAX_TURN);
  lsdl_wide gain = before - lsdl_best_cost(q) - q->borrowed;
  p->work += work;
  if (lsdl_best_cost(q) < before) p->gained_at = p->work;
  if (uses_learner(e->improver) && (gain > 0 || q->floor > floor))
    p->trust = LSDL_MIN(2 * p->trust, 1);
  else if (gain > 0) p->trust = LSDL_MAX(p->trust * TRUST_KEPT, LEAST_TRUST);
  /* A higher floor is worth something only if a proof is in sight. */
  if (q->solved && q->floor - floor >= (lsdl_best_cost(q) - q->floor) / 8) gain += q->floor - floor;
  /* A structure that a model only seems to have must not take its time. */
  e->earned |= gain > 0 || q->floor > floor;
  if (!e->earned && e->turn > 4 * (FIRST_TURN + FIRST_TURN_PER_SIZE * q->component->size) &&
      e->improver != &lsdl_exhaustion && e->improver != &lsdl_trials)
    e->least_weight = LSDL_MAX(e->least_weight / 2, LEAST_WEIGHT);
  review(p, q, e, (double)lsdl_clamp(gain) / work);
  /* Only the complete search can tell that nothing better fits the range of integers. */
  if (status == LSDL_OVERFLOW && e->improver != &lsdl_exhaustion && p->count > 1) return LSDL_LIMIT;
  if (status != LSDL_OK) return status;
  drop(p, q, e);
  return LSDL_LIMIT;
}
