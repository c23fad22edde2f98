/* Vilim's O(n log n) rules for a unary resource: overload checking, detectable precedences,
 * not-last and edge finding. */
#include "constraints/scheduling/windows.h"

#include <string.h>

/* Some tasks: their total duration, and the earliest time at which all can be done. */
typedef struct {
  lsdl_wide work, end;
} batch;

static const batch no_tasks = {0, LSDL_DAWN};

/* A complete binary tree with its root at 1, whose leaves are the tasks in order of est. */
typedef struct {
  int32_t first_leaf;
  int32_t *leaves; /* of each task */
  batch *white;    /* the tasks in the set */
  batch *grey;     /* the same and at most one grey task, for the greatest work and end */
} task_tree;

typedef struct {
  int32_t count;
  lsdl_window *before, *after; /* all rules read the one and narrow the other */
  lsdl_moment *order[LSDL_EDGES];
  task_tree tree;
} pass;

lsdl_moment *lsdl_order_windows(lsdl_store *store, const lsdl_window *windows, int32_t count,
                                int32_t edge) {
  lsdl_moment *order = lsdl_scratch(store, count, sizeof *order);
  if (!order) return NULL;
  for (int32_t i = 0; i < count; i++) order[i] = (lsdl_moment){windows[i].edges[edge], i};
  lsdl_sort_moments(order, count);
  return lsdl_spend(store, lsdl_sorting_work(count)) ? order : NULL;
}

static bool make_tree(lsdl_store *store, task_tree *tree, int32_t count) {
  tree->first_leaf = 1 << lsdl_bit_length((uint64_t)LSDL_MAX(count - 1, 0));
  tree->leaves = lsdl_scratch(store, count, sizeof *tree->leaves);
  tree->white = lsdl_scratch(store, 4 * (int64_t)tree->first_leaf, sizeof(batch));
  if (!tree->leaves || !tree->white) return false;
  tree->grey = tree->white + 2 * (int64_t)tree->first_leaf;
  return true;
}

static void place_leaves(task_tree *tree, const lsdl_moment *by_est, int32_t count) {
  for (int32_t rank = 0; rank < count; rank++)
    tree->leaves[by_est[rank].value] = tree->first_leaf + rank;
}

static void clear(task_tree *tree) {
  for (int64_t node = 2 * (int64_t)tree->first_leaf - 1; node; node--) tree->white[node] = no_tasks;
}

static batch join(batch left, batch right) {
  return (batch){left.work + right.work, LSDL_MAX(left.end + right.work, right.end)};
}

static void put(task_tree *tree, int32_t task, batch leaf) {
  int64_t node = tree->leaves[task];
  for (tree->white[node] = leaf; (node /= 2);)
    tree->white[node] = join(tree->white[2 * node], tree->white[2 * node + 1]);
}

static lsdl_wide end_without(const task_tree *tree, int32_t task) {
  batch rest = no_tasks;
  for (int32_t node = tree->leaves[task]; node > 1; node /= 2)
    rest = node % 2 ? join(tree->white[node - 1], rest) : join(rest, tree->white[node + 1]);
  return rest.end;
}

static batch batch_of(const lsdl_window *w) { return (batch){w->duration, w->est + w->duration}; }

/* Adds the tasks that must start before this time, from the given rank on. Returns the next rank.
 */
static int32_t add_starting_before(pass *p, int32_t rank, lsdl_wide time) {
  for (const lsdl_moment *by_lst = p->order[LSDL_LST]; rank < p->count && by_lst[rank].time < time;
       rank++)
    put(&p->tree, (int32_t)by_lst[rank].value, batch_of(&p->before[by_lst[rank].value]));
  return rank;
}

/* A task follows all those that must start before it can end. */
static bool follow_precedences(pass *p) {
  clear(&p->tree);
  for (int32_t rank = 0, added = 0; rank < p->count; rank++) {
    int32_t task = (int32_t)p->order[LSDL_ECT][rank].value;
    added = add_starting_before(p, added, p->before[task].ect);
    if (p->tree.white[1].end > p->after[task].est &&
        !lsdl_start_from(&p->after[task], end_without(&p->tree, task)))
      return false;
  }
  return true;
}

/* A task that cannot follow all those that must start before its lct ends before one of them. */
static bool rule_out_last(pass *p) {
  clear(&p->tree);
  for (int32_t rank = 0, added = 0; rank < p->count; rank++) {
    int32_t task = (int32_t)p->order[LSDL_LCT][rank].value;
    const lsdl_window *w = &p->before[task];
    added = add_starting_before(p, added, w->lct);
    if (p->tree.white[1].end <= w->lst || end_without(&p->tree, task) <= w->lst) continue;
    const lsdl_moment *latest = &p->order[LSDL_LST][added - 1];
    if (!lsdl_end_by(&p->after[task], latest[-(latest->value == task)].time)) return false;
  }
  return true;
}

static void join_both_colours(task_tree *tree, int64_t node) {
  const batch *white = tree->white + 2 * node, *grey = tree->grey + 2 * node;
  batch left = join(grey[0], white[1]), right = join(white[0], grey[1]);
  tree->white[node] = join(white[0], white[1]);
  tree->grey[node] = (batch){LSDL_MAX(left.work, right.work), LSDL_MAX(left.end, right.end)};
}

/* Takes a leaf out of the set, and leaves this as its grey task. */
static void fade(task_tree *tree, int32_t node, batch grey) {
  for (tree->white[node] = no_tasks, tree->grey[node] = grey; (node /= 2);)
    join_both_colours(tree, node);
}

/* The grey leaf that delays the end of the set most. There must be one that delays it. */
static int32_t worst_grey_leaf(const task_tree *tree) {
  int64_t node = 1;
  for (bool for_end = true; node < tree->first_leaf;) {
    batch whole = tree->grey[node], left = join(tree->grey[2 * node], tree->white[2 * node + 1]);
    bool on_left = for_end ? left.end == whole.end : left.work == whole.work;
    node = 2 * node + !on_left;
    for_end = for_end && (on_left || tree->grey[node].end == whole.end);
  }
  return (int32_t)node;
}

/* A task that cannot be done with some others by their latest completion follows them all. */
static bool find_edges(pass *p) {
  task_tree *tree = &p->tree;
  for (int32_t rank = 0; rank < tree->first_leaf; rank++)
    tree->white[tree->first_leaf + rank] = tree->grey[tree->first_leaf + rank] =
        rank < p->count ? batch_of(&p->before[p->order[LSDL_EST][rank].value]) : no_tasks;
  for (int32_t node = tree->first_leaf - 1; node; node--) join_both_colours(tree, node);
  for (int32_t rank = p->count - 1; rank >= 0; rank--) {
    lsdl_moment deadline = p->order[LSDL_LCT][rank];
    if (tree->white[1].end > deadline.time) return false;
    while (tree->grey[1].end > deadline.time) {
      int32_t leaf = worst_grey_leaf(tree);
      lsdl_window *w = &p->after[p->order[LSDL_EST][leaf - tree->first_leaf].value];
      if (!lsdl_start_from(w, tree->white[1].end)) return false;
      fade(tree, leaf, no_tasks);
    }
    fade(tree, tree->leaves[deadline.value], batch_of(&p->before[deadline.value]));
  }
  return true;
}

static void mirror(pass *p) {
  lsdl_mirror_windows(p->before, p->count), lsdl_mirror_windows(p->after, p->count);
  for (int32_t edge = 0; edge < LSDL_EDGES / 2; edge++)
    for (int32_t rank = 0; rank < p->count; rank++) {
      lsdl_moment *a = &p->order[edge][rank];
      lsdl_moment *b = &p->order[LSDL_LCT - edge][p->count - 1 - rank], old = *a;
      *a = (lsdl_moment){-b->time, b->value}, *b = (lsdl_moment){-old.time, old.value};
    }
}

bool lsdl_filter_unary(lsdl_store *store, lsdl_window *windows, int32_t count) {
  static bool (*const rules[])(pass *) = {follow_precedences, find_edges, rule_out_last};
  if (count < 2) return true;
  pass p = {count, lsdl_scratch(store, count, sizeof *windows), .after = windows};
  if (!p.before || !make_tree(store, &p.tree, count)) return false;
  memcpy(p.before, windows, (size_t)count * sizeof *windows);
  for (int32_t edge = 0; edge < LSDL_EDGES; edge++)
    if (!(p.order[edge] = lsdl_order_windows(store, windows, count, edge))) return false;
  for (int32_t side = 0; side < 2; side++, mirror(&p)) {
    place_leaves(&p.tree, p.order[LSDL_EST], count);
    for (int32_t i = 0; i < LSDL_LENGTH(rules); i++)
      if (!lsdl_spend(store, 2 * lsdl_sorting_work(count)) || !rules[i](&p)) return false;
  }
  return true;
}

/* Overload checking, with time stretched by the limit. Leaving out unbounded windows, and ending
 * at the first overload, keeps the sums from overflowing. */
bool lsdl_energy_fits(lsdl_store *store, const lsdl_window *windows, int32_t count, int64_t limit) {
  const lsdl_moment *by_est = lsdl_order_windows(store, windows, count, LSDL_EST);
  const lsdl_moment *by_lct = by_est ? lsdl_order_windows(store, windows, count, LSDL_LCT) : NULL;
  task_tree tree;
  if (!by_lct || !make_tree(store, &tree, count)) return false;
  place_leaves(&tree, by_est, count), clear(&tree);
  for (int32_t rank = 0; rank < count; rank++) {
    const lsdl_window *w = &windows[by_lct[rank].value];
    if (w->est < LSDL_INF || w->lct > LSDL_SUP) continue;
    lsdl_wide energy = (lsdl_wide)w->duration * w->use;
    put(&tree, (int32_t)by_lct[rank].value, (batch){energy, w->est * limit + energy});
    if (tree.white[1].end > w->lct * limit) return false;
  }
  return lsdl_spend(store, lsdl_sorting_work(count));
}
