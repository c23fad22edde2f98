/* Catching up with the store: new and retired constraints, and changed domains. */
#include "search/local/state.h"

enum {
  MAX_GREEDY_ARITY = 4, /* of the constraints that a greedy start takes into account */
  MAX_LAZY_ARITY = 8    /* beyond it, lazy checks add too little to eager propagation */
};

void lsdl_detach(lsdl_searcher *s, int32_t id) {
  lsdl_attachment *attachment = &s->attachments.at[id];
  if (attachment->form == LSDL_DETACHED) return;
  if (attachment->violated_at >= 0) lsdl_note_satisfied(s, id);
  if (attachment->form == LSDL_GAUGE) lsdl_untrack(s, id);
  else lsdl_unlink(s, id);
  s->attached--, s->lazy_attached -= attachment->lazy;
  attachment->form = LSDL_DETACHED;
}

void lsdl_requeue(lsdl_searcher *s, int32_t id) {
  lsdl_detach(s, id);
  lsdl_idset_add(&s->pending, id);
}

static bool could_be_link(const lsdl_constraint *c) {
  return c->arity == 2 && c->scope[0] != c->scope[1];
}

static bool awaits_row(lsdl_use use) {
  return could_be_link(use.tracked->gauge.constraint) && !use.tracked->outputs;
}

/* Binary constraints that had to be gauges get another chance. */
static bool ensure_row(lsdl_searcher *s, lsdl_var x) {
  const lsdl_cell *cell = &s->cells.at[x];
  if (cell->row) return true;
  for (int32_t i = cell->uses.count - 1; i >= 0; i--)
    if (awaits_row(cell->uses.at[i]))
      lsdl_requeue(s, cell->uses.at[i].tracked->gauge.constraint->id);
  return lsdl_open_row(s, x);
}

static bool may_have_row(const lsdl_searcher *s, lsdl_var x) {
  return s->cells.at[x].row || lsdl_deserves_row(s, x);
}

/* Only a diagonal can keep one multiplier for a whole constraint. */
static bool suits_grain(const lsdl_searcher *s, const lsdl_constraint *c) {
  int64_t offset;
  const lsdl_gauge_ops *ops = c->kind->gauge;
  return s->method.grain == LSDL_PER_TUPLE ||
         (ops->is_disequality && ops->is_disequality(c, &offset));
}

static bool is_sought(const lsdl_constraint *c) {
  return c->standing == LSDL_ACTIVE || c->standing == LSDL_DORMANT;
}

static void attach(lsdl_searcher *s, const lsdl_constraint *c) {
  lsdl_idset_remove(&s->pending, c->id);
  if (!is_sought(c)) return;
  bool lazy = !c->eager || (!c->kind->arc_consistent && c->arity <= MAX_LAZY_ARITY);
  s->attachments.at[c->id] = (lsdl_attachment){.lazy = lazy, .violated_at = -1};
  s->attached++, s->lazy_attached += lazy;
  lsdl_charge(s, 50 + 25 * (int64_t)c->arity);
  bool linked = could_be_link(c) && suits_grain(s, c) && may_have_row(s, c->scope[0]) &&
                may_have_row(s, c->scope[1]) && !lsdl_would_define(s, c) &&
                ensure_row(s, c->scope[0]) && ensure_row(s, c->scope[1]) && lsdl_link(s, c);
  if (linked) return;
  lsdl_stagger(s, c);
  if (!s->broken) lsdl_track(s, c);
}

static bool make_room(lsdl_searcher *s) {
  int32_t variables = s->store->domains.count, constraints = s->store->constraints.count;
  if (s->cells.count == variables && s->attachments.count == constraints) return true;
  if (!LSDL_RESERVE(s->heap, s->values, variables) || !LSDL_RESERVE(s->heap, s->cells, variables) ||
      !LSDL_RESERVE(s->heap, s->attachments, constraints) ||
      !LSDL_RESERVE(s->heap, s->violated, constraints) ||
      !lsdl_idset_reserve(s->heap, &s->suspects, variables) ||
      !lsdl_idset_reserve(s->heap, &s->unplaced, variables) ||
      !lsdl_idset_reserve(s->heap, &s->pending, constraints) ||
      !lsdl_idset_reserve(s->heap, &s->raised_gauges, constraints))
    return false;
  while (s->cells.count < variables) {
    s->values.at[s->cells.count] = 0;
    s->cells.at[s->cells.count++] = (lsdl_cell){0};
  }
  while (s->attachments.count < constraints)
    s->attachments.at[s->attachments.count++] = (lsdl_attachment){.violated_at = -1};
  return true;
}

/* Backtracking has brought back values that have no slot. */
static void drop_row(lsdl_searcher *s, lsdl_var x) {
  const lsdl_layout *layout = s->cells.at[x].layout;
  while (layout->diagonals.count)
    lsdl_requeue(s, layout->diagonals.at[layout->diagonals.count - 1].constraint);
  while (layout->matrices.count)
    lsdl_requeue(s, layout->matrices.at[layout->matrices.count - 1].constraint);
  lsdl_close_row(s, x);
}

static void improve(lsdl_searcher *s, lsdl_var x) {
  lsdl_choice choice;
  if (lsdl_choose(s, x, &choice)) lsdl_assign(s, x, choice.value);
}

static void keep_in_domain(lsdl_searcher *s, lsdl_var x) {
  const lsdl_cell *cell = &s->cells.at[x];
  const lsdl_domain *d = lsdl_dom(s->store, x);
  if (cell->definer) lsdl_recompute(s, cell->definer);
  else if (cell->placed && !lsdl_contains(d, s->values.at[x])) {
    lsdl_assign(s, x, lsdl_domain_nearest(d, s->values.at[x]));
    lsdl_idset_add(&s->unplaced, x);
  }
}

static void consider_row(lsdl_searcher *s, lsdl_var x) {
  const lsdl_cell *cell = &s->cells.at[x];
  if (s->method.grain != LSDL_PER_TUPLE || cell->row || lsdl_is_fixed(lsdl_dom(s->store, x)) ||
      !lsdl_deserves_row(s, x))
    return;
  for (int32_t i = 0; i < cell->uses.count && !s->broken; i++)
    if (awaits_row(cell->uses.at[i])) ensure_row(s, x);
}

lsdl_status lsdl_refresh(lsdl_searcher *s) {
  lsdl_store *store = s->store;
  if (!make_room(s)) return LSDL_NO_MEMORY;
  LSDL_EACH_ID(id, &store->changed_constraints) {
    lsdl_idset_remove(&store->changed_constraints, id);
    lsdl_standing standing = lsdl_constraint_at(s, id)->standing;
    if (standing == LSDL_RETIRED || standing == LSDL_WISHED) lsdl_detach(s, id);
    else if (s->attachments.at[id].form == LSDL_DETACHED) lsdl_idset_add(&s->pending, id);
  }
  if (!store->changed_variables.count) return LSDL_OK;
  s->version++;
  /* Every row must fit its domain before any variable moves, as defined ones move along. */
  LSDL_EACH_ID(x, &store->changed_variables) {
    if (s->cells.at[x].row && !lsdl_mask_row(s, x)) drop_row(s, x);
    if (!lsdl_meter_spend(&store->meter, 10)) return LSDL_INTERRUPTED;
  }
  LSDL_EACH_ID(x, &store->changed_variables) {
    lsdl_idset_remove(&store->changed_variables, x);
    keep_in_domain(s, x);
    if (!s->broken) consider_row(s, x);
    if (!lsdl_meter_spend(&store->meter, 10)) return lsdl_unless_broken(s, LSDL_INTERRUPTED);
  }
  return lsdl_unless_broken(s, LSDL_OK);
}

static bool all_placed(const lsdl_searcher *s, const lsdl_constraint *c) {
  for (int32_t i = 0; i < c->arity; i++)
    if (!s->cells.at[c->scope[i]].placed) return false;
  return true;
}

/* Gives a value to a new variable, or a better one to a variable that has lost its own. */
static void place(lsdl_searcher *s, lsdl_var x) {
  lsdl_idset_remove(&s->unplaced, x);
  if (!s->cells.at[x].placed) {
    s->cells.at[x].placed = true;
    s->values.at[x] = lsdl_domain_draw(lsdl_dom(s->store, x), &s->random);
    if (s->method.start != LSDL_START_GREEDY) return;
    LSDL_EACH_WATCHER(c, s->store, x) {
      if (!s->broken && c->arity <= MAX_GREEDY_ARITY && lsdl_idset_has(&s->pending, c->id) &&
          all_placed(s, c))
        attach(s, c);
    }
  }
  if (!s->broken) improve(s, x);
}

/* The first constraint from id on that is pending and in focus, or -1. */
static int32_t next_due(const lsdl_searcher *s, int32_t id) {
  while ((id = lsdl_idset_next(&s->pending, id)) >= 0 && s->focus) {
    int32_t in_focus = lsdl_idset_next(&s->focus->constraints, id);
    if (in_focus == id || in_focus < 0) return in_focus;
    id = in_focus;
  }
  return id;
}

static lsdl_status pause_point(lsdl_searcher *s) {
  return lsdl_unless_broken(s, lsdl_meter_check(&s->store->meter, INT64_MAX));
}

lsdl_status lsdl_searcher_sync(lsdl_searcher *s) {
  lsdl_status status = lsdl_refresh(s);
  if (status != LSDL_OK) return status;
  for (int32_t id = next_due(s, 0); id >= 0; id = next_due(s, id + 1)) {
    const lsdl_constraint *c = lsdl_constraint_at(s, id);
    for (int32_t i = 0; is_sought(c) && i < c->arity; i++)
      if (!s->cells.at[c->scope[i]].placed) lsdl_idset_add(&s->unplaced, c->scope[i]);
  }
  LSDL_EACH_ID(x, &s->unplaced) {
    place(s, x);
    if ((status = pause_point(s)) != LSDL_OK) return status;
  }
  /* Attaching one constraint can send earlier ones back to be attached again. */
  while (next_due(s, 0) >= 0)
    for (int32_t id = next_due(s, 0); id >= 0; id = next_due(s, id + 1)) {
      attach(s, lsdl_constraint_at(s, id));
      if ((status = pause_point(s)) != LSDL_OK) return status;
    }
  return LSDL_OK;
}
