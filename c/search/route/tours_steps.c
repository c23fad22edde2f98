/* The steps that the ways of searching for tours share. The store has the last word on a tour. */
#include "search/route/tours.h"

enum {
  ROUND_WORK = 200000,
  CHECKS_PER_ROUND = 4,  /* a round takes as long as so many checks, at least */
  COMPLETION_WORK = 200, /* for each variable and occurrence in the component */
  MAX_STALLS = 8
};

lsdl_status lsdl_charge_tour(lsdl_quest *q, lsdl_tour *t, int64_t until) {
  int64_t work = t->work;
  q->counts->moves += t->moves, t->work = t->moves = 0;
  return lsdl_quest_step(q, work + 20, until);
}

int64_t lsdl_end_of_round(const lsdl_quest *q, const lsdl_tours *s) {
  return q->store->meter.work + ROUND_WORK + CHECKS_PER_ROUND * s->check_work;
}

lsdl_status lsdl_settle_tour(lsdl_quest *q, lsdl_tour *t) {
  lsdl_status status = LSDL_OK;
  while (status == LSDL_OK && !lsdl_tour_descend(t)) status = lsdl_charge_tour(q, t, INT64_MAX);
  return status;
}

static uint64_t *memory_of(lsdl_tours *s, uint64_t hash) {
  return &s->refused[hash % LSDL_REMEMBERED_TOURS];
}

/* With all readings as early as they can be, which spares a search through times. */
static lsdl_status complete_early(lsdl_quest *q, const lsdl_tours *s, int64_t work) {
  lsdl_store *store = q->store;
  int32_t root = lsdl_checkpoint(store);
  bool narrowed = true;
  LSDL_EACH(const lsdl_clock, c, s->clocks)
    for (int32_t node = 0; narrowed && node < s->ideal.size; node++) {
      const lsdl_domain *d = lsdl_dom(store, c->readings[node]);
      int64_t earliest = c->sign > 0 ? d->min : d->max;
      narrowed = !lsdl_is_value(earliest) || lsdl_fix(store, c->readings[node], earliest);
    }
  lsdl_status status = lsdl_outcome(store, narrowed);
  if (status == LSDL_OK) status = lsdl_complete(q, lsdl_best_cost(q) - 1, work);
  lsdl_backtrack(store, root);
  return status;
}

/* Gets more work each time that it runs out with nothing found. */
static lsdl_status complete(lsdl_quest *q, lsdl_tours *s) {
  int64_t work = COMPLETION_WORK * q->component->size << s->stalls, improved = q->improved;
  lsdl_status status = s->clocks.count ? complete_early(q, s, work) : LSDL_OK;
  if (lsdl_is_fatal(status) || lsdl_quest_is_over(q)) return status;
  status = lsdl_complete(q, lsdl_best_cost(q) - 1, work);
  s->stalls += status == LSDL_LIMIT && q->improved == improved && s->stalls < MAX_STALLS;
  return status;
}

lsdl_status lsdl_check_tour(lsdl_quest *q, lsdl_tours *s, lsdl_tour *t, lsdl_wide limit,
                            lsdl_wide *objective) {
  lsdl_store *store = q->store;
  uint64_t hash = lsdl_tour_hash(t);
  if (!lsdl_tour_is_allowed(t) || *memory_of(s, hash) == hash) return LSDL_FAILED;
  int64_t start = store->meter.work, improved = q->improved;
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = lsdl_settle(store, lsdl_tour_impose(t, store, NULL));
  bool hopeless = status == LSDL_FAILED;
  *objective = lsdl_least_objective(q);
  if (status == LSDL_OK && *objective < lsdl_best_cost(q)) {
    status = complete(q, s);
    hopeless = q->improved == improved, *objective = lsdl_best_cost(q);
    if (!lsdl_is_fatal(status)) status = lsdl_verdict(!hopeless);
  }
  lsdl_backtrack(store, root);
  if (hopeless) *memory_of(s, hash) = hash;
  if (status == LSDL_OK) s->check_work = store->meter.work - start;
  return status == LSDL_OK ? lsdl_verdict(*objective <= limit) : status;
}
