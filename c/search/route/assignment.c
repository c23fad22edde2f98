/* Improves assignments. The cheapest matching bounds each node, and its reduced costs prune it. If
 * the other constraints refuse that matching, the search branches on an entry at fault. It
 * alternates between the whole problem and neighbourhoods of rows that can cheaply trade columns.
 */
#include "search/route/branching.h"
#include "search/route/improvers.h"
#include "search/route/matching.h"

#include <stdlib.h>

enum {
  COMPLETION_WORK = 200, /* for each variable and occurrence in the component */
  NEIGHBOURHOOD_NODES = 60,
  FIRST_SIZE = 8
};

typedef struct {
  int64_t regret; /* what the row's second choice would add */
  int32_t row;
} ranked_row;

typedef struct {
  lsdl_arena arena;
  lsdl_costs costs;
  lsdl_matching matching;
  ranked_row *ranking;
  bool is_whole; /* whether the current search is the whole one */

  lsdl_branching whole, part;
  int64_t followed; /* the quest's count of solutions when that last paused */
  int64_t lead;     /* how much more work the whole search has had */
  int64_t *prices;  /* of the matching for the whole problem */
  int32_t *held, *freed;
  bool *is_marked; /* by row: free, or on a cycle that has been seen */
  int32_t size;
} assignment;

static int by_falling_regret(const void *left, const void *right) {
  const ranked_row *a = left, *b = right;
  return a->regret != b->regret ? lsdl_compare_values(b, a) : a->row - b->row;
}

/* Removes the entries that cost more than the slack, and ranks the rows that have a choice left.
 * Returns their number, or -1 if the store has failed. */
static int32_t prune(lsdl_store *store, assignment *self, int64_t slack) {
  const lsdl_matching *m = &self->matching;
  int32_t count = 0;
  for (int32_t row = 0; row < self->costs.rows; row++) {
    int64_t regret = LSDL_SUP;
    for (int32_t i = 0; i < m->open_count[row]; i++) {
      int32_t column = lsdl_open_in_row(m, row)[i];
      int64_t extra = lsdl_reduced_cost(m, row, column);
      lsdl_option literal = lsdl_entry_literal(&self->costs, row, column);
      if (column != m->taken[row]) regret = LSDL_MIN(regret, extra);
      if (extra > slack && literal.var != LSDL_NO_VAR &&
          !lsdl_remove(store, literal.var, literal.value))
        return -1;
    }
    if (regret != LSDL_SUP) self->ranking[count++] = (ranked_row){regret, row};
    if (!lsdl_spend(store, 50 + 5 * (int64_t)m->open_count[row])) return -1;
  }
  qsort(self->ranking, (size_t)count, sizeof *self->ranking, by_falling_regret);
  return count;
}

/* Takes the matching's columns in the ranked rows from first up to end. */
static lsdl_status follow(lsdl_store *store, const assignment *self, int32_t first, int32_t end) {
  bool narrowed = true;
  for (int32_t i = first; narrowed && i < end; i++) {
    int32_t row = self->ranking[i].row;
    narrowed = lsdl_take_column(store, &self->costs, row, self->matching.taken[row]);
  }
  return lsdl_settle(store, narrowed);
}

/* Offers the matching. If propagation refuses it, sets *culprit to the first rank that it refuses.
 */
static lsdl_status try_matching(lsdl_quest *q, const assignment *self, int32_t count,
                                int32_t *culprit) {
  lsdl_store *store = q->store;
  int32_t root = lsdl_checkpoint(store);
  lsdl_status status = follow(store, self, 0, count);
  int32_t accepted = 0, refused = status == LSDL_OK ? 1 : count;
  if (status == LSDL_OK)
    status = lsdl_complete(q, lsdl_best_cost(q) - 1, COMPLETION_WORK * q->component->size);
  lsdl_backtrack(store, root);
  while (!lsdl_is_fatal(status) && !store->meter.expired && refused - accepted > 1) {
    int32_t middle = (accepted + refused) / 2, height = lsdl_checkpoint(store);
    if ((status = follow(store, self, accepted, middle)) == LSDL_OK) accepted = middle;
    else refused = middle, lsdl_backtrack(store, height);
  }
  lsdl_backtrack(store, root);
  *culprit = accepted;
  return lsdl_is_fatal(status) ? status : LSDL_OK;
}

/* If the matching is several cycles, forbids the cheapest arc to lose in the one with fewest
 * choices. */
static bool break_subtour(assignment *self, int32_t count, lsdl_decision *decision) {
  const lsdl_matching *m = &self->matching;
  int32_t fewest = INT32_MAX;
  for (int32_t row = 0; row < self->costs.rows; row++) self->is_marked[row] = false;
  for (int32_t rank = count - 1; rank >= 0; rank--) {
    int32_t first = self->ranking[rank].row, length = 0, choices = 0;
    for (int32_t row = first; !self->is_marked[row]; row = m->taken[row])
      self->is_marked[row] = true, length++, choices += m->open_count[row] > 1;
    if (!length || length == self->costs.rows || choices >= fewest) continue;
    fewest = choices, *decision = (lsdl_decision){first, m->taken[first], .forbidden = true};
  }
  return fewest < INT32_MAX;
}

static lsdl_status examine(lsdl_quest *q, void *state, lsdl_decision *decision) {
  assignment *self = state;
  lsdl_matching *m = &self->matching;
  lsdl_status status = lsdl_match(m, q->store);
  if (status != LSDL_OK) return status;
  int64_t allowance = lsdl_allowance(q, &self->costs);
  if (m->bound > allowance) return LSDL_FAILED;
  if (self->is_whole && !self->whole.path.count) {
    lsdl_raise_floor(q, &self->costs, m->bound);
    for (int32_t column = 0; column < self->costs.columns; column++)
      self->prices[column] = m->prices[column];
  }
  int32_t count = prune(q->store, self, allowance - m->bound), culprit;
  if ((status = lsdl_settle(q->store, count >= 0)) != LSDL_OK || !count) return status;
  if (self->costs.is_circuit && break_subtour(self, count, decision)) return LSDL_OK;
  if ((status = try_matching(q, self, count, &culprit)) != LSDL_OK) return status;
  if (m->bound > lsdl_allowance(q, &self->costs)) return LSDL_FAILED;
  int32_t row = self->ranking[culprit].row, column = m->taken[row];
  /* Taking no cell is the last choice of a row, and has no variable to branch on. */
  if (lsdl_entry_literal(&self->costs, row, column).var == LSDL_NO_VAR)
    column = lsdl_open_in_row(m, row)[0];
  *decision = (lsdl_decision){.row = row, .column = column};
  return LSDL_OK;
}

/* A row that is not free and holds a column that this row would like; -1 if there is none. */
static int32_t draw_partner(lsdl_quest *q, const assignment *self, int32_t row) {
  const int64_t *entries = lsdl_cost_row(&self->costs, row);
  int32_t rows = self->costs.rows, partner = -1, other = lsdl_random_index(&q->random, rows);
  int64_t least = LSDL_SUP;
  for (int32_t tried = 0; tried < rows; tried++, other = (other + 1) % rows) {
    int32_t column = self->held[other];
    if (self->is_marked[other] || column == self->held[row] || entries[column] == LSDL_FORBIDDEN)
      continue;
    int64_t cost = entries[column] + self->prices[column];
    if (cost < least && lsdl_random_index(&q->random, 2)) least = cost, partner = other;
  }
  q->store->meter.work += 5 * (int64_t)rows;
  return partner;
}

static void choose_free_rows(lsdl_quest *q, assignment *self) {
  int32_t rows = self->costs.rows;
  for (int32_t row = 0; row < rows; row++)
    self->held[row] = lsdl_best_column(q, &self->costs, row), self->is_marked[row] = false;
  for (int32_t count = 0; count < self->size; count++) {
    int32_t row = -1;
    if (count && lsdl_random_index(&q->random, 8))
      row = draw_partner(
          q, self, self->freed[count - 1 - lsdl_random_index(&q->random, LSDL_MIN(count, 2))]);
    if (row < 0) row = lsdl_random_index(&q->random, rows);
    while (self->is_marked[row]) row = (row + 1) % rows;
    self->is_marked[self->freed[count] = row] = true;
  }
}

static lsdl_status search_neighbourhood(lsdl_quest *q, assignment *self) {
  lsdl_store *store = q->store;
  choose_free_rows(q, self);
  int64_t start = store->meter.work;
  int32_t root = lsdl_checkpoint(store);
  bool narrowed = true;
  for (int32_t row = 0; narrowed && row < self->costs.rows; row++)
    narrowed = self->is_marked[row] || lsdl_take_column(store, &self->costs, row, self->held[row]);
  lsdl_status status = lsdl_settle(store, narrowed);
  self->is_whole = false, self->part.path.count = self->part.stalls = 0;
  if (status == LSDL_OK)
    status = lsdl_branch_and_bound(q, &self->part,
                                   start + NEIGHBOURHOOD_NODES * (store->meter.work - start));
  lsdl_backtrack(store, root);
  self->size = lsdl_adapted_size(self->size, status, self->costs.rows);
  return status;
}

static lsdl_status run(lsdl_quest *q, void *state, int64_t until) {
  assignment *self = state;
  lsdl_status status;
  do {
    int64_t start = q->store->meter.work;
    if (q->solved && self->lead > 0) {
      if (lsdl_is_fatal(status = search_neighbourhood(q, self))) return status;
      self->lead -= q->store->meter.work - start;
    } else {
      self->is_whole = true;
      /* A better solution from elsewhere prunes most at the root. */
      if (self->followed != q->improved) self->whole.path.count = 0;
      status = lsdl_branch_and_bound(q, &self->whole, start + (until - start) / 2);
      if (status != LSDL_LIMIT) return status;
      self->followed = q->improved;
      if (q->solved) self->lead += q->store->meter.work - start;
    }
  } while ((status = lsdl_quest_step(q, 100, until)) == LSDL_OK);
  return status;
}

static lsdl_status open(lsdl_quest *q, void **state) {
  lsdl_heap *heap = &q->store->heap;
  assignment *self = *state = lsdl_alloc(heap, 1, sizeof *self);
  if (!self) return LSDL_NO_MEMORY;
  lsdl_costs *costs = &self->costs;
  lsdl_arena *arena = &self->arena;
  arena->heap = heap;
  lsdl_status status = lsdl_costs_of_assignment(q, costs);
  if (status == LSDL_FAILED) lsdl_costs_release(heap, costs), status = lsdl_costs_of_grid(q, costs);
  if (status != LSDL_OK) return status;
  /* The matching would be mostly cycles of two nodes. */
  if (costs->is_circuit && lsdl_is_nearly_symmetric(costs)) return LSDL_FAILED;
  self->whole = self->part = (lsdl_branching){.costs = costs, .examine = examine, .self = self};
  self->size = LSDL_MIN(FIRST_SIZE, costs->rows);
  size_t rows = (size_t)costs->rows;
  bool allocated =
      lsdl_matching_init(&self->matching, costs, arena) &&
      (self->ranking = lsdl_arena_alloc(arena, rows, sizeof *self->ranking)) &&
      (self->held = lsdl_arena_alloc(arena, rows, sizeof *self->held)) &&
      (self->freed = lsdl_arena_alloc(arena, rows, sizeof *self->freed)) &&
      (self->is_marked = lsdl_arena_alloc(arena, rows, sizeof *self->is_marked)) &&
      (self->prices = lsdl_arena_alloc(arena, (size_t)costs->columns, sizeof *self->prices));
  return allocated ? LSDL_OK : LSDL_NO_MEMORY;
}

static void close(lsdl_quest *q, void *state) {
  assignment *self = state;
  lsdl_heap *heap = &q->store->heap;
  LSDL_RELEASE(heap, self->whole.path), LSDL_RELEASE(heap, self->part.path);
  lsdl_arena_release(&self->arena), lsdl_costs_release(heap, &self->costs);
  lsdl_free(heap, self);
}

const lsdl_improver lsdl_assignment_improver = {open, run, close, "matching"};
