/* Gives the learner the machines and planes that a model spells pair by pair, so that it sees their
 * load. */
#include "search/improve/proving.h"
#include "search/schedule/improvers.h"
#include "search/schedule/layout.h"

typedef struct {
  lsdl_layout layout;
  bool told;
  int64_t generation; /* of the learner that was told, and its context */
  lsdl_literal context;
} machines;

static lsdl_integer integer_for(const lsdl_prover *p, lsdl_operand operand) {
  return operand.var == LSDL_NO_VAR ? lsdl_constant(operand.value)
                                    : lsdl_integer_of(p, operand.var);
}

static void tell(lsdl_prover *p, const lsdl_layout *layout, const lsdl_resource *r) {
  lsdl_learner *l = &p->learner;
  int32_t sides = lsdl_axes(r) * r->count;
  lsdl_integer *starts = lsdl_learner_scratch(l, 2 * (int64_t)sides, sizeof *starts);
  for (int32_t i = 0; starts && i < sides; i++) {
    const lsdl_task *task = &layout->tasks.at[r->first + i];
    starts[i] = integer_for(p, task->start), starts[sides + i] = integer_for(p, task->size);
  }
  if (starts)
    lsdl_imply_load(&p->encoder, p->encoder.context, starts, starts + sides, r->count,
                    lsdl_axes(r));
  lsdl_arena_rewind(&l->scratch, 0);
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  machines *self = state;
  lsdl_prover *p = q->prover;
  if (!lsdl_can_prove(q, until - q->store->meter.work) ||
      (self->told && self->generation == p->generation &&
       lsdl_same_literal(self->context, p->encoder.context)))
    return LSDL_LIMIT;
  lsdl_status status = lsdl_engage_prover(q, 1);
  if (status != LSDL_OK) return status;
  self->told = true, self->generation = p->generation, self->context = p->encoder.context;
  lsdl_backjump(&p->learner, 0);
  LSDL_EACH(const lsdl_resource, r, self->layout.resources)
    if (r->pairwise) tell(p, &self->layout, r);
  status = lsdl_update_prover(q, 1);
  return status == LSDL_OK ? LSDL_LIMIT : status;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  if (!q->solved || q->objective == LSDL_NO_VAR) return LSDL_FAILED;
  machines *self = *state = lsdl_alloc(&q->store->heap, 1, sizeof *self);
  if (!self) return LSDL_NO_MEMORY;
  lsdl_status status = lsdl_read_layout(q, &self->layout, LSDL_PROVE_PLANE);
  bool any = false;
  LSDL_EACH(const lsdl_resource, r, self->layout.resources) any |= r->pairwise;
  return status == LSDL_OK ? lsdl_verdict(any) : status;
}

static void close(lsdl_quest *q, void *state) {
  lsdl_layout_release(q->store, &((machines *)state)->layout);
  lsdl_free(&q->store->heap, state);
}

const lsdl_improver lsdl_machines = {open, run, close, "machines"};
