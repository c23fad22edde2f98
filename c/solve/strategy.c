#include "solve/strategy.h"

#include "search/improve/proving.h"
#include "search/local/balance.h"
#include "solve/crew.h"
#include "solve/learning.h"
#include "solve/portfolio.h"
#include "solve/shares.h"
#include "store/propagate.h"

typedef struct {
  enum { LAGRANGIAN, TABU, BALANCE, TREE, BELIEFS, STRUCTURE, ADVICE, LEARNER } search;
  int32_t share; /* of a round's work; 0 ends the plan */
  lsdl_tactic tactic;
} phase;

enum { FIRST_SHARE = 25000, FIRST_SHARE_PER_SIZE = 100 };
enum { ADVICE_WORK = 5000000, ADVICE_SHARE = 8, STRUCTURE_PATIENCE = 200000000 };

/* Multipliers start at 10. Small steps with decay suit dense graphs; large steps without it suit
 * problems with a small hard core, which the search must remember. */
static const phase plan_for_links[LSDL_MAX_PHASES] = {
    {LAGRANGIAN, 4, {.step = 1, .decay_period = 2000}},
    {TREE, .share = 1},
    {LAGRANGIAN, 2, {.step = 5}},
    {TREE, .share = 1},
    {TABU, .share = 4},
    {BELIEFS, .share = 16}};

/* With gauges an iteration does far more, so decay comes sooner. The phases with large shares end
 * at once unless the model has their structure. */
static const phase plan_for_gauges[LSDL_MAX_PHASES] = {
    {LAGRANGIAN, 1, {.step = 1, .decay_period = 300}},
    {BALANCE, .share = 24},
    {LAGRANGIAN, 8, {.step = 1, .decay_period = 300}},
    {TREE, .share = 2},
    {BELIEFS, .share = 64},
    {STRUCTURE, .share = 48},
    {LAGRANGIAN, 9, {.step = 1, .decay_period = 50}},
    {LAGRANGIAN, 4, {.step = 1, .decay_period = 100, .sideways = true}},
    {TREE, .share = 2},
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
  *q = (lsdl_quest){&engine->store,  &engine->component, engine->searcher, &engine->prover,
                    &engine->counts, until_iterations,   .lazy = lazy};
  q->random = lsdl_searcher_dice(engine->searcher);
  q->methods = &engine->methods;
  return lsdl_quest_init(q);
}

/* One search under auto. */
typedef struct {
  lsdl_engine *engine;
  bool lazy;
  int64_t until_work, until_iterations;
  lsdl_quest quest; /* most searches end in their first phase, so only the others pay for it */
  lsdl_portfolio portfolio;
  lsdl_beliefs beliefs;
  bool inseparable, balanced; /* the latter: the quest has the last values of BALANCE */
  int64_t start;
  int64_t others_from; /* the work when the learner last stopped */
  lsdl_learning learning;
  lsdl_merit merits[LSDL_MAX_PHASES];
} campaign;

static lsdl_status search_tree(campaign *c, lsdl_beliefs *beliefs, int64_t work) {
  lsdl_quest *q = &c->quest;
  lsdl_weighted *search = &q->completion;
  guide(c->engine, search);
  q->methods->current = beliefs ? "belief propagation" : "tree search";
  lsdl_status status = lsdl_weighted_search(search, beliefs, work);
  if (status != LSDL_OK) return status;
  for (int32_t i = 0; i < search->count; i++)
    q->best[search->candidates[i].var] = search->candidates[i].value;
  return lsdl_searcher_load(q->searcher, q->best);
}

/* Until the learner is paid for, the store's own tree search stands in. It also goes on beside a
 * learner that lacks bounds, since it is the one to tell that integers are too small. */
static lsdl_status search_completely(campaign *c, lsdl_merit *merit, int64_t work) {
  lsdl_quest *q = &c->quest;
  int64_t others = q->store->meter.work - c->others_from;
  bool links = lsdl_searcher_has_only_links(q->searcher);
  c->others_from = q->store->meter.work;
  double share = lsdl_learner_share(q->prover->learner.glue, links, c->others_from - c->start);
  if (lsdl_can_prove(q, (int64_t)(share * (double)others) + (q->prover->branching ? others : 0))) {
    lsdl_status status = lsdl_search_by_learning(
        &c->learning, q,
        LSDL_MIN((int64_t)(share * (double)others), c->until_work - c->others_from));
    c->others_from = q->store->meter.work;
    if (status != LSDL_LIMIT) return q->prover->settling_work = c->others_from - c->start, status;
    if (!q->prover->capped && !q->prover->unfit) return status;
  }
  lsdl_status status = search_tree(c, NULL, work);
  lsdl_note_promise(merit, q->completion.tree.explored);
  return status;
}

static lsdl_status search_by_beliefs(campaign *c, int64_t work) {
  lsdl_quest *q = &c->quest;
  lsdl_beliefs *beliefs = &c->beliefs;
  lsdl_status status = beliefs->cover.store
                           ? LSDL_OK
                           : lsdl_beliefs_init(beliefs, q->store, q->component, q->random);
  if (status != LSDL_OK) return status;
  int64_t start = q->store->meter.work;
  status = lsdl_beliefs_can_descend(beliefs, work) ? search_tree(c, beliefs, work) : LSDL_LIMIT;
  /* Where beliefs apply they are likely to win, so at first they earn the learner nothing. */
  if (start - c->start < STRUCTURE_PATIENCE) c->others_from += q->store->meter.work - start;
  return status;
}

/* The user's order, then any order for the rest, is often a greedy construction that works. */
static lsdl_status follow_advice(campaign *c, int64_t work) {
  lsdl_quest *q = &c->quest;
  lsdl_store *store = q->store;
  int32_t root = lsdl_checkpoint(store);
  int64_t until = store->meter.work + work;
  bool all_eager = store->all_eager;
  lsdl_status status = lsdl_outcome(store, lsdl_propagate_all(store, q->component));
  for (const lsdl_phase *advice = q->prover->branching; advice && status == LSDL_OK;
       advice = advice->next)
    status = lsdl_descend_phase(store, q->component, advice, &q->counts->nodes, until);
  if (status == LSDL_OK) status = lsdl_descend(q, LSDL_UNBOUNDED, until - store->meter.work, true);
  store->all_eager = all_eager;
  lsdl_backtrack(store, root);
  if (status == LSDL_OK) return lsdl_searcher_load(q->searcher, q->best);
  return lsdl_is_fatal(status) ? status : LSDL_LIMIT;
}

static lsdl_status search_by_balance(campaign *c, lsdl_merit *merit, int64_t work) {
  lsdl_quest *q = &c->quest;
  lsdl_status status = lsdl_searcher_sync(q->searcher);
  if (status != LSDL_OK) return status;
  const int64_t *values = lsdl_searcher_values(q->searcher);
  /* It goes on from its own last values, unless pruning has taken one. */
  LSDL_EACH_ID(x, &q->component->variables) {
    if (!c->balanced || !lsdl_contains(lsdl_dom(q->store, x), q->best[x])) q->best[x] = values[x];
  }
  lsdl_separable model;
  lsdl_balancing job = {q->counts, &q->random, q->store->meter.work + work,
                        .until_iterations = q->until_iterations};
  status = lsdl_separable_build(&model, q->store, q->component, q->best);
  c->inseparable = status == LSDL_FAILED;
  if (status == LSDL_OK) status = lsdl_balance(&model, &job, q->best);
  lsdl_separable_release(&model);
  if ((c->balanced = job.fewest)) lsdl_note_distance(merit, job.fewest);
  if (status == LSDL_OK) return lsdl_searcher_load(q->searcher, q->best);
  return c->inseparable ? LSDL_LIMIT : status;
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

static lsdl_status search_locally(campaign *c, const phase *now, lsdl_merit *merit, int64_t work) {
  lsdl_searcher *searcher = c->engine->searcher;
  int64_t until = c->engine->store.meter.work + work;
  /* The first half of a turn still profits from the turn before. */
  lsdl_searcher_judge_from(searcher, until - work / 2);
  lsdl_status status = now->search == TABU && lsdl_searcher_has_only_links(searcher)
                           ? lsdl_searcher_tabu(searcher, until, c->until_iterations)
                           : lsdl_searcher_run(searcher, c->lazy, until, c->until_iterations);
  int64_t least = lsdl_searcher_least_violation(searcher);
  if (least < INT64_MAX) lsdl_note_distance(merit, least);
  /* What a loose phase has learnt would mislead the others. */
  if (now->tactic.loose && status == LSDL_LIMIT) lsdl_searcher_forget(searcher);
  return status;
}

static lsdl_status run_phase(campaign *c, const phase *now, lsdl_merit *merit, int64_t work) {
  lsdl_quest *q = &c->quest;
  lsdl_searcher_adopt(c->engine->searcher, now->tactic);
  c->engine->methods.current = now->search == BALANCE ? "balancing" : "local search";
  if (now->search == LAGRANGIAN || now->search == TABU) return search_locally(c, now, merit, work);
  if (!q->store) {
    bool opened = lsdl_open_quest(c->engine, q, c->lazy, c->until_iterations);
    lsdl_portfolio_init(&c->portfolio, q, LSDL_STRUCTURAL_IMPROVERS);
    if (!opened) return LSDL_NO_MEMORY;
  }
  if (now->search == LEARNER) return lsdl_search_by_learning(&c->learning, q, work);
  if (now->search == ADVICE) return follow_advice(c, work);
  if (now->search == BELIEFS) return search_by_beliefs(c, work);
  if (now->search == BALANCE)
    return c->inseparable ? LSDL_LIMIT : search_by_balance(c, merit, work);
  if (now->search == STRUCTURE)
    return c->portfolio.count
               ? search_structure(q, &c->portfolio,
                                  q->store->meter.work - c->start > STRUCTURE_PATIENCE ? work / 4
                                                                                       : work)
               : LSDL_LIMIT;
  return search_completely(c, merit, work);
}

lsdl_status lsdl_search_auto(lsdl_engine *engine, bool lazy, int64_t until_work,
                             int64_t until_iterations) {
  const lsdl_meter *meter = &engine->store.meter;
  campaign c = {engine,
                lazy,
                until_work,
                until_iterations,
                .start = meter->work,
                meter->work,
                {.engine = engine}};
  lsdl_status status = LSDL_LIMIT;
  int64_t share = FIRST_SHARE + FIRST_SHARE_PER_SIZE * engine->component.size;
  const phase *plan = NULL;
  int32_t next = 0;
  int64_t turn = 0;
  bool unsolved = !engine->role && lsdl_searcher_violated(engine->searcher)->count;
  lsdl_prover_retreat(&engine->prover);
  /* The learner that settled the last question knows most about the next. */
  if (unsolved && engine->prover.layers.count && engine->prover.settling_work)
    status = run_phase(&c, &(phase){LEARNER, .tactic = lsdl_first_tactic()}, NULL,
                       LSDL_MIN(engine->prover.settling_work, until_work - meter->work));
  if (status == LSDL_LIMIT && unsolved && engine->prover.branching)
    status = run_phase(&c, &(phase){ADVICE, .tactic = lsdl_first_tactic()}, NULL,
                       LSDL_MIN(ADVICE_WORK + ADVICE_SHARE * share, until_work - meter->work));
  if (status == LSDL_LIMIT && unsolved) engine->prover.settling_work = 0;
  while (status == LSDL_LIMIT && (!turn || (!meter->expired && meter->work < until_work &&
                                            engine->counts.iterations < until_iterations))) {
    if (!next) {
      const phase *before = plan;
      plan = lsdl_searcher_has_only_links(engine->searcher) ? plan_for_links : plan_for_gauges;
      for (int32_t i = 0; before && plan != before && i < LSDL_MAX_PHASES; i++)
        c.merits[i] = (lsdl_merit){0};
    }
    int32_t now = next;
    double favour = lsdl_favour(c.merits, LSDL_MAX_PHASES, now);
    int64_t work = lsdl_clamp((lsdl_wide)(favour * plan[now].share * (double)share));
    if (!plan[++next].share) next = 0, share = LSDL_MIN(2 * share, LSDL_MAX_VALUE);
    status = lsdl_claim_phase(engine, turn++);
    if (status == LSDL_OK)
      status = run_phase(&c, plan + now, c.merits + now, LSDL_MIN(work, until_work - meter->work));
  }
  if (c.quest.store) lsdl_portfolio_release(&c.portfolio, &c.quest), lsdl_quest_release(&c.quest);
  lsdl_beliefs_release(&c.beliefs);
  return status;
}
