/* Tests on long lists, which take a fraction of the time that Prolog would. */
#include "swi/predicates.h"
#include "swi/terms.h"

static foreign_t integer_rows_(term_t rows) {
  term_t tail = PL_new_term_refs(3), row = tail + 1, cell = tail + 2;
  if (!tail || !PL_put_term(tail, rows) || PL_skip_list(rows, 0, NULL) != PL_LIST) return FALSE;
  while (PL_get_list(tail, row, tail)) {
    if (PL_skip_list(row, 0, NULL) != PL_LIST) return FALSE;
    while (PL_get_list(row, cell, row))
      if (!PL_is_integer(cell)) return FALSE;
  }
  return TRUE;
}

static foreign_t operands_(term_t list) {
  term_t tail = PL_new_term_refs(2), head = tail + 1;
  if (!tail || !PL_put_term(tail, list) || PL_skip_list(list, 0, NULL) != PL_LIST) return FALSE;
  while (PL_get_list(tail, head, tail))
    if (!PL_is_variable(head) && !PL_is_integer(head)) return FALSE;
  return TRUE;
}

static foreign_t enrolled_(term_t list, term_t token) {
  term_t tail = PL_new_term_refs(4), head = tail + 1;
  if (!tail || !PL_put_term(tail, list)) return FALSE;
  while (PL_get_list(tail, head, tail))
    if (!lsdl_get_index_term(head, token, tail + 2)) return FALSE;
  return TRUE;
}

static foreign_t unattributed_(term_t list) {
  term_t tail = PL_new_term_refs(2), head = tail + 1;
  if (!tail || !PL_put_term(tail, list)) return FALSE;
  while (PL_get_list(tail, head, tail))
    if (PL_is_attvar(head)) return FALSE;
  return TRUE;
}

void lsdl_install_lists(void) {
  LSDL_REGISTER(integer_rows_, 1);
  LSDL_REGISTER(operands_, 1);
  LSDL_REGISTER(enrolled_, 2);
  LSDL_REGISTER(unattributed_, 1);
}
