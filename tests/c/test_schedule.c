/* Each improver for tasks and rectangles, on its own, against brute force. */
#include "constraints/arithmetic/linear.h"
#include "scenario.h"
#include "search/improve/improvers.h"
#include "search/schedule/improvers.h"
#include "shorthand.h"
#include "solve/strategy.h"
#include "store/propagate.h"

#define DECLARE(name) extern const lsdl_improver name;
LSDL_SCHEDULE_IMPROVERS(DECLARE)
#define ADDRESS(name) &(name),
static const lsdl_improver *const improvers[] = {LSDL_SCHEDULE_IMPROVERS(ADDRESS)};

enum { FEW_TASKS = 4, TASKS = 11, MAX_CHOICES = 4 * TASKS };

typedef enum { MACHINE, PAIRS, POOL, PLANE, PAIRED_PLANE, SHAPES } shape;

typedef enum {
  PLAIN,  /* few tasks, a makespan and precedences */
  MOTLEY, /* few tasks, with anything */
  LARGER  /* too many for brute force; a makespan, lags and holes */
} variety;

typedef struct {
  lsdl_engine engine;
  lsdl_store *store;
  variety variety;
  int32_t count;
  lsdl_operand starts[TASKS], sizes[TASKS], ends[TASKS], uses[TASKS], rows[TASKS];
  lsdl_var choices[MAX_CHOICES], objective;
  int32_t choice_count;
  int64_t weights[TASKS];
  bool is_makespan, posted;
} problem;

static lsdl_operand constant(int64_t value) { return (lsdl_operand){LSDL_NO_VAR, value}; }

static lsdl_operand choice(problem *p, int64_t low, int64_t high) {
  return (lsdl_operand){p->choices[p->choice_count++] = new_range(p->store, low, high), 0};
}

static lsdl_operand amount(problem *p, int64_t low, int64_t high) {
  int64_t value = draw(low, high);
  return p->variety == MOTLEY && one_in(8) ? choice(p, value, value + 1) : constant(value);
}

static lsdl_node leaf(lsdl_operand x) {
  return x.var == LSDL_NO_VAR ? (lsdl_node){LSDL_CONSTANT, 1, x.value}
                              : (lsdl_node){LSDL_VARIABLE, 1, x.var};
}

static lsdl_node *write_comparison(lsdl_node *at, lsdl_operand a, lsdl_operand b, lsdl_operator op,
                                   lsdl_operand c) {
  *at++ = (lsdl_node){op, 5, 0}, *at++ = (lsdl_node){LSDL_ADD, 3, 0};
  *at++ = leaf(a), *at++ = leaf(b), *at++ = leaf(c);
  return at;
}

/* a + b op c */
static void compare(problem *p, lsdl_operand a, lsdl_operand b, lsdl_operator op, lsdl_operand c) {
  lsdl_node nodes[MAX_NODES];
  int32_t count = (int32_t)(write_comparison(nodes, a, b, op, c) - nodes);
  p->posted = p->posted && lsdl_post_truth(p->store, nodes, count);
}

static void post_pairs(problem *p) {
  for (int32_t i = 0; i < p->count; i++)
    for (int32_t j = 0; j < i; j++) {
      if (p->variety != PLAIN && one_in(p->variety == LARGER ? 2 : 6)) continue;
      lsdl_node nodes[MAX_NODES] = {{LSDL_OR, 11, 0}};
      lsdl_node *next =
          write_comparison(nodes + 1, p->starts[i], p->sizes[i], LSDL_AT_MOST, p->starts[j]);
      write_comparison(next, p->ends[j], constant(p->variety != PLAIN && one_in(4)), LSDL_AT_MOST,
                       p->starts[i]);
      p->posted = p->posted && lsdl_post_truth(p->store, nodes, 11);
    }
}

static void post_paired_plane(problem *p) {
  const lsdl_operand *starts[] = {p->starts, p->rows}, *sizes[] = {p->sizes, p->uses};
  for (int32_t i = 0; i < p->count; i++)
    for (int32_t j = 0; j < i; j++) {
      if (p->variety != PLAIN && one_in(8)) continue;
      lsdl_node nodes[MAX_NODES] = {{LSDL_OR, 23, 0}, {LSDL_OR, 17, 0}, {LSDL_OR, 11, 0}};
      lsdl_node *next = nodes + 3;
      for (int32_t way = 0; way < 4; way++) {
        int32_t axis = way / 2, first = way % 2 ? i : j, second = i + j - first;
        lsdl_operator op = p->variety != PLAIN && one_in(12) ? LSDL_LESS : LSDL_AT_MOST;
        next = write_comparison(next, starts[axis][first], sizes[axis][first], op,
                                starts[axis][second]);
      }
      /* A longer formula would get Booleans, which brute force does not set. */
      if (lsdl_count_variable_nodes(nodes) <= LSDL_MAX_FORMULA_VARIABLES)
        p->posted = p->posted && lsdl_post_truth(p->store, nodes, nodes->size);
    }
}

static void post_resource(problem *p, shape kind) {
  lsdl_operand limit = constant(draw(3, 4)), columns[4][TASKS];
  lsdl_operands lists[5] = {[4] = {&limit, 1}};
  for (int32_t i = 0; i < p->count; i++) {
    columns[0][i] = p->starts[i], columns[1][i] = p->sizes[i], columns[3][i] = p->uses[i];
    columns[2][i] = kind == PLANE ? p->rows[i] : p->ends[i];
    if (kind == MACHINE && p->sizes[i].var != LSDL_NO_VAR) columns[1][i] = constant(1);
  }
  for (int32_t i = 0; i < 4; i++) lists[i] = (lsdl_operands){columns[i], p->count};
  lsdl_poster *posters[] = {[MACHINE] = lsdl_post_serialized,
                            [POOL] = lsdl_post_cumulative,
                            [PLANE] = lsdl_post_disjoint2};
  if (kind == PAIRS) post_pairs(p);
  else if (kind == PAIRED_PLANE) post_paired_plane(p);
  else p->posted = p->posted && posters[kind](p->store, lists);
}

static void post_side_constraint(problem *p) {
  int32_t i = draw_index(p->count), j = (i + 1 + draw_index(p->count - 1)) % p->count;
  lsdl_operand a = p->starts[i], b = p->starts[j];
  switch (p->variety == PLAIN ? 0 : draw_index(p->variety == LARGER ? 4 : 6)) {
  case 0:
    compare(p, p->starts[LSDL_MIN(i, j)], p->sizes[LSDL_MIN(i, j)], LSDL_AT_MOST,
            p->starts[LSDL_MAX(i, j)]);
    break;
  case 1: compare(p, a, constant(draw(0, 3)), LSDL_AT_LEAST, b); break;
  case 2: compare(p, a, constant(0), LSDL_UNEQUAL, constant(draw(0, 4))); break;
  case 3: compare(p, a, constant(draw(0, 3)), LSDL_EQUAL, b); break;
  case 4: compare(p, a, constant(draw(-1, 2)), LSDL_UNEQUAL, b); break;
  default: compare(p, a, b, one_in(2) ? LSDL_AT_LEAST : LSDL_EQUAL, constant(draw(3, 8)));
  }
}

static void post_objective(problem *p) {
  p->objective = new_range(p->store, -100, 100);
  p->is_makespan = p->variety != MOTLEY || one_in(2);
  lsdl_term terms[TASKS + 1] = {{-1, p->objective}};
  for (int32_t i = 0; i < p->count; i++) {
    if (p->is_makespan)
      compare(p, p->ends[i], constant(0), LSDL_AT_MOST, (lsdl_operand){p->objective, 0});
    p->weights[i] = one_in(4) ? -1 : draw(1, 3);
    terms[i + 1] = (lsdl_term){p->weights[i], p->ends[i].var};
  }
  if (!p->is_makespan)
    p->posted = p->posted && lsdl_post_sum(p->store, (lsdl_sum){terms, p->count + 1, 0},
                                           LSDL_SUM_EQUAL, p->objective);
}

static void open_problem(problem *p, shape kind, variety variety) {
  *p = (problem){.store = &p->engine.store, .variety = variety, .posted = true};
  p->count = variety == LARGER ? (int32_t)draw(7, TASKS) : FEW_TASKS - (kind >= PLANE);
  lsdl_options options = default_options();
  CHECK(lsdl_engine_init(&p->engine, &options));
  int64_t horizon = variety == LARGER ? 90 : 7,
          longest = variety == LARGER ? 9 : 2 + (variety == MOTLEY);
  for (int32_t i = 0; i < p->count; i++) {
    int64_t release = one_in(4) ? draw(0, longest - 1) : 0;
    bool is_odd = variety != PLAIN && one_in(4);
    p->starts[i] = choice(p, release, is_odd && one_in(3) ? release : horizon);
    p->sizes[i] = amount(p, kind == POOL || !is_odd, longest);
    p->uses[i] = kind >= POOL ? amount(p, !is_odd, 3) : constant(1);
    if (kind >= PLANE) p->rows[i] = choice(p, 0, 2);
    p->ends[i] = (lsdl_operand){new_range(p->store, 0, 100), 0};
    compare(p, p->starts[i], p->sizes[i], LSDL_EQUAL, p->ends[i]);
  }
  post_resource(p, kind);
  if (variety == LARGER && kind == POOL) {
    for (int32_t i = 0; i < p->count; i++) p->uses[i] = constant(draw(0, 2));
    post_resource(p, kind);
  }
  for (int32_t i = draw_index(p->count); i; i--) post_side_constraint(p);
  post_objective(p);
  CHECK(lsdl_outcome(p->store, true) == LSDL_OK);
  lsdl_var seeds[MAX_CHOICES + 1] = {p->objective};
  for (int32_t i = 0; i < p->choice_count; i++) seeds[i + 1] = p->choices[i];
  CHECK(lsdl_component_gather(p->store, &p->engine.component, seeds, p->choice_count + 1));
}

static int64_t value_of(const int64_t *values, lsdl_operand x) {
  return x.var == LSDL_NO_VAR ? x.value : values[x.var];
}

static bool satisfies_store(lsdl_store *store, const int64_t *values) {
  for (lsdl_var x = 0; x < store->domains.count; x++)
    if (!lsdl_contains(lsdl_dom(store, x), values[x])) return false;
  size_t mark = store->scratch.top;
  bool holds = true;
  for (int32_t id = 0; holds && id < store->constraints.count; id++) {
    const lsdl_constraint *c = store->constraints.at[id];
    int64_t tuple[4 * TASKS];
    for (int32_t i = 0; i < c->arity; i++) tuple[i] = values[c->scope[i]];
    holds = c->kind->holds(c, tuple, &store->scratch) == LSDL_OK;
  }
  lsdl_arena_rewind(&store->scratch, mark);
  return holds;
}

/* Before any propagation. LSDL_UNBOUNDED if there is no solution. */
static lsdl_wide brute_force(problem *p) {
  int64_t values[MAX_CHOICES + 2 * TASKS + 1];
  for (lsdl_var x = 0; x < p->store->domains.count; x++) values[x] = lsdl_dom(p->store, x)->min;
  lsdl_wide best = LSDL_UNBOUNDED;
  for (int32_t turned = 0; turned < p->choice_count;) {
    int64_t cost = 0;
    for (int32_t i = 0; i < p->count; i++) {
      int64_t end = values[p->ends[i].var] =
          value_of(values, p->starts[i]) + value_of(values, p->sizes[i]);
      cost = p->is_makespan ? LSDL_MAX(cost, end) : cost + p->weights[i] * end;
    }
    values[p->objective] = cost;
    if (cost < best && satisfies_store(p->store, values)) best = cost;
    for (turned = 0; turned < p->choice_count; turned++) {
      const lsdl_domain *d = lsdl_dom(p->store, p->choices[turned]);
      if (++values[p->choices[turned]] <= d->max) break;
      values[p->choices[turned]] = d->min;
    }
  }
  return best;
}

typedef struct {
  lsdl_status opened, ended;
  lsdl_wide cost;
} outcome;

/* Short turns make the improver stop and go on. */
static outcome improve(problem *p, const lsdl_improver *improver, int32_t turns,
                       uint64_t countdown) {
  lsdl_quest q;
  CHECK(lsdl_open_quest(&p->engine, &q, true, INT64_MAX));
  q.ranks = &p->objective, q.rank_count = 1, q.random.state = (uint64_t)draw(0, 1000000);
  CHECK(lsdl_quest_aim(&q, 0));
  uint64_t before = fingerprint(p->store);
  void *self = NULL;
  p->store->heap.countdown = countdown;
  outcome result = {.opened = improver->open(&q, &self)};
  result.ended = result.opened == LSDL_OK ? LSDL_LIMIT : result.opened;
  if (improver == &lsdl_exhaustion) {
    int32_t root = lsdl_checkpoint(p->store);
    if (lsdl_descend(&q, LSDL_UNBOUNDED, INT32_MAX, true) == LSDL_FAILED)
      result.ended = LSDL_FAILED;
    lsdl_backtrack(p->store, root);
  }
  for (int64_t work = 10000; turns && result.ended == LSDL_LIMIT; turns--) {
    result.ended = improver->run(&q, self, p->store->meter.work + (work += 100));
    if (result.ended == LSDL_LIMIT && q.solved && q.floor >= lsdl_best_cost(&q))
      result.ended = LSDL_FAILED;
    CHECK(fingerprint(p->store) == before);
  }
  CHECK((result.ended == LSDL_NO_MEMORY) == (countdown && !p->store->heap.countdown));
  p->store->heap.countdown = 0, result.cost = lsdl_best_cost(&q);
  if (self) improver->close(&q, self);
  lsdl_quest_release(&q);
  return result;
}

static bool propagate(problem *p) {
  return p->posted &&
         lsdl_outcome(p->store, lsdl_propagate_all(p->store, &p->engine.component)) == LSDL_OK;
}

static void close_problem(problem *p) {
  lsdl_engine_release(&p->engine);
  CHECK(!p->store->heap.used);
}

static void learning_proves_the_optimum(void) {
  problem p;
  open_problem(&p, (shape)draw_index(SHAPES), MOTLEY);
  lsdl_wide optimum = p.posted ? brute_force(&p) : LSDL_UNBOUNDED;
  if (propagate(&p)) {
    outcome result = improve(&p, &lsdl_exhaustion, 100000, 0);
    CHECK(result.ended == LSDL_FAILED);
    CHECK(result.opened == LSDL_FAILED || result.cost == optimum);
  } else {
    CHECK(optimum == LSDL_UNBOUNDED);
  }
  close_problem(&p);
}

static void no_improver_claims_too_much(void) {
  problem p;
  open_problem(&p, (shape)draw_index(SHAPES), MOTLEY);
  lsdl_wide optimum = p.posted ? brute_force(&p) : LSDL_UNBOUNDED;
  for (int32_t i = propagate(&p) ? LSDL_LENGTH(improvers) : 0; i--;) {
    outcome result = improve(&p, improvers[i], 10, 0);
    CHECK(result.cost >= optimum && !lsdl_is_fatal(result.ended));
    CHECK(result.opened == LSDL_FAILED || result.ended != LSDL_FAILED || result.cost == optimum);
  }
  close_problem(&p);
}

static void check_finds_optimum(shape kind, const lsdl_improver *improver) {
  problem p;
  open_problem(&p, kind, PLAIN);
  lsdl_wide optimum = brute_force(&p);
  if (propagate(&p)) {
    outcome result = improve(&p, improver, 60, 0);
    CHECK(result.opened == LSDL_FAILED || result.cost == optimum);
  }
  close_problem(&p);
}

static void heuristics_find_plain_optima(void) {
  check_finds_optimum(one_in(2) ? MACHINE : PAIRS, &lsdl_block_relinking);
  check_finds_optimum(POOL, &lsdl_list_climbing);
  check_finds_optimum((shape)draw_index(PLANE), &lsdl_exhaustion);
  check_finds_optimum((shape)draw_index(SHAPES), &lsdl_order_loosening);
}

static void no_heuristic_beats_a_proof(void) {
  problem p;
  open_problem(&p, one_in(3) ? PAIRS : POOL, LARGER);
  if (propagate(&p)) {
    outcome learnt = improve(&p, &lsdl_exhaustion, 500, 0);
    outcome ordered = improve(&p, &lsdl_order_loosening, 100, 0);
    CHECK(learnt.ended == LSDL_LIMIT ||
          (learnt.ended == LSDL_FAILED && learnt.cost <= ordered.cost));
  }
  close_problem(&p);
}

static void each_allocation_fails_in_turn(void) {
  problem p;
  open_problem(&p, (shape)draw_index(SHAPES), one_in(2) ? PLAIN : MOTLEY);
  for (int32_t i = propagate(&p) ? LSDL_LENGTH(improvers) : 0; i--;)
    for (uint64_t countdown = 1; improve(&p, improvers[i], 2, countdown).ended == LSDL_NO_MEMORY;)
      countdown++;
  close_problem(&p);
}

void add_schedule_tests(void) {
  PROPERTY(learning_proves_the_optimum, 700);
  PROPERTY(no_improver_claims_too_much, 200);
  PROPERTY(heuristics_find_plain_optima, 100);
  PROPERTY(no_heuristic_beats_a_proof, 150);
  PROPERTY(each_allocation_fails_in_turn, 40);
}
