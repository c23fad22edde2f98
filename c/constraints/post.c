#include "constraints/post.h"

#include <string.h>

static const lsdl_registration registry[] = {
    {"in", 2, lsdl_post_in},
    {"reified_in", 3, lsdl_post_reified_in},
    {"all_different", 1, lsdl_post_all_different},
    {"tables", 3, lsdl_post_tables},
    {"illegal", 2, lsdl_post_illegal},
    {"among", 4, lsdl_post_among},
    {"all_distinct", 1, lsdl_post_all_distinct},
    {"element", 3, lsdl_post_element},
    {"cardinality", 4, lsdl_post_cardinality},
    {"circuit", 1, lsdl_post_circuit},
    {"serialized", 2, lsdl_post_serialized},
    {"cumulative", 5, lsdl_post_cumulative},
    {"disjoint2", 4, lsdl_post_disjoint2},
    {"automaton", 4, lsdl_post_automaton},
    {"lex", 3, lsdl_post_lex},
    {"wish", 2, lsdl_post_wish},
};

const lsdl_registration *lsdl_registration_of(const char *name) {
  for (int32_t i = 0; name && i < LSDL_LENGTH(registry); i++)
    if (!strcmp(name, registry[i].name)) return &registry[i];
  return NULL;
}

lsdl_var lsdl_variable_of(lsdl_store *store, lsdl_operand operand) {
  if (operand.var != LSDL_NO_VAR) return operand.var;
  lsdl_var x = lsdl_new_variable(store, true);
  return x != LSDL_NO_VAR && lsdl_fix(store, x, operand.value) ? x : LSDL_NO_VAR;
}

void lsdl_resolve_operands(const lsdl_store *store, lsdl_operands operands) {
  for (int32_t i = 0; i < operands.count; i++) {
    lsdl_var x = operands.at[i].var;
    if (x != LSDL_NO_VAR && lsdl_is_fixed(lsdl_dom(store, x)))
      operands.at[i] = (lsdl_operand){LSDL_NO_VAR, lsdl_dom(store, x)->min};
  }
}
