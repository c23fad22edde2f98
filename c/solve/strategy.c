#include "solve/strategy.h"

#include "tree/weighted.h"

/* Multipliers start at 10. Small steps with decay suit dense graphs; large steps without it suit
 * problems with a small hard core, which the search must remember. */
static const lsdl_tactic tactics[] = {{.step = 1, .decay_period = 2000}, {.step = 5}};

enum {
  FIRST_ROUND = 100000,
  FIRST_ROUND_PER_SIZE = 500,
  TREE_SHARE = 4 /* local search works this many times as long */
};

lsdl_tactic lsdl_first_tactic(void) { return tactics[0]; }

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

lsdl_status lsdl_search_auto(lsdl_engine *engine, bool lazy, int64_t until_iterations) {
  const lsdl_meter *meter = &engine->store.meter;
  lsdl_weighted search = {0};
  lsdl_status status = LSDL_LIMIT;
  int64_t work = FIRST_ROUND + FIRST_ROUND_PER_SIZE * engine->component.size;
  for (int32_t round = 0; status == LSDL_LIMIT && !meter->expired; round++) {
    lsdl_searcher_adopt(engine->searcher, tactics[round % LSDL_LENGTH(tactics)]);
    status = lsdl_searcher_run(engine->searcher, lazy, meter->work + work, until_iterations);
    if (status != LSDL_LIMIT || meter->expired || engine->counts.iterations >= until_iterations)
      break;
    status = search_tree(engine, &search, work / TREE_SHARE);
    work += work / 2;
  }
  if (search.tree.store) lsdl_weighted_release(&search);
  return status;
}
