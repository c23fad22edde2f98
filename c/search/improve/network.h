/* The model compiled for trying many small changes to a solution.
 *
 * Variables that constraints compute are brought up to date in one pass, in order of depth. Most
 * constraints become a running sum: either their own, or an index into a table that remembers what
 * they compute. Only the rest need a gauge. */
#ifndef LSDL_NETWORK_H
#define LSDL_NETWORK_H

#include "constraints/gauge.h"
#include "search/improve/quest.h"

typedef enum {
  LSDL_WITHIN,  /* the sum is at most 0 */
  LSDL_NOT_AT,  /* the sum is not 0 */
  LSDL_TOTAL,   /* the output is the sum */
  LSDL_LOOK_UP, /* the table has the output, or just whether the constraint holds */
  LSDL_GAUGED
} lsdl_junction_form;

typedef struct {
  int64_t sum;
  int32_t next; /* in its level's queue */
  int32_t level;
  lsdl_var output; /* or LSDL_NO_VAR; a gauge may have several, which definers tell */
  uint8_t form;
  bool queued, violated;
  union {
    /* 0 is for what is not yet known, an odd entry is twice a result plus 1, and any other says
     * that there is none. One more entry at the end is for search/improve/pairs.c. */
    int32_t *table;
    lsdl_gauge *gauge;
    bool equal; /* LSDL_WITHIN: the sum must be 0, and not just at most that */
  };
  const lsdl_constraint *constraint;
} lsdl_junction;

/* For a gauge, the weight is the position. */
typedef struct {
  int64_t weight;
  int32_t junction;
  bool gauged;
} lsdl_wire;

/* A variable's old value; or if the id is negative, that junction ~id became or ceased to be
 * violated. */
typedef struct {
  int32_t id;
  int64_t old;
} lsdl_change;

typedef struct {
  lsdl_store *store;
  int32_t count; /* of variables, which index the next three */
  int64_t *values;
  int32_t *definers;   /* a junction, or one of the two below */
  int32_t *first_wire; /* with one more entry for the end */
  lsdl_wire *wires;
  LSDL_VECTOR(lsdl_junction) junctions;
  lsdl_ids searched;
  lsdl_ids queues; /* by level, the first junction or -1 */
  int32_t waiting, lowest;
  int32_t violated; /* junctions */
  LSDL_VECTOR(lsdl_change) journal;
  lsdl_arena memory;
  bool broken; /* an allocation failed */
} lsdl_network;

enum { LSDL_SEARCHED = -1, LSDL_UNMOVED = -2 };
enum { LSDL_MAX_TABLE_ARITY = 32 };

/* For the active constraints of the quest, at its best solution. It must be released whatever the
 * status. */
lsdl_status lsdl_network_build(lsdl_network *n, const lsdl_quest *q);
void lsdl_network_release(lsdl_network *n);

/* Gives a searched variable a value of its domain. The rest is up to date only after settling. */
void lsdl_network_set(lsdl_network *n, lsdl_var x, int64_t value);
void lsdl_network_settle(lsdl_network *n);

/* Has a gauge work out the current entry of a table. False if the constraint cannot hold. */
bool lsdl_network_work_out(lsdl_network *n, const lsdl_junction *j, int64_t *result);

/* Takes a settled network back to when its journal had this length. */
void lsdl_network_undo(lsdl_network *n, int32_t length);

/* Gives the searched variables these values, and empties the journal. */
void lsdl_network_load(lsdl_network *n, const int64_t *values);

#endif
