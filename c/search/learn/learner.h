/* Lazy clause generation (Ohrimenko, Stuckey and Codish, 2009): complete search in which every
 * pruning has a reason, and every conflict teaches a nogood. It knows nothing of the store.
 *
 * Level 0 holds facts, level 1 the premises of a series of searches, and level 2 the assumptions of
 * one. A nogood names those that it rests on, so it stays true when they are withdrawn.
 *
 * A fault is sticky: later calls do nothing harmful, and the learner can only be released. */
#ifndef LSDL_LEARNER_H
#define LSDL_LEARNER_H

#include "base/arena.h"
#include "base/counts.h"
#include "base/meter.h"
#include "base/random.h"
#include "search/learn/literal.h"
#include "search/tree/ordered.h"

enum { LSDL_PREMISE_LEVEL = 1, LSDL_ASSUMPTION_LEVEL, LSDL_MAX_GUARDS = 2 };

typedef struct lsdl_learner lsdl_learner;
typedef struct lsdl_propagator lsdl_propagator;

typedef enum {
  LSDL_BY_DECISION,
  LSDL_BY_PAIR, /* of literals */
  LSDL_BY_EDGE, /* likewise, and a weaker first one gives a bound that is weaker by as much */
  LSDL_BY_CLAUSE,
  LSDL_BY_ROW,
  LSDL_BY_LIST,
  LSDL_BY_PROPAGATOR /* which explains when it is asked to */
} lsdl_cause_kind;

typedef union {
  lsdl_literal pair[2];
  struct {
    int32_t id, detail; /* of a list: its start in the reasons, and its length */
  };
} lsdl_cause;

/* One rise of a view's bound. */
typedef struct {
  int64_t bound, old;
  int64_t needed; /* by the conflict under analysis, if it is marked */
  lsdl_view view;
  int32_t previous; /* the view's event before, or -1 */
  int32_t level;
  uint8_t kind, mark;
  lsdl_cause cause;
} lsdl_rise;

/* Visited when the view reaches the guard. */
typedef struct {
  int64_t guard;
  lsdl_literal blocker; /* while it is true, there is nothing to do */
  int32_t clause;       /* or a code: see clauses.c */
} lsdl_clause_watch;

typedef LSDL_VECTOR(lsdl_clause_watch) lsdl_clause_watches;

/* Under the condition, to is at least from plus lag. */
typedef struct {
  int64_t lag;
  lsdl_literal condition;
  lsdl_view from, to;
} lsdl_difference_edge;

/* A view's part in a row. With a coefficient of 0 it only wakes the row, and with -1 a propagator.
 */
typedef struct {
  int64_t coefficient;
  int32_t id;
} lsdl_subscription;

typedef struct {
  int64_t first; /* guard of the first list */
  int32_t shift, count;
  lsdl_clause_watches lists[];
} lsdl_buckets;

/* What a rise of one view's bound concerns. */
typedef struct {
  lsdl_clause_watches watches;
  lsdl_buckets *buckets; /* if not NULL, the watches are here instead, by guard */
  LSDL_VECTOR(lsdl_difference_edge) edges;
  LSDL_VECTOR(lsdl_subscription) uses;
} lsdl_listeners;

typedef struct {
  int64_t coefficient; /* positive */
  int64_t reach;       /* the most that it can take from the slack; INT64_MAX if that is more */
  lsdl_view view;
} lsdl_row_term;

/* Under the condition, a sum of views is at most a limit. */
typedef struct {
  lsdl_wide slack; /* the limit, less the sum at the bounds that have been propagated */
  lsdl_wide limit;
  int64_t reach; /* of the first term, which has most */
  lsdl_row_term *terms;
  lsdl_literal condition;
  int32_t count;
  bool queued;
} lsdl_inequality;

typedef struct {
  int64_t value;
  lsdl_literal literal;
} lsdl_value_literal;

/* What is known of a variable's single values, in ascending order. */
typedef struct {
  LSDL_VECTOR(lsdl_range) holes;
  LSDL_VECTOR(lsdl_value_literal) literals;
  lsdl_value_literal tops[2]; /* by view: a Boolean for its being at least that value, if any */
} lsdl_value_table;

typedef struct {
  int64_t saved, target;    /* its last value, and that of the guide */
  lsdl_literal disputed;    /* its part in the last conflict that it had one in */
  float weight;             /* of its gains in activity */
  int32_t place;            /* in the heap, or -1 */
  lsdl_value_table *values; /* may be NULL */
  bool halved;              /* its reasons are too weak to step through a wide domain */
} lsdl_learner_variable;

typedef struct {
  int32_t events, reasons;
} lsdl_level_start;

/* Some variables, and how the user would branch on them: see search/tree/ordered.h. */
typedef struct {
  lsdl_integer *variables;
  int32_t count;
  lsdl_ordering ordering;
} lsdl_branching_phase;

/* The FIFO queues of rows, and of propagators by priority. */
enum {
  LSDL_ROW_QUEUE,
  LSDL_CHEAP_QUEUE,
  LSDL_COSTLY_QUEUE,
  LSDL_OPTIONAL_QUEUE,
  LSDL_LAST_QUEUE,
  LSDL_QUEUES
};

typedef struct {
  lsdl_ids ids;
  int32_t head;
} lsdl_queue;

struct lsdl_learner {
  int64_t *bounds; /* by view, as are the next three */
  int32_t *last;   /* event, or -1 */
  lsdl_listeners *listeners;
  int32_t *slots; /* for a pass to use, and to set back to 0 */
  lsdl_learner_variable *variables;
  double *activity;
  int32_t count, capacity; /* of variables */

  LSDL_VECTOR(lsdl_rise) trail; /* facts leave it once they are propagated */
  int32_t propagated;
  LSDL_VECTOR(lsdl_level_start) levels;
  lsdl_literals reasons;
  int32_t cited;      /* the start of the reason that is being listed */
  lsdl_rise conflict; /* the event that could not happen */

  lsdl_ids clauses;   /* words: see clauses.h */
  int32_t movable;    /* no nogood comes before this word */
  lsdl_literals sets; /* of which at most one is true; each ends with LSDL_TRUE */
  LSDL_VECTOR(lsdl_inequality) rows;
  LSDL_VECTOR(lsdl_propagator *) propagators;
  lsdl_queue queues[LSDL_QUEUES];
  lsdl_literal condition; /* of the propagator that runs */
  uint32_t round;         /* counts propagations */
  bool unbounded;         /* some view has no bound but a premise, so facts are not propagated */
  bool unsettled;         /* bounds crept, and propagation was cut short */

  /* The caller sets these, through the functions below. */
  lsdl_literals premises, assumptions;
  int32_t premised; /* how many of the premises are on the trail */
  lsdl_literal guards[LSDL_MAX_GUARDS];
  int32_t guard_count;
  lsdl_integer epoch; /* its bound is the guard of a trial */
  int64_t trials;     /* that are over */
  bool trial;
  lsdl_literals core;

  lsdl_literals explanation, nogood, pending;
  lsdl_ids marked;
  int32_t collapsed; /* the events before this one are cited by their guards */
  int32_t guarded;   /* the highest level of those that the conflict has met */

  lsdl_ids heap_order;
  double bump;
  float clause_bump;
  LSDL_VECTOR(lsdl_branching_phase) phases;
  lsdl_propagator *every_node; /* if not NULL, it runs after each decision... */
  lsdl_literal advice;         /* ...and may leave the next one here */
  bool ordered;                /* decisions follow the phases while they can */
  bool trusting; /* they do so in every other restart, however many conflicts there have been */
  bool even;     /* all variables gain alike, whatever their weights */
  bool targeted; /* values are tried as the guide has them, and not as they last were */
  lsdl_random random;
  double recent_glue, glue; /* the mean number of levels that recent nogoods span */

  int64_t conflicts, restarts, restarted_at, restart_at, reduce_at, tidy_at, nogood_count;
  lsdl_counts *counts;
  void (*publish)(void *listener, const lsdl_literal *clause, int32_t count); /* may be NULL */
  void (*receive)(void *listener); /* may add nogoods, at level 0; may be NULL */
  void *listener;

  bool refuted;    /* without any premise */
  bool overflowed; /* a conflict came of a number that was too large, so no refutation is a proof */
  lsdl_status fault;
  lsdl_heap *heap;
  lsdl_meter *meter;
  lsdl_arena memory, scratch; /* the latter is rewound after each propagator */
};

/* It must stay at its address, and be released whatever happens. */
void lsdl_learner_init(lsdl_learner *l, lsdl_heap *heap, lsdl_meter *meter, lsdl_counts *counts);
void lsdl_learner_release(lsdl_learner *l);

static inline bool lsdl_out_of_memory(lsdl_learner *l) {
  if (l->fault == LSDL_OK) l->fault = LSDL_NO_MEMORY;
  return false;
}

static inline bool lsdl_had_room(lsdl_learner *l, bool had) { return had || lsdl_out_of_memory(l); }

#define LSDL_APPEND(l, vector, ...) lsdl_had_room(l, LSDL_PUSH((l)->heap, vector, __VA_ARGS__))

/* Zeroed memory, or NULL and a fault. */
void *lsdl_learner_take(lsdl_learner *l, lsdl_arena *arena, int64_t count, size_t size);

/* Reading. */

static inline bool lsdl_is_true(const lsdl_learner *l, lsdl_literal p) {
  return l->bounds[p.view] >= p.bound;
}

static inline bool lsdl_is_false(const lsdl_learner *l, lsdl_literal p) {
  return l->bounds[p.view ^ 1] > -p.bound;
}

static inline int64_t lsdl_lowest(const lsdl_learner *l, lsdl_integer x) {
  return l->bounds[x.view] + x.offset;
}

static inline int64_t lsdl_highest(const lsdl_learner *l, lsdl_integer x) {
  return x.offset - l->bounds[x.view ^ 1];
}

static inline bool lsdl_is_settled(const lsdl_learner *l, lsdl_integer x) {
  return l->bounds[x.view] == -l->bounds[x.view ^ 1];
}

static inline bool lsdl_is_bounded(const lsdl_learner *l, lsdl_integer x) {
  return lsdl_lowest(l, x) > -LSDL_BEYOND && lsdl_highest(l, x) < LSDL_BEYOND;
}

/* The value in the guide. */
static inline int64_t lsdl_target(const lsdl_learner *l, lsdl_integer x) {
  int64_t value = l->variables[x.view / 2].target;
  return x.offset + (x.view & 1 ? -value : value);
}

/* Building, which is done at level 0. */

void lsdl_backjump(lsdl_learner *l, int32_t level);

/* A bound of LSDL_BEYOND is none. After a fault, these give a constant. */
lsdl_integer lsdl_new_integer(lsdl_learner *l, int64_t low, int64_t high);

static inline lsdl_literal lsdl_new_boolean(lsdl_learner *l) {
  return lsdl_at_least(lsdl_new_integer(l, 0, 1), 1);
}

/* May reorder and overwrite the literals. */
void lsdl_add_clause(lsdl_learner *l, lsdl_literal *literals, int32_t count);

static inline void lsdl_add_fact(lsdl_learner *l, lsdl_literal p) { lsdl_add_clause(l, &p, 1); }

static inline void lsdl_add_implication(lsdl_learner *l, lsdl_literal p, lsdl_literal q) {
  lsdl_add_clause(l, (lsdl_literal[]){lsdl_not(p), q}, 2);
}

void lsdl_add_at_most_one(lsdl_learner *l, const lsdl_literal *literals, int32_t count);

/* Leaves each open variable once, as a view with a positive coefficient, and returns their number.
 * Divides by their common divisor; *exact, if given, tells whether that went into the limit. */
int32_t lsdl_normalise_sum(lsdl_learner *l, lsdl_product *terms, int32_t count, lsdl_wide *limit,
                           bool *exact);

/* Under the condition, the sum is at most the limit. The coefficients' magnitudes add up to a
 * value. Overwrites the terms. */
void lsdl_add_linear(lsdl_learner *l, lsdl_literal condition, lsdl_product *terms, int32_t count,
                     lsdl_wide limit);

/* Searching. */

/* Withdraws all premises and guards. */
void lsdl_clear_premises(lsdl_learner *l);

/* A view that has no bound needs a premise that gives it one. */
void lsdl_add_premise(lsdl_learner *l, lsdl_literal p);

/* Makes p a premise, and one of those that nogoods name in place of all others, which keeps them
 * short. From now on, whenever the guards are true, all present premises must hold. */
void lsdl_guard(lsdl_learner *l, int32_t index, lsdl_literal p);

/* Withdraws all assumptions, and what a trial has taught. In a new trial, one literal stands for
 * all that is premised and assumed, and there is no core. */
void lsdl_clear_assumptions(lsdl_learner *l, bool trial);

static inline void lsdl_add_assumption(lsdl_learner *l, lsdl_literal p) {
  LSDL_APPEND(l, l->assumptions, p);
}

/* Propagates the premises, and stays at their level. LSDL_FAILED sets the core. */
lsdl_status lsdl_settle_premises(lsdl_learner *l);

/* Searches until the meter's work or l->conflicts reaches its bound. LSDL_OK leaves all variables
 * at a solution. LSDL_FAILED sets the core: premises and assumptions that cannot all hold, less the
 * premises if there are guards. A later call goes on where LSDL_LIMIT stopped. */
lsdl_status lsdl_learner_search(lsdl_learner *l, int64_t until_work, int64_t until_conflicts);

/* Makes the present values the guide. */
void lsdl_save_target(lsdl_learner *l);

/* Makes the guide the last values again; and makes this the last value of x. */
void lsdl_recall_target(lsdl_learner *l);

static inline void lsdl_prefer(lsdl_learner *l, lsdl_integer x, int64_t value) {
  int64_t own = lsdl_clamp((lsdl_wide)value - x.offset);
  l->variables[x.view / 2].saved = x.view & 1 ? -own : own;
}

typedef struct {
  lsdl_integer x;
  int64_t value;
} lsdl_wanted_value;

/* Gives the variables these values in turn, where the premises and propagation allow it. What
 * follows for all variables becomes their guide and their last value. */
lsdl_status lsdl_learner_follow(lsdl_learner *l, const lsdl_wanted_value *wanted, int32_t count);

/* Adds to a variable's activity, in units of one conflict. */
void lsdl_bump_variable(lsdl_learner *l, int32_t variable, double amount);

#endif
