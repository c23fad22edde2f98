#include "solve/strategy.h"

#include "tree/weighted.h"

/* Multipliers start at 10. Small steps with decay suit dense graphs; large steps without it suit
 * problems with a small hard core, which the search must remember. */
static const lsdl_tactic forgetful = {.step = 1, .decay_period = 2000}, retentive = {.step = 5};

typedef enum { FORGETFUL, TREE, RETENTIVE, TABU } phase;

/* A round's phases, with their shares of its work. */
static const struct {
  phase phase;
  int32_t share;
} round_plan[] = {{FORGETFUL, 4}, {TREE, 1}, {RETENTIVE, 2}, {TREE, 1}, {TABU, 4}};

enum { FIRST_SHARE = 25000, FIRST_SHARE_PER_SIZE = 100 };

lsdl_tactic lsdl_first_tactic(void) { return forgetful; }

/* Tree search starts from the current values, and from where multipliers have risen most. */
static void guide(const lsdl_engine *engine, lsdl_weighted *search) {
  int64_t total_heat = 1;
  for (int32_t i = 0; i < search->count; i++)
    total_heat += lsdl_searcher_heat(engine->searcher, search->candidates[i].var);
  for (int32_t i = 0; i < search->count; i++) {
    lsdl_candidate *candidate = &search->candidates[i];
    lsdl_wide heat = lsdl_searcher_heat(engine->searcher, candidate->var);
    candidate->value = lsdl_searcher_values(engine->searcher)[candidate->var];
    candidate->bias = 1 + lsdl_watcher_count(&engine->store, candidate->var) +
                      (int64_t)(heat * engine->component.size / total_heat);
  }
}

static lsdl_status adopt_solution(lsdl_engine *engine, const lsdl_weighted *search) {
  lsdl_heap *heap = &engine->store.heap;
  lsdl_var *variables = lsdl_alloc(heap, (size_t)search->count, sizeof *variables);
  int64_t *values = lsdl_alloc(heap, (size_t)search->count, sizeof *values);
  lsdl_status status = LSDL_NO_MEMORY;
  if (variables && values) {
    for (int32_t i = 0; i < search->count; i++)
      variables[i] = search->candidates[i].var, values[i] = search->candidates[i].value;
    status = lsdl_searcher_hint(engine->searcher, variables, values, search->count);
  }
  lsdl_free(heap, variables), lsdl_free(heap, values);
  return status;
}

static lsdl_status search_tree(lsdl_engine *engine, lsdl_weighted *search, int64_t work) {
  if (!search->tree.store &&
      !lsdl_weighted_init(search, &engine->store, &engine->component, &engine->nodes))
    return LSDL_NO_MEMORY;
  guide(engine, search);
  lsdl_status status = lsdl_weighted_search(search, work);
  return status == LSDL_OK ? adopt_solution(engine, search) : status;
}

static lsdl_status run_phase(lsdl_engine *engine, lsdl_weighted *search, phase phase, int64_t work,
                             bool lazy, int64_t until_iterations) {
  lsdl_searcher *searcher = engine->searcher;
  int64_t until = engine->store.meter.work + work;
  if (phase == TREE) return search_tree(engine, search, work);
  if (phase == TABU)
    return lsdl_searcher_has_only_links(searcher)
               ? lsdl_searcher_tabu(searcher, until, until_iterations)
               : LSDL_LIMIT;
  lsdl_searcher_adopt(searcher, phase == FORGETFUL ? forgetful : retentive);
  return lsdl_searcher_run(searcher, lazy, until, until_iterations);
}

lsdl_status lsdl_search_auto(lsdl_engine *engine, bool lazy, int64_t until_work,
                             int64_t until_iterations) {
  lsdl_weighted search = {0};
  lsdl_status status;
  int64_t share = FIRST_SHARE + FIRST_SHARE_PER_SIZE * engine->component.size;
  int32_t next = 0;
  do {
    int64_t work = LSDL_MIN(round_plan[next].share * share, until_work - engine->store.meter.work);
    status = run_phase(engine, &search, round_plan[next].phase, work, lazy, until_iterations);
    if (++next == LSDL_LENGTH(round_plan)) next = 0, share *= 2;
  } while (status == LSDL_LIMIT && !engine->store.meter.expired &&
           engine->store.meter.work < until_work && engine->counts.iterations < until_iterations);
  if (search.tree.store) lsdl_weighted_release(&search);
  return status;
}
