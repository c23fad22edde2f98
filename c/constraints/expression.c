/* Exact evaluation of expressions. */
#include "constraints/expression.h"

void lsdl_measure_nodes(lsdl_node *nodes, int32_t count) {
  for (int32_t i = count - 1; i >= 0; i--) {
    int32_t last = lsdl_last_operand(nodes, i);
    nodes[i].size = lsdl_operand_count(nodes[i].op) ? last + nodes[last].size - i : 1;
  }
}

lsdl_status lsdl_apply(lsdl_operator op, lsdl_wide a, lsdl_wide b, lsdl_wide *result) {
  switch (op) {
  case LSDL_CONSTANT:
  case LSDL_VARIABLE: *result = a; break;
  case LSDL_ADD: *result = a + b; break;
  case LSDL_SUBTRACT: *result = a - b; break;
  case LSDL_MULTIPLY:
    if (lsdl_is_value(a) && lsdl_is_value(b)) *result = a * b;
    else if (!a || lsdl_abs(b) <= LSDL_UNBOUNDED / lsdl_abs(a)) *result = a * b;
    else return LSDL_OVERFLOW;
    break;
  case LSDL_NEGATE: *result = -a; break;
  case LSDL_ABS: *result = lsdl_abs(a); break;
  case LSDL_EQUAL: *result = a == b; break;
  case LSDL_UNEQUAL: *result = a != b; break;
  case LSDL_LESS: *result = a < b; break;
  case LSDL_AT_MOST: *result = a <= b; break;
  case LSDL_GREATER: *result = a > b; break;
  case LSDL_AT_LEAST: *result = a >= b; break;
  }
  return lsdl_abs(*result) < LSDL_UNBOUNDED / 2 ? LSDL_OK : LSDL_OVERFLOW;
}

lsdl_status lsdl_evaluate(const lsdl_node *nodes, const int64_t *values, lsdl_wide *results) {
  for (int32_t i = nodes->size - 1; i >= 0; i--) {
    lsdl_status status = LSDL_OK;
    if (nodes[i].op == LSDL_CONSTANT) results[i] = nodes[i].value;
    else if (nodes[i].op == LSDL_VARIABLE) results[i] = values[nodes[i].value];
    else
      status = lsdl_apply(nodes[i].op, results[i + 1], results[lsdl_last_operand(nodes, i)],
                          &results[i]);
    if (status != LSDL_OK) return status;
  }
  return LSDL_OK;
}
