/* The state that all ways of improving a solution share. Objectives are minimised. */
#ifndef LSDL_QUEST_H
#define LSDL_QUEST_H

#include "search/improve/methods.h"
#include "search/improve/terms.h"
#include "search/local/searcher.h"
#include "search/tree/weighted.h"

typedef struct lsdl_quest lsdl_quest;

/* A fraction of a cost, by which that may exceed the floor. With a denominator of 0 there is none.
 */
typedef struct {
  int64_t numerator, denominator;
} lsdl_gap;

static inline bool lsdl_is_within(lsdl_gap gap, lsdl_wide cost, lsdl_wide floor) {
  return gap.denominator && floor > -LSDL_UNBOUNDED &&
         (cost - floor) * gap.denominator <= lsdl_abs(cost) * gap.numerator;
}

struct lsdl_quest {
  lsdl_store *store;
  const lsdl_component *component; /* as it was before any bound on an objective */
  lsdl_searcher *searcher;
  struct lsdl_prover *prover;
  lsdl_counts *counts;
  int64_t until_iterations;
  bool lazy; /* for Lagrangian search */
  lsdl_random random;
  lsdl_methods *methods;

  const lsdl_var *ranks; /* the objectives, the most important first */
  int32_t rank_count, rank;
  lsdl_var objective;       /* ranks[rank]; LSDL_NO_VAR if any solution will do */
  lsdl_objective_terms sum; /* the objective, unfolded */
  lsdl_wide floor;          /* no solution has a lower objective; an improver may raise it */
  lsdl_wide enough;         /* an objective this low ends the work on this rank */
  lsdl_gap gap;             /* and so does one this near the floor */
  bool outranked;           /* an earlier objective has improved, which ends it too */

  bool solved;
  int64_t *best;    /* indexed by variable; read it with lsdl_best */
  int64_t improved; /* how many better solutions there have been */
  int64_t accepted; /* and how many that were no worse */
  bool (*announce)(void *listener, const lsdl_quest *q); /* a better one; false to interrupt */
  void *listener;

  const int64_t *news; /* another thread's better solution, if one is waiting */
  int32_t turn_height; /* of the trail, as the improver got it */
  lsdl_wide borrowed;  /* how far such solutions have lowered the objective in this turn */
  int32_t role;        /* 0 for a thread that is alone; else its number, from 1 */

  int64_t *found;                      /* the prover's last solution */
  int64_t followed, followed_by;       /* the count of accepted ones that guides this generation */
  int64_t prover_price, prover_credit; /* work */

  lsdl_weighted completion;
  bool roaming; /* completion tries random values first, not the best solution's */
};

/* One way to look for better solutions. Each call starts and ends with the store propagated, the
 * earlier objectives bounded by their best values, and no bound on this one. There may be no
 * solution yet, and no objective. Work is charged to the store's meter, so that runs repeat. */
typedef struct {
  /* Recognises its structure, and sets *self. LSDL_FAILED if there is none. */
  lsdl_status (*open)(lsdl_quest *q, void **self);
  /* Goes on until lsdl_quest_step says otherwise. LSDL_FAILED is a proof that no solution is better
   * than the best; LSDL_OK says that it has no more to try, ever. */
  lsdl_status (*run)(lsdl_quest *q, void *self, int64_t until);
  /* Called whenever *self is not NULL, even if open did not succeed. */
  void (*close)(lsdl_quest *q, void *self);
  const char *name;
} lsdl_improver;

/* For a quest whose other fields are set. False if out of memory; it must be released either way.
 */
bool lsdl_quest_init(lsdl_quest *q);
void lsdl_quest_release(lsdl_quest *q);

/* A variable's value in the best solution, which must exist. */
static inline int64_t lsdl_best(const lsdl_quest *q, lsdl_var x) {
  return lsdl_is_part(q->component, x) ? q->best[x] : lsdl_dom(q->store, x)->min;
}

/* The objective of the best solution; LSDL_UNBOUNDED if either is missing. */
static inline lsdl_wide lsdl_best_cost(const lsdl_quest *q) {
  return q->solved && q->objective != LSDL_NO_VAR ? lsdl_best(q, q->objective) : LSDL_UNBOUNDED;
}

/* Turns to the objective of this rank. False if out of memory. */
bool lsdl_quest_aim(lsdl_quest *q, int32_t rank);

/* Keeps the objective from the floor up to limit, and propagates. */
bool lsdl_quest_bound(lsdl_quest *q, lsdl_wide limit);

/* Whether the work on this rank is over. */
bool lsdl_quest_is_over(const lsdl_quest *q);

/* Counts one iteration of so many ticks. LSDL_OK to go on; else what run should return. Unless the
 * improver has narrowed the store, another thread's solution may become the best here. */
lsdl_status lsdl_quest_step(lsdl_quest *q, int64_t ticks, int64_t until);

/* Offers the store's fixed variables, with these values for the others. If the plain evaluator
 * accepts that and it is no worse, it becomes the best solution; otherwise LSDL_FAILED. */
lsdl_status lsdl_offer(lsdl_quest *q, const int64_t *values);

/* Offers the news, which is then over. */
lsdl_status lsdl_adopt_news(lsdl_quest *q);

/* Branch and bound from the store as the caller has narrowed it, which it propagates first. It
 * offers each solution whose objective is at most limit and below the last one offered. LSDL_FAILED
 * if none is left, or LSDL_LIMIT after about so much work. The caller backtracks. */
lsdl_status lsdl_complete(lsdl_quest *q, lsdl_wide limit, int64_t work);

/* The same, but with once it ends at the first solution, with LSDL_OK. */
lsdl_status lsdl_descend(lsdl_quest *q, lsdl_wide limit, int64_t work, bool once);

/* Fixes the variables, and completes that to solutions no worse than the best. LSDL_OK if there was
 * one, LSDL_FAILED if none was found. Leaves the store as it was. */
lsdl_status lsdl_propose(lsdl_quest *q, const lsdl_var *variables, const int64_t *values,
                         int32_t count);

#endif
