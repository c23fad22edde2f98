/* One operator on bounds. A product of signed factors has sharp reasons; the rest cite all bounds.
 */
#include "constraints/arithmetic/interval.h"
#include "search/learn/globals.h"
#include "search/learn/propagator.h"

enum { RESULT, A, B, PLACES };

typedef struct {
  lsdl_propagator base;
  lsdl_operator op;
  lsdl_integer x[PLACES];
} function;

static lsdl_interval bounds_of(const lsdl_learner *l, lsdl_integer x) {
  return (lsdl_interval){lsdl_lowest(l, x), lsdl_highest(l, x)};
}

static bool imply(lsdl_learner *l, lsdl_literal p, lsdl_literal first, lsdl_literal second) {
  return lsdl_imply_by_pair(l, p, LSDL_BY_PAIR, first, second);
}

/* For factors that are never negative. */
static bool multiply(lsdl_learner *l, lsdl_propagator *p) {
  const lsdl_integer *x = ((const function *)p)->x;
  lsdl_interval a = bounds_of(l, x[A]), b = bounds_of(l, x[B]);
  if (!imply(l, lsdl_at_least(x[RESULT], a.low * b.low), lsdl_at_least(x[A], a.low),
             lsdl_at_least(x[B], b.low)) ||
      !imply(l, lsdl_at_most(x[RESULT], a.high * b.high),
             b.high ? lsdl_at_most(x[A], a.high) : LSDL_TRUE,
             a.high || !b.high ? lsdl_at_most(x[B], b.high) : LSDL_TRUE))
    return false;
  lsdl_interval product = bounds_of(l, x[RESULT]);
  for (int32_t own = A; own <= B; own++) {
    lsdl_integer y = x[A + B - own];
    lsdl_interval other = bounds_of(l, y);
    lsdl_wide low = other.high > 0 ? lsdl_ceil_div(product.low, other.high) : 0;
    if (low > 0 &&
        !imply(l, lsdl_at_least(x[own], low), lsdl_at_least(x[RESULT], (low - 1) * other.high + 1),
               low > 1 ? lsdl_at_most(y, other.high) : LSDL_TRUE))
      return false;
    if (other.low <= 0) continue;
    lsdl_wide high = lsdl_floor_div(product.high, other.low);
    if (!imply(l, lsdl_at_most(x[own], high), lsdl_at_most(x[RESULT], (high + 1) * other.low - 1),
               lsdl_at_least(y, other.low)))
      return false;
  }
  l->meter->work += 60;
  return true;
}

/* Cites the bounds from this place on. */
static bool narrow(lsdl_learner *l, const function *self, int32_t place, lsdl_interval to,
                   int32_t cited) {
  lsdl_literal low = lsdl_at_least(self->x[place], to.low);
  lsdl_literal high = lsdl_at_most(self->x[place], to.high);
  if (lsdl_is_true(l, low) && lsdl_is_true(l, high)) return true;
  for (; cited < PLACES; cited++)
    lsdl_cite_lowest(l, self->x[cited]), lsdl_cite_highest(l, self->x[cited]);
  lsdl_reason reason = lsdl_close_reason(l);
  return lsdl_is_empty(to) ? lsdl_imply(l, LSDL_FALSE, reason)
                           : lsdl_imply(l, low, reason) && lsdl_imply(l, high, reason);
}

static bool enclose(lsdl_learner *l, lsdl_propagator *p) {
  const function *self = (const function *)p;
  lsdl_interval a = bounds_of(l, self->x[A]), b = bounds_of(l, self->x[B]), result = {1, 0};
  l->meter->work += 200;
  bool open = !lsdl_is_point(a) || !lsdl_is_point(b);
  if (open && lsdl_is_creeping(p)) return true;
  if (open) result = lsdl_enclose(self->op, a, b);
  else if (lsdl_apply(self->op, a.low, b.low, &result.low) == LSDL_OK) result.high = result.low;
  else result = (lsdl_interval){1, 0};
  if (!narrow(l, self, RESULT, result, A)) return false;
  lsdl_project(self->op, bounds_of(l, self->x[RESULT]), &a,
               lsdl_operand_count(self->op) == 1 ? &a : &b);
  return narrow(l, self, A, a, RESULT) && narrow(l, self, B, b, RESULT);
}

void lsdl_add_function(lsdl_learner *l, lsdl_operator op, lsdl_integer result, lsdl_integer a,
                       lsdl_integer b) {
  static const lsdl_propagator_ops product = {LSDL_CHEAP_QUEUE, .run = multiply};
  static const lsdl_propagator_ops general = {LSDL_CHEAP_QUEUE, .run = enclose};
  lsdl_integer x[PLACES] = {result, a, b};
  bool signed_product = op == LSDL_MULTIPLY;
  for (int32_t i = A; op == LSDL_MULTIPLY && i <= B; i++) {
    if (lsdl_highest(l, x[i]) <= 0)
      x[i] = lsdl_opposite(x[i]), x[RESULT] = lsdl_opposite(x[RESULT]);
    signed_product &= lsdl_lowest(l, x[i]) >= 0;
  }
  function *self =
      lsdl_new_propagator(l, signed_product ? &product : &general, sizeof *self, LSDL_TRUE);
  if (!self) return;
  self->op = op;
  for (int32_t i = 0; i < PLACES; i++) {
    lsdl_subscribe_bounds(l, &self->base, self->x[i] = x[i]);
    l->variables[x[i].view / 2].halved = true;
  }
}
