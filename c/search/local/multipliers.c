/* Ascent in the multipliers, and their decay. */
#include "search/local/state.h"

/* Where one end of a link keeps a pair's multiplier, or for a diagonal its gain. NULL if nowhere.
 */
static inline int32_t *entry_of(const lsdl_searcher *s, const lsdl_attachment *link, int32_t end,
                                const int32_t *slots) {
  const lsdl_layout *layout = s->cells.at[link->ends[end]].layout;
  bool diagonal = link->form == LSDL_DIAGONAL;
  int32_t *entries = diagonal ? layout->gains[slots[end]] : lsdl_lines(s, link, end)[slots[end]];
  return entries ? entries + (diagonal ? link->arcs[end] : slots[!end]) : NULL;
}

static int32_t gain_in(const lsdl_searcher *s, const lsdl_attachment *link, const int32_t *entry) {
  return link->form == LSDL_DIAGONAL ? *entry : *entry - s->base;
}

static int32_t *open_gains(lsdl_searcher *s, const lsdl_attachment *link, int32_t end,
                           int32_t slot) {
  lsdl_layout *layout = s->cells.at[link->ends[end]].layout;
  if (!lsdl_got(s, LSDL_MAKE_ROOM(s->heap, layout->raised))) return NULL;
  layout->gains[slot] = lsdl_alloc(s->heap, (size_t)layout->diagonals.capacity, sizeof(int32_t));
  lsdl_charge(s, 50 + layout->diagonals.capacity / 4);
  if (!lsdl_got(s, layout->gains[slot])) return NULL;
  layout->raised.at[layout->raised.count++] = slot;
  return layout->gains[slot] + link->arcs[end];
}

static void raise_link(lsdl_searcher *s, int32_t id, int32_t step) {
  const lsdl_attachment *link = &s->attachments.at[id];
  int32_t *rows[] = {lsdl_row(s, link->ends[0]), lsdl_row(s, link->ends[1])};
  lsdl_pair pair = {id, {rows[0][LSDL_ROW_SLOT], rows[1][LSDL_ROW_SLOT]}};
  for (int32_t end = 0; end < 2; end++) {
    int32_t *entry = entry_of(s, link, end, pair.slots);
    if (!entry && !(entry = open_gains(s, link, end, pair.slots[end]))) return;
    if (!end && s->method.tuned && !gain_in(s, link, entry))
      lsdl_got(s, LSDL_PUSH(s->heap, s->raised_pairs, pair));
    *entry += step, rows[end][pair.slots[end]] += step;
    s->cells.at[link->ends[end]].heat++;
  }
  s->gained += step;
}

static void set_gain(lsdl_tracked *t, int32_t gain) {
  t->gain = gain, t->gauge.weight = (lsdl_cost)t->base + (lsdl_cost)gain;
}

/* The halves of a constraint are never violated together, so with equal gains they have one
 * multiplier. Returns -1 unless there is another half, attached in the same form. */
static int32_t other_half(const lsdl_searcher *s, int32_t id) {
  int32_t other = lsdl_constraint_at(s, id)->second_half ? id - 1 : id + 1;
  bool found = other < s->attachments.count &&
               s->attachments.at[other].form == s->attachments.at[id].form &&
               lsdl_constraint_at(s, LSDL_MAX(id, other))->second_half;
  return found ? other : -1;
}

static void share_gain(lsdl_searcher *s, const lsdl_tracked *t) {
  int32_t other = other_half(s, t->gauge.constraint->id);
  if (other >= 0) set_gain(s->attachments.at[other].tracked, t->gain);
}

/* Raises a diagonal's own multiplier, which is to raise all its pairs alike. */
static void raise_diagonal(lsdl_searcher *s, int32_t id) {
  lsdl_attachment *link = &s->attachments.at[id];
  for (int32_t end = 0; end < 2; end++) {
    const lsdl_layout *layout = s->cells.at[link->ends[end]].layout;
    for (int32_t slot = 0; slot < layout->slots; slot++) {
      if (!layout->gains[slot] && !open_gains(s, link, end, slot)) return;
      layout->gains[slot][link->arcs[end]]++;
    }
    int32_t *row = lsdl_row(s, link->ends[!end]);
    int32_t target =
        lsdl_row(s, link->ends[end])[LSDL_ROW_SLOT] + layout->diagonals.at[link->arcs[end]].shift;
    if (target >= 0 && target < row[LSDL_ROW_WIDTH]) row[target]++;
    lsdl_charge(s, 2 * (int64_t)layout->slots);
  }
  link->gain++, s->gained++;
}

static void raise_whole_link(lsdl_searcher *s, int32_t id) {
  int32_t other = other_half(s, id);
  raise_diagonal(s, id);
  if (other >= 0) raise_diagonal(s, other);
  if (s->method.grain == LSDL_PER_CONSTRAINT_AND_TUPLE) raise_link(s, id, 1);
}

void lsdl_add_illegals(lsdl_searcher *s) {
  if (!lsdl_got(s, lsdl_illegals_reserve(s->heap, &s->illegals, s->violated.count))) return;
  for (int32_t i = 0; i < s->violated.count; i++) {
    const lsdl_attachment *a = &s->attachments.at[s->violated.at[i]];
    if (a->form != LSDL_GAUGE) {
      int32_t slot = lsdl_row(s, a->ends[0])[LSDL_ROW_SLOT];
      const int32_t *gains = s->cells.at[a->ends[0]].layout->gains[slot];
      if (!gains || gains[a->arcs[0]] == a->gain) raise_link(s, s->violated.at[i], 1);
    } else if (!lsdl_illegal_multiplier(&s->illegals, a->tracked->fingerprint)) {
      lsdl_illegal_raise(&s->illegals, a->tracked->fingerprint);
      a->tracked->cost = lsdl_cost_of(a->tracked);
    }
  }
  lsdl_charge(s, 10 * (int64_t)s->violated.count);
}

static void raise_gauge(lsdl_searcher *s, lsdl_tracked *t, int32_t step) {
  bool whole = s->method.grain != LSDL_PER_TUPLE;
  if (t->ops->raise && !whole) t->ops->raise(&t->gauge, step);
  else set_gain(t, lsdl_raised(t->gain, s->method.tuned ? step : t->gauge.violation));
  if (whole) share_gain(s, t);
  if (t->illegals) lsdl_illegal_raise(&s->illegals, t->fingerprint);
  t->cost = lsdl_cost_of(t), t->changed_at = ++s->epoch;
  lsdl_idset_add(&s->raised_gauges, t->gauge.constraint->id);
}

void lsdl_raise(lsdl_searcher *s) {
  int32_t step = s->method.tuned ? s->tactic.step : 1;
  if (s->method.grain == LSDL_PER_CONSTRAINT_AND_TUPLE &&
      !lsdl_got(s, lsdl_illegals_reserve(s->heap, &s->illegals, s->violated.count)))
    return;
  for (int32_t i = 0; i < s->violated.count; i++) {
    const lsdl_attachment *attachment = &s->attachments.at[s->violated.at[i]];
    if (attachment->form == LSDL_GAUGE) raise_gauge(s, attachment->tracked, step);
    else if (s->method.grain != LSDL_PER_TUPLE) raise_whole_link(s, s->violated.at[i]);
    else raise_link(s, s->violated.at[i], step);
  }
  s->counts->multiplier_updates++;
  lsdl_charge(s, 10 + 20 * (int64_t)s->violated.count);
}

/* The link that a pair belongs to, unless that has gone. */
static const lsdl_attachment *link_of(const lsdl_searcher *s, lsdl_pair pair) {
  if (pair.constraint >= s->attachments.count) return NULL;
  const lsdl_attachment *link = &s->attachments.at[pair.constraint];
  if (link->form != LSDL_DIAGONAL && link->form != LSDL_MATRIX) return NULL;
  const lsdl_layout *x = s->cells.at[link->ends[0]].layout, *y = s->cells.at[link->ends[1]].layout;
  if (pair.slots[0] >= x->slots || pair.slots[1] >= y->slots) return NULL;
  bool paired = link->form == LSDL_MATRIX ||
                pair.slots[0] + x->diagonals.at[link->arcs[0]].shift == pair.slots[1];
  return paired ? link : NULL;
}

/* Returns whether some gain is left. */
static bool decay_pair(lsdl_searcher *s, lsdl_pair pair, int32_t thirds) {
  const lsdl_attachment *link = link_of(s, pair);
  const int32_t *entry = link ? entry_of(s, link, 0, pair.slots) : NULL;
  int32_t gain = entry ? gain_in(s, link, entry) : 0, loss = gain - lsdl_decayed(gain, thirds);
  if (gain <= 0) return false;
  for (int32_t end = 0; end < 2; end++) {
    *entry_of(s, link, end, pair.slots) -= loss;
    if (lsdl_row(s, link->ends[end])[LSDL_ROW_SLOT] == pair.slots[end])
      lsdl_row(s, link->ends[!end])[pair.slots[!end]] -= loss;
  }
  s->gained -= loss;
  return gain > loss;
}

static void decay(lsdl_searcher *s, int32_t thirds) {
  int32_t kept = 0;
  for (int32_t i = 0; i < s->raised_pairs.count; i++)
    if (decay_pair(s, s->raised_pairs.at[i], thirds))
      s->raised_pairs.at[kept++] = s->raised_pairs.at[i];
  lsdl_charge(s, 30 * (int64_t)s->raised_pairs.count);
  s->raised_pairs.count = kept;
  LSDL_EACH_ID(id, &s->raised_gauges) {
    lsdl_tracked *t = s->attachments.at[id].tracked;
    if (t->ops->decay) t->ops->decay(&t->gauge, thirds);
    set_gain(t, lsdl_decayed(t->gain, thirds));
    t->cost = lsdl_cost_of(t), t->changed_at = ++s->epoch;
    if (!thirds || (!t->gain && !t->ops->decay)) lsdl_idset_remove(&s->raised_gauges, id);
    lsdl_charge(s, 10 + (t->ops->decay ? 4 * (int64_t)t->gauge.constraint->arity : 0));
  }
}

void lsdl_decay(lsdl_searcher *s) { decay(s, 2); }

void lsdl_searcher_forget(lsdl_searcher *s) { decay(s, 0); }
