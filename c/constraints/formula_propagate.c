/* Propagating an expression tree: by intervals always, and exactly where that is cheap. */
#include "base/sort.h"
#include "constraints/formula.h"
#include "constraints/interval.h"

enum {
  MAX_TUPLES = 100,       /* that are enumerated when several variables are open */
  MAX_BISECTING_RUNS = 8, /* in one round: after so many, bisection is only shaving bounds */
  MAX_BISECTIONS = 400    /* of the last open variable's domain */
};

typedef struct {
  lsdl_store *store;
  const lsdl_formula *self;
  lsdl_interval *boxes;  /* of each position */
  lsdl_interval *ranges; /* of each node */
  bool *partial;         /* of each node: it may be undefined */
  int64_t *values;       /* of each position, for exact evaluation */
  lsdl_wide *results;
} workspace;

static const lsdl_domain *domain_at(const workspace *w, int32_t position) {
  return lsdl_dom(w->store, w->self->base.scope[position]);
}

/* If an equation or disequation is between a variable and a known value, the variable's position.
 */
static int32_t against_value(const workspace *w, int32_t i, int64_t *value) {
  const lsdl_node *nodes = w->self->nodes;
  if (nodes[i].op != LSDL_EQUAL && nodes[i].op != LSDL_UNEQUAL) return -1;
  int32_t sides[] = {i + 1, lsdl_last_operand(nodes, i)};
  for (int32_t side = 0; side < 2; side++) {
    lsdl_interval other = w->ranges[sides[!side]];
    if (nodes[sides[side]].op != LSDL_VARIABLE || !lsdl_is_point(other) ||
        !lsdl_is_value(other.low))
      continue;
    *value = (int64_t)other.low;
    return (int32_t)nodes[sides[side]].value;
  }
  return -1;
}

static lsdl_interval enclose_node(const workspace *w, int32_t i) {
  lsdl_operator op = w->self->nodes[i].op;
  int32_t last = lsdl_last_operand(w->self->nodes, i);
  lsdl_interval a = w->ranges[i + 1], b = w->ranges[last];
  w->partial[i] = w->partial[i + 1] || w->partial[last];
  if (lsdl_is_empty(a) || lsdl_is_empty(b)) return (lsdl_interval){!lsdl_is_comparison(op), 0};
  lsdl_interval range = lsdl_enclose(op, a, b);
  if (op < LSDL_EQUAL) {
    w->partial[i] |= !lsdl_is_total(op, a, b);
    return range;
  }
  int64_t value;
  int32_t position = against_value(w, i, &value);
  if (position >= 0 && !lsdl_contains(domain_at(w, position), value))
    range.low = range.high = op == LSDL_UNEQUAL;
  if (w->partial[i]) range.low = 0;
  w->partial[i] = false;
  return range;
}

/* Whether the tree is true over the boxes: 1..1, 0..0, or 0..1 if that is not known. */
static lsdl_interval enclose_tree(const workspace *w) {
  const lsdl_node *nodes = w->self->nodes;
  for (int32_t i = nodes->size - 1; i >= 0; i--) {
    int64_t value = nodes[i].value;
    if (nodes[i].op == LSDL_CONSTANT) w->ranges[i] = (lsdl_interval){value, value};
    else if (nodes[i].op == LSDL_VARIABLE) w->ranges[i] = w->boxes[value];
    else w->ranges[i] = enclose_node(w, i);
  }
  w->store->meter.work += 15 * (int64_t)nodes->size;
  return w->ranges[0];
}

/* A comparison says nothing of its sides while it is open, or may be false for lack of a value. */
static bool binds_operands(const workspace *w, int32_t i) {
  bool partial = w->partial[i + 1] || w->partial[lsdl_last_operand(w->self->nodes, i)];
  return !lsdl_is_comparison(w->self->nodes[i].op) || w->ranges[i].low ||
         (!w->ranges[i].high && !partial);
}

static bool project_tree(const workspace *w) {
  const lsdl_node *nodes = w->self->nodes;
  const lsdl_var *scope = w->self->base.scope;
  w->ranges[0].low = 1;
  for (int32_t i = 0; i < nodes->size; i++) {
    lsdl_interval range = w->ranges[i];
    if (lsdl_is_empty(range)) return false;
    if (nodes[i].op == LSDL_VARIABLE &&
        !lsdl_set_bounds(w->store, scope[nodes[i].value], range.low, range.high))
      return false;
    if (!lsdl_operand_count(nodes[i].op)) continue;
    if (!binds_operands(w, i)) {
      i += nodes[i].size - 1;
      continue;
    }
    int64_t value;
    int32_t position = against_value(w, i, &value);
    if (position >= 0 && range.low == (nodes[i].op == LSDL_UNEQUAL) &&
        !lsdl_remove(w->store, scope[position], value))
      return false;
    lsdl_project(nodes[i].op, range, &w->ranges[i + 1], &w->ranges[lsdl_last_operand(nodes, i)]);
  }
  return true;
}

typedef struct {
  int32_t position, budget, count;
  bool exact;
  lsdl_interval *kept; /* ascending */
} bisection;

static void keep(bisection *b, lsdl_interval part) {
  if (b->count && b->kept[b->count - 1].high + 1 == part.low)
    b->kept[b->count - 1].high = part.high;
  else b->kept[b->count++] = part;
}

/* An infinite part is split ever further from 0, so that a finite number of splits covers it. */
static lsdl_wide split_point(lsdl_interval part) {
  if (lsdl_is_infinite(part.high)) return part.low < 0 ? -1 : part.low * 256 + 255;
  if (lsdl_is_infinite(part.low)) return part.high >= 0 ? -1 : part.high * 256 - 1;
  return lsdl_floor_div(part.low + part.high, 2);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_BISECTIONS deep */
static void bisect(const workspace *w, bisection *b, lsdl_interval part) {
  const lsdl_domain *d = domain_at(w, b->position);
  if (lsdl_is_value(part.low)) part.low = lsdl_domain_up(d, (int64_t)part.low);
  if (lsdl_is_empty(part)) return;
  w->boxes[b->position] = part;
  lsdl_interval truth = enclose_tree(w);
  if (!truth.high) return;
  lsdl_wide middle = split_point(part);
  if (truth.low || lsdl_is_point(part) || !b->budget || !lsdl_is_value(lsdl_abs(middle) + 2)) {
    b->exact &= truth.low == 1;
    keep(b, part);
    return;
  }
  b->budget--;
  bisect(w, b, (lsdl_interval){part.low, middle});
  bisect(w, b, (lsdl_interval){middle + 1, part.high});
}

/* With one variable open, halving its domain usually finds exactly the values that are left. */
static bool filter_last(const workspace *w, lsdl_constraint *c, int32_t position) {
  int64_t size = lsdl_domain_size(domain_at(w, position));
  bisection b = {position, size <= 64 ? 2 * (int32_t)size + 64 : MAX_BISECTIONS, .exact = true};
  if (!(b.kept = lsdl_scratch(w->store, b.budget + 1, sizeof *b.kept))) return false;
  bisect(w, &b, w->boxes[position]);
  if (!b.count) return false;
  lsdl_var x = c->scope[position];
  if (!b.exact) return lsdl_set_bounds(w->store, x, b.kept[0].low, b.kept[b.count - 1].high);
  return lsdl_keep_intervals(w->store, x, b.kept, b.count) && lsdl_entail(w->store, c);
}

/* Steps through the values of all positions but one, like an odometer. */
static bool next_tuple(const workspace *w, int32_t skipped) {
  for (int32_t i = 0; i < w->self->base.arity; i++) {
    const lsdl_domain *d = domain_at(w, i);
    if (i == skipped) continue;
    bool wraps = w->values[i] == d->max;
    w->values[i] = wraps ? d->min : lsdl_domain_up(d, w->values[i] + 1);
    if (!wraps) return true;
  }
  return false;
}

/* Tests the current values, computing the output's if there is one. */
static lsdl_status complete_tuple(const workspace *w) {
  int32_t output = w->self->base.output;
  w->store->meter.work += 5 * (int64_t)w->self->nodes->size;
  if (output < 0) return lsdl_formula_test(w->self, w->values, w->results);
  lsdl_status status = lsdl_evaluate(w->self->nodes + w->self->definition, w->values, w->results);
  if (status != LSDL_OK) return status;
  if (!lsdl_is_value(w->results[0]))
    return lsdl_covers(w->boxes[output], w->results[0]) ? LSDL_OVERFLOW : LSDL_FAILED;
  w->values[output] = (int64_t)w->results[0];
  return lsdl_verdict(lsdl_contains(domain_at(w, output), w->values[output]));
}

/* Sets *overflowed, and does nothing, if some tuple is too large to judge. */
static bool filter_tuples(const workspace *w, lsdl_constraint *c, int64_t tuples,
                          bool *overflowed) {
  int64_t *columns = lsdl_scratch(w->store, tuples * c->arity, sizeof *columns);
  if (!columns) return false;
  int32_t count = 0;
  do {
    lsdl_status status = complete_tuple(w);
    if ((*overflowed = status == LSDL_OVERFLOW)) return true;
    for (int32_t i = 0; status == LSDL_OK && i < c->arity; i++)
      columns[i * tuples + count] = w->values[i];
    count += status == LSDL_OK;
  } while (next_tuple(w, c->output));
  if (!count) return false;

  int32_t open = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = domain_at(w, i);
    int64_t *column = columns + i * tuples;
    int32_t listed = d->bits ? count : lsdl_sort_distinct(column, count);
    if (!lsdl_keep_values(w->store, c->scope[i], column, listed)) return false;
    open += !lsdl_is_fixed(d);
  }
  return open > 1 || lsdl_entail(w->store, c);
}

bool lsdl_formula_propagate(lsdl_store *store, lsdl_constraint *c) {
  workspace w = {.store = store, .self = (const lsdl_formula *)c};
  int32_t size = w.self->nodes->size, open = 0, last = 0;
  w.boxes = lsdl_scratch(store, (int64_t)c->arity + size, sizeof *w.boxes);
  w.values = lsdl_scratch(store, c->arity, sizeof *w.values);
  w.results = lsdl_scratch(store, size, sizeof *w.results);
  if (!w.boxes || !w.values || !w.results) return false;
  w.ranges = w.boxes + c->arity;

  lsdl_wide tuples = 1;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = domain_at(&w, i);
    w.boxes[i] = lsdl_bounds(d), w.values[i] = d->min;
    if (!lsdl_is_fixed(d)) open++, last = i;
    if (i != c->output && tuples <= MAX_TUPLES) tuples *= lsdl_domain_size(d);
  }
  if (tuples <= MAX_TUPLES) {
    bool overflowed = false, consistent = filter_tuples(&w, c, (int64_t)tuples, &overflowed);
    if (!overflowed || !consistent) return consistent;
  }
  if (!(w.partial = lsdl_scratch(store, size, sizeof *w.partial))) return false;
  if (enclose_tree(&w).low) return lsdl_entail(store, c);
  if (!project_tree(&w)) return false;
  if (tuples == 1) return lsdl_fault(store, LSDL_OVERFLOW);
  if (open > 1 || c->runs > MAX_BISECTING_RUNS) return true;
  w.boxes[last] = lsdl_bounds(domain_at(&w, last));
  return filter_last(&w, c, last);
}
