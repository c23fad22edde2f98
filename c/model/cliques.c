#include "model/cliques.h"

#include "constraints/counting/all_distinct.h"
#include "constraints/gauge.h"

/* A clique is slack if one of its variables has more values than it has members. A graph whose
 * cliques are mostly slack is not worth covering. */
enum { FREE_SLACK = 64, SLACK_PER_FULL = 4 };

enum { FREE_WORK = 1000000, WORK_PER_SIZE = 500 }; /* for tight cliques */

typedef struct {
  int32_t adjacent; /* to so many of the first members of the clique... */
  int32_t seed;     /* ...that grows from the constraint with this id, less 1 */
  bool member;
} mark;

typedef struct {
  lsdl_store *store;
  lsdl_cliques *cliques;
  mark *marks;   /* by variable */
  bool *covered; /* by constraint */
  bool tight;    /* slack cliques are dropped, and the search goes on */
} finder;

static bool is_edge(const lsdl_store *store, const lsdl_constraint *c) {
  int64_t offset;
  const lsdl_gauge_ops *ops = c->kind->gauge;
  return c->standing == LSDL_ACTIVE && ops->is_disequality && ops->is_disequality(c, &offset) &&
         !offset && !lsdl_is_fixed(lsdl_dom(store, c->scope[0])) &&
         !lsdl_is_fixed(lsdl_dom(store, c->scope[1]));
}

static lsdl_var other_end(const lsdl_constraint *c, lsdl_var x) {
  return c->scope[c->scope[0] == x];
}

/* Counts the member with this rank at its neighbours. Returns one that all members so far have. */
static lsdl_var greet_neighbours(finder *f, lsdl_var x, int32_t rank, int32_t seed) {
  lsdl_var next = LSDL_NO_VAR;
  LSDL_EACH_WATCHER(c, f->store, x) {
    if (!is_edge(f->store, c)) continue;
    mark *m = &f->marks[other_end(c, x)];
    if (m->seed != seed) m->seed = seed, m->adjacent = 0;
    if (m->adjacent != rank) continue;
    m->adjacent++;
    if (!m->member &&
        (next == LSDL_NO_VAR || (f->tight && lsdl_watcher_count(f->store, next) <
                                                 lsdl_watcher_count(f->store, other_end(c, x)))))
      next = other_end(c, x);
  }
  return next;
}

static lsdl_status grow(finder *f, const lsdl_constraint *edge, bool *slack) {
  lsdl_store *store = f->store;
  lsdl_ids *members = &f->cliques->members;
  int32_t first = members->count;
  for (lsdl_var x = edge->scope[0]; x != LSDL_NO_VAR;) {
    int32_t rank = members->count - first;
    if (!LSDL_PUSH(&store->heap, *members, x)) return LSDL_NO_MEMORY;
    f->marks[x].member = true;
    if (!lsdl_meter_spend(&store->meter, 20 * (int64_t)lsdl_watcher_count(store, x)))
      return LSDL_INTERRUPTED;
    x = greet_neighbours(f, x, rank, edge->id + 1);
    if (!rank) x = edge->scope[1];
  }
  for (int32_t i = first; i < members->count; i++) {
    lsdl_var x = members->at[i];
    LSDL_EACH_WATCHER(c, store, x) {
      if (c->arity == 2 && f->marks[other_end(c, x)].member) f->covered[c->id] = true;
    }
    f->marks[x].member = false;
    *slack |= lsdl_domain_size(lsdl_dom(store, x)) > members->count - first;
  }
  return LSDL_PUSH(&store->heap, f->cliques->ends, members->count) ? LSDL_OK : LSDL_NO_MEMORY;
}

static lsdl_status cover_edges(finder *f, const lsdl_component *component) {
  lsdl_cliques *cliques = f->cliques;
  int32_t members = cliques->members.count, count = cliques->ends.count;
  int64_t allowance = FREE_SLACK;
  int64_t until = f->store->meter.work + FREE_WORK + WORK_PER_SIZE * component->size;
  LSDL_EACH_ID(id, &component->constraints) {
    const lsdl_constraint *c = f->store->constraints.at[id];
    if (f->covered[id] || !is_edge(f->store, c)) continue;
    bool slack = false;
    int32_t first = cliques->members.count;
    lsdl_status status = grow(f, c, &slack);
    if (status != LSDL_OK) return status;
    if (f->tight) {
      if (slack) cliques->members.count = first, cliques->ends.count--;
      if (slack && f->store->meter.work > until) break;
      continue;
    }
    if ((allowance += slack ? -1 : SLACK_PER_FULL) >= 0) continue;
    cliques->members.count = members, cliques->ends.count = count;
    break;
  }
  return LSDL_OK;
}

static lsdl_status search(lsdl_store *store, const lsdl_component *component, lsdl_cliques *cliques,
                          bool tight) {
  store->meter.work += 5 * component->size;
  finder f = {store, cliques, lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof(mark)),
              lsdl_alloc(&store->heap, (size_t)store->constraints.count, sizeof(bool)), tight};
  lsdl_status status = f.marks && f.covered ? cover_edges(&f, component) : LSDL_NO_MEMORY;
  lsdl_free(&store->heap, f.marks), lsdl_free(&store->heap, f.covered);
  return status;
}

static bool add_scope(lsdl_store *store, lsdl_cliques *cliques, const lsdl_constraint *c) {
  for (int32_t i = 0; i < c->arity; i++)
    if (!lsdl_is_fixed(lsdl_dom(store, c->scope[i])) &&
        !LSDL_PUSH(&store->heap, cliques->members, c->scope[i]))
      return false;
  return LSDL_PUSH(&store->heap, cliques->ends, cliques->members.count);
}

lsdl_status lsdl_find_cliques(lsdl_store *store, const lsdl_component *component,
                              lsdl_cliques *cliques) {
  *cliques = (lsdl_cliques){0};
  LSDL_EACH_ID(id, &component->constraints) {
    const lsdl_constraint *c = store->constraints.at[id];
    if (c->standing == LSDL_ACTIVE && c->kind->holds == lsdl_distinct_holds &&
        !add_scope(store, cliques, c))
      return LSDL_NO_MEMORY;
  }
  return search(store, component, cliques, false);
}

lsdl_status lsdl_find_tight_cliques(lsdl_store *store, const lsdl_component *component,
                                    lsdl_cliques *cliques) {
  *cliques = (lsdl_cliques){0};
  return search(store, component, cliques, true);
}

void lsdl_release_cliques(lsdl_store *store, lsdl_cliques *cliques) {
  LSDL_RELEASE(&store->heap, cliques->members), LSDL_RELEASE(&store->heap, cliques->ends);
}
