#include "search/route/clocks.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/extensional/element.h"

/* Larger numbers are cut down to this, so that sums over a tour fit. Clocks only guide a search. */
#define MAX_READING (INT64_C(1) << 42)

enum { MAX_LINK_ARITY = 8, MAX_MULTIPLIER = 1000 };

typedef struct {
  lsdl_store *store;
  const lsdl_network *network;
  lsdl_dependents dependents;
  int64_t *weights;          /* by variable; 0 between uses */
  lsdl_objective_terms link; /* the next reading is at least this */
} reader;

static int64_t moderate(lsdl_wide n) {
  return (int64_t)LSDL_MAX(LSDL_MIN(n, MAX_READING), -MAX_READING);
}

static bool is_lookup(const reader *r, const lsdl_constraint *c, int32_t node) {
  const lsdl_costs *costs = &r->network->costs;
  return c->standing <= LSDL_ENTAILED && lsdl_is_variable_element(c) &&
         c->arity == LSDL_FIRST_ITEM + costs->rows &&
         c->scope[LSDL_INDEX] == costs->variables[node];
}

/* Each list has its own variables for its integers, and perhaps its own item for the depot. */
static bool has_readings(const lsdl_constraint *lookup, const lsdl_var *readings) {
  int32_t count = lookup->arity - LSDL_FIRST_ITEM, same = 0;
  for (int32_t i = 0; i < count; i++) same += lookup->scope[LSDL_FIRST_ITEM + i] == readings[i];
  return 3 * same > count;
}

/* The variable that holds the reading at the node's successor, or LSDL_NO_VAR. */
static lsdl_var next_reading(const reader *r, const lsdl_clock *clock, int32_t node) {
  LSDL_EACH_WATCHER(c, r->store, r->network->costs.variables[node]) {
    if (is_lookup(r, c, node) && has_readings(c, clock->readings)) return c->scope[LSDL_VALUE];
  }
  return LSDL_NO_VAR;
}

/* Adds a term to the link. One that may be a sum, like a time of departure, is unfolded. */
static bool add_term(reader *r, lsdl_term term, lsdl_var own) {
  lsdl_heap *heap = &r->store->heap;
  if (term.var == own || lsdl_is_dependent(&r->dependents, term.var))
    return LSDL_PUSH(heap, r->link.terms, term);
  lsdl_objective_terms sum;
  bool fits = lsdl_unfold_objective(r->store, term.var, &sum);
  r->link.constant += (lsdl_wide)term.coefficient * moderate(sum.constant);
  for (int32_t i = 0; fits && i < sum.terms.count; i++) {
    lsdl_term part = sum.terms.at[i];
    part.coefficient = moderate((lsdl_wide)part.coefficient * term.coefficient);
    fits = LSDL_PUSH(heap, r->link.terms, part);
  }
  lsdl_release_terms(heap, &sum);
  return fits;
}

/* Reads c as sign * next >= link. LSDL_FAILED if it is no such constraint. */
static lsdl_status read_link(reader *r, const lsdl_constraint *c, lsdl_var next, lsdl_var own,
                             int32_t sign) {
  const lsdl_linear *linear = lsdl_as_linear(c);
  int32_t slope = 0;
  int64_t offset = 0, factor = 0;
  if (c->standing > LSDL_ENTAILED || c->arity > MAX_LINK_ARITY ||
      (linear ? linear->relation == LSDL_SUM_UNEQUAL : !lsdl_is_shift(c, &slope, &offset)))
    return LSDL_FAILED;
  const int64_t pair[] = {1, -slope}, *coefficients = linear ? linear->coefficients : pair;
  int32_t count = linear ? c->arity : LSDL_LENGTH(pair);
  for (int32_t i = 0; i < count; i++)
    if (c->scope[i] == next && lsdl_abs(coefficients[i]) == 1) factor = -sign * coefficients[i];
  if (!factor || (factor < 0 && linear && linear->relation == LSDL_SUM_AT_MOST)) return LSDL_FAILED;
  r->link.terms.count = 0, r->link.constant = factor * (linear ? linear->constant : -offset);
  for (int32_t i = 0; i < count; i++)
    if (c->scope[i] != next &&
        !add_term(r, (lsdl_term){moderate((lsdl_wide)factor * coefficients[i]), c->scope[i]}, own))
      return LSDL_NO_MEMORY;
  return LSDL_OK;
}

/* Removes the node's own reading from the link, if it is there. */
static bool take_own(reader *r, lsdl_var own, int32_t sign) {
  for (int32_t i = 0; i < r->link.terms.count; i++)
    if (r->link.terms.at[i].var == own && r->link.terms.at[i].coefficient == sign)
      return r->link.terms.at[i] = r->link.terms.at[--r->link.terms.count], true;
  return false;
}

/* Prefers a link that carries the node's own reading. Without any, the next one's domain serves. */
static bool find_link(reader *r, lsdl_clock *clock, int32_t node) {
  lsdl_var next = next_reading(r, clock, node), own = clock->readings[node];
  bool found = clock->carries[node] = false;
  r->link.terms.count = 0, r->link.constant = -MAX_READING;
  if (next == LSDL_NO_VAR) return true;
  LSDL_EACH_WATCHER(c, r->store, next) {
    lsdl_status status = read_link(r, c, next, own, clock->sign);
    if (status == LSDL_NO_MEMORY) return lsdl_fault(r->store, status);
    if (status == LSDL_OK && take_own(r, own, clock->sign)) return clock->carries[node] = true;
    found |= status == LSDL_OK;
  }
  if (found) return true;
  r->link.constant = 0;
  return LSDL_PUSH(&r->store->heap, r->link.terms, (lsdl_term){clock->sign, next}) ||
         lsdl_fault(r->store, LSDL_NO_MEMORY);
}

/* False on a fault, or if the link's numbers are too large. */
static bool tabulate_link(reader *r, lsdl_clock *clock, int32_t node) {
  const lsdl_dependents *d = &r->dependents;
  const lsdl_domain *successor = lsdl_dom(r->store, r->network->costs.variables[node]);
  int32_t n = r->network->costs.rows;
  int64_t *values = lsdl_scratch(r->store, n, sizeof *values),
          *steps = clock->steps + (size_t)node * (size_t)n;
  lsdl_wide *totals = lsdl_scratch(r->store, n, sizeof *totals), rest = r->link.constant;
  if (!values || !totals) return false;
  for (int32_t i = 0; i < r->link.terms.count; i++) {
    lsdl_term term = r->link.terms.at[i];
    const lsdl_domain *domain = lsdl_dom(r->store, term.var);
    if (d->place[term.var] > d->starts.at[node] && d->place[term.var] <= d->starts.at[node + 1])
      r->weights[term.var] += term.coefficient;
    else
      rest +=
          (lsdl_wide)term.coefficient * moderate(term.coefficient > 0 ? domain->min : domain->max);
  }
  int32_t count = lsdl_domain_list(successor, values);
  bool weighed = lsdl_weigh_dependents(d, node, r->weights, values, count, totals);
  for (int32_t i = 0; i < r->link.terms.count; i++) r->weights[r->link.terms.at[i].var] = 0;
  /* An arc that the domain lacks may be on a tour for a while, and must not look quick. */
  lsdl_wide longest = totals[0];
  for (int32_t i = 1; i < count; i++) longest = LSDL_MAX(longest, totals[i]);
  for (int32_t other = 0; other < n; other++) steps[other] = moderate(rest + longest);
  for (int32_t i = 0; i < count; i++) steps[values[i] - 1] = moderate(rest + totals[i]);
  return weighed && lsdl_spend(r->store, 20 * (int64_t)n);
}

/* False on a fault, or unless most nodes carry their readings on. */
static bool read_clock(reader *r, lsdl_clock *clock) {
  int32_t n = r->network->costs.rows, carrying = 0;
  int64_t total = 0;
  size_t mark = r->store->scratch.top;
  clock->start = 0;
  for (int32_t node = n - 1; node >= 0; node--) {
    bool read = find_link(r, clock, node) && tabulate_link(r, clock, node);
    lsdl_arena_rewind(&r->store->scratch, mark);
    if (!read) return false;
    const lsdl_neighbours *list = &r->network->outward[node];
    if (clock->carries[node])
      carrying++, total += clock->steps[node * n + list->nodes[list->count / 2]];
    else clock->start = node;
  }
  clock->typical_step = LSDL_MAX((int64_t)lsdl_abs(total) / LSDL_MAX(carrying, 1), 1);
  return 2 * carrying > n;
}

static bool add_clock(reader *r, const lsdl_constraint *lookup, lsdl_arena *arena,
                      lsdl_clocks *clocks) {
  size_t n = (size_t)r->network->costs.rows, mark = arena->top;
  for (int32_t i = 0; i < clocks->count; i++)
    if (has_readings(lookup, clocks->at[i].readings)) return true;
  lsdl_clock clock = {.readings = lookup->scope + LSDL_FIRST_ITEM};
  if (!(clock.steps = lsdl_arena_alloc(arena, n * n, sizeof *clock.steps)) ||
      !(clock.carries = lsdl_arena_alloc(arena, n, sizeof *clock.carries)) ||
      !(clock.multipliers = lsdl_arena_alloc(arena, n, sizeof *clock.multipliers)) ||
      !(clock.windows = lsdl_arena_alloc(arena, n, sizeof *clock.windows)))
    return lsdl_fault(r->store, LSDL_NO_MEMORY);
  for (clock.sign = 1; clock.sign >= -1 && r->store->fault == LSDL_OK; clock.sign -= 2)
    if (read_clock(r, &clock)) return clocks->at[clocks->count++] = clock, true;
  lsdl_arena_rewind(arena, mark);
  return r->store->fault == LSDL_OK;
}

/* Whether readings never fall on the way round from the start, so that their order is the tour's.
 */
static bool is_steady(const lsdl_clock *clock, int32_t n) {
  for (int32_t node = 0; node < n; node++)
    for (int32_t other = 0; node != clock->start && other < n; other++)
      if (!clock->carries[node] || clock->steps[node * n + other] < 0) return false;
  return true;
}

static bool add_precedences(reader *r, const lsdl_clock *clock, lsdl_clocks *clocks) {
  int32_t n = r->network->costs.rows;
  int64_t *node_of = r->weights; /* from 1 */
  bool fits = true;
  for (int32_t node = 0; node < n; node++)
    if (node != clock->start) node_of[clock->readings[node]] = node + 1;
  for (int32_t node = 0; node < n; node++) {
    LSDL_EACH_WATCHER(c, r->store, clock->readings[node]) {
      lsdl_difference found[LSDL_MAX_DIFFERENCES];
      int32_t count = c->standing == LSDL_ACTIVE && c->kind->differences
                          ? c->kind->differences(r->store, c, found)
                          : 0;
      for (const lsdl_difference *d = found; fits && d < found + count; d++) {
        int32_t other = (int32_t)node_of[d->y] - 1;
        if (node_of[d->x] != node + 1 || other < 0 || d->most > 0) continue;
        lsdl_precedence p =
            clock->sign > 0 ? (lsdl_precedence){node, other} : (lsdl_precedence){other, node};
        fits = LSDL_PUSH(&r->store->heap, clocks->precedences, p);
      }
    }
  }
  for (int32_t node = 0; node < n; node++) node_of[clock->readings[node]] = 0;
  return (fits || lsdl_fault(r->store, LSDL_NO_MEMORY)) && lsdl_spend(r->store, 5 * (int64_t)n * n);
}

static bool read_clocks(reader *r, int32_t sample, lsdl_arena *arena, lsdl_clocks *clocks) {
  const lsdl_costs *costs = &r->network->costs;
  int32_t tries = 0;
  if (!lsdl_find_dependents(&r->dependents, costs->variables, costs->rows)) return false;
  LSDL_EACH_WATCHER(c, r->store, costs->variables[sample]) {
    if (is_lookup(r, c, sample) && clocks->count < LSDL_MAX_CLOCKS &&
        tries++ < 2 * LSDL_MAX_CLOCKS && !add_clock(r, c, arena, clocks))
      return false;
  }
  clocks->depot = clocks->at[0].start;
  for (const lsdl_clock *clock = clocks->at; clock < clocks->at + clocks->count; clock++)
    if (clock->start == clocks->depot && is_steady(clock, costs->rows) &&
        !add_precedences(r, clock, clocks))
      return false;
  return true;
}

/* The first node with the most lookups; -1 if there are none. */
static int32_t find_sample(const reader *r) {
  int32_t sample = -1, most = 0;
  for (int32_t node = 0; node < r->network->costs.rows; node++) {
    int32_t count = 0;
    LSDL_EACH_WATCHER(c, r->store, r->network->costs.variables[node]) {
      count += is_lookup(r, c, node);
    }
    if (count > most) most = count, sample = node;
  }
  return sample;
}

bool lsdl_find_clocks(lsdl_store *store, const lsdl_network *network, lsdl_arena *arena,
                      lsdl_clocks *clocks) {
  reader r = {.store = store, .network = network};
  int32_t sample = find_sample(&r);
  if (sample < 0) return true;
  r.weights = lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof *r.weights);
  bool read = lsdl_dependents_init(&r.dependents, store) && r.weights
                  ? read_clocks(&r, sample, arena, clocks)
                  : lsdl_fault(store, LSDL_NO_MEMORY);
  lsdl_dependents_release(&r.dependents);
  lsdl_free(&store->heap, r.weights), LSDL_RELEASE(&store->heap, r.link.terms);
  lsdl_read_windows(store, clocks, network->costs.rows);
  return read;
}

void lsdl_read_windows(const lsdl_store *store, lsdl_clocks *clocks, int32_t nodes) {
  for (lsdl_clock *clock = clocks->at; clock < clocks->at + clocks->count; clock++)
    for (int32_t node = 0; node < nodes; node++) {
      const lsdl_domain *d = lsdl_dom(store, clock->readings[node]);
      clock->windows[node] = clock->sign > 0 ? (lsdl_range){moderate(d->min), moderate(d->max)}
                                             : (lsdl_range){-moderate(d->max), -moderate(d->min)};
    }
}

/* A late arrival counts once: the reading is then set back to the end of the window. */
static int64_t overrun(const lsdl_clock *clock, lsdl_tour *t, int64_t most, bool raise) {
  int32_t n = t->size, node = clock->start, place = t->places[node], steps = 0;
  int64_t reading = clock->windows[node].low, total = 0;
  for (; steps < n && total <= most; steps++) {
    place += t->sense, place = place < 0 ? n - 1 : place < n ? place : 0;
    int32_t next = t->nodes[place];
    lsdl_range window = clock->windows[next];
    reading =
        LSDL_MAX((clock->carries[node] ? reading : 0) + clock->steps[node * n + next], window.low);
    node = next;
    if (reading <= window.high) continue;
    total += (reading - window.high + clock->typical_step / 8) * (1 + clock->multipliers[node]),
        reading = window.high;
    clock->multipliers[node] += raise && clock->multipliers[node] < MAX_MULTIPLIER;
  }
  t->work += 15 + 4 * (int64_t)steps;
  return total;
}

int64_t lsdl_lateness(const lsdl_clocks *clocks, lsdl_tour *t, int64_t most) {
  int64_t lateness = 0;
  for (int32_t i = 0; i < clocks->precedences.count && lateness <= most; i++) {
    lsdl_precedence p = clocks->precedences.at[i];
    int32_t places = lsdl_tour_distance(t, clocks->depot, p.earlier, 1) -
                     lsdl_tour_distance(t, clocks->depot, p.later, 1);
    if (places > 0) lateness += LSDL_LATENESS_UNIT + (int64_t)places * LSDL_LATENESS_UNIT / 4;
    t->work += 4;
  }
  for (const lsdl_clock *c = clocks->at; c < clocks->at + clocks->count && lateness <= most; c++) {
    int64_t total = overrun(
        c, t, lsdl_clamp((lsdl_wide)(most - lateness) * c->typical_step / LSDL_LATENESS_UNIT),
        false);
    lateness += moderate(lsdl_ceil_div((lsdl_wide)total * LSDL_LATENESS_UNIT, c->typical_step));
  }
  return lateness;
}

void lsdl_adjust_multipliers(lsdl_clocks *clocks, lsdl_tour *t, lsdl_random *random) {
  for (lsdl_clock *c = clocks->at; c < clocks->at + clocks->count; c++) {
    int32_t *multiplier = &c->multipliers[lsdl_random_index(random, t->size)];
    *multiplier = *multiplier * 3 / 4;
    overrun(c, t, LSDL_MAX_VALUE, true);
  }
}
