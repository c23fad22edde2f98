/* The inside of a searcher.
 *
 * A constraint on two variables with small domains is attached as a link. It has a multiplier for
 * each incompatible pair of values, and each of its variables has a row: for every value, the
 * summed multipliers of the pairs that it would violate. Any other constraint is attached as a
 * gauge, which is asked for its costs when a variable is examined. */
#ifndef LSDL_STATE_H
#define LSDL_STATE_H

#include "constraints/gauge.h"
#include "search/local/illegals.h"
#include "search/local/kernels.h"
#include "search/local/searcher.h"

enum {
  LSDL_MAX_ROW = 4096,
  LSDL_DEAD = 1 << 30, /* added to the cost of a slot whose value is not in the domain */
  /* A row's costs follow a header, so that a move finds all it needs in one cache line. */
  LSDL_ROW_SLOT = -1,
  LSDL_ROW_WIDTH = -2,
  LSDL_ROW_VAR = -3,
  LSDL_ROW_HEADER = 3
};

/* One end of a disequality: slot a here is incompatible with slot a + shift of the other row. */
typedef struct {
  int32_t row, shift, constraint;
} lsdl_diagonal;

/* One end of any other link. lines[a] has the multiplier of slot a with each slot of the other row,
 * or 0 where they are compatible. A line is made when its slot is first taken. */
typedef struct {
  int32_t row, constraint;
  int32_t **lines;
} lsdl_matrix;

/* What a variable with a row has besides its costs. */
typedef struct {
  int64_t first;   /* slot a is for the value first + a, ... */
  int64_t *values; /* ...unless the domain is sparse: then this lists them */
  int32_t slots;   /* the row is wider if they are fewer than LSDL_LANES */
  int32_t ragged;  /* diagonals whose other row has another layout */
  LSDL_VECTOR(lsdl_diagonal) diagonals;
  LSDL_VECTOR(lsdl_matrix) matrices;
  lsdl_ids raised;  /* the slots that have gains */
  int32_t *gains[]; /* gains[a][i] is what diagonal i has gained at slot a; NULL if all are 0 */
} lsdl_layout;

typedef struct lsdl_tracked {
  lsdl_gauge gauge;
  const lsdl_gauge_ops *ops;
  lsdl_cost cost;
  int32_t base, gain; /* its one multiplier is their sum */
  int32_t outputs;    /* variables that it defines */
  bool stale;         /* waiting to recompute them */
  struct lsdl_tracked *next_stale, *next_blamed;
  uint64_t blamed_at;
  uint64_t changed_at;           /* the epoch of its last move or change of multiplier */
  const lsdl_illegals *illegals; /* NULL unless violated tuples have multipliers */
  uint64_t fingerprint;          /* of its tuple, in that case */
  uint64_t *supported;           /* for each position, mask bits known to have support... */
  uint64_t version;              /* ...at this version of the domains */
} lsdl_tracked;

typedef struct {
  lsdl_tracked *tracked;
  int32_t position;
} lsdl_use;

typedef struct {
  uint64_t epoch; /* it has seen the changes before this one */
  int64_t value;
  lsdl_cost change;
} lsdl_estimate_memo;

typedef struct {
  int32_t row;    /* where its costs start; 0 if it has none */
  uint8_t depth;  /* of definitions below it, when it was defined */
  bool placed;    /* it has a value */
  bool hinted;    /* which the user chose */
  bool entangled; /* a variable with a row has been seen to move with it */
  lsdl_layout *layout;
  LSDL_VECTOR(lsdl_use) uses;
  lsdl_tracked *definer; /* if set, it is computed and never searched */
  int64_t heat;
  uint64_t marked_at;
  lsdl_estimate_memo estimate;
} lsdl_cell;

typedef enum { LSDL_DETACHED, LSDL_DIAGONAL, LSDL_MATRIX, LSDL_GAUGE } lsdl_form;

typedef struct {
  uint8_t form;
  bool lazy;           /* lazy arc consistency may find something that propagation has not */
  int32_t violated_at; /* its index in violated, or -1 */
  union {
    struct {
      lsdl_var ends[2];
      int32_t arcs[2]; /* its index among each end's diagonals or matrices */
      int32_t gain;    /* of a diagonal's own multiplier, which every slot's gain includes */
    };
    lsdl_tracked *tracked;
  };
} lsdl_attachment;

/* An incompatible pair whose multiplier has gained. It may outlive its link. */
typedef struct {
  int32_t constraint, slots[2];
} lsdl_pair;

typedef struct {
  lsdl_var var;
  int64_t value;
} lsdl_label;

struct lsdl_searcher {
  lsdl_store *store;
  lsdl_heap *heap;
  lsdl_counts *counts;
  const lsdl_kernels *kernels;
  lsdl_method method;
  lsdl_tactic tactic;
  lsdl_random random;
  int32_t base; /* a multiplier's first value, with the objective's share */

  LSDL_VECTOR(int64_t) values;
  LSDL_VECTOR(lsdl_cell) cells;
  LSDL_VECTOR(lsdl_attachment) attachments;
  lsdl_ids costs;     /* all rows, end to end */
  lsdl_ids free_rows; /* by width, the first of a list of unused rows */
  lsdl_ids zeros;     /* stands for any gains that are NULL */

  lsdl_idset pending;  /* constraints to attach */
  lsdl_idset unplaced; /* variables that those need */
  lsdl_idset suspects; /* includes every variable in a violated link */
  lsdl_ids violated;   /* has room for all constraints */
  lsdl_ids parked;     /* violated, but out of focus */
  const lsdl_component *focus;
  int32_t attached, lazy_attached;
  uint64_t version, stamp;
  uint64_t epoch; /* counts moves and changes of multipliers */

  LSDL_VECTOR(lsdl_pair) raised_pairs;
  lsdl_idset raised_gauges;
  lsdl_illegals illegals;
  int64_t gained;     /* by all links since the last reset, which bounds every row's costs */
  int64_t line_bytes; /* made by moves since the last reset */
  int32_t updates_since_decay;

  int64_t least_violation, judged_from; /* see lsdl_searcher_judge_from */

  bool sweeping, moved; /* in the current iteration */
  lsdl_var cursor;
  lsdl_cost best_gain; /* of the moves seen, where only one is made */
  int64_t best_ties;

  bool probing;      /* moves are trials, which only adjust cost */
  lsdl_cell *priced; /* if set, this one's trials leave its links alone */
  lsdl_cost cost;
  lsdl_tracked *first_stale, *last_stale;

  bool broken; /* an allocation failed: nothing but the values can be trusted */
  lsdl_ids positions;
  LSDL_VECTOR(int64_t) candidates;
  LSDL_VECTOR(lsdl_cost) prices;
  LSDL_VECTOR(lsdl_label) labels;
};

/* Notes a failed allocation. Returns whether it succeeded. */
static inline bool lsdl_got(lsdl_searcher *s, bool allocated) {
  if (!allocated) s->broken = true;
  return allocated;
}

static inline void lsdl_charge(const lsdl_searcher *s, int64_t ticks) {
  s->store->meter.work += ticks;
}

static inline const lsdl_constraint *lsdl_constraint_at(const lsdl_searcher *s, int32_t id) {
  return s->store->constraints.at[id];
}

static inline int32_t *lsdl_row(const lsdl_searcher *s, lsdl_var x) {
  return s->costs.at + s->cells.at[x].row;
}

static inline void lsdl_note_violated(lsdl_searcher *s, int32_t id) {
  s->attachments.at[id].violated_at = s->violated.count;
  s->violated.at[s->violated.count++] = id;
}

static inline void lsdl_note_satisfied(lsdl_searcher *s, int32_t id) {
  int32_t index = s->attachments.at[id].violated_at, last = s->violated.at[--s->violated.count];
  s->violated.at[index] = last, s->attachments.at[last].violated_at = index;
  s->attachments.at[id].violated_at = -1;
}

/* rows.c */

static inline int64_t lsdl_slot_value(const lsdl_layout *layout, int32_t slot) {
  return layout->values ? layout->values[slot] : layout->first + slot;
}

static inline int32_t lsdl_slot_of(const lsdl_layout *layout, int64_t value) {
  return layout->values ? lsdl_lower_bound(layout->values, layout->slots, value)
                        : (int32_t)(value - layout->first);
}

bool lsdl_deserves_row(const lsdl_searcher *s, lsdl_var x);
bool lsdl_open_row(lsdl_searcher *s, lsdl_var x);
/* For a variable without links. */
void lsdl_close_row(lsdl_searcher *s, lsdl_var x);
/* Marks the slots that the domain lacks as dead. False if it has values without a slot. */
bool lsdl_mask_row(lsdl_searcher *s, lsdl_var x);

/* links.c: for constraints whose two variables have rows */

/* False if the constraint is better as a gauge. */
bool lsdl_link(lsdl_searcher *s, const lsdl_constraint *c);
void lsdl_unlink(lsdl_searcher *s, int32_t id);
/* Brings the neighbours' rows up to date for a move of x. */
void lsdl_move_links(lsdl_searcher *s, lsdl_var x, int32_t slot);
/* The lines of one end of a matrix link. */
int32_t **lsdl_lines(const lsdl_searcher *s, const lsdl_attachment *link, int32_t end);
void lsdl_free_lines(lsdl_searcher *s, int32_t **lines, int32_t slots);

/* gauges.c */

bool lsdl_track(lsdl_searcher *s, const lsdl_constraint *c);
void lsdl_untrack(lsdl_searcher *s, int32_t id);
void lsdl_free_tracked(lsdl_searcher *s, lsdl_tracked *t);
/* Moves x, and with it every variable that is defined from it. */
void lsdl_assign(lsdl_searcher *s, lsdl_var x, int64_t value);
void lsdl_recompute(lsdl_searcher *s, lsdl_tracked *t);
/* Makes suspects of the searched variables that bear on a violation, or on x. */
void lsdl_blame(lsdl_searcher *s, lsdl_tracked *t);
void lsdl_suspect(lsdl_searcher *s, lsdl_var x);

static inline lsdl_cost lsdl_cost_of(const lsdl_tracked *t) {
  if (!t->gauge.violation) return 0;
  lsdl_cost cost = lsdl_price(&t->gauge, t->gauge.violation) + t->gauge.surcharge;
  return t->illegals ? cost + (lsdl_cost)lsdl_illegal_multiplier(t->illegals, t->fingerprint)
                     : cost;
}

static inline uint64_t lsdl_fingerprint_with(const lsdl_tracked *t, int32_t position,
                                             int64_t value) {
  return t->fingerprint - lsdl_fingerprint(position, t->gauge.values[position]) +
         lsdl_fingerprint(position, value);
}

/* The positions, from *first up to the result, among which are those that the gauge defines. */
static inline int32_t lsdl_output_span(const lsdl_tracked *t, int32_t *first) {
  const lsdl_constraint *c = t->gauge.constraint;
  *first = LSDL_MAX(c->output, 0);
  return t->ops->defines ? c->arity : c->output + 1;
}

/* Sets one of the gauge's values. */
static inline void lsdl_feed(lsdl_tracked *t, int32_t position, int64_t value) {
  int64_t old = t->gauge.values[position];
  if (t->illegals) t->fingerprint = lsdl_fingerprint_with(t, position, value);
  t->gauge.values[position] = value;
  if (t->ops->measure) t->gauge.violation = t->ops->measure(&t->gauge);
  else t->ops->change(&t->gauge, position, old);
}

/* definitions.c */

/* Whether the constraint would define a variable if it were attached now. */
bool lsdl_would_define(lsdl_searcher *s, const lsdl_constraint *c);
void lsdl_define_outputs(lsdl_searcher *s, lsdl_tracked *t);
void lsdl_undefine(lsdl_searcher *s, lsdl_var x);

/* multipliers.c */

/* One update of the multipliers of all that is violated. */
void lsdl_raise(lsdl_searcher *s);
/* Gives each violated tuple that has no multiplier yet one of 1. */
void lsdl_add_illegals(lsdl_searcher *s);
void lsdl_decay(lsdl_searcher *s);

/* choose.c */

typedef struct {
  int64_t value;
  lsdl_cost gain; /* by which the Lagrangian falls */
  int32_t ties;   /* values as good */
} lsdl_choice;

/* The partial discrete gradient: a best value for x, if any is better than its own. */
bool lsdl_choose(lsdl_searcher *s, lsdl_var x, lsdl_choice *choice);

/* Whether only a trial move can tell what a value costs, as when others are defined from it. */
bool lsdl_needs_trials(const lsdl_cell *cell);

/* Sets s->prices, up to a constant, for so many values of x in s->candidates, and after them for
 * its own. One gauge may be left out. */
bool lsdl_reserve_candidates(lsdl_searcher *s, int64_t count);
void lsdl_price_candidates(lsdl_searcher *s, lsdl_var x, int32_t count,
                           const lsdl_tracked *ignored);

/* Some other value for an open variable with gauges, one that a violated gauge suggests if any
 * does. */
int64_t lsdl_draw_alternative(lsdl_searcher *s, lsdl_var x);

/* estimate.c */

/* Marks the variables that bear on a constraint that x bears on, with a new stamp. False if they
 * are too many to find. */
bool lsdl_mark_neighbours(lsdl_searcher *s, lsdl_var x, const lsdl_tracked *ignored);

/* About how much moving x would add to the Lagrangian, with one gauge left out. */
int64_t lsdl_estimate(lsdl_searcher *s, lsdl_var x, int64_t value, const lsdl_tracked *ignored);

/* chains.c */

/* Now and then, moves x although that is no better, and mends what that broke. Keeps it if it pays.
 */
bool lsdl_try_chain(lsdl_searcher *s, lsdl_var x);

/* swaps.c */

/* For a variable with gauges: makes a single move, a swap or a short chain, if one is good. */
bool lsdl_move_with_structure(lsdl_searcher *s, lsdl_var x);

/* lazy.c */

/* Prunes the current values that have no support in some constraint. */
lsdl_status lsdl_prune_lazily(lsdl_searcher *s);

/* spread.c */

/* For a synced focus: gives new values where a large all_different has many clashes. */
lsdl_status lsdl_spread(lsdl_searcher *s);

/* stagger.c */

/* For a constraint about to be attached: if it is serialized/2 on a heap of tasks, lines them up.
 */
void lsdl_stagger(lsdl_searcher *s, const lsdl_constraint *c);

/* Before many variables are moved at will: detaches what they might heap up, until the next sync.
 */
void lsdl_lift_heaps(lsdl_searcher *s, const lsdl_var *variables, int32_t count);

/* sync.c */

void lsdl_detach(lsdl_searcher *s, int32_t id);
/* Detaches it until the next sync. */
void lsdl_requeue(lsdl_searcher *s, int32_t id);
/* The first half of a sync: brings what is attached in line with the domains. */
lsdl_status lsdl_refresh(lsdl_searcher *s);

/* searcher.c */

/* Passes the status on, unless the searcher is broken: then it is reset. */
lsdl_status lsdl_unless_broken(lsdl_searcher *s, lsdl_status status);

#endif
