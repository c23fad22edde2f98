/* Clauses with two watched literals, sets of which at most one is true, and the store of nogoods.
 */
#ifndef LSDL_LEARN_CLAUSES_H
#define LSDL_LEARN_CLAUSES_H

#include "search/learn/learner.h"

/* It is known by the index of its first word. No two of its literals are on one view, and the first
 * is the one that it has implied, if any. */
typedef struct {
  int32_t count;
  int32_t resume; /* where the search for a literal to watch goes on */
  int32_t levels; /* that a nogood spans (LBD); 0 for a clause of the model */
  float activity;
  lsdl_literal literals[];
} lsdl_clause;

static inline lsdl_clause *lsdl_clause_at(const lsdl_learner *l, int32_t id) {
  return (lsdl_clause *)(l->clauses.at + id);
}

/* Visits the watches that an event has passed. False on a conflict or a fault. */
bool lsdl_wake_clauses(lsdl_learner *l, lsdl_view view, int64_t old, int64_t bound);

/* Keeps the negation of a nogood, and implies its first literal. The others are false, and the
 * second is the latest of them. */
bool lsdl_learn_clause(lsdl_learner *l, const lsdl_literal *literals, int32_t count,
                       int32_t levels);

/* Like lsdl_add_clause, but it may be forgotten again. */
void lsdl_add_nogood(lsdl_learner *l, lsdl_literal *literals, int32_t count, int32_t levels);

/* Whether there are enough nogoods, or they take enough memory, to forget some. */
bool lsdl_should_reduce(const lsdl_learner *l);

/* At level 0, with no events: forgets the nogoods that are satisfied or little used. */
void lsdl_reduce_nogoods(lsdl_learner *l);

/* Outside propagation: sorts long lists of watches by guard, so that a rise sees only its own. */
void lsdl_tidy_watches(lsdl_learner *l);

/* Shows each clause that is no nogood of over two literals. The visitor must add none. */
void lsdl_each_clause(lsdl_learner *l, void (*visitor)(void *self, const lsdl_literal *, int32_t),
                      void *self);

void lsdl_release_watches(lsdl_heap *heap, lsdl_listeners *on);

#endif
