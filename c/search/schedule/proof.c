/* The complete search on the order of tasks, in descents that double in length. */
#include "search/schedule/improvers.h"
#include "search/schedule/order.h"
#include "search/schedule/ordering.h"

enum { FIRST_NODES = 200, MAX_LEAF_WORK = 1 << 28 };

typedef struct {
  lsdl_layout layout;
  lsdl_ordering ordering;
  int64_t nodes; /* of the current descent */
} prover;

static void restart(prover *self) {
  self->nodes = LSDL_MIN(2 * self->nodes, LSDL_MAX_VALUE);
  lsdl_ordering_start(&self->ordering, LSDL_UNBOUNDED, self->nodes);
}

static lsdl_status open(lsdl_quest *q, void **state) {
  prover *self = *state = lsdl_alloc(&q->store->heap, 1, sizeof *self);
  if (!self) return LSDL_NO_MEMORY;
  lsdl_status status = lsdl_read_layout(q, &self->layout, LSDL_PROVE_PLANE);
  if (status != LSDL_OK) return status;
  if (!lsdl_ordering_init(&self->ordering, q, &self->layout, &self->layout.memory))
    return LSDL_NO_MEMORY;
  self->ordering.clashes.guided = true;
  self->nodes = FIRST_NODES + self->layout.tasks.count;
  restart(self);
  return LSDL_OK;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  prover *self = state;
  lsdl_ordering *o = &self->ordering;
  for (;;) {
    if (lsdl_best_cost(q) != LSDL_UNBOUNDED) o->limit = lsdl_best_cost(q) - 1;
    int32_t height = lsdl_checkpoint(q->store);
    lsdl_status status = lsdl_outcome(q->store, lsdl_post_machines(q->store, &self->layout));
    if (status == LSDL_OK) status = lsdl_ordering_search(o, until);
    lsdl_backtrack(q->store, height);
    if (status == LSDL_FAILED ? !o->incomplete : status != LSDL_LIMIT || o->nodes >= 0)
      return status;
    if (status == LSDL_FAILED) o->leaf_work = LSDL_MIN(2 * o->leaf_work, MAX_LEAF_WORK);
    restart(self);
    if ((status = lsdl_quest_step(q, 0, until)) != LSDL_OK) return status;
  }
}

static void close(lsdl_quest *q, void *state) {
  prover *self = state;
  lsdl_ordering_release(&self->ordering);
  lsdl_layout_release(q->store, &self->layout);
  lsdl_free(&q->store->heap, self);
}

const lsdl_improver lsdl_order_proof = {open, run, close, "learning on the order of tasks"};
