/* Finds the costs of a constraint whose variables share out values. */
#include "base/sort.h"
#include "constraints/counting/all_distinct.h"
#include "constraints/counting/cardinality.h"
#include "constraints/graph/circuit.h"
#include "search/route/costs.h"

enum {
  MAX_VALUES = 1 << 16,
  SCOUTING_WORK = 100, /* for each variable and occurrence in the component */
  MIN_ROWS = 3
};

static bool is_circuit(const lsdl_constraint *c) { return c->kind->gauge == &lsdl_circuit_gauge; }

static const lsdl_cardinality *as_cardinality(const lsdl_constraint *c) {
  return c->kind->gauge == &lsdl_cardinality_gauge ? (const lsdl_cardinality *)c : NULL;
}

/* 0 for a constraint of any other kind. */
static int32_t row_count(const lsdl_constraint *c) {
  if (c->standing != LSDL_ACTIVE) return 0;
  if (as_cardinality(c)) return as_cardinality(c)->terms;
  return is_circuit(c) || c->kind->holds == lsdl_distinct_holds ? c->arity : 0;
}

/* The union of the domains becomes the columns. */
static bool list_values(lsdl_store *store, const lsdl_constraint *c, lsdl_costs *costs) {
  int32_t count = 0, rows = row_count(c);
  int64_t largest = 0;
  for (int32_t row = 0; row < rows; row++)
    largest = LSDL_MAX(largest, lsdl_domain_size(lsdl_dom(store, c->scope[row])));
  if (largest > MAX_VALUES || largest * rows > LSDL_MAX_COST_ENTRIES) return false;
  int64_t *values = costs->values =
      lsdl_alloc(&store->heap, (size_t)(MAX_VALUES + largest), sizeof *values);
  if (!values) return lsdl_fault(store, LSDL_NO_MEMORY);
  if (is_circuit(c))
    for (; count < LSDL_MIN(rows, MAX_VALUES); count++) values[count] = count + 1;
  for (int32_t row = 0; !is_circuit(c) && row < rows; row++) {
    count += lsdl_domain_list(lsdl_dom(store, c->scope[row]), values + count);
    if (!lsdl_spend(store, 20 * (int64_t)count)) return false;
    if ((count = lsdl_sort_distinct(values, count)) > MAX_VALUES) return false;
  }
  return lsdl_costs_allocate(store, costs, rows, count);
}

static lsdl_load load_of(const lsdl_store *store, const lsdl_constraint *c, int64_t value) {
  const lsdl_cardinality *cardinality = as_cardinality(c);
  if (!cardinality) return (lsdl_load){0, 1};
  int32_t key = lsdl_key_index(cardinality, value);
  if (key == cardinality->key_count) return (lsdl_load){0, 0};
  lsdl_quota quota = cardinality->quotas[key];
  const lsdl_domain *d = quota.counter < 0 ? NULL : lsdl_dom(store, c->scope[quota.counter]);
  return (lsdl_load){(int32_t)((d ? d->min : quota.count) - quota.known),
                     (int32_t)((d ? d->max : quota.count) - quota.known)};
}

static bool fill_row(const lsdl_dependents *d, const lsdl_goal *goal, lsdl_costs *costs,
                     int32_t row) {
  const lsdl_domain *domain = lsdl_dom(d->store, costs->variables[row]);
  int32_t count = (int32_t)lsdl_domain_size(domain);
  int64_t *values = lsdl_scratch(d->store, count, sizeof *values);
  lsdl_wide *totals = lsdl_scratch(d->store, count, sizeof *totals);
  if (!values || !totals) return false;
  lsdl_domain_list(domain, values);
  if (!lsdl_weigh_dependents(d, row, goal->weights, values, count, totals)) return false;
  for (int32_t i = 0, column = 0; i < count; i++) {
    while (costs->values[column] != values[i]) column++;
    if (totals[i] < -LSDL_MAX_VALUE) return false;
    lsdl_cost_row(costs, row)[column] = lsdl_clamp(totals[i]);
  }
  d->store->meter.work += 10 * (int64_t)count + costs->columns;
  return lsdl_succeeded(d->store, lsdl_meter_check(&d->store->meter, INT64_MAX));
}

static bool fill(const lsdl_dependents *d, const lsdl_goal *goal, const lsdl_constraint *c,
                 lsdl_costs *costs) {
  lsdl_store *store = d->store;
  costs->variables = c->scope, costs->is_circuit = is_circuit(c);
  costs->is_objective = goal->is_objective, costs->rest.constant = goal->sum.constant;
  if (!list_values(store, c, costs)) return false;
  for (int32_t column = 0; column < costs->columns; column++)
    costs->loads[column] = load_of(store, c, costs->values[column]);
  size_t mark = store->scratch.top;
  for (int32_t row = 0; row < costs->rows; row++) {
    bool filled = fill_row(d, goal, costs, row);
    lsdl_arena_rewind(&store->scratch, mark);
    if (!filled) return false;
  }
  for (int32_t i = 0; i < goal->sum.terms.count; i++) {
    lsdl_term term = goal->sum.terms.at[i];
    if (!lsdl_is_dependent(d, term.var) && !LSDL_PUSH(&store->heap, costs->rest.terms, term))
      return lsdl_fault(store, LSDL_NO_MEMORY);
  }
  return lsdl_costs_normalise(store, costs);
}

typedef struct {
  lsdl_dependents dependents;
  lsdl_goal objective, budget;
} survey;

/* Replaces *chosen by the constraint with most rows in the objective, if there is any. */
static bool scout(lsdl_quest *q, survey *s, const lsdl_constraint **chosen) {
  int64_t until = q->store->meter.work + SCOUTING_WORK * q->component->size;
  int32_t most = 0;
  LSDL_EACH_ID(id, &q->component->constraints) {
    const lsdl_constraint *c = q->store->constraints.at[id];
    if (row_count(c) < LSDL_MAX(most + 1, MIN_ROWS)) continue;
    if (!lsdl_find_dependents(&s->dependents, c->scope, row_count(c))) return false;
    int32_t covered = lsdl_goal_coverage(&s->objective, &s->dependents);
    if (covered > most) most = covered, *chosen = c;
    if (q->store->meter.work > until) break;
  }
  return true;
}

/* A budget on most rows says more about them than an objective on a few. */
static bool read_costs(lsdl_quest *q, survey *s, const lsdl_constraint *c, bool any_kind,
                       lsdl_costs *costs) {
  lsdl_dependents *d = &s->dependents;
  if (!lsdl_goal_of_objective(q, &s->objective)) return false;
  if (any_kind && s->objective.is_objective && !scout(q, s, &c)) return false;
  if (!lsdl_find_dependents(d, c->scope, row_count(c))) return false;
  int32_t open = 0, covered = lsdl_goal_coverage(&s->objective, d);
  for (int32_t row = 0; row < row_count(c); row++)
    open += !lsdl_is_fixed(lsdl_dom(q->store, c->scope[row]));
  if (2 * covered > open) return fill(d, &s->objective, c, costs);
  if (!lsdl_goal_of_budget(q, d, &s->budget)) return false;
  if (2 * lsdl_goal_coverage(&s->budget, d) > open && (!any_kind || q->objective == LSDL_NO_VAR))
    return fill(d, &s->budget, c, costs);
  return !any_kind && fill(d, &s->objective, c, costs);
}

static lsdl_status costs_of_largest(lsdl_quest *q, lsdl_costs *costs, bool any_kind,
                                    int32_t min_rows, int32_t max_rows) {
  lsdl_store *store = q->store;
  const lsdl_constraint *largest = NULL;
  int32_t most = min_rows - 1;
  LSDL_EACH_ID(id, &q->component->constraints) {
    const lsdl_constraint *c = store->constraints.at[id];
    if ((any_kind || is_circuit(c)) && row_count(c) > most) most = row_count(c), largest = c;
  }
  store->meter.work += 5 * (int64_t)q->component->constraints.count;
  if (!largest || most > max_rows) return LSDL_FAILED;
  survey s = {0};
  lsdl_status status = lsdl_dependents_init(&s.dependents, store)
                           ? lsdl_outcome(store, read_costs(q, &s, largest, any_kind, costs))
                           : LSDL_NO_MEMORY;
  lsdl_dependents_release(&s.dependents);
  lsdl_goal_release(&store->heap, &s.objective), lsdl_goal_release(&store->heap, &s.budget);
  return status == LSDL_OVERFLOW ? LSDL_FAILED : status;
}

lsdl_status lsdl_costs_of_circuit(lsdl_quest *q, lsdl_costs *costs, int32_t min_nodes,
                                  int32_t max_nodes) {
  return costs_of_largest(q, costs, false, min_nodes, max_nodes);
}

lsdl_status lsdl_costs_of_assignment(lsdl_quest *q, lsdl_costs *costs) {
  return costs_of_largest(q, costs, true, MIN_ROWS, INT32_MAX);
}
