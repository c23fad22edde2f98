/* Bounds on integers, each with the reason for it, and the nogoods that conflicts teach (lazy
 * clause generation: Ohrimenko, Stuckey and Codish, 2009). It keeps nothing for each value. */
#ifndef LSDL_NOGOODS_H
#define LSDL_NOGOODS_H

#include "base/meter.h"
#include "search/schedule/ties.h"

/* The view is at least the bound. Integer i has the views 2i, itself, and 2i + 1, its negation.
 * Integer 0 is 0. */
typedef struct {
  int32_t view;
  int64_t bound;
} lsdl_claim;

#define LSDL_TRUTH ((lsdl_claim){0, 0})
#define LSDL_FALSEHOOD ((lsdl_claim){0, 1})

static inline lsdl_claim lsdl_denial(lsdl_claim c) { return (lsdl_claim){c.view ^ 1, 1 - c.bound}; }

typedef struct {
  lsdl_claim claim;
  int64_t old, needed; /* the bound before; and the one that a conflict needs, if it is marked */
  int32_t previous, level; /* the view's last change, or -1 */
  int32_t first, count;    /* of its reason */
  bool from_nogood;        /* the reason is among the nogoods' claims */
  bool is_shifted;         /* a weaker first claim of the reason gives a claim weaker by as much */
  bool marked;
} lsdl_change;

typedef struct {
  int32_t first, count, levels;
} lsdl_nogood;

typedef struct {
  int64_t bound;
  lsdl_claim other; /* while this is denied, so is the nogood */
  int32_t nogood;
} lsdl_watch;

typedef LSDL_VECTOR(lsdl_watch) lsdl_watches;

typedef struct {
  int32_t changes, reasons;
} lsdl_level;

typedef struct {
  lsdl_heap *heap;
  lsdl_meter *meter;
  int32_t count;
  int64_t *bounds; /* by view, as are the next two */
  int32_t *last;
  lsdl_watches *watches;
  double *activity, bump; /* by integer: its part in recent conflicts */
  lsdl_claim *disputed;   /* by integer: its claim in the last of them */

  LSDL_VECTOR(lsdl_change) trail;
  LSDL_VECTOR(lsdl_level) levels;
  LSDL_VECTOR(lsdl_claim) reasons, claims;
  LSDL_VECTOR(lsdl_nogood) nogoods;
  lsdl_ids marked;
  int32_t propagated; /* of the trail */
  int32_t broken;     /* the view whose bounds crossed */
  bool out_of_memory;
} lsdl_nogoods;

/* The caller then sets the bounds. False if out of memory; it must be released either way. */
bool lsdl_nogoods_init(lsdl_nogoods *n, lsdl_store *store, int32_t count, lsdl_arena *memory);
void lsdl_nogoods_release(lsdl_nogoods *n);

static inline bool lsdl_is_true(const lsdl_nogoods *n, lsdl_claim c) {
  return n->bounds[c.view] >= c.bound;
}

static inline bool lsdl_is_false(const lsdl_nogoods *n, lsdl_claim c) {
  return lsdl_is_true(n, lsdl_denial(c));
}

/* These return false on a conflict, or if out of memory. A reason is a list of true claims. */
bool lsdl_imply(lsdl_nogoods *n, lsdl_claim claim, const lsdl_claim *reason, int32_t count,
                bool is_shifted);
bool lsdl_suppose(lsdl_nogoods *n, lsdl_claim claim);
bool lsdl_wake_nogoods(lsdl_nogoods *n, int32_t change);

/* That two open claims are not both true, for good. False if out of memory. */
bool lsdl_forbid_both(lsdl_nogoods *n, lsdl_claim a, lsdl_claim b);

/* After a conflict: learns a nogood, goes back to where it prunes, and prunes. False if the
 * conflict needs no supposition, or if out of memory. */
bool lsdl_learn(lsdl_nogoods *n);

/* Withdraws all suppositions, and forgets the worse nogoods if there are more than so many. */
void lsdl_nogoods_restart(lsdl_nogoods *n, int32_t most);

#endif
