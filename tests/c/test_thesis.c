/* What the tests of the thesis's algorithms share. */
#include "test_thesis.h"

#include "audit.h"
#include "scenario.h"
#include "shorthand.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_MEMBER = 63 };

static const lsdl_var all_variables[MAX_CLUSTERS] = {0, 1, 2, 3, 4, 5, 6, 7};

/* Equations 7.7 to 7.12. */
static int64_t comparison_violation(int64_t x, lsdl_operator relation, int64_t y) {
  switch (relation) {
  case LSDL_EQUAL: return llabs(x - y);
  case LSDL_UNEQUAL: return x == y;
  case LSDL_LESS: return x >= y ? x - y + 1 : 0;
  case LSDL_AT_MOST: return x > y ? x - y : 0;
  case LSDL_GREATER: return x <= y ? y - x + 1 : 0;
  default: return x < y ? y - x : 0;
  }
}

static bool in_set(const rule *r, int64_t member) { return r->set >> member & 1; }

int64_t incompatibility(const rule *r, const int64_t *values) {
  int64_t z[MAX_TERMS] = {0}, sum = 0, matches = 0, members = 0;
  for (int32_t i = 0; i < r->arity; i++) z[i] = values[r->variables[i]];
  for (int32_t i = 0; i < r->arity - (r->form == COUNTED); i++) {
    sum += r->numbers[i] * z[i], matches += z[i] == r->numbers[i];
    if (r->form == AMONG || r->form == COUNTED) members += in_set(r, z[i] + r->numbers[i]);
  }
  switch (r->form) {
  case LINEAR: return comparison_violation(sum, r->relation, r->constant);
  case DISTANCE: return comparison_violation(llabs(z[0] - z[1]), r->relation, r->constant);
  case TABLE: return !in_set(r, (z[0] - 1) * MAX_LABELS + z[1] - 1);
  case ILLEGAL: return matches == r->arity;              /* 7.13 */
  case COUNTED: return llabs(z[r->arity - 1] - members); /* 7.16 */
  default: /* 7.17, of which 7.14 and 7.15 each have one half */
    return members < r->low ? r->low - members : members > r->high ? members - r->high : 0;
  }
}

void add_rule(problem *p, rule r) {
  CHECK(p->rule_count < MAX_RULES);
  p->rules[p->rule_count++] = r;
}

static rule draw_binary_rule(lsdl_var x, lsdl_var y) {
  rule r = {LINEAR, 2, {x, y}, {1, -1}, LSDL_UNEQUAL, .constant = draw(-1, 1)};
  switch (draw_index(6)) {
  case 0: r.relation = (lsdl_operator)draw(LSDL_EQUAL, LSDL_AT_LEAST); break;
  case 1: r.form = DISTANCE, r.constant = draw(0, 2); break;
  case 2:
  case 3:
    r.form = TABLE, r.set = 1;
    for (int32_t pair = 1; pair < MAX_LABELS * MAX_LABELS; pair++)
      r.set |= (uint64_t)!one_in(3) << pair;
    break;
  default: break;
  }
  return r;
}

void draw_binary_problem(problem *p) {
  *p = (problem){.count = (int32_t)draw(3, MAX_CLUSTERS)};
  for (lsdl_var x = 0; x < p->count; x++) {
    p->sizes[x] = (int32_t)draw(2, MAX_LABELS);
    for (lsdl_var y = 0; y < x; y++)
      if (!one_in(3)) add_rule(p, one_in(2) ? draw_binary_rule(x, y) : draw_binary_rule(y, x));
  }
}

void draw_assignment(const problem *p, int64_t *values) {
  for (lsdl_var x = 0; x < p->count; x++) values[x] = draw(1, p->sizes[x]);
}

static lsdl_operand constant(int64_t value) { return (lsdl_operand){LSDL_NO_VAR, value}; }

static bool post_arithmetic(lsdl_store *store, const rule *r) {
  lsdl_node nodes[4 * MAX_TERMS + 2], *end = nodes;
  *end++ = (lsdl_node){.op = r->relation};
  if (r->form == DISTANCE) *end++ = (lsdl_node){.op = LSDL_ABS};
  for (int32_t i = 0; i < r->arity; i++) {
    if (i + 1 < r->arity) *end++ = (lsdl_node){.op = LSDL_ADD};
    *end++ = (lsdl_node){.op = LSDL_MULTIPLY};
    *end++ = (lsdl_node){.op = LSDL_CONSTANT, .value = r->numbers[i]};
    *end++ = (lsdl_node){.op = LSDL_VARIABLE, .value = r->variables[i]};
  }
  *end++ = (lsdl_node){.op = LSDL_CONSTANT, .value = r->constant};
  return lsdl_post_comparison(store, nodes, (int32_t)(end - nodes));
}

static bool post_rule(lsdl_store *store, const rule *r) {
  if (r->form == LINEAR || r->form == DISTANCE) return post_arithmetic(store, r);
  lsdl_operand variables[MAX_TERMS], numbers[MAX_TERMS], members[2 * (MAX_MEMBER + 1)];
  lsdl_operand bounds[] = {constant(r->low), constant(r->high)}, width = constant(2);
  for (int32_t i = 0; i < r->arity; i++)
    variables[i] = (lsdl_operand){r->variables[i], 0}, numbers[i] = constant(r->numbers[i]);
  lsdl_operands terms = {variables, r->arity}, offsets = {numbers, r->arity}, set = {members, 0};
  for (int32_t member = 0; member <= MAX_MEMBER; member++) {
    if (!in_set(r, member)) continue;
    members[set.count++] = constant(r->form == TABLE ? member / MAX_LABELS + 1 : member);
    if (r->form == TABLE) members[set.count++] = constant(member % MAX_LABELS + 1);
  }
  if (r->form == TABLE)
    return post_named(store, "tables", (lsdl_operands[]){{&width, 1}, terms, set});
  if (r->form == ILLEGAL) return post_named(store, "illegal", (lsdl_operands[]){terms, offsets});
  if (r->form == COUNTED) {
    offsets.count = --terms.count;
    bounds[0] = bounds[1] = (lsdl_operand){r->variables[terms.count], 0};
  }
  return post_named(store, "among", (lsdl_operands[]){{bounds, 2}, terms, offsets, set});
}

lsdl_options thesis_options(lsdl_preset preset) {
  lsdl_options options = default_options();
  options.preset = preset, options.seed = draw(0, INT32_MAX);
  options.lazy = options.propagation = false;
  return options;
}

static void move_to(experiment *e, const int64_t *values) {
  CHECK(lsdl_searcher_hint(e->engine.searcher, all_variables, values, e->problem->count) ==
        LSDL_OK);
}

lsdl_random open_experiment(experiment *e, const problem *p, lsdl_options options,
                            const int64_t *start) {
  lsdl_store *store = &e->engine.store;
  e->problem = p, e->options = options;
  CHECK(lsdl_engine_init(&e->engine, &options));
  lsdl_random generator = generator_of(e);
  for (lsdl_var x = 0; x < p->count; x++) new_range(store, 1, p->sizes[x]);
  for (int32_t i = 0; i < p->rule_count; i++) {
    lsdl_begin_post(store, false);
    CHECK(settle(store, post_rule(store, &p->rules[i])) == LSDL_OK);
  }
  CHECK(lsdl_component_gather(store, &e->engine.component, all_variables, p->count));
  if (start) move_to(e, start);
  iterate(e, 0);
  return generator;
}

void close_experiment(experiment *e) { lsdl_engine_release(&e->engine); }

bool iterate(experiment *e, int64_t iterations) {
  e->options.max_iterations = iterations;
  lsdl_status status = lsdl_engine_solve(&e->engine, &e->options);
  CHECK(status == LSDL_OK || status == LSDL_LIMIT);
  return status == LSDL_OK;
}

const int64_t *assignment_of(const experiment *e) {
  return lsdl_searcher_values(e->engine.searcher);
}

bool is_at(const experiment *e, const int64_t *values) {
  return !memcmp(assignment_of(e), values, (size_t)e->problem->count * sizeof *values);
}

lsdl_random generator_of(const experiment *e) { return e->engine.searcher->random; }

int64_t lagrangian_at(experiment *e, const int64_t *values) {
  int64_t own[MAX_CLUSTERS];
  memcpy(own, assignment_of(e), (size_t)e->problem->count * sizeof *own);
  move_to(e, values);
  int64_t value = (int64_t)lagrangian(e->engine.searcher);
  move_to(e, own);
  return value;
}

void add_thesis_tests(void) { add_genet_tests(), add_general_tests(); }
