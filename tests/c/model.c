#include "model.h"

#include "constraints/logic/capture.h"
#include "store/propagate.h"
#include "trace.h"

#include <stdio.h>
#include <stdlib.h>

climate draw_climate(void) {
  return one_in(2) ? SMALL_DOMAINS : one_in(3) ? EDGE_DOMAINS : LARGE_DOMAINS;
}

static probes draw_probes(climate climate, int32_t most) {
  probes p = {.count = one_in(12) ? 1 : (int32_t)draw(LSDL_MIN(2, most), most)};
  int64_t stride = one_in(5) ? draw(10, 60) : 1, gap = one_in(2) ? 1 : 2;
  int64_t value = stride * draw(-3, 1), sign = 1;
  if (climate == EDGE_DOMAINS && one_in(2)) {
    int64_t edge = one_in(2) ? LSDL_MAX_VALUE : one_in(2) ? LSDL_MAX_VALUE / 2 : INT32_MAX;
    value = draw(0, 1) - edge, sign = one_in(2) ? -1 : 1;
  }
  for (int32_t i = 0; i < p.count; i++, value += stride * draw(1, gap)) p.at[i] = sign * value;
  return p;
}

/* The reaches lie on both sides of the sizes at which masks, matrices and rows
 * end. */
static lsdl_interval draw_hull(climate climate, int64_t centre) {
  static const int64_t reaches[] = {5, 12, 33, 70, 140, 600, 1000000};
  if (climate == SMALL_DOMAINS || one_in(4)) return (lsdl_interval){1, 0};
  int64_t reach = reaches[draw_index(LSDL_LENGTH(reaches))];
  if (climate == EDGE_DOMAINS && one_in(4)) reach = LSDL_MAX_VALUE;
  lsdl_interval hull = {lsdl_clamp(centre - reach), lsdl_clamp(centre + reach)};
  if (one_in(8)) hull.low = -LSDL_UNBOUNDED;
  if (one_in(8)) hull.high = LSDL_UNBOUNDED;
  return hull;
}

static int64_t count_tuples(const model *m) {
  int64_t count = 1;
  for (int32_t v = 0; v < m->count; v++) count *= m->variables[v].probes.count;
  return count;
}

static void list_tuples(model *m) {
  int64_t all = count_tuples(m);
  m->exhaustive = m->climate == SMALL_DOMAINS && all <= MAX_TUPLES;
  m->tuple_count = (int32_t)LSDL_MIN(all, MAX_TUPLES);
  for (int32_t t = 0; t < m->tuple_count; t++) {
    int64_t digits = all <= MAX_TUPLES ? t : draw(0, all - 1);
    for (int32_t v = 0; v < m->count; v++) {
      const probes *p = &m->variables[v].probes;
      m->tuples[t][v] = p->at[digits % p->count], digits /= p->count;
    }
  }
}

void draw_model(model *m, climate climate, int32_t count, bool exhaustive) {
  m->climate = climate, m->count = count;
  /* Equal domains give rows that are laid out alike, which have their own code.
   */
  bool alike = one_in(3);
  for (int32_t v = 0; v < count; v++) {
    variable *next = &m->variables[v];
    next->probes = draw_probes(climate, MAX_PROBES);
    next->hull = draw_hull(climate, next->probes.at[0]);
    if (v && alike && !one_in(8)) *next = m->variables[0];
  }
  while (exhaustive && count_tuples(m) > MAX_TUPLES) {
    probes *p = &m->variables[draw_index(count)].probes;
    p->count -= p->count > 2 || (p->count == 2 && one_in(20));
  }
  list_tuples(m);
}

bool variable_has(const variable *v, int64_t value) {
  for (int32_t i = 0; i < v->probes.count; i++)
    if (v->probes.at[i] == value) return true;
  return v->hull.low <= value && value <= v->hull.high;
}

bool declare(lsdl_store *store, const variable *v, lsdl_var *x) {
  lsdl_interval parts[MAX_PROBES + 1];
  int32_t count = 0;
  for (; count < v->probes.count; count++)
    parts[count] = (lsdl_interval){v->probes.at[count], v->probes.at[count]};
  if (v->hull.low <= v->hull.high) parts[count++] = v->hull;
  qsort(parts, (size_t)count, sizeof *parts, lsdl_compare_intervals);
  *x = lsdl_new_variable(store, false);
  if (*x == LSDL_NO_VAR || !lsdl_keep_intervals(store, *x, parts, count)) return false;
  if (tracing) print_domain(store, *x);
  return true;
}

/* Mostly distinct variables, as far as there are any. */
static void draw_operands(instance *c, const model *m, const int32_t *variables, int32_t count) {
  uint32_t used = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    int32_t v = variables[draw_index(count)];
    for (int32_t tries = 0; tries < 6 && used >> v & 1; tries++) v = variables[draw_index(count)];
    c->operands[i] = (lsdl_operand){v, 0}, c->probes[i] = m->variables[v].probes;
    if (one_in(12)) {
      c->operands[i] = (lsdl_operand){LSDL_NO_VAR, nearby_value(c, i)};
      c->probes[i] = (probes){{c->operands[i].value}, 1};
    } else {
      used |= 1U << v;
    }
  }
}

/* Such an expression can overflow even on small domains. */
static bool grows_exponentially(const instance *c) {
  for (int32_t i = 0; i < c->node_count; i++) {
    lsdl_operator op = c->nodes[i].op;
    if (op != LSDL_POWER && op != LSDL_SHIFT_LEFT && op != LSDL_SHIFT_RIGHT) continue;
    int32_t exponent = i + 1;
    for (int32_t missing = 1; missing; exponent++)
      missing += lsdl_operand_count(c->nodes[exponent].op) - 1;
    if (c->nodes[exponent].op != LSDL_CONSTANT) return true;
  }
  return false;
}

void draw_instance(instance *c, const specimen *specimen, const model *m, const int32_t *variables,
                   int32_t count) {
  for (bool decidable = false; !decidable;) {
    c->specimen = specimen, c->number_count = c->node_count = 0;
    c->arity = (int32_t)draw(specimen->min_arity, specimen->max_arity);
    draw_operands(c, m, variables, count);
    if (specimen->draw) specimen->draw(c);
    decidable = m->climate != SMALL_DOMAINS || !grows_exponentially(c);
    for (int32_t t = 0; decidable && t < m->tuple_count; t++)
      decidable = instance_holds(c, m->tuples[t]) != LSDL_OVERFLOW;
  }
}

lsdl_status instance_holds(const instance *c, const int64_t *tuple) {
  int64_t values[MAX_OPERANDS];
  for (int32_t i = 0; i < c->arity; i++)
    values[i] =
        c->operands[i].var == LSDL_NO_VAR ? c->operands[i].value : tuple[c->operands[i].var];
  return c->specimen->holds(c, values);
}

bool post_captured(lsdl_store *store, const instance *c, const lsdl_var *ids, bool reified) {
  lsdl_var truth = reified ? lsdl_new_variable(store, true) : 0, stand_ins[MAX_VARIABLES];
  if (truth == LSDL_NO_VAR) return false;
  if (tracing) printf(reified ? "reified " : "assumed ");
  lsdl_capture capture;
  lsdl_begin_capture(&capture, store);
  bool posted = true;
  for (int32_t i = 0; posted && i < c->arity; i++) {
    lsdl_var v = c->operands[i].var;
    posted = v == LSDL_NO_VAR || (stand_ins[v] = lsdl_stand_in(&capture, ids[v])) != LSDL_NO_VAR;
  }
  posted = posted && post_instance(store, c, stand_ins, true);
  posted = reified ? lsdl_reify_captured(&capture, posted, truth) && lsdl_propagate(store) &&
                         lsdl_fix(store, truth, 1)
                   : lsdl_assume_captured(&capture, posted) && lsdl_awaken(store);
  lsdl_arena_rewind(&store->scratch, 0);
  return posted;
}

bool post_instance(lsdl_store *store, const instance *c, const lsdl_var *ids, bool eager) {
  lsdl_operand operands[MAX_OPERANDS];
  for (int32_t i = 0; i < c->arity; i++) {
    operands[i] = c->operands[i];
    if (operands[i].var != LSDL_NO_VAR) operands[i].var = ids[operands[i].var];
  }
  if (tracing) print_post(c, operands, eager);
  lsdl_begin_post(store, eager);
  bool posted = c->specimen->post(store, c, operands);
  lsdl_arena_rewind(&store->scratch, 0);
  return posted;
}

uint64_t fingerprint(const lsdl_store *store) {
  uint64_t hash = digest(0, (int64_t)store->memory.top);
  for (lsdl_var x = 0; x < store->domains.count; x++) {
    hash = digest(digest(hash, lsdl_watcher_count(store, x)), lsdl_domain_size(lsdl_dom(store, x)));
    LSDL_EACH_RUN(run, lsdl_dom(store, x)) { hash = digest(digest(hash, run.low), run.high); }
  }
  for (int32_t id = 0; id < store->constraints.count; id++)
    hash = digest(digest(hash, store->constraints.at[id]->standing),
                  store->constraints.at[id]->queued);
  return hash;
}

static const int32_t identity[MAX_VARIABLES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};

void open_bench(bench *b) {
  const specimen *specimen = specimen_at(current_subject());
  int32_t count = LSDL_MIN(specimen->max_arity, 5);
  climate climate = draw_climate();
  draw_model(&b->model, climate, count, climate == SMALL_DOMAINS);
  draw_instance(&b->instance, specimen, &b->model, identity, count);
  lsdl_store_init(&b->store);
  for (lsdl_var v = 0, x; v < count; v++)
    CHECK(declare(&b->store, &b->model.variables[v], &x) && x == v);
}

void close_bench(bench *b) {
  lsdl_store_release(&b->store);
  CHECK(b->store.heap.used == 0);
}

bool post_on_bench(bench *b, bool eager) {
  return post_instance(&b->store, &b->instance, identity, eager);
}

lsdl_status settle(lsdl_store *store, bool changed) {
  return lsdl_outcome(store, changed && lsdl_propagate(store));
}
