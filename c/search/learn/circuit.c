/* Subtours: no chain of chosen arcs may close early, and every node must reach every other. */
#include "search/learn/globals.h"
#include "search/learn/propagator.h"
#include "search/learn/values.h"

typedef struct {
  lsdl_propagator base;
  int32_t count;
  const lsdl_integer *successors;
  const lsdl_literal *arcs; /* from node i to j at i * count + j */
} circuit;

enum { UNSEEN, ENTERED, SEEN };

static lsdl_literal arc(const circuit *self, int64_t from, int64_t to) {
  return self->arcs[from * self->count + to];
}

/* The successor of a node whose arc is chosen, or -1. */
static int32_t next_of(const lsdl_learner *l, const circuit *self, int32_t node) {
  int64_t next = lsdl_lowest(l, self->successors[node]) - 1;
  return next >= 0 && next < self->count && lsdl_is_true(l, arc(self, node, next)) ? (int32_t)next
                                                                                   : -1;
}

/* Follows the chosen arcs from a node, and forbids the arc back to it. */
static bool keep_open(lsdl_learner *l, const circuit *self, int32_t first, uint8_t *marks) {
  int32_t last = first, length = 1;
  marks[first] = SEEN;
  for (int32_t next; (next = next_of(l, self, last)) >= 0 && marks[next] != SEEN; length++)
    marks[last = next] = SEEN;
  lsdl_literal open = lsdl_not(arc(self, last, first));
  if (length == self->count || lsdl_is_true(l, open)) return true;
  for (int32_t node = first; node != last; node = next_of(l, self, node))
    lsdl_cite(l, arc(self, node, next_of(l, self, node)));
  return lsdl_infer(l, open);
}

static bool prevent(lsdl_learner *l, lsdl_propagator *p) {
  const circuit *self = (const circuit *)p;
  uint8_t *marks = lsdl_learner_scratch(l, self->count, sizeof *marks);
  if (!marks) return false;
  for (int32_t node = 0, next; node < self->count; node++)
    if ((next = next_of(l, self, node)) >= 0) marks[next] = ENTERED;
  l->meter->work += 12 * (int64_t)self->count;
  /* What is left after the chains are cycles. */
  for (int32_t mark = UNSEEN; mark <= ENTERED; mark++)
    for (int32_t node = 0; node < self->count; node++)
      if (marks[node] == mark && !keep_open(l, self, node, marks)) return false;
  return true;
}

/* The nodes that a root reaches come first in nodes, so only the others are looked at. */
static bool reach_all(lsdl_learner *l, const circuit *self, int32_t *nodes, bool forward) {
  int32_t reached = 1;
  for (int32_t i = 0; i < reached && reached < self->count; i++) {
    l->meter->work += 3 * (int64_t)(self->count - reached);
    for (int32_t j = reached; j < self->count; j++) {
      int32_t other = nodes[j];
      if (lsdl_is_false(l, forward ? arc(self, nodes[i], other) : arc(self, other, nodes[i])))
        continue;
      nodes[j] = nodes[reached], nodes[reached++] = other;
    }
  }
  if (reached == self->count) return true;
  for (int32_t i = 0; i < reached; i++)
    for (int32_t j = reached; j < self->count; j++)
      lsdl_cite(l,
                lsdl_not(forward ? arc(self, nodes[i], nodes[j]) : arc(self, nodes[j], nodes[i])));
  return lsdl_infer(l, LSDL_FALSE);
}

static bool connect(lsdl_learner *l, lsdl_propagator *p) {
  const circuit *self = (const circuit *)p;
  int32_t *nodes = lsdl_learner_scratch(l, self->count, sizeof *nodes);
  if (!nodes) return false;
  for (int32_t i = 0; i < self->count; i++) nodes[i] = i;
  return reach_all(l, self, nodes, true) && reach_all(l, self, nodes, false);
}

void lsdl_add_circuit(lsdl_learner *l, lsdl_literal condition, const lsdl_integer *successors,
                      int32_t count) {
  static const lsdl_propagator_ops ops[] = {{LSDL_COSTLY_QUEUE, .run = prevent},
                                            {LSDL_OPTIONAL_QUEUE, .run = connect}};
  lsdl_literal *arcs = lsdl_learner_take(l, &l->memory, (int64_t)count * count, sizeof *arcs);
  successors = lsdl_learner_copy(l, successors, count, sizeof *successors);
  if (!arcs || !successors) return;
  for (int64_t i = 0; i < (int64_t)count * count; i++)
    arcs[i] = lsdl_equals(l, successors[i / count], i % count + 1);
  for (int32_t which = 0; which < LSDL_LENGTH(ops); which++) {
    circuit *self = lsdl_new_propagator(l, &ops[which], sizeof *self, condition);
    if (!self) return;
    self->count = count, self->successors = successors, self->arcs = arcs;
    for (int32_t i = 0; i < count; i++) lsdl_subscribe_bounds(l, &self->base, successors[i]);
  }
}
