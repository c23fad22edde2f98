/* What a move would change, judged without making it. Each constraint sees one change on its own,
 * so the estimate is off where two defined variables that move together share a constraint. */
#include "search/local/state.h"

enum { MAX_DEPTH = 4, MAX_STEPS = 512 };

static lsdl_cost estimate(lsdl_searcher *s, lsdl_var x, int64_t value, const lsdl_tracked *ignored,
                          int32_t depth);

static bool is_current(const lsdl_cell *cell, int64_t value) {
  if (cell->estimate.value != value || !cell->estimate.epoch || cell->row) return false;
  for (int32_t i = 0; i < cell->uses.count; i++) {
    const lsdl_tracked *t = cell->uses.at[i].tracked;
    if (t->changed_at >= cell->estimate.epoch || (t->outputs && t != cell->definer)) return false;
  }
  return true;
}

/* A defined variable is asked about the same value again and again, for different moves.
 * NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep */
static lsdl_cost estimate_defined(lsdl_searcher *s, lsdl_var y, int64_t wanted, int32_t depth) {
  lsdl_cell *cell = &s->cells.at[y];
  if (cell->estimate.value == wanted && cell->estimate.epoch == s->epoch + 1)
    return cell->estimate.change;
  if (!is_current(cell, wanted)) {
    int64_t value = lsdl_domain_nearest(lsdl_dom(s->store, y), wanted);
    cell->estimate.change = lsdl_price(&cell->definer->gauge, (int64_t)lsdl_abs(wanted - value));
    if (depth < MAX_DEPTH && value != s->values.at[y])
      cell->estimate.change += estimate(s, y, value, cell->definer, depth + 1);
  }
  cell->estimate.value = wanted, cell->estimate.epoch = s->epoch + 1;
  lsdl_charge(s, 2 * (int64_t)cell->uses.count);
  return cell->estimate.change;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static lsdl_cost estimate_outputs(lsdl_searcher *s, const lsdl_tracked *t, int32_t depth) {
  const lsdl_var *scope = t->gauge.constraint->scope;
  lsdl_cost change = -t->cost;
  int32_t first, end = lsdl_output_span(t, &first);
  for (int32_t i = first; i < end; i++) {
    if (t->ops->defines && s->cells.at[scope[i]].definer != t) continue;
    int64_t wanted = t->ops->compute(&t->gauge, i);
    if (wanted != t->gauge.values[i]) change += estimate_defined(s, scope[i], wanted, depth);
  }
  lsdl_charge(s, 8 * (int64_t)(end - first));
  return change;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static lsdl_cost estimate(lsdl_searcher *s, lsdl_var x, int64_t value, const lsdl_tracked *ignored,
                          int32_t depth) {
  const lsdl_cell *cell = &s->cells.at[x];
  lsdl_cost change = 0;
  if (cell->row) {
    const int32_t *row = lsdl_row(s, x);
    change = (lsdl_cost)(int64_t)(row[lsdl_slot_of(cell->layout, value)] - row[row[LSDL_ROW_SLOT]]);
  }
  for (int32_t i = 0; i < cell->uses.count; i++) {
    lsdl_use use = cell->uses.at[i];
    lsdl_tracked *t = use.tracked;
    if (t == ignored) continue;
    lsdl_feed(t, use.position, value);
    change += t->outputs ? estimate_outputs(s, t, depth) : lsdl_cost_of(t) - t->cost;
    lsdl_feed(t, use.position, s->values.at[x]);
  }
  lsdl_charge(s, 20 * (int64_t)cell->uses.count);
  return change;
}

int64_t lsdl_estimate(lsdl_searcher *s, lsdl_var x, int64_t value, const lsdl_tracked *ignored) {
  return (int64_t)estimate(s, x, value, ignored, 0);
}

/* Marks x and all that it is computed from. NOLINTNEXTLINE(misc-no-recursion): steps bounds it */
static bool mark_sources(lsdl_searcher *s, lsdl_var x, int32_t *steps) {
  lsdl_cell *cell = &s->cells.at[x];
  if (cell->marked_at == s->stamp) return true;
  cell->marked_at = s->stamp;
  if (!cell->definer || cell->definer->blamed_at == s->stamp) return true;
  cell->definer->blamed_at = s->stamp;
  const lsdl_constraint *c = cell->definer->gauge.constraint;
  for (int32_t i = 0; i < c->arity; i++)
    if (++*steps > MAX_STEPS ||
        (s->cells.at[c->scope[i]].definer != cell->definer && !mark_sources(s, c->scope[i], steps)))
      return false;
  return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): steps bounds it */
static bool mark_around(lsdl_searcher *s, lsdl_var x, const lsdl_tracked *ignored, int32_t *steps) {
  const lsdl_cell *cell = &s->cells.at[x];
  if (cell->row) return false;
  for (int32_t u = 0; u < cell->uses.count; u++) {
    const lsdl_tracked *t = cell->uses.at[u].tracked;
    const lsdl_constraint *c = t->gauge.constraint;
    for (int32_t i = 0; t != ignored && i < c->arity; i++)
      if (++*steps > MAX_STEPS || !mark_sources(s, c->scope[i], steps) ||
          (s->cells.at[c->scope[i]].definer == t && !mark_around(s, c->scope[i], t, steps)))
        return false;
  }
  return true;
}

bool lsdl_mark_neighbours(lsdl_searcher *s, lsdl_var x, const lsdl_tracked *ignored) {
  int32_t steps = 0;
  s->stamp++;
  bool found = mark_around(s, x, ignored, &steps);
  lsdl_charge(s, 4 * (int64_t)steps);
  return found;
}
