/* Variables and constraints, with a trail that undoes every change.
 * Operations that return bool return false on failure or a fault; lsdl_outcome tells which.
 * The store must then be backtracked before it is used again. */
#ifndef LSDL_STORE_H
#define LSDL_STORE_H

#include "base/idset.h"
#include "base/meter.h"
#include "store/constraint.h"
#include "store/domain.h"

typedef LSDL_VECTOR(lsdl_constraint *) lsdl_constraints;

/* Many of these lists have one constraint, which then needs no block from the heap. */
typedef struct {
  union {
    lsdl_constraint *only; /* while the capacity is 0 */
    lsdl_constraint **at;
  };
  int32_t count, capacity;
} lsdl_watchers;

static inline lsdl_constraint *const *lsdl_watchers_in(const lsdl_watchers *list) {
  return list->capacity ? list->at : &list->only;
}

typedef struct {
  lsdl_watchers watchers[LSDL_EVENTS]; /* together: every constraint on the variable */
  lsdl_var stand_in;                   /* see constraints/logic/capture.h; it may be out of date */
  bool auxiliary;                      /* made by a post, unknown to the host */
  bool reported; /* the host hears when it is narrowed; backtracking leaves this set */
} lsdl_variable;

typedef enum {
  LSDL_UNDO_MASK,
  LSDL_UNDO_BOUNDS,
  LSDL_UNDO_HOLE,
  LSDL_UNDO_INTEGER,
  LSDL_UNDO_STANDING,
  LSDL_UNDO_VARIABLE, /* also stands for the first narrowing, under the same stamp */
  LSDL_UNDO_CONSTRAINT,
  LSDL_UNDO_MEMORY,
  LSDL_UNDO_CLEANUP,
  LSDL_UNDO_NOTE /* the bounds that constraint id had noted for position old */
} lsdl_undo_kind;

/* For backtracking to give back what the store's memory does not hold. It must not allocate. */
typedef struct {
  void (*run)(void *self);
  void *self;
} lsdl_cleanup;

typedef struct {
  lsdl_undo_kind kind;
  int32_t id;
  union {
    struct {
      int64_t min, max;
    };
    int32_t *integer;
    const lsdl_cleanup *cleanup;
  };
  uint64_t old;
} lsdl_undo;

/* Told before backtracking removes something. The calls must not allocate. */
typedef struct {
  void *self;
  void (*drop_variable)(void *self, lsdl_var x);
  void (*drop_constraint)(void *self, const lsdl_constraint *c);
} lsdl_observer;

struct lsdl_store {
  LSDL_VECTOR(lsdl_domain) domains;
  LSDL_VECTOR(lsdl_variable) variables;
  lsdl_constraints constraints;
  LSDL_VECTOR(lsdl_undo) trail;
  uint64_t stamp;      /* changes at each point that backtracking can return to */
  int32_t low_water;   /* the least height since whoever follows the trail last raised this */
  int32_t awakened_at; /* the height from which dormant constraints are active, plus 1; else 0 */

  struct {
    lsdl_constraint *first, *last;
  } queue[LSDL_PRIORITIES];
  uint32_t round;
  lsdl_constraints restless; /* those with differences that have run often in this round */
  lsdl_constraint *culprit;  /* the propagator that failed last */
  bool all_eager;            /* tree search propagates every constraint */
  bool isolated;             /* changes wake nothing and are no news: they will be undone at once */

  lsdl_ids owed; /* constraints whose runs were put off: see lsdl_propagate_post */
  int32_t paid;  /* so many of them have run since */

  int32_t origin; /* for the constraints of the current post */
  bool eager;
  lsdl_constraints *diverted; /* if set, new constraints go here instead of into the store */

  lsdl_idset retired, dormant, wishes; /* the constraints with those standings */
  int64_t occurrences;                 /* of variables in all constraints */

  /* The plain evaluator's memory: these constraints hold for these values, by variable. */
  lsdl_idset checked;
  LSDL_VECTOR(int64_t) checked_values;

  /* News for the observer, which empties these sets as it catches up. */
  lsdl_idset changed_variables, changed_constraints;
  lsdl_observer observer;

  bool clipped; /* since the store was empty, a finite bound has been too large to keep */
  lsdl_status fault;
  lsdl_heap heap;
  lsdl_arena memory;  /* rewound by backtracking */
  lsdl_arena scratch; /* rewound after each post and each propagator */
  lsdl_meter meter;
};

/* The store must stay at its address. A released store is empty, and can be used again. */
void lsdl_store_init(lsdl_store *store);
void lsdl_store_release(lsdl_store *store);

/* Gives back the room that backtracking has emptied. */
void lsdl_store_trim(lsdl_store *store);

/* A height that lsdl_backtrack can return to. */
static inline int32_t lsdl_checkpoint(lsdl_store *store) {
  store->stamp++;
  return store->trail.count;
}

void lsdl_backtrack(lsdl_store *store, int32_t height);

/* The same for a propagator's own trial: it leaves the queue alone. */
void lsdl_unwind(lsdl_store *store, int32_t height);

/* Takes a domain, or a copy of one, back over an entry of one of the first three kinds. */
void lsdl_undo_narrowing(lsdl_domain *d, const lsdl_undo *undo);

/* Records a fault. Returns false, to be passed on. */
static inline bool lsdl_fault(lsdl_store *store, lsdl_status fault) {
  store->fault = fault;
  return false;
}

/* From a status to the bool convention, and back. */
static inline bool lsdl_succeeded(lsdl_store *store, lsdl_status status) {
  return status == LSDL_OK || (status != LSDL_FAILED && lsdl_fault(store, status));
}

static inline lsdl_status lsdl_outcome(lsdl_store *store, bool succeeded) {
  lsdl_status fault = store->fault;
  store->fault = LSDL_OK;
  return fault != LSDL_OK ? fault : lsdl_verdict(succeeded);
}

static inline bool lsdl_spend(lsdl_store *store, int64_t ticks) {
  return lsdl_meter_spend(&store->meter, ticks) || lsdl_fault(store, LSDL_INTERRUPTED);
}

static inline bool lsdl_trail(lsdl_store *store, lsdl_undo undo) {
  return LSDL_PUSH(&store->heap, store->trail, undo) || lsdl_fault(store, LSDL_NO_MEMORY);
}

/* Sets a propagator's own state so that backtracking restores it. */
bool lsdl_set_integer(lsdl_store *store, int32_t *integer, int32_t value);

/* Zeroed memory, or NULL and a fault. It lasts until it is backtracked over... */
void *lsdl_keep(lsdl_store *store, int64_t count, size_t size);
/* ...or until the current post or propagator ends. */
void *lsdl_scratch(lsdl_store *store, int64_t count, size_t size);

/* A variable over all integers, or LSDL_NO_VAR. Pointers to domains do not survive this call. */
lsdl_var lsdl_new_variable(lsdl_store *store, bool auxiliary);

static inline const lsdl_domain *lsdl_dom(const lsdl_store *store, lsdl_var x) {
  return &store->domains.at[x];
}

/* If the trail's entry narrowed a variable that is now fixed, that variable; else LSDL_NO_VAR. */
static inline lsdl_var lsdl_fixed_by(const lsdl_store *store, int32_t entry) {
  const lsdl_undo *undo = &store->trail.at[entry];
  bool narrowed = undo->kind == LSDL_UNDO_MASK || undo->kind == LSDL_UNDO_BOUNDS ||
                  undo->kind == LSDL_UNDO_VARIABLE;
  return narrowed && lsdl_is_fixed(lsdl_dom(store, undo->id)) ? undo->id : LSDL_NO_VAR;
}

/* How many constraints were ever posted on x; and how many of them are live. */
int32_t lsdl_watcher_count(const lsdl_store *store, lsdl_var x);
int32_t lsdl_degree(const lsdl_store *store, lsdl_var x);

/* A variable that shares a constraint with x. Of two constraints drawn, the smaller says more. */
lsdl_var lsdl_draw_neighbour(const lsdl_store *store, lsdl_var x, lsdl_random *random);

/* Visits each constraint on x. A break only leaves one of the lists. */
#define LSDL_EACH_WATCHER(c, store, x)                                                             \
  for (const lsdl_watchers *list_ = (store)->variables.at[x].watchers,                             \
                           *end_ = list_ + LSDL_EVENTS;                                            \
       list_ < end_; list_++)                                                                      \
    for (lsdl_constraint *const *at_ = lsdl_watchers_in(list_),                                    \
                                *const *stop_ = at_ + list_->count, *(c);                          \
         at_ < stop_ && ((c) = *at_, true); at_++)

/* Constraints added from here on belong to one post. */
void lsdl_begin_post(lsdl_store *store, bool eager);

/* A zeroed structure of size bytes, or NULL. The caller fills in the scope, then adds it. */
void *lsdl_new_constraint(lsdl_store *store, const lsdl_kind *kind, size_t size, int32_t arity);
bool lsdl_add_constraint(lsdl_store *store, lsdl_constraint *c);

bool lsdl_set_standing(lsdl_store *store, lsdl_constraint *c, lsdl_standing standing);

static inline bool lsdl_entail(lsdl_store *store, lsdl_constraint *c) {
  return lsdl_set_standing(store, c, LSDL_ENTAILED);
}

#endif
