#include "swi/predicates.h"
#include "swi/reporting.h"
#include "swi/terms.h"

enum { TIME, VIOLATIONS, BOUND, COST_COUNT, FIRST_COST, MAX_SAMPLES = 512 };

#define FIRST_LINE_AFTER 1.0
#define LINE_INTERVAL 0.2
#define FIRST_SAMPLE_INTERVAL 1e-4

static int32_t known_costs(const lsdl_engine *engine) {
  return engine->quest && engine->quest->solved ? engine->quest->rank_count : 0;
}

static int64_t cost_at(const lsdl_engine *engine, int32_t rank) {
  return lsdl_best(engine->quest, engine->quest->ranks[rank]);
}

/* Once a solution is known, what the searcher violates in looking for a better one is no news. */
static int32_t violations(const lsdl_engine *engine) {
  return known_costs(engine) ? 0 : lsdl_searcher_violated(engine->searcher)->count;
}

int64_t lsdl_shown_bound(lsdl_engine *engine) {
  lsdl_refresh_bounds(&engine->bounds, engine->quest);
  return engine->bounds.count ? engine->bounds.at[engine->bounds.count - 1] : LSDL_INF;
}

bool lsdl_put_bounds(lsdl_engine *engine, term_t list) {
  lsdl_refresh_bounds(&engine->bounds, engine->quest);
  term_t bound = PL_new_term_ref();
  bool put = bound && PL_put_nil(list);
  for (int32_t rank = engine->bounds.count - 1; put && rank >= 0; rank--)
    put = PL_put_variable(bound) && lsdl_unify_bound(bound, engine->bounds.at[rank]) &&
          PL_cons_list(list, bound, list);
  return put;
}

/* A full trace keeps every other sample, and goes on at half the rate. */
static void thin_out(lsdl_trace *trace) {
  trace->numbers.count /= 2, trace->interval *= 2;
  for (int32_t i = 0; i < trace->numbers.count; i++)
    trace->numbers.at[i] = trace->numbers.at[i + i / trace->width * trace->width];
}

void lsdl_take_sample(lsdl_watch *watch) {
  lsdl_trace *trace = &watch->trace;
  if (!trace->numbers.capacity) return;
  if (trace->numbers.count == MAX_SAMPLES * trace->width) thin_out(trace);
  int64_t *sample = trace->numbers.at + trace->numbers.count;
  double now = lsdl_seconds();
  trace->numbers.count += trace->width, trace->due = now + trace->interval;
  sample[TIME] = (int64_t)((now - trace->start) * 1e6);
  sample[VIOLATIONS] = violations(watch->engine);
  sample[BOUND] = lsdl_shown_bound(watch->engine);
  sample[COST_COUNT] = LSDL_MIN(known_costs(watch->engine), trace->width - FIRST_COST);
  for (int32_t i = 0; i < sample[COST_COUNT]; i++)
    sample[FIRST_COST + i] = cost_at(watch->engine, i);
}

bool lsdl_call_progress(const char *name, int arity, term_t arguments) {
  return PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG,
                           PL_predicate(name, arity, "lsdl_progress"), arguments) ||
         !PL_exception(0);
}

bool lsdl_put_costs(const lsdl_engine *engine, term_t list) {
  term_t cost = PL_new_term_ref();
  bool put = cost && PL_put_nil(list);
  for (int32_t rank = known_costs(engine) - 1; put && rank >= 0; rank--)
    put = PL_put_int64(cost, cost_at(engine, rank)) && PL_cons_list(list, cost, list);
  return put;
}

static bool put_line(const lsdl_watch *watch, double now, term_t arguments) {
  lsdl_engine *engine = watch->engine;
  double since = now - LSDL_MAX(watch->start, watch->shown_at);
  return PL_put_bool(arguments, watch->progress == LSDL_PROGRESS_ALWAYS) &&
         PL_put_float(arguments + 1, now - watch->start) &&
         PL_put_integer(arguments + 2, violations(engine)) &&
         lsdl_put_costs(engine, arguments + 3) && lsdl_put_bounds(engine, arguments + 4) &&
         PL_put_float(arguments + 5, (double)(engine->counts.moves - watch->moves) / since);
}

static bool show_line(lsdl_watch *watch, double now) {
  fid_t frame = PL_open_foreign_frame();
  term_t arguments = frame ? PL_new_term_refs(6) : 0;
  bool put = arguments && put_line(watch, now, arguments);
  watch->shown_at = now, watch->moves = watch->engine->counts.moves;
  bool shown = put && lsdl_call_progress("show_progress", 6, arguments);
  if (frame) (shown ? PL_discard_foreign_frame : PL_close_foreign_frame)(frame);
  return shown;
}

static bool look(void *watcher) {
  lsdl_watch *watch = watcher;
  double now = lsdl_seconds();
  if (watch->start <= 0) watch->start = now;
  if (now >= watch->trace.due) lsdl_take_sample(watch);
  if (!lsdl_report_news(watch)) return false;
  return watch->progress == LSDL_PROGRESS_NEVER || now < watch->start + FIRST_LINE_AFTER ||
         now < watch->shown_at + LINE_INTERVAL || show_line(watch, now);
}

void lsdl_start_watching(lsdl_watch *watch, const lsdl_options *options) {
  lsdl_meter *meter = &watch->engine->store.meter;
  watch->progress = options->progress, watch->moves = watch->engine->counts.moves;
  watch->listening = watch->engine->verbose = false, watch->told.rises = watch->told.improvers = 0;
  watch->engine->bounds = (lsdl_proved){0};
  watch->start = 0, meter->watch = look, meter->watcher = watch;
}

bool lsdl_stop_watching(lsdl_watch *watch) {
  watch->engine->store.meter.watch = NULL;
  if (watch->shown_at <= 0) return true;
  watch->shown_at = 0;
  term_t pending = PL_exception(0) ? PL_copy_term_ref(PL_exception(0)) : 0;
  if (pending) PL_clear_exception();
  return lsdl_call_progress("end_progress", 0, 0) && (!pending || PL_raise_exception(pending));
}

static foreign_t start_trace_(term_t state, term_t count) {
  lsdl_call call;
  int ranks;
  if (!PL_get_integer_ex(count, &ranks) || !lsdl_enter(state, &call)) return FALSE;
  lsdl_trace *trace = &call.session->watch.trace;
  trace->numbers.count = 0, trace->width = FIRST_COST + ranks;
  trace->start = trace->due = lsdl_seconds(), trace->interval = FIRST_SAMPLE_INTERVAL;
  if (LSDL_RESERVE(&call.store->heap, trace->numbers, (int64_t)MAX_SAMPLES * trace->width))
    return lsdl_leave(&call, LSDL_OK);
  LSDL_RELEASE(&call.store->heap, trace->numbers);
  return lsdl_leave(&call, LSDL_NO_MEMORY);
}

static bool unify_samples(const lsdl_trace *trace, term_t samples) {
  term_t tail = PL_copy_term_ref(samples), head = PL_new_term_ref(), costs = PL_new_term_refs(2);
  term_t bound = costs + 1;
  if (!tail || !head || !costs) return false;
  for (int32_t i = 0; i < trace->numbers.count; i += trace->width) {
    const int64_t *sample = trace->numbers.at + i;
    if (!PL_put_variable(costs) || !PL_put_variable(bound) ||
        !lsdl_unify_bound(bound, sample[BOUND]) ||
        !lsdl_unify_integers(costs, sample + FIRST_COST, (int32_t)sample[COST_COUNT]) ||
        !PL_unify_list(tail, head, tail) ||
        !PL_unify_term(head, PL_FUNCTOR_CHARS, "sample", 4, PL_FLOAT, (double)sample[TIME] / 1e6,
                       PL_INT64, sample[VIOLATIONS], PL_TERM, costs, PL_TERM, bound))
      return false;
  }
  return PL_unify_nil(tail);
}

static foreign_t end_trace_(term_t state, term_t samples) {
  lsdl_call call;
  if (!lsdl_enter(state, &call)) return FALSE;
  bool unified = unify_samples(&call.session->watch.trace, samples);
  LSDL_RELEASE(&call.store->heap, call.session->watch.trace.numbers);
  return lsdl_leave(&call, lsdl_prolog_status(unified));
}

void lsdl_install_watching(void) {
  LSDL_REGISTER(start_trace_, 2);
  LSDL_REGISTER(end_trace_, 2);
}
