#include "search/schedule/appraisal.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/formula.h"
#include "constraints/arithmetic/linear.h"

typedef struct {
  const lsdl_store *store;
  const lsdl_network *net;
  lsdl_appraisal *a;
  bool *known, *is_input; /* by variable */
  int32_t *unknowns;      /* by constraint, while it waits to become a step */
  const lsdl_constraint **ready;
  int32_t ready_count, widest, largest;
} planner;

static bool can_compute(const lsdl_store *store, const lsdl_constraint *c, int32_t position) {
  const lsdl_domain *d = lsdl_dom(store, c->scope[position]);
  const lsdl_linear *sum = lsdl_as_linear(c);
  int32_t sign;
  int64_t offset;
  if (sum)
    return sum->relation == LSDL_SUM_EQUAL ||
           (sum->relation == LSDL_SUM_AT_MOST && sum->coefficients[position] < 0);
  return lsdl_is_shift(c, &sign, &offset) || (lsdl_as_formula(c) && c->output == position) ||
         (d->min == 0 && d->max == 1);
}

static void note_input(planner *p, lsdl_var x) {
  if (p->net->anchors[x].instant < 0 || p->is_input[x]) return;
  p->is_input[x] = true, p->a->inputs[p->a->input_count++] = x;
}

static void add_step(planner *p, const lsdl_constraint *c) {
  lsdl_derivation step = {.constraint = c, .output = -1};
  for (int32_t i = 0; i < c->arity; i++)
    if (!p->known[c->scope[i]]) step.output = i;
  if (step.output >= 0 && !can_compute(p->store, c, step.output)) return;
  p->unknowns[c->id] = -1;
  for (int32_t i = 0; i < c->arity; i++) note_input(p, c->scope[i]);
  int32_t nodes = lsdl_as_formula(c) ? lsdl_as_formula(c)->nodes->size : 0;
  p->widest = LSDL_MAX(p->widest, c->arity), p->largest = LSDL_MAX(p->largest, nodes);
  p->a->work += 20 + 4 * (int64_t)c->arity + 6 * (int64_t)nodes;
  if (step.output >= 0) {
    lsdl_var x = c->scope[step.output];
    step.bounds = lsdl_bounds(lsdl_dom(p->store, x)), p->known[x] = true;
    LSDL_EACH_WATCHER(other, p->store, x) {
      if (p->unknowns[other->id] > 0 && --p->unknowns[other->id] <= 1)
        p->ready[p->ready_count++] = other;
    }
  }
  p->a->steps[p->a->step_count++] = step;
}

bool lsdl_prepare_appraisal(const lsdl_quest *q, const lsdl_network *net, const bool *covered,
                            lsdl_arena *memory, lsdl_appraisal *a) {
  const lsdl_store *store = q->store;
  int32_t variables = store->domains.count, constraints = q->component->constraints.count;
  planner p = {store, net, .a = a};
  *a = (lsdl_appraisal){.objective = LSDL_NO_VAR, .work = 2 * lsdl_network_size(net)};
  if (!LSDL_TAKE(memory, p.known, variables) || !LSDL_TAKE(memory, p.is_input, variables) ||
      !LSDL_TAKE(memory, a->values, variables) || !LSDL_TAKE(memory, a->inputs, variables) ||
      !LSDL_TAKE(memory, p.unknowns, store->constraints.count) ||
      !LSDL_TAKE(memory, p.ready, 2 * (int64_t)constraints) ||
      !LSDL_TAKE(memory, a->steps, constraints))
    return false;
  for (lsdl_var x = 0; x < variables; x++) {
    a->values[x] = lsdl_dom(store, x)->min;
    p.known[x] = net->anchors[x].instant >= 0 || lsdl_is_fixed(lsdl_dom(store, x));
  }
  LSDL_EACH_ID(id, &q->component->constraints) {
    const lsdl_constraint *c = store->constraints.at[id];
    for (int32_t i = 0; i < c->arity; i++) p.unknowns[id] += !p.known[c->scope[i]];
    if (c->standing != LSDL_ACTIVE || (covered[id] && !p.unknowns[id])) p.unknowns[id] = -1;
    else if (p.unknowns[id] <= 1) p.ready[p.ready_count++] = c;
  }
  for (int32_t i = 0; i < p.ready_count; i++)
    if (p.unknowns[p.ready[i]->id] >= 0) add_step(&p, p.ready[i]);
  if (q->objective != LSDL_NO_VAR && p.known[q->objective])
    note_input(&p, a->objective = q->objective);
  return LSDL_TAKE(memory, a->tuple, p.widest) && LSDL_TAKE(memory, a->results, p.largest);
}

static lsdl_wide total(const lsdl_linear *sum, const int64_t *tuple) {
  lsdl_wide result = sum->constant;
  for (int32_t i = 0; i < sum->base.arity; i++)
    result += (lsdl_wide)sum->coefficients[i] * tuple[i];
  return result;
}

/* The output's value, given a tuple that has 0 in its place. */
static lsdl_wide compute(lsdl_store *store, const lsdl_appraisal *a, const lsdl_derivation *step) {
  const lsdl_constraint *c = step->constraint;
  const lsdl_linear *sum = lsdl_as_linear(c);
  if (sum) {
    lsdl_wide value = lsdl_ceil_div(total(sum, a->tuple), -sum->coefficients[step->output]);
    return sum->relation == LSDL_SUM_EQUAL ? value : LSDL_MAX(value, step->bounds.low);
  }
  const lsdl_formula *f = lsdl_as_formula(c);
  if (f && c->output == step->output)
    return lsdl_evaluate(f->nodes + f->definition, a->tuple, a->results) == LSDL_OK ? a->results[0]
                                                                                    : 0;
  int32_t sign;
  int64_t offset;
  if (lsdl_is_shift(c, &sign, &offset))
    return step->output ? sign * (a->tuple[0] - offset) : sign * a->tuple[1] + offset;
  return lsdl_try_tuple(store, c, a->tuple) != LSDL_OK;
}

/* Returns the violation. */
static int64_t take_step(lsdl_store *store, const lsdl_appraisal *a, const lsdl_derivation *step) {
  const lsdl_constraint *c = step->constraint;
  for (int32_t i = 0; i < c->arity; i++)
    a->tuple[i] = i == step->output ? 0 : a->values[c->scope[i]];
  if (step->output < 0) {
    if (lsdl_try_tuple(store, c, a->tuple) == LSDL_OK) return 0;
    const lsdl_linear *sum = lsdl_as_linear(c);
    return sum ? LSDL_MAX(lsdl_clamp(lsdl_abs(total(sum, a->tuple))), 1) : 1;
  }
  int64_t value = a->values[c->scope[step->output]] = lsdl_clamp(compute(store, a, step));
  return lsdl_clamp(LSDL_MAX(LSDL_MAX(step->bounds.low - value, value - step->bounds.high), 0));
}

static lsdl_wide shortfall(const lsdl_arc *arcs, int32_t count, const int64_t *times) {
  lsdl_wide sum = 0;
  for (const lsdl_arc *arc = arcs; arc < arcs + count; arc++)
    sum += LSDL_MAX(times[arc->from] + arc->lag - times[arc->to], 0);
  return sum;
}

lsdl_score lsdl_appraise(lsdl_store *store, const lsdl_network *net, const lsdl_appraisal *a,
                         const int64_t *times) {
  lsdl_wide violation = shortfall(net->in, net->first_in[net->count], times) +
                        shortfall(net->returns, net->return_count, times);
  for (int32_t i = 0; i < net->count; i++)
    violation += LSDL_MAX(times[i] - net->instants[i].latest, 0);
  for (const lsdl_var *x = a->inputs; x < a->inputs + a->input_count; x++)
    a->values[*x] = times[net->anchors[*x].instant] + net->anchors[*x].offset;
  for (int32_t i = 0; i < a->step_count; i++) violation += take_step(store, a, &a->steps[i]);
  store->meter.work += a->work;
  return (lsdl_score){violation, a->objective == LSDL_NO_VAR ? 0 : a->values[a->objective]};
}
