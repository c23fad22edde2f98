/* What the interactive mode cannot do in Prolog. */
#include "swi/predicates.h"

#include <SWI-Stream.h>

static foreign_t call_absorbing_(term_t goal, term_t ball) {
  qid_t query = PL_open_query(NULL, PL_Q_CATCH_EXCEPTION, PL_predicate("call", 1, "system"), goal);
  if (!query) return FALSE;
  if (PL_next_solution(query)) return (foreign_t)PL_cut_query(query);
  term_t raised = PL_exception(query);
  record_t kept = raised ? PL_record(raised) : 0;
  (void)PL_close_query(query);
  if (!kept) return FALSE;
  PL_clear_exception();
  /* An abort at the prompt leaves an error, which would read as the end of input. */
  Sclearerr(Suser_input);
  term_t copy = PL_new_term_ref();
  bool unified = copy && PL_recorded(kept, copy) && PL_unify(ball, copy);
  PL_erase(kept);
  return unified;
}

void lsdl_install_toplevel(void) { LSDL_REGISTER(call_absorbing_, 2); }
