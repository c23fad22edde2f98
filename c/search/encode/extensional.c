/* Tables, elements and automata, as clauses on single values. */
#include "base/sort.h"
#include "constraints/arithmetic/linear.h"
#include "constraints/extensional/automaton.h"
#include "constraints/extensional/element.h"
#include "constraints/extensional/table.h"
#include "search/encode/encoder.h"
#include "search/learn/globals.h"

#include <stdlib.h>

enum { MAX_TIED_CELLS = 4096 /* items times values, of an element that goes value by value */ };

typedef struct {
  int64_t value;
  int32_t row;
} cell;

typedef struct {
  cell *cells; /* in ascending order */
  int64_t *values;
  int32_t count; /* of values */
} column;

static int by_value(const void *left, const void *right) {
  int order = lsdl_compare_values(left, right);
  return order ? order : ((const cell *)left)->row - ((const cell *)right)->row;
}

static bool has_value(const lsdl_learner *l, lsdl_integer x, int64_t value) {
  return value <= lsdl_highest(l, x) && lsdl_value_from(l, x, value) == value;
}

static int32_t keep_possible(const lsdl_learner *l, const lsdl_integer *x, int64_t arity,
                             int64_t *rows, int32_t count) {
  int32_t kept = 0;
  for (const int64_t *row = rows; row < rows + count * arity; row += arity) {
    int32_t i = 0;
    for (; i < arity && has_value(l, x[i], row[i]); i++) rows[kept * arity + i] = row[i];
    kept += i == arity;
  }
  return kept;
}

static bool sort_column(lsdl_learner *l, column *c, const int64_t *first, int64_t arity,
                        int32_t count) {
  c->cells = lsdl_learner_scratch(l, count, sizeof *c->cells);
  c->values = lsdl_learner_scratch(l, count, sizeof *c->values);
  if (!c->cells || !c->values) return false;
  for (int32_t i = 0; i < count; i++) c->cells[i] = (cell){first[i * arity], i};
  qsort(c->cells, (size_t)count, sizeof *c->cells, by_value);
  for (int32_t i = 0; i < count; i++)
    if (!i || c->cells[i].value != c->cells[i - 1].value) c->values[c->count++] = c->cells[i].value;
  l->meter->work += 80 * (int64_t)count;
  return true;
}

/* Each value needs one of its rows. With tied, each row also needs its value. */
static void support_column(lsdl_encoder *e, lsdl_literal condition, lsdl_integer x, const column *c,
                           const lsdl_literal *rows, int32_t count, bool tied) {
  for (int32_t i = 0; i < count;) {
    int64_t value = c->cells[i].value;
    lsdl_literal p = lsdl_equals(e->l, x, value);
    int32_t start = e->clause.count;
    for (lsdl_say(e, lsdl_not(p)); i < count && c->cells[i].value == value; i++) {
      lsdl_say(e, rows[c->cells[i].row]);
      if (tied) lsdl_add_ternary(e, condition, lsdl_not(rows[c->cells[i].row]), p);
    }
    lsdl_end_clause(e, start, condition);
  }
}

bool lsdl_require_rows(lsdl_encoder *e, lsdl_literal condition, const lsdl_integer *x,
                       int32_t arity, int64_t *rows, int32_t count) {
  lsdl_learner *l = e->l;
  if (!(count = keep_possible(l, x, arity, rows, count)))
    return lsdl_add_fact(l, lsdl_not(condition)), true;
  if ((int64_t)count * arity > 4 * e->budget) return false;
  column *columns = lsdl_learner_scratch(l, arity, sizeof *columns);
  lsdl_literal *literals = lsdl_learner_scratch(l, count, sizeof *literals);
  int32_t key = -1;
  lsdl_wide cost = 0;
  for (int32_t i = 0; i < arity; i++) {
    if (!columns || !literals || !sort_column(l, &columns[i], rows + i, arity, count)) return true;
    if (columns[i].count == count && key < 0) key = i;
    cost += lsdl_literals_cost(e, x[i], columns[i].count) + (arity == 2 ? count / 4 : count);
  }
  if (!lsdl_afford(e, cost + (key < 0 && arity > 2 ? 5 * (int64_t)count : 0))) return false;
  for (int32_t i = 0; i < arity; i++)
    lsdl_require_among(e, condition, x[i], columns[i].values, columns[i].count);
  /* A row of two is known by its other value, and a row with a key by that. */
  for (int32_t i = 0; arity > 1 && i < arity; i++) {
    int64_t by = arity == 2 ? !i : key;
    for (int64_t row = 0; (!i || arity == 2) && row < count; row++)
      literals[row] = by < 0 ? lsdl_new_boolean(l) : lsdl_equals(l, x[by], rows[row * arity + by]);
    if (i != by) support_column(e, condition, x[i], &columns[i], literals, count, arity > 2);
  }
  return true;
}

bool lsdl_encode_table(lsdl_encoder *e, lsdl_subject s) {
  const lsdl_relation *r = lsdl_table_relation(s.c);
  if (!r || (int64_t)r->count * r->arity > 16 * e->budget) return false;
  int64_t *rows = lsdl_learner_scratch(e->l, (int64_t)r->count * r->arity, sizeof *rows),
          *at = rows;
  for (int32_t row = 0; rows && row < r->count; row++)
    for (int32_t i = 0; i < r->arity; i++) *at++ = lsdl_relation_value(r, row, i);
  return !rows || lsdl_require_rows(e, s.condition, s.x, r->arity, rows, r->count);
}

bool lsdl_encode_element(lsdl_encoder *e, lsdl_subject s) {
  int32_t length = 0, count = 0;
  const int64_t *items = lsdl_element_items(s.c, &length);
  if (!items) return false;
  lsdl_integer index = s.x[LSDL_INDEX];
  int64_t *rows = lsdl_learner_scratch(e->l, 2 * (int64_t)length, sizeof *rows);
  for (int64_t i = lsdl_value_from(e->l, index, 1), *at = rows;
       rows && i <= LSDL_MIN(length, lsdl_highest(e->l, index));
       i = lsdl_value_from(e->l, index, i + 1), count++)
    *at++ = i, *at++ = items[i - 1];
  return !rows || lsdl_require_rows(e, s.condition, s.x, 2, rows, count);
}

bool lsdl_encode_variable_element(lsdl_encoder *e, lsdl_subject s) {
  if (!lsdl_is_variable_element(s.c)) return false;
  lsdl_learner *l = e->l;
  lsdl_integer index = s.x[LSDL_INDEX], value = s.x[LSDL_VALUE];
  int32_t length = s.c->arity - LSDL_FIRST_ITEM, count = 0;
  int64_t size = LSDL_MIN(lsdl_size(e, index), length);
  if (!lsdl_afford(e, lsdl_literals_cost(e, index, size) + 4 * (lsdl_wide)size)) return false;
  lsdl_alternative *items = lsdl_learner_scratch(l, length, sizeof *items);
  if (!items) return true;
  lsdl_require_within(e, s.condition, index, &(lsdl_interval){1, length}, 1);
  bool tied = (lsdl_wide)size * lsdl_size(e, value) <= MAX_TIED_CELLS;
  for (int32_t i = 0; i < length; i++) {
    lsdl_alternative item = {s.x[LSDL_FIRST_ITEM + i], lsdl_equals(l, index, i + 1)};
    if (lsdl_is_false(l, item.possible)) continue;
    lsdl_literal chosen = lsdl_both(e, s.condition, item.possible, NULL);
    items[count++] = item;
    if (tied) {
      lsdl_require_equal(e, chosen, lsdl_difference_of(e, item.x, value), 0);
    } else {
      lsdl_require_at_most(e, chosen, lsdl_difference_of(e, item.x, value), 0);
      lsdl_require_at_most(e, chosen, lsdl_difference_of(e, value, item.x), 0);
    }
  }
  for (int32_t side = 0; count && side < 2; side++, value = lsdl_opposite(value)) {
    lsdl_add_alternatives(l, s.condition, value, items, count);
    for (int32_t i = 0; i < count; i++) items[i].x = lsdl_opposite(items[i].x);
  }
  return true;
}

static bool has_most_literals(lsdl_encoder *e, lsdl_integer x) {
  return lsdl_size(e, x) > 2 && lsdl_value_literal_count(e->l, x) > lsdl_size(e, x) / 2;
}

void lsdl_channel_equation(lsdl_encoder *e, lsdl_subject s) {
  lsdl_learner *l = e->l;
  const lsdl_linear *sum = lsdl_as_linear(s.c);
  int32_t arity = s.c->arity, own = 0;
  if (!sum || sum->relation != LSDL_SUM_EQUAL || arity < 2 || arity > 3) return;
  lsdl_wide tuples = 1;
  for (int32_t i = 1; i < arity; i++)
    if (lsdl_size(e, s.x[i]) > lsdl_size(e, s.x[own])) own = i;
  int32_t a = (own + 1) % arity, b = (own + 2) % arity;
  for (int32_t i = 0; i < arity; i++) tuples *= i == own ? 1 : lsdl_size(e, s.x[i]);
  /* Only where the widest is an index that the others spell out. */
  if (!has_most_literals(e, s.x[own]) || tuples > (lsdl_wide)2 * lsdl_size(e, s.x[own])) return;
  int64_t *rows = lsdl_learner_scratch(l, arity * (int64_t)tuples, sizeof *rows), *row = rows;
  int32_t count = 0;
  LSDL_EACH_VALUE(u, l, s.x[a]) {
    LSDL_EACH_VALUE(v, l, arity == 3 ? s.x[b] : lsdl_constant(0)) {
      lsdl_wide rest = -sum->constant - (lsdl_wide)sum->coefficients[a] * u -
                       (lsdl_wide)sum->coefficients[b] * v;
      if (rest % sum->coefficients[own] || !lsdl_is_value(rest /= sum->coefficients[own]) ||
          lsdl_is_false(l, lsdl_equals(l, s.x[a], u)) ||
          (arity == 3 && lsdl_is_false(l, lsdl_equals(l, s.x[b], v))))
        continue;
      if (!rows || count == tuples) return;
      row[b] = v, row[a] = u, row[own] = (int64_t)rest, row += arity, count++;
    }
  }
  if (rows) lsdl_require_rows(e, s.condition, s.x, arity, rows, count);
}

/* An automaton, unrolled: a literal for each state and each arc that a position may have. */
typedef struct {
  lsdl_encoder *e;
  const lsdl_automaton *a;
  lsdl_subject s;
  uint8_t *live;                /* by layer and state */
  lsdl_literal *before, *after; /* by state */
  lsdl_literal *taken;          /* by arc */
  cell *ends;                   /* of the live arcs */
} unrolling;

enum { REACHED = 1, LIVE };

/* Marks the states on the way from a source to a sink, and returns the number of arcs there. */
static int64_t find_live(const unrolling *u) {
  const lsdl_automaton *a = u->a;
  int64_t arcs = 0, length = u->s.c->arity, states = a->states;
  for (int32_t state = 0; state < states; state++) u->live[state] = lsdl_set_has(a->sources, state);
  for (int32_t pass = REACHED; pass <= LIVE; pass++) {
    for (int32_t state = 0; pass == LIVE && state < states; state++)
      if (lsdl_set_has(a->sinks, state)) u->live[length * states + state] *= LIVE;
    for (int64_t step = 0; step < length; step++) {
      int64_t i = pass == REACHED ? step : length - 1 - step;
      uint8_t *from = u->live + i * states, *to = from + states;
      for (int32_t letter = 0; letter < a->letters; letter++) {
        if (!has_value(u->e->l, u->s.x[i], a->labels[letter])) continue;
        for (const lsdl_arc *arc = a->arcs + a->starts[letter];
             arc < a->arcs + a->starts[letter + 1]; arc++) {
          if (from[arc->from] && pass == REACHED) to[arc->to] = REACHED;
          else if (from[arc->from] && to[arc->to] == LIVE) from[arc->from] = LIVE, arcs++;
        }
      }
    }
  }
  u->e->l->meter->work += 6 * length * a->starts[a->letters];
  return arcs;
}

/* Each state needs one of the moves that end there, which are listed by state. */
static void support_states(const unrolling *u, const lsdl_literal *states, int32_t count) {
  qsort(u->ends, (size_t)count, sizeof *u->ends, by_value);
  for (int32_t i = 0; i < count;) {
    int64_t state = u->ends[i].value;
    int32_t start = u->e->clause.count;
    for (; i < count && u->ends[i].value == state; i++) {
      lsdl_say(u->e, u->taken[u->ends[i].row]);
      lsdl_add_implication(u->e->l, u->taken[u->ends[i].row], states[state]);
    }
    lsdl_end_clause(u->e, start, states[state]);
  }
}

static void name_states(const unrolling *u, int64_t layer, lsdl_literal *states) {
  int32_t start = u->e->clause.count;
  for (int32_t state = 0; state < u->a->states; state++) {
    bool live = u->live[layer * u->a->states + state] == LIVE;
    lsdl_say(u->e, states[state] = live ? lsdl_new_boolean(u->e->l) : LSDL_FALSE);
  }
  lsdl_end_clause(u->e, start, u->s.condition);
}

/* Arcs between the same two states are one move, which spells one of their letters. The only move
 * from a state is that state. Leaves an arc of each move among the ends, and returns their number.
 */
static int32_t name_moves(const unrolling *u, int32_t count) {
  lsdl_encoder *e = u->e;
  const lsdl_arc *arcs = u->a->arcs;
  int32_t moves = 0;
  qsort(u->ends, (size_t)count, sizeof *u->ends, by_value);
  for (int32_t first = 0, end = 0, last_from = -1; first < count; first = end) {
    int32_t from = arcs[u->ends[first].row].from, start = e->clause.count;
    while (end < count && u->ends[end].value == u->ends[first].value) end++;
    bool only = from != last_from && (end == count || arcs[u->ends[end].row].from != from);
    lsdl_literal move = only ? u->before[from] : lsdl_new_boolean(e->l);
    for (int32_t i = first; i < end; i++)
      lsdl_say(e, u->taken[u->ends[i].row]), u->taken[u->ends[i].row] = move;
    lsdl_end_clause(e, start, move);
    u->ends[moves++] = (cell){last_from = from, u->ends[first].row};
  }
  e->l->meter->work += 100 * (int64_t)count;
  return moves;
}

static void unroll_position(const unrolling *u, int32_t position) {
  lsdl_encoder *e = u->e;
  const lsdl_automaton *a = u->a;
  const uint8_t *from = u->live + (int64_t)position * a->states, *to = from + a->states;
  lsdl_integer x = u->s.x[position];
  int32_t count = 0;
  lsdl_require_among(e, u->s.condition, x, a->labels, a->letters);
  for (int32_t letter = 0; letter < a->letters; letter++) {
    lsdl_literal spelt = lsdl_equals(e->l, x, a->labels[letter]);
    for (int32_t i = a->starts[letter]; i < a->starts[letter + 1]; i++) {
      lsdl_arc arc = a->arcs[i];
      bool live = from[arc.from] == LIVE && to[arc.to] == LIVE && !lsdl_is_false(e->l, spelt);
      u->taken[i] = live ? spelt : LSDL_FALSE;
      if (live) u->ends[count++] = (cell){(int64_t)arc.from * a->states + arc.to, i};
    }
  }
  count = name_moves(u, count);
  for (int32_t letter = 0; letter < a->letters; letter++) {
    int32_t start = e->clause.count;
    for (int32_t i = a->starts[letter]; i < a->starts[letter + 1]; i++) lsdl_say(e, u->taken[i]);
    lsdl_say(e, lsdl_not(lsdl_equals(e->l, x, a->labels[letter])));
    lsdl_end_clause(e, start, u->s.condition);
  }
  for (int32_t state = 0, i = 0; state < a->states; state++) {
    while (i < count && u->ends[i].value < state) i++;
    if (i == count || u->ends[i].value != state) lsdl_add_fact(e->l, lsdl_not(u->before[state]));
  }
  support_states(u, u->before, count);
  for (int32_t i = 0; i < count; i++) u->ends[i].value = a->arcs[u->ends[i].row].to;
  support_states(u, u->after, count);
}

bool lsdl_encode_automaton(lsdl_encoder *e, lsdl_subject s) {
  enum { CELLS_PER_ARC = 3 };
  lsdl_learner *l = e->l;
  const lsdl_automaton *a = lsdl_as_automaton(s.c);
  if (!a || (int64_t)s.c->arity * a->starts[a->letters] > 16 * e->budget) return false;
  unrolling u = {e,
                 a,
                 s,
                 lsdl_learner_scratch(l, ((int64_t)s.c->arity + 1) * a->states, sizeof *u.live),
                 lsdl_learner_scratch(l, a->states, sizeof *u.before),
                 lsdl_learner_scratch(l, a->states, sizeof *u.after),
                 lsdl_learner_scratch(l, a->starts[a->letters], sizeof *u.taken),
                 lsdl_learner_scratch(l, a->starts[a->letters], sizeof *u.ends)};
  if (l->fault != LSDL_OK) return true;
  if (!lsdl_afford(e, (lsdl_wide)CELLS_PER_ARC * find_live(&u))) return false;
  name_states(&u, 0, u.after);
  for (int32_t i = 0; i < s.c->arity; i++) {
    lsdl_literal *spare = u.before;
    u.before = u.after, name_states(&u, i + 1, u.after = spare);
    unroll_position(&u, i);
  }
  return true;
}
