/* The learner's main loop: premises, assumptions, decisions and restarts. */
#include "search/learn/analysis.h"
#include "search/learn/clauses.h"
#include "search/learn/decisions.h"
#include "search/learn/propagator.h"

/* In conflicts. The user's order gets every other restart at first, and then far fewer. */
enum { RESTART_UNIT = 64, LEAST_RUN = 20, FIRST_TIDYING = 500, TRUSTING_CONFLICTS = 1000 };
enum { LAST_TIDYING = 5000, RESTARTS_PER_ORDERED = 7 };

#define RESTART_MARGIN 1.1

void lsdl_clear_premises(lsdl_learner *l) {
  lsdl_clear_assumptions(l, false), lsdl_backjump(l, 0);
  l->premises.count = l->guard_count = 0;
}

void lsdl_add_premise(lsdl_learner *l, lsdl_literal p) {
  lsdl_backjump(l, LSDL_PREMISE_LEVEL);
  LSDL_APPEND(l, l->premises, p);
}

void lsdl_guard(lsdl_learner *l, int32_t index, lsdl_literal p) {
  assert(index <= l->guard_count && index < LSDL_MAX_GUARDS);
  lsdl_add_premise(l, p);
  l->guards[index] = p, l->guard_count += index == l->guard_count;
}

/* A trial assumes that the epoch is at most its own number, and afterwards it is greater for good.
 * That is only said at level 0, so until then the next trial's guard must exclude it. */
void lsdl_clear_assumptions(lsdl_learner *l, bool trial) {
  lsdl_backjump(l, LSDL_PREMISE_LEVEL);
  l->assumptions.count = 0, l->trials += l->trial, l->trial = trial;
  if (trial) lsdl_add_assumption(l, lsdl_at_most(l->epoch, l->trials));
}

static bool leave_root(lsdl_learner *l) {
  lsdl_add_fact(l, lsdl_at_least(l->epoch, l->trials));
  if (l->receive) l->receive(l->listener);
  for (bool reduced = true; reduced;) {
    if (l->refuted) return false;
    if (!lsdl_learner_propagate(l)) return lsdl_learn_from_conflict(l);
    lsdl_forget_events(l);
    if ((reduced = lsdl_should_reduce(l))) lsdl_reduce_nogoods(l);
  }
  if (!lsdl_open_level(l)) return false;
  lsdl_queue_premised(l);
  /* No propagator may see a view without a bound. */
  for (int32_t i = 0; l->unbounded && i < l->premises.count; i++)
    if (lsdl_bound_before(l, l->premises.at[i].view, 0) == -LSDL_BEYOND &&
        !lsdl_decide(l, l->premises.at[i]))
      return lsdl_learn_from_conflict(l);
  return true;
}

static lsdl_status failure(lsdl_learner *l) {
  lsdl_backjump(l, lsdl_level(l) > LSDL_PREMISE_LEVEL ? LSDL_PREMISE_LEVEL : 0);
  if (l->refuted) l->core.count = 0;
  return l->fault != LSDL_OK ? l->fault : LSDL_FAILED;
}

/* Each is propagated before the next, so that those which follow from earlier ones are in no core.
 */
static bool assume_in_turn(lsdl_learner *l, const lsdl_literals *literals, int32_t *done) {
  while (lsdl_learner_propagate(l)) {
    while (*done < literals->count && lsdl_is_true(l, literals->at[*done])) ++*done;
    if (*done == literals->count) return true;
    if (!lsdl_decide(l, literals->at[*done])) break;
  }
  return lsdl_learn_from_conflict(l);
}

lsdl_status lsdl_settle_premises(lsdl_learner *l) {
  lsdl_backjump(l, LSDL_PREMISE_LEVEL);
  if (l->fault != LSDL_OK || l->refuted) return failure(l);
  if ((!lsdl_level(l) && !leave_root(l)) || !assume_in_turn(l, &l->premises, &l->premised))
    return failure(l);
  return LSDL_OK;
}

static lsdl_status settle_assumptions(lsdl_learner *l) {
  lsdl_status status = lsdl_settle_premises(l);
  if (status != LSDL_OK) return status;
  int32_t done = 0;
  bool consistent = lsdl_open_level(l) && (lsdl_decide(l, lsdl_at_least(l->epoch, l->trials)) ||
                                           lsdl_learn_from_conflict(l));
  return consistent && assume_in_turn(l, &l->assumptions, &done) ? LSDL_OK : failure(l);
}

static void restart(lsdl_learner *l) {
  lsdl_backjump(l, lsdl_should_reduce(l) ? 0 : LSDL_ASSUMPTION_LEVEL);
  l->restarted_at = l->conflicts;
  if (l->conflicts >= l->restart_at) {
    l->ordered =
        l->restarts %
            (l->trusting || l->conflicts < TRUSTING_CONFLICTS ? 2 : RESTARTS_PER_ORDERED) ==
        0;
    l->restart_at = l->conflicts + RESTART_UNIT * lsdl_luby(l->restarts++ / 2 + 1);
  }
  if (l->conflicts < l->tidy_at) return;
  l->tidy_at = l->conflicts + FIRST_TIDYING + LSDL_MIN(l->conflicts / 2, LAST_TIDYING);
  lsdl_tidy_watches(l);
}

/* By Luby's sequence, and in between when nogoods get worse (Audemard and Simon, 2012). */
static bool should_restart(const lsdl_learner *l) {
  return l->conflicts >= l->restart_at || (l->conflicts % 64 == 0 && lsdl_should_reduce(l)) ||
         (l->conflicts > l->restarted_at + LEAST_RUN && l->recent_glue > RESTART_MARGIN * l->glue &&
          !(l->ordered && l->phases.count));
}

static bool has_queued(const lsdl_learner *l) {
  for (int32_t which = 0; which < LSDL_QUEUES; which++)
    if (l->queues[which].ids.count) return true;
  return false;
}

lsdl_status lsdl_learner_search(lsdl_learner *l, int64_t until_work, int64_t until_conflicts) {
  lsdl_status status = l->fault;
  while (status == LSDL_OK) {
    if (lsdl_level(l) < LSDL_ASSUMPTION_LEVEL && (status = settle_assumptions(l)) != LSDL_OK) break;
    if (l->every_node) lsdl_queue_propagator(l, l->every_node);
    if (!lsdl_learner_propagate(l)) {
      bool at_premises = lsdl_level(l) <= LSDL_ASSUMPTION_LEVEL;
      if (lsdl_learn_from_conflict(l)) continue;
      /* Propagation that was cut short may have missed a conflict of an earlier level. */
      if (!at_premises) lsdl_backjump(l, 0);
      return failure(l);
    }
    if (should_restart(l)) {
      restart(l);
      continue;
    }
    lsdl_literal decision;
    if (!lsdl_choose_decision(l, &decision)) {
      if (has_queued(l)) continue;
      break;
    }
    if (l->conflicts >= until_conflicts || l->meter->expired || l->meter->work >= until_work)
      return LSDL_LIMIT;
    l->counts->nodes++;
    if (!lsdl_open_level(l) || !lsdl_decide(l, decision)) break;
  }
  return l->fault != LSDL_OK ? l->fault : status;
}

void lsdl_save_target(lsdl_learner *l) {
  for (int32_t i = 1; i < l->count; i++) {
    lsdl_integer x = {0, 2 * i};
    lsdl_learner_variable *v = &l->variables[i];
    v->saved = LSDL_MAX(LSDL_MIN(v->saved, lsdl_highest(l, x)), lsdl_lowest(l, x));
    v->target = v->saved;
  }
  l->meter->work += 4 * (int64_t)l->count;
}

void lsdl_recall_target(lsdl_learner *l) {
  for (int32_t i = 1; i < l->count; i++) l->variables[i].saved = l->variables[i].target;
  l->meter->work += 2 * (int64_t)l->count;
}

lsdl_status lsdl_learner_follow(lsdl_learner *l, const lsdl_wanted_value *wanted, int32_t count) {
  lsdl_status status = lsdl_settle_premises(l);
  for (const lsdl_wanted_value *w = wanted; status == LSDL_OK && w < wanted + count; w++) {
    lsdl_literal sides[] = {lsdl_at_least(w->x, w->value), lsdl_at_most(w->x, w->value)};
    if (lsdl_is_settled(l, w->x)) continue;
    if (!lsdl_is_false(l, sides[0]) && !lsdl_is_false(l, sides[1]) && lsdl_open_level(l) &&
        !(lsdl_decide(l, sides[0]) && lsdl_decide(l, sides[1]) && lsdl_learner_propagate(l)))
      lsdl_backjump(l, lsdl_level(l) - 1);
    lsdl_prefer(l, w->x, w->value);
    status = l->meter->expired ? LSDL_LIMIT : l->fault;
  }
  if (status == LSDL_OK) lsdl_save_target(l);
  lsdl_backjump(l, LSDL_PREMISE_LEVEL);
  return status;
}
