/* What every constraint has, and the table of operations that each kind fills in. */
#ifndef LSDL_CONSTRAINT_H
#define LSDL_CONSTRAINT_H

#include "base/arena.h"

typedef int32_t lsdl_var;
enum { LSDL_NO_VAR = -1 };

typedef struct lsdl_store lsdl_store;
typedef struct lsdl_constraint lsdl_constraint;
typedef struct lsdl_gauge_ops lsdl_gauge_ops;

/* Each event includes the later ones: fixing a variable moves a bound, which changes a domain. */
typedef enum { LSDL_ON_FIX, LSDL_ON_BOUNDS, LSDL_ON_DOMAIN, LSDL_EVENTS } lsdl_event;

/* Cheaper propagators reach their fixpoint before a dearer one runs. */
typedef enum { LSDL_CHEAP, LSDL_LINEAR, LSDL_COSTLY, LSDL_PRIORITIES } lsdl_priority;

typedef enum {
  LSDL_ACTIVE,
  LSDL_ENTAILED, /* holds for all values left */
  LSDL_RETIRED,  /* no longer part of the model */
  LSDL_DORMANT,  /* assumed: repairs aim for it, but only a search makes it active */
  LSDL_WISHED    /* part of a wish, which only optimisation reads: see constraints/logic/wish.h */
} lsdl_standing;

/* x - y is at most this. */
typedef struct {
  lsdl_var x, y;
  int64_t most;
} lsdl_difference;

enum { LSDL_MAX_DIFFERENCES = 8 };

typedef struct {
  lsdl_event wake;
  lsdl_priority priority;
  bool idempotent;     /* one run reaches the propagator's own fixpoint */
  bool arc_consistent; /* at that fixpoint every value has a support */

  /* The plain definition, on values in scope order: LSDL_OK, LSDL_FAILED or a fault. */
  lsdl_status (*holds)(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch);

  /* Removes values that are in no solution; false on failure or a fault. It decides the constraint
   * once all variables are fixed, and fixes an output once its inputs are. */
  bool (*propagate)(lsdl_store *store, lsdl_constraint *c);

  const lsdl_gauge_ops *gauge; /* its part in local search: see constraints/gauge.h */

  /* Lists differences that the constraint implies under the current domains. May be NULL. */
  int32_t (*differences)(const lsdl_store *store, const lsdl_constraint *c, lsdl_difference *found);

  /* Finishes a bytewise copy of the structure, in a fork of the store. A kind needs it if the
   * structure points to anything that changes after the post. False on a fault. */
  bool (*fork)(lsdl_store *fork, lsdl_constraint *copy);

  /* For a watchful constraint: hears of each event, unless the store is isolated, and tells whether
   * the propagator must run. Backtracking hands its entries of kind LSDL_UNDO_NOTE to restore. */
  bool (*notice)(lsdl_store *store, lsdl_constraint *c, lsdl_var x);
  void (*restore)(lsdl_constraint *c, int32_t position, int64_t min, int64_t max);
} lsdl_kind;

/* A kind's own structure starts with this one, and the scope follows it in memory. */
struct lsdl_constraint {
  const lsdl_kind *kind;
  lsdl_var *scope; /* a variable may occur more than once, unless the kind's post rules it out */
  int32_t arity;
  int32_t id;     /* its index in the store */
  int32_t origin; /* the id of the first constraint of the same post */
  int32_t output; /* the position that is best computed from the others, or -1 */

  lsdl_constraint *next_queued;
  uint32_t round; /* the propagation round that runs counts for */
  uint16_t runs;
  uint8_t standing;
  bool queued : 1;
  bool second_half : 1; /* of a constraint whose first half has the id before */
  bool eager : 1;       /* if not, it is only checked, once its variables are fixed */
  bool watchful : 1;    /* its kind's notice is called, and its propagator charges for its scans */
};

static inline bool lsdl_is_live(const lsdl_constraint *c) {
  return c->standing != LSDL_ENTAILED && c->standing != LSDL_RETIRED;
}

#endif
