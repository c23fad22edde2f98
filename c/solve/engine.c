#include "solve/engine.h"

#include "solve/crew.h"
#include "solve/strategy.h"
#include "store/cycles.h"
#include "store/propagate.h"

#include <stdlib.h>

/* Repair is paid for from a credit, so that all repairs together cost a constant times all posts.
 * A long run of posts is a model being built, which is cheaper to solve once at its end, so its
 * later posts earn little. */
enum {
  FIRST_CREDIT = 300000,
  MAX_CREDIT = 20000000,
  CREDIT_PER_POST = 1500,
  CREDIT_PER_TICK = 4, /* of the post's own work */
  LONG_RUN = 1000000,  /* of credit earned since the last search */
  LONG_RUN_DIVISOR = 16,
  SETBACK = 5000,      /* for a repair that runs out, so that the next is not a tiny one */
  TICKS_PER_UNIT = 256 /* of repair_limit/1: about one move */
};

/* An emptied engine gives its memory back if it holds more than this. */
#define MAX_IDLE_BYTES ((size_t)1 << 20)

static void start_afresh(lsdl_engine *engine) {
  lsdl_searcher_seed(engine->searcher, (uint64_t)engine->defaults.seed);
  engine->credit = FIRST_CREDIT, engine->earned = 0;
  engine->credited_at = engine->store.meter.work;
}

static void follow_sync(void *owner) {
  lsdl_engine *engine = owner;
  lsdl_connect_learner(&engine->exchange);
  if (!engine->verbose || engine->counted == engine->prover.generation) return;
  engine->census = lsdl_take_census(&engine->prover.learner);
  engine->counted = engine->prover.generation;
}

bool lsdl_engine_init(lsdl_engine *engine, const lsdl_options *defaults) {
  *engine = (lsdl_engine){.defaults = *defaults};
  lsdl_store_init(&engine->store);
  lsdl_prover_init(&engine->prover, &engine->store, &engine->counts);
  engine->prover.synced = follow_sync, engine->prover.owner = engine;
  const char *hasty = getenv("LSDL_HASTY");
  engine->hasty = engine->prover.hasty = hasty && *hasty == '1';
  engine->searcher = lsdl_searcher_new(&engine->store, &engine->counts);
  if (engine->searcher) start_afresh(engine);
  return engine->searcher;
}

void lsdl_engine_release(lsdl_engine *engine) {
  engine->quest = NULL;
  lsdl_crew_close(engine), lsdl_leave_exchange(&engine->exchange);
  lsdl_searcher_free(engine->searcher);
  lsdl_prover_release(&engine->prover);
  lsdl_component_release(&engine->store, &engine->component);
  lsdl_store_release(&engine->store);
}

void lsdl_engine_backtrack(lsdl_engine *engine, int32_t height) {
  bool empties = !height && engine->store.trail.count;
  if (empties) lsdl_searcher_reset(engine->searcher);
  lsdl_backtrack(&engine->store, height);
  lsdl_prover_retreat(&engine->prover);
  if (!empties) return;
  lsdl_prover_release(&engine->prover);
  if (engine->store.heap.used > MAX_IDLE_BYTES) {
    lsdl_searcher_shrink(engine->searcher);
    lsdl_component_release(&engine->store, &engine->component);
    lsdl_store_release(&engine->store);
  }
  start_afresh(engine);
}

static void use_options(lsdl_engine *engine, const lsdl_options *options) {
  lsdl_method method = lsdl_method_of(options);
  lsdl_searcher_use(engine->searcher, &method);
  lsdl_searcher_adopt(engine->searcher, lsdl_first_tactic());
}

lsdl_status lsdl_engine_sync(lsdl_engine *engine) {
  use_options(engine, &engine->defaults);
  return lsdl_searcher_sync(engine->searcher);
}

void lsdl_begin_search(lsdl_engine *engine, const lsdl_options *options) {
  lsdl_meter *meter = &engine->store.meter;
  engine->search_start = lsdl_seconds();
  if (options->time_limit != LSDL_NO_LIMIT)
    meter->deadline = engine->search_start + (double)options->time_limit * 1e-6;
  meter->next_poll = meter->work, engine->prover.unfit = false;
  engine->bounds = (lsdl_proved){0};
  use_options(engine, options);
}

void lsdl_end_search(lsdl_engine *engine) {
  lsdl_meter *meter = &engine->store.meter;
  const lsdl_heap *heap = &engine->store.heap;
  /* Later posts must not run out of memory for the sake of nogoods. */
  if (heap->limit && heap->used > heap->limit / 2) lsdl_prover_release(&engine->prover);
  engine->timed_out = meter->expired;
  meter->deadline = 0, meter->expired = false;
  engine->search_time += lsdl_seconds() - engine->search_start;
  engine->search_start = 0, engine->credited_at = meter->work, engine->earned = 0;
}

/* The thesis's presets have no phases, so their threads differ only in their seeds. */
static lsdl_status search_plainly(lsdl_engine *engine, bool lazy, int64_t until_work,
                                  int64_t until_iterations) {
  const lsdl_meter *meter = &engine->store.meter;
  engine->methods.current = "local search";
  for (;;) {
    int64_t hire = lsdl_crew_next_hire(engine);
    lsdl_status status =
        lsdl_searcher_run(engine->searcher, lazy, LSDL_MIN(hire, until_work), until_iterations);
    if (status != LSDL_LIMIT || meter->expired || meter->work < hire || meter->work >= until_work)
      return status;
    if ((status = lsdl_crew_hire(engine)) != LSDL_OK) return status;
  }
}

static lsdl_status search_focus(lsdl_engine *engine, const lsdl_options *options,
                                int64_t until_work, int64_t until_iterations) {
  return options->preset == LSDL_PRESET_AUTO
             ? lsdl_search_auto(engine, options->lazy, until_work, until_iterations)
             : search_plainly(engine, options->lazy, until_work, until_iterations);
}

static lsdl_status help_search(lsdl_engine *helper, const lsdl_options *options,
                               const int64_t *start, const void *brief) {
  (void)brief;
  use_options(helper, options);
  lsdl_status status = lsdl_searcher_focus(helper->searcher, &helper->component);
  if (status == LSDL_OK) status = lsdl_searcher_load(helper->searcher, start);
  if (status == LSDL_OK) status = search_focus(helper, options, INT64_MAX, options->max_iterations);
  lsdl_searcher_unfocus(helper->searcher);
  return status;
}

lsdl_status lsdl_search_component(lsdl_engine *engine, const lsdl_options *options,
                                  int64_t until_work) {
  int64_t until_iterations = lsdl_later(engine->counts.iterations, options->max_iterations);
  lsdl_status status = lsdl_searcher_focus(engine->searcher, &engine->component);
  if (status == LSDL_OK) {
    lsdl_crew_open(engine, options, until_iterations, (lsdl_job){.run = help_search});
    status = search_focus(engine, options, until_work, until_iterations);
    status = lsdl_crew_conclude(engine, status);
  }
  lsdl_searcher_unfocus(engine->searcher);
  /* Without bounds, nothing creeps round a cycle until the search runs out of integers. */
  if (status != LSDL_OVERFLOW) return status;
  status = lsdl_find_cycle(&engine->store, &engine->component);
  return status == LSDL_OK ? LSDL_OVERFLOW : status;
}

lsdl_status lsdl_check_solution(lsdl_engine *engine) {
  engine->credit = LSDL_MAX(engine->credit, FIRST_CREDIT);
  lsdl_status status = lsdl_component_check(&engine->store, &engine->component,
                                            lsdl_searcher_values(engine->searcher));
  return status == LSDL_FAILED ? LSDL_CHECK_FAILED : status;
}

lsdl_status lsdl_engine_solve_until(lsdl_engine *engine, const lsdl_options *options,
                                    int64_t until_work) {
  lsdl_begin_search(engine, options);
  lsdl_status status = lsdl_search_component(engine, options, until_work);
  lsdl_end_search(engine);
  return status == LSDL_OK ? lsdl_check_solution(engine) : status;
}

static lsdl_status repair_until(lsdl_engine *engine, int64_t until) {
  lsdl_status status = lsdl_engine_sync(engine);
  if (status != LSDL_OK || !lsdl_searcher_violated(engine->searcher)->count) return status;
  double start = lsdl_seconds();
  status = lsdl_searcher_run(engine->searcher, engine->defaults.lazy, until, INT64_MAX);
  engine->search_time += lsdl_seconds() - start;
  return status;
}

static lsdl_status solve_all_violated(lsdl_engine *engine) {
  lsdl_store *store = &engine->store;
  const lsdl_ids *violated = lsdl_searcher_violated(engine->searcher);
  lsdl_status status;
  while ((status = lsdl_engine_sync(engine)) == LSDL_OK && violated->count) {
    const lsdl_constraint *c = store->constraints.at[violated->at[0]];
    status =
        lsdl_outcome(store, lsdl_component_gather(store, &engine->component, c->scope, c->arity));
    if (status == LSDL_OK) status = lsdl_engine_solve(engine, &engine->defaults);
    /* A gauge that has overflowed may stay violated with no variable left to change. */
    if (status != LSDL_OK || !engine->component.variables.count) break;
  }
  return status;
}

/* Assumptions that clash do not make a post fail, so then the others are solved without them. */
static lsdl_status solve_assuming(lsdl_engine *engine) {
  lsdl_store *store = &engine->store;
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = lsdl_outcome(store, lsdl_awaken(store));
  if (status == LSDL_OK) status = solve_all_violated(engine);
  lsdl_backtrack(store, root);
  if (status != LSDL_FAILED) return status;
  bool retired = true;
  LSDL_EACH_ID(id, &store->dormant) {
    retired = retired && lsdl_set_standing(store, store->constraints.at[id], LSDL_RETIRED);
  }
  if ((status = lsdl_outcome(store, retired)) == LSDL_OK) status = solve_all_violated(engine);
  lsdl_backtrack(store, root);
  return status;
}

/* Local repair first, for long enough to pay for finding the components that need more. */
static lsdl_status repair_fully(lsdl_engine *engine) {
  lsdl_store *store = &engine->store;
  int64_t patience = FIRST_CREDIT + 200 * (int64_t)store->constraints.count;
  lsdl_status status = repair_until(engine, store->meter.work + patience);
  if (status != LSDL_LIMIT) return status;
  return store->dormant.count ? solve_assuming(engine) : solve_all_violated(engine);
}

/* Catching up is free, as the next search would have to do it. */
static lsdl_status repair_on_credit(lsdl_engine *engine) {
  const lsdl_meter *meter = &engine->store.meter;
  int64_t due = CREDIT_PER_POST + CREDIT_PER_TICK * (meter->work - engine->credited_at);
  int64_t in_full = LSDL_MIN(due, LONG_RUN - engine->earned);
  engine->earned += in_full;
  engine->credit =
      LSDL_MIN(engine->credit, MAX_CREDIT) + in_full + (due - in_full) / LONG_RUN_DIVISOR;
  if (engine->credit <= 0) return LSDL_OK;
  lsdl_status status = lsdl_engine_sync(engine);
  if (status != LSDL_OK || !lsdl_searcher_violated(engine->searcher)->count) return status;
  int64_t start = meter->work;
  status = repair_until(engine, start + engine->credit);
  engine->credit -= meter->work - start + (status == LSDL_LIMIT ? SETBACK : 0);
  return status;
}

lsdl_status lsdl_engine_repair(lsdl_engine *engine) {
  const lsdl_meter *meter = &engine->store.meter;
  int64_t limit = engine->defaults.repair_limit, start = meter->work;
  if (engine->defaults.mode == LSDL_BATCH || !limit) return LSDL_OK;
  if (limit == LSDL_NO_LIMIT) return repair_fully(engine);
  lsdl_status status =
      limit == LSDL_AUTOMATIC
          ? repair_on_credit(engine)
          : repair_until(engine, lsdl_later(start, (lsdl_wide)limit * TICKS_PER_UNIT));
  engine->credited_at = meter->work;
  return status == LSDL_LIMIT ? LSDL_OK : status;
}
