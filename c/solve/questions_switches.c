/* Which switches can be on together: minimal cores, and smallest correction sets.
 *
 * The learner searches under assumptions on the switches. When it is stuck, the switches are set as
 * it last had them, and the linear relaxation and the ordinary search each have a try at that. An
 * overbooked plan mostly fails by counting, which only the relaxation does well. */
#include "solve/questions.h"
#include "store/propagate.h"

#include <math.h>

enum {
  FIRST_CONFLICTS = 100,
  FIRST_WORK = 5000000,
  RELAXED_SHARE = 8, /* times the work of the ordinary search */
  MAX_DOUBLINGS = 36,
  FIRST_PATIENCE = 4 /* doublings for a deletion, before the others have had their turn */
};

typedef struct {
  lsdl_inquiry in;
  lsdl_prover prover; /* its own, since what it is told holds for this question alone */
  lsdl_learner *l;
  const lsdl_var *switches;
  int32_t count;
  bool *on; /* by place: in the last setting or solution */
  int64_t settings;
} panel;

static lsdl_literal is_on(const panel *p, int32_t place) {
  return lsdl_truth(lsdl_integer_of(&p->prover, p->switches[place]));
}

static bool try_deciding(lsdl_learner *l, lsdl_literal literal) {
  return lsdl_try_deciding(l, literal, LSDL_TRUE);
}

/* From a search that has stopped: decides the switches and nothing else. */
static bool set_switches(panel *p) {
  lsdl_learner *l = p->l;
  lsdl_backjump(l, LSDL_ASSUMPTION_LEVEL);
  for (int32_t i = 0; i < p->count; i++) {
    lsdl_integer x = lsdl_integer_of(&p->prover, p->switches[i]);
    int64_t saved = l->variables[x.view / 2].saved;
    p->on[i] = x.offset + (x.view & 1 ? -saved : saved) > 0;
  }
  /* The learner keeps to the switches of its last conflicts, so every other setting is by lot. */
  for (int32_t i = 0; p->settings % 2 && i < p->count; i++)
    try_deciding(l, lsdl_not(is_on(p, lsdl_random_index(&l->random, p->count))));
  p->settings++;
  for (int32_t turn = 0; turn < 2; turn++)
    for (int32_t i = 0; i < p->count; i++) {
      lsdl_literal wanted = p->on[i] ? is_on(p, i) : lsdl_not(is_on(p, i));
      if (p->on[i] == turn && !try_deciding(l, wanted) && !try_deciding(l, lsdl_not(wanted)))
        return false;
    }
  for (int32_t i = 0; i < p->count; i++) p->on[i] = lsdl_is_true(l, is_on(p, i));
  return true;
}

/* LSDL_FAILED has given the learner an inequality that the setting breaks. */
static lsdl_status try_relaxation(panel *p, int64_t work) {
  lsdl_learner *l = p->l;
  lsdl_relaxation *r = p->prover.relaxation;
  if (!r) return LSDL_LIMIT;
  lsdl_status status = lsdl_refute_by_relaxation(l, r, lsdl_later(l->meter->work, work));
  lsdl_backjump(l, LSDL_PREMISE_LEVEL);
  for (int32_t j = 0; status == LSDL_OK && j < r->columns.count; j++) {
    double value = r->simplex.variables[j].value * r->columns.at[j].scale;
    if (fabs(value) < (double)LSDL_MAX_VALUE)
      lsdl_prefer(l, (lsdl_integer){0, 2 * r->columns.at[j].variable}, llround(value));
  }
  return status == LSDL_OK ? LSDL_LIMIT : status;
}

/* LSDL_FAILED has told the learner that one of the switches that are on must be off. */
static lsdl_status try_ordinarily(panel *p, int64_t work) {
  lsdl_store *store = p->prover.store;
  lsdl_encoder *e = &p->prover.encoder;
  int32_t root = lsdl_checkpoint(store);
  bool consistent = true;
  lsdl_backjump(p->l, 0);
  for (int32_t i = 0; consistent && i < p->count; i++)
    consistent = lsdl_fix(store, p->switches[i], p->on[i]);
  lsdl_status status = lsdl_outcome(store, consistent && lsdl_propagate(store));
  if (status == LSDL_OK) status = lsdl_search_ordinarily(&p->in, work);
  lsdl_backtrack(store, root);
  if (status != LSDL_FAILED) return status == LSDL_OVERFLOW ? LSDL_LIMIT : status;
  int32_t start = e->clause.count;
  for (int32_t i = 0; i < p->count; i++)
    if (p->on[i]) lsdl_say(e, lsdl_not(is_on(p, i)));
  lsdl_end_clause(e, start, LSDL_TRUE);
  return LSDL_FAILED;
}

static lsdl_status try_learner(panel *p, int64_t conflicts) {
  lsdl_engine *engine = p->in.engine;
  int64_t before = p->l->conflicts;
  conflicts = LSDL_MIN(conflicts, p->in.until_iterations - engine->counts.iterations);
  lsdl_status status = lsdl_prover_search(&p->prover, INT64_MAX, before + conflicts);
  engine->counts.iterations += 1 + LSDL_MAX(p->l->conflicts - before, 0);
  if (status != LSDL_OK) return status;
  for (int32_t i = 0; i < p->count; i++) p->on[i] = lsdl_is_true(p->l, is_on(p, i));
  lsdl_prover_read(&p->prover, &engine->component, p->in.values);
  status = lsdl_component_check(&engine->store, &engine->component, p->in.values);
  return status == LSDL_FAILED ? LSDL_CHECK_FAILED : status;
}

static bool can_go_on(const panel *p) { return !p->prover.unfit && !lsdl_is_spent(&p->in); }

/* Searches under the learner's assumptions. LSDL_OK sets p->on, and LSDL_FAILED the core. */
static lsdl_status decide(panel *p, int32_t patience) {
  for (int32_t doublings = 0; doublings < patience;) {
    lsdl_status status = lsdl_meter_check(p->l->meter, INT64_MAX);
    if (status != LSDL_OK || !can_go_on(p)) return status == LSDL_OK ? LSDL_LIMIT : status;
    status = try_learner(p, (int64_t)FIRST_CONFLICTS << doublings);
    if (status != LSDL_LIMIT || !can_go_on(p)) return status;
    if (!p->prover.relaxation && !p->prover.capped && !p->l->unbounded) {
      lsdl_backjump(p->l, 0);
      if ((p->prover.relaxation = lsdl_new_relaxation(p->l, 0))) continue;
    }
    int64_t work = (int64_t)FIRST_WORK << doublings;
    if (set_switches(p)) {
      status = try_relaxation(p, RELAXED_SHARE * work);
      if (status == LSDL_LIMIT && p->l->fault == LSDL_OK) status = try_ordinarily(p, work);
    }
    if (p->l->fault != LSDL_OK) return lsdl_prover_verdict(&p->prover, LSDL_LIMIT);
    if (status != LSDL_FAILED && status != LSDL_LIMIT) return status;
    lsdl_backjump(p->l, LSDL_PREMISE_LEVEL);
    doublings += status == LSDL_LIMIT;
  }
  return LSDL_LIMIT;
}

static lsdl_status open_panel(panel *p, lsdl_engine *engine, const lsdl_options *options,
                              const lsdl_var *switches, int32_t count) {
  lsdl_store *store = &engine->store;
  *p = (panel){.l = &p->prover.learner,
               switches,
               count,
               lsdl_alloc(&store->heap, (size_t)count + 1, sizeof *p->on)};
  lsdl_prover_init(&p->prover, store, &engine->counts);
  lsdl_prover_retreat(&engine->prover);
  if (!lsdl_open_inquiry(&p->in, engine, options) || !p->on) return LSDL_NO_MEMORY;
  return lsdl_prover_sync(&p->prover, &engine->component);
}

static lsdl_status close_panel(panel *p, lsdl_status status) {
  lsdl_free(&p->prover.store->heap, p->on), lsdl_prover_release(&p->prover);
  return lsdl_close_inquiry(&p->in, status);
}

static void mark_core(lsdl_learner *l, int32_t mark) {
  LSDL_EACH(const lsdl_literal, literal, l->core) l->slots[literal->view] = mark;
}

/* Tries the suspects without the one at this place, or with all of them for -1. */
static lsdl_status try_without(panel *p, lsdl_guilt *guilt, int32_t place, int32_t patience) {
  lsdl_learner *l = p->l;
  lsdl_clear_assumptions(l, false);
  for (int32_t i = 0; i < p->count; i++) {
    if (guilt[i] != LSDL_CLEARED && i != place) lsdl_add_assumption(l, is_on(p, i));
    else lsdl_prefer(l, lsdl_integer_of(&p->prover, p->switches[i]), 0);
  }
  lsdl_status status = decide(p, patience);
  if (status == LSDL_OK && place >= 0) guilt[place] = LSDL_NEEDED;
  if (status != LSDL_FAILED) return status;
  mark_core(l, 1);
  for (int32_t i = 0; i < p->count; i++)
    if (i == place || !l->slots[is_on(p, i).view]) guilt[i] = LSDL_CLEARED;
  mark_core(l, 0);
  return LSDL_FAILED;
}

/* The last go first, so that of two conflicts the earlier one is left. */
static lsdl_status shrink_core(panel *p, lsdl_guilt *guilt) {
  bool doubt = true;
  for (int32_t patience = FIRST_PATIENCE; doubt && patience <= MAX_DOUBLINGS; patience += 2) {
    doubt = false;
    for (int32_t i = p->count - 1; i >= 0 && can_go_on(p); i--) {
      lsdl_status status = guilt[i] == LSDL_SUSPECT ? try_without(p, guilt, i, patience) : LSDL_OK;
      if (status != LSDL_OK && status != LSDL_FAILED && status != LSDL_LIMIT) return status;
      doubt |= status == LSDL_LIMIT;
    }
  }
  return LSDL_FAILED;
}

lsdl_status lsdl_find_core(lsdl_engine *engine, const lsdl_options *options,
                           const lsdl_var *switches, int32_t count, lsdl_guilt *guilt) {
  panel p;
  for (int32_t i = 0; i < count; i++) guilt[i] = LSDL_SUSPECT;
  lsdl_status status = open_panel(&p, engine, options, switches, count);
  if (status == LSDL_OK) status = try_without(&p, guilt, -1, MAX_DOUBLINGS);
  return close_panel(&p, status == LSDL_FAILED ? shrink_core(&p, guilt) : status);
}

/* The number of switches that are off among some, and the least that it is proved to be. */
typedef struct {
  lsdl_integer off;
  int64_t least;
} tally;

/* Makes one tally of those in the core, of which one more must be off. False if there are none. */
static bool merge_core(panel *p, tally *tallies, int32_t *count) {
  lsdl_learner *l = p->l;
  lsdl_encoder *e = &p->prover.encoder;
  int32_t kept = 0, start = e->terms.count;
  int64_t least = 1;
  mark_core(l, 1);
  for (const tally *t = tallies; t < tallies + *count; t++) {
    if (t->off.view > 1 && l->slots[t->off.view ^ 1])
      lsdl_add_term(e, 1, t->off), least += t->least;
    else tallies[kept++] = *t;
  }
  mark_core(l, 0);
  if (kept == *count) return false;
  lsdl_backjump(l, 0);
  tallies[kept] = (tally){lsdl_sum_integer(e, start), least}, *count = kept + 1;
  lsdl_add_fact(l, lsdl_at_least(tallies[kept].off, least));
  return true;
}

/* Lists the switches that are off, and demands one of them from now on. */
static bool note_correction(panel *p, lsdl_ids *sets) {
  lsdl_encoder *e = &p->prover.encoder;
  lsdl_heap *heap = &p->prover.store->heap;
  int32_t start = e->clause.count;
  if (!LSDL_RESERVE(heap, *sets, (int64_t)sets->count + p->count + 1)) return false;
  lsdl_backjump(p->l, 0);
  for (int32_t i = 0; i < p->count; i++)
    if (!p->on[i]) sets->at[sets->count++] = i, lsdl_say(e, is_on(p, i));
  sets->at[sets->count++] = -1;
  lsdl_end_clause(e, start, LSDL_TRUE);
  return true;
}

/* Core-guided, as in MaxSAT: a solution with every tally at its least has the fewest off. */
static lsdl_status list_corrections(panel *p, tally *tallies, int64_t most, lsdl_ids *sets) {
  lsdl_learner *l = p->l;
  int32_t count = p->count;
  for (int32_t i = 0; i < count; i++) {
    lsdl_integer off = lsdl_opposite(lsdl_integer_of(&p->prover, p->switches[i]));
    off.offset++, tallies[i] = (tally){off, lsdl_lowest(l, off)};
  }
  while (most) {
    lsdl_clear_assumptions(l, false);
    for (int32_t i = 0; i < count; i++)
      lsdl_add_assumption(l, lsdl_at_most(tallies[i].off, tallies[i].least));
    lsdl_status status = decide(p, MAX_DOUBLINGS);
    if (status == LSDL_FAILED && !merge_core(p, tallies, &count)) break;
    if (status == LSDL_OK && (most--, !note_correction(p, sets))) return LSDL_NO_MEMORY;
    if (status != LSDL_OK && status != LSDL_FAILED) return status;
  }
  return LSDL_OK;
}

lsdl_status lsdl_find_corrections(lsdl_engine *engine, const lsdl_options *options,
                                  const lsdl_var *switches, int32_t count, int64_t most,
                                  lsdl_ids *sets) {
  panel p;
  tally *tallies = lsdl_alloc(&engine->store.heap, (size_t)count + 1, sizeof *tallies);
  lsdl_status status = open_panel(&p, engine, options, switches, count);
  if (status == LSDL_OK)
    status = tallies ? list_corrections(&p, tallies, most, sets) : LSDL_NO_MEMORY;
  lsdl_free(&engine->store.heap, tallies);
  return close_panel(&p, status);
}
