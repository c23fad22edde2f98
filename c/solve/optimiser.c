#include "solve/optimiser.h"

#include "constraints/logic/wish.h"
#include "solve/crew.h"
#include "solve/strategy.h"
#include "store/fork.h"
#include "store/propagate.h"

/* Each rank that is not proved gets this many times the work of the next. */
enum { RANK_PREFERENCE = 3, POLISH_WORK = 20000000 };

lsdl_status lsdl_optimiser_open(lsdl_optimiser *o, lsdl_engine *engine, const lsdl_options *options,
                                lsdl_aims aims) {
  lsdl_store *store = &engine->store;
  *o = (lsdl_optimiser){engine, options, aims, .root = lsdl_checkpoint(store)};
  o->ranks = lsdl_alloc(&store->heap, (size_t)aims.count, sizeof *o->ranks);
  if (!lsdl_open_quest(engine, &o->quest, options->lazy,
                       lsdl_later(engine->counts.iterations, options->max_iterations)) ||
      !o->ranks)
    return LSDL_NO_MEMORY;
  o->quest.ranks = aims.ranks, o->quest.rank_count = aims.count;
  o->quest.announce = aims.announce, o->quest.listener = aims.listener;
  o->quest.turn_height = -1, engine->quest = &o->quest;
  if (options->preset == LSDL_PRESET_AUTO && !lsdl_propagate_all(store, &engine->component))
    return lsdl_outcome(store, false);
  lsdl_start_bounds(&engine->bounds, store, aims.ranks, aims.target_rank + 1);
  return LSDL_OK;
}

static lsdl_status find_first(lsdl_optimiser *o, int64_t until_work) {
  lsdl_status status = lsdl_search_component(o->engine, o->options, until_work);
  if (status != LSDL_OK) return status;
  status = lsdl_offer(&o->quest, lsdl_searcher_values(o->engine->searcher));
  return status == LSDL_FAILED ? LSDL_CHECK_FAILED : status;
}

/* What is known of a rank holds only while the earlier ones keep their values. */
static void review_ranks(lsdl_optimiser *o) {
  bool changed = false;
  for (int32_t i = 0; i < o->aims.count; i++) {
    lsdl_rank *rank = &o->ranks[i];
    if (changed || !rank->started) {
      lsdl_portfolio_release(&rank->portfolio, &o->quest);
      rank->floor = lsdl_widen(lsdl_dom(o->quest.store, o->aims.ranks[i])->min);
      rank->started = false;
    }
    int64_t cost = lsdl_best(&o->quest, o->aims.ranks[i]);
    changed |= cost != rank->cost, rank->cost = cost;
    lsdl_raise_bound(&o->engine->bounds, &o->quest, i, rank->floor, o->engine->methods.current);
    rank->floor = lsdl_crew_trade_floor(o->engine, i, rank->floor);
    lsdl_raise_bound(&o->engine->bounds, &o->quest, i, rank->floor, LSDL_ANOTHER_THREAD);
  }
}

static bool is_proved(const lsdl_rank *rank) { return rank->cost <= rank->floor; }

static bool is_good_enough(const lsdl_optimiser *o) {
  const lsdl_rank *rank = &o->ranks[o->aims.target_rank];
  return rank->cost <= o->aims.target ||
         lsdl_is_within(o->aims.gap, rank->cost,
                        lsdl_widen(o->engine->bounds.at[o->aims.target_rank]));
}

static int32_t next_rank(const lsdl_optimiser *o, int32_t first) {
  int32_t chosen = first;
  for (int32_t i = first + 1; i < o->aims.count; i++)
    if (!is_proved(&o->ranks[i]) && o->ranks[i].spent < o->ranks[chosen].spent / RANK_PREFERENCE)
      chosen = i;
  return chosen;
}

/* For tests: else the first prover would finish a small problem before any other had a turn. */
static void hurry(lsdl_portfolio *portfolio, lsdl_random *random) {
  enum { HASTY_TURN = 20000 };
  for (int32_t i = 0; i < portfolio->count; i++)
    portfolio->entrants[i].turn = 1 + lsdl_random_index(random, HASTY_TURN);
}

static lsdl_status take_turn(lsdl_optimiser *o, int32_t index) {
  lsdl_quest *q = &o->quest;
  lsdl_store *store = q->store;
  lsdl_rank *rank = &o->ranks[index];
  bool bounded = true;
  for (int32_t i = 0; bounded && i < index; i++)
    bounded = lsdl_set_bounds(store, o->aims.ranks[i], o->ranks[i].floor, o->ranks[i].cost);
  lsdl_status status = lsdl_outcome(store, bounded && lsdl_propagate(store));
  if (status != LSDL_OK) return status == LSDL_FAILED ? LSDL_CHECK_FAILED : status;
  if (!lsdl_quest_aim(q, index)) return LSDL_NO_MEMORY;
  if (!rank->started)
    lsdl_portfolio_init(&rank->portfolio, q,
                        o->options->preset == LSDL_PRESET_AUTO ? LSDL_ALL_IMPROVERS
                                                               : LSDL_LAGRANGIAN_IMPROVER);
  if (!rank->started && o->engine->hasty && o->engine->prover.hasty)
    hurry(&rank->portfolio, &q->random);
  rank->started = true;
  q->turn_height = store->trail.count, q->role = o->engine->role;
  lsdl_open_exchange(&o->engine->exchange, o->aims.ranks, index);
  q->floor = LSDL_MAX(rank->floor, lsdl_widen(lsdl_dom(store, q->objective)->min));
  status = lsdl_quest_is_over(q) ? LSDL_LIMIT : lsdl_portfolio_turn(&rank->portfolio, q);
  rank->floor = status == LSDL_FAILED ? lsdl_best_cost(q) : q->floor;
  return status == LSDL_FAILED ? LSDL_LIMIT : status;
}

static lsdl_status improve(lsdl_optimiser *o, int64_t until_work) {
  lsdl_quest *q = &o->quest;
  lsdl_store *store = q->store;
  lsdl_status status = LSDL_LIMIT;
  while (status == LSDL_LIMIT && (status = lsdl_crew_confer(o->engine)) == LSDL_OK) {
    review_ranks(o);
    int32_t first = 0;
    while (first < o->aims.count && is_proved(&o->ranks[first])) first++;
    if (first == o->aims.count) return LSDL_OK;
    bool may_suffice = first >= o->aims.target_rank;
    if ((may_suffice && is_good_enough(o)) || q->counts->iterations >= q->until_iterations)
      return LSDL_LIMIT;
    if (!lsdl_meter_spend(&store->meter, 0)) return LSDL_INTERRUPTED;
    lsdl_meter_revive(&store->meter);
    if (store->meter.expired || store->meter.work >= until_work) return LSDL_LIMIT;
    int32_t index = next_rank(o, first), height = lsdl_checkpoint(store);
    int64_t start = store->meter.work;
    bool aimed = may_suffice && index == o->aims.target_rank;
    q->enough = aimed ? o->aims.target : -LSDL_UNBOUNDED;
    q->gap = aimed ? o->aims.gap : (lsdl_gap){0};
    status = take_turn(o, index);
    lsdl_backtrack(store, height);
    q->turn_height = -1, lsdl_shut_exchange(&o->engine->exchange);
    o->ranks[index].spent += store->meter.work - start;
  }
  return status;
}

/* Its solutions and floors are on the crew's board, from which the leader draws the conclusion. */
static lsdl_status help_improve(lsdl_engine *helper, const lsdl_options *options,
                                const int64_t *start, const void *brief) {
  lsdl_optimiser o;
  lsdl_aims aims = *(const lsdl_aims *)brief;
  aims.announce = NULL;
  aims.ranks = lsdl_fork_array(&helper->store, aims.ranks, aims.count, sizeof *aims.ranks);
  if (!aims.ranks) return lsdl_outcome(&helper->store, false);
  lsdl_begin_search(helper, options);
  lsdl_status status = lsdl_optimiser_open(&o, helper, options, aims);
  if (status == LSDL_OK) status = lsdl_offer(&o.quest, start);
  if (status == LSDL_OK) status = improve(&o, INT64_MAX);
  lsdl_optimiser_close(&o, LSDL_INTERRUPTED);
  return status == LSDL_LIMIT ? LSDL_OK : status;
}

lsdl_status lsdl_optimiser_run(lsdl_optimiser *o, int64_t until_work) {
  lsdl_status status = o->quest.solved ? LSDL_OK : find_first(o, until_work);
  if (status != LSDL_OK) return status;
  lsdl_crew_open(o->engine, o->options, o->quest.until_iterations,
                 (lsdl_job){help_improve, &o->aims, sizeof o->aims});
  status = improve(o, until_work);
  if (status != LSDL_LIMIT || until_work == INT64_MAX) lsdl_crew_close(o->engine);
  return status;
}

lsdl_status lsdl_optimiser_close(lsdl_optimiser *o, lsdl_status status) {
  lsdl_quest *q = &o->quest;
  lsdl_searcher *searcher = o->engine->searcher;
  lsdl_crew_close(o->engine);
  for (int32_t i = 0; o->ranks && i < o->aims.count; i++)
    lsdl_portfolio_release(&o->ranks[i].portfolio, q);
  q->store->all_eager = false, o->engine->quest = NULL;
  lsdl_backtrack(q->store, o->root);
  if (q->solved && (status == LSDL_OK || status == LSDL_LIMIT)) {
    lsdl_status loaded = lsdl_searcher_focus(searcher, q->component);
    if (loaded == LSDL_OK) loaded = lsdl_searcher_load(searcher, q->best);
    lsdl_searcher_unfocus(searcher);
    if (loaded != LSDL_OK) status = loaded;
  }
  lsdl_free(&q->store->heap, o->ranks);
  lsdl_quest_release(q);
  return status;
}

/* A wish on hidden variables counts as unmet until values for those are found. */
static lsdl_status polish(lsdl_optimiser *o) {
  lsdl_quest *q = &o->quest;
  lsdl_store *store = q->store;
  if (!lsdl_has_loose_wish(store)) return LSDL_LIMIT;
  if (!lsdl_quest_aim(q, 0)) return LSDL_NO_MEMORY;
  q->floor = q->enough = -LSDL_UNBOUNDED, q->methods->current = "tree search";
  bool fixed = true;
  LSDL_EACH_ID(x, &q->component->variables) {
    fixed = fixed && (store->variables.at[x].auxiliary || x == q->objective ||
                      lsdl_fix(store, x, q->best[x]));
  }
  lsdl_status status = lsdl_outcome(store, fixed);
  if (status == LSDL_OK) status = lsdl_complete(q, lsdl_best_cost(q) - 1, POLISH_WORK);
  return lsdl_is_fatal(status) ? status : LSDL_LIMIT;
}

/* A first solution is found much sooner while the wishes sleep. */
static lsdl_status wake_wishes(lsdl_engine *engine, lsdl_options *options, const lsdl_var *seeds,
                               int32_t count) {
  lsdl_store *store = &engine->store;
  int64_t before = engine->counts.iterations;
  lsdl_status status =
      lsdl_outcome(store, lsdl_component_gather(store, &engine->component, seeds, count));
  if (status == LSDL_OK) status = lsdl_search_component(engine, options, INT64_MAX);
  options->max_iterations -= engine->counts.iterations - before;
  if (status != LSDL_OK) return status;
  return lsdl_outcome(store, lsdl_awaken_wishes(store, &engine->component) &&
                                 lsdl_component_gather(store, &engine->component, seeds, count));
}

lsdl_status lsdl_optimise(lsdl_engine *engine, const lsdl_options *options, lsdl_aims aims,
                          const lsdl_var *seeds, int32_t count, bool *optimal) {
  lsdl_optimiser o;
  lsdl_options left = *options;
  lsdl_begin_search(engine, options);
  lsdl_start_bounds(&engine->bounds, &engine->store, aims.ranks, aims.target_rank + 1);
  lsdl_status status =
      engine->store.wishes.count ? wake_wishes(engine, &left, seeds, count) : LSDL_OK;
  if (status != LSDL_OK) return lsdl_end_search(engine), status;
  status = lsdl_optimiser_open(&o, engine, &left, aims);
  if (status == LSDL_OK) status = lsdl_optimiser_run(&o, INT64_MAX);
  lsdl_end_search(engine);
  *optimal = status == LSDL_OK;
  if (status == LSDL_LIMIT && o.quest.solved) status = polish(&o);
  status = lsdl_optimiser_close(&o, status);
  if (status != LSDL_OK && (status != LSDL_LIMIT || !o.quest.solved)) return status;
  return lsdl_check_solution(engine);
}
