#include "constraints/extensional/relation.h"

#include "base/sort.h"

#include <string.h>

/* Lists one column's distinct values, and sets its cells to their indices. */
static bool number_column(lsdl_store *store, lsdl_relation *r, int32_t j, const int64_t *rows,
                          int32_t *cells) {
  lsdl_column *column = &r->columns[j];
  size_t arity = (size_t)r->arity, count = (size_t)r->count;
  int64_t *sorted = lsdl_scratch(store, r->count, sizeof *sorted);
  if (!sorted) return false;
  for (size_t i = 0; i < count; i++) sorted[i] = rows[i * arity + (size_t)j];
  column->count = lsdl_sort_distinct(sorted, r->count);
  column->values = lsdl_keep(store, column->count, sizeof *column->values);
  column->starts = lsdl_keep(store, (int64_t)column->count + 2, sizeof *column->starts);
  column->rows = lsdl_keep(store, r->count, sizeof *column->rows);
  if (!column->values || !column->starts || !column->rows) return false;
  memcpy(column->values, sorted, (size_t)column->count * sizeof *sorted);
  for (size_t at = (size_t)j; at < count * arity; at += arity)
    cells[at] = lsdl_column_index(column, rows[at]);
  return lsdl_spend(store, 100 * (int64_t)r->count);
}

/* A stable counting sort of the rows in order, by column j, into that column's index. */
static void group_rows(lsdl_relation *r, int32_t j, const int32_t *cells, const int32_t *order) {
  lsdl_column *column = &r->columns[j];
  memset(column->starts, 0, ((size_t)column->count + 2) * sizeof *column->starts);
  for (int32_t i = 0; i < r->count; i++) column->starts[cells[order[i] * r->arity + j] + 2]++;
  for (int32_t v = 2; v <= column->count; v++) column->starts[v] += column->starts[v - 1];
  for (int32_t i = 0; i < r->count; i++)
    column->rows[column->starts[cells[order[i] * r->arity + j] + 1]++] = order[i];
}

static bool order_by_key(lsdl_store *store, lsdl_relation *r) {
  int64_t *next = r->by_key = lsdl_keep(store, (int64_t)r->count * r->arity, sizeof *next);
  for (int32_t v = 0; next && v < r->count; v++)
    for (int32_t j = 0; j < r->arity; j++)
      *next++ = lsdl_relation_value(r, r->columns[r->key].rows[v], j);
  return next;
}

static int64_t pair_index(const lsdl_relation *r, int32_t first, int32_t second) {
  return (int64_t)first * r->columns[1].count + second;
}

/* Only where that takes no more room than the rows do. */
static bool mark_pairs(lsdl_store *store, lsdl_relation *r) {
  int64_t words = r->arity == 2 ? pair_index(r, r->columns[0].count, 0) / 64 + 1 : INT64_MAX;
  if (words > r->count) return true;
  if (!(r->pairs = lsdl_keep(store, words, sizeof *r->pairs))) return false;
  for (int32_t row = 0; row < r->count; row++) {
    int64_t index = pair_index(r, lsdl_relation_row(r, row)[0], lsdl_relation_row(r, row)[1]);
    r->pairs[index / 64] |= UINT64_C(1) << index % 64;
  }
  return true;
}

static int64_t span_of(const lsdl_column *column) {
  return column->values[column->count - 1] - column->values[0] + 1;
}

static bool mask_partners(lsdl_store *store, lsdl_relation *r) {
  const lsdl_column *columns = r->columns;
  if (r->arity != 2 || !r->count || span_of(columns) > 64 || span_of(columns + 1) > 64) return true;
  if (!(r->partners = lsdl_keep(store, span_of(columns), sizeof *r->partners))) return false;
  for (int32_t row = 0; row < r->count; row++)
    r->partners[lsdl_relation_value(r, row, 0) - columns[0].values[0]] |=
        UINT64_C(1) << (lsdl_relation_value(r, row, 1) - columns[1].values[0]);
  return true;
}

const lsdl_relation *lsdl_relation_new(lsdl_store *store, const int64_t *rows, int32_t count,
                                       int32_t arity) {
  lsdl_relation *r = lsdl_keep(store, 1, sizeof *r + (size_t)arity * sizeof(lsdl_column));
  int32_t *cells = lsdl_scratch(store, (int64_t)count * arity, sizeof *cells);
  int32_t *identity = lsdl_scratch(store, count, sizeof *identity);
  if (!r || !cells || !identity) return NULL;
  r->arity = arity, r->count = count, r->key = -1;
  if (!(r->cells = lsdl_keep(store, (int64_t)count * arity, sizeof *r->cells))) return NULL;
  for (int32_t i = 0; i < count; i++) identity[i] = i;

  const int32_t *order = identity;
  for (int32_t j = arity - 1; j >= 0; j--) {
    if (!number_column(store, r, j, rows, cells)) return NULL;
    group_rows(r, j, cells, order);
    order = r->columns[j].rows;
  }
  size_t bytes = (size_t)arity * sizeof *cells;
  r->count = 0;
  for (int32_t i = 0; i < count; i++) {
    const int32_t *row = cells + (size_t)order[i] * (size_t)arity;
    if (!i || memcmp(row, lsdl_relation_row(r, r->count - 1), bytes) != 0)
      memcpy(r->cells + (size_t)r->count++ * (size_t)arity, row, bytes);
  }
  for (int32_t j = arity - 1; j >= 0; j--) {
    group_rows(r, j, r->cells, identity);
    if (r->columns[j].count == r->count) r->key = j;
  }
  bool indexed = (r->key < 0 || order_by_key(store, r)) && mark_pairs(store, r);
  return indexed && mask_partners(store, r) ? r : NULL;
}

bool lsdl_relation_has(const lsdl_relation *r, const int64_t *tuple) {
  if (r->pairs) {
    int32_t first = lsdl_column_index(&r->columns[0], tuple[0]);
    int32_t second = lsdl_column_index(&r->columns[1], tuple[1]);
    int64_t index = pair_index(r, first, second);
    return first >= 0 && second >= 0 && r->pairs[index / 64] >> index % 64 & 1;
  }
  int32_t low = 0, high = r->count;
  while (low < high) {
    int32_t middle = low + (high - low) / 2, j = 0;
    while (j < r->arity && lsdl_relation_value(r, middle, j) == tuple[j]) j++;
    if (j == r->arity) return true;
    if (lsdl_relation_value(r, middle, j) < tuple[j]) low = middle + 1;
    else high = middle;
  }
  return false;
}
