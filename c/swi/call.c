#include "swi/call.h"

#include "store/propagate.h"

#include <SWI-Stream.h>
#include <stdlib.h>

enum {
  STATE_ENGINE = 1,
  STATE_TOKEN,
  STATE_MARK,
  STATE_TABLE,
  STATE_BATCH,
  STATE_DEFERRED,
  STATE_SUSPENDED = 8,
  STATE_ARITY = 10
};

/* Set once, when the library loads. */
static functor_t state_functor, mark_functor, pair_functor;
static atom_t true_atom;

void lsdl_install_calls(void) {
  state_functor = PL_new_functor(PL_new_atom("state"), STATE_ARITY);
  mark_functor = PL_new_functor(PL_new_atom("mark"), 2);
  true_atom = PL_new_atom("true");
  pair_functor = PL_new_functor(PL_new_atom("-"), 2);
}

static void free_session(lsdl_session *session) {
  LSDL_RELEASE(&session->engine.store.heap, session->watch.trace.numbers);
  lsdl_engine_release(&session->engine);
  free(session);
}

/* What a blob points to. It outlives a session that is closed before atom garbage collection. */
typedef struct {
  lsdl_session *session;
} handle;

static int release_blob(atom_t blob) {
  handle *own = *(handle **)PL_blob_data(blob, NULL, NULL);
  if (own->session) free_session(own->session);
  free(own);
  return TRUE;
}

static int write_blob(IOSTREAM *out, atom_t blob, int flags) {
  (void)flags;
  return Sfprintf(out, "<lsdl_engine>(%p)", *(void **)PL_blob_data(blob, NULL, NULL)) >= 0;
}

static PL_blob_t session_blob = {.magic = PL_BLOB_MAGIC,
                                 .flags = PL_BLOB_UNIQUE,
                                 .name = "lsdl_engine",
                                 .release = release_blob,
                                 .write = write_blob};

static bool interrupted(void) { return PL_exception(0) || PL_handle_signals() < 0; }

bool lsdl_unify_session(term_t blob, const lsdl_options *defaults) {
  lsdl_session *session = calloc(1, sizeof *session);
  if (!session) return PL_resource_error("memory");
  handle *own = lsdl_engine_init(&session->engine, defaults) ? malloc(sizeof *own) : NULL;
  if (!own) {
    free_session(session);
    return PL_resource_error("memory");
  }
  session->engine.store.meter.interrupted = interrupted;
  session->watch.engine = &session->engine;
  own->session = session;
  return PL_unify_blob(blob, (void *)&own, sizeof(handle *), &session_blob);
}

static handle *get_handle(term_t blob) {
  void *data;
  PL_blob_t *type;
  return PL_get_blob(blob, &data, NULL, &type) && type == &session_blob ? *(handle **)data : NULL;
}

void lsdl_close_session(term_t blob) {
  handle *own = get_handle(blob);
  if (!own || !own->session || own->session->busy) return;
  free_session(own->session);
  own->session = NULL;
}

/* Raises error(Kind(What), Context(_)); lsdl/kernel/messages.pl explains each context. */
static bool raise_simple(const char *kind, const char *what, const char *context) {
  term_t error = PL_new_term_ref();
  return error &&
         PL_unify_term(error, PL_FUNCTOR_CHARS, "error", 2, PL_FUNCTOR_CHARS, kind, 1, PL_CHARS,
                       what, PL_FUNCTOR_CHARS, context, 1, PL_VARIABLE) &&
         PL_raise_exception(error);
}

/* The marks form a chain whose open end follows the current height. */
static bool read_height(lsdl_call *call, term_t scratch) {
  bool found = false;
  _PL_get_arg(STATE_MARK, call->state, call->next_mark);
  while (PL_is_functor(call->next_mark, mark_functor)) {
    _PL_get_arg(1, call->next_mark, scratch);
    found = PL_get_integer(scratch, &call->height);
    _PL_get_arg(2, call->next_mark, call->next_mark);
  }
  return found && call->height >= 0 && call->height <= call->store->trail.count;
}

static lsdl_session *get_session(term_t state, term_t blob) {
  if (!blob) return NULL;
  bool is_state = PL_is_functor(state, state_functor) && PL_get_arg(STATE_ENGINE, state, blob);
  const handle *own = is_state ? get_handle(blob) : NULL;
  if (own && own->session) return own->session;
  PL_type_error("lsdl_state", state);
  return NULL;
}

lsdl_session *lsdl_session_of(term_t state) { return get_session(state, PL_new_term_ref()); }

bool lsdl_enter_owing(term_t state, lsdl_call *call) {
  term_t argument = PL_new_term_refs(3);
  lsdl_session *session = get_session(state, argument);
  if (!session) return false;
  *call = (lsdl_call){session, &session->engine,          &session->engine.store,
                      state,   .next_mark = argument + 1, .token = argument + 2};
  _PL_get_arg(STATE_TOKEN, state, call->token);
  if (session->busy) return PL_permission_error("reenter", "lsdl_engine", argument);
  if (!read_height(call, argument)) return PL_existence_error("lsdl_state", state);
  session->busy = true;
  lsdl_limit_memory(call, &call->engine->defaults);
  lsdl_engine_backtrack(call->engine, call->height);
  if (session->cramped) lsdl_searcher_trim(call->engine->searcher), lsdl_store_trim(call->store);
  if (session->cramped) lsdl_prover_release(&call->engine->prover);
  session->cramped = false;
  call->constraints = call->store->constraints.count, call->store->culprit = NULL;
  return true;
}

/* Most calls cannot hand a binding or a failure to Prolog. One of those is left for later. */
static lsdl_status pay_quietly(lsdl_call *call) {
  lsdl_store *store = call->store;
  lsdl_status status = lsdl_outcome(store, lsdl_pay(store));
  bool quiet = status == LSDL_OK;
  for (int32_t i = call->height; quiet && i < store->trail.count; i++)
    quiet = lsdl_fixed_by(store, i) == LSDL_NO_VAR;
  if (!quiet) lsdl_engine_backtrack(call->engine, call->height);
  store->culprit = NULL;
  return status == LSDL_FAILED || status == LSDL_OVERFLOW ? LSDL_OK : status;
}

bool lsdl_enter(term_t state, lsdl_call *call) {
  if (!lsdl_enter_owing(state, call)) return false;
  return !lsdl_owes(call->store) ||
         (lsdl_leave(call, pay_quietly(call)) && lsdl_enter_owing(state, call));
}

static bool record_height(const lsdl_call *call) {
  int32_t height = call->store->trail.count;
  if (height == call->height) return true;
  if (!PL_unify_functor(call->next_mark, mark_functor)) return false;
  _PL_get_arg(1, call->next_mark, call->next_mark);
  return PL_unify_integer(call->next_mark, height);
}

foreign_t lsdl_leave(lsdl_call *call, lsdl_status status) {
  if (call->store->meter.watch && !lsdl_stop_watching(&call->session->watch)) status = LSDL_RAISED;
  /* A search may find its answer between a signal and its next look at the meter. */
  if (PL_exception(0)) status = LSDL_RAISED;
  if (call->session->goals.raised) lsdl_searcher_reset(call->engine->searcher);
  call->session->busy = call->session->goals.raised = false;
  call->store->fault = LSDL_OK, call->engine->prover.branching = NULL;
  lsdl_arena_rewind(&call->store->scratch, 0);
  if (status == LSDL_OK) return record_height(call);
  lsdl_engine_backtrack(call->engine, call->height);
  call->session->cramped |= status == LSDL_NO_MEMORY;
  switch (status) {
  case LSDL_LIMIT:
    return raise_simple("resource_error", call->engine->timed_out ? "time_limit" : "max_iterations",
                        "lsdl_gave_up");
  case LSDL_NO_MEMORY:
    return call->store->heap.refused ? raise_simple("resource_error", "memory", "lsdl_memory_limit")
                                     : PL_resource_error("memory") != 0;
  case LSDL_OVERFLOW: return raise_simple("representation_error", "max_integer", "lsdl_range");
  case LSDL_CHECK_FAILED: return raise_simple("system_error", "lsdl", "lsdl_wrong_solution");
  default: return FALSE;
  }
}

bool lsdl_in_batch(const lsdl_call *call) {
  term_t flag = PL_new_term_ref();
  atom_t value;
  if (flag) _PL_get_arg(STATE_BATCH, call->state, flag);
  return flag && PL_get_atom(flag, &value) && value == true_atom;
}

bool lsdl_in_atomic_change(const lsdl_call *call) {
  term_t deferred = PL_new_term_ref();
  if (deferred) _PL_get_arg(STATE_DEFERRED, call->state, deferred);
  return deferred && PL_is_list(deferred);
}

bool lsdl_has_suspended(const lsdl_call *call) {
  term_t list = PL_new_term_ref();
  return !list || !PL_get_arg(STATE_SUSPENDED, call->state, list) || !PL_get_nil(list);
}

void lsdl_get_table(const lsdl_call *call, term_t table) {
  _PL_get_arg(STATE_TABLE, call->state, table);
}

bool lsdl_get_index(const lsdl_call *call, term_t index, lsdl_var *x) {
  return PL_get_integer_ex(index, x) && ((*x >= 0 && *x < call->store->domains.count) ||
                                         PL_existence_error("lsdl_variable", index));
}

static bool unify_narrowed(const lsdl_call *call, term_t pairs) {
  const lsdl_store *store = call->store;
  term_t tail = PL_copy_term_ref(pairs), pair = PL_new_term_ref();
  if (!tail || !pair) return false;
  for (int32_t i = call->height; i < store->trail.count; i++) {
    lsdl_var x = store->trail.at[i].id;
    if (store->trail.at[i].kind > LSDL_UNDO_HOLE || !store->variables.at[x].reported ||
        lsdl_is_fixed(lsdl_dom(store, x)))
      continue;
    if (!PL_unify_list(tail, pair, tail) ||
        !PL_unify_term(pair, PL_FUNCTOR, pair_functor, PL_INT, x, PL_CHARS, "narrowed"))
      return false;
  }
  return PL_unify_nil(tail);
}

bool lsdl_unify_fixed(const lsdl_call *call, term_t pairs) {
  const lsdl_store *store = call->store;
  term_t tail = pairs, pair = 0;
  for (int32_t i = call->height; i < store->trail.count; i++) {
    lsdl_var x = lsdl_fixed_by(store, i);
    if (x == LSDL_NO_VAR || store->variables.at[x].auxiliary) continue;
    if (!pair && (!(tail = PL_copy_term_ref(pairs)) || !(pair = PL_new_term_ref()))) return false;
    if (!PL_unify_list(tail, pair, tail) || !PL_unify_term(pair, PL_FUNCTOR, pair_functor, PL_INT,
                                                           x, PL_INT64, lsdl_dom(store, x)->min))
      return false;
  }
  return call->session->reporting ? unify_narrowed(call, tail) : PL_unify_nil(tail);
}
