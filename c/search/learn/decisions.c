#include "search/learn/decisions.h"

#include "search/learn/trail.h"
#include "search/learn/values.h"
#include "search/tree/ordered.h"

enum { MAX_STEPPED = 64 }; /* a wider domain may be halved */

#define DECAY 0.95
#define CLAUSE_DECAY 0.999F
#define MAX_BUMP 1e100

/* Of equals, the model's own variables come first, in their order. */
static bool precedes(const lsdl_learner *l, int32_t a, int32_t b) {
  return l->activity[a] > l->activity[b] || (l->activity[a] == l->activity[b] && a < b);
}

static void put(lsdl_learner *l, int32_t variable, int32_t place) {
  l->heap_order.at[place] = variable, l->variables[variable].place = place;
}

static void sift_up(lsdl_learner *l, int32_t variable, int32_t place) {
  for (; place && precedes(l, variable, l->heap_order.at[(place - 1) / 2]); place = (place - 1) / 2)
    put(l, l->heap_order.at[(place - 1) / 2], place);
  put(l, variable, place);
}

void lsdl_insert_variable(lsdl_learner *l, int32_t variable) {
  sift_up(l, variable, l->heap_order.count++);
}

static void remove_first(lsdl_learner *l) {
  const int32_t *heap = l->heap_order.at;
  int32_t count = --l->heap_order.count, moved = heap[count], place = 0;
  l->variables[heap[0]].place = -1;
  if (!count) return;
  for (int32_t child = 1; child < count; place = child, child = 2 * child + 1) {
    child += child + 1 < count && precedes(l, heap[child + 1], heap[child]);
    if (!precedes(l, heap[child], moved)) break;
    put(l, heap[child], place);
    l->meter->work += 8;
  }
  put(l, moved, place);
}

void lsdl_bump_variable(lsdl_learner *l, int32_t variable, double amount) {
  l->activity[variable] += amount * l->bump;
  if (l->variables[variable].place >= 0) sift_up(l, variable, l->variables[variable].place);
}

void lsdl_decay_activities(lsdl_learner *l) {
  if (l->clause_bump < 1e30F) l->clause_bump /= CLAUSE_DECAY;
  if ((l->bump /= DECAY) < MAX_BUMP) return;
  for (int32_t i = 0; i < l->count; i++) l->activity[i] /= MAX_BUMP;
  l->bump /= MAX_BUMP, l->meter->work += l->count;
}

static lsdl_literal half_towards(const lsdl_learner *l, lsdl_integer x, int64_t value) {
  int64_t low = lsdl_lowest(l, x), middle = low + (lsdl_highest(l, x) - low) / 2;
  return value <= middle ? lsdl_at_most(x, middle) : lsdl_at_least(x, middle + 1);
}

/* The side of the phase: on the literal that was last disputed if that is open, or else on its own
 * value. */
static lsdl_literal towards_phase(const lsdl_learner *l, int32_t variable) {
  const lsdl_learner_variable *v = &l->variables[variable];
  lsdl_integer x = {0, 2 * variable};
  int64_t value = l->targeted ? v->target : v->saved;
  int64_t low = lsdl_lowest(l, x), high = lsdl_highest(l, x);
  if (v->halved && high - low > MAX_STEPPED && (value < low || value > high))
    return half_towards(l, x, value);
  if (!lsdl_is_true(l, v->disputed) && !lsdl_is_false(l, v->disputed)) {
    bool agrees = (v->disputed.view & 1 ? -value : value) >= v->disputed.bound;
    return agrees ? v->disputed : lsdl_not(v->disputed);
  }
  return value >= high ? lsdl_at_least(x, high) : lsdl_at_most(x, LSDL_MAX(value, low));
}

/* The variable with the least key is next; of equals, the leftmost. */
static int64_t key_of(lsdl_learner *l, lsdl_integer x, lsdl_selection selection, int64_t best) {
  switch (selection) {
  case LSDL_LOWEST: return lsdl_lowest(l, x);
  case LSDL_HIGHEST: return -lsdl_highest(l, x);
  case LSDL_ANY: return lsdl_random_below(&l->random, INT32_MAX);
  default: return lsdl_count_values(l, x, best);
  }
}

static bool follow_phase(lsdl_learner *l, const lsdl_branching_phase *phase,
                         lsdl_literal *decision) {
  const lsdl_integer *best = NULL, *x = phase->variables;
  int64_t best_key = INT64_MAX;
  for (;
       x < phase->variables + phase->count && (!best || phase->ordering.selection != LSDL_LEFTMOST);
       x++) {
    if (lsdl_is_settled(l, *x)) continue;
    int64_t key = phase->ordering.selection == LSDL_LEFTMOST
                      ? 0
                      : key_of(l, *x, phase->ordering.selection, best_key);
    if (!best || key < best_key) best = x, best_key = key;
  }
  l->meter->work += 3 * (x - phase->variables);
  if (!best) return false;
  int64_t low = lsdl_lowest(l, *best), high = lsdl_highest(l, *best);
  bool up = phase->ordering.order == LSDL_SHUFFLED ? lsdl_random_index(&l->random, 2)
                                                   : phase->ordering.order == LSDL_UP;
  if (phase->ordering.split == LSDL_BISECT || phase->ordering.order == LSDL_SHUFFLED)
    *decision = half_towards(l, *best, up ? low : high);
  else *decision = up ? lsdl_at_most(*best, low) : lsdl_at_least(*best, high);
  return true;
}

/* Halving the variable that moved last ends a creep soonest. */
static bool split_creeping(const lsdl_learner *l, lsdl_literal *decision) {
  if (!l->trail.count) return false;
  lsdl_integer x = {0, l->trail.at[l->trail.count - 1].view & ~1};
  if (lsdl_is_settled(l, x)) return false;
  *decision = half_towards(l, x, l->variables[x.view / 2].saved);
  return true;
}

bool lsdl_choose_decision(lsdl_learner *l, lsdl_literal *decision) {
  if (l->queues[LSDL_ROW_QUEUE].ids.count && split_creeping(l, decision)) return true;
  if (l->every_node && !lsdl_is_true(l, l->advice) && !lsdl_is_false(l, l->advice))
    return *decision = l->advice, true;
  for (int32_t i = 0; l->ordered && !l->every_node && i < l->phases.count; i++)
    if (follow_phase(l, &l->phases.at[i], decision)) return true;
  for (; l->heap_order.count; remove_first(l)) {
    int32_t variable = l->heap_order.at[0];
    if (!lsdl_is_settled(l, (lsdl_integer){0, 2 * variable}))
      return *decision = towards_phase(l, variable), true;
  }
  return false;
}
