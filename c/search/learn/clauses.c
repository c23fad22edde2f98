#include "search/learn/clauses.h"

#include "search/learn/trail.h"

#include <stdlib.h>
#include <string.h>

/* A watch's clause is BINARY if the blocker is all the rest of it. Below that, it is the start of a
 * set among l->sets. */
enum { BINARY = -1, FIRST_SET = -2 };

enum {
  MAX_PAIRED_SET = 4,
  WATCHES_PER_BUCKET = 6,
  MAX_BUCKETS = 1024,
  GLUE = 2, /* a nogood that spans no more levels is among the last to go */
  FIRST_REDUCTION = 4000,
  MAX_NOGOODS = 60000,
  MEMORY_SHARE = 4 /* nogoods take at most about this part of the memory that is left */
};

static int32_t words_of(int32_t count) {
  return (int32_t)((sizeof(lsdl_clause) + (size_t)count * sizeof(lsdl_literal)) / sizeof(int32_t));
}

static int32_t bucket_of(const lsdl_buckets *b, int64_t guard) {
  if (guard <= b->first) return 0;
  return (int32_t)LSDL_MIN(((uint64_t)guard - (uint64_t)b->first) >> b->shift,
                           (uint64_t)b->count - 1);
}

static lsdl_clause_watches *list_for(const lsdl_learner *l, lsdl_literal trigger) {
  lsdl_listeners *on = &l->listeners[trigger.view];
  return on->buckets ? &on->buckets->lists[bucket_of(on->buckets, trigger.bound)] : &on->watches;
}

static bool watch(lsdl_learner *l, lsdl_literal trigger, lsdl_literal blocker, int32_t clause) {
  lsdl_clause_watches *list = list_for(l, trigger);
  return LSDL_APPEND(l, *list, (lsdl_clause_watch){trigger.bound, blocker, clause});
}

static bool watch_both(lsdl_learner *l, const lsdl_literal *literals, int32_t clause) {
  return watch(l, lsdl_not(literals[0]), literals[1], clause) &&
         watch(l, lsdl_not(literals[1]), literals[0], clause);
}

/* Returns the clause's code. */
static int32_t attach(lsdl_learner *l, const lsdl_literal *literals, int32_t count,
                      int32_t levels) {
  l->meter->work += 100 + 5 * (int64_t)count;
  if (count == 2) return watch_both(l, literals, BINARY), BINARY;
  int32_t id = l->clauses.count;
  if (!LSDL_RESERVE(l->heap, l->clauses, (int64_t)id + words_of(count)))
    return lsdl_out_of_memory(l), BINARY;
  l->clauses.count += words_of(count);
  lsdl_clause *c = lsdl_clause_at(l, id);
  *c = (lsdl_clause){count, 2, levels, l->clause_bump};
  memcpy(c->literals, literals, (size_t)count * sizeof *literals);
  if (levels) l->movable = LSDL_MIN(l->movable, id), l->nogood_count++;
  watch_both(l, literals, id);
  return id;
}

/* Drops false literals, and the stronger of two on one view. -1 if the clause always holds. */
static int32_t simplify(lsdl_learner *l, lsdl_literal *literals, int32_t count) {
  int32_t kept = 0;
  bool holds = false;
  for (int32_t i = 0; i < count && !holds; i++) {
    lsdl_literal p = literals[i];
    if (lsdl_is_false(l, p)) continue;
    int32_t same = l->slots[p.view], opposite = l->slots[p.view ^ 1];
    holds = lsdl_is_true(l, p) || (opposite && literals[opposite - 1].bound <= 1 - p.bound);
    if (same) literals[same - 1].bound = LSDL_MIN(literals[same - 1].bound, p.bound);
    else literals[kept++] = p, l->slots[p.view] = kept;
  }
  for (int32_t i = 0; i < kept; i++) l->slots[literals[i].view] = 0;
  return holds ? -1 : kept;
}

void lsdl_add_nogood(lsdl_learner *l, lsdl_literal *literals, int32_t count, int32_t levels) {
  assert(!lsdl_level(l));
  if (l->fault != LSDL_OK || (count = simplify(l, literals, count)) < 0) return;
  if (!count) l->refuted = true;
  else if (count == 1) lsdl_decide(l, literals[0]);
  else attach(l, literals, count, levels);
}

void lsdl_add_clause(lsdl_learner *l, lsdl_literal *literals, int32_t count) {
  lsdl_add_nogood(l, literals, count, 0);
}

void lsdl_add_at_most_one(lsdl_learner *l, const lsdl_literal *literals, int32_t count) {
  int32_t first = l->sets.count, known = 0;
  while (known < count && !lsdl_is_true(l, literals[known])) known++;
  for (int32_t i = 0; i < count; i++) {
    if (known < count && i != known) lsdl_add_fact(l, lsdl_not(literals[i]));
    if (known == count && !lsdl_is_false(l, literals[i])) LSDL_APPEND(l, l->sets, literals[i]);
  }
  int32_t end = l->sets.count;
  bool paired = end - first <= MAX_PAIRED_SET;
  /* A set never excludes a literal on the view that was chosen. */
  for (int32_t i = first; i < end; i++) {
    paired |= l->slots[l->sets.at[i].view];
    l->slots[l->sets.at[i].view] = 1;
  }
  for (int32_t i = first; i < end; i++) l->slots[l->sets.at[i].view] = 0;
  for (int32_t i = first; i < end; i++) {
    if (!paired) watch(l, l->sets.at[i], LSDL_FALSE, FIRST_SET - first);
    for (int32_t j = first; paired && j < i; j++)
      lsdl_add_implication(l, l->sets.at[i], lsdl_not(l->sets.at[j]));
  }
  /* The relaxation reads a set that nothing watches, since its pairs would allow halves. */
  if (end - first <= 2 && paired) l->sets.count = first;
  else LSDL_APPEND(l, l->sets, LSDL_TRUE);
  l->meter->work += 50 * (int64_t)count;
}

bool lsdl_learn_clause(lsdl_learner *l, const lsdl_literal *literals, int32_t count,
                       int32_t levels) {
  l->counts->nogoods++;
  if (count == 1) return lsdl_decide(l, literals[0]);
  int32_t id = attach(l, literals, count, levels);
  if (l->fault != LSDL_OK) return false;
  return id == BINARY
             ? lsdl_imply_by_pair(l, literals[0], LSDL_BY_PAIR, lsdl_not(literals[1]), LSDL_TRUE)
             : lsdl_imply_by_id(l, literals[0], LSDL_BY_CLAUSE, id, 0);
}

static bool exclude_others(lsdl_learner *l, lsdl_literal chosen, const lsdl_literal *set) {
  for (; set->view; set++, l->meter->work += 2)
    if (set->view != chosen.view &&
        !lsdl_imply_by_pair(l, lsdl_not(*set), LSDL_BY_PAIR, chosen, LSDL_TRUE))
      return false;
  return true;
}

/* The place of a literal beyond the first two that is not false, or 0. */
static int32_t find_unwatched(lsdl_learner *l, lsdl_clause *c) {
  for (int32_t i = c->resume; i < c->count; i++)
    if (!lsdl_is_false(l, c->literals[i])) return l->meter->work += i - c->resume, c->resume = i;
  l->meter->work += c->count;
  for (int32_t i = 2; i < c->resume; i++)
    if (!lsdl_is_false(l, c->literals[i])) return c->resume = i;
  return 0;
}

static bool visit(lsdl_learner *l, lsdl_clause_watches *list, lsdl_view view, int64_t old,
                  int64_t bound) {
  if (!list->count) return true;
  lsdl_clause_watch *next = list->at, *kept = next, *end = next + list->count;
  int64_t work = 3 * (int64_t)list->count;
  bool consistent = true;
  while (next < end && consistent) {
    lsdl_clause_watch *w = kept++;
    *w = *next++;
    if (next < end && next->clause >= 0) __builtin_prefetch(lsdl_clause_at(l, next->clause));
    if (w->guard > bound || w->guard <= old || lsdl_is_true(l, w->blocker)) continue;
    if (w->clause < 0) {
      lsdl_literal trigger = {w->guard, view};
      consistent = w->clause == BINARY
                       ? lsdl_imply_by_pair(l, w->blocker, LSDL_BY_PAIR, trigger, LSDL_TRUE)
                       : exclude_others(l, trigger, l->sets.at + (FIRST_SET - w->clause));
      continue;
    }
    lsdl_clause *c = lsdl_clause_at(l, w->clause);
    lsdl_literal *literals = c->literals, broken = literals[literals[0].view != (view ^ 1)];
    w->blocker = literals[0] = literals[literals[0].view == (view ^ 1)], literals[1] = broken;
    work += 20;
    if (lsdl_is_true(l, literals[0])) continue;
    int32_t place = find_unwatched(l, c);
    if (!place) {
      consistent = lsdl_imply_by_id(l, literals[0], LSDL_BY_CLAUSE, w->clause, 0);
      continue;
    }
    literals[1] = literals[place], literals[place] = broken, kept--;
    consistent = watch(l, lsdl_not(literals[1]), literals[0], w->clause);
  }
  memmove(kept, next, (size_t)(end - next) * sizeof *kept);
  list->count -= (int32_t)(next - kept), l->meter->work += work;
  return consistent;
}

bool lsdl_wake_clauses(lsdl_learner *l, lsdl_view view, int64_t old, int64_t bound) {
  lsdl_buckets *b = l->listeners[view].buckets;
  lsdl_clause_watches *list = b ? b->lists + bucket_of(b, old + 1) : &l->listeners[view].watches;
  for (const lsdl_clause_watches *last = b ? b->lists + bucket_of(b, bound) : list; list <= last;
       list++)
    if (!visit(l, list, view, old, bound)) return false;
  return true;
}

static int32_t lists_of(lsdl_listeners *on, lsdl_clause_watches **lists) {
  *lists = on->buckets ? on->buckets->lists : &on->watches;
  return on->buckets ? on->buckets->count : 1;
}

void lsdl_release_watches(lsdl_heap *heap, lsdl_listeners *on) {
  lsdl_clause_watches *lists;
  for (int32_t i = lists_of(on, &lists) - 1; i >= 0; i--) LSDL_RELEASE(heap, lists[i]);
  lsdl_free(heap, on->buckets), on->buckets = NULL;
}

void lsdl_each_clause(lsdl_learner *l, void (*visitor)(void *self, const lsdl_literal *, int32_t),
                      void *self) {
  for (int32_t id = 0; id < l->clauses.count; id += words_of(lsdl_clause_at(l, id)->count)) {
    const lsdl_clause *c = lsdl_clause_at(l, id);
    if (!c->levels) visitor(self, c->literals, c->count);
  }
  for (lsdl_view view = 0; view < 2 * l->count; view++) {
    lsdl_clause_watches *lists;
    for (int32_t i = lists_of(&l->listeners[view], &lists) - 1; i >= 0; i--) {
      LSDL_EACH(const lsdl_clause_watch, w, lists[i]) {
        lsdl_literal pair[] = {lsdl_not((lsdl_literal){w->guard, view}), w->blocker};
        if (w->clause == BINARY && pair[0].view < pair[1].view) visitor(self, pair, 2);
      }
      l->meter->work += 10 * (int64_t)lists[i].count;
    }
  }
}

static void rebucket(lsdl_learner *l, lsdl_view view) {
  lsdl_listeners old = l->listeners[view];
  lsdl_clause_watches *lists;
  int32_t count = lists_of(&old, &lists), longest = 0;
  int64_t total = 0, least = LSDL_SUP, most = LSDL_INF;
  for (int32_t i = 0; i < count; i++)
    total += lists[i].count, longest = LSDL_MAX(longest, lists[i].count);
  if (longest <= 3 * WATCHES_PER_BUCKET) return;
  for (int32_t i = 0; i < count; i++) {
    LSDL_EACH(const lsdl_clause_watch, w, lists[i])
      least = LSDL_MIN(least, w->guard), most = LSDL_MAX(most, w->guard);
  }
  l->meter->work += 2 * total;
  uint64_t span = (uint64_t)most - (uint64_t)least;
  int32_t shift = 0;
  while (span >> shift >= (uint64_t)LSDL_MIN(total / WATCHES_PER_BUCKET, MAX_BUCKETS)) shift++;
  if (!span || (old.buckets && shift == old.buckets->shift && least >= old.buckets->first &&
                bucket_of(old.buckets, most) == (int32_t)(span >> shift)))
    return;
  size_t wanted = (span >> shift) + 1;
  lsdl_buckets *b = lsdl_alloc(l->heap, 1, sizeof *b + wanted * sizeof *b->lists);
  if (!b) return (void)lsdl_out_of_memory(l);
  b->first = least, b->shift = shift, b->count = (int32_t)wanted;
  l->listeners[view].buckets = b, l->listeners[view].watches = (lsdl_clause_watches){0};
  for (int32_t i = 0; i < count; i++) {
    LSDL_EACH(const lsdl_clause_watch, w, lists[i])
      watch(l, (lsdl_literal){w->guard, view}, w->blocker, w->clause);
  }
  l->meter->work += 20 * total;
  lsdl_release_watches(l->heap, &old);
}

void lsdl_tidy_watches(lsdl_learner *l) {
  for (lsdl_view view = 0; view < 2 * l->count && l->fault == LSDL_OK; view++) {
    int64_t low = lsdl_bound_before(l, view, 0), high = -lsdl_bound_before(l, view ^ 1, 0);
    if (low + 1 < high) rebucket(l, view);
  }
  l->meter->work += 10 * (int64_t)l->count;
}

static bool is_cramped(const lsdl_learner *l) {
  if (!l->heap->limit || !l->nogood_count) return false;
  size_t taken = (size_t)(l->clauses.count - l->movable) * sizeof(int32_t);
  size_t left = l->heap->limit - LSDL_MIN(l->heap->used, l->heap->limit);
  return taken > left / MEMORY_SHARE || l->clauses.count > INT32_MAX / 2;
}

bool lsdl_should_reduce(const lsdl_learner *l) {
  return l->nogood_count >= LSDL_MAX(l->reduce_at, FIRST_REDUCTION) || is_cramped(l);
}

static bool is_satisfied(const lsdl_learner *l, const lsdl_clause *c) {
  for (int32_t i = 0; i < c->count; i++)
    if (lsdl_is_true(l, c->literals[i])) return true;
  return false;
}

static void drop_movable(const lsdl_learner *l, lsdl_listeners *on) {
  lsdl_clause_watches *lists;
  for (int32_t i = lists_of(on, &lists) - 1; i >= 0; i--) {
    int32_t kept = 0;
    LSDL_EACH(const lsdl_clause_watch, w, lists[i])
      if (w->clause < l->movable) lists[i].at[kept++] = *w;
    l->meter->work += 2 + 2 * (int64_t)lists[i].count, lists[i].count = kept;
  }
}

#define EACH_MOVABLE(c, l)                                                                         \
  for (lsdl_clause * (c) = lsdl_clause_at(l, (l)->movable);                                        \
       (c) < lsdl_clause_at(l, (l)->clauses.count);                                                \
       (c) = (lsdl_clause *)((int32_t *)(c) + words_of((c)->count)))

static void detach_movable(lsdl_learner *l) {
  for (int32_t pass = 1; pass >= 0; pass--) {
    EACH_MOVABLE(c, l) {
      for (int32_t i = 0; i < 2; i++) {
        lsdl_view view = c->literals[i].view ^ 1;
        if (pass && !l->slots[view]) drop_movable(l, &l->listeners[view]);
        l->slots[view] = pass;
      }
    }
  }
}

/* The more, the better. Floats that are not negative have the order of their bits. */
static int64_t merit_of(const lsdl_clause *c) {
  uint32_t bits;
  memcpy(&bits, &c->activity, sizeof bits);
  return ((int64_t)(c->levels <= GLUE) << 32) + bits;
}

/* The merit that the better half of the nogoods exceed; -1 if satisfied ones are half of all. */
static int64_t median_merit(lsdl_learner *l) {
  int64_t *merits = lsdl_alloc(l->heap, (size_t)l->nogood_count, sizeof *merits), count = 0;
  if (!merits) return INT64_MAX;
  EACH_MOVABLE(c, l) {
    if (c->levels && !is_satisfied(l, c)) merits[count++] = merit_of(c);
  }
  qsort(merits, (size_t)count, sizeof *merits, lsdl_compare_values);
  int64_t median = count > l->nogood_count / 2 ? merits[count - l->nogood_count / 2 - 1] : -1;
  lsdl_free(l->heap, merits);
  return median;
}

void lsdl_reduce_nogoods(lsdl_learner *l) {
  assert(!l->trail.count && l->nogood_count);
  int64_t median = median_merit(l);
  detach_movable(l);
  int32_t end = l->clauses.count;
  l->meter->work += 3 * (int64_t)(end - l->movable);
  int32_t id = l->clauses.count = l->movable;
  l->nogood_count = 0, l->movable = INT32_MAX;
  for (int32_t size; id < end; id += size) {
    lsdl_clause *c = lsdl_clause_at(l, id);
    size = words_of(c->count);
    if (c->levels && merit_of(c) <= median) continue;
    if ((c->count = simplify(l, c->literals, c->count)) < 0) continue;
    if (c->count <= 2) {
      lsdl_add_clause(l, c->literals, c->count);
      continue;
    }
    c = memmove(lsdl_clause_at(l, l->clauses.count), c, (size_t)words_of(c->count) * sizeof id);
    c->resume = 2, c->activity /= l->clause_bump;
    if (c->levels) l->movable = LSDL_MIN(l->movable, l->clauses.count), l->nogood_count++;
    watch_both(l, c->literals, l->clauses.count);
    l->clauses.count += words_of(c->count);
  }
  l->clause_bump = 1;
  if (median >= 0) l->reduce_at = LSDL_MAX(l->reduce_at, FIRST_REDUCTION) + FIRST_REDUCTION / 16;
  l->reduce_at = LSDL_MIN(l->reduce_at, MAX_NOGOODS);
}
