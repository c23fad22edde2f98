/* What equations say of residues, which bounds never see. */
#include "search/encode/encoder.h"

enum { MAX_PRIME = 1000, MAX_ELIMINATION_WORK = 100000000, MAX_UNASKED_WORK = 500000 };

#define MAX_MAGNITUDE (INT64_C(1) << 58)

static int64_t residue(lsdl_wide n, int64_t modulus) {
  return (int64_t)(n - modulus * lsdl_floor_div(n, modulus));
}

/* For a number that has no factor in common with the modulus. */
static int64_t inverse(int64_t n, int64_t modulus) {
  int64_t a = modulus, b = residue(n, modulus), before = 0, factor = 1;
  while (b > 1) {
    int64_t quotient = a / b, rest = a % b, next = before - quotient * factor;
    a = b, b = rest, before = factor, factor = next;
  }
  return residue(factor, modulus);
}

/* The sum on the stack leaves this remainder. Its bounds are values. */
static void require_congruent(lsdl_encoder *e, int32_t start, int64_t remainder, int64_t modulus) {
  lsdl_wide low = -remainder, high = -remainder;
  for (int32_t i = start; i < e->terms.count; i++) {
    lsdl_product t = e->terms.at[i];
    low += (lsdl_wide)t.coefficient * lsdl_lowest(e->l, t.x);
    high += (lsdl_wide)t.coefficient * lsdl_highest(e->l, t.x);
  }
  low = lsdl_floor_div(low, modulus), high = lsdl_floor_div(high, modulus);
  lsdl_add_term(e, -modulus, lsdl_new_integer(e->l, (int64_t)low, (int64_t)high));
  int32_t end = e->terms.count;
  for (int32_t i = start; i < end; i++)
    lsdl_add_term(e, -e->terms.at[i].coefficient, e->terms.at[i].x);
  lsdl_require_at_most(e, LSDL_TRUE, end, -remainder);
  lsdl_require_at_most(e, LSDL_TRUE, start, remainder);
}

void lsdl_note_equation(lsdl_encoder *e, int32_t start, lsdl_wide value, int64_t modulus) {
  lsdl_equation_span span = {value, modulus, e->equated.count, e->terms.count - start};
  for (int32_t i = start; i < e->terms.count; i++) LSDL_APPEND(e->l, e->equated, e->terms.at[i]);
  LSDL_APPEND(e->l, e->equations, span);
}

void lsdl_note_modulus(lsdl_encoder *e, int64_t modulus) {
  for (int32_t prime = 2; prime <= LSDL_MIN(modulus, MAX_PRIME); prime++) {
    bool known = modulus % prime;
    while (modulus % prime == 0) modulus /= prime;
    LSDL_EACH(const int32_t, p, e->primes) known |= *p == prime;
    if (!known) LSDL_APPEND(e->l, e->primes, prime);
  }
}

static lsdl_wide span_of(const lsdl_learner *l, lsdl_integer x) {
  return (lsdl_wide)lsdl_highest(l, x) - lsdl_lowest(l, x);
}

static bool is_moderate(const lsdl_learner *l, lsdl_integer x) {
  return lsdl_lowest(l, x) >= -MAX_MAGNITUDE && lsdl_highest(l, x) <= MAX_MAGNITUDE;
}

/* If the other coefficients have a common divisor, a variable can only move in steps of that. */
static void add_strides(lsdl_encoder *e, const lsdl_equation_span *equation) {
  const lsdl_product *terms = e->equated.at + equation->first;
  int64_t *after = lsdl_learner_scratch(e->l, (int64_t)equation->count + 1, sizeof *after),
          before = 0;
  for (int32_t i = equation->count - 1; after && i >= 0; i--)
    after[i] = lsdl_gcd(after[i + 1], terms[i].coefficient);
  for (int32_t i = 0; after && i < equation->count;
       before = lsdl_gcd(before, terms[i++].coefficient)) {
    int64_t stride = lsdl_gcd(before, after[i + 1]), factor = terms[i].coefficient;
    if (stride <= 1 || factor == 1 || stride > MAX_MAGNITUDE || !is_moderate(e->l, terms[i].x))
      continue;
    int32_t start = e->terms.count;
    lsdl_add_term(e, 1, terms[i].x);
    require_congruent(
        e, start,
        residue((lsdl_wide)residue(equation->value, stride) * inverse(factor, stride), stride),
        stride);
  }
}

/* A system modulo a prime. Each row has its right side last. */
typedef struct {
  lsdl_encoder *e;
  int32_t prime, rows, columns;
  int32_t *variables; /* by column: the wide ones first, so that they are eliminated */
  int32_t *column_of; /* by variable, plus 1 */
  int32_t wide;
  uint16_t *cells;
  bool *telling; /* by row: it says more than an equation that the learner has */
} modular;

static bool applies(const modular *s, const lsdl_equation_span *equation) {
  return equation->modulus % s->prime == 0;
}

static bool is_unknown(const modular *s, const lsdl_product *t) {
  return t->coefficient % s->prime && !lsdl_is_settled(s->e->l, t->x);
}

/* The result of an exclusive or counts as wide, since its own clauses compute it. */
static void list_columns(modular *s) {
  lsdl_encoder *e = s->e;
  for (int32_t narrow = 0; narrow < 2; narrow++) {
    s->wide = s->columns, s->rows = 0;
    LSDL_EACH(const lsdl_equation_span, equation, e->equations) {
      s->rows += applies(s, equation);
      for (int32_t i = 0; applies(s, equation) && i < equation->count; i++) {
        const lsdl_product *t = &e->equated.at[equation->first + i];
        bool wide = span_of(e->l, t->x) >= s->prime || (equation->modulus && i == 2) ||
                    lsdl_abs(lsdl_lowest(e->l, (lsdl_integer){0, t->x.view})) > INT32_MAX;
        if (!is_unknown(s, t) || s->column_of[t->x.view / 2] || !(narrow || wide)) continue;
        s->variables[s->columns++] = t->x.view / 2, s->column_of[t->x.view / 2] = s->columns;
      }
    }
  }
}

static uint16_t *row_of(const modular *s, int32_t row) {
  return s->cells + (size_t)row * ((size_t)s->columns + 1);
}

static void fill_rows(const modular *s) {
  const lsdl_encoder *e = s->e;
  int32_t count = 0;
  LSDL_EACH(const lsdl_equation_span, equation, e->equations) {
    if (!applies(s, equation)) continue;
    bool *telling = &s->telling[count];
    uint16_t *row = row_of(s, count++);
    *telling = equation->modulus;
    lsdl_wide value = equation->value;
    for (const lsdl_product *t = e->equated.at + equation->first;
         t < e->equated.at + equation->first + equation->count; t++) {
      int64_t factor = t->coefficient % s->prime;
      value -= (lsdl_wide)factor * (is_unknown(s, t) ? t->x.offset : lsdl_lowest(e->l, t->x));
      *telling |= !factor;
      if (!is_unknown(s, t)) continue;
      uint16_t *cell = &row[s->column_of[t->x.view / 2] - 1];
      *cell = (uint16_t)residue(*cell + (t->x.view & 1 ? -factor : factor), s->prime);
    }
    row[s->columns] = (uint16_t)residue(value, s->prime);
  }
}

/* Gauss-Jordan, but for the rows of wide variables. Leaves each row's pivot column, or -1. False if
 * the meter's work reaches until. */
static bool eliminate(const modular *s, int32_t *pivots, int64_t until) {
  for (int32_t r = 0; r < s->rows; r++) pivots[r] = -1;
  for (int32_t column = 0; column < s->columns; column++) {
    int32_t r = 0;
    if ((s->e->l->meter->work += 3 * (int64_t)s->rows) > until) return false;
    while (r < s->rows && (pivots[r] >= 0 || !row_of(s, r)[column])) r++;
    if (r == s->rows) continue;
    const uint16_t *own = row_of(s, r);
    int64_t unit = inverse(own[pivots[r] = column], s->prime);
    for (int32_t other = 0; other < s->rows; other++) {
      uint16_t *row = row_of(s, other);
      if (other == r || (pivots[other] >= 0 && pivots[other] < s->wide) || !row[column]) continue;
      int32_t factor = (int32_t)residue((lsdl_wide)-unit * row[column], s->prime);
      s->telling[other] |= s->telling[r];
      for (int32_t j = column; j <= s->columns; j++)
        if (own[j]) row[j] = (uint16_t)((row[j] + factor * own[j]) % s->prime);
      s->e->l->meter->work += 2 * (int64_t)(s->columns - column);
    }
  }
  return true;
}

/* Each reduced row of narrow variables computes its pivot from the others, which are decided first.
 */
static void add_row(const modular *s, const uint16_t *row, int32_t pivot, bool asked) {
  lsdl_encoder *e = s->e;
  int32_t start = e->terms.count;
  for (int32_t j = pivot; j < s->columns; j++)
    if (row[j]) lsdl_add_term(e, row[j], (lsdl_integer){0, 2 * s->variables[j]});
  int32_t count = e->terms.count - start;
  if ((count > 2 && !asked) || !lsdl_afford(e, count)) return (void)(e->terms.count = start);
  for (int32_t i = 1; asked && i < count; i++)
    lsdl_bump_variable(e->l, e->terms.at[start + i].x.view / 2, 1);
  require_congruent(e, start, row[s->columns], s->prime);
}

static void solve_modulo(lsdl_encoder *e, int32_t prime, bool asked) {
  lsdl_learner *l = e->l;
  modular s = {e, prime, .variables = lsdl_learner_scratch(l, l->count, sizeof *s.variables),
               lsdl_learner_scratch(l, l->count, sizeof *s.column_of)};
  if (l->fault != LSDL_OK) return;
  list_columns(&s);
  l->meter->work += 20 * (int64_t)e->equated.count;
  int64_t work = asked ? MAX_ELIMINATION_WORK : MAX_UNASKED_WORK;
  if (8 * (int64_t)s.rows * s.columns > work) return;
  s.cells = lsdl_learner_scratch(l, (int64_t)s.rows * (s.columns + 1), sizeof *s.cells);
  s.telling = lsdl_learner_scratch(l, s.rows, sizeof *s.telling);
  int32_t *pivots = lsdl_learner_scratch(l, s.rows, sizeof *pivots);
  if (l->fault != LSDL_OK) return;
  fill_rows(&s);
  if (!eliminate(&s, pivots, l->meter->work + work)) return;
  for (int32_t r = 0; r < s.rows; r++) {
    if (pivots[r] < 0 && row_of(&s, r)[s.columns]) lsdl_add_fact(l, LSDL_FALSE);
    else if (pivots[r] >= s.wide) add_row(&s, row_of(&s, r), pivots[r], asked && s.telling[r]);
  }
}

void lsdl_add_congruences(lsdl_encoder *e) {
  lsdl_learner *l = e->l;
  size_t mark = l->scratch.top;
  bool asked_for_two = false;
  LSDL_EACH(const lsdl_equation_span, equation, e->equations) {
    if (!equation->modulus && l->fault == LSDL_OK) add_strides(e, equation);
    lsdl_arena_rewind(&l->scratch, mark);
  }
  LSDL_EACH(const int32_t, prime, e->primes) {
    solve_modulo(e, *prime, true), lsdl_arena_rewind(&l->scratch, mark);
    asked_for_two |= *prime == 2;
  }
  if (!asked_for_two && e->equations.count > 1) solve_modulo(e, 2, false);
  LSDL_RELEASE(l->heap, e->equations), LSDL_RELEASE(l->heap, e->equated), e->primes.count = 0;
}
