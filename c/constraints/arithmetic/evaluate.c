/* Exact evaluation of expressions. */
#include "constraints/arithmetic/expression.h"
#include "constraints/arithmetic/interval.h"

static lsdl_status divide(lsdl_operator op, lsdl_wide a, lsdl_wide b, lsdl_wide *result) {
  if (!b) return LSDL_FAILED;
  lsdl_wide quotient = lsdl_floor_div(a, b), remainder = a - quotient * b;
  if ((op == LSDL_QUOTIENT || op == LSDL_REM) && remainder && quotient < 0)
    quotient++, remainder -= b;
  *result = op == LSDL_MOD || op == LSDL_REM ? remainder : quotient;
  return lsdl_verdict(op != LSDL_RDIV || !remainder);
}

static lsdl_wide shift_left(lsdl_wide a, lsdl_wide places) {
  if (places < 0) return a >> LSDL_MIN(-places, 126);
  return lsdl_saturated_product(a, (lsdl_wide)1 << LSDL_MIN(places, 125));
}

static lsdl_status count_bits(lsdl_operator op, lsdl_wide a, lsdl_wide *result) {
  if (a < (op != LSDL_POPCOUNT)) return LSDL_FAILED;
  if (op == LSDL_POPCOUNT)
    *result = __builtin_popcountll((uint64_t)a) + __builtin_popcountll((uint64_t)(a >> 64));
  else *result = lsdl_wide_length(op == LSDL_MSB ? a : a & -a) - 1;
  return LSDL_OK;
}

static lsdl_status connect(lsdl_operator op, lsdl_wide a, lsdl_wide b, lsdl_wide *result) {
  /* From LSDL_NOT on. Bit 2a + b of each is its value. */
  static const uint8_t truth_tables[] = {0x3, 0x8, 0xE, 0x6, 0xB, 0xD, 0x9};
  if (op == LSDL_NOT) b = 0;
  if ((a | b) & ~(lsdl_wide)1) return LSDL_FAILED;
  *result = truth_tables[op - LSDL_NOT] >> (2 * a + b) & 1;
  return LSDL_OK;
}

lsdl_status lsdl_apply(lsdl_operator op, lsdl_wide a, lsdl_wide b, lsdl_wide *result) {
  switch (op) {
  case LSDL_CONSTANT:
  case LSDL_VARIABLE: *result = a; break;
  case LSDL_ADD: *result = a + b; break;
  case LSDL_SUBTRACT: *result = a - b; break;
  case LSDL_MULTIPLY: *result = lsdl_saturated_product(a, b); break;
  case LSDL_NEGATE: *result = -a; break;
  case LSDL_ABS: *result = lsdl_abs(a); break;
  case LSDL_MINIMUM: *result = LSDL_MIN(a, b); break;
  case LSDL_MAXIMUM: *result = LSDL_MAX(a, b); break;
  case LSDL_QUOTIENT:
  case LSDL_DIV:
  case LSDL_RDIV:
  case LSDL_MOD:
  case LSDL_REM: return divide(op, a, b, result);
  case LSDL_POWER:
    if (b < 0 && lsdl_abs(a) != 1) return LSDL_FAILED;
    *result = lsdl_saturated_power(a, lsdl_abs(b));
    break;
  case LSDL_BIT_NOT: *result = ~a; break;
  case LSDL_BIT_AND: *result = a & b; break;
  case LSDL_BIT_OR: *result = a | b; break;
  case LSDL_BIT_XOR: *result = a ^ b; break;
  case LSDL_SHIFT_LEFT: *result = shift_left(a, b); break;
  case LSDL_SHIFT_RIGHT: *result = shift_left(a, -b); break;
  case LSDL_MSB:
  case LSDL_LSB:
  case LSDL_POPCOUNT: return count_bits(op, a, result);
  case LSDL_EQUAL: *result = a == b; break;
  case LSDL_UNEQUAL: *result = a != b; break;
  case LSDL_LESS: *result = a < b; break;
  case LSDL_AT_MOST: *result = a <= b; break;
  case LSDL_GREATER: *result = a > b; break;
  case LSDL_AT_LEAST: *result = a >= b; break;
  default: return connect(op, a, b, result);
  }
  return lsdl_abs(*result) < LSDL_UNBOUNDED / 2 ? LSDL_OK : LSDL_OVERFLOW;
}

lsdl_status lsdl_evaluate(const lsdl_node *nodes, const int64_t *values, lsdl_wide *results) {
  for (int32_t i = nodes->size - 1; i >= 0; i--) {
    lsdl_operator op = nodes[i].op;
    if (op <= LSDL_VARIABLE) {
      results[i] = op == LSDL_CONSTANT ? nodes[i].value : values[nodes[i].value];
      continue;
    }
    lsdl_wide a = results[i + 1], b = results[lsdl_last_operand(nodes, i)];
    lsdl_status status = a == LSDL_UNDEFINED || b == LSDL_UNDEFINED
                             ? LSDL_FAILED
                             : lsdl_apply(op, a, b, &results[i]);
    if (status == LSDL_OVERFLOW) return status;
    if (status == LSDL_FAILED) results[i] = lsdl_is_comparison(op) ? 0 : LSDL_UNDEFINED;
  }
  return lsdl_verdict(results[0] != LSDL_UNDEFINED);
}
