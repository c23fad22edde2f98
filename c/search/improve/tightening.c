/* Lagrangian search, with "better than the best" as one more constraint. */
#include "search/improve/improvers.h"

enum { QUICK_WORK = 20000, QUICK_WORK_PER_SIZE = 100, MAX_MISSES = 6 };

typedef struct {
  lsdl_wide stride; /* by how much a quick attempt asks to improve */
  int32_t calls;
} tightening;

static const lsdl_tactic tactics[] = {{.step = 1, .decay_period = 300},
                                      {.step = 1, .decay_period = 2000},
                                      {.step = 1, .decay_period = 50},
                                      {.step = 5},
                                      {.step = 1, .decay_period = 100, .sideways = true}};

static bool cheapen(lsdl_quest *q, lsdl_term term) {
  if (term.var == LSDL_NO_VAR) return true;
  return term.coefficient > 0 ? lsdl_set_max(q->store, term.var, q->best[term.var] - 1)
                              : lsdl_set_min(q->store, term.var, q->best[term.var] + 1);
}

/* Looks, from the best solution on, for one within the limit in which the term, if any, is cheaper.
 * A term that is forced lets its own constraint show the way, which a sum of truths cannot. */
static lsdl_status attempt(lsdl_quest *q, lsdl_wide limit, lsdl_term term, int64_t until) {
  lsdl_store *store = q->store;
  lsdl_status status = lsdl_searcher_load(q->searcher, q->best);
  if (status != LSDL_OK) return status;
  int32_t root = lsdl_checkpoint(store);
  status = lsdl_outcome(store, cheapen(q, term) && lsdl_quest_bound(q, limit));
  if (status == LSDL_OK)
    status = lsdl_searcher_run(q->searcher, q->lazy, until, q->until_iterations);
  if (status == LSDL_FAILED && term.var == LSDL_NO_VAR) q->floor = limit + 1;
  if (status == LSDL_OK) status = lsdl_offer(q, lsdl_searcher_values(q->searcher));
  lsdl_backtrack(store, root);
  return status;
}

static bool is_miss(lsdl_status status) { return status == LSDL_FAILED || status == LSDL_LIMIT; }

/* Asks for ever more while that comes easily. */
static lsdl_status attempt_quickly(lsdl_quest *q, tightening *self, int64_t until) {
  lsdl_status status = LSDL_OK;
  for (int32_t misses = 0;
       misses < MAX_MISSES && (status = lsdl_quest_step(q, 0, until)) == LSDL_OK;) {
    lsdl_term term = {0, LSDL_NO_VAR};
    if (self->stride == 1 && misses && q->sum.terms.count > 1)
      term = lsdl_draw_costly(q->store, &q->sum, q->best, &q->random);
    lsdl_wide limit = LSDL_MAX(q->floor, lsdl_clamp(lsdl_best_cost(q) - self->stride));
    status = attempt(q, limit, term,
                     q->store->meter.work + QUICK_WORK + QUICK_WORK_PER_SIZE * q->component->size);
    if (status != LSDL_OK && !is_miss(status)) return status;
    misses = status == LSDL_OK ? 0 : misses + (self->stride == 1);
    self->stride = status == LSDL_OK ? lsdl_clamp(2 * self->stride) : LSDL_MAX(self->stride / 4, 1);
    status = LSDL_OK;
  }
  return status;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  tightening *self = state;
  int32_t call = self->calls++;
  lsdl_status status = lsdl_searcher_focus(q->searcher, q->component);
  lsdl_searcher_adopt(q->searcher, tactics[call % LSDL_LENGTH(tactics)]);
  /* Where every term can be at its cheapest, as when all wishes can be met, asking for just that
   * makes an ordinary problem of it. */
  bool all_the_way = call % 3 == 0 && q->floor > -LSDL_UNBOUNDED;
  const lsdl_term none = {0, LSDL_NO_VAR};
  while (status == LSDL_OK) {
    if (!all_the_way && (status = attempt_quickly(q, self, until)) != LSDL_OK) break;
    if ((status = lsdl_quest_step(q, 0, until)) != LSDL_OK) break;
    status = attempt(q, all_the_way ? q->floor : lsdl_best_cost(q) - 1, none, until);
    if (is_miss(status)) status = LSDL_OK;
    all_the_way = false;
  }
  lsdl_searcher_unfocus(q->searcher);
  return status;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  tightening *self = *state = lsdl_alloc(&q->store->heap, 1, sizeof *self);
  if (!self) return LSDL_NO_MEMORY;
  self->stride = 1;
  return LSDL_OK;
}

const lsdl_improver lsdl_tightening = {open, run, lsdl_free_state,
                                       "Lagrangian search under a bound"};
