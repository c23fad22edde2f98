/* One thread's solver: a store, the searcher that follows it, and the budgets for both. */
#ifndef LSDL_ENGINE_H
#define LSDL_ENGINE_H

#include "search/encode/prover.h"
#include "search/improve/quest.h"
#include "solve/bounds.h"
#include "solve/census.h"
#include "solve/exchange.h"
#include "solve/options.h"

typedef struct lsdl_member lsdl_member;

typedef struct {
  lsdl_store store;
  lsdl_searcher *searcher;
  lsdl_prover prover;
  lsdl_options defaults;
  lsdl_component component; /* of the last search */

  lsdl_counts counts;
  double search_time;
  double search_start; /* 0 outside a search */
  lsdl_quest *quest;   /* of the optimisation that is under way, if any */
  lsdl_proved bounds;  /* of the last search, if that was an optimisation */
  bool timed_out;      /* the last search met its deadline */

  lsdl_methods methods; /* of the last search */
  bool verbose;         /* each new learner is counted */
  lsdl_census census;
  int64_t counted; /* that learner's generation */

  lsdl_exchange exchange;
  lsdl_member *member; /* in a search that may use threads: see solve/crew.h */
  int32_t role; /* 0 while it searches alone; else its thread's number, from 1 for the leader */
  bool hasty;   /* it starts all threads at once; for tests */

  int64_t credit;      /* work that repairs may still use */
  int64_t earned;      /* at the full rate, since the last search */
  int64_t credited_at; /* the meter's work when the last repair or search ended */
} lsdl_engine;

/* The engine must stay at its address, and be released even if this fails for lack of memory. */
bool lsdl_engine_init(lsdl_engine *engine, const lsdl_options *defaults);
void lsdl_engine_release(lsdl_engine *engine);

/* An emptied engine behaves as a new one does. */
void lsdl_engine_backtrack(lsdl_engine *engine, int32_t height);

/* To follow a post: searches the whole store, within the repair limit. LSDL_OK does not mean that
 * it is solved, unless there is no limit. */
lsdl_status lsdl_engine_repair(lsdl_engine *engine);

static inline int64_t lsdl_later(int64_t now, lsdl_wide amount) {
  return (int64_t)LSDL_MIN(now + amount, INT64_MAX);
}

/* The parts of a search: its clock and method; finding a solution of engine->component; and having
 * the plain evaluator check the searcher's values. */
void lsdl_begin_search(lsdl_engine *engine, const lsdl_options *options);
void lsdl_end_search(lsdl_engine *engine);
lsdl_status lsdl_search_component(lsdl_engine *engine, const lsdl_options *options,
                                  int64_t until_work);
lsdl_status lsdl_check_solution(lsdl_engine *engine);

/* Searches engine->component, whose constraints must not be dormant. On LSDL_OK, the searcher's
 * values are a checked solution. */
lsdl_status lsdl_engine_solve_until(lsdl_engine *engine, const lsdl_options *options,
                                    int64_t until_work);

static inline lsdl_status lsdl_engine_solve(lsdl_engine *engine, const lsdl_options *options) {
  return lsdl_engine_solve_until(engine, options, INT64_MAX);
}

/* A variable's value in that solution. */
static inline int64_t lsdl_engine_value(const lsdl_engine *engine, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(&engine->store, x);
  return lsdl_is_fixed(d) ? d->min : lsdl_searcher_values(engine->searcher)[x];
}

/* Brings the searcher up to date with the whole store, without searching. */
lsdl_status lsdl_engine_sync(lsdl_engine *engine);

#endif
