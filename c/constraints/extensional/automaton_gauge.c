/* The distance to the nearest accepted word, as a shortest path through the unrolled automaton.
 * Distances from the sources are kept for a prefix and those to the sinks for a suffix. Each grows
 * when it is needed, so a sweep over the positions costs one pass over the arcs for each. */
#include "constraints/extensional/automaton.h"

enum { FAR = INT32_MAX / 2 }; /* no path; above any arity, and two of them do not overflow */

typedef struct {
  int32_t prefix, suffix; /* the last valid layer of from_source, and the first of to_sink */
  int32_t *to_sink;
  int32_t from_source[];
} distances;

static const lsdl_automaton *automaton_of(const lsdl_gauge *g) {
  return (const lsdl_automaton *)g->constraint;
}

static int32_t *layer_of(const lsdl_gauge *g, int32_t *table, int32_t layer) {
  return table + (int64_t)layer * automaton_of(g)->states;
}

/* What it takes to have a letter at a position that holds the value. */
static int32_t letter_cost(const lsdl_automaton *self, int32_t position, int32_t letter,
                           int64_t value) {
  if (self->labels[letter] == value) return 0;
  return lsdl_set_has(self->offered + position * lsdl_set_words(self->letters), letter) ? 1 : FAR;
}

/* Carries the distances across one position, forward or back. */
static void cross(const lsdl_gauge *g, int32_t position, bool forward) {
  const lsdl_automaton *self = automaton_of(g);
  distances *d = g->state;
  int32_t *table = forward ? d->from_source : d->to_sink;
  const int32_t *known = layer_of(g, table, position + !forward);
  int32_t *next = layer_of(g, table, position + forward);
  for (int32_t state = 0; state < self->states; state++) next[state] = FAR;
  for (int32_t letter = 0; letter < self->letters; letter++) {
    int32_t cost = letter_cost(self, position, letter, g->values[position]);
    for (int32_t a = self->starts[letter]; cost < FAR && a < self->starts[letter + 1]; a++) {
      lsdl_arc arc = self->arcs[a];
      int32_t near = forward ? arc.from : arc.to, far = forward ? arc.to : arc.from;
      next[far] = LSDL_MIN(next[far], known[near] + cost);
    }
  }
  self->meter->work += 10 + self->states + 2 * (int64_t)self->starts[self->letters];
}

/* The fewest changes at all other positions, with this letter at the position. */
static int32_t distance_through(const lsdl_gauge *g, int32_t position, int32_t letter) {
  const lsdl_automaton *self = automaton_of(g);
  distances *d = g->state;
  while (d->prefix < position) cross(g, d->prefix++, true);
  while (d->suffix > position + 1) cross(g, --d->suffix, false);
  const int32_t *before = layer_of(g, d->from_source, position);
  const int32_t *after = layer_of(g, d->to_sink, position + 1);
  int32_t least = FAR;
  for (int32_t a = self->starts[letter]; a < self->starts[letter + 1]; a++)
    least = LSDL_MIN(least, before[self->arcs[a].from] + after[self->arcs[a].to]);
  self->meter->work += 5 + 2 * (int64_t)(self->starts[letter + 1] - self->starts[letter]);
  return least;
}

/* Where no word is in reach, the violation is more than changing every position. */
static int32_t violation_at(const lsdl_gauge *g, int32_t position, int64_t value) {
  const lsdl_automaton *self = automaton_of(g);
  int32_t least = self->base.arity + 1;
  for (int32_t letter = 0; letter < self->letters; letter++) {
    int32_t cost = letter_cost(self, position, letter, value);
    if (cost >= least) continue;
    cost += distance_through(g, position, letter);
    least = LSDL_MIN(least, cost);
  }
  return least;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  (void)old;
  distances *d = g->state;
  d->prefix = LSDL_MIN(d->prefix, position), d->suffix = LSDL_MAX(d->suffix, position + 1);
  g->violation = violation_at(g, position, g->values[position]);
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  const lsdl_automaton *self = automaton_of(g);
  int32_t length = self->base.arity;
  size_t cells = ((size_t)length + 1) * (size_t)self->states;
  distances *d = g->state = lsdl_alloc(heap, 1, sizeof *d + 2 * cells * sizeof(int32_t));
  if (!d) return false;
  d->to_sink = d->from_source + cells, d->suffix = length;
  for (int32_t state = 0; state < self->states; state++) {
    d->from_source[state] = lsdl_set_has(self->sources, state) ? 0 : FAR;
    layer_of(g, d->to_sink, length)[state] = lsdl_set_has(self->sinks, state) ? 0 : FAR;
  }
  g->violation = violation_at(g, 0, g->values[0]);
  return true;
}

static void price(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                  lsdl_cost *costs) {
  const lsdl_automaton *self = automaton_of(g);
  int32_t replaced = violation_at(g, position, LSDL_SUP);
  for (int32_t i = 0; i < count; i++) {
    int32_t letter = lsdl_index_of(self->labels, self->letters, candidates[i]);
    int32_t kept = letter < 0 ? FAR : distance_through(g, position, letter);
    costs[i] += lsdl_price(g, LSDL_MIN(kept, replaced));
  }
}

/* Lists at most so many labels that would lessen the violation, looking from the first letter on
 * and round again. */
static int32_t list_improvements(const lsdl_gauge *g, int32_t position, int32_t first, int32_t most,
                                 int64_t *values) {
  const lsdl_automaton *self = automaton_of(g);
  int32_t count = 0;
  for (int32_t i = 0; i < self->letters && count < most; i++) {
    int32_t letter = (first + i) % self->letters;
    if (distance_through(g, position, letter) < g->violation)
      values[count++] = self->labels[letter];
  }
  return count;
}

static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  int32_t count = 0;
  int64_t value;
  for (int32_t i = 0; i < g->constraint->arity; i++)
    if (list_improvements(g, i, 0, 1, &value)) positions[count++] = i;
  return count;
}

static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  int32_t first = lsdl_random_index(random, automaton_of(g)->letters);
  return list_improvements(g, position, first, LSDL_MAX_SUGGESTIONS, values);
}

const lsdl_gauge_ops lsdl_automaton_gauge = {
    .open = open, .change = change, .price = price, .blame = blame, .suggest = suggest};
