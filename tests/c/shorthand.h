/* For tests that spell out their problem. */
#ifndef TESTS_SHORTHAND_H
#define TESTS_SHORTHAND_H

#include "model.h"
#include "solve/engine.h"

static inline lsdl_var new_range(lsdl_store *store, int64_t low, int64_t high) {
  lsdl_var x = lsdl_new_variable(store, false);
  CHECK(x != LSDL_NO_VAR && lsdl_set_bounds(store, x, low, high));
  return x;
}

/* Without eager propagation, so that a contradiction is left for the search to meet. */
static inline void post_lazily(lsdl_store *store, lsdl_var x, lsdl_operator op, lsdl_var y) {
  lsdl_node nodes[] = {{op, 3, 0}, {LSDL_VARIABLE, 1, x}, {LSDL_VARIABLE, 1, y}};
  lsdl_begin_post(store, false);
  CHECK(settle(store, lsdl_post_comparison(store, nodes, LSDL_LENGTH(nodes))) == LSDL_OK);
}

/* Searches the component of one variable. */
static inline lsdl_status solve_from(lsdl_engine *engine, lsdl_var seed,
                                     const lsdl_options *options) {
  lsdl_store *store = &engine->store;
  lsdl_status status =
      lsdl_outcome(store, lsdl_component_gather(store, &engine->component, &seed, 1));
  return status == LSDL_OK ? lsdl_engine_solve(engine, options) : status;
}

#endif
