#include "search/route/one_tree.h"

#include <string.h>

/* As a key, a required edge is cheaper than any other; a node in the tree takes no more offers. */
#define REQUIRED (-(INT64_C(1) << 60))
#define JOINED INT64_MIN

bool lsdl_one_tree_init(lsdl_one_tree *t, const lsdl_costs *costs, lsdl_arena *arena) {
  t->costs = costs, t->size = costs->rows;
  size_t n = (size_t)t->size;
  return (t->mates = lsdl_arena_alloc(arena, n, sizeof *t->mates)) &&
         (t->weights = lsdl_arena_alloc(arena, n * n, sizeof *t->weights)) &&
         (t->dearest = lsdl_arena_alloc(arena, n * n, sizeof *t->dearest)) &&
         (t->adjacent = lsdl_arena_alloc(arena, n * n, sizeof *t->adjacent)) &&
         (t->adjacent_count = lsdl_arena_alloc(arena, n, sizeof *t->adjacent_count)) &&
         (t->tolls = lsdl_arena_alloc(arena, n, sizeof *t->tolls)) &&
         (t->best_tolls = lsdl_arena_alloc(arena, n, sizeof *t->best_tolls)) &&
         (t->keys = lsdl_arena_alloc(arena, n, sizeof *t->keys)) &&
         (t->parent = lsdl_arena_alloc(arena, n, sizeof *t->parent)) &&
         (t->degree = lsdl_arena_alloc(arena, n, sizeof *t->degree)) &&
         (t->order = lsdl_arena_alloc(arena, n, sizeof *t->order)) &&
         (t->fringe = lsdl_arena_alloc(arena, n, sizeof *t->fringe));
}

void lsdl_one_tree_read_edges(lsdl_one_tree *t, lsdl_store *store) {
  int32_t n = t->size, *columns = t->fringe;
  for (int32_t i = 0; i < n * n; i++) t->weights[i] = LSDL_SUP;
  memset(t->adjacent_count, 0, (size_t)n * sizeof *t->adjacent_count);
  t->edge_count = 0;
  for (int32_t a = 0; a < n; a++) {
    int32_t count = lsdl_open_columns(store, t->costs, a, columns);
    for (int32_t i = 0; i < count; i++) {
      int32_t b = columns[i];
      int64_t weight = lsdl_cost_row(t->costs, a)[b] * LSDL_TOLL_UNIT,
              known = t->weights[a * n + b];
      if (known == LSDL_SUP) {
        t->adjacent[a * n + t->adjacent_count[a]++] = b;
        t->adjacent[b * n + t->adjacent_count[b]++] = a, t->edge_count++;
      }
      t->weights[a * n + b] = t->weights[b * n + a] = LSDL_MIN(weight, known);
    }
  }
  store->meter.work += (int64_t)n * n / 2 + 20 * t->edge_count;
}

static int64_t key_of(const lsdl_one_tree *t, int32_t a, int32_t b) {
  return lsdl_are_mates(t, a, b) ? REQUIRED : lsdl_edge_weight(t, a, b);
}

static void count_edge(lsdl_one_tree *t, int32_t a, int32_t b) {
  t->value += lsdl_edge_weight(t, a, b), t->degree[a]++, t->degree[b]++;
}

static bool join_first_node(lsdl_one_tree *t) {
  int64_t keys[] = {LSDL_SUP, LSDL_SUP};
  for (int32_t i = 0; i < t->adjacent_count[0]; i++) {
    int32_t node = t->adjacent[i];
    int64_t key = key_of(t, 0, node);
    if (key < keys[0]) keys[1] = keys[0], t->ends[1] = t->ends[0], keys[0] = key, t->ends[0] = node;
    else if (key < keys[1]) keys[1] = key, t->ends[1] = node;
  }
  if (keys[1] == LSDL_SUP) return false;
  count_edge(t, 0, t->ends[0]), count_edge(t, 0, t->ends[1]);
  return true;
}

/* Prim's algorithm. False if there is no 1-tree. */
static bool span(lsdl_one_tree *t, lsdl_meter *meter) {
  int32_t n = t->size, waiting = 0;
  t->value = 0;
  for (int32_t node = 0; node < n; node++)
    t->keys[node] = LSDL_SUP, t->degree[node] = 0, t->value -= 2 * t->tolls[node];
  t->keys[0] = JOINED, t->fringe[waiting++] = 1;
  for (int32_t joined = 0; joined < n - 1; joined++) {
    if (!waiting) return false;
    int32_t nearest = 0;
    int64_t least = LSDL_SUP;
    for (int32_t i = 0; i < waiting; i++)
      if (t->keys[t->fringe[i]] < least) least = t->keys[t->fringe[i]], nearest = i;
    int32_t node = t->order[joined] = t->fringe[nearest];
    t->fringe[nearest] = t->fringe[--waiting], t->keys[node] = JOINED;
    if (joined) count_edge(t, node, t->parent[node]);
    for (int32_t i = 0; i < t->adjacent_count[node]; i++) {
      int32_t other = t->adjacent[node * n + i];
      int64_t key = key_of(t, node, other);
      if (key >= t->keys[other]) continue;
      if (t->keys[other] == LSDL_SUP) t->fringe[waiting++] = other;
      t->keys[other] = key, t->parent[other] = node;
    }
    meter->work += 30 + waiting + 3 * (int64_t)t->adjacent_count[node];
  }
  return join_first_node(t);
}

/* False if the tree is a tour, or the step is too short to change a toll. */
static bool step_tolls(lsdl_one_tree *t, int64_t allowance, int32_t stride) {
  int64_t norm = 0, limit = 4 * (LSDL_TOLL_UNIT * LSDL_MAX_COST_TOTAL / t->size);
  for (int32_t node = 0; node < t->size; node++)
    norm += (int64_t)(t->degree[node] - 2) * (t->degree[node] - 2);
  if (!norm) return false;
  /* An allowance that is far off says nothing of how far the bound can rise. */
  lsdl_wide gap = LSDL_MIN((lsdl_wide)(allowance + 1) * LSDL_TOLL_UNIT - t->value,
                           lsdl_abs(t->value) / 4 + (lsdl_wide)LSDL_TOLL_UNIT * t->size);
  lsdl_wide length = gap * stride / ((lsdl_wide)64 * norm);
  for (int32_t node = 0; node < t->size; node++) {
    lsdl_wide toll = t->tolls[node] + length * (t->degree[node] - 2);
    t->tolls[node] = (int64_t)LSDL_MAX(LSDL_MIN(toll, limit), -limit);
  }
  return length > 0;
}

lsdl_status lsdl_one_tree_ascend(lsdl_one_tree *t, lsdl_meter *meter, int64_t allowance,
                                 int32_t stride, int32_t patience, int32_t max_steps) {
  size_t bytes = (size_t)t->size * sizeof *t->tolls;
  int64_t best = LSDL_INF;
  for (int32_t steps = 0, idle = 0; steps < max_steps; steps++) {
    lsdl_status status = lsdl_meter_check(meter, INT64_MAX);
    if (status != LSDL_OK) return status;
    if (!span(t, meter) || lsdl_one_tree_bound(t) > allowance) return LSDL_FAILED;
    idle = t->value > best ? 0 : idle + 1;
    if (t->value >= best) best = t->value, memcpy(t->best_tolls, t->tolls, bytes);
    if (idle >= patience) stride /= 2, idle = 0;
    if (!step_tolls(t, allowance, stride)) break;
  }
  memcpy(t->tolls, t->best_tolls, bytes);
  return lsdl_verdict(span(t, meter));
}

/* For each pair, the greatest key of an edge that an edge between them could replace. */
static void find_dearest(lsdl_one_tree *t) {
  int32_t n = t->size;
  for (int32_t i = 0; i < n - 1; i++) {
    int32_t node = t->order[i], parent = t->parent[node];
    int64_t key = i ? key_of(t, node, parent) : REQUIRED;
    t->dearest[node * n + node] = REQUIRED;
    t->dearest[node] = key_of(t, 0, t->ends[1]);
    for (int32_t j = 0; j < i; j++) {
      int32_t other = t->order[j];
      t->dearest[node * n + other] = t->dearest[other * n + node] =
          LSDL_MAX(t->dearest[parent * n + other], key);
    }
  }
}

bool lsdl_one_tree_prune(lsdl_one_tree *t, lsdl_store *store, int64_t allowance) {
  int32_t n = t->size;
  int64_t slack = allowance * LSDL_TOLL_UNIT - t->value;
  const lsdl_var *successors = t->costs->variables;
  find_dearest(t);
  for (int32_t a = 0; a < n; a++) {
    for (int32_t i = 0; i < t->adjacent_count[a]; i++) {
      int32_t b = t->adjacent[a * n + i];
      if (b < a || lsdl_are_mates(t, a, b) ||
          lsdl_edge_weight(t, a, b) - t->dearest[a * n + b] <= slack)
        continue;
      if (!lsdl_remove(store, successors[a], b + 1) || !lsdl_remove(store, successors[b], a + 1))
        return false;
    }
    if (!lsdl_spend(store, n + 5 * (int64_t)t->adjacent_count[a])) return false;
  }
  return true;
}
