/* Propagating an expression tree: by intervals always, and exactly where that is cheap. */
#include "base/sort.h"
#include "constraints/arithmetic/formula.h"
#include "constraints/arithmetic/interval.h"

enum {
  MAX_TERMS = 8,          /* of a comparison that is searched for cycles */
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

static bool is_nonzero(const workspace *w, int32_t i) {
  const lsdl_node *node = w->self->nodes + i;
  return !lsdl_covers(w->ranges[i], 0) ||
         (node->op == LSDL_VARIABLE && !lsdl_contains(domain_at(w, (int32_t)node->value), 0));
}

/* Takes 0 from the variables that are factors of a tree. */
static bool forbid_zero(const workspace *w, int32_t root) {
  const lsdl_node *nodes = w->self->nodes;
  for (int32_t i = root; i < root + nodes[root].size;) {
    lsdl_operator op = nodes[i].op;
    if (op == LSDL_VARIABLE && !lsdl_remove(w->store, w->self->base.scope[nodes[i].value], 0))
      return false;
    i += op == LSDL_MULTIPLY || op == LSDL_NEGATE || op == LSDL_ABS ? 1 : nodes[i].size;
  }
  return true;
}

/* An interval cannot say that 0 is missing from its middle, which decides products and divisors. */
static bool project_zero(const workspace *w, int32_t i) {
  lsdl_operator op = w->self->nodes[i].op;
  lsdl_interval range = w->ranges[i];
  int32_t sides[] = {i + 1, lsdl_last_operand(w->self->nodes, i)};
  if (op >= LSDL_QUOTIENT && op <= LSDL_REM) return forbid_zero(w, sides[1]);
  for (int32_t side = 0; side < 2 && (op == LSDL_EQUAL || op == LSDL_MULTIPLY); side++) {
    int32_t other = sides[!side];
    if (!is_nonzero(w, sides[side])) continue;
    if (op == LSDL_EQUAL && range.low && !forbid_zero(w, other)) return false;
    if (op == LSDL_MULTIPLY && !range.low && !range.high)
      w->ranges[other] = lsdl_meet(w->ranges[other], range);
  }
  return true;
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
    if (!project_zero(w, i)) return false;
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

static bool holds_at(const workspace *w, int32_t position, int64_t value) {
  w->values[position] = value;
  return lsdl_is_value(value) && lsdl_formula_test(w->self, w->values, w->results) == LSDL_OK;
}

/* Whether bisection would again keep only the bounds, which need no narrowing. */
static bool is_futile(const workspace *w, int32_t position, int32_t bits) {
  const lsdl_domain *d = domain_at(w, position);
  return w->self->rugged && bits + 1 >= w->self->rugged && holds_at(w, position, d->min) &&
         holds_at(w, position, d->max);
}

/* With one variable open, halving its domain usually finds exactly the values that are left. */
static bool filter_last(const workspace *w, lsdl_constraint *c, int32_t position) {
  int64_t size = lsdl_domain_size(domain_at(w, position));
  int32_t bits = lsdl_bit_length((uint64_t)size);
  if (size > MAX_TUPLES && is_futile(w, position, bits)) return true;
  bisection b = {position, size <= 64 ? 2 * (int32_t)size + 64 : MAX_BISECTIONS, .exact = true};
  if (!(b.kept = lsdl_scratch(w->store, b.budget + 1, sizeof *b.kept))) return false;
  bisect(w, &b, w->boxes[position]);
  if (!b.count) return false;
  lsdl_var x = c->scope[position];
  if (!b.exact)
    return lsdl_set_integer(w->store, &((lsdl_formula *)c)->rugged, bits) &&
           lsdl_set_bounds(w->store, x, b.kept[0].low, b.kept[b.count - 1].high);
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

/* Lists the terms of a comparison's left side less its right, as nodes, negative if subtracted. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than there is room for terms */
static void list_terms(const lsdl_node *nodes, int32_t i, int32_t sign, int32_t room,
                       int32_t *terms, int32_t *count) {
  lsdl_operator op = nodes[i].op;
  if (room < 2 || (op != LSDL_ADD && op != LSDL_SUBTRACT && !lsdl_is_comparison(op))) {
    terms[(*count)++] = sign * i;
    return;
  }
  list_terms(nodes, i + 1, sign, room / 2, terms, count);
  list_terms(nodes, lsdl_last_operand(nodes, i), op == LSDL_ADD ? sign : -sign, room / 2, terms,
             count);
}

/* Adds what follows if sign * (left - right) of a comparison is at most limit. */
static int32_t add_differences(const workspace *w, int32_t comparison, int32_t sign, int32_t limit,
                               lsdl_difference *found, int32_t count) {
  const lsdl_node *nodes = w->self->nodes;
  const lsdl_var *scope = w->self->base.scope;
  int32_t terms[MAX_TERMS], listed = 0;
  list_terms(nodes, comparison, sign, MAX_TERMS, terms, &listed);
  for (int32_t pair = 0; pair < listed * listed && count < LSDL_MAX_DIFFERENCES; pair++) {
    int32_t x = terms[pair / listed], y = -terms[pair % listed];
    if (x < 0 || y < 0 || nodes[x].op != LSDL_VARIABLE || nodes[y].op != LSDL_VARIABLE) continue;
    lsdl_interval most = lsdl_point(limit);
    for (int32_t k = 0; k < listed; k++) {
      if (terms[k] == x || terms[k] == -y) continue;
      most = terms[k] > 0 ? lsdl_minus(most, w->ranges[terms[k]])
                          : lsdl_plus(most, w->ranges[-terms[k]]);
    }
    if (lsdl_is_value(most.high))
      found[count++] =
          (lsdl_difference){scope[nodes[x].value], scope[nodes[y].value], (int64_t)most.high};
  }
  return count;
}

int32_t lsdl_formula_differences(const lsdl_store *store, const lsdl_constraint *c,
                                 lsdl_difference *found) {
  /* Only the scratch memory and the meter change. */
  workspace w = {.store = (lsdl_store *)store, .self = (const lsdl_formula *)c};
  const lsdl_node *nodes = w.self->nodes;
  w.boxes = lsdl_scratch(w.store, (int64_t)c->arity + nodes->size, sizeof *w.boxes);
  w.partial = lsdl_scratch(w.store, nodes->size, sizeof *w.partial);
  if (!w.boxes || !w.partial) return 0;
  w.ranges = w.boxes + c->arity;
  for (int32_t i = 0; i < c->arity; i++) w.boxes[i] = lsdl_bounds(domain_at(&w, i));
  if (!enclose_tree(&w).high) return 0;
  w.ranges[0].low = 1;
  int32_t count = 0;
  for (int32_t i = 0; i < nodes->size && !lsdl_is_empty(w.ranges[i]);
       i += lsdl_is_connective(nodes[i].op) ? 1 : nodes[i].size) {
    lsdl_operator op = nodes[i].op;
    if (lsdl_is_connective(op))
      lsdl_project(op, w.ranges[i], &w.ranges[i + 1], &w.ranges[lsdl_last_operand(nodes, i)]);
    if (!lsdl_is_comparison(op) || !binds_operands(&w, i)) continue;
    lsdl_wide level = 0, beyond = 0;
    lsdl_apply(op, 0, 0, &level);
    for (int32_t sign = -1; sign <= 1; sign += 2)
      if (lsdl_apply(op, sign, 0, &beyond) == LSDL_OK && beyond != w.ranges[i].low)
        count = add_differences(&w, i, sign, level == w.ranges[i].low ? 0 : -1, found, count);
  }
  return count;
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
  if (open == 2 && !lsdl_mirror_domains(store, w.self)) return false;
  if (open > 1 || c->runs > MAX_BISECTING_RUNS) return true;
  w.boxes[last] = lsdl_bounds(domain_at(&w, last));
  return filter_last(&w, c, last);
}
