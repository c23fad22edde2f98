#include "solve/labeling.h"

#include "store/propagate.h"

/* Work for the ordered search before any other starts: enough for a small program to keep its
 * order. After that, both get rounds that double. */
enum { PATIENT_WORK = 40000000, IMPATIENT_WORK = 500000, LOCAL_SHARE = 8 };

static lsdl_status gather(lsdl_engine *engine, const lsdl_var *variables, int32_t count) {
  return lsdl_outcome(&engine->store,
                      lsdl_component_gather(&engine->store, &engine->component, variables, count));
}

/* A search of the whole component that has no limit but its work, and never overflows. */
static lsdl_status search_freely(lsdl_engine *engine, int64_t until) {
  lsdl_options options = engine->defaults;
  options.time_limit = options.max_iterations = LSDL_NO_LIMIT;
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

typedef struct {
  lsdl_engine *engine;
  lsdl_var objective;
  int32_t root;
  lsdl_wide low, best; /* no labeling is below low; best is LSDL_UNBOUNDED until one is found */
  LSDL_VECTOR(lsdl_var) variables; /* of the best one, if local search found it */
  LSDL_VECTOR(int64_t) values;
} minimisation;

/* Branch and bound. LSDL_FAILED once nothing better is left; LSDL_OK if the objective stays open.
 */
static lsdl_status improve_in_order(minimisation *m, lsdl_ordered *search, int64_t work) {
  lsdl_store *store = &m->engine->store;
  int64_t until = store->meter.work + work;
  lsdl_status status = lsdl_outcome(
      store, lsdl_set_bounds(store, m->objective, m->low, m->best - 1) && lsdl_propagate(store));
  lsdl_ordered_start(search);
  search->tree.objective = m->objective, search->tree.limit = m->best - 1;
  while (status == LSDL_OK && (status = lsdl_tree_next(&search->tree, until)) == LSDL_OK &&
         lsdl_is_fixed(lsdl_dom(store, m->objective))) {
    m->best = lsdl_dom(store, m->objective)->min, m->variables.count = 0;
    search->tree.limit = m->best - 1;
  }
  lsdl_backtrack(store, m->root);
  return status;
}

static lsdl_status keep_solution(minimisation *m) {
  lsdl_heap *heap = &m->engine->store.heap;
  m->best = lsdl_engine_value(m->engine, m->objective), m->variables.count = m->values.count = 0;
  LSDL_EACH_ID(x, &m->engine->component.variables) {
    if (!LSDL_PUSH(heap, m->variables, x) ||
        !LSDL_PUSH(heap, m->values, lsdl_engine_value(m->engine, x)))
      return LSDL_NO_MEMORY;
  }
  return LSDL_OK;
}

/* Asks for ever larger improvements while they come, and smaller ones when they are refuted. */
static lsdl_status improve_freely(minimisation *m, int64_t work) {
  lsdl_store *store = &m->engine->store;
  int64_t until = store->meter.work + work;
  for (lsdl_wide step = 1; m->low < m->best;) {
    lsdl_wide limit = LSDL_MAX(m->low, m->best - step);
    lsdl_status status =
        lsdl_outcome(store, lsdl_set_max(store, m->objective, limit) && lsdl_propagate(store));
    /* A bold attempt must leave work for the modest ones. */
    if (status == LSDL_OK)
      status =
          search_freely(m->engine, step > 1 ? until - (until - store->meter.work) * 3 / 4 : until);
    if (status == LSDL_OK) status = keep_solution(m);
    lsdl_backtrack(store, m->root);
    if (status == LSDL_FAILED) m->low = limit + 1;
    else if (status != LSDL_OK && (status != LSDL_LIMIT || step == 1)) return status;
    if (m->low < m->best && store->meter.work >= until) return LSDL_LIMIT;
    step = status == LSDL_OK ? 2 * step : LSDL_MAX(step / 4, 1);
  }
  return LSDL_FAILED;
}

lsdl_status lsdl_minimise(lsdl_engine *engine, lsdl_ordered *search, lsdl_var objective,
                          int64_t *least) {
  lsdl_store *store = &engine->store;
  minimisation m = {engine, objective, lsdl_checkpoint(store),
                    lsdl_bounds(lsdl_dom(store, objective)).low, .best = LSDL_UNBOUNDED};
  lsdl_var *seeds = lsdl_scratch(store, search->count + 1, sizeof *seeds);
  if (!seeds) return lsdl_outcome(store, false);
  for (int32_t i = 0; i <= search->count; i++)
    seeds[i] = i < search->count ? search->variables[i] : objective;
  lsdl_status status = LSDL_LIMIT;
  for (int64_t work = PATIENT_WORK; status == LSDL_LIMIT; work *= 2) {
    status = improve_in_order(&m, search, work);
    if (status == LSDL_LIMIT && (status = gather(engine, seeds, search->count + 1)) == LSDL_OK)
      status = improve_freely(&m, work);
  }
  *least = status == LSDL_OK ? LSDL_INF : lsdl_clamp(m.best);
  /* The labeling that follows then has the best solution at hand. */
  if (status == LSDL_FAILED && m.best != LSDL_UNBOUNDED)
    status = m.variables.count ? lsdl_searcher_hint(engine->searcher, m.variables.at, m.values.at,
                                                    m.variables.count)
                               : LSDL_OK;
  lsdl_free(&store->heap, m.variables.at), lsdl_free(&store->heap, m.values.at);
  return status;
}
