/* The calls that a scenario is made of. */
#include "audit.h"
#include "constraints/logic/alias.h"
#include "scenario.h"
#include "solve/optimiser.h"

#include <stdlib.h>

static lsdl_status repair_and_end(scenario *sc, bool changed) {
  lsdl_status status = settle(&sc->engine.store, changed);
  return end_call(sc, status == LSDL_OK ? lsdl_engine_repair(&sc->engine) : status);
}

lsdl_status declare_step(scenario *sc) {
  if (sc->now.declared == sc->model.count) return LSDL_OK;
  begin_call(sc);
  int32_t v = sc->now.declared++;
  return repair_and_end(sc, declare(&sc->engine.store, &sc->model.variables[v], &sc->ids[v]));
}

static bool record_and_post(scenario *sc, const instance *c) {
  lsdl_store *store = &sc->engine.store;
  lsdl_var ids[MAX_VARIABLES];
  for (int32_t v = 0; v < sc->now.declared; v++) ids[v] = sc->ids[sc->now.aliases[v]];
  for (int32_t t = 0; t < sc->model.tuple_count; t++)
    sc->now.refuted[t] = sc->now.refuted[t] || instance_holds(c, sc->model.tuples[t]) != LSDL_OK;
  int32_t first = store->constraints.count, index = sc->now.post_count++;
  bool posted = !sc->binary && one_in(8)
                    ? post_captured(store, c, ids, one_in(2))
                    : post_instance(store, c, ids, sc->engine.defaults.propagation);
  sc->posts[index].instance = *c;
  sc->posts[index].origin = store->constraints.count > first ? first : -1;
  return posted;
}

/* Whether it leaves a fair share of the solutions, so that a scenario can go on
 * for long. */
static bool is_mild(const scenario *sc, const instance *c) {
  int32_t left = 0;
  for (int32_t t = 0; t < sc->model.tuple_count; t++)
    left += !sc->now.refuted[t] && instance_holds(c, sc->model.tuples[t]) == LSDL_OK;
  return 8 * left >= count_solutions(sc);
}

static const specimen *draw_specimen(const scenario *sc) {
  if (one_in(4)) return specimen_named("unequal");
  const specimen *s;
  do {
    s = specimen_at(draw_index(specimen_count()));
  } while (sc->binary && s->max_arity != 2);
  return s;
}

static lsdl_status post_like(scenario *sc, const specimen *specimen) {
  int32_t variables[MAX_VARIABLES], count = list_open(sc, variables);
  if (!count || sc->now.post_count == MAX_POSTS) return LSDL_OK;
  /* Posts on a few neighbours leave several components. */
  int32_t first = one_in(2) ? draw_index(LSDL_MAX(count - 2, 1)) : 0;
  count = first || one_in(3) ? LSDL_MIN(count - first, 3) : count;
  instance c;
  int32_t tries = draw_index(5);
  do {
    draw_instance(&c, specimen, &sc->model, variables + first, count);
  } while (tries-- && !is_mild(sc, &c));
  begin_call(sc);
  return repair_and_end(sc, record_and_post(sc, &c));
}

lsdl_status post_step(scenario *sc) { return post_like(sc, draw_specimen(sc)); }

static lsdl_status narrow_step(scenario *sc) { return post_like(sc, specimen_named("in")); }

/* A fixed variable splits components, and the searcher's state for it is then
 * shared by them. */
static lsdl_status bind_step(scenario *sc) {
  int32_t variables[MAX_VARIABLES], count = list_open(sc, variables);
  if (!count || sc->now.post_count == MAX_POSTS) return LSDL_OK;
  int32_t v = variables[draw_index(count)], t = draw_index(sc->model.tuple_count);
  while (t > 0 && sc->now.refuted[t]) t--;
  int64_t value = sc->model.tuples[t][v];
  instance c = {specimen_named("in"), 1, {{v, 0}}, .numbers = {value, value}, .number_count = 2};
  begin_call(sc);
  return repair_and_end(sc, record_and_post(sc, &c));
}

static bool mentions(const scenario *sc, const instance *c, int32_t v) {
  for (int32_t i = 0; i < c->arity; i++)
    if (c->operands[i].var != LSDL_NO_VAR && sc->now.aliases[c->operands[i].var] == v) return true;
  return false;
}

/* Small posts on the dropped variable are retired, and posted again on the kept
 * one. */
static lsdl_status merge_step(scenario *sc) {
  lsdl_store *store = &sc->engine.store;
  int32_t variables[MAX_VARIABLES], count = list_open(sc, variables), retired[MAX_POSTS],
                                    retired_count = 0;
  if (count < 3 || 2 * sc->now.post_count > MAX_POSTS) return LSDL_OK;
  int32_t index = draw_index(count), kept = variables[index];
  int32_t dropped = variables[(index + 1 + draw_index(count - 1)) % count];
  begin_call(sc);
  for (int32_t i = 0; i < sc->now.post_count && store->fault == LSDL_OK; i++)
    if (mentions(sc, &sc->posts[i].instance, dropped) && !one_in(3) &&
        lsdl_retire_small_post(store, sc->posts[i].origin))
      retired[retired_count++] = i;
  for (int32_t v = 0; v < sc->now.declared; v++)
    if (sc->now.aliases[v] == dropped) sc->now.aliases[v] = kept;
  for (int32_t t = 0; t < sc->model.tuple_count; t++)
    sc->now.refuted[t] |= sc->model.tuples[t][kept] != sc->model.tuples[t][dropped];
  bool merged =
      store->fault == LSDL_OK && lsdl_merge_variables(store, sc->ids[kept], sc->ids[dropped]);
  for (int32_t i = 0; merged && i < retired_count; i++)
    merged = record_and_post(sc, &sc->posts[retired[i]].instance);
  return repair_and_end(sc, merged);
}

static lsdl_status backtrack_step(scenario *sc) {
  if (sc->depth)
    return_to(sc, sc->depth - 1 - draw_index(one_in(12) ? sc->depth : LSDL_MIN(sc->depth, 5)));
  return LSDL_OK;
}

static int64_t draw_parameter(int64_t last) { return one_in(5) ? draw(0, last) : LSDL_AUTOMATIC; }

static void draw_method(lsdl_options *options) {
  options->preset = one_in(2) ? LSDL_PRESET_AUTO : draw_thesis_preset();
  options->objective = draw_parameter(LSDL_OBJECTIVE_COUNT);
  options->update = draw_parameter(LSDL_UPDATE_SYNCHRONOUS);
  options->start = draw_parameter(LSDL_START_GREEDY);
  options->initial_multipliers = draw_parameter(3);
  options->multiplier_update = draw_parameter(LSDL_RAISE_ALWAYS);
}

static lsdl_status options_step(scenario *sc) {
  static const int64_t limits[] = {0, 1, 20, LSDL_AUTOMATIC, LSDL_NO_LIMIT};
  lsdl_options *defaults = &sc->engine.defaults;
  draw_method(defaults);
  defaults->max_iterations = 20;
  defaults->repair_limit = limits[draw_index(LSDL_LENGTH(limits))];
  defaults->mode = one_in(3) ? LSDL_BATCH : LSDL_INCREMENTAL;
  defaults->lazy ^= one_in(4), defaults->propagation ^= one_in(4);
  return LSDL_OK;
}

static lsdl_status repair_step(scenario *sc) {
  begin_call(sc);
  return repair_and_end(sc, true);
}

static lsdl_status hint_step(scenario *sc) {
  int32_t variables[MAX_VARIABLES], open = list_open(sc, variables), count = 0;
  lsdl_var hinted[MAX_VARIABLES];
  int64_t values[MAX_VARIABLES];
  const int64_t *tuple = sc->model.tuples[draw_index(sc->model.tuple_count)];
  for (int32_t i = 0; i < open; i++)
    if (!one_in(3)) hinted[count] = sc->ids[variables[i]], values[count++] = tuple[variables[i]];
  begin_call(sc);
  lsdl_status status = lsdl_searcher_hint(sc->engine.searcher, hinted, values, count);
  for (int32_t i = 0; status == LSDL_OK && i < count; i++)
    CHECK(lsdl_searcher_values(sc->engine.searcher)[hinted[i]] ==
          lsdl_domain_nearest(lsdl_dom(&sc->engine.store, hinted[i]), values[i]));
  return end_call(sc, status);
}

lsdl_status gather(scenario *sc, bool all) {
  int32_t variables[MAX_VARIABLES], open = list_open(sc, variables), count = 0;
  lsdl_var seeds[MAX_VARIABLES];
  for (int32_t i = 0; i < open; i++)
    if (all || one_in(4)) seeds[count++] = sc->ids[variables[i]];
  lsdl_store *store = &sc->engine.store;
  return lsdl_outcome(store, lsdl_component_gather(store, &sc->engine.component, seeds, count));
}

static lsdl_status solve(scenario *sc, const lsdl_options *options, bool all) {
  begin_call(sc);
  lsdl_status status = gather(sc, all);
  if (status == LSDL_OK) status = lsdl_engine_solve(&sc->engine, options);
  if (status == LSDL_OK && all) check_solution(sc, lsdl_searcher_values(sc->engine.searcher));
  return end_call(sc, status);
}

lsdl_status solve_all(scenario *sc, const lsdl_options *options) {
  return solve(sc, options, true);
}

static lsdl_status solve_step(scenario *sc) {
  lsdl_options options = sc->engine.defaults;
  if (one_in(5)) draw_method(&options);
  options.max_iterations = one_in(4) && options.preset == LSDL_PRESET_AUTO ? 300 : draw(0, 12);
  return solve(sc, &options, one_in(2));
}

/* The learner alone, since most searches end before its turn. It lasts from one step to the next.
 */
static lsdl_status learn_step(scenario *sc) {
  lsdl_prover *p = &sc->engine.prover;
  lsdl_store *store = &sc->engine.store;
  bool all = !one_in(4);
  begin_call(sc);
  p->unfit = false;
  lsdl_status status = gather(sc, all);
  if (status == LSDL_OK) status = lsdl_prover_sync(p, &sc->engine.component);
  if (status == LSDL_OK) status = lsdl_prover_search(p, INT64_MAX, p->learner.conflicts + 100);
  if (status == LSDL_OK && all) {
    int64_t *values = calloc((size_t)store->domains.count, sizeof *values);
    lsdl_prover_read(p, &sc->engine.component, values);
    check_solution(sc, values);
    free(values);
  }
  return end_call(sc, status);
}

static lsdl_status tabu_step(scenario *sc) {
  lsdl_searcher *s = sc->engine.searcher;
  lsdl_method method = lsdl_method_of(&sc->engine.defaults);
  if (!method.tuned) return LSDL_OK;
  lsdl_searcher_use(s, &method);
  begin_call(sc);
  lsdl_status status = gather(sc, one_in(2));
  if (status == LSDL_OK) status = lsdl_searcher_focus(s, &sc->engine.component);
  if (status == LSDL_OK && lsdl_searcher_has_only_links(s))
    status = lsdl_searcher_tabu(s, INT64_MAX, sc->engine.counts.iterations + draw(1, 30));
  lsdl_searcher_unfocus(s);
  return end_call(sc, status);
}

/* A random move; then the best move back, which must gain what it promised. */
static void move_and_choose(lsdl_searcher *s, lsdl_var x) {
  if (!s->cells.at[x].placed || s->cells.at[x].definer) return;
  lsdl_assign(s, x, lsdl_domain_draw(lsdl_dom(s->store, x), &dice));
  if (s->broken || one_in(2)) return;
  lsdl_cost before = lagrangian(s);
  lsdl_choice choice;
  bool better = lsdl_choose(s, x, &choice);
  if (better) lsdl_assign(s, x, choice.value);
  CHECK(s->broken || lagrangian(s) == before - (better ? choice.gain : 0));
  CHECK(!better || (choice.gain > 0 && choice.ties > 0));
}

/* Reaches states that a descent would leave at once: many conflicts, and many
 * raised multipliers.
 */
static lsdl_status stir_step(scenario *sc) {
  lsdl_searcher *s = sc->engine.searcher;
  begin_call(sc);
  lsdl_status status = lsdl_engine_sync(&sc->engine);
  CHECK(status != LSDL_OK || !s->pending.count);
  for (int32_t i = draw_index(12); status == LSDL_OK && s->cells.count && !s->broken && i > 0;
       i--) {
    move_and_choose(s, draw_index(s->cells.count));
    if (!s->broken) lsdl_raise(s);
    if (!s->broken && s->method.tuned && one_in(5)) lsdl_decay(s);
  }
  return end_call(sc, lsdl_unless_broken(s, status));
}

/* The conflicts outside the component that is solved must be set aside, and
 * come back. */
static lsdl_status stir_and_solve_step(scenario *sc) {
  lsdl_status status = stir_step(sc);
  if (status != LSDL_OK) return status;
  lsdl_options options = sc->engine.defaults;
  options.max_iterations = 12;
  return solve(sc, &options, false);
}

/* Minimises one variable, within a limit. */
static lsdl_status optimise_step(scenario *sc) {
  int32_t variables[MAX_VARIABLES], count = list_open(sc, variables);
  if (!count) return LSDL_OK;
  int32_t v = variables[draw_index(count)];
  lsdl_options options = sc->engine.defaults;
  options.max_iterations = draw(0, 40);
  lsdl_aims aims = {&sc->ids[v], 1, .target = -LSDL_UNBOUNDED};
  bool optimal = false;
  begin_call(sc);
  lsdl_status status = gather(sc, true);
  if (status == LSDL_OK) status = lsdl_optimise(&sc->engine, &options, aims, NULL, 0, &optimal);
  if (status == LSDL_OK) check_solution(sc, lsdl_searcher_values(sc->engine.searcher));
  for (int32_t t = 0; status == LSDL_OK && optimal && t < sc->model.tuple_count; t++)
    CHECK(sc->now.refuted[t] ||
          sc->model.tuples[t][v] >= lsdl_engine_value(&sc->engine, sc->ids[v]));
  return end_call(sc, status);
}

lsdl_status random_step(scenario *sc) {
  static const struct {
    step *take;
    int32_t weight;
  } steps[] = {{post_step, 7},      {narrow_step, 1},  {bind_step, 1},   {merge_step, 1},
               {backtrack_step, 2}, {options_step, 1}, {repair_step, 1}, {hint_step, 1},
               {solve_step, 2},     {tabu_step, 1},    {stir_step, 2},   {stir_and_solve_step, 1},
               {optimise_step, 1},  {learn_step, 3}};
  if (sc->now.declared < sc->model.count && (sc->now.declared < 3 || one_in(3)))
    return declare_step(sc);
  int32_t total = 0, chosen = 0;
  for (int32_t i = 0; i < LSDL_LENGTH(steps); i++)
    if (draw_index(total += steps[i].weight) < steps[i].weight) chosen = i;
  return steps[chosen].take(sc);
}
