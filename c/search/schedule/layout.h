/* The tasks and resources among a component's constraints. Every solution respects them, but for
 * a presumed plane. */
#ifndef LSDL_LAYOUT_H
#define LSDL_LAYOUT_H

#include "constraints/post.h"
#include "search/improve/quest.h"
#include "search/schedule/ties.h"

/* One use of one resource, or one side of a rectangle. */
typedef struct {
  lsdl_operand start, size, use;
  int32_t slot; /* its start's place in the layout's starts */
} lsdl_task;

typedef enum {
  LSDL_MACHINE, /* of any two tasks, one ends before the other starts */
  LSDL_POOL,    /* the uses at any one time add up to at most the limit */
  LSDL_PLANE    /* task i and task i + count are the sides of a rectangle */
} lsdl_resource_kind;

typedef struct {
  lsdl_resource_kind kind;
  int32_t first, count; /* of its tasks */
  int64_t limit;
  bool pairwise; /* the store has only a constraint for each pair */
} lsdl_resource;

/* What a search wants made of rectangles that are kept apart pair by pair. */
typedef enum {
  LSDL_IGNORE_PAIRS, /* nothing: they stay side constraints */
  LSDL_PROVE_PLANE,  /* a plane, if every pair is stated */
  LSDL_PRESUME_PLANE /* a plane, if most are; that may exclude solutions, so it proves nothing */
} lsdl_plane_policy;

typedef struct {
  lsdl_arena memory;
  LSDL_VECTOR(lsdl_task) tasks;
  LSDL_VECTOR(lsdl_resource) resources;
  LSDL_VECTOR(lsdl_operand) starts; /* each variable once; all have a least value */
  lsdl_ids modes;                   /* the sizes and uses that are open, each once */
  lsdl_idset covered;               /* the constraints that say no more than the resources */
  int32_t planes;
  lsdl_plane_policy policy;
} lsdl_layout;

/* LSDL_FAILED if there is no resource. It must be released either way. */
lsdl_status lsdl_read_layout(lsdl_quest *q, lsdl_layout *layout, lsdl_plane_policy policy);
void lsdl_layout_release(lsdl_store *store, lsdl_layout *layout);

/* Adds the machines that disjunctions on pairs of tasks spell. False on a fault. */
bool lsdl_read_pairs(lsdl_quest *q, lsdl_layout *layout);

static inline int32_t lsdl_axes(const lsdl_resource *r) { return r->kind == LSDL_PLANE ? 2 : 1; }

static inline int64_t lsdl_least(const lsdl_store *store, lsdl_operand operand) {
  return operand.var == LSDL_NO_VAR ? operand.value : lsdl_dom(store, operand.var)->min;
}

static inline int64_t lsdl_most(const lsdl_store *store, lsdl_operand operand) {
  return operand.var == LSDL_NO_VAR ? operand.value : lsdl_dom(store, operand.var)->max;
}

static inline int64_t lsdl_best_of(const lsdl_quest *q, lsdl_operand operand) {
  return operand.var == LSDL_NO_VAR ? operand.value : lsdl_best(q, operand.var);
}

static inline bool lsdl_same_operand(lsdl_operand a, lsdl_operand b) {
  return a.var == b.var && (a.var != LSDL_NO_VAR || a.value == b.value);
}

#endif
