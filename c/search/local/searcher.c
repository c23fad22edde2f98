/* A searcher's life: making, resetting, focusing and reading it. */
#include "search/local/state.h"

#include <string.h>

static void drop_variable(void *self, lsdl_var x) {
  lsdl_searcher *s = self;
  if (x >= s->cells.count) return;
  lsdl_close_row(s, x);
  lsdl_free(s->heap, s->cells.at[x].uses.at);
  lsdl_idset_remove(&s->suspects, x);
  lsdl_idset_remove(&s->unplaced, x);
  s->cells.count = x;
}

static void drop_constraint(void *self, const lsdl_constraint *c) {
  lsdl_searcher *s = self;
  if (c->id >= s->attachments.count) return;
  lsdl_detach(s, c->id);
  lsdl_idset_remove(&s->pending, c->id);
  s->attachments.count = c->id;
}

lsdl_searcher *lsdl_searcher_new(lsdl_store *store, lsdl_counts *counts) {
  lsdl_searcher *s = lsdl_alloc(&store->heap, 1, sizeof *s);
  if (!s) return NULL;
  s->store = store, s->heap = &store->heap, s->counts = counts, s->kernels = lsdl_best_kernels();
  store->observer = (lsdl_observer){s, drop_variable, drop_constraint};
  return s;
}

static void clear_cell(lsdl_searcher *s, lsdl_var x) {
  lsdl_cell *cell = &s->cells.at[x];
  for (int32_t i = 0; cell->layout && i < cell->layout->matrices.count; i++)
    lsdl_free_lines(s, cell->layout->matrices.at[i].lines, cell->layout->slots);
  lsdl_close_row(s, x);
  lsdl_free(s->heap, cell->uses.at);
  *cell = (lsdl_cell){.placed = cell->placed, .hinted = cell->hinted};
  lsdl_idset_remove(&s->suspects, x);
}

void lsdl_searcher_reset(lsdl_searcher *s) {
  for (lsdl_var x = 0; x < s->cells.count; x++) clear_cell(s, x);
  for (int32_t id = 0; id < s->attachments.count; id++) {
    if (s->attachments.at[id].form == LSDL_GAUGE)
      lsdl_free_tracked(s, s->attachments.at[id].tracked);
    s->attachments.at[id] = (lsdl_attachment){.violated_at = -1};
    lsdl_idset_add(&s->pending, id);
    lsdl_idset_remove(&s->raised_gauges, id);
  }
  s->costs.count = s->free_rows.count = s->violated.count = s->parked.count = 0;
  s->raised_pairs.count = s->attached = s->lazy_attached = s->updates_since_decay = 0;
  s->gained = s->line_bytes = 0;
  lsdl_illegals_release(s->heap, &s->illegals);
  s->sweeping = s->broken = false;
}

void lsdl_searcher_trim(lsdl_searcher *s) {
  lsdl_searcher_reset(s);
  s->values.count = s->cells.count;
  LSDL_TRIM(s->heap, s->values), LSDL_TRIM(s->heap, s->cells);
  LSDL_TRIM(s->heap, s->attachments), LSDL_TRIM(s->heap, s->costs);
}

void lsdl_searcher_shrink(lsdl_searcher *s) {
  lsdl_searcher_reset(s);
  lsdl_ids *lists[] = {&s->costs,    &s->free_rows, &s->zeros,
                       &s->violated, &s->parked,    &s->positions};
  for (int32_t i = 0; i < LSDL_LENGTH(lists); i++) LSDL_RELEASE(s->heap, *lists[i]);
  lsdl_idset *sets[] = {&s->pending, &s->unplaced, &s->suspects, &s->raised_gauges};
  for (int32_t i = 0; i < LSDL_LENGTH(sets); i++) lsdl_idset_release(s->heap, sets[i]);
  LSDL_RELEASE(s->heap, s->values);
  LSDL_RELEASE(s->heap, s->cells);
  LSDL_RELEASE(s->heap, s->attachments);
  LSDL_RELEASE(s->heap, s->raised_pairs);
  LSDL_RELEASE(s->heap, s->candidates);
  LSDL_RELEASE(s->heap, s->prices);
  LSDL_RELEASE(s->heap, s->labels);
}

void lsdl_searcher_free(lsdl_searcher *s) {
  if (!s) return;
  lsdl_searcher_shrink(s);
  s->store->observer = (lsdl_observer){0};
  lsdl_free(s->heap, s);
}

lsdl_status lsdl_unless_broken(lsdl_searcher *s, lsdl_status status) {
  if (!s->broken) return status;
  lsdl_searcher_reset(s);
  return status == LSDL_INTERRUPTED ? status : LSDL_NO_MEMORY;
}

void lsdl_searcher_use(lsdl_searcher *s, const lsdl_method *method) {
  if (s->base && !memcmp(method, &s->method, sizeof *method)) return;
  if (s->attached || s->costs.count) lsdl_searcher_reset(s);
  s->method = *method;
  s->base = LSDL_MAX(method->initial, 1) + (method->objective != LSDL_OBJECTIVE_ZERO);
}

void lsdl_searcher_adopt(lsdl_searcher *s, lsdl_tactic tactic) { s->tactic = tactic; }

void lsdl_searcher_seed(lsdl_searcher *s, uint64_t seed) { s->random.state = lsdl_mix(seed); }

lsdl_random lsdl_searcher_dice(const lsdl_searcher *s) {
  return (lsdl_random){lsdl_mix(~s->random.state)};
}

static void suspect_ends(lsdl_searcher *s, int32_t id) {
  const lsdl_attachment *attachment = &s->attachments.at[id];
  for (int32_t end = 0; attachment->form != LSDL_GAUGE && end < 2; end++)
    lsdl_idset_add(&s->suspects, attachment->ends[end]);
}

lsdl_status lsdl_searcher_focus(lsdl_searcher *s, const lsdl_component *component) {
  s->focus = component, s->sweeping = false;
  lsdl_status status = lsdl_refresh(s);
  if (status != LSDL_OK) return status;
  LSDL_EACH_ID(x, &component->variables) {
    if (!s->cells.at[x].placed) lsdl_idset_add(&s->unplaced, x);
  }
  if ((status = lsdl_searcher_sync(s)) != LSDL_OK || (status = lsdl_spread(s)) != LSDL_OK)
    return status;
  if (!LSDL_RESERVE(s->heap, s->parked, s->violated.count)) return LSDL_NO_MEMORY;

  LSDL_EACH_ID(x, &s->suspects) { lsdl_idset_remove(&s->suspects, x); }
  for (int32_t i = s->violated.count - 1; i >= 0; i--) {
    int32_t id = s->violated.at[i];
    if (lsdl_idset_has(&component->constraints, id)) suspect_ends(s, id);
    else lsdl_note_satisfied(s, s->parked.at[s->parked.count++] = id);
  }
  return LSDL_OK;
}

void lsdl_searcher_unfocus(lsdl_searcher *s) {
  for (int32_t i = 0; i < s->parked.count; i++) {
    /* A new row for a fixed variable can have sent it back to be attached again. */
    if (s->attachments.at[s->parked.at[i]].form == LSDL_DETACHED) continue;
    lsdl_note_violated(s, s->parked.at[i]);
    suspect_ends(s, s->parked.at[i]);
  }
  s->parked.count = 0, s->focus = NULL, s->sweeping = false;
}

static void hint(lsdl_searcher *s, lsdl_var x, int64_t value) {
  lsdl_cell *cell = &s->cells.at[x];
  value = lsdl_domain_nearest(lsdl_dom(s->store, x), value);
  if (cell->definer && value != s->values.at[x]) lsdl_undefine(s, x);
  cell->placed = cell->hinted = true;
  lsdl_idset_remove(&s->unplaced, x);
  lsdl_assign(s, x, value);
}

lsdl_status lsdl_searcher_hint(lsdl_searcher *s, const lsdl_var *variables, const int64_t *values,
                               int32_t count) {
  lsdl_status status = lsdl_refresh(s);
  if (status == LSDL_OK) lsdl_lift_heaps(s, variables, count);
  /* Shallow before deep: a defined variable stays so if it gets its value from the others. */
  for (int32_t depth = 0, deepest = 0; status == LSDL_OK && depth <= deepest; depth++)
    for (int32_t i = 0; status == LSDL_OK && i < count; i++) {
      int32_t own = s->cells.at[variables[i]].depth;
      deepest = LSDL_MAX(deepest, own);
      if (own == depth) hint(s, variables[i], values[i]);
      if (!lsdl_meter_spend(&s->store->meter, 5)) status = LSDL_INTERRUPTED;
    }
  /* A depth can be out of date, and then a later move has carried a hinted variable along. */
  for (bool again = status == LSDL_OK; again && !s->broken;) {
    again = false;
    for (int32_t i = 0; i < count; i++) {
      if (!s->cells.at[variables[i]].definer) continue;
      hint(s, variables[i], values[i]);
      again |= !s->cells.at[variables[i]].definer;
    }
  }
  return lsdl_unless_broken(s, status);
}

/* In a solution, the defined variables have the values that they get from the others. */
lsdl_status lsdl_searcher_load(lsdl_searcher *s, const int64_t *solution) {
  lsdl_status status = lsdl_searcher_sync(s);
  if (status != LSDL_OK) return status;
  LSDL_EACH_ID(x, &s->focus->variables) {
    if (!s->cells.at[x].definer && solution[x] != s->values.at[x])
      lsdl_assign(s, x, lsdl_domain_nearest(lsdl_dom(s->store, x), solution[x]));
    if (!lsdl_meter_spend(&s->store->meter, 3)) return lsdl_unless_broken(s, LSDL_INTERRUPTED);
  }
  s->sweeping = false;
  return lsdl_unless_broken(s, LSDL_OK);
}

const int64_t *lsdl_searcher_values(const lsdl_searcher *s) { return s->values.at; }

const lsdl_ids *lsdl_searcher_violated(const lsdl_searcher *s) { return &s->violated; }

int64_t lsdl_searcher_heat(const lsdl_searcher *s, lsdl_var x) { return s->cells.at[x].heat; }
