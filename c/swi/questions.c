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

static lsdl_status answer_core(const lsdl_request *r, term_t list, int64_t conflicts,
                               term_t result) {
  lsdl_call *call = r->call;
  int32_t count;
  lsdl_var *truths = lsdl_get_variables(call, list, &count);
  if (!truths) return lsdl_outcome(call->store, false);
  lsdl_status status = lsdl_find_core(call->engine, &r->options, conflicts, truths, &count);
  if (status != LSDL_OK) return status;
  term_t tail = PL_copy_term_ref(result), head = PL_new_term_ref();
  bool unified = tail && head;
  for (int32_t i = 0; unified && i < count; i++)
    unified = lsdl_get_host(r->table, truths[i], r->table + 1) && PL_unify_list(tail, head, tail) &&
              PL_unify(head, r->table + 1);
  return lsdl_prolog_status(unified && PL_unify_nil(tail));
}

static foreign_t core_(term_t state, term_t variables, term_t truths, term_t effort,
                       term_t settings, term_t result) {
  lsdl_call call;
  lsdl_request r;
  int64_t conflicts;
  if (!PL_get_int64_ex(effort, &conflicts) || !lsdl_enter(state, &call)) return FALSE;
  lsdl_status status = lsdl_read_request(&call, variables, settings, &r);
  if (status == LSDL_OK) status = answer_core(&r, truths, conflicts, result);
  return conclude(&call, status, result);
}

void lsdl_install_questions(void) {
  LSDL_REGISTER(possible_, 4);
  LSDL_REGISTER(core_, 6);
}
