/* A small set of truth values that cannot all be 1: the learner's core, less what it can do
 * without.
 */
#include "solve/questions.h"

enum { SHARE_OF_A_DELETION = 8 }; /* it gets the conflicts of the first search, divided by this */

static lsdl_literal truth_of(const lsdl_prover *p, lsdl_var x) {
  return lsdl_truth(lsdl_integer_of(p, x));
}

/* Searches without the truth at one place. On LSDL_FAILED only the core is left, and the place is
 * that of the next truth. */
static lsdl_status try_without(lsdl_prover *p, int64_t conflicts, lsdl_var *truths, int32_t *count,
                               int32_t *place) {
  lsdl_learner *l = &p->learner;
  lsdl_clear_assumptions(l, false);
  for (int32_t i = 0; i < *count; i++)
    if (i != *place) lsdl_add_assumption(l, truth_of(p, truths[i]));
  lsdl_status status = lsdl_prover_search(p, INT64_MAX, lsdl_later(l->conflicts, conflicts));
  if (status != LSDL_FAILED) return status;
  int32_t kept = 0, before = 0;
  LSDL_EACH(const lsdl_literal, literal, l->core) l->slots[literal->view] = 1;
  for (int32_t i = 0; i < *count; i++)
    if (i != *place && l->slots[truth_of(p, truths[i]).view])
      before += i < *place, truths[kept++] = truths[i];
  LSDL_EACH(const lsdl_literal, literal, l->core) l->slots[literal->view] = 0;
  *count = kept, *place = before;
  return LSDL_FAILED;
}

static lsdl_status shrink(lsdl_prover *p, int64_t conflicts, lsdl_var *truths, int32_t *count) {
  int32_t place = -1;
  lsdl_status status = try_without(p, conflicts, truths, count, &place);
  if (status != LSDL_FAILED) return status == LSDL_OK ? LSDL_LIMIT : status;
  while (place < *count && !p->unfit && !p->store->meter.expired) {
    status = try_without(p, conflicts / SHARE_OF_A_DELETION, truths, count, &place);
    if (status == LSDL_INTERRUPTED) return status;
    place += status != LSDL_FAILED;
  }
  return LSDL_OK;
}

lsdl_status lsdl_find_core(lsdl_engine *engine, const lsdl_options *options, int64_t conflicts,
                           lsdl_var *truths, int32_t *count) {
  lsdl_begin_search(engine, options);
  lsdl_status status = lsdl_prover_sync(&engine->prover, &engine->component);
  engine->prover.learner.targeted = false;
  if (status == LSDL_OK) status = shrink(&engine->prover, conflicts, truths, count);
  lsdl_end_search(engine);
  return status;
}
