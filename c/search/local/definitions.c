/* Which variables are computed from others instead of being searched. */
#include "search/local/state.h"

/* A longer chain of definitions would make each trial move too dear. */
enum { MAX_DEPTH = 64, MAX_STEPS = 2048 };

/* Whether the definitions that depend on y stay shallow and few, and reach no marked variable.
 * NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep */
static bool stays_clear(const lsdl_searcher *s, lsdl_var y, const lsdl_constraint *candidate,
                        int32_t depth, int32_t *steps) {
  const lsdl_cell *cell = &s->cells.at[y];
  if (depth > MAX_DEPTH) return false;
  for (int32_t i = 0; i < cell->uses.count; i++) {
    const lsdl_tracked *t = cell->uses.at[i].tracked;
    const lsdl_constraint *c = t->gauge.constraint;
    if (++*steps > MAX_STEPS) return false;
    if (!t->outputs || t == cell->definer || c == candidate) continue;
    int32_t first, end = lsdl_output_span(t, &first);
    for (int32_t j = first; j < end; j++) {
      const lsdl_cell *output = &s->cells.at[c->scope[j]];
      if (output->definer == t && (output->marked_at == s->stamp ||
                                   !stays_clear(s, c->scope[j], candidate, depth + 1, steps)))
        return false;
    }
  }
  return true;
}

/* Marks the scope, and returns the depth that an output would have. */
static int32_t mark_scope(lsdl_searcher *s, const lsdl_constraint *c) {
  int32_t depth = 0;
  s->stamp++;
  for (int32_t i = 0; i < c->arity; i++) {
    lsdl_cell *cell = &s->cells.at[c->scope[i]];
    cell->marked_at = s->stamp, depth = LSDL_MAX(depth, cell->depth);
  }
  return depth + 1;
}

/* The depth that the position would have if it were defined; 0 if it must not be. */
static int32_t definable(lsdl_searcher *s, const lsdl_constraint *c, int32_t position) {
  lsdl_var y = c->scope[position];
  if (!lsdl_can_compute(c, position) || !(s->method.tuned || s->store->variables.at[y].auxiliary) ||
      s->cells.at[y].definer || lsdl_is_fixed(lsdl_dom(s->store, y)))
    return 0;
  int32_t steps = 0, depth = mark_scope(s, c);
  bool clear = stays_clear(s, y, c, depth, &steps);
  lsdl_charge(s, 3 * ((int64_t)steps + c->arity));
  return clear ? depth : 0;
}

bool lsdl_would_define(lsdl_searcher *s, const lsdl_constraint *c) {
  for (int32_t i = 0; c->kind->gauge->compute && i < c->arity; i++)
    if (definable(s, c, i)) return true;
  return false;
}

void lsdl_define_outputs(lsdl_searcher *s, lsdl_tracked *t) {
  const lsdl_constraint *c = t->gauge.constraint;
  for (int32_t i = 0; t->ops->compute && i < c->arity; i++) {
    lsdl_cell *cell = &s->cells.at[c->scope[i]];
    int32_t depth = definable(s, c, i);
    if (!depth || (cell->hinted && t->ops->compute(&t->gauge, i) != t->gauge.values[i])) continue;
    cell->definer = t, cell->depth = (uint8_t)depth, t->outputs++;
  }
  if (t->outputs) lsdl_recompute(s, t);
}

void lsdl_undefine(lsdl_searcher *s, lsdl_var x) {
  lsdl_cell *cell = &s->cells.at[x];
  cell->definer->outputs--;
  cell->definer = NULL, cell->depth = 0;
  lsdl_idset_add(&s->suspects, x);
}
