/* Predicates that read the store. */
#include "constraints/logic/alias.h"
#include "swi/predicates.h"
#include "swi/terms.h"

static foreign_t answer(lsdl_call *call, bool succeeded) {
  return lsdl_leave(call, lsdl_prolog_status(succeeded));
}

static bool unify_runs(const lsdl_domain *d, term_t bounds) {
  term_t tail = PL_copy_term_ref(bounds), head = PL_new_term_ref();
  if (!tail || !head) return false;
  LSDL_EACH_RUN(run, d) {
    if (!PL_unify_list(tail, head, tail) || !lsdl_unify_bound(head, run.low) ||
        !PL_unify_list(tail, head, tail) || !lsdl_unify_bound(head, run.high))
      return false;
  }
  return PL_unify_nil(tail);
}

static foreign_t runs_(term_t state, term_t index, term_t bounds) {
  lsdl_call call;
  lsdl_var x;
  return lsdl_enter(state, &call) && answer(&call, lsdl_get_index(&call, index, &x) &&
                                                       unify_runs(lsdl_dom(call.store, x), bounds));
}

static bool unify_values(lsdl_store *store, lsdl_var x, int most, term_t list) {
  int64_t size = lsdl_domain_size(lsdl_dom(store, x));
  if (size > most) return false;
  int64_t *values = lsdl_scratch(store, size, sizeof *values);
  return values ? lsdl_unify_integers(list, values, lsdl_domain_list(lsdl_dom(store, x), values))
                : PL_resource_error("memory");
}

static foreign_t values_(term_t state, term_t index, term_t limit, term_t list) {
  lsdl_call call;
  lsdl_var x;
  int most;
  return PL_get_integer_ex(limit, &most) && lsdl_enter(state, &call) &&
         answer(&call, lsdl_get_index(&call, index, &x) && unify_values(call.store, x, most, list));
}

static bool unify_extent(const lsdl_domain *d, term_t min, term_t max, term_t size) {
  return lsdl_unify_bound(min, d->min) && lsdl_unify_bound(max, d->max) &&
         (lsdl_is_finite(d) ? PL_unify_int64(size, lsdl_domain_size(d))
                            : lsdl_unify_bound(size, LSDL_SUP));
}

static foreign_t extent_(term_t state, term_t index, term_t min, term_t max, term_t size) {
  lsdl_call call;
  lsdl_var x;
  return lsdl_enter(state, &call) &&
         answer(&call, lsdl_get_index(&call, index, &x) &&
                           unify_extent(lsdl_dom(call.store, x), min, max, size));
}

static foreign_t degree_(term_t state, term_t index, term_t degree) {
  lsdl_call call;
  lsdl_var x;
  return lsdl_enter(state, &call) &&
         answer(&call, lsdl_get_index(&call, index, &x) &&
                           PL_unify_integer(degree, lsdl_degree(call.store, x)));
}

static foreign_t busier_(term_t state, term_t first, term_t second) {
  lsdl_call call;
  lsdl_var x, y;
  return lsdl_enter(state, &call) &&
         answer(&call, lsdl_get_index(&call, first, &x) && lsdl_get_index(&call, second, &y) &&
                           lsdl_watcher_count(call.store, x) > lsdl_watcher_count(call.store, y));
}

static foreign_t active_(term_t state, term_t id) {
  lsdl_call call;
  int32_t origin;
  return lsdl_enter(state, &call) &&
         answer(&call, PL_get_integer_ex(id, &origin) && lsdl_post_is_active(call.store, origin));
}

static foreign_t has_clipped_(term_t state) {
  lsdl_call call;
  return lsdl_enter(state, &call) && answer(&call, call.store->clipped);
}

static foreign_t has_wishes_(term_t state) {
  lsdl_call call;
  return lsdl_enter(state, &call) && answer(&call, call.store->wishes.count);
}

static foreign_t has_assumptions_(term_t state) {
  lsdl_call call;
  return lsdl_enter(state, &call) && answer(&call, call.store->dormant.count);
}

/* A busy engine can be read too, as on_solution/1's goal may want to. */
static foreign_t statistics_(term_t state, term_t totals) {
  lsdl_call call;
  lsdl_session *session = lsdl_session_of(state);
  if (!session ||
      (!session->busy && !(lsdl_enter_owing(state, &call) && lsdl_leave(&call, LSDL_OK))))
    return FALSE;
  const lsdl_engine *engine = &session->engine;
  double running = engine->search_start > 0 ? lsdl_seconds() - engine->search_start : 0;
#define TOTAL(name, type, value) PL_FUNCTOR_CHARS, "-", 2, PL_CHARS, name, type, value
  return (foreign_t)(PL_unify_term(
      totals, PL_LIST, 10, TOTAL("iterations", PL_INT64, engine->counts.iterations),
      TOTAL("moves", PL_INT64, engine->counts.moves),
      TOTAL("multiplier_updates", PL_INT64, engine->counts.multiplier_updates),
      TOTAL("pruned", PL_INT64, engine->counts.pruned),
      TOTAL("nodes", PL_INT64, engine->counts.nodes),
      TOTAL("conflicts", PL_INT64, engine->counts.conflicts),
      TOTAL("nogoods", PL_INT64, engine->counts.nogoods),
      TOTAL("work", PL_INT64, engine->store.meter.work),
      TOTAL("search_time", PL_FLOAT, engine->search_time + running),
      TOTAL("memory", PL_INT64, (int64_t)engine->store.heap.used)));
}

void lsdl_install_reading(void) {
  LSDL_REGISTER(runs_, 3);
  LSDL_REGISTER(values_, 4);
  LSDL_REGISTER(extent_, 5);
  LSDL_REGISTER(degree_, 3);
  LSDL_REGISTER(busier_, 3);
  LSDL_REGISTER(active_, 2);
  LSDL_REGISTER(has_clipped_, 1);
  LSDL_REGISTER(has_wishes_, 1);
  LSDL_REGISTER(has_assumptions_, 1);
  LSDL_REGISTER(statistics_, 2);
}
