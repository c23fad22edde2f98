/* A set of integer rows, indexed by column. Table constraints share one. */
#ifndef LSDL_RELATION_H
#define LSDL_RELATION_H

#include "store/store.h"

typedef struct {
  int64_t *values; /* distinct and ascending; a cell holds an index into them */
  int32_t count;
  int32_t *starts, *rows; /* rows[starts[v]] to rows[starts[v + 1] - 1] have value index v */
} lsdl_column;

typedef struct {
  int32_t arity, count;
  int32_t key;     /* the first column in which no value repeats, or -1 */
  int64_t *by_key; /* if there is a key, the rows' values in its order */
  int32_t *cells;  /* the rows, distinct and in lexicographic order */
  uint64_t *pairs; /* of two dense columns: a bit for each pair of indices; or NULL */
  /* Of two columns that each span at most 64 values: for each value of the first, a mask of those
   * of the second, both counted from their least; or NULL. */
  uint64_t *partners;
  lsdl_column columns[];
} lsdl_relation;

/* From count rows laid end to end. It lasts until it is backtracked over. NULL on a fault. */
const lsdl_relation *lsdl_relation_new(lsdl_store *store, const int64_t *rows, int32_t count,
                                       int32_t arity);

/* The index of a value, or -1. Most columns have no gaps. */
static inline int32_t lsdl_column_index(const lsdl_column *column, int64_t value) {
  uint64_t guess = (uint64_t)(value - column->values[0]);
  if (guess < (uint64_t)column->count && column->values[guess] == value) return (int32_t)guess;
  return lsdl_index_of(column->values, column->count, value);
}

static inline const int32_t *lsdl_relation_row(const lsdl_relation *r, int32_t row) {
  return r->cells + (size_t)row * (size_t)r->arity;
}

static inline int64_t lsdl_relation_value(const lsdl_relation *r, int32_t row, int32_t column) {
  return r->columns[column].values[lsdl_relation_row(r, row)[column]];
}

bool lsdl_relation_has(const lsdl_relation *r, const int64_t *tuple);

#endif
