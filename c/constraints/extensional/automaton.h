/* automaton/3: the scope spells a word that a finite automaton accepts. It may be nondeterministic.
 */
#ifndef LSDL_AUTOMATON_H
#define LSDL_AUTOMATON_H

#include "constraints/gauge.h"

typedef struct {
  int32_t from, to;
} lsdl_arc;

/* Sets of states, and of letters, are arrays of 32-bit words, which the store can trail. */
typedef struct {
  lsdl_constraint base;
  int32_t states, letters;
  int64_t *labels; /* of the letters, ascending */
  int32_t *starts; /* letter l has the arcs from starts[l] up to starts[l + 1] */
  lsdl_arc *arcs;
  uint32_t *sources, *sinks;
  uint32_t *offered; /* for each position, the letters that its domain had at the post */
  lsdl_meter *meter; /* for the gauge, whose steps cost more than a searcher assumes */

  uint32_t *live; /* before each position and after the last: states that a solution may visit */
  int32_t *seen;  /* the size of each domain when it last agreed with its two sets of states */
} lsdl_automaton;

static inline int64_t lsdl_set_words(int32_t members) { return members / 32 + 1; }

static inline bool lsdl_set_has(const uint32_t *set, int32_t member) {
  return set[member >> 5] >> (member & 31) & 1;
}

/* Its violation is the least number of positions that must change to give an accepted word. */
extern const lsdl_gauge_ops lsdl_automaton_gauge;

/* NULL for another kind. */
const lsdl_automaton *lsdl_as_automaton(const lsdl_constraint *c);

#endif
