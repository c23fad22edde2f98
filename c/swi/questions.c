/* Predicates for the questions of solve/questions.h. They leave the store as it was. */
#include "solve/questions.h"

#include "store/propagate.h"
#include "swi/predicates.h"
#include "swi/searching.h"
#include "swi/terms.h"

static bool unify_ranges(term_t list, const lsdl_ranges *ranges, term_t scratch) {
  term_t tail = scratch, head = scratch + 1;
  if (!PL_put_term(tail, list)) return false;
  LSDL_EACH(const lsdl_range, range, *ranges) {
    if (!PL_unify_list(tail, head, tail) || !lsdl_unify_bound(head, range->low) ||
        !PL_unify_list(tail, head, tail) || !lsdl_unify_bound(head, range->high))
      return false;
  }
  return PL_unify_nil(tail);
}

static bool unify_prospects(const lsdl_prospect *prospects, int32_t count, term_t result) {
  term_t allowed = PL_new_term_refs(5), open = allowed + 1, head = allowed + 2;
  if (!allowed ||
      !PL_unify_term(result, PL_FUNCTOR_CHARS, "values", 2, PL_TERM, allowed, PL_TERM, open))
    return false;
  for (const lsdl_prospect *p = prospects; p < prospects + count; p++)
    if (!PL_unify_list(allowed, head, allowed) || !unify_ranges(head, &p->allowed, head + 1) ||
        !PL_unify_list(open, head, open) || !unify_ranges(head, &p->open, head + 1))
      return false;
  return PL_unify_nil(allowed) && PL_unify_nil(open);
}

static lsdl_status answer_possible(const lsdl_request *r, term_t result) {
  lsdl_store *store = r->call->store;
  lsdl_prospect *prospects = lsdl_alloc(&store->heap, (size_t)r->count + 1, sizeof *prospects);
  if (!prospects) return LSDL_NO_MEMORY;
  for (int32_t i = 0; i < r->count; i++) prospects[i].x = r->variables[i];
  lsdl_status status = lsdl_find_possible(r->call->engine, &r->options, prospects, r->count);
  if (status == LSDL_OK) status = lsdl_prolog_status(unify_prospects(prospects, r->count, result));
  for (lsdl_prospect *p = prospects; p < prospects + r->count; p++)
    LSDL_RELEASE(&store->heap, p->allowed), LSDL_RELEASE(&store->heap, p->open);
  lsdl_free(&store->heap, prospects);
  return status;
}

static foreign_t conclude(lsdl_call *call, lsdl_status status, term_t result) {
  lsdl_engine_backtrack(call->engine, call->height);
  if (status == LSDL_LIMIT) status = lsdl_prolog_status(PL_unify_atom_chars(result, "unknown"));
  return lsdl_leave(call, status);
}

static foreign_t possible_(term_t state, term_t variables, term_t settings, term_t result) {
  lsdl_call call;
  lsdl_request r;
  if (!lsdl_enter(state, &call)) return FALSE;
  lsdl_status status = lsdl_read_request(&call, variables, settings, &r);
  if (status == LSDL_OK) status = lsdl_outcome(call.store, lsdl_awaken(call.store));
  if (status == LSDL_OK)
    status = r.hooked ? lsdl_prolog_status(PL_unify_atom_chars(result, "hooked"))
                      : answer_possible(&r, result);
  return conclude(&call, status, result);
}

/* Places count from 1 in Prolog. */
static bool unify_places(term_t list, const int32_t *places, int32_t count) {
  term_t tail = PL_copy_term_ref(list), head = PL_new_term_ref();
  if (!tail || !head) return false;
  for (int32_t i = 0; i < count; i++)
    if (!PL_unify_list(tail, head, tail) || !PL_unify_integer(head, places[i] + 1)) return false;
  return PL_unify_nil(tail);
}

static lsdl_status answer_core(const lsdl_request *r, const lsdl_var *switches, int32_t count,
                               term_t result) {
  lsdl_store *store = r->call->store;
  lsdl_guilt *guilt = lsdl_scratch(store, count, sizeof *guilt);
  int32_t *places = lsdl_scratch(store, count, sizeof *places), found = 0;
  term_t list = PL_new_term_ref();
  if (!guilt || !places || !list) return LSDL_NO_MEMORY;
  lsdl_status status = lsdl_find_core(r->call->engine, &r->options, switches, count, guilt);
  if (status == LSDL_OK) return lsdl_prolog_status(PL_unify_atom_chars(result, "solution"));
  if (status != LSDL_FAILED) return status;
  bool minimal = true;
  for (int32_t i = 0; i < count; i++)
    if (guilt[i] != LSDL_CLEARED) places[found++] = i, minimal &= guilt[i] == LSDL_NEEDED;
  return lsdl_prolog_status(unify_places(list, places, found) &&
                            PL_unify_term(result, PL_FUNCTOR_CHARS,
                                          minimal ? "minimal" : "conflicting", 1, PL_TERM, list));
}

static bool unify_sets(term_t result, const char *name, const lsdl_ids *sets) {
  term_t tail = PL_new_term_refs(2), head = tail + 1;
  if (!tail || !PL_unify_term(result, PL_FUNCTOR_CHARS, name, 1, PL_TERM, tail)) return false;
  for (int32_t first = 0, end = 0; end < sets->count; end++) {
    if (sets->at[end] >= 0) continue;
    if (!PL_unify_list(tail, head, tail) || !unify_places(head, sets->at + first, end - first))
      return false;
    first = end + 1;
  }
  return PL_unify_nil(tail);
}

static lsdl_status answer_corrections(const lsdl_request *r, const lsdl_var *switches,
                                      int32_t count, int64_t most, term_t result) {
  lsdl_ids sets = {0};
  lsdl_status status =
      lsdl_find_corrections(r->call->engine, &r->options, switches, count, most, &sets);
  if (status == LSDL_OK || status == LSDL_LIMIT)
    status =
        lsdl_prolog_status(unify_sets(result, status == LSDL_OK ? "complete" : "partial", &sets));
  LSDL_RELEASE(&r->call->store->heap, sets);
  return status;
}

static lsdl_status answer_switches(const lsdl_request *r, term_t list, term_t question,
                                   term_t result) {
  lsdl_store *store = r->call->store;
  lsdl_operands operands;
  int64_t most;
  if (r->hooked) return LSDL_LIMIT;
  lsdl_var *switches = lsdl_get_operands(r->call, list, &operands)
                           ? lsdl_scratch(store, operands.count, sizeof *switches)
                           : NULL;
  bool read = switches;
  for (int32_t i = 0; read && i < operands.count; i++)
    read = (switches[i] = lsdl_variable_of(store, operands.at[i])) != LSDL_NO_VAR;
  lsdl_status status = lsdl_outcome(store, read && lsdl_awaken(store));
  if (status != LSDL_OK || !switches) return status;
  return PL_get_int64(question, &most)
             ? answer_corrections(r, switches, operands.count, most, result)
             : answer_core(r, switches, operands.count, result);
}

static foreign_t switches_(term_t state, term_t variables, term_t switches, term_t question,
                           term_t settings, term_t result) {
  lsdl_call call;
  lsdl_request r;
  if (!lsdl_enter(state, &call)) return FALSE;
  lsdl_status status = lsdl_read_request(&call, variables, settings, &r);
  if (status == LSDL_OK) status = answer_switches(&r, switches, question, result);
  return conclude(&call, status == LSDL_OVERFLOW ? LSDL_LIMIT : status, result);
}

void lsdl_install_questions(void) {
  LSDL_REGISTER(possible_, 4);
  LSDL_REGISTER(switches_, 6);
}
