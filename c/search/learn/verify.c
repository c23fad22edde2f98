#include "search/learn/verify.h"

#include "search/learn/clauses.h"
#include "search/learn/decisions.h"
#include "search/learn/propagator.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Nearly every nogood follows by propagation alone. */
enum { MAX_NODES = 1000, MAX_WORK = 1000000 };

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_NODES deep */
static lsdl_status refute(lsdl_learner *l, int32_t *nodes, int64_t until) {
  lsdl_literal decision;
  if (!lsdl_learner_propagate(l)) return LSDL_OK;
  if (l->unsettled || ++*nodes > MAX_NODES || l->meter->work > until) return LSDL_LIMIT;
  if (!lsdl_choose_decision(l, &decision)) return LSDL_FAILED;
  lsdl_status status = LSDL_OK;
  for (int32_t side = 0, level = lsdl_level(l); side < 2 && status == LSDL_OK; side++) {
    if (lsdl_open_level(l) && lsdl_decide(l, side ? lsdl_not(decision) : decision))
      status = refute(l, nodes, until);
    lsdl_backjump(l, level);
  }
  return status;
}

static bool decide_all(lsdl_learner *l, const lsdl_literals *literals, bool negated) {
  LSDL_EACH(const lsdl_literal, p, *literals) {
    if (!lsdl_decide(l, negated ? lsdl_not(*p) : *p)) return false;
  }
  return true;
}

static bool needs_premises(const lsdl_learner *l) {
  LSDL_EACH(lsdl_propagator *, p, l->propagators) {
    if ((*p)->ops->premised) return true;
  }
  return l->unbounded;
}

lsdl_status lsdl_verify_clause(lsdl_learner *l, const lsdl_literals *clause, int32_t given) {
  lsdl_propagator *every_node = l->every_node;
  bool overflowed = l->overflowed, premised = given >= LSDL_PREMISE_LEVEL || needs_premises(l);
  int32_t nodes = 0;
  lsdl_backjump(l, 0), l->every_node = NULL;
  bool possible = lsdl_open_level(l) && (!premised || decide_all(l, &l->premises, false)) &&
                  (given < LSDL_ASSUMPTION_LEVEL || decide_all(l, &l->assumptions, false)) &&
                  decide_all(l, clause, true);
  if (possible && premised) lsdl_queue_premised(l);
  lsdl_status status = possible ? refute(l, &nodes, l->meter->work + MAX_WORK) : LSDL_OK;
  lsdl_backjump(l, 0);
  if (l->overflowed || l->fault != LSDL_OK) status = LSDL_LIMIT;
  l->every_node = every_node, l->overflowed = overflowed;
  return status;
}

bool lsdl_learn_verified(lsdl_learner *l, int32_t levels) {
  if (lsdl_verify_clause(l, &l->nogood, l->guarded) == LSDL_FAILED) {
    (void)fprintf(stderr, "lsdl: a solution breaks nogood %" PRId64 ", the clause", l->conflicts);
    LSDL_EACH(const lsdl_literal, p, l->nogood) {
      (void)fprintf(stderr, " [view %" PRId32 " >= %" PRId64 "]", p->view, p->bound);
    }
    (void)fputc('\n', stderr);
    abort();
  }
  l->counts->nogoods++;
  lsdl_add_nogood(l, l->nogood.at, l->nogood.count, levels);
  return l->fault == LSDL_OK;
}
