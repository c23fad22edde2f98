#include "search/improve/walk.h"

enum {
  MAX_MENDS = 5,
  MEND_TRIALS = 10, /* for each of them */
  MAX_RUN = 7,
  STRETCH_DRAWS = 24,
  MAX_DRAWS = 4,
  CHOOSINESS = 3,
  MAX_TRIED = 1 << 18
};

static int32_t below(lsdl_walker *w, int32_t count) {
  w->network->store->meter.work += 6;
  return lsdl_random_index(w->random, count);
}

static bool is_searched(const lsdl_walker *w, lsdl_var x) {
  return x >= 0 && x < w->network->count && w->network->definers[x] == LSDL_SEARCHED;
}

lsdl_var lsdl_draw_source(lsdl_walker *w, lsdl_var x) {
  const lsdl_network *n = w->network;
  for (int32_t steps = 0; n->definers[x] >= 0 && steps < LSDL_MAX_MOVED; steps++) {
    const lsdl_constraint *c = n->junctions.at[n->definers[x]].constraint;
    x = c->scope[below(w, c->arity)];
  }
  return is_searched(w, x) ? x : LSDL_NO_VAR;
}

static bool has_moved(const lsdl_walker *w, lsdl_var x) {
  for (int32_t i = 0; i < w->count; i++)
    if (w->moved[i] == x) return true;
  return false;
}

static bool can_take(const lsdl_walker *w, lsdl_var x, int64_t value) {
  return is_searched(w, x) && lsdl_contains(lsdl_dom(w->network->store, x), value);
}

static bool put(lsdl_walker *w, lsdl_var x, int64_t value) {
  if (value == w->network->values[x]) return true;
  if (w->count == LSDL_MAX_MOVED || !can_take(w, x, value)) return false;
  lsdl_network_set(w->network, w->moved[w->count++] = x, value);
  return true;
}

/* Any other value of a small domain; in a large one, a step of any order of magnitude. */
static int64_t draw_value(lsdl_walker *w, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(w->network->store, x);
  int64_t own = w->network->values[x], size = lsdl_domain_size(d);
  if (size <= 64 || (size <= 4096 && below(w, 2))) {
    int32_t index = below(w, (int32_t)size - 1);
    int64_t value = size > d->max - d->min ? d->min + index : lsdl_domain_nth(d, index);
    return value == own ? d->max : value;
  }
  int64_t reach = lsdl_is_finite(d) ? (d->max - d->min) / 2 : 256 + (int64_t)lsdl_abs(own) / 2;
  int32_t bits = below(w, lsdl_bit_length((uint64_t)reach) + 1);
  lsdl_wide step = 1 + lsdl_random_below(w->random, INT64_C(1) << bits);
  return lsdl_domain_nearest(d, lsdl_clamp(below(w, 2) ? own + step : own - step));
}

static const lsdl_junction *last_violated(const lsdl_network *n) {
  const lsdl_change *change = n->journal.at + n->journal.count - 1;
  while (change->id >= 0 || !n->junctions.at[~change->id].violated) change--;
  return &n->junctions.at[~change->id];
}

/* Lists the positions that could lessen a violation. */
static int32_t blame(lsdl_walker *w, const lsdl_junction *j) {
  const lsdl_constraint *c = j->constraint;
  const lsdl_network *n = w->network;
  if (j->form == LSDL_GAUGED && c->kind->gauge->blame)
    return c->kind->gauge->blame(j->gauge, w->positions);
  const lsdl_linear *linear = j->form == LSDL_WITHIN ? lsdl_as_linear(c) : NULL;
  int32_t count = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    const lsdl_domain *d = lsdl_dom(n->store, c->scope[i]);
    if (!linear ||
        n->values[c->scope[i]] != ((j->sum > 0) == (linear->coefficients[i] > 0) ? d->min : d->max))
      w->positions[count++] = i;
  }
  n->store->meter.work += 3 * (int64_t)c->arity;
  return count;
}

static int64_t draw_remedy(lsdl_walker *w, const lsdl_junction *j, int32_t position, lsdl_var x) {
  int64_t values[LSDL_MAX_SUGGESTIONS];
  const lsdl_gauge_ops *ops = j->constraint->kind->gauge;
  int32_t count = j->form == LSDL_GAUGED && j->constraint->scope[position] == x && ops->suggest
                      ? ops->suggest(j->gauge, position, w->random, values)
                      : 0;
  if (count) return lsdl_domain_nearest(lsdl_dom(w->network->store, x), values[below(w, count)]);
  const lsdl_linear *linear = j->form == LSDL_WITHIN ? lsdl_as_linear(j->constraint) : NULL;
  if (!linear || j->constraint->scope[position] != x) return draw_value(w, x);
  int64_t coefficient = linear->coefficients[position];
  lsdl_wide step = (coefficient > 0 ? lsdl_floor_div : lsdl_ceil_div)(-j->sum, coefficient);
  return lsdl_domain_nearest(lsdl_dom(w->network->store, x),
                             lsdl_clamp(w->network->values[x] + step));
}

/* Makes the best of a few moves against one violation, even if that only passes it on. */
static bool mend_one(lsdl_walker *w) {
  lsdl_network *n = w->network;
  const lsdl_junction *j = last_violated(n);
  int32_t count = blame(w, j), length = n->journal.count, least = INT32_MAX;
  lsdl_var best = LSDL_NO_VAR;
  int64_t best_value = 0;
  for (int32_t trial = 0; count && trial < MEND_TRIALS; trial++) {
    int32_t position = w->positions[below(w, count)];
    lsdl_var x = lsdl_draw_source(w, j->constraint->scope[position]);
    if (x == LSDL_NO_VAR || has_moved(w, x) || w->count == LSDL_MAX_MOVED) continue;
    int64_t value = draw_remedy(w, j, position, x);
    if (value == n->values[x]) continue;
    lsdl_network_set(n, x, value);
    lsdl_network_settle(n);
    if (!n->violated) return w->moved[w->count++] = x, true;
    int32_t score = 2 * n->violated + j->violated;
    if (score < least) least = score, best = x, best_value = value;
    lsdl_network_undo(n, length);
  }
  return best != LSDL_NO_VAR && put(w, best, best_value);
}

static bool mend(lsdl_walker *w) {
  for (int32_t left = MAX_MENDS; lsdl_network_settle(w->network), w->network->violated; left--)
    if (w->network->violated > 2 * left || w->network->broken || !mend_one(w)) return false;
  return true;
}

static bool kempe(lsdl_walker *w, lsdl_var x) {
  lsdl_network *n = w->network;
  int64_t a = n->values[x], b = draw_value(w, x);
  bool moved = put(w, x, b);
  while (moved && (lsdl_network_settle(n), n->violated) && !n->broken) {
    const lsdl_junction *j = last_violated(n);
    int32_t count = blame(w, j);
    moved = false;
    for (int32_t i = 0, start = count ? below(w, count) : 0; !moved && i < count; i++) {
      lsdl_var y = lsdl_draw_source(w, j->constraint->scope[w->positions[(start + i) % count]]);
      int64_t own = y == LSDL_NO_VAR ? LSDL_INF : n->values[y];
      moved = (own == a || own == b) && !has_moved(w, y) && put(w, y, own == a ? b : a);
    }
  }
  return moved;
}

/* Variables whose values a constraint lets be permuted. */
typedef struct {
  const lsdl_var *scope;
  int32_t size, position;
  bool tight;
} group;

static group group_of(lsdl_walker *w, lsdl_var x) {
  const lsdl_network *n = w->network;
  group chosen = {0};
  for (int32_t i = n->first_wire[x], seen = 0; i < n->first_wire[x + 1]; i++) {
    const lsdl_junction *j = n->wires[i].gauged ? &n->junctions.at[n->wires[i].junction] : NULL;
    if (!j || !j->constraint->kind->gauge->swappable) continue;
    group next = {j->constraint->scope, .position = (int32_t)n->wires[i].weight};
    next.size = j->constraint->kind->gauge->swappable(j->gauge, &next.tight);
    if (next.position < next.size && !below(w, ++seen)) chosen = next;
  }
  n->store->meter.work += n->first_wire[x + 1] - n->first_wire[x];
  return chosen;
}

/* A variable that shares a constraint with x, or with one that is computed from x. */
static lsdl_var draw_partner(lsdl_walker *w, lsdl_var x, group among) {
  const lsdl_network *n = w->network;
  if (among.size && (among.tight || below(w, 2))) return among.scope[below(w, among.size)];
  for (int32_t steps = 0; steps < MAX_DRAWS; steps++) {
    int32_t wires = n->first_wire[x + 1] - n->first_wire[x];
    if (!wires) break;
    const lsdl_junction *j =
        &n->junctions.at[n->wires[n->first_wire[x] + below(w, wires)].junction];
    lsdl_var y = j->constraint->scope[below(w, j->constraint->arity)];
    if (j->output == LSDL_NO_VAR || (y != x && y != j->output)) return lsdl_draw_source(w, y);
    x = j->output;
  }
  return LSDL_NO_VAR;
}

static bool swap_run(lsdl_walker *w, lsdl_var x, lsdl_var y, int32_t length) {
  for (int32_t i = 0; i < length; i++) {
    if (!is_searched(w, x + i) || !is_searched(w, y + i)) continue;
    int64_t own = w->network->values[x + i], other = w->network->values[y + i];
    if (!can_take(w, y + i, own) || !put(w, x + i, other) || !put(w, y + i, own)) return false;
  }
  return true;
}

static lsdl_swap_record *record_of(lsdl_walker *w, int64_t a, int64_t b) {
  return &w->by_values[LSDL_MIN(a, b) & 63][LSDL_MAX(a, b) & 63];
}

/* How often a swap of two values is kept, against the average. */
static float likeness(lsdl_walker *w, int64_t a, int64_t b) {
  const lsdl_swap_record *r = record_of(w, a, b);
  float mean = (w->all_swaps.kept + 1) / (w->all_swaps.tried + 1);
  return a == b ? 2 * CHOOSINESS : (r->kept + 2) / (r->tried * mean + 2);
}

/* Swaps that are seldom kept are seldom tried: one that is kept CHOOSINESS times as often as the
 * average always is. */
static bool seems_promising(lsdl_walker *w, int64_t a, int64_t b) {
  lsdl_swap_record *r = record_of(w, a, b);
  if ((float)below(w, 1024) * CHOOSINESS > 1024 * likeness(w, a, b)) return false;
  w->last_swap = r, r->tried++, w->all_swaps.tried++;
  if (r->tried > MAX_TRIED) r->tried /= 2, r->kept /= 2;
  if (w->all_swaps.tried > MAX_TRIED) w->all_swaps.tried /= 2, w->all_swaps.kept /= 2;
  return true;
}

void lsdl_walk_on(lsdl_walker *w) {
  if (w->last_swap) w->last_swap->kept++, w->all_swaps.kept++;
}

static bool swap(lsdl_walker *w, lsdl_var x, int32_t length) {
  const int64_t *values = w->network->values;
  group among = group_of(w, x);
  for (int32_t draws = 0; draws < MAX_DRAWS * CHOOSINESS; draws++) {
    lsdl_var y = draw_partner(w, x, among);
    if (can_take(w, y, values[x]) && values[y] != values[x] &&
        (length > 1 || seems_promising(w, values[x], values[y])))
      return swap_run(w, x, y, length);
  }
  return false;
}

/* A stretch that starts or ends at the group's own position, unless that is too near an end. */
static const lsdl_var *draw_stretch(lsdl_walker *w, group among, bool rightwards, int32_t *length) {
  *length = 3 + below(w, 1 + below(w, LSDL_MIN(among.size, LSDL_MAX_MOVED) - 2));
  int32_t first = rightwards ? among.position : among.position + 1 - *length;
  return among.scope + LSDL_MAX(LSDL_MIN(first, among.size - *length), 0);
}

/* A reversal changes least where the two ends are alike. */
static const lsdl_var *draw_reversible(lsdl_walker *w, group among, int32_t *length) {
  const int64_t *values = w->network->values;
  const lsdl_var *best = NULL;
  float most = -1;
  for (int32_t draws = 0, n; draws < STRETCH_DRAWS; draws++) {
    const lsdl_var *s = draw_stretch(w, among, draws % 2, &n);
    float merit = likeness(w, values[s[0]], values[s[n - 1]]) * (float)(1 + below(w, 8));
    merit *= n > 4 ? 0.25F + likeness(w, values[s[1]], values[s[n - 2]]) : 0.01F;
    if (merit > most) most = merit, best = s, *length = n;
  }
  return best;
}

static bool rearrange(lsdl_walker *w, lsdl_var x, bool reversed) {
  group among = group_of(w, x);
  if (among.size < 3) return false;
  int32_t length = 0;
  bool rightwards = below(w, 2);
  const lsdl_var *stretch =
      reversed ? draw_reversible(w, among, &length) : draw_stretch(w, among, rightwards, &length);
  int64_t old[LSDL_MAX_MOVED];
  for (int32_t i = 0; i < length; i++) old[i] = w->network->values[stretch[i]];
  for (int32_t i = 0; i < length; i++) {
    int32_t from = reversed ? length - 1 - i : (i + (rightwards ? 1 : length - 1)) % length;
    if (!put(w, stretch[i], old[from])) return false;
  }
  return true;
}

static bool make(lsdl_walker *w, lsdl_walk_move move, lsdl_var x) {
  switch (move) {
  case LSDL_CHANGE: return put(w, x, draw_value(w, x));
  case LSDL_MEND: return put(w, x, draw_value(w, x)) && mend(w);
  case LSDL_KEMPE: return kempe(w, x);
  case LSDL_SWAP: return swap(w, x, 1);
  case LSDL_SWAP_MEND: return swap(w, x, 1) && mend(w);
  case LSDL_SWAP_RUNS: return swap(w, x, 2 + below(w, MAX_RUN - 1));
  default: return rearrange(w, x, move == LSDL_REVERSE);
  }
}

static void begin(lsdl_walker *w) { w->network->journal.count = w->count = 0, w->last_swap = NULL; }

static bool finish(lsdl_walker *w, bool made) {
  lsdl_network_settle(w->network);
  if (made && w->count && !w->network->violated) return true;
  lsdl_network_undo(w->network, 0);
  return false;
}

bool lsdl_walk(lsdl_walker *w, lsdl_walk_move move, lsdl_var x) {
  begin(w);
  return finish(w, make(w, move, x));
}

bool lsdl_walk_to(lsdl_walker *w, lsdl_var x, int64_t value) {
  begin(w);
  return finish(w, put(w, x, value));
}
