#include "constraints/post.h"

#include <stdlib.h>
#include <string.h>

static const lsdl_registration registry[] = {
    {"in", 2, lsdl_post_in},         {"all_different", 1, lsdl_post_all_different},
    {"tables", 3, lsdl_post_tables}, {"illegal", 2, lsdl_post_illegal},
    {"among", 4, lsdl_post_among},
};

const lsdl_registration *lsdl_registration_of(const char *name) {
  for (int32_t i = 0; name && i < LSDL_LENGTH(registry); i++)
    if (!strcmp(name, registry[i].name)) return &registry[i];
  const lsdl_registration *groups[] = {lsdl_assignment_registry, lsdl_scheduling_registry,
                                       lsdl_sequence_registry};
  for (int32_t i = 0; name && i < LSDL_LENGTH(groups); i++)
    for (const lsdl_registration *entry = groups[i]; entry->name; entry++)
      if (!strcmp(name, entry->name)) return entry;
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

bool lsdl_post_in(lsdl_store *store, const lsdl_operands *lists) {
  lsdl_operand subject = lists[0].at[0];
  lsdl_interval *intervals = lsdl_scratch(store, lists[1].count / 2, sizeof *intervals);
  if (!intervals) return false;
  int32_t count = 0;
  for (int32_t i = 0; i < lists[1].count; i += 2) {
    lsdl_interval next = {lsdl_widen(lists[1].at[i].value), lsdl_widen(lists[1].at[i + 1].value)};
    if (subject.var == LSDL_NO_VAR && next.low <= subject.value && subject.value <= next.high)
      return true;
    if (next.low <= next.high) intervals[count++] = next;
  }
  qsort(intervals, (size_t)count, sizeof *intervals, lsdl_compare_intervals);
  return subject.var != LSDL_NO_VAR && lsdl_keep_intervals(store, subject.var, intervals, count);
}
