#include "constraints/post.h"

#include "base/sort.h"

bool lsdl_add_sequence(lsdl_store *store, lsdl_constraint *c, const lsdl_kind *with_repeats) {
  int64_t *variables = lsdl_scratch(store, c->arity, sizeof *variables);
  if (!variables) return false;
  for (int32_t i = 0; i < c->arity; i++) variables[i] = c->scope[i];
  if (lsdl_sort_distinct(variables, c->arity) < c->arity) c->kind = with_repeats;
  return lsdl_add_constraint(store, c);
}
