/* One search under an assumption: by the learner, or else by the ordinary search. */
#include "solve/questions.h"

#include "search/learn/trail.h"
#include "store/propagate.h"

enum { FREE_ENCODING = 100000000, MAX_REST = 255 }; /* ticks; searches */

lsdl_status lsdl_search_ordinarily(lsdl_inquiry *in, int64_t work) {
  lsdl_engine *engine = in->engine;
  int64_t until_work = lsdl_later(engine->store.meter.work, work);
  if (in->until_iterations < INT64_MAX)
    in->options.max_iterations = LSDL_MAX(in->until_iterations - engine->counts.iterations, 0);
  in->synced = false;
  lsdl_status status = lsdl_search_component(engine, &in->options, until_work);
  if (status == LSDL_OK) status = lsdl_check_solution(engine);
  if (status != LSDL_OK) return status;
  LSDL_EACH_ID(x, &engine->component.variables) { in->values[x] = lsdl_engine_value(engine, x); }
  return LSDL_OK;
}

bool lsdl_open_inquiry(lsdl_inquiry *in, lsdl_engine *engine, const lsdl_options *options) {
  lsdl_store *store = &engine->store;
  size_t size = (size_t)engine->component.variables.count + 1;
  *in = (lsdl_inquiry){engine,
                       *options,
                       lsdl_later(engine->counts.iterations, options->max_iterations),
                       lsdl_alloc(&store->heap, (size_t)store->domains.count + 1, sizeof(int64_t)),
                       lsdl_alloc(&store->heap, (size_t)store->domains.count + 1, sizeof(int64_t)),
                       lsdl_alloc(&store->heap, size, sizeof(int64_t)),
                       .variables = lsdl_alloc(&store->heap, size, sizeof(lsdl_var))};
  lsdl_begin_search(engine, options);
  return in->values && in->strides && in->first && in->variables;
}

lsdl_status lsdl_find_first(lsdl_inquiry *in) {
  lsdl_engine *engine = in->engine;
  lsdl_store *store = &engine->store;
  int32_t root = lsdl_checkpoint(store), count = 0;
  lsdl_status status = lsdl_search_ordinarily(in, INT64_MAX);
  lsdl_backtrack(store, root);
  if (status != LSDL_OK) return status;
  LSDL_EACH_ID(x, &engine->component.variables) {
    in->variables[count] = x, in->first[count++] = in->values[x];
  }
  int64_t price = lsdl_prover_price(&engine->prover, &engine->component);
  in->learner_from = store->meter.work + price - FREE_ENCODING;
  return LSDL_OK;
}

lsdl_status lsdl_close_inquiry(lsdl_inquiry *in, lsdl_status status) {
  lsdl_engine *engine = in->engine;
  lsdl_heap *heap = &engine->store.heap;
  lsdl_end_search(engine);
  if (in->moved && status == LSDL_OK)
    status = lsdl_searcher_hint(engine->searcher, in->variables, in->first,
                                engine->component.variables.count);
  lsdl_free(heap, in->values), lsdl_free(heap, in->strides), lsdl_free(heap, in->first);
  lsdl_free(heap, in->variables);
  return status;
}

static lsdl_status engage_learner(lsdl_inquiry *in) {
  lsdl_prover *p = &in->engine->prover;
  const lsdl_component *component = &in->engine->component;
  lsdl_status status = in->synced ? LSDL_OK : lsdl_prover_sync(p, component);
  if (status == LSDL_OK && !in->guided) status = lsdl_prover_follow(p, component, in->values);
  in->synced = in->guided = status == LSDL_OK;
  /* The store has a solution. */
  return status == LSDL_FAILED ? LSDL_CHECK_FAILED : status;
}

bool lsdl_try_deciding(lsdl_learner *l, lsdl_literal first, lsdl_literal second) {
  if (lsdl_is_false(l, first) || lsdl_is_false(l, second)) return false;
  if (lsdl_is_true(l, first) && lsdl_is_true(l, second)) return true;
  /* Conflict analysis needs one decision on each level. */
  int32_t level = lsdl_level(l);
  for (int32_t side = 0; side < 2; side++) {
    lsdl_literal p = side ? second : first;
    if (lsdl_is_true(l, p)) continue;
    if (lsdl_is_false(l, p) || !lsdl_open_level(l) || !lsdl_decide(l, p) ||
        !lsdl_learner_propagate(l))
      return lsdl_backjump(l, level), false;
  }
  return true;
}

/* The wanted values are the first decisions, so that nothing else gets in their way. */
static lsdl_status ask_learner(lsdl_inquiry *in, const lsdl_question *q, int64_t work) {
  lsdl_engine *engine = in->engine;
  lsdl_prover *p = &engine->prover;
  lsdl_learner *l = &p->learner;
  lsdl_status status = engage_learner(in);
  if (status != LSDL_OK) return status;
  lsdl_integer x = lsdl_integer_of(p, q->x);
  lsdl_clear_assumptions(l, false), l->targeted = false;
  if (q->range.low != LSDL_INF) lsdl_add_assumption(l, lsdl_at_least(x, q->range.low));
  if (q->range.high != LSDL_SUP) lsdl_add_assumption(l, lsdl_at_most(x, q->range.high));
  if ((status = lsdl_prover_search(p, 0, INT64_MAX)) == LSDL_LIMIT && !p->unfit) {
    for (int32_t i = 0; i < q->count && l->fault == LSDL_OK && !l->meter->expired; i++) {
      lsdl_integer y = lsdl_integer_of(p, q->variables[i]);
      if (!lsdl_try_deciding(l, lsdl_at_least(y, q->values[i]), lsdl_at_most(y, q->values[i])))
        lsdl_prefer(l, y, q->values[i]);
    }
    status = lsdl_prover_search(p, lsdl_later(l->meter->work, work), INT64_MAX);
  }
  if (status != LSDL_OK) return status;
  lsdl_prover_read(p, &engine->component, in->values);
  status = lsdl_component_check(&engine->store, &engine->component, in->values);
  return status == LSDL_FAILED ? LSDL_CHECK_FAILED : status;
}

static lsdl_status ask_ordinarily(lsdl_inquiry *in, const lsdl_question *q, int64_t work) {
  lsdl_store *store = &in->engine->store;
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = lsdl_outcome(
      store, lsdl_set_bounds(store, q->x, lsdl_widen(q->range.low), lsdl_widen(q->range.high)) &&
                 lsdl_propagate(store));
  in->moved |= status == LSDL_OK;
  if (status == LSDL_OK)
    status = lsdl_searcher_hint(in->engine->searcher, q->variables, q->values, q->count);
  if (status == LSDL_OK) status = lsdl_search_ordinarily(in, work);
  lsdl_backtrack(store, root);
  return status == LSDL_OVERFLOW ? LSDL_LIMIT : status;
}

lsdl_status lsdl_ask(lsdl_inquiry *in, const lsdl_question *question, int64_t work) {
  lsdl_engine *engine = in->engine;
  lsdl_status status = lsdl_meter_check(&engine->store.meter, INT64_MAX);
  if (status != LSDL_OK || lsdl_is_spent(in)) return status == LSDL_OK ? LSDL_LIMIT : status;
  engine->counts.iterations++;
  bool learning = !engine->prover.unfit && engine->store.meter.work >= in->learner_from &&
                  in->rested++ >= in->rest;
  if (learning) {
    in->rested = 0;
    if ((status = ask_learner(in, question, work)) != LSDL_LIMIT) return in->rest = 0, status;
  }
  status = ask_ordinarily(in, question, work);
  if (status == LSDL_OK) in->guided = false;
  if (learning && status == LSDL_OK) in->rest = LSDL_MIN(2 * in->rest + 1, MAX_REST);
  return status;
}
