/* Rewriting expression trees. */
#include "constraints/arithmetic/expression.h"

#include <string.h>

static bool same_tree(const lsdl_node *a, const lsdl_node *b) {
  return a->size == b->size && !memcmp(a, b, (size_t)a->size * sizeof *a);
}

/* Whether an operator compares or subtracts one tree, which always has a value, and itself. */
static bool cancels(lsdl_operator op, const lsdl_node *operands) {
  if ((op != LSDL_SUBTRACT && !lsdl_is_comparison(op)) ||
      !same_tree(operands, operands + operands->size))
    return false;
  for (int32_t i = 0; i < operands->size; i++)
    if (operands[i].op >= LSDL_QUOTIENT) return false;
  return true;
}

lsdl_node *lsdl_fold_constants(lsdl_store *store, lsdl_node *nodes, int32_t count) {
  lsdl_node *top = nodes + count;
  for (int32_t i = count - 1; i >= 0; i--) {
    lsdl_node node = {nodes[i].op, 1, nodes[i].value};
    int32_t operands = lsdl_operand_count(node.op);
    lsdl_wide value = 0;
    lsdl_status status;
    if (node.op == LSDL_VARIABLE && lsdl_is_fixed(lsdl_dom(store, (lsdl_var)node.value))) {
      node = (lsdl_node){LSDL_CONSTANT, 1, lsdl_dom(store, (lsdl_var)node.value)->min};
    } else if (operands && top->op == LSDL_CONSTANT && top[operands - 1].op == LSDL_CONSTANT &&
               (status = lsdl_apply(node.op, top->value, top[operands - 1].value, &value)) !=
                   LSDL_FAILED) {
      if (status == LSDL_OVERFLOW || !lsdl_is_value(value))
        return lsdl_fault(store, LSDL_OVERFLOW), NULL;
      node = (lsdl_node){LSDL_CONSTANT, 1, (int64_t)value};
      top += operands;
    } else if (cancels(node.op, top)) {
      lsdl_apply(node.op, 0, 0, &value);
      node = (lsdl_node){LSDL_CONSTANT, 1, (int64_t)value};
      top += 2 * (ptrdiff_t)top->size;
    } else if (node.op == LSDL_MULTIPLY && same_tree(top, top + top->size)) {
      int32_t size = top->size;
      top = memmove(top + size - 1, top, (size_t)size * sizeof *top);
      top[size] = (lsdl_node){LSDL_CONSTANT, 1, 2};
      node = (lsdl_node){LSDL_POWER, size + 2, 0};
    } else if (operands) {
      node.size += top->size + (operands == 2 ? top[top->size].size : 0);
    }
    *--top = node;
  }
  return top;
}

int32_t lsdl_count_variable_nodes(const lsdl_node *nodes) {
  int32_t count = 0;
  for (int32_t i = 0; i < nodes->size; i++) count += nodes[i].op == LSDL_VARIABLE;
  return count;
}

lsdl_node *lsdl_equation(lsdl_store *store, lsdl_var x, lsdl_operator op, const lsdl_node *tree) {
  if (x == LSDL_NO_VAR) return NULL;
  lsdl_node *nodes = lsdl_scratch(store, (int64_t)tree->size + 2, sizeof *nodes);
  if (!nodes) return NULL;
  nodes[0] = (lsdl_node){op, tree->size + 2, 0};
  nodes[1] = (lsdl_node){LSDL_VARIABLE, 1, x};
  memcpy(nodes + 2, tree, (size_t)tree->size * sizeof *tree);
  return nodes;
}
