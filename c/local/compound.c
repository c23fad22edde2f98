/* Moves of several variables, for models in which one alone would break more than it mends. */
#include "local/state.h"
#include <stdlib.h>
static int P(const char *n, int d) { const char *v = getenv(n); return v ? atoi(v) : d; }
#define PARAM(name, d) ({ static int v_ = -1; if (v_ < 0) v_ = P(#name, d); v_; })

#define MAX_PARTNERS PARAM(PARTNERS, 32)
#define LOOSEN_ODDS PARAM(LOOSEN, 16)
#define SIDEWAYS_ODDS PARAM(SIDE, 1)
#define CHAIN_ODDS PARAM(CHAIN, 4)
enum { MAX_CHAIN = 3, MAX_MENDERS = 4 };

/* A constraint whose values can be permuted freely. */
typedef struct {
  const lsdl_tracked *tracked;
  int32_t size;
  bool tight;
} group;

/* One of x's groups at random, a tight one if there is any. */
static group group_of(lsdl_searcher *s, lsdl_var x) {
  const lsdl_cell *cell = &s->cells.at[x];
  group chosen = {0};
  for (int32_t i = 0, seen = 0; i < cell->uses.count; i++) {
    group next = {.tracked = cell->uses.at[i].tracked};
    if (next.tracked->ops->swappable) next.size = next.tracked->ops->swappable(&next.tracked->gauge, &next.tight);
    next.tight &= !next.tracked->gauge.violation;
    if (cell->uses.at[i].position >= next.size || next.tight < chosen.tight) continue;
    if (next.tight > chosen.tight) seen = 0;
    if (!seen++ || !lsdl_random_index(&s->random, seen)) chosen = next;
  }
  return chosen;
}

static bool can_swap(const lsdl_searcher *s, lsdl_var x, int64_t own, lsdl_var y) {
  return s->values.at[y] != own && y != x && !s->cells.at[y].definer &&
         lsdl_contains(lsdl_dom(s->store, x), s->values.at[y]) && lsdl_contains(lsdl_dom(s->store, y), own);
}

/* A swap that does not raise the Lagrangian helps one of its two variables on its own, the group
 * aside. So only partners that help x are tried in full: the others will get their turn. */
static lsdl_var best_partner(lsdl_searcher *s, lsdl_var x, group among, int64_t *change) {
  const lsdl_var *scope = among.tracked->gauge.constraint->scope;
  int64_t own = s->values.at[x];
  lsdl_var best = LSDL_NO_VAR;
  lsdl_cost group_cost = among.tracked->cost;
  int32_t start = lsdl_random_index(&s->random, among.size), ties = 0;
  s->probing = true, s->cost = 0, *change = 0;
  for (int32_t i = 0; i < LSDL_MIN(among.size, MAX_PARTNERS); i++) {
    lsdl_var y = scope[among.size <= MAX_PARTNERS ? (start + i) % among.size : lsdl_random_index(&s->random, among.size)];
    if (!can_swap(s, x, own, y)) continue;
    int64_t other = s->values.at[y];
    lsdl_assign(s, x, other);
    if ((int64_t)(s->cost - among.tracked->cost + group_cost) > -PARAM(STRICT, 0)) continue;
    lsdl_assign(s, y, own);
    int64_t total = (int64_t)s->cost;
    lsdl_assign(s, y, other);
    if (total < *change) *change = total, ties = 0;
    if (total == *change && (!ties++ || !lsdl_random_index(&s->random, ties))) best = y;
    if (total < 0 && PARAM(FIRST, 0)) break;
  }
  lsdl_assign(s, x, own);
  s->probing = false;
  lsdl_charge(s, 10 * (int64_t)LSDL_MIN(among.size, MAX_PARTNERS));
  return best;
}

static bool try_swap(lsdl_searcher *s, lsdl_var x, group among) {
  int64_t change, own = s->values.at[x];
  lsdl_var y = best_partner(s, x, among, &change);
  if (y == LSDL_NO_VAR || (!change && (!SIDEWAYS_ODDS || lsdl_random_index(&s->random, SIDEWAYS_ODDS)))) return false;
  lsdl_assign(s, x, s->values.at[y]);
  lsdl_assign(s, y, own);
  s->counts->moves++;
  return true;
}

static bool is_in_chain(const lsdl_label *chain, int32_t length, lsdl_var x) {
  for (int32_t i = 0; i < length; i++)
    if (chain[i].var == x) return true;
  return false;
}

/* A variable of a violated constraint, or one that it is computed from, at random. */
static lsdl_var draw_mender(lsdl_searcher *s, int32_t id) {
  for (const lsdl_constraint *c = lsdl_constraint_at(s, id);;) {
    lsdl_var x = c->scope[lsdl_random_index(&s->random, c->arity)];
    const lsdl_tracked *definer = s->cells.at[x].definer;
    if (!definer) return x;
    if (definer->gauge.constraint == c || lsdl_is_fixed(lsdl_dom(s->store, x))) return LSDL_NO_VAR;
    c = definer->gauge.constraint;
  }
}

/* The best move among a few variables of the constraint that broke last. */
static bool find_mend(lsdl_searcher *s, const lsdl_label *chain, int32_t length, lsdl_label *mend, lsdl_cost *gain) {
  *gain = 0;
  for (int32_t i = 0, broken = s->violated.at[s->violated.count - 1]; i < MAX_MENDERS; i++) {
    lsdl_var y = draw_mender(s, broken);
    lsdl_choice choice;
    if (y == LSDL_NO_VAR || is_in_chain(chain, length, y) || (*gain && y == mend->var) || !lsdl_choose(s, y, &choice) || choice.gain <= *gain) continue;
    *mend = (lsdl_label){y, choice.value}, *gain = choice.gain;
  }
  return *gain;
}

/* What a move adds to the Lagrangian. */
static int64_t move_and_weigh(lsdl_searcher *s, lsdl_label move) {
  s->cost = 0;
  lsdl_assign(s, move.var, move.value);
  return (int64_t)s->cost;
}

/* Moves x although that is no better, then mends what that broke. Keeps it all if it pays. */
static bool try_chain(lsdl_searcher *s, lsdl_var x) {
  lsdl_label chain[MAX_CHAIN], move = {x, lsdl_draw_alternative(s, x)};
  int32_t length = 0;
  lsdl_cost total = 0, gain;
  do {
    chain[length++] = (lsdl_label){move.var, s->values.at[move.var]};
    total += (lsdl_cost)move_and_weigh(s, move);
    if ((int64_t)total < 0) return s->counts->moves += length - 1, true;
  } while (length < MAX_CHAIN && s->violated.count && !s->broken && find_mend(s, chain, length, &move, &gain));
  while (length--) lsdl_assign(s, chain[length].var, chain[length].value);
  return false;
}

bool lsdl_move_with_structure(lsdl_searcher *s, lsdl_var x) {
  if (s->cells.at[x].definer || lsdl_is_fixed(lsdl_dom(s->store, x))) return false;
  group among = group_of(s, x);
  lsdl_choice choice;
  if ((!among.tight || !lsdl_random_index(&s->random, LOOSEN_ODDS)) && lsdl_choose(s, x, &choice)) {
    lsdl_assign(s, x, choice.value);
    return true;
  }
  if (among.size && !s->broken && try_swap(s, x, among)) return true;
  return !among.tight && !s->broken && CHAIN_ODDS && !lsdl_random_index(&s->random, CHAIN_ODDS) && try_chain(s, x);
}
