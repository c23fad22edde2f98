#include "operators.h"

#define TOO_LARGE (LSDL_UNBOUNDED / 2)

static lsdl_wide times(lsdl_wide a, lsdl_wide b) {
  return a && lsdl_abs(b) > TOO_LARGE / lsdl_abs(a) ? TOO_LARGE : a * b;
}

/* Past 126 factors only their parity matters, or the result is too large anyway. */
static lsdl_wide power(lsdl_wide a, lsdl_wide b) {
  lsdl_wide result = 1;
  for (lsdl_wide i = b > 126 ? 126 + b % 2 : b; i > 0; i--) result = times(result, a);
  return result;
}

static lsdl_wide modulo(lsdl_wide a, lsdl_wide b) { return (a % b + b) % b; }

static lsdl_wide shifted_left(lsdl_wide a, lsdl_wide places) {
  if (places >= 0) return times(a, power(2, places));
  for (lsdl_wide i = LSDL_MIN(-places, 127); i > 0; i--) a = (a - modulo(a, 2)) / 2;
  return a;
}

static lsdl_wide count_bits(lsdl_operator op, lsdl_wide a) {
  int32_t ones = 0, lowest = 0, highest = 0;
  for (int32_t bit = 0; a; a /= 2, bit++) {
    if (!(a % 2)) continue;
    if (!ones++) lowest = bit;
    highest = bit;
  }
  return op == LSDL_MSB ? highest : op == LSDL_LSB ? lowest : ones;
}

static bool is_defined(lsdl_operator op, lsdl_wide a, lsdl_wide b) {
  switch (op) {
  case LSDL_QUOTIENT:
  case LSDL_DIV:
  case LSDL_MOD:
  case LSDL_REM: return b != 0;
  case LSDL_RDIV: return b != 0 && a % b == 0;
  case LSDL_POWER: return b >= 0 || a == 1 || a == -1;
  case LSDL_MSB:
  case LSDL_LSB: return a > 0;
  case LSDL_POPCOUNT: return a >= 0;
  default: return !lsdl_is_connective(op) || ((a == 0 || a == 1) && (b == 0 || b == 1));
  }
}

lsdl_status naive_apply(lsdl_operator op, lsdl_wide a, lsdl_wide b, lsdl_wide *result) {
  if (!is_defined(op, a, b)) return LSDL_FAILED;
  switch (op) {
  case LSDL_ADD: *result = a + b; break;
  case LSDL_SUBTRACT: *result = a - b; break;
  case LSDL_MULTIPLY: *result = times(a, b); break;
  case LSDL_NEGATE: *result = -a; break;
  case LSDL_ABS: *result = a < 0 ? -a : a; break;
  case LSDL_MINIMUM: *result = a < b ? a : b; break;
  case LSDL_MAXIMUM: *result = a > b ? a : b; break;
  case LSDL_QUOTIENT:
  case LSDL_RDIV: *result = a / b; break;
  case LSDL_DIV: *result = (a - modulo(a, b)) / b; break;
  case LSDL_MOD: *result = modulo(a, b); break;
  case LSDL_REM: *result = a % b; break;
  case LSDL_POWER: *result = power(a, lsdl_abs(b)); break;
  case LSDL_BIT_NOT: *result = -1 - a; break;
  case LSDL_BIT_AND: *result = a & b; break;
  case LSDL_BIT_OR: *result = a | b; break;
  case LSDL_BIT_XOR: *result = a ^ b; break;
  case LSDL_SHIFT_LEFT: *result = shifted_left(a, b); break;
  case LSDL_SHIFT_RIGHT: *result = shifted_left(a, -b); break;
  case LSDL_MSB:
  case LSDL_LSB:
  case LSDL_POPCOUNT: *result = count_bits(op, a); break;
  case LSDL_EQUAL:
  case LSDL_EQUIVALENT: *result = a == b; break;
  case LSDL_UNEQUAL:
  case LSDL_XOR: *result = a != b; break;
  case LSDL_LESS: *result = a < b; break;
  case LSDL_AT_MOST: *result = a <= b; break;
  case LSDL_GREATER: *result = a > b; break;
  case LSDL_AT_LEAST: *result = a >= b; break;
  case LSDL_NOT: *result = !a; break;
  case LSDL_AND: *result = a && b; break;
  case LSDL_OR: *result = a || b; break;
  case LSDL_IMPLIES: *result = !a || b; break;
  case LSDL_IMPLIED: *result = a || !b; break;
  default: return lsdl_apply(op, a, b, result);
  }
  return lsdl_abs(*result) < TOO_LARGE ? LSDL_OK : LSDL_OVERFLOW;
}
