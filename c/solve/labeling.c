#include "solve/labeling.h"

#include "solve/crew.h"
#include "solve/optimiser.h"
#include "store/propagate.h"

/* Work for the ordered search before any other starts: enough for a small program to keep its
 * order. After that, both get rounds that double. */
enum { PATIENT_WORK = 40000000, IMPATIENT_WORK = 500000, LOCAL_SHARE = 8 };

static lsdl_status gather(lsdl_engine *engine, const lsdl_var *variables, int32_t count) {
  return lsdl_outcome(&engine->store,
                      lsdl_component_gather(&engine->store, &engine->component, variables, count));
}

static lsdl_options without_limits(const lsdl_engine *engine) {
  lsdl_options options = engine->defaults;
  options.time_limit = options.max_iterations = LSDL_NO_LIMIT;
  return options;
}

/* A search of the whole component that has no limit but its work, and never overflows. */
static lsdl_status search_freely(lsdl_engine *engine, int64_t until) {
  lsdl_options options = without_limits(engine);
  lsdl_status status = lsdl_engine_solve_until(engine, &options, until);
  return status == LSDL_OVERFLOW ? LSDL_LIMIT : status;
}

lsdl_status lsdl_label(lsdl_engine *engine, lsdl_ordered *search, lsdl_patience patience,
                       int64_t *values, bool *ordered) {
  lsdl_store *store = &engine->store;
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = LSDL_LIMIT;
  for (int64_t work = patience == LSDL_PATIENT ? PATIENT_WORK : IMPATIENT_WORK;
       status == LSDL_LIMIT; work *= 2) {
    lsdl_ordered_start(search);
    status = lsdl_tree_next(&search->tree,
                            patience == LSDL_STRICT ? INT64_MAX : store->meter.work + work);
    *ordered = status != LSDL_LIMIT;
    if (!*ordered) {
      lsdl_backtrack(store, root);
      status = gather(engine, search->variables, search->count);
      if (status == LSDL_OK) status = search_freely(engine, store->meter.work + LOCAL_SHARE * work);
    }
    for (int32_t i = 0; status == LSDL_OK && i < search->count; i++)
      values[i] = lsdl_engine_value(engine, search->variables[i]);
    lsdl_backtrack(store, root);
  }
  return status;
}

/* Branch and bound. LSDL_FAILED once nothing is below *best; LSDL_OK if the objective stays open.
 */
static lsdl_status improve_in_order(lsdl_ordered *search, lsdl_var objective, lsdl_wide *best,
                                    lsdl_quest *q, int64_t work) {
  lsdl_store *store = search->tree.store;
  int64_t until = store->meter.work + work;
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status =
      lsdl_outcome(store, lsdl_set_max(store, objective, *best - 1) && lsdl_propagate(store));
  lsdl_ordered_start(search);
  search->tree.objective = objective, search->tree.limit = *best - 1;
  while (status == LSDL_OK && (status = lsdl_tree_next(&search->tree, until)) == LSDL_OK &&
         lsdl_is_fixed(lsdl_dom(store, objective))) {
    *best = lsdl_dom(store, objective)->min, search->tree.limit = *best - 1;
    if (q && (status = lsdl_propose(q, NULL, NULL, 0)) == LSDL_FAILED) status = LSDL_OK;
  }
  lsdl_backtrack(store, root);
  return status;
}

/* Alternates the optimiser with the ordered search, until one of them has a proof. */
static lsdl_status improve_freely(lsdl_engine *engine, lsdl_ordered *search, lsdl_var objective,
                                  lsdl_wide *best) {
  lsdl_options options = without_limits(engine);
  lsdl_optimiser o;
  lsdl_begin_search(engine, &options);
  lsdl_status status = lsdl_optimiser_open(&o, engine, &options,
                                           (lsdl_aims){&objective, 1, .target = -LSDL_UNBOUNDED});
  if (status == LSDL_OK) status = LSDL_LIMIT;
  bool in_range = true, open = false;
  for (int64_t work = PATIENT_WORK; status == LSDL_LIMIT && !open; work *= 2) {
    if (in_range) status = lsdl_optimiser_run(&o, engine->store.meter.work + LOCAL_SHARE * work);
    if (o.quest.solved) *best = LSDL_MIN(*best, lsdl_best(&o.quest, objective));
    if (status == LSDL_OVERFLOW) in_range = false;
    else if (status != LSDL_LIMIT) break;
    status = improve_in_order(search, objective, best, &o.quest, 2 * work);
    open = status == LSDL_OK;
  }
  lsdl_crew_close(engine);
  lsdl_end_search(engine);
  /* The labeling that follows then has the best solution at hand. */
  status = lsdl_optimiser_close(&o, status == LSDL_FAILED ? LSDL_OK : status);
  return status == LSDL_OK && !open ? LSDL_FAILED : status;
}

lsdl_status lsdl_minimise(lsdl_engine *engine, lsdl_ordered *search, lsdl_var objective,
                          int64_t *least) {
  lsdl_store *store = &engine->store;
  lsdl_var *seeds = lsdl_scratch(store, search->count + 1, sizeof *seeds);
  if (!seeds) return lsdl_outcome(store, false);
  for (int32_t i = 0; i <= search->count; i++)
    seeds[i] = i < search->count ? search->variables[i] : objective;
  lsdl_wide best = LSDL_UNBOUNDED;
  lsdl_status status = improve_in_order(search, objective, &best, NULL, PATIENT_WORK);
  if (status == LSDL_LIMIT && (status = gather(engine, seeds, search->count + 1)) == LSDL_OK)
    status = improve_freely(engine, search, objective, &best);
  *least = status == LSDL_OK ? LSDL_INF : lsdl_clamp(best);
  return status == LSDL_FAILED && best != LSDL_UNBOUNDED ? LSDL_OK : status;
}
