#include "store/cycles.h"

#include "base/sort.h"

enum { MAX_PASSES = 32 };

typedef struct {
  lsdl_wide distance;
  int32_t parent; /* the vertex that last lowered it, or -1 */
  int32_t visit;
} vertex;

/* A cycle among the parents is one of negative length. */
static bool has_parent_cycle(vertex *vertices, int32_t count) {
  for (int32_t i = 0; i < count; i++) vertices[i].visit = -1;
  for (int32_t start = 0; start < count; start++) {
    int32_t at = start;
    for (; at >= 0 && vertices[at].visit < 0; at = vertices[at].parent) vertices[at].visit = start;
    if (at >= 0 && vertices[at].visit == start) return true;
  }
  return false;
}

static bool relax(vertex *vertices, const lsdl_difference *edge) {
  lsdl_wide distance = vertices[edge->y].distance + edge->most;
  if (distance >= vertices[edge->x].distance) return false;
  vertices[edge->x].distance = distance, vertices[edge->x].parent = edge->y;
  return true;
}

/* Renames the edges' variables to 0, 1, ... and returns their number; -1 on a fault. */
static int32_t number_vertices(lsdl_store *store, lsdl_difference *edges, int32_t count) {
  int64_t *variables = lsdl_scratch(store, 2 * (int64_t)count, sizeof *variables);
  if (!variables) return -1;
  for (int32_t i = 0; i < count; i++) variables[i] = edges[i].x, variables[count + i] = edges[i].y;
  int32_t distinct = lsdl_sort_distinct(variables, 2 * count);
  for (int32_t i = 0; i < count; i++) {
    edges[i].x = lsdl_index_of(variables, distinct, edges[i].x);
    edges[i].y = lsdl_index_of(variables, distinct, edges[i].y);
  }
  return distinct;
}

/* Bellman-Ford, in passes to and fro. */
bool lsdl_differences_agree(lsdl_store *store, const lsdl_constraints *constraints) {
  lsdl_difference *edges =
      lsdl_scratch(store, (int64_t)constraints->count * LSDL_MAX_DIFFERENCES, sizeof *edges);
  if (!edges) return false;
  int32_t count = 0;
  for (int32_t i = 0; i < constraints->count; i++)
    count += constraints->at[i]->kind->differences(store, constraints->at[i], edges + count);
  int32_t vertex_count = number_vertices(store, edges, count);
  vertex *vertices = vertex_count < 0 ? NULL : lsdl_scratch(store, vertex_count, sizeof *vertices);
  if (!vertices) return false;
  for (int32_t i = 0; i < vertex_count; i++) vertices[i].parent = -1;
  bool relaxed = true;
  for (int32_t pass = 0; relaxed && pass < MAX_PASSES; pass++) {
    relaxed = false;
    for (int32_t i = 0; i < count; i++)
      relaxed |= relax(vertices, &edges[pass % 2 ? count - 1 - i : i]);
    if (has_parent_cycle(vertices, vertex_count) || !lsdl_spend(store, 15 * (int64_t)count))
      return false;
  }
  return true;
}

lsdl_status lsdl_find_cycle(lsdl_store *store, const lsdl_component *component) {
  size_t mark = store->scratch.top;
  lsdl_constraints found = {
      .at = lsdl_scratch(store, component->constraints.count, sizeof(lsdl_constraint *))};
  if (!found.at) return lsdl_outcome(store, false);
  LSDL_EACH_ID(id, &component->constraints) {
    lsdl_constraint *c = store->constraints.at[id];
    if (c->standing == LSDL_ACTIVE && c->kind->differences) found.at[found.count++] = c;
  }
  bool agree = lsdl_differences_agree(store, &found);
  lsdl_arena_rewind(&store->scratch, mark);
  return lsdl_outcome(store, agree);
}
