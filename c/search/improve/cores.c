/* Core-guided search (Andres, Kaufmann, Matheis and Schaub, 2012), for objectives that count unmet
 * wishes or changes. It asks for every term at its cheapest. A set of terms that cannot all be so
 * raises the floor, and is replaced by a new term: by how much that set exceeds its least cost. */
#include "search/improve/improvers.h"
#include "store/propagate.h"

enum { LEAST_WORK = 20000 };

/* The objective is floor plus each term's distance from its cheap end, times its weight. */
typedef struct {
  lsdl_quest *q;
  LSDL_VECTOR(lsdl_term) terms;
  lsdl_wide floor;
  int64_t until;
  int64_t work; /* of a search that checks a set of terms; 0 if propagation is to decide */
} relaxation;

static int64_t cheap_end(const lsdl_store *store, lsdl_term term) {
  const lsdl_domain *d = lsdl_dom(store, term.var);
  return term.coefficient > 0 ? d->min : d->max;
}

/* LSDL_FAILED if no better solution has the terms before end all at their cheap ends. */
static lsdl_status check(relaxation *r, int32_t end) {
  lsdl_store *store = r->q->store;
  int32_t root = lsdl_checkpoint(store);
  bool fixed = true;
  for (int32_t i = 0; fixed && i < end; i++)
    fixed = lsdl_fix(store, r->terms.at[i].var, cheap_end(store, r->terms.at[i]));
  lsdl_status status = lsdl_outcome(store, fixed && lsdl_propagate(store));
  if (status == LSDL_OK && r->work)
    status = lsdl_descend(r->q, lsdl_best_cost(r->q) - 1, r->work, true);
  store->meter.work += 20 * (int64_t)(store->trail.count - root);
  lsdl_backtrack(store, root);
  return status;
}

/* Of terms that clash, moves a few that still do to the front, and sets *size to their number. */
static lsdl_status shrink(relaxation *r, int32_t *size) {
  int32_t needed = 0;
  for (*size = r->terms.count; needed < *size; needed++) {
    for (int32_t low = needed; low < *size;) {
      int32_t middle = low == needed ? low : low + (*size - low) / 2;
      lsdl_status status = lsdl_quest_step(r->q, 0, r->until);
      if (status != LSDL_OK) return status;
      if ((status = check(r, middle)) == LSDL_FAILED) *size = middle;
      else if (lsdl_is_fatal(status)) return status;
      else low = middle + 1;
    }
    if (needed == *size) break;
    lsdl_term last = r->terms.at[*size - 1];
    r->terms.at[*size - 1] = r->terms.at[needed], r->terms.at[needed] = last;
  }
  return LSDL_OK;
}

/* Moves the least weight among the first terms to a variable for their signed sum, which cannot be
 * at its least. */
static bool relax(relaxation *r, int32_t size) {
  lsdl_store *store = r->q->store;
  if (!size) return true;
  size_t mark = store->scratch.top;
  lsdl_sum sum = {lsdl_scratch(store, (int64_t)size + 1, sizeof(lsdl_term)), size + 1, 0};
  lsdl_var total = sum.terms ? lsdl_new_variable(store, true) : LSDL_NO_VAR;
  if (total == LSDL_NO_VAR) return false;
  int64_t weight = INT64_MAX;
  lsdl_wide least = 0;
  for (int32_t i = 0; i < size; i++)
    weight = LSDL_MIN(weight, (int64_t)lsdl_abs(r->terms.at[i].coefficient));
  for (int32_t i = 0; i < size; i++) {
    lsdl_term *term = &r->terms.at[i];
    sum.terms[i] = (lsdl_term){term->coefficient > 0 ? 1 : -1, term->var};
    least += (lsdl_wide)sum.terms[i].coefficient * cheap_end(store, *term);
    term->coefficient -= sum.terms[i].coefficient * weight;
  }
  sum.terms[size] = (lsdl_term){-1, total};
  lsdl_begin_post(store, true);
  bool posted = lsdl_set_min(store, total, least + 1) &&
                lsdl_post_linear(store, sum, LSDL_SUM_EQUAL, total) &&
                (LSDL_PUSH(&store->heap, r->terms, (lsdl_term){weight, total}) ||
                 lsdl_fault(store, LSDL_NO_MEMORY));
  lsdl_arena_rewind(&store->scratch, mark);
  return posted;
}

/* Relaxes a core, and adds to the floor what the cheap ends then rise by. Drops spent terms. */
static bool advance(relaxation *r, int32_t size) {
  lsdl_store *store = r->q->store;
  for (int32_t i = 0; i < r->terms.count; i++)
    r->floor -= (lsdl_wide)r->terms.at[i].coefficient * cheap_end(store, r->terms.at[i]);
  if (!relax(r, size) || !lsdl_quest_bound(r->q, lsdl_best_cost(r->q) - 1)) return false;
  int32_t kept = 0;
  for (int32_t i = 0; i < r->terms.count; i++) {
    lsdl_term term = r->terms.at[i];
    r->floor += (lsdl_wide)term.coefficient * cheap_end(store, term);
    if (term.coefficient && !lsdl_is_fixed(lsdl_dom(store, term.var))) r->terms.at[kept++] = term;
  }
  r->terms.count = kept;
  return true;
}

static lsdl_status find_core(relaxation *r, int32_t *size) {
  const lsdl_meter *meter = &r->q->store->meter;
  r->work = 0;
  lsdl_status status = check(r, r->terms.count);
  if (status == LSDL_OK) {
    int64_t start = meter->work;
    r->work = LSDL_MAX(r->until - start, 1);
    status = check(r, r->terms.count);
    r->work = LEAST_WORK + meter->work - start;
  }
  *size = 0;
  if (status != LSDL_FAILED) return status;
  return (status = shrink(r, size)) == LSDL_OK && !*size ? LSDL_FAILED : status;
}

static lsdl_status raise_floor(relaxation *r) {
  lsdl_quest *q = r->q;
  lsdl_status status;
  int32_t size = 0;
  do {
    if ((status = lsdl_outcome(q->store, advance(r, size))) != LSDL_OK) break;
    q->floor = LSDL_MAX(q->floor, LSDL_MIN(r->floor, lsdl_best_cost(q)));
  } while ((status = lsdl_quest_step(q, 0, r->until)) == LSDL_OK &&
           (status = find_core(r, &size)) == LSDL_OK);
  return status;
}

static lsdl_status run(lsdl_quest *q, void *self, int64_t until) {
  (void)self;
  lsdl_store *store = q->store;
  relaxation r = {q, .floor = q->sum.constant, .until = until};
  lsdl_status status = LSDL_NO_MEMORY;
  if (LSDL_RESERVE(&store->heap, r.terms, q->sum.terms.count)) {
    for (; r.terms.count < q->sum.terms.count; r.terms.count++) {
      lsdl_term term = r.terms.at[r.terms.count] = q->sum.terms.at[r.terms.count];
      r.floor += (lsdl_wide)term.coefficient * cheap_end(store, term);
    }
    int32_t root = lsdl_checkpoint(store);
    status = raise_floor(&r);
    lsdl_backtrack(store, root);
  }
  LSDL_RELEASE(&store->heap, r.terms);
  return status;
}

static lsdl_status open(lsdl_quest *q, void **self) {
  (void)self;
  return lsdl_verdict(lsdl_counts_truths(q));
}

const lsdl_improver lsdl_cores = {open, run, lsdl_free_state};
