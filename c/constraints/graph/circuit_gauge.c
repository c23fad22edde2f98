/* Each connected part of the successor graph is a tree, plus one arc from its root that closes a
 * cycle or leads to no node. A forest keeps those trees, so a change takes logarithmic time. */
#include "constraints/graph/circuit.h"
#include "constraints/graph/forest.h"

/* Something that is violated by as much as its excess is above 0. */
typedef struct {
  int32_t excess;
  int32_t gain; /* of its multiplier */
} account;

typedef struct {
  int32_t nodes;
  lsdl_forest_node *forest;
  /* Arcs that lead to no node; then for each node its predecessors less one; then parts less one.
   */
  account accounts[];
} tour;

/* 0 for a value that is no node. */
static int32_t node_of(const tour *t, int64_t value) {
  return value >= 1 && value <= t->nodes ? (int32_t)value : 0;
}

static account *parts_of(tour *t) { return &t->accounts[t->nodes + 1]; }

static void count_up(lsdl_gauge *g, account *a) {
  if (a->excess++ >= 0) g->violation++, g->surcharge += (lsdl_cost)a->gain;
}

static void count_down(lsdl_gauge *g, account *a) {
  if (--a->excess >= 0) g->violation--, g->surcharge -= (lsdl_cost)a->gain;
}

/* Whether an arc from this root would join two parts. */
static bool joins(tour *t, int32_t root, int32_t to) {
  return to && parts_of(t)->excess && lsdl_forest_root(t->forest, to) != root;
}

static void join(lsdl_gauge *g, int32_t root, int32_t to) {
  tour *t = g->state;
  if (!joins(t, root, to)) return;
  lsdl_forest_link(t->forest, root, to);
  count_down(g, parts_of(t));
}

/* Adds the arc from a node that has none. */
static void add_arc(lsdl_gauge *g, int32_t from, int64_t value) {
  tour *t = g->state;
  count_up(g, &t->accounts[node_of(t, value)]);
  join(g, from, node_of(t, value));
}

/* If the arc was on a cycle, the arc from the old root now holds the part together. */
static void remove_arc(lsdl_gauge *g, int32_t from, int64_t value) {
  tour *t = g->state;
  count_down(g, &t->accounts[node_of(t, value)]);
  int32_t root = lsdl_forest_root(t->forest, from);
  if (root == from) return;
  lsdl_forest_cut(t->forest, from);
  count_up(g, parts_of(t));
  join(g, root, node_of(t, g->values[root - 1]));
}

static bool open(lsdl_gauge *g, const lsdl_domain *domains, lsdl_heap *heap) {
  (void)domains;
  int32_t nodes = g->constraint->arity;
  size_t size = sizeof(tour) + ((size_t)nodes + 2) * (sizeof(account) + sizeof(lsdl_forest_node));
  tour *t = g->state = lsdl_alloc(heap, 1, size);
  if (!t) return false;
  t->nodes = nodes, t->forest = (lsdl_forest_node *)(t->accounts + nodes + 2);
  g->violation = parts_of(t)->excess = nodes - 1;
  for (int32_t node = 1; node <= nodes; node++) t->accounts[node].excess = -1;
  for (int32_t node = 1; node <= nodes; node++) add_arc(g, node, g->values[node - 1]);
  return true;
}

static void change(lsdl_gauge *g, int32_t position, int64_t old) {
  remove_arc(g, position + 1, old);
  add_arc(g, position + 1, g->values[position]);
}

static void price(const lsdl_gauge *g, int32_t position, const int64_t *candidates, int32_t count,
                  lsdl_cost *costs) {
  tour *t = g->state;
  lsdl_gauge without = *g;
  remove_arc(&without, position + 1, g->values[position]);
  for (int32_t i = 0; i < count; i++) {
    int32_t to = node_of(t, candidates[i]);
    lsdl_gauge trial = without;
    account arrivals = t->accounts[to], parts = *parts_of(t);
    count_up(&trial, &arrivals);
    if (joins(t, position + 1, to)) count_down(&trial, &parts);
    costs[i] += lsdl_price(g, trial.violation) + trial.surcharge;
  }
  add_arc(&without, position + 1, g->values[position]);
}

static void reweigh(lsdl_gauge *g, account *a, int32_t gain) {
  if (a->excess > 0) g->surcharge += (lsdl_cost)((int64_t)a->excess * (gain - a->gain));
  a->gain = gain;
}

static void raise_exceeded(lsdl_gauge *g, int32_t step) {
  tour *t = g->state;
  for (account *a = t->accounts; a <= parts_of(t); a++)
    if (a->excess > 0) reweigh(g, a, lsdl_raised(a->gain, step));
}

static void decay(lsdl_gauge *g, int32_t thirds) {
  tour *t = g->state;
  for (account *a = t->accounts; a <= parts_of(t); a++)
    reweigh(g, a, lsdl_decayed(a->gain, thirds));
}

/* The arcs to a node that has several, and any arc while there are parts to join. */
static int32_t blame(const lsdl_gauge *g, int32_t *positions) {
  tour *t = g->state;
  int32_t count = 0;
  for (int32_t i = 0; i < t->nodes; i++)
    if (parts_of(t)->excess || t->accounts[node_of(t, g->values[i])].excess > 0)
      positions[count++] = i;
  return count;
}

/* Nodes that are nobody's successor. */
static int32_t suggest(const lsdl_gauge *g, int32_t position, lsdl_random *random,
                       int64_t *values) {
  (void)position;
  tour *t = g->state;
  int64_t wanted = LSDL_MIN(g->violation - parts_of(t)->excess, LSDL_MAX_SUGGESTIONS);
  int32_t count = 0;
  for (int32_t node = 1 + lsdl_random_index(random, t->nodes); count < wanted;
       node = node < t->nodes ? node + 1 : 1)
    if (t->accounts[node].excess < 0) values[count++] = node;
  return count;
}

const lsdl_gauge_ops lsdl_circuit_gauge = {.open = open,
                                           .change = change,
                                           .price = price,
                                           .raise = raise_exceeded,
                                           .decay = decay,
                                           .blame = blame,
                                           .suggest = suggest};
