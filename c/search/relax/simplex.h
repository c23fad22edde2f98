/* A dual simplex over boxed columns, with an explicit inverse of the basis. Rows wait in a pool,
 * and are only active while they matter. It is all in floating point, so it only ever gives advice:
 * see relaxation.c for what makes that exact. */
#ifndef LSDL_SIMPLEX_H
#define LSDL_SIMPLEX_H

#include "base/heap.h"
#include "base/meter.h"

typedef struct {
  int64_t coefficient;
  double scaled;
  int32_t index; /* of the column, in a row; of the row, in a column */
} lsdl_lp_entry;

/* The sum of the entries is from low to high. */
typedef struct {
  int64_t low, high;
  double scale;
  int32_t first, count;
  int32_t slot; /* among the active rows, or -1 */
  int32_t idle; /* solves since it was tight */
} lsdl_lp_row;

/* A column, or the negated sum of an active row. All in scaled units. */
typedef struct {
  double low, high, value, cost, reduced;
  double alpha;     /* in the pivot row; else 0 */
  int32_t position; /* in the basis, or -1 */
} lsdl_lp_variable;

typedef struct {
  lsdl_heap *heap;
  lsdl_meter *meter;
  LSDL_VECTOR(lsdl_lp_entry) entries;
  LSDL_VECTOR(lsdl_lp_row) rows;
  int32_t columns, capacity, active; /* the last two count slots */

  lsdl_lp_entry *transposed;
  int32_t *starts;             /* of each column there */
  lsdl_lp_variable *variables; /* the columns, and then one for each slot */
  int32_t *row_in;             /* by slot */
  int32_t *basis;              /* by position, as are the next two */
  double *inverse;             /* a row of capacity slots */
  double *norms;               /* squared, of those rows */
  double *column, *shift;      /* work space: by position; by slot */
  double *multipliers; /* the answer, by slot: positive where the row's high is what counts */
  int32_t *touched, *support;
  int64_t pivots, fresh_until;
} lsdl_simplex;

/* Once heap, meter, entries, rows and columns are set. The caller then sets the columns' bounds and
 * costs. False if out of memory; it must be released either way. */
bool lsdl_simplex_start(lsdl_simplex *s, int32_t capacity);
void lsdl_simplex_release(lsdl_simplex *s);

/* Goes on from the last basis, under the present bounds, until the meter's work. The multipliers
 * then bound the cost; or for LSDL_FAILED, show that there is no solution. */
lsdl_status lsdl_simplex_solve(lsdl_simplex *s, int64_t until);

/* Activates up to so many rows that the values violate. Returns their number. */
int32_t lsdl_simplex_separate(lsdl_simplex *s, int32_t most);

#endif
