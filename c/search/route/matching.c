#include "search/route/matching.h"

/* More than any path costs, so columns below their least load are filled first. */
#define SHORTAGE (8 * LSDL_MAX_COST_TOTAL)

bool lsdl_matching_init(lsdl_matching *m, const lsdl_costs *costs, lsdl_arena *arena) {
  size_t rows = (size_t)costs->rows, columns = (size_t)costs->columns;
  m->costs = costs;
  return (m->open = lsdl_arena_alloc(arena, rows * columns, sizeof *m->open)) &&
         (m->open_count = lsdl_arena_alloc(arena, rows, sizeof *m->open_count)) &&
         (m->taken = lsdl_arena_alloc(arena, rows, sizeof *m->taken)) &&
         (m->least = lsdl_arena_alloc(arena, rows, sizeof *m->least)) &&
         (m->prices = lsdl_arena_alloc(arena, columns, sizeof *m->prices)) &&
         (m->load = lsdl_arena_alloc(arena, columns, sizeof *m->load)) &&
         (m->source = lsdl_arena_alloc(arena, columns, sizeof *m->source)) &&
         (m->unscanned = lsdl_arena_alloc(arena, columns, sizeof *m->unscanned)) &&
         (m->distance = lsdl_arena_alloc(arena, columns, sizeof *m->distance));
}

/* What one more row in the column costs. Its price never exceeds that while it has room. */
static int64_t marginal_cost(const lsdl_matching *m, int32_t column) {
  return m->load[column] < m->costs->loads[column].least ? -SHORTAGE : 0;
}

typedef struct {
  int32_t reached;  /* the first so many of unscanned have a distance that may still fall */
  int32_t end;      /* the column with room that is nearest so far, or -1 */
  int64_t shortest; /* to it */
} frontier;

/* Moving the row to a column costs base plus its entry and price. */
static void relax(lsdl_matching *m, frontier *f, int32_t row, int64_t base) {
  const int64_t *entries = lsdl_cost_row(m->costs, row);
  const int32_t *open = lsdl_open_in_row(m, row);
  for (int32_t i = 0; i < m->open_count[row]; i++) {
    int32_t column = open[i];
    int64_t distance = base + entries[column] + m->prices[column];
    if (distance >= m->distance[column]) continue;
    if (m->distance[column] == LSDL_SUP) m->unscanned[f->reached++] = column;
    m->distance[column] = distance, m->source[column] = row;
    distance += marginal_cost(m, column) - m->prices[column];
    if (m->load[column] < m->costs->loads[column].most && distance < f->shortest)
      f->shortest = distance, f->end = column;
  }
}

/* Seats a row, moving those before it. */
static lsdl_status augment(lsdl_matching *m, int32_t new_row, lsdl_meter *meter) {
  int32_t columns = m->costs->columns;
  frontier f = {0, -1, LSDL_SUP};
  for (int32_t column = 0; column < columns; column++) m->distance[column] = LSDL_SUP;
  relax(m, &f, new_row, 0);
  meter->work += 4 * (int64_t)columns;
  while (f.reached) {
    int32_t nearest = 0;
    for (int32_t i = 1; i < f.reached; i++)
      if (m->distance[m->unscanned[i]] < m->distance[m->unscanned[nearest]]) nearest = i;
    int32_t column = m->unscanned[nearest];
    if (m->distance[column] >= f.shortest) break;
    m->unscanned[nearest] = m->unscanned[--f.reached];
    for (int32_t row = 0, left = m->load[column]; left; row++) {
      if (m->taken[row] != column) continue;
      relax(m, &f, row,
            m->distance[column] - lsdl_cost_row(m->costs, row)[column] - m->prices[column]);
      meter->work += 2 * (int64_t)m->open_count[row], left--;
    }
    if (!lsdl_meter_spend(meter, 10 + f.reached + new_row / 2)) return LSDL_INTERRUPTED;
  }
  if (f.end < 0) return LSDL_FAILED;
  for (int32_t column = 0; column < columns; column++)
    if (m->distance[column] < f.shortest) m->prices[column] += f.shortest - m->distance[column];
  m->load[f.end]++, m->taken[new_row] = -1;
  for (int32_t column = f.end; column >= 0;) {
    int32_t row = m->source[column], left = m->taken[row];
    m->taken[row] = column, column = left;
  }
  return lsdl_meter_check(meter, INT64_MAX);
}

/* The Lagrangian bound, which holds whatever the prices are. */
static lsdl_wide dual_value(lsdl_matching *m) {
  lsdl_wide total = 0;
  for (int32_t row = 0; row < m->costs->rows; row++) {
    const int32_t *open = lsdl_open_in_row(m, row);
    const int64_t *entries = lsdl_cost_row(m->costs, row);
    int64_t least = LSDL_SUP;
    for (int32_t i = 0; i < m->open_count[row]; i++)
      least = LSDL_MIN(least, entries[open[i]] + m->prices[open[i]]);
    total += m->least[row] = least;
  }
  for (int32_t column = 0; column < m->costs->columns; column++) {
    lsdl_load load = m->costs->loads[column];
    total -= (lsdl_wide)m->prices[column] * (m->prices[column] > 0 ? load.most : load.least);
  }
  return total;
}

lsdl_status lsdl_match(lsdl_matching *m, lsdl_store *store) {
  const lsdl_costs *costs = m->costs;
  for (int32_t column = 0; column < costs->columns; column++)
    m->load[column] = 0, m->prices[column] = marginal_cost(m, column);
  for (int32_t row = 0; row < costs->rows; row++) {
    m->open_count[row] = lsdl_open_columns(store, costs, row, lsdl_open_in_row(m, row));
    store->meter.work += 20 + 6 * (int64_t)m->open_count[row];
    lsdl_status status = augment(m, row, &store->meter);
    if (status != LSDL_OK) return status;
  }
  m->bound = lsdl_clamp(dual_value(m));
  return LSDL_OK;
}
