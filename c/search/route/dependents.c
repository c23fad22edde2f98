#include "search/route/dependents.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/linear.h"
#include "constraints/extensional/table.h"
#include "constraints/gauge.h"

enum {
  RESERVED = -1,          /* the place of a root whose turn has not come */
  MAX_PROBES = 1 << 16,   /* propagator runs to bound one variable */
  MAX_TABULATED = 1 << 24 /* values of the dependents of one root */
};

#define MAX_TOTAL ((lsdl_wide)1 << 100)

bool lsdl_dependents_init(lsdl_dependents *d, lsdl_store *store) {
  *d = (lsdl_dependents){.store = store};
  d->place = lsdl_alloc(&store->heap, (size_t)store->domains.count, sizeof *d->place);
  d->progress = lsdl_alloc(&store->heap, (size_t)store->constraints.count, sizeof *d->progress);
  return d->place && d->progress;
}

void lsdl_dependents_release(lsdl_dependents *d) {
  lsdl_heap *heap = &d->store->heap;
  LSDL_RELEASE(heap, d->list), LSDL_RELEASE(heap, d->starts);
  lsdl_free(heap, d->place), lsdl_free(heap, d->progress);
}

/* Finding them */

static bool is_open(const lsdl_dependents *d, lsdl_var x) {
  return !lsdl_is_fixed(lsdl_dom(d->store, x));
}

static bool add(lsdl_dependents *d, lsdl_dependent dependent) {
  if (!LSDL_PUSH(&d->store->heap, d->list, dependent)) return lsdl_fault(d->store, LSDL_NO_MEMORY);
  d->place[dependent.var] = d->list.count;
  return true;
}

static bool determines(const lsdl_constraint *c, int32_t position) {
  const lsdl_linear *linear = lsdl_as_linear(c);
  const lsdl_gauge_ops *gauge = c->kind->gauge;
  int32_t sign;
  int64_t offset;
  if (linear) return linear->relation == LSDL_SUM_EQUAL;
  return lsdl_is_shift(c, &sign, &offset) ||
         (position == c->output && gauge->measure && gauge->compute && !gauge->defines);
}

static bool follow_table(lsdl_dependents *d, const lsdl_constraint *c, lsdl_var x) {
  const lsdl_relation *r = lsdl_table_relation(c);
  int32_t key = 0;
  while (c->scope[key] != x) key++;
  for (int32_t i = 0; r->columns[key].count == r->count && i < c->arity; i++)
    if (!d->place[c->scope[i]] && is_open(d, c->scope[i]) &&
        !add(d, (lsdl_dependent){c->scope[i], c, i, key}))
      return false;
  return true;
}

/* One more variable of c is known. The current root's entries are those from start on. */
static bool follow(lsdl_dependents *d, const lsdl_constraint *c, int32_t start) {
  lsdl_progress_of_constraint *progress = &d->progress[c->id];
  if (!progress->open)
    for (int32_t i = 0; i < c->arity; i++) progress->open += is_open(d, c->scope[i]);
  if (progress->visit != d->visit) progress->visit = d->visit, progress->known = 0;
  if (++progress->known != progress->open - 1) return true;
  int32_t unknown = -1;
  for (int32_t i = 0; i < c->arity; i++) {
    if (d->place[c->scope[i]] > start || !is_open(d, c->scope[i])) continue;
    if (unknown >= 0 || d->place[c->scope[i]]) return true;
    unknown = i;
  }
  return unknown < 0 || !determines(c, unknown) ||
         add(d, (lsdl_dependent){c->scope[unknown], c, unknown, -1});
}

static bool is_pair(const lsdl_constraint *c) {
  return c->arity == 2 && c->standing <= LSDL_ENTAILED;
}

static bool is_paired_only_with(const lsdl_store *store, lsdl_var y, lsdl_var root) {
  if (lsdl_domain_size(lsdl_dom(store, root)) > MAX_PROBES / lsdl_watcher_count(store, y))
    return false;
  LSDL_EACH_WATCHER(c, store, y) {
    if (is_pair(c) && c->scope[0] != root && c->scope[1] != root) return false;
  }
  return true;
}

/* As in X #= 1 #==> Cost #= 7, for each value of X. */
static bool add_bounded(lsdl_dependents *d, lsdl_var root) {
  LSDL_EACH_WATCHER(c, d->store, root) {
    if (!is_pair(c)) continue;
    lsdl_var y = c->scope[c->scope[0] == root];
    if (!d->place[y] && is_open(d, y) && is_paired_only_with(d->store, y, root) &&
        !add(d, (lsdl_dependent){.var = y}))
      return false;
  }
  return true;
}

static bool add_root(lsdl_dependents *d, lsdl_var root) {
  int32_t start = d->list.count;
  d->visit++;
  if (!add(d, (lsdl_dependent){.var = root})) return false;
  for (int32_t i = start; i < d->list.count; i++) {
    lsdl_var x = d->list.at[i].var;
    LSDL_EACH_WATCHER(c, d->store, x) {
      if (c->standing > LSDL_ENTAILED) continue;
      if (!(lsdl_table_relation(c) ? follow_table(d, c, x) : follow(d, c, start))) return false;
    }
    if (!lsdl_spend(d->store, 20 + 20 * (int64_t)lsdl_watcher_count(d->store, x))) return false;
  }
  return add_bounded(d, root);
}

bool lsdl_find_dependents(lsdl_dependents *d, const lsdl_var *roots, int32_t count) {
  while (d->list.count) d->place[d->list.at[--d->list.count].var] = 0;
  if (!LSDL_RESERVE(&d->store->heap, d->starts, (int64_t)count + 1))
    return lsdl_fault(d->store, LSDL_NO_MEMORY);
  for (int32_t i = 0; i < count; i++)
    if (is_open(d, roots[i])) d->place[roots[i]] = RESERVED;
  for (int32_t i = 0; i < count; i++) {
    d->starts.at[i] = d->list.count;
    if (d->place[roots[i]] == RESERVED && !add_root(d, roots[i])) return false;
  }
  d->starts.at[count] = d->list.count, d->starts.count = count + 1;
  return true;
}

/* Computing them. Where a value of the root is in no solution, any result will do. */

typedef struct {
  const lsdl_dependents *dependents;
  int32_t start, count;
  const int64_t **results; /* for the root and each dependent, by the root's value */
} tabulation;

static int64_t input(const tabulation *t, lsdl_var x, int32_t index) {
  int32_t place = t->dependents->place[x];
  return place ? t->results[place - 1 - t->start][index] : lsdl_dom(t->dependents->store, x)->min;
}

static int64_t solve_linear(const tabulation *t, const lsdl_dependent *y, int32_t index) {
  const lsdl_linear *linear = lsdl_as_linear(y->definition);
  lsdl_wide rest = linear->constant;
  for (int32_t i = 0; i < linear->base.arity; i++)
    if (i != y->position)
      rest += (lsdl_wide)linear->coefficients[i] * input(t, linear->base.scope[i], index);
  return lsdl_clamp(lsdl_floor_div(-rest, linear->coefficients[y->position]));
}

static int64_t look_up(const tabulation *t, const lsdl_dependent *y, int32_t index) {
  const lsdl_relation *r = lsdl_table_relation(y->definition);
  const lsdl_column *keys = &r->columns[y->key];
  int32_t key = lsdl_column_index(keys, input(t, y->definition->scope[y->key], index));
  return key < 0 ? 0 : lsdl_relation_value(r, keys->rows[keys->starts[key]], y->position);
}

static bool ask_gauge(const tabulation *t, const lsdl_dependent *y, int64_t *results) {
  lsdl_store *store = t->dependents->store;
  const lsdl_constraint *c = y->definition;
  const lsdl_gauge_ops *ops = c->kind->gauge;
  lsdl_gauge g = {.constraint = c, .values = lsdl_scratch(store, c->arity, sizeof *g.values)};
  if (!g.values) return false;
  bool opened = !ops->open || ops->open(&g, store->domains.at, &store->heap);
  for (int32_t index = 0; opened && index < t->count; index++) {
    for (int32_t i = 0; i < c->arity; i++)
      if (i != y->position) g.values[i] = input(t, c->scope[i], index);
    results[index] = ops->compute(&g, y->position);
  }
  lsdl_free(&store->heap, g.state);
  return opened || lsdl_fault(store, LSDL_NO_MEMORY);
}

static bool compute(const tabulation *t, const lsdl_dependent *y, int64_t *results) {
  const lsdl_constraint *c = y->definition;
  int32_t sign;
  int64_t offset;
  if (lsdl_as_linear(c)) {
    for (int32_t i = 0; i < t->count; i++) results[i] = solve_linear(t, y, i);
  } else if (lsdl_table_relation(c)) {
    for (int32_t i = 0; i < t->count; i++) results[i] = look_up(t, y, i);
  } else if (lsdl_is_shift(c, &sign, &offset)) {
    for (int32_t i = 0; i < t->count; i++) {
      int64_t other = input(t, c->scope[!y->position], i);
      results[i] = lsdl_clamp(y->position ? sign * (other - offset) : sign * other + offset);
    }
  } else if (!ask_gauge(t, y, results)) {
    return false;
  }
  return lsdl_spend(t->dependents->store, 4 * (int64_t)c->arity * t->count);
}

/* The least or the greatest value that y has left for each value of the root. */
static bool probe(const tabulation *t, lsdl_var y, bool least, int64_t *results) {
  lsdl_store *store = t->dependents->store;
  const lsdl_domain *d = lsdl_dom(store, y);
  for (int32_t i = 0; i < t->count; i++) {
    int32_t height = lsdl_checkpoint(store);
    size_t mark = store->scratch.top;
    store->isolated = true;
    bool consistent = lsdl_fix(store, t->dependents->list.at[t->start].var, t->results[0][i]);
    LSDL_EACH_WATCHER(c, store, y) {
      if (consistent && c->arity == 2 && c->standing == LSDL_ACTIVE)
        consistent = c->kind->propagate(store, c);
    }
    results[i] = least ? d->min : d->max;
    lsdl_backtrack(store, height);
    lsdl_arena_rewind(&store->scratch, mark);
    store->isolated = false;
    if (store->fault != LSDL_OK || !lsdl_is_value(results[i]) ||
        !lsdl_spend(store, 100 * (int64_t)lsdl_watcher_count(store, y)))
      return false;
  }
  return true;
}

/* Marks the entries that have a weight, and those that they are computed from. */
static int32_t mark_needed(const tabulation *t, int32_t size, const int64_t *weights,
                           bool *needed) {
  const lsdl_dependents *d = t->dependents;
  int32_t count = 0;
  for (int32_t i = size - 1; i > 0; i--) {
    const lsdl_dependent *y = &d->list.at[t->start + i];
    if (!(needed[i] |= weights[y->var] != 0)) continue;
    count++;
    for (int32_t j = 0; y->definition && j < y->definition->arity; j++) {
      int32_t place = d->place[y->definition->scope[j]];
      if (place && (y->key < 0 || j == y->key)) needed[place - 1 - t->start] = true;
    }
  }
  return count;
}

bool lsdl_weigh_dependents(const lsdl_dependents *d, int32_t root, const int64_t *weights,
                           const int64_t *values, int32_t count, lsdl_wide *totals) {
  int32_t start = d->starts.at[root], size = d->starts.at[root + 1] - start;
  if (!size) return true;
  tabulation t = {d, start, count, lsdl_scratch(d->store, size, sizeof *t.results)};
  bool *needed = lsdl_scratch(d->store, size, sizeof *needed);
  if (!t.results || !needed) return false;
  if ((int64_t)mark_needed(&t, size, weights, needed) * count > MAX_TABULATED) return false;
  t.results[0] = values;
  for (int32_t i = 0; i < size; i++) {
    const lsdl_dependent *y = &d->list.at[start + i];
    int64_t weight = weights[y->var];
    if (i && needed[i]) {
      int64_t *results = lsdl_scratch(d->store, count, sizeof *results);
      if (!(t.results[i] = results)) return false;
      if (!(y->definition ? compute(&t, y, results) : probe(&t, y->var, weight > 0, results)))
        return false;
    }
    for (int32_t v = 0; weight && v < count; v++)
      if (lsdl_abs(totals[v] += (lsdl_wide)weight * t.results[i][v]) > MAX_TOTAL) return false;
  }
  return true;
}
