/* The size of a term as a tree, which shared subterms can make far larger than it is in memory. */
#include "swi/predicates.h"
#include "swi/terms.h"

enum { MAX_NODES = 1 << 24, NODES_PER_POLL = 1 << 16 };

/* Term references, which are handed out consecutively, are the stack of subterms still to count. */
static bool count_nodes(term_t root, term_t bottom) {
  term_t top = bottom, last = bottom;
  for (int32_t count = 1; top >= bottom; count++) {
    size_t arity = 0;
    if (count == LSDL_CYCLE_CHECK_AT && !PL_is_acyclic(root)) return false;
    if (count > MAX_NODES) return PL_resource_error("expression_size");
    if (!(count % NODES_PER_POLL) && PL_handle_signals() < 0) return false;
    if (!PL_get_compound_name_arity_sz(top, NULL, &arity)) arity = 0;
    while (last + 1 < top + arity)
      if (!(last = PL_new_term_ref())) return false;
    for (size_t place = 1; place <= arity; place++) _PL_get_arg_sz(place, top, top + arity - place);
    top = top + arity - 1;
  }
  return true;
}

bool lsdl_is_tree(term_t term) {
  term_t bottom = PL_copy_term_ref(term);
  if (!bottom || !count_nodes(term, bottom)) return false;
  PL_reset_term_refs(bottom);
  return true;
}

static foreign_t is_tree_(term_t term) { return lsdl_is_tree(term); }

static foreign_t is_small_truth_(term_t term) { return lsdl_is_small_truth(term); }

void lsdl_install_sizes(void) {
  LSDL_REGISTER(is_tree_, 1);
  LSDL_REGISTER(is_small_truth_, 1);
}
