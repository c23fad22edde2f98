/* Lazy arc consistency (Choi 1998, section 6.5.2). Where a constraint holds, the current values
 * support each other, so only violated constraints are examined. */
#include "search/local/state.h"
#include "store/narrow.h"
#include "store/propagate.h"

/* Single values cannot wear down a huge domain; past this many holes they only cost memory. In an
 * infinite one they only clutter answers, unless there is no other propagation. */
enum { MAX_HOLES = 1024 };

static bool end_has_support(const lsdl_searcher *s, const lsdl_attachment *link, int32_t end) {
  lsdl_var other = link->ends[!end];
  if (link->form == LSDL_DIAGONAL) return !lsdl_is_fixed(lsdl_dom(s->store, other));
  const int32_t *line = lsdl_lines(s, link, end)[lsdl_row(s, link->ends[end])[LSDL_ROW_SLOT]];
  const int32_t *row = lsdl_row(s, other);
  for (int32_t slot = 0; slot < row[LSDL_ROW_WIDTH]; slot++)
    if (!line[slot] && row[slot] < LSDL_DEAD) return true;
  return false;
}

static void condemn(lsdl_searcher *s, lsdl_var x) {
  lsdl_got(s, LSDL_PUSH(s->heap, s->labels, (lsdl_label){x, s->values.at[x]}));
}

/* The propagator judges, so every kind of constraint is covered. */
static lsdl_status examine_position(lsdl_searcher *s, lsdl_constraint *c, int32_t position) {
  lsdl_var x = c->scope[position];
  const lsdl_domain *d = lsdl_dom(s->store, x);
  uint64_t *supported = &s->attachments.at[c->id].tracked->supported[position];
  uint64_t bit = d->bits ? UINT64_C(1) << (s->values.at[x] - d->min) : 0;
  if (*supported & bit || (!d->bits && d->holes.count >= MAX_HOLES) ||
      (c->eager && !lsdl_is_finite(d)))
    return LSDL_OK;
  lsdl_status status = lsdl_has_support(s->store, c, x, s->values.at[x]);
  if (status == LSDL_OK) *supported |= bit;
  if (status != LSDL_FAILED) return status;
  condemn(s, x);
  return LSDL_OK;
}

static lsdl_status examine_gauge(lsdl_searcher *s, int32_t id) {
  lsdl_constraint *c = s->store->constraints.at[id];
  lsdl_tracked *t = s->attachments.at[id].tracked;
  for (int32_t i = 0; t->version != s->version && i < c->arity; i++) t->supported[i] = 0;
  t->version = s->version;
  int32_t count = t->ops->blame ? t->ops->blame(&t->gauge, s->positions.at) : c->arity;
  lsdl_status status = LSDL_OK;
  for (int32_t i = 0; status == LSDL_OK && !s->store->meter.expired && i < count; i++)
    status = examine_position(s, c, t->ops->blame ? s->positions.at[i] : i);
  return status;
}

static bool remove_condemned(lsdl_searcher *s) {
  for (int32_t i = 0; i < s->labels.count; i++) {
    lsdl_label label = s->labels.at[i];
    s->counts->pruned += lsdl_contains(lsdl_dom(s->store, label.var), label.value);
    if (!lsdl_remove(s->store, label.var, label.value)) return false;
  }
  return lsdl_propagate(s->store);
}

lsdl_status lsdl_prune_lazily(lsdl_searcher *s) {
  s->labels.count = 0;
  for (int32_t i = 0; i < s->violated.count; i++) {
    const lsdl_attachment *attachment = &s->attachments.at[s->violated.at[i]];
    if (!attachment->lazy || lsdl_constraint_at(s, s->violated.at[i])->standing == LSDL_DORMANT)
      continue;
    if (attachment->form == LSDL_GAUGE) {
      lsdl_status status = examine_gauge(s, s->violated.at[i]);
      if (status != LSDL_OK) return status;
      continue;
    }
    for (int32_t end = 0; end < 2; end++)
      if (!end_has_support(s, attachment, end)) condemn(s, attachment->ends[end]);
  }
  lsdl_charge(s, 5 * (int64_t)s->violated.count);
  if (!s->labels.count || s->broken) return LSDL_OK;
  lsdl_status status = lsdl_outcome(s->store, remove_condemned(s));
  if (status != LSDL_OK) return status;
  if (s->method.tuned) return lsdl_searcher_sync(s);
  /* In the thesis a pruned value stays until the sweep moves it. The caller syncs after that. */
  for (int32_t i = 0; i < s->labels.count; i++)
    if (s->cells.at[s->labels.at[i].var].row) lsdl_mask_row(s, s->labels.at[i].var);
  /* But a defined variable cannot wait: taking a trial move back would not restore its value. */
  LSDL_EACH_ID(x, &s->store->changed_variables) {
    if (s->cells.at[x].definer) lsdl_recompute(s, s->cells.at[x].definer);
  }
  return LSDL_OK;
}
