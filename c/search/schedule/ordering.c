#include "search/schedule/ordering.h"

#include "constraints/arithmetic/interval.h"
#include "search/schedule/order.h"
#include "store/propagate.h"

enum {
  MAX_ENUMERATED = 8, /* values of a size or use; a larger domain is halved */
  START_TRIES = 4
};

bool lsdl_ordering_init(lsdl_ordering *o, lsdl_quest *q, const lsdl_layout *layout,
                        lsdl_arena *memory) {
  *o = (lsdl_ordering){.leaf_work = 20000 + 200 * q->component->size};
  return lsdl_clashes_init(&o->clashes, q, layout, memory);
}

void lsdl_ordering_release(lsdl_ordering *o) {
  if (o->clashes.q) LSDL_RELEASE(&o->clashes.q->store->heap, o->path);
  lsdl_clashes_release(&o->clashes);
}

void lsdl_ordering_start(lsdl_ordering *o, lsdl_wide limit, int64_t nodes) {
  o->path.count = 0, o->limit = limit, o->nodes = nodes;
}

/* A branch whose numbers are too large is left. */
static lsdl_status excuse_overflow(lsdl_status status) {
  return status == LSDL_OVERFLOW ? LSDL_FAILED : status;
}

static lsdl_status settle(lsdl_ordering *o, bool narrowed) {
  const lsdl_quest *q = o->clashes.q;
  bool bounded =
      narrowed && (q->objective == LSDL_NO_VAR || lsdl_set_max(q->store, q->objective, o->limit));
  return excuse_overflow(lsdl_outcome(q->store, bounded && lsdl_propagate(q->store)));
}

static bool fix_earliest(lsdl_store *store, lsdl_operand start) {
  return start.var == LSDL_NO_VAR || lsdl_fix(store, start.var, lsdl_least(store, start));
}

static lsdl_status start_together(lsdl_ordering *o) {
  const lsdl_layout *layout = o->clashes.layout;
  bool fixed = true;
  for (int32_t i = 0; fixed && i < layout->starts.count; i++)
    fixed = fix_earliest(o->clashes.q->store, layout->starts.at[i]);
  return settle(o, fixed);
}

/* Tries the first few values. */
static lsdl_status start_early(lsdl_ordering *o, lsdl_operand start) {
  lsdl_store *store = o->clashes.q->store;
  lsdl_status status = lsdl_meter_check(&store->meter, INT64_MAX);
  for (int32_t tries = 0; status == LSDL_OK && tries < START_TRIES; tries++) {
    int32_t height = lsdl_checkpoint(store);
    if ((status = settle(o, fix_earliest(store, start))) != LSDL_FAILED) return status;
    lsdl_backtrack(store, height);
    status = settle(o, start.var != LSDL_NO_VAR &&
                           lsdl_remove(store, start.var, lsdl_least(store, start)));
  }
  return status == LSDL_OK ? LSDL_FAILED : status;
}

/* This lets side constraints push the later tasks on. */
static lsdl_status start_in_turn(lsdl_ordering *o) {
  const lsdl_layout *layout = o->clashes.layout;
  lsdl_store *store = o->clashes.q->store;
  lsdl_moment *order = o->clashes.order;
  for (int32_t i = 0; i < layout->starts.count; i++)
    order[i] = (lsdl_moment){lsdl_least(store, layout->starts.at[i]), i};
  lsdl_sort_moments(order, layout->starts.count);
  lsdl_status status = LSDL_OK;
  for (int32_t i = 0; status == LSDL_OK && i < layout->starts.count; i++)
    status = start_early(o, layout->starts.at[order[i].value]);
  return status;
}

/* LSDL_FAILED if nothing below the limit is left here; LSDL_LIMIT if that is not known. */
static lsdl_status complete(lsdl_ordering *o) {
  lsdl_quest *q = o->clashes.q;
  lsdl_status status = lsdl_complete(q, o->limit, o->leaf_work);
  if (lsdl_best_cost(q) != LSDL_UNBOUNDED) o->limit = LSDL_MIN(o->limit, lsdl_best_cost(q) - 1);
  return excuse_overflow(status == LSDL_OK ? LSDL_LIMIT : status);
}

/* Gives a term of the objective its cheapest value that propagation accepts, by bisection. */
static lsdl_status cheapen(lsdl_ordering *o, lsdl_term term) {
  lsdl_store *store = o->clashes.q->store;
  lsdl_status status = LSDL_OK;
  for (bool at_once = true; status == LSDL_OK; at_once = false) {
    lsdl_interval all = lsdl_bounds(lsdl_dom(store, term.var));
    if (lsdl_is_point(all) || lsdl_is_infinite(term.coefficient > 0 ? all.low : all.high)) break;
    if ((status = lsdl_meter_check(&store->meter, INT64_MAX)) != LSDL_OK) break;
    lsdl_wide reach = at_once ? 0 : lsdl_clamp(all.high - all.low) / 2;
    lsdl_interval cheap = term.coefficient > 0 ? (lsdl_interval){all.low, all.low + reach}
                                               : (lsdl_interval){all.high - reach, all.high};
    int32_t height = lsdl_checkpoint(store);
    status = settle(o, lsdl_set_bounds(store, term.var, cheap.low, cheap.high));
    if (status != LSDL_FAILED) continue;
    lsdl_backtrack(store, height);
    status = settle(o, lsdl_remove_between(store, term.var, cheap.low, cheap.high));
  }
  return status;
}

/* For objectives that want some tasks late. */
static lsdl_status cheapen_terms(lsdl_ordering *o) {
  lsdl_quest *q = o->clashes.q;
  int32_t count = q->sum.terms.count, first = lsdl_random_index(&q->random, count);
  int32_t stride = lsdl_random_index(&q->random, 2) ? 1 : count - 1;
  lsdl_status status = LSDL_OK;
  for (int32_t i = 0; status == LSDL_OK && i < count; i++)
    status = cheapen(o, q->sum.terms.at[(first + (int64_t)i * stride) % count]);
  return status;
}

/* LSDL_OK if something better may be left at this node. */
static lsdl_status try_earliest(lsdl_ordering *o, bool cheapest) {
  lsdl_quest *q = o->clashes.q;
  int32_t height = lsdl_checkpoint(q->store);
  lsdl_status status = cheapest ? cheapen_terms(o) : LSDL_OK;
  int32_t before_starts = lsdl_checkpoint(q->store);
  if (status == LSDL_OK && (status = start_together(o)) == LSDL_FAILED)
    lsdl_backtrack(q->store, before_starts), status = start_in_turn(o);
  if (status == LSDL_OK) status = complete(o);
  lsdl_backtrack(q->store, height);
  if (lsdl_is_fatal(status)) return status;
  return lsdl_quest_is_over(q) ? LSDL_LIMIT : settle(o, true);
}

/* With no clash left, the earliest starts are likely to be best. If they are not, or not known to
 * be, the general search takes over. */
static lsdl_status search_leaf(lsdl_ordering *o) {
  lsdl_status status = try_earliest(o, false);
  if (status == LSDL_OK && o->clashes.q->sum.terms.count) status = try_earliest(o, true);
  if (status == LSDL_OK) status = complete(o);
  return lsdl_is_fatal(status) ? status : LSDL_FAILED;
}

/* An open size or use of the task that can start first. */
static lsdl_var next_mode(const lsdl_ordering *o) {
  const lsdl_layout *layout = o->clashes.layout;
  lsdl_store *store = o->clashes.q->store;
  lsdl_var chosen = LSDL_NO_VAR;
  int64_t earliest = LSDL_SUP;
  for (int32_t i = 0; layout->modes.count && i < 2 * layout->tasks.count; i++) {
    const lsdl_task *task = &layout->tasks.at[i / 2];
    lsdl_operand mode = i % 2 ? task->use : task->size;
    if (lsdl_least(store, mode) < lsdl_most(store, mode) &&
        lsdl_least(store, task->start) < earliest)
      chosen = mode.var, earliest = lsdl_least(store, task->start);
    store->meter.work += 3;
  }
  return chosen;
}

static lsdl_interval first_values(const lsdl_ordering *o, lsdl_var x) {
  lsdl_quest *q = o->clashes.q;
  const lsdl_domain *d = lsdl_dom(q->store, x);
  if (!lsdl_is_finite(d))
    return (lsdl_interval){d->min, lsdl_clamp(d->min + lsdl_abs(d->min) + MAX_ENUMERATED)};
  if (lsdl_domain_size(d) > MAX_ENUMERATED)
    return (lsdl_interval){d->min, d->min + (d->max - d->min) / 2};
  int64_t value = d->min;
  if (o->clashes.guided && q->solved) value = lsdl_domain_nearest(d, lsdl_best(q, x));
  else if (o->clashes.noisy) value = lsdl_domain_draw(d, &q->random);
  return (lsdl_interval){value, value};
}

/* Adds a decision to the path. LSDL_FAILED if there is nothing more to find at this node. */
static lsdl_status decide(lsdl_ordering *o) {
  lsdl_decision d = {.mode.var = LSDL_NO_VAR};
  lsdl_status status = lsdl_find_clash(&o->clashes, &d.clash);
  if (lsdl_is_fatal(status)) return status;
  if (status == LSDL_OK && !d.clash.ways) return LSDL_FAILED;
  if (status == LSDL_FAILED) {
    if ((d.mode.var = next_mode(o)) == LSDL_NO_VAR) return search_leaf(o);
    d.mode.interval = first_values(o, d.mode.var);
  }
  return LSDL_PUSH(&o->clashes.q->store->heap, o->path, d) ? LSDL_OK : LSDL_NO_MEMORY;
}

static bool post_decision(lsdl_ordering *o, const lsdl_decision *d) {
  lsdl_store *store = o->clashes.q->store;
  lsdl_interval values = d->mode.interval;
  if (d->mode.var != LSDL_NO_VAR)
    return d->second ? lsdl_remove_between(store, d->mode.var, values.low, values.high)
                     : lsdl_set_bounds(store, d->mode.var, values.low, values.high);
  const lsdl_task *tasks = o->clashes.layout->tasks.at;
  const lsdl_task *a = &tasks[d->clash.way.first], *b = &tasks[d->clash.way.second];
  if (!d->second) return lsdl_post_before(store, a, b, true);
  if (d->clash.is_pair) return lsdl_post_before(store, b, a, true);
  return (lsdl_refuse_way(&o->clashes, d->clash.way) || lsdl_fault(store, LSDL_NO_MEMORY)) &&
         lsdl_post_before(store, a, b, false);
}

static lsdl_status enter(lsdl_ordering *o, lsdl_decision *d) {
  lsdl_quest *q = o->clashes.q;
  d->height = lsdl_checkpoint(q->store), d->refusals = o->clashes.refusals.count;
  q->counts->nodes++;
  lsdl_status status = settle(o, post_decision(o, d));
  if (status == LSDL_FAILED && d->mode.var == LSDL_NO_VAR) {
    const lsdl_task *tasks = o->clashes.layout->tasks.at;
    o->clashes.failures[tasks[d->clash.way.first].slot]++;
    o->clashes.failures[tasks[d->clash.way.second].slot]++;
  }
  return status;
}

/* Goes back to the last of so many decisions that has a branch left, and turns it. */
static bool turn_back(lsdl_ordering *o, int32_t depth) {
  while (depth && (o->path.at[depth - 1].second || o->path.at[depth - 1].clash.ways == 1)) depth--;
  if (!(o->path.count = depth)) return false;
  lsdl_decision *d = &o->path.at[depth - 1];
  lsdl_store *store = o->clashes.q->store;
  store->meter.work += 5 * (int64_t)(store->trail.count - d->height);
  lsdl_backtrack(store, d->height), lsdl_keep_refusals(&o->clashes, d->refusals);
  d->second = true;
  return true;
}

lsdl_status lsdl_ordering_search(lsdl_ordering *o, int64_t until) {
  lsdl_quest *q = o->clashes.q;
  const lsdl_meter *meter = &q->store->meter;
  int64_t began = meter->work;
  lsdl_keep_refusals(&o->clashes, 0);
  lsdl_status status = settle(o, true);
  int32_t depth = 0;
  for (; status == LSDL_OK && depth < o->path.count; depth++) {
    if ((status = lsdl_meter_check(&q->store->meter, INT64_MAX)) != LSDL_OK) return status;
    status = enter(o, &o->path.at[depth]);
  }
  /* Finding the place again must not take most of the time. */
  until = LSDL_MAX(until, meter->work + 2 * (meter->work - began));
  while (!lsdl_is_fatal(status)) {
    if (status == LSDL_FAILED && !turn_back(o, depth)) return LSDL_FAILED;
    bool turned = status == LSDL_FAILED;
    if ((status = lsdl_quest_step(q, 50, until)) != LSDL_OK) return status;
    if (lsdl_quest_is_over(q) || o->nodes-- <= 0) return LSDL_LIMIT;
    status = turned ? LSDL_OK : decide(o);
    depth = o->path.count;
    if (status == LSDL_OK) status = enter(o, &o->path.at[depth - 1]);
  }
  return status;
}
