/* What a search tells Prolog as it goes: its bounds, and with verbose(true) the rest. */
#include "swi/reporting.h"

#include "swi/terms.h"

typedef bool event_writer(lsdl_watch *watch, term_t event);

static bool report(lsdl_watch *watch, event_writer *write) {
  fid_t frame = PL_open_foreign_frame();
  term_t arguments = frame ? PL_new_term_refs(2) : 0;
  bool told = arguments && PL_put_float(arguments, lsdl_seconds() - watch->told.start) &&
              write(watch, arguments + 1) && lsdl_call_progress("report", 2, arguments);
  if (frame) (told ? PL_discard_foreign_frame : PL_close_foreign_frame)(frame);
  return told;
}

static bool write_store(lsdl_watch *watch, term_t event) {
  const lsdl_engine *engine = watch->engine;
  int64_t variables = 0, constraints = 0;
  LSDL_EACH_ID(x, &engine->component.variables) {
    variables += !lsdl_is_fixed(lsdl_dom(&engine->store, x));
  }
  LSDL_EACH_ID(id, &engine->component.constraints) { constraints++; }
  return PL_unify_term(event, PL_FUNCTOR_CHARS, "store", 2, PL_INT64, variables, PL_INT64,
                       constraints);
}

static bool write_learner(lsdl_watch *watch, term_t event) {
  const lsdl_census *c = &watch->engine->census;
  return PL_unify_term(event, PL_FUNCTOR_CHARS, "learner", 7, PL_INT64, c->variables, PL_INT64,
                       c->clauses, PL_INT64, c->sets, PL_INT64, c->edges, PL_INT64, c->rows,
                       PL_INT64, c->propagators, PL_INT64, c->defaults);
}

static bool write_improver(lsdl_watch *watch, term_t event) {
  return PL_unify_term(event, PL_FUNCTOR_CHARS, "applies", 1, PL_CHARS,
                       watch->engine->methods.improvers[watch->told.improvers++]);
}

static bool write_bounds(lsdl_watch *watch, term_t event) {
  term_t bounds = PL_new_term_ref();
  return bounds && lsdl_put_bounds(watch->engine, bounds) &&
         PL_unify_term(event, PL_FUNCTOR_CHARS, "bounds", 2, PL_CHARS, watch->engine->bounds.method,
                       PL_TERM, bounds);
}

static bool write_solution(lsdl_watch *watch, term_t event) {
  term_t costs = PL_new_term_ref();
  return costs && lsdl_put_costs(watch->engine, costs) &&
         PL_unify_term(event, PL_FUNCTOR_CHARS, "solution", 2, PL_CHARS,
                       watch->engine->methods.current, PL_TERM, costs);
}

static bool write_refutation(lsdl_watch *watch, term_t event) {
  return PL_unify_term(event, PL_FUNCTOR_CHARS, "refuted", 1, PL_CHARS,
                       watch->engine->methods.current);
}

bool lsdl_start_reporting(lsdl_watch *watch, const lsdl_options *options) {
  lsdl_engine *engine = watch->engine;
  if (!(engine->verbose = options->verbose)) return true;
  engine->counted = -1, engine->methods = (lsdl_methods){.current = LSDL_PROPAGATION};
  watch->told.start = lsdl_seconds(), watch->told.learner = -1;
  return report(watch, write_store);
}

static bool report_bounds(lsdl_watch *watch) {
  fid_t frame = PL_open_foreign_frame();
  term_t bounds = frame ? PL_new_term_ref() : 0;
  bool told = bounds && lsdl_put_bounds(watch->engine, bounds) &&
              lsdl_call_progress("bounds_rose", 1, bounds);
  if (frame) (told ? PL_discard_foreign_frame : PL_close_foreign_frame)(frame);
  return told;
}

static bool report_structure(lsdl_watch *watch) {
  const lsdl_engine *engine = watch->engine;
  while (watch->told.improvers < engine->methods.count)
    if (!report(watch, write_improver)) return false;
  if (watch->told.learner == engine->counted) return true;
  watch->told.learner = engine->counted;
  return report(watch, write_learner);
}

bool lsdl_report_news(lsdl_watch *watch) {
  lsdl_engine *engine = watch->engine;
  if (!watch->listening && !engine->verbose) return true;
  if (engine->verbose && !report_structure(watch)) return false;
  lsdl_refresh_bounds(&engine->bounds, engine->quest);
  if (watch->told.rises == engine->bounds.rises) return true;
  watch->told.rises = engine->bounds.rises;
  return (!engine->verbose || report(watch, write_bounds)) &&
         (!watch->listening || report_bounds(watch));
}

bool lsdl_report_outcome(lsdl_watch *watch, lsdl_status status) {
  if (status != LSDL_OK && status != LSDL_FAILED && status != LSDL_LIMIT) return true;
  return lsdl_report_news(watch) &&
         (!watch->engine->verbose || status == LSDL_LIMIT ||
          report(watch, status == LSDL_OK ? write_solution : write_refutation));
}
