#include "search/relax/simplex.h"

#include <math.h>
#include <string.h>

enum { PIVOTS_PER_FACTORING = 1000, MAX_IDLE = 50 };

#define FEASIBLE 1e-9
#define VIOLATED 1e-6
#define NEGLIGIBLE 1e-13
#define LEAST_PIVOT 1e-9
#define DUAL_TOLERANCE 1e-9

static double *inverse_row(const lsdl_simplex *s, int32_t position) {
  return s->inverse + (size_t)position * (size_t)s->capacity;
}

static bool transpose(lsdl_simplex *s) {
  s->transposed = lsdl_alloc(s->heap, (size_t)s->entries.count, sizeof *s->transposed);
  s->starts = lsdl_alloc(s->heap, (size_t)s->columns + 2, sizeof *s->starts);
  if (!s->transposed || !s->starts) return false;
  LSDL_EACH(const lsdl_lp_entry, e, s->entries) s->starts[e->index + 2]++;
  for (int32_t j = 2; j < s->columns + 2; j++) s->starts[j] += s->starts[j - 1];
  for (int32_t i = 0; i < s->rows.count; i++) {
    const lsdl_lp_entry *e = s->entries.at + s->rows.at[i].first;
    for (const lsdl_lp_entry *end = e + s->rows.at[i].count; e < end; e++)
      s->transposed[s->starts[e->index + 1]++] = (lsdl_lp_entry){e->coefficient, e->scaled, i};
  }
  return true;
}

bool lsdl_simplex_start(lsdl_simplex *s, int32_t capacity) {
  size_t slots = (size_t)(s->capacity = capacity), all = slots + (size_t)s->columns;
  s->variables = lsdl_alloc(s->heap, all, sizeof *s->variables);
  s->touched = lsdl_alloc(s->heap, 2 * all, sizeof *s->touched);
  s->row_in = lsdl_alloc(s->heap, 3 * slots, sizeof *s->row_in);
  s->inverse = lsdl_alloc(s->heap, (slots + 4) * slots, sizeof *s->inverse);
  if (!s->variables || !s->touched || !s->row_in || !s->inverse) return false;
  s->basis = s->row_in + slots, s->support = s->basis + slots;
  s->norms = inverse_row(s, capacity), s->column = s->norms + slots;
  s->shift = s->column + slots, s->multipliers = s->shift + slots;
  for (size_t j = 0; j < all; j++) s->variables[j].position = -1;
  s->fresh_until = PIVOTS_PER_FACTORING;
  s->meter->work += 10 * (int64_t)s->entries.count;
  return transpose(s);
}

void lsdl_simplex_release(lsdl_simplex *s) {
  void *blocks[] = {s->entries.at, s->rows.at, s->transposed, s->starts,
                    s->variables,  s->touched, s->row_in,     s->inverse};
  for (int32_t i = 0; i < LSDL_LENGTH(blocks); i++) lsdl_free(s->heap, blocks[i]);
}

/* Adds a multiple of a variable's column to the shift. */
static void add_column(lsdl_simplex *s, int32_t j, double factor) {
  if (j >= s->columns) return (void)(s->shift[j - s->columns] += factor);
  for (const lsdl_lp_entry *e = s->transposed + s->starts[j]; e < s->transposed + s->starts[j + 1];
       e++)
    if (s->rows.at[e->index].slot >= 0) s->shift[s->rows.at[e->index].slot] += factor * e->scaled;
  s->meter->work += 5 + 2 * (int64_t)(s->starts[j + 1] - s->starts[j]);
}

/* Sets the column to the inverse times the shift, which it clears. */
static void apply_inverse(lsdl_simplex *s) {
  int32_t count = 0;
  for (int32_t k = 0; k < s->active; k++)
    if (s->shift[k] != 0) s->support[count++] = k;
  for (int32_t i = 0; i < s->active; i++) {
    const double *row = inverse_row(s, i);
    double sum = 0;
    for (int32_t k = 0; k < count; k++) sum += row[s->support[k]] * s->shift[s->support[k]];
    s->column[i] = sum;
  }
  for (int32_t k = 0; k < count; k++) s->shift[s->support[k]] = 0;
  s->meter->work += (int64_t)s->active * (3 + count + LSDL_MIN(count, 8));
}

static void move_basics(lsdl_simplex *s, double step) {
  for (int32_t i = 0; i < s->active; i++) s->variables[s->basis[i]].value -= step * s->column[i];
}

static void move_to(lsdl_simplex *s, int32_t j, double value) {
  if (value != s->variables[j].value) add_column(s, j, value - s->variables[j].value);
  s->variables[j].value = value;
}

/* With each other variable at the bound that its reduced cost likes, the basis is dual feasible. */
static void settle_bounds(lsdl_simplex *s) {
  for (int32_t j = 0; j < s->columns + s->active; j++) {
    const lsdl_lp_variable *v = &s->variables[j];
    bool high = fabs(v->reduced) > DUAL_TOLERANCE ? v->reduced < 0 : v->value >= v->high;
    if (v->position < 0) move_to(s, j, high ? v->high : v->low);
  }
  s->meter->work += 3 * (int64_t)(s->columns + s->active);
  apply_inverse(s), move_basics(s, 1);
}

/* The entering variable's column is in s->column. */
static void exchange(lsdl_simplex *s, int32_t position, int32_t entering) {
  double *pivot = inverse_row(s, position), scale = 1 / s->column[position];
  int32_t count = 0;
  s->norms[position] = 0;
  for (int32_t k = 0; k < s->active; k++) {
    pivot[k] = fabs(pivot[k]) > NEGLIGIBLE ? pivot[k] * scale : 0;
    if (pivot[k] != 0) s->support[count++] = k, s->norms[position] += pivot[k] * pivot[k];
  }
  for (int32_t i = 0; i < s->active; i++) {
    double factor = s->column[i], *row = inverse_row(s, i), product = 0;
    if (i == position || fabs(factor) <= NEGLIGIBLE) continue;
    for (int32_t k = 0; k < count; k++) {
      int32_t slot = s->support[k];
      product += row[slot] * pivot[slot], row[slot] -= factor * pivot[slot];
    }
    s->norms[i] =
        LSDL_MAX(s->norms[i] + factor * (factor * s->norms[position] - 2 * product), 1e-6);
    s->meter->work += 5 + count + count / 2;
  }
  s->variables[s->basis[position]].position = -1;
  s->variables[s->basis[position] = entering].position = position;
  s->meter->work += 5 * (int64_t)s->active;
}

/* Adds the active rows, by these weights, to the alphas. Lists the variables that it touches. */
static int32_t combine_rows(lsdl_simplex *s, const double *weights) {
  int32_t count = 0;
  for (int32_t k = 0; k < s->active; k++) {
    if (fabs(weights[k]) <= NEGLIGIBLE) continue;
    const lsdl_lp_row *row = &s->rows.at[s->row_in[k]];
    s->variables[s->touched[count++] = s->columns + k].alpha = weights[k];
    for (const lsdl_lp_entry *e = s->entries.at + row->first, *end = e + row->count; e < end; e++) {
      double *alpha = &s->variables[e->index].alpha;
      if (*alpha == 0) s->touched[count++] = e->index;
      if ((*alpha += weights[k] * e->scaled) == 0) *alpha = NEGLIGIBLE * NEGLIGIBLE;
    }
    s->meter->work += 5 + 3 * (int64_t)row->count;
  }
  return count;
}

static void shift_reduced_costs(lsdl_simplex *s, int32_t touched, double step) {
  for (int32_t i = 0; i < touched; i++) {
    lsdl_lp_variable *v = &s->variables[s->touched[i]];
    v->reduced -= step * v->alpha, v->alpha = 0;
  }
  s->meter->work += 6 * (int64_t)touched;
}

/* Rounding errors add up, so now and then all is worked out afresh from the rows' own basis. */
static void refactor(lsdl_simplex *s) {
  int32_t *wanted = s->touched, count = 0, all = s->columns + s->active;
  for (int32_t j = 0; j < all; j++) {
    lsdl_lp_variable *v = &s->variables[j];
    if (j < s->columns && v->position >= 0) wanted[count++] = j;
    v->alpha = j >= s->columns && v->position < 0; /* its place is free */
    v->position = -1, v->value = 0, v->reduced = v->cost;
  }
  for (int32_t k = 0; k < s->active; k++) {
    memset(inverse_row(s, k), 0, (size_t)s->active * sizeof *s->inverse);
    inverse_row(s, k)[k] = s->norms[k] = 1;
    s->variables[s->basis[k] = s->columns + k].position = k;
  }
  for (int32_t c = 0; c < count; c++) {
    int32_t best = -1;
    add_column(s, wanted[c], 1), apply_inverse(s);
    for (int32_t i = 0; i < s->active; i++)
      if (s->variables[s->basis[i]].alpha > 0 &&
          fabs(s->column[i]) > (best < 0 ? LEAST_PIVOT : fabs(s->column[best])))
        best = i;
    if (best >= 0) exchange(s, best, wanted[c]);
  }
  for (int32_t k = 0; k < s->active; k++)
    s->variables[s->columns + k].alpha = s->multipliers[k] = 0;
  for (int32_t i = 0; i < s->active; i++) {
    double cost = s->variables[s->basis[i]].cost;
    for (int32_t k = 0; cost != 0 && k < s->active; k++)
      s->multipliers[k] += cost * inverse_row(s, i)[k];
  }
  shift_reduced_costs(s, combine_rows(s, s->multipliers), 1);
  s->fresh_until = s->pivots + PIVOTS_PER_FACTORING + s->active;
  s->meter->work += (int64_t)s->active * s->active;
  settle_bounds(s);
}

/* Negative below its bounds, positive above. */
static double excess_of(const lsdl_lp_variable *v) {
  return v->value < v->low - FEASIBLE ? v->value - v->low
                                      : (v->value > v->high + FEASIBLE ? v->value - v->high : 0);
}

/* By steepest edge; -1 if the basis is feasible. */
static int32_t choose_leaving(const lsdl_simplex *s) {
  int32_t chosen = -1;
  double best = 0;
  for (int32_t i = 0; i < s->active; i++) {
    double excess = excess_of(&s->variables[s->basis[i]]);
    if (excess * excess > best * s->norms[i]) best = excess * excess / s->norms[i], chosen = i;
  }
  return chosen;
}

static double ratio_of(const lsdl_lp_variable *v, double tolerance) {
  return (LSDL_MAX(v->value > v->low ? -v->reduced : v->reduced, 0) + tolerance) / fabs(v->alpha);
}

/* The ratio test, which flips variables to their other bounds for as long as that is not enough.
 * Of near ties it takes the largest pivot (Harris, 1973). -1 if nothing can enter. */
static int32_t choose_entering(lsdl_simplex *s, int32_t touched, double excess) {
  int32_t *candidates = s->touched + touched, count = 0;
  for (int32_t i = 0; i < touched; i++) {
    const lsdl_lp_variable *v = &s->variables[s->touched[i]];
    double pull = (excess > 0) == (v->value > v->low) ? -v->alpha : v->alpha;
    if (v->position < 0 && v->low < v->high && pull > LEAST_PIVOT)
      candidates[count++] = s->touched[i];
  }
  for (double left = fabs(excess); count;) {
    double limit = HUGE_VAL, reach = 0;
    for (int32_t i = 0; i < count; i++)
      limit = LSDL_MIN(limit, ratio_of(&s->variables[candidates[i]], DUAL_TOLERANCE));
    int32_t rest = count, best = -1;
    s->meter->work += 6 * (int64_t)count;
    for (int32_t i = count - 1; i >= 0; i--) {
      int32_t j = candidates[i];
      const lsdl_lp_variable *v = &s->variables[j];
      if (ratio_of(v, 0) > limit) continue;
      reach += fabs(v->alpha) * (v->high - v->low);
      if (best < 0 || fabs(v->alpha) > fabs(s->variables[best].alpha)) best = j;
      candidates[i] = candidates[--rest], candidates[rest] = j;
    }
    if (best < 0 || (left -= reach) <= FEASIBLE) return best;
    for (; count > rest; count--) {
      const lsdl_lp_variable *v = &s->variables[candidates[count - 1]];
      move_to(s, candidates[count - 1], v->value > v->low ? v->low : v->high);
    }
  }
  return -1;
}

/* False if the row shows that there is no solution. */
static bool pivot_on(lsdl_simplex *s, int32_t position) {
  lsdl_lp_variable *leaving = &s->variables[s->basis[position]];
  double excess = excess_of(leaving);
  int32_t touched = combine_rows(s, inverse_row(s, position));
  int32_t j = choose_entering(s, touched, excess);
  apply_inverse(s), move_basics(s, 1);
  double alpha = j < 0 ? 1 : s->variables[j].alpha;
  shift_reduced_costs(s, touched, j < 0 ? 0 : s->variables[j].reduced / alpha);
  /* What is left may be only a rounding error. */
  if (j < 0 && fabs(excess_of(leaving)) < VIOLATED)
    return leaving->value -= excess_of(leaving), true;
  for (int32_t k = 0; j < 0 && k < s->active; k++)
    s->multipliers[k] = excess < 0 ? inverse_row(s, position)[k] : -inverse_row(s, position)[k];
  if (j < 0) return false;
  add_column(s, j, 1), apply_inverse(s), s->pivots++;
  if (!(fabs(s->column[position] - alpha) < 1e-4 * fabs(alpha))) return refactor(s), true;
  double bound = excess < 0 ? leaving->low : leaving->high;
  double step = (leaving->value - bound) / s->column[position];
  move_basics(s, step);
  leaving->value = bound, s->variables[j].value += step, s->variables[j].reduced = 0;
  exchange(s, position, j);
  return true;
}

lsdl_status lsdl_simplex_solve(lsdl_simplex *s, int64_t until) {
  int32_t position;
  if (s->pivots >= s->fresh_until) refactor(s);
  else settle_bounds(s);
  while ((position = choose_leaving(s)) >= 0 && s->meter->work < until) {
    s->meter->work += 100 + 8 * (int64_t)s->active;
    if (!pivot_on(s, position)) return LSDL_FAILED;
  }
  for (int32_t k = 0; k < s->active; k++) {
    const lsdl_lp_variable *v = &s->variables[s->columns + k];
    int32_t *idle = &s->rows.at[s->row_in[k]].idle;
    s->multipliers[k] = v->position < 0 ? v->reduced : 0, *idle = v->position < 0 ? 0 : *idle + 1;
  }
  return position < 0 ? LSDL_OK : LSDL_LIMIT;
}

static void activate(lsdl_simplex *s, int32_t index, double sum) {
  lsdl_lp_row *row = &s->rows.at[index];
  int32_t slot = s->active++;
  double *own = inverse_row(s, slot);
  for (int32_t k = 0; k <= slot; k++) own[k] = inverse_row(s, k)[slot] = 0;
  for (const lsdl_lp_entry *e = s->entries.at + row->first, *end = e + row->count; e < end; e++) {
    int32_t position = s->variables[e->index].position;
    for (int32_t k = 0; position >= 0 && k < slot; k++)
      own[k] -= e->scaled * inverse_row(s, position)[k];
    s->meter->work += position >= 0 ? slot / 2 : 2;
  }
  own[slot] = 1, s->norms[slot] = 0;
  for (int32_t k = 0; k <= slot; k++) s->norms[slot] += own[k] * own[k];
  row->slot = slot, row->idle = 0, s->row_in[slot] = index, s->basis[slot] = s->columns + slot;
  s->variables[s->columns + slot] = (lsdl_lp_variable){
      -row->scale * (double)row->high, -row->scale * (double)row->low, -sum, .position = slot};
  s->meter->work += 6 * (int64_t)slot;
}

/* For a slot whose own variable is basic. The last position and the last slot fill the gaps. */
static void deactivate(lsdl_simplex *s, int32_t slot) {
  int32_t last = --s->active, position = s->variables[s->columns + slot].position;
  s->rows.at[s->row_in[slot]].slot = -1;
  memmove(inverse_row(s, position), inverse_row(s, last), (size_t)(last + 1) * sizeof *s->inverse);
  s->norms[position] = s->norms[last];
  s->variables[s->basis[position] = s->basis[last]].position = position;
  s->meter->work += 6 * (int64_t)last;
  if (slot == last) return;
  for (int32_t i = 0; i < last; i++) inverse_row(s, i)[slot] = inverse_row(s, i)[last];
  s->variables[s->columns + slot] = s->variables[s->columns + last];
  s->rows.at[s->row_in[slot] = s->row_in[last]].slot = slot;
  position = s->variables[s->columns + slot].position;
  if (position >= 0) s->basis[position] = s->columns + slot;
}

static double sum_of(const lsdl_simplex *s, const lsdl_lp_row *row) {
  double sum = 0;
  for (const lsdl_lp_entry *e = s->entries.at + row->first, *end = e + row->count; e < end; e++)
    sum += e->scaled * s->variables[e->index].value;
  return sum;
}

int32_t lsdl_simplex_separate(lsdl_simplex *s, int32_t most) {
  int32_t added = 0;
  for (int32_t i = 0; i < s->rows.count && added < most; i++) {
    const lsdl_lp_row *row = &s->rows.at[i];
    if (row->slot >= 0) continue;
    double sum = sum_of(s, row);
    s->meter->work += 4 + row->count + row->count / 2;
    if (sum <= row->scale * (double)row->high + VIOLATED &&
        sum >= row->scale * (double)row->low - VIOLATED)
      continue;
    for (int32_t k = s->active - 1; !added && k >= 0; k--)
      if (s->rows.at[s->row_in[k]].idle > (s->active + most > s->capacity ? 1 : MAX_IDLE) &&
          s->variables[s->columns + k].position >= 0)
        deactivate(s, k);
    if (s->active == s->capacity) break;
    activate(s, i, sum), added++;
  }
  return added;
}
