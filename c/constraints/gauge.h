/* A gauge measures how far one searcher's values are from meeting one constraint. */
#ifndef LSDL_GAUGE_H
#define LSDL_GAUGE_H

#include "store/store.h"

/* Unsigned, so that an absurdly large sum misleads the search instead of being undefined. */
typedef uint64_t lsdl_cost;

enum { LSDL_MAX_WEIGHT = 1 << 24, LSDL_MAX_SUGGESTIONS = 4 };

typedef struct {
  const lsdl_constraint *constraint;
  int64_t *values;     /* in scope order */
  void *state;         /* the kind's own, in one block from the heap; the searcher frees it */
  int64_t violation;   /* 0 exactly when the constraint holds */
  lsdl_cost surcharge; /* what the kind's fine-grained multipliers add; 0 when it holds */
  lsdl_cost weight;    /* per unit of violation */
  lsdl_cost flat;      /* for being violated at all */
  int32_t scale;       /* a unit of violation is 2 to this power */
  int64_t effort;      /* ticks that one change or one candidate takes, beyond a simple one's */
} lsdl_gauge;

/* Only measure, or else open and change, must be given. */
struct lsdl_gauge_ops {
  /* The violation from scratch, for a kind that is too small to keep anything. */
  int64_t (*measure)(const lsdl_gauge *g);

  /* Sets up state, scale and, without measure, violation. False if out of memory. The domains are
   * a guide: the gauge must also cope with values outside them. */
  bool (*open)(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap);

  /* Frees what the state points to, for a kind that needs more than one block. */
  void (*close)(lsdl_gauge *g, lsdl_heap *heap);

  /* values[position] was old and has changed: updates violation and surcharge. */
  void (*change)(lsdl_gauge *g, int32_t position, int64_t old);

  /* Adds to costs[i] what the gauge would cost with candidates[i] at the position. */
  void (*price)(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                lsdl_cost *costs);

  /* For a kind with multipliers of its own: adds step to the violated ones; lets all of them
   * decay. Both update surcharge. */
  void (*raise)(lsdl_gauge *g, int32_t step);
  void (*decay)(lsdl_gauge *g, int32_t thirds);

  /* Lists the positions that take part in the violation, once each. By default, all do. */
  int32_t (*blame)(const lsdl_gauge *g, int32_t *positions);

  /* 1 if only a larger value at the position can lessen the violation, -1 if only a smaller, else
   * 0. */
  int32_t (*direction)(const lsdl_gauge *g, int32_t position);

  /* Lists values worth trying at a position whose domain is too large to scan. */
  int32_t (*suggest)(const lsdl_gauge *g, int32_t position, lsdl_random *random, int64_t *values);

  /* Whether the position can be computed. By default, the constraint's output can. Such a
   * position's variable must not occur elsewhere in the scope, and none comes before the output. */
  bool (*defines)(const lsdl_constraint *c, int32_t position);

  /* The value that such a position needs, from the positions that cannot be computed. */
  int64_t (*compute)(const lsdl_gauge *g, int32_t position);

  /* The number of leading positions whose values can be permuted without changing the violation.
   * Sets *tight if, while the constraint holds, changing just one of them would break it. */
  int32_t (*swappable)(const lsdl_gauge *g, bool *tight);

  /* One of those positions that has the value, or -1. May be NULL. */
  int32_t (*holder)(const lsdl_gauge *g, int64_t value);

  /* Whether the constraint is scope[0] != scope[1] + *offset. */
  bool (*is_disequality)(const lsdl_constraint *c, int64_t *offset);
};

static inline bool lsdl_can_compute(const lsdl_constraint *c, int32_t position) {
  const lsdl_gauge_ops *ops = c->kind->gauge;
  return ops->defines ? ops->defines(c, position) : position == c->output;
}

static inline bool lsdl_computes(const lsdl_constraint *c, lsdl_var x) {
  const lsdl_gauge_ops *ops = c->kind->gauge;
  if (!ops->defines) return c->output >= 0 && c->scope[c->output] == x;
  for (int32_t i = 0; i < c->arity; i++)
    if (c->scope[i] == x) return ops->defines(c, i);
  return false;
}

static inline void lsdl_close_gauge(lsdl_gauge *g, lsdl_heap *heap) {
  const lsdl_gauge_ops *ops = g->constraint->kind->gauge;
  if (g->state && ops->close) ops->close(g, heap);
  lsdl_free(heap, g->state);
}

/* Violations on one scale. Past 2^20 they count about as their logarithm, so costs stay small. */
static inline lsdl_cost lsdl_grade(const lsdl_gauge *g, int64_t violation) {
  uint64_t units = ((uint64_t)violation + (UINT64_C(1) << g->scale) - 1) >> g->scale;
  if (units < (1 << 20)) return units;
  int32_t dropped = lsdl_bit_length(units) - 20;
  return ((uint64_t)dropped << 19) + (units >> dropped);
}

/* The cost of a violation, without the surcharge. */
static inline lsdl_cost lsdl_price(const lsdl_gauge *g, int64_t violation) {
  return violation ? g->weight * lsdl_grade(g, violation) + g->flat : 0;
}

/* What a raised multiplier has left if it keeps so many thirds of its gain. */
static inline int32_t lsdl_decayed(int32_t gain, int32_t thirds) {
  return (int32_t)((int64_t)gain * thirds / 3);
}

static inline int32_t lsdl_raised(int32_t gain, int64_t step) {
  return (int32_t)LSDL_MIN(gain + step, LSDL_MAX_WEIGHT);
}

#endif
