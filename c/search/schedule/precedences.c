#include "search/schedule/precedences.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/formula.h"
#include "constraints/arithmetic/linear.h"

#include <stdlib.h>

static bool add(lsdl_store *store, lsdl_precedences *found, lsdl_var from, lsdl_var to,
                lsdl_wide lag) {
  return LSDL_PUSH(&store->heap, found->list, (lsdl_precedence){from, to, lag});
}

static bool read_linear(lsdl_store *store, const lsdl_linear *sum, lsdl_precedences *found) {
  lsdl_term sides[2] = {{0}}; /* the negative term, and the positive one */
  lsdl_wide rest = sum->constant;
  for (int32_t i = 0; i < sum->base.arity; i++) {
    lsdl_term term = {sum->coefficients[i], sum->base.scope[i]};
    const lsdl_domain *d = lsdl_dom(store, term.var);
    if (lsdl_is_fixed(d)) rest += (lsdl_wide)term.coefficient * d->min;
    else if (sides[term.coefficient > 0].coefficient) return true;
    else sides[term.coefficient > 0] = term;
  }
  int64_t scale = sides[1].coefficient;
  if (!scale || sides[0].coefficient != -scale || sum->relation == LSDL_SUM_UNEQUAL) return true;
  lsdl_wide lag = lsdl_ceil_div(rest, scale);
  if (!lsdl_is_value(lag)) return true;
  found->covered[sum->base.id] = true;
  if (sum->relation == LSDL_SUM_AT_MOST) return add(store, found, sides[1].var, sides[0].var, lag);
  lsdl_tie_up(found->ties, sides[0].var, sides[1].var, lag);
  return true;
}

typedef struct {
  bool open;        /* its tree has an open variable */
  lsdl_wide value;  /* if not */
  lsdl_wide offset; /* if so, what the nodes above add to it */
} note;

static void note_constants(const lsdl_store *store, const lsdl_formula *f, note *notes) {
  for (int32_t i = f->nodes->size - 1; i >= 0; i--) {
    const lsdl_node *node = &f->nodes[i];
    note *n = &notes[i];
    if (node->op == LSDL_CONSTANT) {
      n->value = node->value;
    } else if (node->op == LSDL_VARIABLE) {
      const lsdl_domain *d = lsdl_dom(store, f->base.scope[node->value]);
      n->open = !lsdl_is_fixed(d), n->value = d->min;
    } else {
      const note *a = n + 1, *b = &notes[lsdl_last_operand(f->nodes, i)];
      n->open = a->open || b->open ||
                lsdl_apply(node->op, a->value, b->value, &n->value) != LSDL_OK ||
                !lsdl_is_value(n->value);
    }
  }
}

/* If a tree is the greatest of some variables plus constants, sets their offsets and returns how
 * many occur; else 0. */
static int32_t read_maximum(const lsdl_node *nodes, int32_t root, note *notes) {
  int32_t count = 0;
  for (int32_t i = root; i < root + nodes[root].size; i += notes[i].open ? 1 : nodes[i].size) {
    count += notes[i].open && nodes[i].op == LSDL_VARIABLE;
    if (!notes[i].open || nodes[i].op == LSDL_VARIABLE) continue;
    note *a = &notes[i + 1], *b = &notes[lsdl_last_operand(nodes, i)];
    a->offset = b->offset = notes[i].offset;
    if (nodes[i].op == LSDL_ADD && !a->open) b->offset += a->value;
    else if (nodes[i].op == LSDL_ADD && !b->open) a->offset += b->value;
    else if (nodes[i].op == LSDL_SUBTRACT && !b->open) a->offset -= b->value;
    else if (nodes[i].op != LSDL_MAXIMUM) return 0;
  }
  return count;
}

/* Reads a comparison as: the side at later is at least the one at earlier. */
static bool read_bound(lsdl_store *store, const lsdl_formula *f, note *notes, int32_t earlier,
                       int32_t later, lsdl_precedences *found) {
  const lsdl_node *nodes = f->nodes;
  if (read_maximum(nodes, later, notes) != 1 || !read_maximum(nodes, earlier, notes)) return true;
  while (nodes[later].op != LSDL_VARIABLE) {
    if (nodes[later].op == LSDL_MAXIMUM) return true;
    later = notes[later + 1].open ? later + 1 : lsdl_last_operand(nodes, later);
  }
  found->covered[f->base.id] = true;
  lsdl_wide extra = (nodes->op == LSDL_LESS || nodes->op == LSDL_GREATER) - notes[later].offset;
  for (int32_t i = earlier; i < earlier + nodes[earlier].size; i++)
    if (nodes[i].op == LSDL_VARIABLE && notes[i].open &&
        !add(store, found, f->base.scope[nodes[i].value], f->base.scope[nodes[later].value],
             notes[i].offset + extra))
      return false;
  return true;
}

/* What a connective has come down to, now that its conditions are decided. */
static bool read_implied(lsdl_store *store, const lsdl_constraint *c, lsdl_precedences *found) {
  int32_t open = 0;
  for (int32_t i = 0; i < c->arity; i++) open += !lsdl_is_fixed(lsdl_dom(store, c->scope[i]));
  if (open != 2) return true;
  lsdl_difference differences[LSDL_MAX_DIFFERENCES];
  int32_t count = lsdl_formula_differences(store, c, differences);
  for (const lsdl_difference *d = differences; d < differences + count; d++)
    if (!lsdl_is_fixed(lsdl_dom(store, d->x)) && !lsdl_is_fixed(lsdl_dom(store, d->y)) &&
        !add(store, found, d->x, d->y, -d->most))
      return false;
  return lsdl_outcome(store, true) == LSDL_OK;
}

static bool read_formula(lsdl_store *store, const lsdl_formula *f, lsdl_precedences *found) {
  lsdl_operator op = f->nodes->op;
  if (lsdl_is_connective(op)) return read_implied(store, &f->base, found);
  if (!lsdl_is_comparison(op) || op == LSDL_UNEQUAL) return true;
  note *notes;
  if (!LSDL_TAKE(&store->scratch, notes, f->nodes->size)) return false;
  note_constants(store, f, notes);
  int32_t last = lsdl_last_operand(f->nodes, 0);
  return (op >= LSDL_GREATER || read_bound(store, f, notes, 1, last, found)) &&
         (op == LSDL_LESS || op == LSDL_AT_MOST || read_bound(store, f, notes, last, 1, found));
}

static bool read_constraint(lsdl_store *store, const lsdl_constraint *c, lsdl_precedences *found) {
  int32_t sign;
  int64_t offset;
  if (lsdl_is_shift(c, &sign, &offset) && sign > 0 &&
      !lsdl_is_fixed(lsdl_dom(store, c->scope[0]))) {
    lsdl_tie_up(found->ties, c->scope[0], c->scope[1], offset);
    found->covered[c->id] = true;
  }
  if (lsdl_as_linear(c)) return read_linear(store, lsdl_as_linear(c), found);
  return !lsdl_as_formula(c) || read_formula(store, lsdl_as_formula(c), found);
}

bool lsdl_read_precedences(lsdl_quest *q, lsdl_arena *memory, lsdl_precedences *found) {
  lsdl_store *store = q->store;
  *found = (lsdl_precedences){.ties = lsdl_new_ties(store, memory)};
  if (!found->ties || !LSDL_TAKE(memory, found->covered, store->constraints.count)) return false;
  size_t mark = store->scratch.top;
  LSDL_EACH_ID(id, &q->component->constraints) {
    const lsdl_constraint *c = store->constraints.at[id];
    bool done = c->standing != LSDL_ACTIVE || read_constraint(store, c, found);
    lsdl_arena_rewind(&store->scratch, mark);
    if (!done) return false;
  }
  return true;
}
