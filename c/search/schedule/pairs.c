/* Gathers pairs of tasks that exclude each other into machines: cliques that cover the pairs. */
#include "constraints/scheduling/timeline.h"
#include "search/schedule/disjunctions.h"

enum { EFFORT_PER_PAIR = 40 }; /* when it is spent, the pairs left stay machines of two tasks */

typedef struct {
  int32_t vertex;
  bool covered;
} edge;

typedef struct {
  lsdl_task task;
  int32_t first_edge, degree;
  int32_t adjacent; /* to how many members of the clique */
  bool member;
} vertex;

typedef struct {
  lsdl_store *store;
  lsdl_layout *layout;
  vertex *vertices;
  edge *edges;
  int32_t *clique;
  int32_t vertex_count, size;
  int64_t effort;
} graph;

#define EACH_EDGE(e, g, v)                                                                         \
  for (edge * (e) = (g)->edges + (g)->vertices[v].first_edge,                                      \
              *end_ = (e) + (g)->vertices[v].degree;                                               \
       (e) < end_; (e)++)

/* Equal for equal tasks, but for fixed ones, which each get their own from their index. */
static lsdl_wide key_of(const lsdl_task *t, int32_t index) {
  if (t->start.var == LSDL_NO_VAR) return LSDL_DAWN + index;
  int64_t size = t->size.var == LSDL_NO_VAR ? t->size.value : -1 - (int64_t)t->size.var;
  return ((lsdl_wide)t->start.var << 64) + size;
}

static bool build(graph *g, lsdl_arena *memory, const lsdl_disjunctions *pairs) {
  int64_t count = 2 * (int64_t)pairs->count;
  lsdl_moment *ends;
  int32_t *vertex_of;
  if (count > INT32_MAX || !LSDL_TAKE(memory, ends, count) ||
      !LSDL_TAKE(memory, vertex_of, count) || !LSDL_TAKE(memory, g->edges, count) ||
      !LSDL_TAKE(memory, g->vertices, count) || !LSDL_TAKE(memory, g->clique, count))
    return false;
  for (int32_t i = 0; i < count; i++)
    ends[i] = (lsdl_moment){key_of(&pairs->at[i / 2].tasks[i % 2], i), i};
  lsdl_sort_moments(ends, (int32_t)count);
  for (int32_t rank = 0; rank < count; rank++) {
    int32_t i = (int32_t)ends[rank].value;
    if (!rank || ends[rank].time != ends[rank - 1].time)
      g->vertices[g->vertex_count++] = (vertex){pairs->at[i / 2].tasks[i % 2], .first_edge = rank};
    g->vertices[vertex_of[i] = g->vertex_count - 1].degree++;
  }
  for (int32_t rank = 0; rank < count; rank++)
    g->edges[rank].vertex = vertex_of[ends[rank].value ^ 1];
  return true;
}

static void admit(graph *g, int32_t v) {
  EACH_EDGE(e, g, v) {
    int32_t *adjacent = &g->vertices[e->vertex].adjacent;
    *adjacent += *adjacent == g->size; /* a pair that is stated twice counts once */
  }
  g->vertices[v].member = true, g->clique[g->size++] = v;
  g->effort -= g->vertices[v].degree;
}

static void grow_clique(graph *g, int32_t v) {
  g->size = 0;
  admit(g, v);
  for (int32_t pass = 0; pass < 2; pass++) {
    EACH_EDGE(e, g, v) {
      const vertex *w = &g->vertices[e->vertex];
      if (e->covered == pass && !w->member && w->adjacent == g->size) admit(g, e->vertex);
    }
  }
  for (int32_t i = 0; i < g->size; i++) {
    EACH_EDGE(e, g, g->clique[i]) {
      e->covered |= g->vertices[e->vertex].member;
      g->vertices[e->vertex].adjacent = 0;
    }
  }
  for (int32_t i = 0; i < g->size; i++) g->vertices[g->clique[i]].member = false;
}

static bool add_machine(graph *g) {
  lsdl_layout *layout = g->layout;
  lsdl_resource machine = {LSDL_MACHINE, layout->tasks.count, g->size, 1, true};
  for (int32_t i = 0; i < g->size; i++)
    if (!LSDL_PUSH(&g->store->heap, layout->tasks, g->vertices[g->clique[i]].task)) return false;
  return LSDL_PUSH(&g->store->heap, layout->resources, machine);
}

static bool cover(graph *g) {
  for (int32_t v = 0; v < g->vertex_count; v++) {
    EACH_EDGE(e, g, v) {
      if (e->covered || e->vertex < v) continue;
      if (g->effort > 0) grow_clique(g, v);
      else g->clique[0] = v, g->clique[1] = e->vertex, g->size = 2;
      if (!add_machine(g)) return false;
    }
  }
  return true;
}

bool lsdl_read_pairs(lsdl_quest *q, lsdl_layout *layout) {
  lsdl_store *store = q->store;
  lsdl_disjunctions pairs = {0};
  lsdl_arena memory = {.heap = &store->heap};
  bool done = lsdl_find_disjunctions(q, layout, &pairs);
  graph g = {store, layout, .effort = EFFORT_PER_PAIR * (int64_t)pairs.count};
  done = done && (!pairs.count || (build(&g, &memory, &pairs) && cover(&g)));
  int64_t work = 2 * lsdl_sorting_work(pairs.count);
  LSDL_RELEASE(&store->heap, pairs);
  lsdl_arena_release(&memory);
  return done ? lsdl_spend(store, work) : lsdl_fault(store, LSDL_NO_MEMORY);
}
