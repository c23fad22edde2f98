/* Every specimen's gauges, against its naive definition and against gauges
 * opened afresh. */
#include "constraints/gauge.h"
#include "model.h"

#include <string.h>

enum { MAX_ARITY = 32, MAX_STORE_VARIABLES = 64, CANDIDATES = 5 };

typedef struct {
  lsdl_gauge gauge;
  const lsdl_gauge_ops *ops;
  lsdl_store *store;
  int64_t values[MAX_ARITY];
} rig;

static void open_rig(rig *r, lsdl_store *store, const lsdl_constraint *c, const int64_t *values) {
  CHECK(c->arity <= MAX_ARITY);
  memcpy(r->values, values, (size_t)c->arity * sizeof *values);
  r->gauge = (lsdl_gauge){.constraint = c, .values = r->values, .weight = 3, .flat = 7};
  r->ops = c->kind->gauge, r->store = store;
  CHECK(!r->ops->open || r->ops->open(&r->gauge, store->domains.at, &store->heap));
  if (r->ops->measure) r->gauge.violation = r->ops->measure(&r->gauge);
}

static void close_rig(rig *r) { lsdl_free(&r->store->heap, r->gauge.state); }

static void feed(rig *r, int32_t position, int64_t value) {
  int64_t old = r->values[position];
  r->values[position] = value;
  if (r->ops->measure) r->gauge.violation = r->ops->measure(&r->gauge);
  else r->ops->change(&r->gauge, position, old);
}

static lsdl_cost cost_of(const rig *r) {
  return lsdl_price(&r->gauge, r->gauge.violation) + r->gauge.surcharge;
}

static bool is_computable(const rig *r, int32_t position) {
  const lsdl_constraint *c = r->gauge.constraint;
  return r->ops->compute &&
         (r->ops->defines ? r->ops->defines(c, position) : position == c->output);
}

/* An auxiliary variable is computed by the first gauge that can. Until then it
 * has a guess. */
static bool gauges_accept(bench *b, const int64_t *tuple, bool *guessed) {
  int64_t all[MAX_STORE_VARIABLES] = {0}, values[MAX_ARITY] = {0};
  bool known[MAX_STORE_VARIABLES] = {0}, accepted = true;
  CHECK(b->store.domains.count <= MAX_STORE_VARIABLES);
  for (lsdl_var x = 0; x < b->store.domains.count; x++) {
    const lsdl_domain *d = lsdl_dom(&b->store, x);
    all[x] = x < b->model.count ? tuple[x] : lsdl_domain_nearest(d, 0);
    known[x] = x < b->model.count || lsdl_is_fixed(d);
  }
  for (int32_t id = 0; id < b->store.constraints.count; id++) {
    const lsdl_constraint *c = b->store.constraints.at[id];
    rig r;
    for (int32_t i = 0; i < c->arity && i < MAX_ARITY; i++) values[i] = all[c->scope[i]];
    open_rig(&r, &b->store, c, values);
    for (int32_t i = 0; i < c->arity; i++) {
      if (known[c->scope[i]]) continue;
      if (is_computable(&r, i)) feed(&r, i, all[c->scope[i]] = r.ops->compute(&r.gauge, i));
      else *guessed = true;
      known[c->scope[i]] = true;
    }
    accepted &= !r.gauge.violation;
    close_rig(&r);
  }
  for (lsdl_var x = 0; x < b->store.domains.count; x++)
    accepted &= lsdl_contains(lsdl_dom(&b->store, x), all[x]);
  return accepted;
}

static void violation_is_zero_exactly_on_solutions(void) {
  bench b;
  open_bench(&b);
  lsdl_status posted = lsdl_outcome(&b.store, post_on_bench(&b, one_in(2)));
  /* At the edges, an auxiliary variable's value may not be representable. */
  bool guessed = b.model.climate == EDGE_DOMAINS && b.store.domains.count > b.model.count;
  for (int32_t t = 0; posted != LSDL_OVERFLOW && t < b.model.tuple_count; t++) {
    bool holds = instance_holds(&b.instance, b.model.tuples[t]) == LSDL_OK;
    bool accepted = posted == LSDL_OK && gauges_accept(&b, b.model.tuples[t], &guessed);
    CHECK(accepted == holds || (holds && guessed));
  }
  close_bench(&b);
}

/* Mostly a probe, but gauges must also cope with values outside the domains. */
static int64_t draw_value(const bench *b, const lsdl_constraint *c, int32_t position) {
  if (one_in(30)) return one_in(2) ? LSDL_MAX_VALUE : -LSDL_MAX_VALUE;
  lsdl_var x = c->scope[one_in(8) ? draw_index(c->arity) : position];
  if (x >= b->model.count || one_in(12)) return draw(-9, 9);
  return b->model.tuples[draw_index(b->model.tuple_count)][x];
}

static void check_violation(rig *r) {
  const lsdl_constraint *c = r->gauge.constraint;
  rig fresh;
  open_rig(&fresh, r->store, c, r->values);
  CHECK(r->gauge.violation >= 0 && r->gauge.violation == fresh.gauge.violation);
  CHECK(!fresh.gauge.surcharge && (r->gauge.violation || !r->gauge.surcharge));
  close_rig(&fresh);
  CHECK(!r->gauge.violation == (c->kind->holds(c, r->values, &r->store->scratch) == LSDL_OK));
  CHECK(!r->gauge.violation == !cost_of(r));
  int64_t offset;
  if (r->ops->is_disequality && r->ops->is_disequality(c, &offset))
    CHECK(!r->gauge.violation == (r->values[0] != (lsdl_wide)r->values[1] + offset));
}

static bool is_blamed(const rig *r, int32_t position) {
  if (!r->ops->blame || !r->gauge.violation) return true;
  int32_t positions[MAX_ARITY], count = r->ops->blame(&r->gauge, positions);
  bool listed[MAX_ARITY] = {0};

  for (int32_t i = 0; i < count; i++) {
    CHECK(positions[i] >= 0 && positions[i] < r->gauge.constraint->arity && !listed[positions[i]]);
    listed[positions[i]] = true;
  }
  return listed[position];
}

/* Trials cost what price says, gain nothing where there is no blame, and leave
 * no trace. */
static void check_trials(const bench *b, rig *r, int32_t position) {
  int64_t candidates[CANDIDATES], current = r->values[position], violation = r->gauge.violation;
  lsdl_cost costs[CANDIDATES], before = cost_of(r);
  bool blamed = is_blamed(r, position);
  for (int32_t i = 0; i < CANDIDATES; i++)
    candidates[i] = i ? draw_value(b, r->gauge.constraint, position) : current, costs[i] = 100;
  if (r->ops->price) r->ops->price(&r->gauge, position, candidates, CANDIDATES, costs);
  for (int32_t i = CANDIDATES - 1; i >= 0; i--) {
    feed(r, position, candidates[i]);
    CHECK(!r->ops->price || costs[i] == 100 + cost_of(r));
    CHECK(blamed || r->gauge.violation >= violation);
  }
  CHECK(cost_of(r) == before);
}

static void check_suggestions(const rig *r, int32_t position) {
  int64_t values[LSDL_MAX_SUGGESTIONS];
  int32_t count = r->ops->suggest ? r->ops->suggest(&r->gauge, position, &dice, values) : 0;
  CHECK(count >= 0 && count <= LSDL_MAX_SUGGESTIONS);
  for (int32_t i = 0; i < count; i++) CHECK(lsdl_is_value(values[i]));
}

/* A solution's outputs can be found again, whatever the computable positions
 * hold. */
static void check_compute(const bench *b, rig *r) {
  const lsdl_constraint *c = r->gauge.constraint;
  int64_t solution[MAX_ARITY];
  memcpy(solution, r->values, sizeof solution);
  for (int32_t i = 0; i < c->arity; i++)
    if (is_computable(r, i)) feed(r, i, draw_value(b, c, i));
  for (int32_t i = 0; i < c->arity; i++) {
    if (!is_computable(r, i)) continue;
    CHECK(r->ops->compute(&r->gauge, i) == solution[i]);
    feed(r, i, solution[i]);
  }
}

static void check_swap(rig *r) {
  bool tight = false;
  int32_t count = r->ops->swappable ? r->ops->swappable(&r->gauge, &tight) : 0;
  CHECK(count <= r->gauge.constraint->arity);
  if (count <= 0) return;
  int32_t i = draw_index(count), j = draw_index(count);
  int64_t violation = r->gauge.violation, value = r->values[i];
  feed(r, i, r->values[j]);
  CHECK(!tight || violation || r->gauge.violation || value == r->values[j]);
  feed(r, j, value);
  CHECK(r->gauge.violation == violation);
}

static void check_multipliers(rig *r) {
  lsdl_cost before = cost_of(r);
  if (r->ops->raise && r->gauge.violation && one_in(2)) {
    r->ops->raise(&r->gauge, (int32_t)draw(1, 5));
    CHECK(cost_of(r) > before);
  } else if (r->ops->decay && one_in(4)) {
    r->ops->decay(&r->gauge, draw_index(3));
    CHECK(cost_of(r) < before || !r->gauge.surcharge);
  }
}

static void walk(bench *b, const lsdl_constraint *c) {
  int64_t values[MAX_ARITY];
  for (int32_t i = 0; i < c->arity && i < MAX_ARITY; i++) values[i] = draw_value(b, c, i);
  rig r = {0};
  open_rig(&r, &b->store, c, values);
  for (int32_t step = 0; c->arity && step < 40; step++) {
    int32_t position = draw_index(c->arity);
    check_violation(&r);
    check_multipliers(&r);
    check_trials(b, &r, position);
    check_suggestions(&r, position);
    check_swap(&r);
    if (!r.gauge.violation) check_compute(b, &r);
    int64_t value = is_computable(&r, position) && one_in(2) ? r.ops->compute(&r.gauge, position)
                                                             : draw_value(b, c, position);
    CHECK(lsdl_is_value(value));
    feed(&r, position, value);
  }
  close_rig(&r);
}

static void operations_agree_along_a_walk(void) {
  bench b;
  open_bench(&b);
  bool posted = post_on_bench(&b, true);
  for (int32_t id = 0; posted && id < b.store.constraints.count; id++)
    walk(&b, b.store.constraints.at[id]);
  close_bench(&b);
}

static void grades_rise_with_the_violation(void) {
  lsdl_gauge g = {.scale = draw_index(62)};
  int64_t violation = lsdl_clamp((INT64_C(1) << draw_index(63)) + draw(0, 1));
  CHECK(lsdl_grade(&g, violation) > 0 && lsdl_grade(&g, violation) < 1 << 25);
  CHECK(lsdl_grade(&g, draw(0, violation)) <= lsdl_grade(&g, violation));
  CHECK(lsdl_grade(&g, violation - 1) <= lsdl_grade(&g, violation));
}

void add_gauges_tests(void) {
  SPECIMEN_PROPERTY(violation_is_zero_exactly_on_solutions, 200);
  SPECIMEN_PROPERTY(operations_agree_along_a_walk, 200);
  PROPERTY(grades_rise_with_the_violation, 5000);
}
