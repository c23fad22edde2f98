#include "solve/census.h"

#include "search/learn/clauses.h"

static void count_clause(void *census, const lsdl_literal *literals, int32_t count) {
  (void)literals, (void)count;
  ((lsdl_census *)census)->clauses++;
}

lsdl_census lsdl_take_census(lsdl_learner *l) {
  /* The constant and the epoch are no part of the model. */
  lsdl_census census = {l->count - 2, .rows = l->rows.count};
  int64_t work = l->meter->work;
  lsdl_each_clause(l, count_clause, &census);
  l->meter->work = work;
  LSDL_EACH(const lsdl_literal, p, l->sets) census.sets += !p->view;
  for (lsdl_view view = 0; view < 2 * l->count; view++) {
    LSDL_EACH(const lsdl_difference_edge, edge, l->listeners[view].edges) {
      census.edges += edge->from == view && edge->from < (edge->to ^ 1);
    }
  }
  LSDL_EACH(lsdl_propagator *, p, l->propagators) {
    ++*((*p)->ops->premised ? &census.defaults : &census.propagators);
  }
  return census;
}
