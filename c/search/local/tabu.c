/* Tabu search on the rows, after TabuCol (Hertz and de Werra, 1987; Galinier and Hao, 1999).
 * A banned slot has a bit set in its cost, so the vector kernels pass over it. */
#include "search/local/state.h"

enum { BANNED = LSDL_DEAD / 2, RANDOM_TENURE = 10 };

typedef struct {
  int32_t cost; /* index in s->costs */
  int64_t until;
} ban;

typedef LSDL_VECTOR(ban) bans;

typedef struct {
  lsdl_var var;
  int32_t lowest, conflicted;
} best_move;

/* The least cost of a slot other than the current one, which it leaves banned. */
static int32_t ban_and_scan(const lsdl_searcher *s, int32_t *row) {
  row[row[LSDL_ROW_SLOT]] |= BANNED;
  return s->kernels->lowest(row, row[LSDL_ROW_WIDTH]);
}

static best_move find_best(lsdl_searcher *s) {
  best_move best = {LSDL_NO_VAR, 0, 0};
  int32_t least = INT32_MAX, ties = 0;
  LSDL_EACH_ID(x, &s->suspects) {
    int32_t *row = lsdl_row(s, x), current = s->cells.at[x].row ? row[row[LSDL_ROW_SLOT]] : 0;
    if (!current) {
      lsdl_idset_remove(&s->suspects, x);
      continue;
    }
    int32_t lowest = ban_and_scan(s, row);
    row[row[LSDL_ROW_SLOT]] = current, best.conflicted++;
    lsdl_charge(s, 12 + row[LSDL_ROW_WIDTH] / 8);
    if (lowest >= BANNED || lowest - current > least) continue;
    if (lowest - current < least) least = lowest - current, ties = 0;
    if (!ties++ || !lsdl_random_index(&s->random, ties)) best.var = x, best.lowest = lowest;
  }
  return best;
}

static void step(lsdl_searcher *s, bans *banned) {
  best_move best = find_best(s);
  if (best.var == LSDL_NO_VAR || !lsdl_got(s, LSDL_MAKE_ROOM(s->heap, *banned))) return;
  const lsdl_cell *cell = &s->cells.at[best.var];
  int32_t *row = lsdl_row(s, best.var);
  int32_t tenure = lsdl_random_index(&s->random, RANDOM_TENURE) + best.conflicted * 3 / 5;
  banned->at[banned->count++] =
      (ban){cell->row + row[LSDL_ROW_SLOT], s->counts->iterations + tenure};
  row[row[LSDL_ROW_SLOT]] |= BANNED;
  int32_t ties = s->kernels->find(row, row[LSDL_ROW_WIDTH], best.lowest, s->positions.at);
  int32_t slot = s->positions.at[lsdl_random_index(&s->random, ties)];
  lsdl_assign(s, best.var, lsdl_slot_value(cell->layout, slot));
  s->counts->moves++;
}

static void lift(lsdl_searcher *s, bans *banned, int64_t now) {
  for (int32_t i = banned->count - 1; i >= 0; i--) {
    if (banned->at[i].until > now) continue;
    s->costs.at[banned->at[i].cost] &= ~BANNED;
    banned->at[i] = banned->at[--banned->count];
  }
}

bool lsdl_searcher_has_only_links(const lsdl_searcher *s) {
  LSDL_EACH_ID(x, &s->focus->variables) {
    if (s->cells.at[x].uses.count) return false;
  }
  return true;
}

lsdl_status lsdl_searcher_tabu(lsdl_searcher *s, int64_t until_work, int64_t until_iterations) {
  bans banned = {0};
  lsdl_status status = lsdl_searcher_sync(s);
  if (status == LSDL_OK) lsdl_searcher_forget(s);
  while (status == LSDL_OK && s->violated.count && !s->broken) {
    status = s->counts->iterations < until_iterations
                 ? lsdl_meter_check(&s->store->meter, until_work)
                 : LSDL_LIMIT;
    if (status != LSDL_OK) break;
    step(s, &banned);
    lift(s, &banned, ++s->counts->iterations);
    lsdl_charge(s, 30 + banned.count);
    if (s->store->meter.work >= s->judged_from)
      s->least_violation = LSDL_MIN(s->least_violation, s->violated.count);
  }
  lift(s, &banned, INT64_MAX);
  lsdl_free(s->heap, banned.at);
  s->sweeping = false;
  return lsdl_unless_broken(s, status);
}
