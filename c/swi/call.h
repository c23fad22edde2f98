/* One call from Prolog into a thread's engine.
 *
 * Prolog backtracks without telling C. Its state term (see lsdl/kernel/state.pl) holds the height
 * that the C trail should have, so each call first backtracks to that height, and ends by recording
 * the new one with a binding that Prolog will undo. */
#ifndef LSDL_CALL_H
#define LSDL_CALL_H

#include "constraints/logic/capture.h"
#include "swi/goals.h"
#include "swi/watching.h"

#include <SWI-Prolog.h>

/* As a status, this also stands for any pending Prolog exception. */
#define LSDL_RAISED LSDL_INTERRUPTED

typedef struct {
  lsdl_engine engine;
  lsdl_watch watch;
  lsdl_goals goals;
  bool reporting;       /* some variable is, or was, reported */
  bool cramped;         /* memory ran out, and Prolog may since have backtracked to make room */
  bool busy;            /* in a call; a signal handler may try to start another */
  int64_t binding_work; /* spent on single bindings since all of them were last looked for */
} lsdl_session;

typedef struct lsdl_call {
  lsdl_session *session;
  lsdl_engine *engine;
  lsdl_store *store;
  term_t state, next_mark;
  term_t token;
  int32_t height;        /* on entry */
  int32_t constraints;   /* their number on entry */
  lsdl_capture *capture; /* if set, terms are read with stand-ins for their variables */
  bool met_stranger;     /* a term had a variable that is not in this store */
} lsdl_call;

void lsdl_install_calls(void);

/* Unifies with a blob that owns a new session. */
bool lsdl_unify_session(term_t blob, const lsdl_options *defaults);

/* Frees the blob's session now, unless it is in a call. */
void lsdl_close_session(term_t blob);

/* NULL with an exception. */
lsdl_session *lsdl_session_of(term_t state);

/* False with an exception. Otherwise the call must end with lsdl_leave. */
bool lsdl_enter(term_t state, lsdl_call *call);

/* The same for a call that reads no bounds, so that propagation may stay owed. */
bool lsdl_enter_owing(term_t state, lsdl_call *call);

/* Succeeds, fails or raises as the status says. */
foreign_t lsdl_leave(lsdl_call *call, lsdl_status status);

/* The status of a function of the foreign interface. */
static inline lsdl_status lsdl_prolog_status(bool succeeded) {
  return succeeded ? LSDL_OK : PL_exception(0) ? LSDL_RAISED : LSDL_FAILED;
}

/* For the rest of the call. */
static inline void lsdl_limit_memory(const lsdl_call *call, const lsdl_options *options) {
  call->store->heap.limit = (size_t)LSDL_MAX(options->memory_limit, 1);
  call->store->heap.refused = false;
}

bool lsdl_in_batch(const lsdl_call *call);

/* Whether the call is a step of atomically/2, which ends with repair_/2. */
bool lsdl_in_atomic_change(const lsdl_call *call);

/* Whether Prolog holds constraints on integers that are too large for the store. */
bool lsdl_has_suspended(const lsdl_call *call);

/* Makes table the term whose argument x + 1 is the Prolog side of variable x. */
void lsdl_get_table(const lsdl_call *call, term_t table);

/* False if the table ends before x, which is then auxiliary. */
static inline bool lsdl_get_host(term_t table, lsdl_var x, term_t host) {
  return PL_get_arg((size_t)x + 1, table, host);
}

/* Reads the index of a store variable. */
bool lsdl_get_index(const lsdl_call *call, term_t index, lsdl_var *x);

/* Unifies with Index-Value pairs for Prolog's variables that this call has fixed, and
 * Index-narrowed for the reported ones that it has narrowed. */
bool lsdl_unify_fixed(const lsdl_call *call, term_t pairs);

#endif
