/* Lagrangian search. A searcher holds an assignment, multipliers and costs for a store, and follows
 * the store's changes at a cost in proportion to them. All but the assignment is a cache: when
 * memory runs out it is dropped, and built again on the next use. */
#ifndef LSDL_SEARCHER_H
#define LSDL_SEARCHER_H

#include "search/local/method.h"
#include "store/component.h"

typedef struct lsdl_searcher lsdl_searcher;

/* How a tuned method raises and forgets. */
typedef struct {
  int32_t step;         /* what a violated multiplier gains in an update */
  int32_t decay_period; /* updates between decays; 0 for none */
  bool loose;           /* single moves may break a permutation */
  bool sideways;        /* a swap need not gain anything */
} lsdl_tactic;

/* It becomes the store's observer, and adds to the counts. NULL if out of memory. */
lsdl_searcher *lsdl_searcher_new(lsdl_store *store, lsdl_counts *counts);
void lsdl_searcher_free(lsdl_searcher *s);

/* Drops multipliers and costs, and keeps the assignment. */
void lsdl_searcher_reset(lsdl_searcher *s);

/* Resets it, and gives back the room that it does not need now. */
void lsdl_searcher_trim(lsdl_searcher *s);

/* Gives back all memory; for when the store is empty. */
void lsdl_searcher_shrink(lsdl_searcher *s);

/* A change of method resets the searcher. */
void lsdl_searcher_use(lsdl_searcher *s, const lsdl_method *method);
void lsdl_searcher_adopt(lsdl_searcher *s, lsdl_tactic tactic);
void lsdl_searcher_seed(lsdl_searcher *s, uint64_t seed);

/* A generator for another use, which leaves the searcher's own as it is. */
lsdl_random lsdl_searcher_dice(const lsdl_searcher *s);

/* Catches up with the store, which must be propagated. Stops with LSDL_LIMIT at the deadline. */
lsdl_status lsdl_searcher_sync(lsdl_searcher *s);

/* Like lsdl_searcher_sync, but for a component only, which is then all that the searcher sees until
 * lsdl_searcher_unfocus. Every variable of the component gets a value. */
lsdl_status lsdl_searcher_focus(lsdl_searcher *s, const lsdl_component *component);
void lsdl_searcher_unfocus(lsdl_searcher *s);

/* Syncs and searches, until the meter's work or the count of iterations reaches its bound. With
 * lazy, it prunes the store, and may prove LSDL_FAILED. A later call goes on where it stopped. */
lsdl_status lsdl_searcher_run(lsdl_searcher *s, bool lazy, int64_t until_work,
                              int64_t until_iterations);

/* The least total violation that searching has stopped at since the meter's work passed the given
 * mark; INT64_MAX if there is none. */
void lsdl_searcher_judge_from(lsdl_searcher *s, int64_t work);
int64_t lsdl_searcher_least_violation(const lsdl_searcher *s);

/* Takes a tuned method's multipliers back to their first values. */
void lsdl_searcher_forget(lsdl_searcher *s);

/* Like lsdl_searcher_run, but by tabu search with the multipliers forgotten. It is for a tuned
 * method, and a focus whose constraints are all binary, on small domains. */
bool lsdl_searcher_has_only_links(const lsdl_searcher *s);
lsdl_status lsdl_searcher_tabu(lsdl_searcher *s, int64_t until_work, int64_t until_iterations);

/* Moves each variable to the value, or the nearest in its domain. */
lsdl_status lsdl_searcher_hint(lsdl_searcher *s, const lsdl_var *variables, const int64_t *values,
                               int32_t count);

/* Takes on a solution of the focus, whose values are indexed by variable. */
lsdl_status lsdl_searcher_load(lsdl_searcher *s, const int64_t *solution);

/* These hold until the store changes, for what was synced. Values are indexed by variable. */
const int64_t *lsdl_searcher_values(const lsdl_searcher *s);
const lsdl_ids *lsdl_searcher_violated(const lsdl_searcher *s);

/* How often a multiplier on the variable was raised. */
int64_t lsdl_searcher_heat(const lsdl_searcher *s, lsdl_var x);

#endif
