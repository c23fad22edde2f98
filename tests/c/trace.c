#include "trace.h"

#include <inttypes.h>
#include <stdio.h>

void print_domain(const lsdl_store *store, lsdl_var x) {
  printf("X%d in", x);
  LSDL_EACH_RUN(run, lsdl_dom(store, x)) { printf(" %" PRId64 "..%" PRId64, run.low, run.high); }
  printf("\n");
}

static void print_operand(lsdl_operand operand) {
  if (operand.var == LSDL_NO_VAR) printf(" %" PRId64, operand.value);
  else printf(" X%d", operand.var);
}

void print_post(const instance *c, const lsdl_operand *operands, bool eager) {
#define OPERATOR_TEXT(name, ...) [LSDL_##name] = #name,
  static const char *const names[] = {LSDL_OPERATORS(OPERATOR_TEXT)};
  printf("%s %s", eager ? "eager" : "lazy", c->specimen->name);
  for (int32_t i = 0; i < c->arity; i++) print_operand(operands[i]);
  printf(":");
  for (int32_t i = 0; i < c->number_count; i++) printf(" %" PRId64, c->numbers[i]);
  for (const lsdl_node *node = c->nodes; node < c->nodes + c->node_count; node++) {
    if (node->op == LSDL_VARIABLE) print_operand(operands[node->value]);
    else if (node->op == LSDL_CONSTANT) printf(" %" PRId64, node->value);
    else printf(" %s", names[node->op]);
  }
  printf("\n");
}
