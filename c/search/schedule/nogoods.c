#include "search/schedule/nogoods.h"

#include <string.h>

enum { MAX_LEVELS = 64 }; /* that are told apart when nogoods are rated */

#define PUSH(n, vector, ...)                                                                       \
  (LSDL_PUSH((n)->heap, vector, __VA_ARGS__) || ((n)->out_of_memory = true, false))

bool lsdl_nogoods_init(lsdl_nogoods *n, lsdl_store *store, int32_t count, lsdl_arena *memory) {
  *n = (lsdl_nogoods){&store->heap, &store->meter, count, .bump = 1};
  int64_t views = 2 * (int64_t)count;
  if (!LSDL_TAKE(memory, n->bounds, views) || !LSDL_TAKE(memory, n->last, views) ||
      !LSDL_TAKE(memory, n->watches, views) || !LSDL_TAKE(memory, n->activity, count) ||
      !LSDL_TAKE(memory, n->disputed, count))
    return false;
  for (int32_t view = 0; view < views; view++) n->last[view] = -1;
  return true;
}

void lsdl_nogoods_release(lsdl_nogoods *n) {
  if (!n->heap) return;
  for (int32_t view = 0; n->watches && view < 2 * n->count; view++)
    LSDL_RELEASE(n->heap, n->watches[view]);
  LSDL_RELEASE(n->heap, n->trail), LSDL_RELEASE(n->heap, n->levels);
  LSDL_RELEASE(n->heap, n->reasons), LSDL_RELEASE(n->heap, n->claims);
  LSDL_RELEASE(n->heap, n->nogoods), LSDL_RELEASE(n->heap, n->marked);
}

static bool record(lsdl_nogoods *n, lsdl_change change) {
  int32_t view = change.claim.view;
  change.old = n->bounds[view], change.previous = n->last[view], change.level = n->levels.count;
  if (!PUSH(n, n->trail, change)) return false;
  n->bounds[view] = change.claim.bound, n->last[view] = n->trail.count - 1, n->broken = view;
  n->meter->work += 25;
  return n->bounds[view] + n->bounds[view ^ 1] <= 0;
}

bool lsdl_imply(lsdl_nogoods *n, lsdl_claim claim, const lsdl_claim *reason, int32_t count,
                bool is_shifted) {
  if (lsdl_is_true(n, claim)) return true;
  int32_t first = n->reasons.count;
  for (int32_t i = 0; i < count; i++)
    if (!PUSH(n, n->reasons, reason[i])) return false;
  return record(n, (lsdl_change){claim, .first = first, .count = count, .is_shifted = is_shifted});
}

bool lsdl_suppose(lsdl_nogoods *n, lsdl_claim claim) {
  return PUSH(n, n->levels, (lsdl_level){n->trail.count, n->reasons.count}) &&
         record(n, (lsdl_change){.claim = claim});
}

/* Denies the first claim of a nogood, because of the others. */
static bool deny_first(lsdl_nogoods *n, const lsdl_nogood *g) {
  return record(n, (lsdl_change){lsdl_denial(n->claims.at[g->first]), .first = g->first + 1,
                                 .count = g->count - 1, .from_nogood = true});
}

static bool watch(lsdl_nogoods *n, int32_t nogood, int32_t which) {
  const lsdl_claim *claims = n->claims.at + n->nogoods.at[nogood].first;
  return PUSH(n, n->watches[claims[which].view],
              (lsdl_watch){claims[which].bound, claims[!which], nogood});
}

static void swap(lsdl_claim *a, lsdl_claim *b) {
  lsdl_claim old = *a;
  *a = *b, *b = old;
}

/* The first two claims of a nogood are watched. No two of its claims have the same view. */
bool lsdl_wake_nogoods(lsdl_nogoods *n, int32_t change) {
  lsdl_claim claim = n->trail.at[change].claim;
  int64_t old = n->trail.at[change].old;
  lsdl_watches *list = &n->watches[claim.view];
  n->meter->work += 2 * (int64_t)list->count;
  for (int32_t i = 0; i < list->count; i++) {
    lsdl_watch *w = &list->at[i];
    if (w->bound > claim.bound || w->bound <= old || lsdl_is_false(n, w->other)) continue;
    const lsdl_nogood *g = &n->nogoods.at[w->nogood];
    lsdl_claim *claims = n->claims.at + g->first;
    if (claims[0].view == claim.view) swap(claims, claims + 1);
    n->meter->work += 20;
    if (lsdl_is_false(n, w->other = claims[0])) continue;
    int32_t open = 2;
    while (open < g->count && lsdl_is_true(n, claims[open])) open++;
    n->meter->work += open;
    if (open == g->count) {
      if (!deny_first(n, g)) return false;
      continue;
    }
    swap(claims + 1, claims + open);
    if (!watch(n, w->nogood, 1)) return false;
    list->at[i--] = list->at[--list->count];
  }
  return true;
}

static bool add_nogood(lsdl_nogoods *n, int32_t first, int32_t levels) {
  lsdl_nogood g = {first, n->claims.count - first, levels};
  return PUSH(n, n->nogoods, g) &&
         (g.count < 2 || (watch(n, n->nogoods.count - 1, 0) && watch(n, n->nogoods.count - 1, 1)));
}

bool lsdl_forbid_both(lsdl_nogoods *n, lsdl_claim a, lsdl_claim b) {
  return PUSH(n, n->claims, a) && PUSH(n, n->claims, b) && add_nogood(n, n->claims.count - 2, 0);
}

static void go_back(lsdl_nogoods *n, int32_t level) {
  if (level >= n->levels.count) return;
  lsdl_level kept = n->levels.at[n->levels.count = level];
  while (n->trail.count > kept.changes) {
    const lsdl_change *c = &n->trail.at[--n->trail.count];
    n->bounds[c->claim.view] = c->old, n->last[c->claim.view] = c->previous;
  }
  n->reasons.count = kept.reasons, n->propagated = LSDL_MIN(n->propagated, kept.changes);
}

/* The change that made a claim true; NULL if it needs no supposition. */
static lsdl_change *cause_of(const lsdl_nogoods *n, lsdl_claim claim) {
  int32_t i = n->last[claim.view];
  while (i >= 0 && n->trail.at[i].old >= claim.bound) i = n->trail.at[i].previous;
  n->meter->work += 12;
  return i >= 0 && n->trail.at[i].level ? &n->trail.at[i] : NULL;
}

static lsdl_claim reason_at(const lsdl_nogoods *n, const lsdl_change *c, int32_t i) {
  lsdl_claim claim = (c->from_nogood ? n->claims.at : n->reasons.at)[c->first + i];
  if (!i && c->is_shifted) claim.bound -= c->claim.bound - c->needed;
  return claim;
}

/* Returns the level of the change if it is newly marked, or else 0. There is room to list it. */
static int32_t mark(lsdl_nogoods *n, lsdl_claim claim) {
  lsdl_change *c = cause_of(n, claim);
  if (!c) return 0;
  c->needed = c->marked ? LSDL_MAX(c->needed, claim.bound) : claim.bound;
  if (c->marked) return 0;
  c->marked = true, n->marked.at[n->marked.count++] = (int32_t)(c - n->trail.at);
  n->activity[claim.view / 2] += n->bump, n->disputed[claim.view / 2] = claim;
  return c->level;
}

/* Replaces the claims of the conflict's last level by their reasons until one is left, and returns
 * its change; NULL if there is no such level. */
static lsdl_change *resolve(lsdl_nogoods *n) {
  lsdl_claim limit = {n->broken ^ 1, n->bounds[n->broken ^ 1]};
  int32_t a = mark(n, limit), b = mark(n, lsdl_denial(limit)), level = LSDL_MAX(a, b);
  if (!level) return NULL;
  int32_t open = (a == level) + (b == level);
  for (lsdl_change *c = n->trail.at + n->trail.count - 1;; c--) {
    if (!c->marked) continue;
    /* The change that crossed the bounds cannot be denied until it is explained. */
    if (open == 1 && c < n->trail.at + n->trail.count - 1) return c;
    c->marked = false, open--;
    for (int32_t i = 0; i < c->count; i++) open += mark(n, reason_at(n, c, i)) == level;
    if (open) continue;
    level = 0;
    LSDL_EACH(const int32_t, i, n->marked) {
      const lsdl_change *other = &n->trail.at[*i];
      if (other->marked && other->level > level) level = other->level, open = 0;
      open += other->marked && other->level == level;
    }
    if (!level) return NULL;
  }
}

static bool follows_from_others(const lsdl_nogoods *n, const lsdl_change *c) {
  for (int32_t i = 0; i < c->count; i++) {
    lsdl_claim claim = reason_at(n, c, i);
    const lsdl_change *cause = cause_of(n, claim);
    if (cause && (!cause->marked || cause->needed < claim.bound)) return false;
  }
  return c->count;
}

static bool is_outdone(const lsdl_nogoods *n, const lsdl_change *c) {
  for (const lsdl_change *later = &n->trail.at[n->last[c->claim.view]]; later != c;
       later = &n->trail.at[later->previous])
    if (later->marked) return true;
  return false;
}

/* Unmarks the changes that add nothing to the nogood, and unlists those that are not marked. */
static void simplify(lsdl_nogoods *n, const lsdl_change *last) {
  int32_t *list = n->marked.at, kept = 0;
  for (int32_t i = 0; i < n->marked.count; i++) {
    const lsdl_change *c = &n->trail.at[list[i]];
    if (!c->marked || (c != last && follows_from_others(n, c))) continue;
    int32_t needless = list[kept];
    list[kept++] = list[i], list[i] = needless;
  }
  for (int32_t i = kept; i < n->marked.count; i++) n->trail.at[list[i]].marked = false;
  n->marked.count = 0;
  for (int32_t i = 0; i < kept; i++)
    if (is_outdone(n, &n->trail.at[list[i]])) n->trail.at[list[i]].marked = false;
    else list[n->marked.count++] = list[i];
}

static void decay(lsdl_nogoods *n) {
  if ((n->bump *= 1.05) < 1e100) return;
  for (int32_t i = 0; i < n->count; i++)
    n->activity[i] = n->activity[i] < 1e-100 ? 0 : n->activity[i] * 1e-100;
  n->bump *= 1e-100;
}

bool lsdl_learn(lsdl_nogoods *n) {
  n->marked.count = 0;
  if (!LSDL_RESERVE(n->heap, n->marked, n->trail.count)) n->out_of_memory = true;
  lsdl_change *last = n->out_of_memory ? NULL : resolve(n);
  if (!last) return false;
  simplify(n, last), decay(n);
  int32_t first = n->claims.count, level = 0;
  uint64_t levels = 0;
  if (!PUSH(n, n->claims, (lsdl_claim){last->claim.view, last->needed})) return false;
  for (int32_t i = 0; i < n->marked.count; i++) {
    lsdl_change *c = &n->trail.at[n->marked.at[i]];
    c->marked = false, levels |= lsdl_bit(c->level);
    if (c == last) continue;
    if (!PUSH(n, n->claims, (lsdl_claim){c->claim.view, c->needed})) return false;
    if (c->level > level)
      level = c->level, swap(&n->claims.at[first + 1], &n->claims.at[n->claims.count - 1]);
  }
  go_back(n, level);
  return add_nogood(n, first, lsdl_popcount(levels)) &&
         deny_first(n, &n->nogoods.at[n->nogoods.count - 1]);
}

/* The most levels that a nogood may span, if about half of the older ones are to go. */
static int32_t median_levels(const lsdl_nogoods *n, int32_t older) {
  int32_t counts[MAX_LEVELS + 1] = {0}, levels = 0;
  for (int32_t i = 0; i < older; i++) counts[n->nogoods.at[i].levels]++;
  for (int32_t seen = counts[0]; levels < MAX_LEVELS && seen + counts[levels + 1] < older / 2;)
    seen += counts[++levels];
  return LSDL_MAX(levels, 2);
}

static void forget(lsdl_nogoods *n) {
  int32_t count = n->nogoods.count, older = count - count / 4, most = median_levels(n, older);
  for (int32_t view = 0; view < 2 * n->count; view++) n->watches[view].count = 0;
  n->meter->work += 3 * (int64_t)n->claims.count;
  n->nogoods.count = n->claims.count = 0;
  for (int32_t i = 0; i < count; i++) {
    lsdl_nogood g = n->nogoods.at[i];
    bool is_spent = g.count < 2 || (i < older && g.levels > most);
    for (int32_t k = 0; !is_spent && k < g.count; k++)
      is_spent = lsdl_is_false(n, n->claims.at[g.first + k]);
    if (is_spent) continue;
    memmove(n->claims.at + n->claims.count, n->claims.at + g.first,
            (size_t)g.count * sizeof(lsdl_claim));
    n->claims.count += g.count;
    add_nogood(n, n->claims.count - g.count, g.levels); /* there was room for it before */
  }
}

void lsdl_nogoods_restart(lsdl_nogoods *n, int32_t most) {
  go_back(n, 0);
  if (n->propagated < n->trail.count) return;
  for (int32_t i = 0; i < n->trail.count; i++) n->last[n->trail.at[i].claim.view] = -1;
  n->trail.count = n->reasons.count = n->propagated = 0;
  if (n->nogoods.count > most) forget(n);
}
