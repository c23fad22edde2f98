/* The strongly connected components of a value graph, by the path-based method (Gabow, 2000).
 * A sink stands between the groups that have room and those that could spare a member. The walk
 * starts there, so the sink is place 0 of the stack for as long as arcs to it matter. */
#include "constraints/counting/value_graph.h"

/* A group on the path, and how far its members' rows have been searched. */
typedef struct {
  int32_t group, member, word;
  const lsdl_stretch *stretch;
} frame;

typedef struct {
  const lsdl_value_graph *graph;
  lsdl_component_visitor *visit;
  uint64_t *stacked, *finished; /* bit sets of groups */
  int32_t *stack, *places;      /* the groups that await their component, and where each is */
  int32_t *bounds;              /* the places where the stack may yet split into components */
  frame *path;
  int32_t height, bound_count, depth;
  bool sink_stacked;
} walk;

static void turn_to(const walk *w, frame *f, int32_t member) {
  f->member = member;
  if (member >= 0) f->stretch = w->graph->members[member].row, f->word = f->stretch->first;
}

/* No arc to a group could join more. */
static bool is_contracted(const walk *w) { return w->bounds[w->bound_count - 1] <= 1; }

/* Joins all that lies between the top of the stack and the groups that the member leads to. */
static int64_t contract(walk *w, const lsdl_member *m) {
  int64_t ticks = 0;
  LSDL_EACH_WORD(word, stretch, m) {
    for (uint64_t back = stretch->bits & w->stacked[word]; back; back &= back - 1, ticks += 2) {
      int32_t place = w->places[64 * word + __builtin_ctzll(back)];
      while (w->bounds[w->bound_count - 1] > place) w->bound_count--;
      if (is_contracted(w)) return ticks;
    }
  }
  return ticks;
}

static bool enter(lsdl_store *store, walk *w, int32_t group) {
  const lsdl_group *entered = &w->graph->groups[group];
  w->places[group] = w->bounds[w->bound_count++] = w->height;
  w->stack[w->height++] = group;
  w->stacked[group >> 6] |= lsdl_bit(group);
  frame *f = &w->path[w->depth++];
  f->group = group;
  turn_to(w, f, entered->first);
  if (w->sink_stacked && entered->load < entered->most) w->bound_count = 1;
  for (int32_t i = entered->first; i >= 0; i = w->graph->members[i].next) {
    const lsdl_member *m = &w->graph->members[i];
    int64_t words = LSDL_MIN(m->end[-1].end - m->row->first, 64 * (m->end - m->row));
    if (!lsdl_spend(store, 20 + 3 * words + (is_contracted(w) ? 0 : contract(w, m)))) return false;
  }
  return true;
}

/* The next group that the frame's group leads to and the walk has not entered, or -1. */
static int32_t next_new(const walk *w, frame *f) {
  while (f->member >= 0) {
    uint64_t fresh = f->stretch->bits & ~(w->stacked[f->word] | w->finished[f->word]);
    if (fresh) return 64 * f->word + __builtin_ctzll(fresh);
    if (++f->word < f->stretch->end) continue;
    const lsdl_member *m = &w->graph->members[f->member];
    if (++f->stretch < m->end) f->word = f->stretch->first;
    else turn_to(w, f, m->next);
  }
  return -1;
}

/* The stack from this place up is a component. */
static bool finish(lsdl_store *store, walk *w, int32_t place) {
  w->bound_count--;
  if (w->height > place &&
      !w->visit(store, w->graph, w->stack + place, w->height - place, w->finished))
    return false;
  while (w->height > place) {
    int32_t group = w->stack[--w->height];
    w->stacked[group >> 6] &= ~lsdl_bit(group), w->finished[group >> 6] |= lsdl_bit(group);
  }
  return true;
}

static bool explore(lsdl_store *store, walk *w, int32_t root) {
  if ((w->stacked[root >> 6] | w->finished[root >> 6]) & lsdl_bit(root)) return true;
  if (!enter(store, w, root)) return false;
  while (w->depth) {
    frame *f = &w->path[w->depth - 1];
    int32_t next = next_new(w, f), place = w->places[f->group];
    if (next >= 0) {
      if (!enter(store, w, next)) return false;
      continue;
    }
    w->depth--;
    if (w->bounds[w->bound_count - 1] == place && !finish(store, w, place)) return false;
  }
  return true;
}

bool lsdl_visit_components(lsdl_store *store, const lsdl_value_graph *graph,
                           lsdl_component_visitor *visit) {
  int64_t room = graph->group_count + 1;
  walk w = {graph, visit, .height = 1, .bound_count = 1, .sink_stacked = true};
  w.stacked = lsdl_scratch(store, 2 * (int64_t)graph->word_count, sizeof *w.stacked);
  w.stack = lsdl_scratch(store, 3 * room, sizeof *w.stack);
  w.path = lsdl_scratch(store, room, sizeof *w.path);
  if (!w.stacked || !w.stack || !w.path) return false;
  w.finished = w.stacked + graph->word_count;
  w.places = w.stack + room, w.bounds = w.places + room;
  for (int32_t i = 0; i < graph->group_count; i++)
    if (graph->groups[i].load > graph->groups[i].least && !explore(store, &w, i)) return false;
  if (!finish(store, &w, 1)) return false;
  w.sink_stacked = false;
  for (int32_t i = 0; i < graph->group_count; i++)
    if (graph->groups[i].load && !explore(store, &w, i)) return false;
  return true;
}
