/* Propagation keeps the states that lie on a path from a source to a sink, in the automaton
 * unrolled over the positions. A change spreads from its position only as far as states are lost.
 */
#include "constraints/extensional/automaton.h"

#include "base/sort.h"
#include "constraints/post.h"
#include "store/fork.h"

#include <string.h>

static void include(uint32_t *set, int32_t member) { set[member >> 5] |= 1U << (member & 31); }

static lsdl_status holds(const lsdl_constraint *c, const int64_t *values, lsdl_arena *scratch) {
  const lsdl_automaton *self = (const lsdl_automaton *)c;
  size_t words = (size_t)lsdl_set_words(self->states);
  uint32_t *reached = lsdl_arena_alloc(scratch, 2 * words, sizeof *reached);
  if (!reached) return LSDL_NO_MEMORY;
  uint32_t *next = reached + words;
  memcpy(reached, self->sources, words * sizeof *reached);
  for (int32_t i = 0; i < c->arity; i++) {
    int32_t letter = lsdl_index_of(self->labels, self->letters, values[i]);
    if (letter < 0) return LSDL_FAILED;
    memset(next, 0, words * sizeof *next);
    for (int32_t a = self->starts[letter]; a < self->starts[letter + 1]; a++)
      if (lsdl_set_has(reached, self->arcs[a].from)) include(next, self->arcs[a].to);
    memcpy(reached, next, words * sizeof *reached);
  }
  for (size_t w = 0; w < words; w++)
    if (reached[w] & self->sinks[w]) return LSDL_OK;
  return LSDL_FAILED;
}

static uint32_t *live_before(const lsdl_automaton *self, int32_t position) {
  return self->live + position * lsdl_set_words(self->states);
}

static bool is_stale(const lsdl_store *store, const lsdl_automaton *self, int32_t position) {
  return self->seen[position] != lsdl_domain_size(lsdl_dom(store, self->base.scope[position]));
}

/* If states are lost, the neighbouring position on that side becomes stale. */
static bool keep_states(lsdl_store *store, lsdl_automaton *self, int32_t layer,
                        const uint32_t *kept, int32_t neighbour) {
  uint32_t *live = live_before(self, layer);
  for (int32_t w = 0; w < lsdl_set_words(self->states); w++) {
    if (live[w] == kept[w]) continue;
    if (!lsdl_set_integer(store, (int32_t *)&live[w], (int32_t)kept[w])) return false;
    if (neighbour >= 0 && neighbour < self->base.arity &&
        !lsdl_set_integer(store, &self->seen[neighbour], 0))
      return false;
  }
  return true;
}

/* Keeps the values and the states of the arcs that are still possible at a position. Sets has room
 * for two sets of states, and values for all letters. */
static bool revise(lsdl_store *store, lsdl_automaton *self, int32_t position, uint32_t *sets,
                   int64_t *values) {
  int64_t words = lsdl_set_words(self->states), work = 20 + 4 * words + 3 * (int64_t)self->letters;
  const uint32_t *before = live_before(self, position), *after = before + words;
  lsdl_var x = self->base.scope[position];
  const lsdl_domain *d = lsdl_dom(store, x);
  int32_t count = 0;
  memset(sets, 0, 2 * (size_t)words * sizeof *sets);
  for (int32_t letter = lsdl_lower_bound(self->labels, self->letters, d->min);
       letter < self->letters && self->labels[letter] <= d->max; letter++) {
    if (!lsdl_contains(d, self->labels[letter])) continue;
    bool supported = false;
    for (int32_t a = self->starts[letter]; a < self->starts[letter + 1]; a++) {
      lsdl_arc arc = self->arcs[a];
      if (!lsdl_set_has(before, arc.from) || !lsdl_set_has(after, arc.to)) continue;
      include(sets, arc.from), include(sets + words, arc.to), supported = true;
    }
    if (supported) values[count++] = self->labels[letter];
    work += 2 * (int64_t)(self->starts[letter + 1] - self->starts[letter]);
  }
  return (count == lsdl_domain_size(d) || lsdl_keep_values(store, x, values, count)) &&
         lsdl_set_integer(store, &self->seen[position], count) &&
         keep_states(store, self, position, sets, position - 1) &&
         keep_states(store, self, position + 1, sets + words, position + 1) &&
         lsdl_spend(store, work);
}

/* One pass each way is enough, unless a variable occurs twice. */
static bool propagate(lsdl_store *store, lsdl_constraint *c) {
  lsdl_automaton *self = (lsdl_automaton *)c;
  uint32_t *sets = lsdl_scratch(store, 2 * lsdl_set_words(self->states), sizeof *sets);
  int64_t *values = lsdl_scratch(store, self->letters, sizeof *values);
  if (!sets || !values) return false;
  int32_t open = 0;
  for (bool forward = true, again = true; again; forward = !forward) {
    again = false, open = 0;
    for (int32_t step = 0; step < c->arity; step++) {
      int32_t i = forward ? step : c->arity - 1 - step;
      if (is_stale(store, self, i)) {
        if (!revise(store, self, i, sets, values)) return false;
        again = forward || !c->kind->arc_consistent;
      }
      open += self->seen[i] > 1;
    }
    if (!lsdl_spend(store, 2 * (int64_t)c->arity)) return false;
  }
  return open > 1 || lsdl_entail(store, c);
}

/* Sorts the arcs by letter, and counts the states that they use. */
static bool read_arcs(lsdl_store *store, lsdl_automaton *self, lsdl_operands triples) {
  int32_t count = triples.count / 3;
  self->labels = lsdl_keep(store, count, sizeof *self->labels);
  self->arcs = lsdl_keep(store, count, sizeof *self->arcs);
  if (!self->labels || !self->arcs) return false;
  for (int32_t a = 0; a < count; a++) self->labels[a] = triples.at[3 * a + 1].value;
  self->letters = lsdl_sort_distinct(self->labels, count);
  if (!(self->starts = lsdl_keep(store, self->letters + 1, sizeof *self->starts))) return false;
  for (int32_t a = 0; a < count; a++)
    self->starts[lsdl_index_of(self->labels, self->letters, triples.at[3 * a + 1].value)]++;
  for (int32_t letter = 0; letter < self->letters; letter++)
    self->starts[letter + 1] += self->starts[letter];
  for (const lsdl_operand *triple = triples.at; triple < triples.at + triples.count; triple += 3) {
    lsdl_arc arc = {(int32_t)triple[0].value, (int32_t)triple[2].value};
    self->arcs[--self->starts[lsdl_index_of(self->labels, self->letters, triple[1].value)]] = arc;
    self->states = LSDL_MAX(self->states, LSDL_MAX(arc.from, arc.to) + 1);
  }
  return lsdl_spend(store, 100 * (int64_t)count);
}

/* A state without arcs is of no use to a word that is not empty. */
static uint32_t *read_states(lsdl_store *store, const lsdl_automaton *self, lsdl_operands states) {
  uint32_t *set = lsdl_keep(store, lsdl_set_words(self->states), sizeof *set);
  for (int32_t i = 0; set && i < states.count; i++)
    if (states.at[i].value < self->states) include(set, (int32_t)states.at[i].value);
  return set;
}

static bool accepts_empty_word(lsdl_store *store, lsdl_operands sources, lsdl_operands sinks) {
  for (int32_t i = 0; i < sources.count && lsdl_spend(store, sinks.count); i++)
    for (int32_t j = 0; j < sinks.count; j++)
      if (sources.at[i].value == sinks.at[j].value) return true;
  return false;
}

static bool unroll(lsdl_store *store, lsdl_automaton *self, lsdl_operands word) {
  int64_t words = lsdl_set_words(self->states), letter_words = lsdl_set_words(self->letters);
  size_t bytes = (size_t)words * sizeof *self->live;
  self->live = lsdl_keep(store, word.count + 1, bytes);
  self->seen = lsdl_keep(store, word.count, sizeof *self->seen);
  self->offered = lsdl_keep(store, word.count * letter_words, sizeof *self->offered);
  if (!self->live || !self->seen || !self->offered) return false;
  memcpy(self->live, self->sources, bytes);
  for (int32_t i = 0; i < word.count; i++) {
    lsdl_var x = self->base.scope[i] = lsdl_variable_of(store, word.at[i]);
    if (x == LSDL_NO_VAR || !lsdl_spend(store, words + 3 * (int64_t)self->letters)) return false;
    for (int32_t letter = 0; letter < self->letters; letter++)
      if (lsdl_contains(lsdl_dom(store, x), self->labels[letter]))
        include(self->offered + i * letter_words, letter);
    /* Even without propagation, so that no search wanders among values that are not letters. */
    if (!lsdl_keep_values(store, x, self->labels, self->letters)) return false;
    memset(live_before(self, i + 1), 0xFF, bytes);
  }
  memcpy(live_before(self, word.count), self->sinks, bytes);
  return true;
}

static bool fork_state(lsdl_store *fork, lsdl_constraint *copy) {
  lsdl_automaton *self = (lsdl_automaton *)copy;
  int64_t words = (copy->arity + 1) * lsdl_set_words(self->states);
  self->meter = &fork->meter;
  self->live = lsdl_fork_array(fork, self->live, words, sizeof *self->live);
  self->seen = lsdl_fork_array(fork, self->seen, copy->arity, sizeof *self->seen);
  return self->live && self->seen;
}

bool lsdl_post_automaton(lsdl_store *store, const lsdl_operands *lists) {
  static const lsdl_kind kinds[] = {{LSDL_ON_DOMAIN, LSDL_COSTLY, true, true, holds, propagate,
                                     .gauge = &lsdl_automaton_gauge, .fork = fork_state},
                                    {LSDL_ON_DOMAIN, LSDL_COSTLY, true, false, holds, propagate,
                                     .gauge = &lsdl_automaton_gauge, .fork = fork_state}};
  if (!lists[0].count) return accepts_empty_word(store, lists[1], lists[2]);
  lsdl_automaton *self = lsdl_new_constraint(store, kinds, sizeof *self, lists[0].count);
  if (!self || !read_arcs(store, self, lists[3])) return false;
  self->sources = read_states(store, self, lists[1]);
  self->sinks = read_states(store, self, lists[2]);
  self->meter = &store->meter;
  return self->sources && self->sinks && unroll(store, self, lists[0]) &&
         lsdl_add_sequence(store, &self->base, &kinds[1]);
}

const lsdl_automaton *lsdl_as_automaton(const lsdl_constraint *c) {
  return c->kind->holds == holds ? (const lsdl_automaton *)c : NULL;
}
