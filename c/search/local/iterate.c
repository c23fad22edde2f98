/* The LSDL loop (Choi 1998, algorithms 6.1 and 6.3). */
#include "search/local/state.h"

/* Past these, multipliers could overflow a row, or lines fill the memory: the searcher starts over
 * from its current assignment. */
#define MAX_GAINED (INT64_C(1) << 29)
#define MAX_LINE_BYTES (INT64_C(1) << 30)

static lsdl_status begin_iteration(lsdl_searcher *s, bool lazy) {
  lsdl_status status = LSDL_OK;
  if (s->gained > MAX_GAINED || s->line_bytes > MAX_LINE_BYTES) {
    lsdl_searcher_reset(s);
    status = lsdl_searcher_sync(s);
  }
  s->counts->iterations++;
  if (status == LSDL_OK && lazy && s->lazy_attached) status = lsdl_prune_lazily(s);
  if (status != LSDL_OK) return status;
  if (s->method.grain == LSDL_PER_CONSTRAINT_AND_TUPLE) lsdl_add_illegals(s);
  s->stamp++;
  for (int32_t i = 0; i < s->violated.count; i++) {
    const lsdl_attachment *attachment = &s->attachments.at[s->violated.at[i]];
    if (attachment->form == LSDL_GAUGE) lsdl_blame(s, attachment->tracked);
  }
  s->sweeping = true, s->moved = false, s->cursor = 0;
  return LSDL_OK;
}

static bool in_violated_link(const lsdl_searcher *s, lsdl_var x) {
  if (!s->cells.at[x].row) return false;
  const int32_t *row = lsdl_row(s, x);
  return row[row[LSDL_ROW_SLOT]];
}

static void move(lsdl_searcher *s, lsdl_var x, int64_t value) {
  lsdl_assign(s, x, value);
  s->counts->moves++, s->moved = true;
}

/* Keeps, of all the moves that gain most, one at random. */
static void consider(lsdl_searcher *s, lsdl_var x, lsdl_choice choice) {
  if (s->labels.count && choice.gain < s->best_gain) return;
  if (!s->labels.count || choice.gain > s->best_gain) s->best_gain = choice.gain, s->best_ties = 0;
  if (lsdl_random_below(&s->random, s->best_ties += choice.ties) >= choice.ties) return;
  s->labels.count = 0;
  lsdl_got(s, LSDL_PUSH(s->heap, s->labels, (lsdl_label){x, choice.value}));
}

static void visit(lsdl_searcher *s, lsdl_var x) {
  lsdl_cell *cell = &s->cells.at[x];
  lsdl_choice choice;
  if (cell->uses.count && s->method.tuned && s->method.update == LSDL_UPDATE_MANY) {
    if (lsdl_move_with_structure(s, x)) s->counts->moves++, s->moved = true;
    s->labels.count = 0;
  } else if (lsdl_choose(s, x, &choice)) {
    if (s->method.update == LSDL_UPDATE_MANY) move(s, x, choice.value);
    else if (s->method.update == LSDL_UPDATE_ONE) consider(s, x, choice);
    else lsdl_got(s, LSDL_PUSH(s->heap, s->labels, (lsdl_label){x, choice.value}));
  }
  cell->heat += cell->uses.count > 0;
  if (!in_violated_link(s, x)) lsdl_idset_remove(&s->suspects, x);
  else if (cell->definer) s->stamp++, lsdl_suspect(s, x);
}

/* Examines each variable in turn. One that is in no conflict would stay, so it is skipped. Moves
 * that wait for the end of the sweep would be stale in a later call, so such a sweep is not
 * resumed. */
static lsdl_status sweep(lsdl_searcher *s, int64_t until_work) {
  lsdl_meter *meter = &s->store->meter;
  if (s->method.update != LSDL_UPDATE_MANY) until_work = INT64_MAX, s->sweeping = false;
  s->labels.count = 0;
  for (lsdl_var x; s->violated.count && (x = lsdl_idset_next(&s->suspects, s->cursor)) >= 0;) {
    visit(s, x);
    s->cursor = x + 1;
    if (meter->work < LSDL_MIN(meter->next_poll, until_work) && !s->broken) continue;
    lsdl_status status = s->broken ? LSDL_NO_MEMORY : lsdl_meter_check(meter, until_work);
    if (status != LSDL_OK) return status;
  }
  for (int32_t i = 0; i < s->labels.count; i++) move(s, s->labels.at[i].var, s->labels.at[i].value);
  return LSDL_OK;
}

void lsdl_searcher_judge_from(lsdl_searcher *s, int64_t work) {
  s->judged_from = work, s->least_violation = INT64_MAX;
}

int64_t lsdl_searcher_least_violation(const lsdl_searcher *s) { return s->least_violation; }

static void judge(lsdl_searcher *s) {
  if (s->violated.count >= s->least_violation || s->store->meter.work < s->judged_from) return;
  int64_t total = 0;
  for (int32_t i = 0; i < s->violated.count; i++) {
    const lsdl_attachment *a = &s->attachments.at[s->violated.at[i]];
    const lsdl_gauge *g = a->form == LSDL_GAUGE ? &a->tracked->gauge : NULL;
    total += g ? (int64_t)lsdl_grade(g, g->violation) : 1;
  }
  s->least_violation = LSDL_MIN(s->least_violation, total);
}

static void end_iteration(lsdl_searcher *s) {
  s->sweeping = false;
  judge(s);
  if (s->method.raising == LSDL_RAISE_WHEN_STABLE && (s->moved || !s->violated.count)) return;
  lsdl_raise(s);
  if (!s->method.tuned || !s->tactic.decay_period) return;
  if (++s->updates_since_decay < s->tactic.decay_period) return;
  s->updates_since_decay = 0;
  lsdl_decay(s);
}

lsdl_status lsdl_searcher_run(lsdl_searcher *s, bool lazy, int64_t until_work,
                              int64_t until_iterations) {
  lsdl_status status = lsdl_searcher_sync(s);
  while (status == LSDL_OK && s->violated.count && !s->broken) {
    status = lsdl_meter_check(&s->store->meter, until_work);
    if (status == LSDL_OK && !s->sweeping)
      status = s->counts->iterations < until_iterations ? begin_iteration(s, lazy) : LSDL_LIMIT;
    if (status == LSDL_OK && !s->broken) status = sweep(s, until_work);
    if (status == LSDL_OK && !s->broken) end_iteration(s);
    if (status == LSDL_OK && s->store->changed_variables.count) status = lsdl_searcher_sync(s);
  }
  if (status == LSDL_OK) s->sweeping = false;
  return lsdl_unless_broken(s, status);
}
