#include "solve/strategy.h"

#include "tree/weighted.h"

typedef struct {
  enum { LAGRANGIAN, TABU, TREE } search;
  int32_t share; /* of a round's work; 0 ends the plan */
  lsdl_tactic tactic;
} phase;

enum { MAX_PHASES = 7, FIRST_SHARE = 25000, FIRST_SHARE_PER_SIZE = 100 };

/* Multipliers start at 10. Small steps with decay suit dense graphs; large steps without it suit
 * problems with a small hard core, which the search must remember. */
static const phase plan_for_links[MAX_PHASES] = {{LAGRANGIAN, 4, {.step = 1, .decay_period = 2000}},
                                                 {TREE, .share = 1},
                                                 {LAGRANGIAN, 2, {.step = 5}},
                                                 {TREE, .share = 1},
                                                 {TABU, .share = 4}};

/* With gauges an iteration does far more, so decay comes sooner. */
static const phase plan_for_gauges[MAX_PHASES] = {
    {LAGRANGIAN, 9, {.step = 1, .decay_period = 300}},
    {TREE, .share = 1},
    {LAGRANGIAN, 9, {.step = 1, .decay_period = 50}},
    {LAGRANGIAN, 4, {.step = 1, .decay_period = 100, .sideways = true}},
    {TREE, .share = 1},
    {LAGRANGIAN, 1, {.step = 5, .loose = true}}};

lsdl_tactic lsdl_first_tactic(void) { return plan_for_links[0].tactic; }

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

lsdl_status lsdl_search_auto(lsdl_engine *engine, bool lazy, int64_t until_work,
                             int64_t until_iterations) {
  const lsdl_meter *meter = &engine->store.meter;
  lsdl_searcher *searcher = engine->searcher;
  lsdl_weighted search = {0};
  lsdl_status status;
  int64_t share = FIRST_SHARE + FIRST_SHARE_PER_SIZE * engine->component.size;
  const phase *plan = NULL;
  int32_t next = 0;
  do {
    if (!next) plan = lsdl_searcher_has_only_links(searcher) ? plan_for_links : plan_for_gauges;
    const phase *now = plan + next;
    int64_t work = LSDL_MIN(now->share * share, until_work - meter->work);
    lsdl_searcher_adopt(searcher, now->tactic);
    if (now->search == TREE) status = search_tree(engine, &search, work);
    else if (now->search == TABU && lsdl_searcher_has_only_links(searcher))
      status = lsdl_searcher_tabu(searcher, meter->work + work, until_iterations);
    else status = lsdl_searcher_run(searcher, lazy, meter->work + work, until_iterations);
    /* What a loose phase has learnt would mislead the others. */
    if (now->tactic.loose && status == LSDL_LIMIT) lsdl_searcher_forget(searcher);
    if (!now[1].share) next = 0, share *= 2;
    else next++;
  } while (status == LSDL_LIMIT && !meter->expired && meter->work < until_work &&
           engine->counts.iterations < until_iterations);
  if (search.tree.store) lsdl_weighted_release(&search);
  return status;
}
