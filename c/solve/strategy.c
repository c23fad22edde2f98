#include "solve/strategy.h"

#include "solve/crew.h"
#include "solve/portfolio.h"
#include "store/propagate.h"

typedef struct {
  enum { LAGRANGIAN, TABU, TREE, STRUCTURE } search;
  int32_t share; /* of a round's work; 0 ends the plan */
  lsdl_tactic tactic;
} phase;

enum { MAX_PHASES = 8, FIRST_SHARE = 25000, FIRST_SHARE_PER_SIZE = 100 };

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
    {STRUCTURE, .share = 48},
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

bool lsdl_open_quest(lsdl_engine *engine, lsdl_quest *q, bool lazy, int64_t until_iterations) {
  *q = (lsdl_quest){&engine->store, &engine->component, engine->searcher, &engine->counts,
                    &engine->nodes, until_iterations,   .lazy = lazy};
  q->random = lsdl_searcher_dice(engine->searcher);
  return lsdl_quest_init(q);
}

static lsdl_status search_tree(lsdl_engine *engine, lsdl_quest *q, int64_t work) {
  lsdl_weighted *search = &q->completion;
  guide(engine, search);
  lsdl_status status = lsdl_weighted_search(search, work);
  if (status != LSDL_OK) return status;
  for (int32_t i = 0; i < search->count; i++)
    q->best[search->candidates[i].var] = search->candidates[i].value;
  return lsdl_searcher_load(engine->searcher, q->best);
}

static lsdl_status search_structure(lsdl_quest *q, lsdl_portfolio *portfolio, int64_t work) {
  lsdl_store *store = q->store;
  int64_t until = store->meter.work + work;
  int32_t root = lsdl_checkpoint(store);
  bool all_eager = store->all_eager;
  lsdl_status status = lsdl_outcome(store, lsdl_propagate_all(store, q->component));
  while (status == LSDL_OK && (status = lsdl_quest_step(q, 0, until)) == LSDL_OK)
    if ((status = lsdl_portfolio_turn(portfolio, q)) == LSDL_LIMIT && portfolio->count)
      status = LSDL_OK;
  store->all_eager = all_eager;
  lsdl_backtrack(store, root);
  if (q->solved && (status == LSDL_LIMIT || status == LSDL_FAILED))
    return lsdl_searcher_load(q->searcher, q->best);
  return status == LSDL_OVERFLOW ? LSDL_LIMIT : status;
}

lsdl_status lsdl_search_auto(lsdl_engine *engine, bool lazy, int64_t until_work,
                             int64_t until_iterations) {
  const lsdl_meter *meter = &engine->store.meter;
  lsdl_searcher *searcher = engine->searcher;
  lsdl_quest q = {0};
  lsdl_portfolio portfolio;
  lsdl_status status;
  int64_t share = FIRST_SHARE + FIRST_SHARE_PER_SIZE * engine->component.size;
  const phase *plan = NULL;
  int32_t next = 0;
  int64_t turn = 0;
  do {
    if (!next) plan = lsdl_searcher_has_only_links(searcher) ? plan_for_links : plan_for_gauges;
    const phase *now = plan + next;
    int64_t work = LSDL_MIN(now->share * share, until_work - meter->work);
    if (!now[1].share) next = 0, share *= 2;
    else next++;
    if ((status = lsdl_claim_phase(engine, turn++)) != LSDL_OK) continue;
    lsdl_searcher_adopt(searcher, now->tactic);
    /* Most searches end in their first phase, so only the others pay for a quest. */
    if (now->search != LAGRANGIAN && !q.store) {
      bool opened = lsdl_open_quest(engine, &q, lazy, until_iterations);
      lsdl_portfolio_init(&portfolio, &q, LSDL_STRUCTURAL_IMPROVERS);
      if (!opened) {
        status = LSDL_NO_MEMORY;
        break;
      }
    }
    if (now->search == TREE) status = search_tree(engine, &q, work);
    else if (now->search == STRUCTURE)
      status = portfolio.count ? search_structure(&q, &portfolio, work) : LSDL_LIMIT;
    else if (now->search == TABU && lsdl_searcher_has_only_links(searcher))
      status = lsdl_searcher_tabu(searcher, meter->work + work, until_iterations);
    else status = lsdl_searcher_run(searcher, lazy, meter->work + work, until_iterations);
    /* What a loose phase has learnt would mislead the others. */
    if (now->tactic.loose && status == LSDL_LIMIT) lsdl_searcher_forget(searcher);
  } while (status == LSDL_LIMIT && !meter->expired && meter->work < until_work &&
           engine->counts.iterations < until_iterations);
  if (q.store) lsdl_portfolio_release(&portfolio, &q), lsdl_quest_release(&q);
  return status;
}
