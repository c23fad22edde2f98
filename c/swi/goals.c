#include "swi/goals.h"

#include "constraints/extensional/predicate.h"
#include "swi/terms.h"

struct lsdl_goal {
  lsdl_oracle oracle;
  lsdl_cleanup cleanup;
  lsdl_session *session;
  atom_t key;
  record_t template;
  lsdl_goal *next; /* an older one in its bucket */
};

/* Set once, when the library loads. */
static predicate_t template_predicate, holds_predicate, guess_predicate;

void lsdl_install_goals(void) {
  template_predicate = PL_predicate("template", 4, "lsdl_predicates");
  holds_predicate = PL_predicate("holds", 2, "lsdl_predicates");
  guess_predicate = PL_predicate("guess", 3, "lsdl_predicates");
}

static lsdl_status ask(const lsdl_oracle *oracle, const int64_t *values, bool guess) {
  const lsdl_goal *goal = (const lsdl_goal *)oracle;
  guess &= !(goal->session->engine.search_start > 0);
  fid_t frame = PL_exception(0) ? 0 : PL_open_foreign_frame();
  term_t arguments = frame ? PL_new_term_refs(3) : 0;
  lsdl_status status =
      lsdl_prolog_status(arguments && PL_recorded(goal->template, arguments) &&
                         lsdl_unify_integers(arguments + 1, values, oracle->arity) &&
                         PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION,
                                           guess ? guess_predicate : holds_predicate, arguments));
  if (status == LSDL_OK && !PL_is_variable(arguments + 2)) status = LSDL_OVERFLOW;
  if (frame) (status == LSDL_RAISED ? PL_close_foreign_frame : PL_discard_foreign_frame)(frame);
  goal->session->goals.raised |= status == LSDL_RAISED;
  return status;
}

static lsdl_goal **bucket_of(lsdl_session *session, atom_t key) {
  return &session->goals.buckets[lsdl_mix(key) % LSDL_GOAL_BUCKETS];
}

static void drop_goal(void *self) {
  lsdl_goal *goal = self, **bucket = bucket_of(goal->session, goal->key);
  assert(*bucket == goal);
  *bucket = goal->next;
  lsdl_forget(&goal->oracle);
  if (goal->template) PL_erase(goal->template);
  PL_unregister_atom(goal->key);
}

/* NULL on a fault. */
static lsdl_goal *goal_of(lsdl_call *call, atom_t key, term_t template, int32_t arity) {
  lsdl_goal **bucket = bucket_of(call->session, key), *goal = *bucket;
  while (goal && goal->key != key) goal = goal->next;
  if (goal) return goal;
  if (!(goal = lsdl_keep(call->store, 1, sizeof *goal)) ||
      !lsdl_trail(call->store, (lsdl_undo){LSDL_UNDO_CLEANUP, .cleanup = &goal->cleanup}))
    return NULL;
  call->session->goals.host.ask = ask;
  *goal = (lsdl_goal){{&call->session->goals.host, call->store, .arity = arity},
                      {drop_goal, goal},
                      call->session,
                      key,
                      PL_record(template),
                      *bucket};
  PL_register_atom(key);
  *bucket = goal;
  return goal->template || lsdl_fault(call->store, LSDL_NO_MEMORY) ? goal : NULL;
}

bool lsdl_post_goal(lsdl_call *call, term_t form) {
  enum { GOAL, VARIABLES, TEMPLATE, KEY, ARGUMENTS };
  term_t arguments = PL_new_term_refs(ARGUMENTS);
  atom_t key;
  lsdl_operands tuple;
  if (!arguments || !PL_get_arg(1, form, arguments + GOAL) ||
      !PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG, template_predicate, arguments) ||
      !PL_get_atom_ex(arguments + KEY, &key))
    return lsdl_fault(call->store, LSDL_RAISED);
  if (!lsdl_get_operands(call, arguments + VARIABLES, &tuple)) return false;
  lsdl_goal *goal = goal_of(call, key, arguments + TEMPLATE, tuple.count);
  PL_reset_term_refs(arguments);
  return goal && lsdl_post_predicate(call->store, &goal->oracle, tuple.at);
}
