#include "search/improve/quest.h"

#include "store/propagate.h"

enum { PROPOSAL_WORK = 20000, PROPOSAL_WORK_PER_SIZE = 300, MAX_TERM_BIAS = 1000 };

bool lsdl_quest_init(lsdl_quest *q) {
  lsdl_heap *heap = &q->store->heap;
  q->objective = LSDL_NO_VAR, q->floor = q->enough = -LSDL_UNBOUNDED;
  q->best = lsdl_alloc(heap, (size_t)q->store->domains.count, sizeof *q->best);
  q->found = lsdl_alloc(heap, (size_t)q->store->domains.count, sizeof *q->found);
  return lsdl_weighted_init(&q->completion, q->store, q->component, &q->counts->nodes) && q->best &&
         q->found;
}

void lsdl_quest_release(lsdl_quest *q) {
  lsdl_weighted_release(&q->completion);
  lsdl_free(&q->store->heap, q->best), lsdl_free(&q->store->heap, q->found);
  lsdl_release_terms(&q->store->heap, &q->sum);
}

bool lsdl_quest_aim(lsdl_quest *q, int32_t rank) {
  q->outranked = false;
  if (q->objective != LSDL_NO_VAR && q->rank == rank) return true;
  q->rank = rank, q->objective = q->ranks[rank];
  lsdl_release_terms(&q->store->heap, &q->sum);
  return lsdl_unfold_objective(q->store, q->objective, &q->sum);
}

bool lsdl_quest_is_over(const lsdl_quest *q) {
  return q->solved && (q->objective == LSDL_NO_VAR || q->outranked ||
                       lsdl_best_cost(q) <= LSDL_MAX(q->floor, q->enough) ||
                       lsdl_is_within(q->gap, lsdl_best_cost(q), q->floor));
}

lsdl_status lsdl_adopt_news(lsdl_quest *q) {
  lsdl_wide before = lsdl_best_cost(q);
  const char *method = q->methods->current;
  q->methods->current = LSDL_ANOTHER_THREAD;
  lsdl_status status = lsdl_offer(q, q->news);
  q->methods->current = method;
  q->news = NULL, q->borrowed += before - lsdl_best_cost(q);
  return status;
}

lsdl_status lsdl_quest_step(lsdl_quest *q, int64_t ticks, int64_t until) {
  /* A loop of steps that are all free would never reach a poll or the end of its turn. */
  q->store->meter.work += LSDL_MAX(ticks, 10);
  lsdl_status status = lsdl_meter_check(&q->store->meter, until);
  if (status != LSDL_OK) return status;
  if (q->news && q->store->trail.count == q->turn_height &&
      lsdl_is_fatal(status = lsdl_adopt_news(q)))
    return status;
  if (lsdl_quest_is_over(q) || q->counts->iterations >= q->until_iterations) return LSDL_LIMIT;
  q->counts->iterations++;
  return LSDL_OK;
}

static int64_t offered(const lsdl_quest *q, const int64_t *values, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(q->store, x);
  return lsdl_is_fixed(d) ? d->min : values[x];
}

lsdl_status lsdl_offer(lsdl_quest *q, const int64_t *values) {
  int32_t rank = 0;
  while (q->solved && rank < q->rank_count &&
         offered(q, values, q->ranks[rank]) == lsdl_best(q, q->ranks[rank]))
    rank++;
  bool better = !q->solved || rank < q->rank_count;
  if (q->solved && better && offered(q, values, q->ranks[rank]) > lsdl_best(q, q->ranks[rank]))
    return LSDL_FAILED;
  lsdl_status status = lsdl_component_check(q->store, q->component, values);
  if (status != LSDL_OK) return status;
  LSDL_EACH_ID(x, &q->component->variables) { q->best[x] = offered(q, values, x); }
  q->outranked |= q->solved && rank < q->rank;
  q->solved = true, q->improved += better, q->accepted++;
  return !better || !q->announce || q->announce(q->listener, q) ? LSDL_OK : LSDL_INTERRUPTED;
}

static lsdl_wide stake_of(const lsdl_store *store, lsdl_term term) {
  const lsdl_domain *d = lsdl_dom(store, term.var);
  return lsdl_clamp(lsdl_abs(term.coefficient) * (lsdl_is_finite(d) ? d->max - d->min : 0));
}

/* Each term of the objective tries its cheap end first, and all else its best value. Every other
 * time, the terms with most at stake are also decided first. */
static void guide(lsdl_quest *q) {
  lsdl_weighted *search = &q->completion;
  const lsdl_term *term = q->sum.terms.at, *end = term ? term + q->sum.terms.count : NULL;
  bool greedy = q->sum.terms.count > 1 && lsdl_random_index(&q->random, 2);
  lsdl_wide most = 1;
  for (const lsdl_term *t = term; greedy && t < end; t++)
    most = LSDL_MAX(most, stake_of(q->store, *t));
  for (int32_t i = 0; i < search->count; i++) {
    lsdl_candidate *candidate = &search->candidates[i];
    const lsdl_domain *d = lsdl_dom(q->store, candidate->var);
    if (lsdl_is_fixed(d)) continue;
    candidate->value =
        q->solved && !q->roaming ? q->best[candidate->var] : lsdl_domain_draw(d, &q->random);
    candidate->bias = 1 + lsdl_watcher_count(q->store, candidate->var);
    while (term < end && term->var < candidate->var) term++;
    if (term == end || term->var != candidate->var) continue;
    int64_t cheapest = term->coefficient > 0 ? d->min : d->max;
    if (lsdl_is_value(cheapest)) candidate->value = cheapest;
    if (greedy)
      candidate->bias += MAX_TERM_BIAS + lsdl_random_index(&q->random, MAX_TERM_BIAS) +
                         (int64_t)(stake_of(q->store, *term) * 4 * MAX_TERM_BIAS / most);
  }
  q->store->meter.work += 4 * (int64_t)search->count;
}

bool lsdl_quest_bound(lsdl_quest *q, lsdl_wide limit) {
  return (q->objective == LSDL_NO_VAR ||
          lsdl_set_bounds(q->store, q->objective, q->floor, limit)) &&
         lsdl_propagate(q->store);
}

lsdl_status lsdl_descend(lsdl_quest *q, lsdl_wide limit, int64_t work, bool once) {
  lsdl_store *store = q->store;
  lsdl_tree *tree = &q->completion.tree;
  lsdl_status status = lsdl_outcome(store, lsdl_quest_bound(q, limit));
  if (status != LSDL_OK) return status;
  int64_t until = store->meter.work + work;
  guide(q);
  lsdl_tree_start(tree, q->completion.count);
  tree->objective = q->objective, tree->limit = limit;
  while ((status = lsdl_tree_next(tree, until)) == LSDL_OK) {
    if ((status = lsdl_offer(q, q->best)) != LSDL_OK && status != LSDL_FAILED) return status;
    if (status == LSDL_FAILED && !q->outranked &&
        (q->objective == LSDL_NO_VAR || lsdl_dom(store, q->objective)->min < lsdl_best_cost(q)))
      return LSDL_CHECK_FAILED;
    if (once || q->objective == LSDL_NO_VAR || lsdl_quest_is_over(q))
      return once ? LSDL_OK : LSDL_LIMIT;
    tree->limit = lsdl_dom(store, q->objective)->min - 1;
  }
  return status;
}

lsdl_status lsdl_complete(lsdl_quest *q, lsdl_wide limit, int64_t work) {
  return lsdl_descend(q, limit, work, false);
}

lsdl_status lsdl_propose(lsdl_quest *q, const lsdl_var *variables, const int64_t *values,
                         int32_t count) {
  lsdl_store *store = q->store;
  int32_t root = lsdl_checkpoint(store), fixed = 0;
  int64_t accepted = q->accepted;
  while (fixed < count && lsdl_fix(store, variables[fixed], values[fixed])) fixed++;
  lsdl_status status = lsdl_outcome(store, fixed == count);
  if (status == LSDL_OK)
    status = lsdl_complete(q, lsdl_best_cost(q),
                           PROPOSAL_WORK + PROPOSAL_WORK_PER_SIZE * q->component->size);
  store->meter.work += 20 * (int64_t)count;
  lsdl_backtrack(store, root);
  if (lsdl_is_fatal(status)) return status;
  return lsdl_verdict(q->accepted > accepted);
}
