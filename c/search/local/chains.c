/* Short chains of moves, for models in which one alone breaks as much as it mends. */
#include "search/local/state.h"

enum { VISITS_PER_CHAIN = 8, MAX_CHAIN = 3, MAX_MENDERS = 4 };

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
static bool find_mend(lsdl_searcher *s, const lsdl_label *chain, int32_t length, lsdl_label *mend) {
  lsdl_cost gain = 0;
  for (int32_t i = 0, broken = s->violated.at[s->violated.count - 1]; i < MAX_MENDERS; i++) {
    lsdl_var y = draw_mender(s, broken);
    lsdl_choice choice;
    if (y == LSDL_NO_VAR || is_in_chain(chain, length, y) || (gain && y == mend->var) ||
        !lsdl_choose(s, y, &choice) || choice.gain <= gain)
      continue;
    *mend = (lsdl_label){y, choice.value}, gain = choice.gain;
  }
  return gain;
}

/* What a move adds to the Lagrangian. */
static int64_t move_and_weigh(lsdl_searcher *s, lsdl_label move) {
  s->cost = 0;
  lsdl_assign(s, move.var, move.value);
  return (int64_t)s->cost;
}

bool lsdl_try_chain(lsdl_searcher *s, lsdl_var x) {
  if (lsdl_random_index(&s->random, VISITS_PER_CHAIN)) return false;
  lsdl_label chain[MAX_CHAIN], move = {x, lsdl_draw_alternative(s, x)};
  int32_t length = 0;
  lsdl_cost total = 0;
  do {
    chain[length++] = (lsdl_label){move.var, s->values.at[move.var]};
    total += (lsdl_cost)move_and_weigh(s, move);
    if ((int64_t)total < 0) {
      s->counts->moves += length - 1;
      return true;
    }
  } while (length < MAX_CHAIN && s->violated.count && !s->broken &&
           find_mend(s, chain, length, &move));
  while (length--) lsdl_assign(s, chain[length].var, chain[length].value);
  return false;
}
