/* Enclosure and projection, for every operator, against its exact value. */
#include "check.h"
#include "constraints/arithmetic/expression.h"
#include "constraints/arithmetic/interval.h"
#include "operators.h"

static lsdl_wide draw_size(void) {
  if (!one_in(4)) return draw(0, one_in(2) ? 2 : 9);
  lsdl_wide power = (lsdl_wide)1 << (one_in(2) ? draw(60, 64) : draw(2, 123));
  return power + draw(-1, 1);
}

static lsdl_wide draw_point(void) {
  lsdl_wide size = draw_size();
  return one_in(3) ? -size : size;
}

static lsdl_interval draw_around(lsdl_wide point) {
  if (one_in(4)) return (lsdl_interval){point, point};
  lsdl_wide low = one_in(6) ? -LSDL_UNBOUNDED : point - draw_size();
  return lsdl_between(low, one_in(6) ? LSDL_UNBOUNDED : point + draw_size());
}

typedef struct {
  lsdl_operator op;
  lsdl_wide a, b, result;
  lsdl_interval left, right;
} application;

/* Operands for which the operator has a result: a partial one promises nothing
 * for the others. */
static application draw_application(void) {
  application p = {.op = (lsdl_operator)current_subject()};
  bool unary = lsdl_operand_count(p.op) == 1;
  do {
    p.a = draw_point(), p.b = unary || one_in(8) ? p.a : draw_point();
  } while (lsdl_apply(p.op, p.a, p.b, &p.result) != LSDL_OK);
  p.left = draw_around(p.a), p.right = unary ? p.left : draw_around(p.b);
  return p;
}

static void value_is_the_naive_one(void) {
  lsdl_operator op = (lsdl_operator)current_subject();
  lsdl_wide a = draw_point(), b = lsdl_operand_count(op) == 1 ? a : draw_point(), result = 0,
            expected = 0;
  lsdl_status status = lsdl_apply(op, a, b, &result);
  CHECK(status == naive_apply(op, a, b, &expected) && (status != LSDL_OK || result == expected));
  /* Connectives only ever meet truth values. */
  CHECK(status != LSDL_FAILED || lsdl_is_connective(op) ||
        !lsdl_is_total(op, draw_around(a), draw_around(b)));
}

static void enclosure_holds_the_result(void) {
  application p = draw_application();
  lsdl_interval range = lsdl_enclose(p.op, p.left, p.right);
  CHECK(lsdl_covers(range, p.result));
  CHECK(-LSDL_UNBOUNDED <= range.low && range.high <= LSDL_UNBOUNDED);
  /* Bisection relies on this to end with an exact answer. */
  CHECK(!lsdl_is_point(p.left) || !lsdl_is_point(p.right) || lsdl_is_point(range));
}

static void projection_keeps_the_operands(void) {
  application p = draw_application();
  lsdl_interval a = p.left, b = p.right;
  lsdl_interval result = lsdl_meet(draw_around(p.result), lsdl_enclose(p.op, a, b));
  lsdl_project(p.op, result, &a, lsdl_operand_count(p.op) == 1 ? &a : &b);
  CHECK(lsdl_covers(a, p.a) && lsdl_covers(b, p.b));
  CHECK(p.left.low <= a.low && a.high <= p.left.high);
  CHECK(p.right.low <= b.low && b.high <= p.right.high);
}

static void add_operator(lsdl_operator op, const char *name) {
  add_property("value_is_the_naive_one", value_is_the_naive_one, 1000, name, op);
  add_property("enclosure_holds_the_result", enclosure_holds_the_result, 3000, name, op);
  add_property("projection_keeps_the_operands", projection_keeps_the_operands, 3000, name, op);
}

void add_interval_tests(void) {
#define ADD_OPERATOR(name, ...) add_operator(LSDL_##name, #name);
  LSDL_OPERATORS(ADD_OPERATOR)
}
