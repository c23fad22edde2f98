/* Variables and the values they can take, as a bipartite graph in scratch memory. Values that are
 * alike form one group with room for several variables, so a domain's width costs nothing. */
#ifndef LSDL_VALUE_GRAPH_H
#define LSDL_VALUE_GRAPH_H

#include "store/store.h"

/* Part of a bit set of groups: each word from first to before end has these bits. */
typedef struct {
  int32_t first, end;
  uint64_t bits;
} lsdl_stretch;

typedef struct {
  int32_t least, most, load; /* the variables that it must hold, may hold, and holds */
  int32_t first;             /* member that it holds, or -1 */
} lsdl_group;

typedef struct {
  int32_t position;              /* in the constraint's scope */
  int32_t group, next, previous; /* where it sits, and its neighbours there; -1 for none */
  const lsdl_stretch *row, *end; /* the groups in its domain */
} lsdl_member;

typedef struct {
  /* Group i has the values from starts[i] to before starts[i + 1]; without starts, lowest + i. */
  const int64_t *starts;
  int64_t lowest;
  int32_t group_count;

  int32_t member_count, word_count;
  const lsdl_var *scope;
  lsdl_group *groups; /* and one spare */
  lsdl_member *members;
} lsdl_value_graph;

/* Completes a graph whose first three fields are set, with a member for each of c's positions
 * listed. Each run of their domains must start where a group starts. No member is seated, and each
 * group may hold one. */
bool lsdl_build_value_graph(lsdl_store *store, lsdl_value_graph *graph, const lsdl_constraint *c,
                            const int32_t *positions, int32_t count);

static inline int64_t lsdl_group_start(const lsdl_value_graph *graph, int32_t group) {
  return graph->starts ? graph->starts[group] : graph->lowest + group;
}

/* The group of a value that is in one. */
static inline int32_t lsdl_group_of(const lsdl_value_graph *graph, int64_t value) {
  if (!graph->starts) return (int32_t)(value - graph->lowest);
  return lsdl_lower_bound(graph->starts, graph->group_count, value + (value != LSDL_SUP)) - 1;
}

/* Moves a member to a group, whether or not it had a seat. */
void lsdl_seat(lsdl_value_graph *graph, int32_t member, int32_t group);

/* Visits the words of a member's row. A break only leaves the stretch. */
#define LSDL_EACH_WORD(word, stretch, member)                                                      \
  for (const lsdl_stretch *(stretch) = (member)->row; (stretch) < (member)->end; (stretch)++)      \
    for (int32_t word = (stretch)->first; (word) < (stretch)->end; (word)++)

/* Is given the groups of a component, and the bit set of those in earlier components. */
typedef bool lsdl_component_visitor(lsdl_store *store, const lsdl_value_graph *graph,
                                    const int32_t *groups, int32_t count, const uint64_t *earlier);

/* Visits the strongly connected components that seated members reach, each after those it leads to,
 * until a visit returns false. A group leads to the rows of its members; if it has room, also to
 * every group that could spare a member. */
bool lsdl_visit_components(lsdl_store *store, const lsdl_value_graph *graph,
                           lsdl_component_visitor *visit);

/* Removes each value that no seating within the groups' limits gives to its variable (Regin, 1994
 * and 1996). Hints, by position, are values to try first; they receive the seating found. */
bool lsdl_prune_by_matching(lsdl_store *store, lsdl_value_graph *graph, int64_t *hints);

#endif
