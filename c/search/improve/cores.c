/* Core-guided search (Andres, Kaufmann, Matheis and Schaub, 2012). It assumes the heavier terms of
 * the objective at their cheapest. A set of terms that cannot all be so raises the floor, and gives
 * part of its weight to a new term: its sum. */
#include "search/improve/improvers.h"
#include "search/improve/proving.h"

enum { TRIMMINGS = 3, TRIMMING_CONFLICTS = 50, EXHAUSTING_CONFLICTS = 300 };

#define MAX_TOTAL (INT64_C(1) << 58)

/* A core whose sum has no integer yet: its terms are among the members. */
typedef struct {
  int64_t weight, least;
  int32_t first, count;
} core;

/* The objective is the constant, plus the terms, plus the cores. Weights are positive. */
typedef struct {
  lsdl_products terms;
  lsdl_wide constant;
  LSDL_VECTOR(core) cores;
  LSDL_VECTOR(lsdl_integer) members;
  int64_t stratum; /* the least weight that is assumed */
  int64_t generation;
  lsdl_literal context;
  lsdl_wide published; /* the floor when the prover last got this form of the objective */
} relaxation;

static bool restart(lsdl_quest *q, relaxation *r) {
  lsdl_learner *l = &q->prover->learner;
  r->terms.count = r->cores.count = r->members.count = 0, r->stratum = 0;
  r->constant = q->sum.constant, r->published = q->floor;
  r->generation = q->prover->generation, r->context = q->prover->encoder.context;
  lsdl_wide magnitude = 0;
  LSDL_EACH(const lsdl_term, t, q->sum.terms) {
    lsdl_integer x = lsdl_integer_of(q->prover, t->var);
    int64_t weight = (int64_t)lsdl_abs(t->coefficient);
    LSDL_APPEND(l, r->terms, (lsdl_product){weight, t->coefficient > 0 ? x : lsdl_opposite(x)});
    r->stratum = LSDL_MAX(r->stratum, weight);
    lsdl_wide size = lsdl_abs(lsdl_bound_before(l, x.view, 0)) + lsdl_abs(x.offset) +
                     lsdl_abs(lsdl_bound_before(l, x.view ^ 1, 0));
    if (q->sum.terms.count > 1 && (magnitude += weight * (size + 1)) > MAX_TOTAL) return false;
  }
  return true;
}

/* At the premises' level. */
static void raise_floor(lsdl_quest *q, const relaxation *r) {
  const lsdl_learner *l = &q->prover->learner;
  lsdl_wide floor = r->constant;
  LSDL_EACH(const lsdl_product, t, r->terms)
    floor += (lsdl_wide)t->coefficient * lsdl_lowest(l, t->x);
  LSDL_EACH(const core, c, r->cores) floor += (lsdl_wide)c->weight * c->least;
  q->floor = LSDL_MAX(q->floor, LSDL_MIN(floor, lsdl_best_cost(q)));
  q->store->meter.work += 5 * (int64_t)(r->terms.count + r->cores.count);
}

/* Keeps a bound that holds for all better solutions. */
static void conclude(lsdl_quest *q, lsdl_literal bound) {
  lsdl_prover *p = q->prover;
  lsdl_backjump(&p->learner, 0);
  lsdl_add_ternary(&p->encoder, p->encoder.context,
                   lsdl_at_least(lsdl_cost_integer(q), lsdl_best_cost(q)), bound);
}

/* Raises an integer's bound in steps that double, while that is easy. */
static lsdl_status exhaust(lsdl_quest *q, lsdl_integer x, int64_t until) {
  lsdl_learner *l = &q->prover->learner;
  lsdl_status status;
  for (int64_t step = 0; (status = lsdl_update_prover(q, 1)) == LSDL_OK; step = 2 * step + 1) {
    lsdl_literal low = lsdl_at_most(x, (lsdl_wide)lsdl_lowest(l, x) + step);
    if (lsdl_is_true(l, low) || step > MAX_TOTAL) break;
    lsdl_clear_assumptions(l, false), lsdl_add_assumption(l, low);
    status = lsdl_ask_prover(q, 1, until, EXHAUSTING_CONFLICTS);
    if (status != LSDL_FAILED) return status == LSDL_LIMIT && !q->prover->unfit ? LSDL_OK : status;
    conclude(q, lsdl_not(low));
  }
  return status;
}

/* Gives each waiting core its sum. They wait so that those of one round share no weight. */
static lsdl_status relax(lsdl_quest *q, relaxation *r, int64_t until) {
  lsdl_encoder *e = &q->prover->encoder;
  int32_t first = r->terms.count;
  lsdl_backjump(e->l, 0);
  LSDL_EACH(const core, c, r->cores) {
    int32_t start = e->terms.count;
    for (int32_t i = 0; i < c->count; i++) lsdl_add_term(e, 1, r->members.at[c->first + i]);
    lsdl_product total = {c->weight, lsdl_sum_integer(e, start)};
    conclude(q, lsdl_at_least(total.x, c->least)), LSDL_APPEND(e->l, r->terms, total);
  }
  r->cores.count = r->members.count = 0;
  lsdl_status status = LSDL_OK;
  for (int32_t i = first; status == LSDL_OK && i < r->terms.count; i++)
    if (e->l->meter->work < until) status = exhaust(q, r->terms.at[i].x, until);
  return status;
}

/* A core in another order is often smaller. Leaves it as the assumptions. */
static lsdl_status trim(lsdl_quest *q, int64_t until) {
  lsdl_learner *l = &q->prover->learner;
  for (int32_t round = 0, size = INT32_MAX;; round++) {
    lsdl_clear_assumptions(l, false);
    LSDL_EACH(const lsdl_literal, p, l->core) lsdl_add_assumption(l, *p);
    if (l->core.count <= 1 || l->core.count >= size || round == TRIMMINGS) return LSDL_OK;
    size = l->core.count;
    lsdl_status status = lsdl_ask_prover(q, 1, until, TRIMMING_CONFLICTS);
    if (status != LSDL_FAILED) return status == LSDL_LIMIT && !q->prover->unfit ? LSDL_OK : status;
  }
}

/* The assumptions are a core. Each is on a view of its own, which its slot then tells. */
static lsdl_status take_core(lsdl_quest *q, relaxation *r, int64_t until) {
  lsdl_learner *l = &q->prover->learner;
  core c = {INT64_MAX, 1, .first = r->members.count};
  lsdl_product *last = NULL;
  for (int32_t pass = 0; pass < 2; pass++) {
    for (int32_t i = 0; i < l->assumptions.count; i++) l->slots[l->assumptions.at[i].view] = i + 1;
    LSDL_EACH(lsdl_product, t, r->terms) {
      int32_t *slot = &l->slots[t->x.view ^ 1];
      if (!*slot || t->coefficient < r->stratum) continue;
      if (!pass) c.weight = LSDL_MIN(c.weight, t->coefficient), c.count++, last = t;
      else if (c.count > 1) t->coefficient -= c.weight, LSDL_APPEND(l, r->members, t->x);
      if (pass) c.least += t->x.offset - l->assumptions.at[*slot - 1].bound;
      *slot = 0;
    }
  }
  assert(c.count == l->assumptions.count || l->fault != LSDL_OK);
  if (!last) return LSDL_FAILED;
  if (c.count > 1) return LSDL_APPEND(l, r->cores, c), LSDL_OK;
  conclude(q, lsdl_at_least(last->x, c.least));
  return exhaust(q, last->x, until);
}

/* False if all terms are assumed already. */
static bool lower_stratum(relaxation *r) {
  int64_t next = 0;
  LSDL_EACH(const lsdl_product, t, r->terms)
    if (t->coefficient < r->stratum) next = LSDL_MAX(next, t->coefficient);
  if (next) r->stratum = LSDL_MAX(LSDL_MIN(next, r->stratum / 2), 1);
  return next;
}

static lsdl_status step(lsdl_quest *q, relaxation *r, int64_t until) {
  lsdl_learner *l = &q->prover->learner;
  lsdl_status status = lsdl_update_prover(q, 1);
  if (status != LSDL_OK) return status;
  raise_floor(q, r), lsdl_clear_assumptions(l, false);
  LSDL_EACH(const lsdl_product, t, r->terms)
    if (t->coefficient >= r->stratum && !lsdl_is_settled(l, t->x))
      lsdl_add_assumption(l, lsdl_at_most(t->x, lsdl_lowest(l, t->x)));
  if (!l->assumptions.count && r->cores.count) return relax(q, r, until);
  if (!l->assumptions.count && lower_stratum(r)) return LSDL_OK;
  /* The sums of the waiting cores may be what makes the rest easy. */
  status = lsdl_ask_prover(q, 1, until, r->cores.count ? EXHAUSTING_CONFLICTS : INT32_MAX);
  if (status == LSDL_FAILED)
    return (status = trim(q, until)) == LSDL_OK ? take_core(q, r, until) : status;
  if ((status != LSDL_OK && status != LSDL_LIMIT) || q->prover->unfit) return status;
  if (r->cores.count) return relax(q, r, until);
  if (status == LSDL_OK) lower_stratum(r);
  return status;
}

/* The new form of the objective has a floor of its own, and so prunes for every other search. */
static void publish(lsdl_quest *q, relaxation *r) {
  lsdl_encoder *e = &q->prover->encoder;
  if (q->floor <= r->published || r->cores.count || r->terms.count <= q->sum.terms.count) return;
  r->published = q->floor + (lsdl_best_cost(q) - q->floor) / 8;
  lsdl_backjump(e->l, 0);
  int32_t start = e->terms.count;
  LSDL_EACH(const lsdl_product, t, r->terms) lsdl_add_term(e, t->coefficient, t->x);
  lsdl_add_term(e, -1, lsdl_cost_integer(q));
  lsdl_require_at_most(e, e->context, start, -r->constant);
}

static lsdl_status run(lsdl_quest *q, void *self, int64_t until) {
  relaxation *r = self;
  lsdl_prover *p = q->prover;
  if (!lsdl_can_prove(q, until - q->store->meter.work)) return LSDL_LIMIT;
  lsdl_status status = lsdl_engage_prover(q, 1);
  if (status != LSDL_OK || p->capped) return status;
  if ((!r->stratum || r->generation != p->generation ||
       !lsdl_same_literal(r->context, p->encoder.context)) &&
      !restart(q, r))
    return LSDL_OK;
  while (status == LSDL_OK && (status = lsdl_quest_step(q, 0, until)) == LSDL_OK)
    status = step(q, r, until);
  if (status != LSDL_LIMIT || p->unfit) return status;
  if ((status = relax(q, r, 0)) == LSDL_OK) publish(q, r);
  return lsdl_prover_verdict(p, status == LSDL_OK ? LSDL_LIMIT : status);
}

static lsdl_status open(lsdl_quest *q, void **self) {
  return (*self = lsdl_alloc(&q->store->heap, 1, sizeof(relaxation))) ? LSDL_OK : LSDL_NO_MEMORY;
}

static void close(lsdl_quest *q, void *self) {
  relaxation *r = self;
  lsdl_heap *heap = &q->store->heap;
  LSDL_RELEASE(heap, r->terms), LSDL_RELEASE(heap, r->cores), LSDL_RELEASE(heap, r->members);
  lsdl_free(heap, r);
}

const lsdl_improver lsdl_cores = {open, run, close, "core-guided search"};
