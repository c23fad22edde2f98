#include "constraints/logic/capture.h"

#include "constraints/arithmetic/binary.h"
#include "constraints/arithmetic/linear.h"
#include "constraints/logic/membership.h"
#include "constraints/logic/reified.h"
#include "constraints/post.h"

void lsdl_begin_capture(lsdl_capture *capture, lsdl_store *store) {
  *capture = (lsdl_capture){store, lsdl_checkpoint(store), .first = store->domains.count};
  store->diverted = &capture->constraints;
}

static lsdl_var original_of(const lsdl_capture *capture, lsdl_var x) {
  bool listed = x >= capture->first && x - capture->first < capture->originals.count;
  return listed ? capture->originals.at[x - capture->first] : LSDL_NO_VAR;
}

lsdl_var lsdl_stand_in(lsdl_capture *capture, lsdl_var x) {
  lsdl_store *store = capture->store;
  /* A hidden variable is the capture's own, unless a constraint outside it has a say in it. */
  bool own = store->variables.at[x].auxiliary && !lsdl_watcher_count(store, x);
  if (own || lsdl_is_fixed(lsdl_dom(store, x))) return x;
  if (original_of(capture, store->variables.at[x].stand_in) == x)
    return store->variables.at[x].stand_in;
  lsdl_var copy = lsdl_new_variable(store, true);
  if (copy == LSDL_NO_VAR || !lsdl_keep_domain_of(store, copy, x)) return LSDL_NO_VAR;
  while (capture->originals.count <= copy - capture->first)
    if (!LSDL_PUSH(&store->heap, capture->originals, LSDL_NO_VAR))
      return lsdl_fault(store, LSDL_NO_MEMORY), LSDL_NO_VAR;
  capture->originals.at[copy - capture->first] = x;
  return store->variables.at[x].stand_in = copy;
}

static bool is_narrower(const lsdl_domain *d, const lsdl_domain *than) {
  return d->min != than->min || d->max != than->max || d->bits != than->bits ||
         (!d->bits && d->missing != than->missing);
}

/* Puts each variable back in the place of a stand-in that was not narrowed. */
static bool end_capture(lsdl_capture *capture, bool posted) {
  lsdl_store *store = capture->store;
  store->diverted = NULL;
  if (!posted) {
    lsdl_unwind(store, capture->height);
    capture->impossible = true, capture->constraints.count = 0;
    return store->fault == LSDL_OK;
  }
  for (int32_t i = 0; i < capture->originals.count; i++) {
    lsdl_understudy pair = {capture->originals.at[i], capture->first + i};
    if (pair.original == LSDL_NO_VAR ||
        !is_narrower(lsdl_dom(store, pair.stand_in), lsdl_dom(store, pair.original)))
      continue;
    capture->originals.at[i] = LSDL_NO_VAR;
    if (!LSDL_PUSH(&store->heap, capture->narrowed, pair)) return lsdl_fault(store, LSDL_NO_MEMORY);
  }
  for (int32_t i = 0; i < capture->constraints.count; i++) {
    lsdl_constraint *c = capture->constraints.at[i];
    for (lsdl_var *x = c->scope; x < c->scope + c->arity; x++)
      if (original_of(capture, *x) != LSDL_NO_VAR) *x = original_of(capture, *x);
  }
  return true;
}

static bool release(lsdl_capture *capture, bool outcome) {
  lsdl_heap *heap = &capture->store->heap;
  LSDL_RELEASE(heap, capture->originals);
  LSDL_RELEASE(heap, capture->constraints);
  LSDL_RELEASE(heap, capture->narrowed);
  return outcome;
}

static bool post_falsehood(lsdl_store *store) {
  lsdl_var zero = lsdl_variable_of(store, (lsdl_operand){LSDL_NO_VAR, 0});
  lsdl_var one = lsdl_variable_of(store, (lsdl_operand){LSDL_NO_VAR, 1});
  return zero != LSDL_NO_VAR && one != LSDL_NO_VAR && lsdl_post_shift(store, zero, 1, one, 0, 0);
}

static bool assume(lsdl_capture *capture) {
  lsdl_store *store = capture->store;
  int32_t first = store->constraints.count;
  bool added = !capture->impossible || post_falsehood(store);
  for (int32_t i = 0; added && i < capture->narrowed.count; i++) {
    lsdl_understudy pair = capture->narrowed.at[i];
    added = lsdl_post_shift(store, pair.stand_in, 1, pair.original, 0, 0);
  }
  for (int32_t i = 0; added && i < capture->constraints.count; i++)
    added = lsdl_add_constraint(store, capture->constraints.at[i]);
  for (int32_t id = first; added && id < store->constraints.count; id++)
    added = lsdl_set_standing(store, store->constraints.at[id], LSDL_DORMANT);
  return added;
}

bool lsdl_assume_captured(lsdl_capture *capture, bool posted) {
  return release(capture, end_capture(capture, posted) && assume(capture));
}

/* The stand-in follows its variable while that is within the stand-in's domain. */
static bool reify_narrowing(lsdl_store *store, lsdl_understudy pair, lsdl_var truth, bool needed) {
  int32_t count;
  const lsdl_interval *intervals = lsdl_intervals_of(store, pair.stand_in, &count);
  return intervals && lsdl_post_membership(store, truth, pair.original, intervals, count) &&
         (!needed || lsdl_is_fixed(lsdl_dom(store, pair.stand_in)) ||
          lsdl_post_selection(store, pair.stand_in, truth, pair.original));
}

static bool reify_part(lsdl_capture *capture, int32_t part, lsdl_var truth) {
  if (truth == LSDL_NO_VAR) return false;
  if (part < capture->narrowed.count)
    return reify_narrowing(capture->store, capture->narrowed.at[part], truth,
                           capture->constraints.count);
  return lsdl_post_reified(capture->store, truth,
                           capture->constraints.at[part - capture->narrowed.count]);
}

static bool reify(lsdl_capture *capture, lsdl_var truth) {
  lsdl_store *store = capture->store;
  int32_t parts = capture->narrowed.count + capture->constraints.count;
  if (!parts) return lsdl_fix(store, truth, !capture->impossible);
  if (parts == 1) return reify_part(capture, 0, truth);
  lsdl_sum sum = {lsdl_scratch(store, (int64_t)parts + 1, sizeof(lsdl_term)), parts + 1, 0};
  if (!sum.terms) return false;
  for (int32_t part = 0; part < parts; part++) {
    sum.terms[part] = (lsdl_term){1, lsdl_new_variable(store, true)};
    if (!reify_part(capture, part, sum.terms[part].var)) return false;
  }
  lsdl_var met = lsdl_new_variable(store, true);
  sum.terms[parts] = (lsdl_term){-1, met};
  return met != LSDL_NO_VAR && lsdl_post_linear(store, sum, LSDL_SUM_EQUAL, met) &&
         lsdl_post_membership(store, truth, met, &(lsdl_interval){parts, parts}, 1);
}

bool lsdl_reify_captured(lsdl_capture *capture, bool posted, lsdl_var truth) {
  return release(capture, end_capture(capture, posted) && reify(capture, truth));
}
