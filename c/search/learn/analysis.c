#include "search/learn/analysis.h"

#include "search/learn/clauses.h"
#include "search/learn/decisions.h"
#include "search/learn/linear.h"
#include "search/learn/propagator.h"
#include "search/learn/verify.h"

#include <stdlib.h>

/* An event's marks. */
enum { SEEN = 1, IMPLIED = 2, NOT_IMPLIED = 4 };

enum {
  MAX_DEPTH = 24,         /* of the search for redundant literals */
  MAX_MINIMISED_ROW = 48, /* a longer reason is seldom all implied, and dear to find */
  RECENT_MEMORY = 32,     /* conflicts */
  GLUE_MEMORY = 1000
};

void lsdl_explain_event(lsdl_learner *l, const lsdl_rise *e, int64_t needed, int32_t time) {
  const lsdl_cause *cause = &e->cause;
  lsdl_literal wanted = {needed, e->view};
  switch ((lsdl_cause_kind)e->kind) {
  case LSDL_BY_DECISION: assert(false); break;
  case LSDL_BY_PAIR: lsdl_explain_by(l, cause->pair[0]), lsdl_explain_by(l, cause->pair[1]); break;
  case LSDL_BY_EDGE:
    lsdl_explain_by(l, lsdl_at_least((lsdl_integer){0, cause->pair[0].view},
                                     (lsdl_wide)cause->pair[0].bound - e->bound + needed));
    lsdl_explain_by(l, cause->pair[1]);
    break;
  case LSDL_BY_CLAUSE: {
    const lsdl_clause *c = lsdl_clause_at(l, cause->id);
    for (int32_t i = 1; i < c->count; i++) lsdl_explain_by(l, lsdl_not(c->literals[i]));
    break;
  }
  case LSDL_BY_ROW: lsdl_explain_row(l, &l->rows.at[cause->id], cause->detail, wanted, time); break;
  case LSDL_BY_LIST:
    for (int32_t i = 0; i < cause->detail; i++) lsdl_explain_by(l, l->reasons.at[cause->id + i]);
    break;
  case LSDL_BY_PROPAGATOR: {
    lsdl_propagator *p = l->propagators.at[cause->id];
    lsdl_explain_by(l, p->condition);
    p->ops->explain(l, p, cause->detail, wanted, time);
    break;
  }
  }
}

static void set_mark(lsdl_learner *l, int32_t event, uint8_t mark) {
  lsdl_rise *e = &l->trail.at[event];
  if (e->mark || LSDL_APPEND(l, l->marked, event)) e->mark |= mark;
}

static void clear_marks(lsdl_learner *l) {
  while (l->marked.count) l->trail.at[l->marked.at[--l->marked.count]].mark = 0;
}

/* Whether the event needs no mention, as it is a fact or its guards stand for it. */
static bool is_given(lsdl_learner *l, int32_t event) {
  if (event >= l->collapsed) return false;
  if (event >= 0) l->guarded = LSDL_MAX(l->guarded, l->trail.at[event].level);
  return true;
}

/* Marks the events of the explanation, which it empties. Returns how many from this one on are new.
 */
static int32_t absorb(lsdl_learner *l, int32_t from) {
  int32_t found = 0;
  l->meter->work += 15 * (int64_t)l->explanation.count;
  while (l->explanation.count) {
    lsdl_literal p = l->explanation.at[--l->explanation.count];
    int32_t event = lsdl_event_of(l, p);
    if (is_given(l, event)) continue;
    lsdl_rise *e = &l->trail.at[event];
    e->needed = e->mark ? LSDL_MAX(e->needed, p.bound) : p.bound;
    if (e->mark) continue;
    set_mark(l, event, SEEN), found += event >= from;
  }
  return found;
}

static void resolve(lsdl_learner *l, const lsdl_rise *e, int64_t needed, int32_t time) {
  if (e->kind == LSDL_BY_CLAUSE) lsdl_clause_at(l, e->cause.id)->activity += l->clause_bump;
  lsdl_explain_event(l, e, needed, time);
}

/* Marks the events that the conflict follows from, and returns the last; -1 if there is none. */
static int32_t mark_conflict(lsdl_learner *l) {
  const lsdl_rise *c = &l->conflict;
  lsdl_literal opposite = {l->bounds[c->view ^ 1], c->view ^ 1};
  /* Where the failed bound cannot be explained more weakly, the other can be cited more weakly. */
  if (c->kind != LSDL_BY_EDGE && c->kind != LSDL_BY_PROPAGATOR &&
      (c->kind != LSDL_BY_ROW || c->cause.detail < 0))
    opposite.bound = 1 - c->bound;
  lsdl_explain_by(l, opposite);
  if (c->kind != LSDL_BY_DECISION) resolve(l, c, 1 - opposite.bound, l->trail.count);
  absorb(l, 0);
  int32_t last = -1;
  LSDL_EACH(const int32_t, event, l->marked) last = LSDL_MAX(last, *event);
  return last;
}

/* Traces the marked events back to premises and assumptions. */
static void find_core(lsdl_learner *l, int32_t last) {
  const lsdl_rise *c = &l->conflict;
  l->core.count = 0;
  if (c->kind == LSDL_BY_DECISION) LSDL_APPEND(l, l->core, (lsdl_literal){c->bound, c->view});
  for (; last >= l->collapsed && l->fault == LSDL_OK; last--) {
    const lsdl_rise *e = &l->trail.at[last];
    if (!e->mark) continue;
    if (e->kind == LSDL_BY_DECISION) LSDL_APPEND(l, l->core, (lsdl_literal){e->bound, e->view});
    else resolve(l, e, e->needed, last), absorb(l, 0);
  }
  l->refuted = !l->core.count && !l->guarded;
}

/* Resolves until one event of the last one's level is left, and returns it. */
static int32_t find_first_uip(lsdl_learner *l, int32_t last) {
  int32_t start = l->levels.at[l->trail.at[last].level - 1].events, open = 0;
  LSDL_EACH(const int32_t, event, l->marked) open += *event >= start;
  l->meter->work += 2 * (int64_t)(last - start);
  for (;; last--) {
    const lsdl_rise *e = &l->trail.at[last];
    if (!e->mark) continue;
    if (!--open || l->fault != LSDL_OK) return last;
    resolve(l, e, e->needed, last);
    open += absorb(l, start);
  }
}

/* Each variable gains once, and remembers its latest part. */
static void bump_marked(lsdl_learner *l) {
  for (int32_t pass = 1; pass >= 0; pass--) {
    LSDL_EACH(const int32_t, event, l->marked) {
      const lsdl_rise *e = &l->trail.at[*event];
      int32_t *slot = &l->slots[e->view & ~1];
      if (pass && !*slot) {
        lsdl_bump_variable(l, e->view / 2, l->even ? 1 : l->variables[e->view / 2].weight);
        l->variables[e->view / 2].disputed = (lsdl_literal){e->needed, e->view};
      }
      *slot = pass;
    }
  }
  l->meter->work += 30 * (int64_t)l->marked.count;
  lsdl_decay_activities(l);
}

static uint64_t level_bit(const lsdl_rise *e) { return UINT64_C(1) << (e->level & 63); }

/* The search for literals that the earlier ones of the nogood imply. A view's slot holds its event
 * in the nogood, plus 1. */
typedef struct {
  lsdl_learner *l;
  uint64_t levels;
  int32_t top; /* the event in question */
} minimiser;

static bool is_covered(const minimiser *m, lsdl_literal p) {
  int32_t event = m->l->slots[p.view] - 1;
  return event >= 0 && event < m->top && m->l->trail.at[event].needed >= p.bound;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep */
static bool is_implied(minimiser *m, int32_t event, int64_t needed, int32_t depth) {
  lsdl_learner *l = m->l;
  const lsdl_rise *e = &l->trail.at[event];
  if (e->kind == LSDL_BY_DECISION || depth > MAX_DEPTH || !(m->levels & level_bit(e)) ||
      (e->kind == LSDL_BY_ROW && l->rows.at[e->cause.id].count > MAX_MINIMISED_ROW))
    return false;
  int32_t first = l->explanation.count;
  lsdl_explain_event(l, e, needed, event);
  bool implied = l->fault == LSDL_OK;
  l->meter->work += 20 + 4 * (int64_t)(l->explanation.count - first);
  for (int32_t i = first, end = l->explanation.count; implied && i < end; i++) {
    lsdl_literal p = l->explanation.at[i];
    if (is_covered(m, p)) continue;
    int32_t before = lsdl_event_of(l, p);
    if (is_given(l, before) || l->trail.at[before].mark & IMPLIED) continue;
    implied = !(l->trail.at[before].mark & NOT_IMPLIED) &&
              is_implied(m, before, l->trail.at[before].bound, depth + 1);
    set_mark(l, before, implied ? IMPLIED : NOT_IMPLIED);
  }
  l->explanation.count = first;
  return implied;
}

/* Shell's sort, as the lists are short and a library call for each comparison is dear. */
static void sort_marked(lsdl_learner *l) {
  int32_t *at = l->marked.at, gap = 1;
  while (gap < l->marked.count / 9) gap = 3 * gap + 1;
  for (; gap; gap /= 3) {
    for (int32_t i = gap; i < l->marked.count; i++) {
      int32_t event = at[i], j = i;
      for (; j >= gap && at[j - gap] > event; j -= gap) at[j] = at[j - gap];
      at[j] = event;
    }
  }
}

static void add_to_nogood(lsdl_learner *l, const lsdl_rise *e) {
  LSDL_APPEND(l, l->nogood, lsdl_not((lsdl_literal){e->needed, e->view}));
}

/* Lists the negation of the nogood, with the latest literals first. Returns the number of levels.
 * Of a view's events only the last is needed. */
static int32_t list_nogood(lsdl_learner *l, int32_t uip) {
  minimiser m = {.l = l};
  int32_t start = l->levels.at[l->trail.at[uip].level - 1].events, count = 0;
  sort_marked(l);
  for (; l->marked.at[count] < start; count++) {
    const lsdl_rise *e = &l->trail.at[l->marked.at[count]];
    l->slots[e->view] = l->marked.at[count] + 1, m.levels |= level_bit(e);
  }
  l->slots[l->trail.at[uip].view] = 0;
  l->nogood.count = 0;
  int32_t levels = 1, level = -1;
  for (int32_t i = 0; i < count; i++) {
    const lsdl_rise *e = &l->trail.at[m.top = l->marked.at[i]];
    if (l->slots[e->view] != m.top + 1 || is_implied(&m, m.top, e->needed, 0)) continue;
    levels += e->level != level && e->level > LSDL_ASSUMPTION_LEVEL, level = e->level;
    add_to_nogood(l, e);
  }
  for (int32_t i = 0; i < count; i++) l->slots[l->trail.at[l->marked.at[i]].view] = 0;
  add_to_nogood(l, &l->trail.at[uip]);
  for (int32_t low = 0, high = l->nogood.count - 1; low < high; low++, high--) {
    lsdl_literal p = l->nogood.at[low];
    l->nogood.at[low] = l->nogood.at[high], l->nogood.at[high] = p;
  }
  l->meter->work += 40 * (int64_t)l->marked.count;
  return levels;
}

static void add_guard(lsdl_learner *l, lsdl_literal guard) {
  if (lsdl_event_of(l, guard) < 0) return;
  /* A later literal on the same view is stronger. */
  LSDL_EACH(const lsdl_literal, p, l->nogood)
    if (p->view == (guard.view ^ 1)) return;
  LSDL_APPEND(l, l->nogood, lsdl_not(guard));
}

static void add_guards(lsdl_learner *l) {
  if (l->guarded > LSDL_PREMISE_LEVEL || (l->guarded && !l->guard_count))
    return add_guard(l, l->assumptions.at[0]);
  for (int32_t i = 0; l->guarded && i < l->guard_count; i++) add_guard(l, l->guards[i]);
}

static bool learn(lsdl_learner *l, int32_t last) {
  int32_t uip = find_first_uip(l, last);
  if (l->fault != LSDL_OK) return false;
  bump_marked(l);
  int32_t levels = list_nogood(l, uip);
  add_guards(l), clear_marks(l);
  l->recent_glue += (levels - l->recent_glue) / (double)LSDL_MIN(l->conflicts, RECENT_MEMORY);
  l->glue += (levels - l->glue) / (double)LSDL_MIN(l->conflicts, GLUE_MEMORY);
  if (l->fault != LSDL_OK) return false;
  const lsdl_literal *clause = l->nogood.at;
  if (l->publish) l->publish(l->listener, clause, l->nogood.count);
#ifdef LSDL_CHECK_NOGOODS
  return lsdl_learn_verified(l, levels);
#endif
  lsdl_backjump(l, l->nogood.count == 1 ? 0
                                        : l->trail.at[lsdl_event_of(l, lsdl_not(clause[1]))].level);
  return lsdl_learn_clause(l, clause, l->nogood.count, levels);
}

bool lsdl_learn_from_conflict(lsdl_learner *l) {
  if (l->fault != LSDL_OK) return false;
  l->conflicts++, l->counts->conflicts++, l->core.count = 0;
  if (!lsdl_level(l)) return l->refuted = true, false;
  int32_t given = l->trial ? LSDL_ASSUMPTION_LEVEL : l->guard_count ? LSDL_PREMISE_LEVEL : 0;
  l->collapsed = given < lsdl_level(l) ? l->levels.at[given].events : l->trail.count;
  l->guarded = 0, l->explanation.count = 0;
  int32_t last = mark_conflict(l);
  if (last >= 0 && l->trail.at[last].level > LSDL_ASSUMPTION_LEVEL) return learn(l, last);
  find_core(l, last), clear_marks(l);
  return false;
}
