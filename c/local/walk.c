/* s->labels holds the old values of the variables that the current move has changed. */
#include "local/walk.h"

#include "local/state.h"

enum {
  MAX_MOVED = 64,
  MAX_MENDS = 5,
  MAX_MENDERS = 12, /* variables that are tried for one mend */
  MAX_TRIED = 8,    /* values for each of them */
  MAX_RUN = 7,
  MAX_DRAWS = 4
};

bool lsdl_is_searched(const lsdl_searcher *s, lsdl_var x) {
  return x < s->cells.count && !s->cells.at[x].definer && lsdl_idset_has(&s->focus->variables, x) &&
         !lsdl_is_fixed(lsdl_dom(s->store, x));
}

static lsdl_var draw_from(lsdl_searcher *s, const lsdl_constraint *c) {
  return c->scope[lsdl_random_index(&s->random, c->arity)];
}

lsdl_var lsdl_draw_source(lsdl_searcher *s, lsdl_var x) {
  for (int32_t steps = 0; s->cells.at[x].definer && steps < MAX_MOVED; steps++)
    x = draw_from(s, s->cells.at[x].definer->gauge.constraint), lsdl_charge(s, 10);
  return lsdl_is_searched(s, x) ? x : LSDL_NO_VAR;
}

static bool has_moved(const lsdl_searcher *s, lsdl_var x) {
  for (int32_t i = 0; i < s->labels.count; i++)
    if (s->labels.at[i].var == x) return true;
  return false;
}

static bool can_take(const lsdl_searcher *s, lsdl_var x, int64_t value) {
  return lsdl_is_searched(s, x) && lsdl_contains(lsdl_dom(s->store, x), value);
}

static bool put(lsdl_searcher *s, lsdl_var x, int64_t value) {
  if (value == s->values.at[x]) return true;
  if (s->labels.count == MAX_MOVED || !can_take(s, x, value)) return false;
  s->labels.at[s->labels.count++] = (lsdl_label){x, s->values.at[x]};
  lsdl_assign(s, x, value);
  return true;
}

void lsdl_walk_back(lsdl_searcher *s) {
  while (s->labels.count) {
    lsdl_label old = s->labels.at[--s->labels.count];
    lsdl_assign(s, old.var, old.value);
  }
}

/* Any value of a small domain; in a large one, a step of any order of magnitude. */
static int64_t draw_value(lsdl_searcher *s, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(s->store, x);
  int64_t own = s->values.at[x], size = lsdl_domain_size(d);
  lsdl_charge(s, 20);
  if (size <= 64 || (size <= LSDL_MAX_ROW && lsdl_random_index(&s->random, 2))) {
    int64_t value = lsdl_domain_nth(d, lsdl_random_below(&s->random, size - 1));
    return value == own ? d->max : value;
  }
  int64_t reach = lsdl_is_finite(d) ? (d->max - d->min) / 2 : 256 + (int64_t)lsdl_abs(own) / 2;
  int32_t bits = lsdl_random_index(&s->random, lsdl_bit_length((uint64_t)reach) + 1);
  int64_t step = 1 + lsdl_random_below(&s->random, INT64_C(1) << bits);
  return lsdl_domain_nearest(
      d, lsdl_clamp((lsdl_wide)own + (lsdl_random_index(&s->random, 2) ? step : -step)));
}

static bool breaks_link(const lsdl_searcher *s, lsdl_var x, int64_t value) {
  const lsdl_cell *cell = &s->cells.at[x];
  return cell->row && lsdl_row(s, x)[lsdl_slot_of(cell->layout, value)];
}

static bool change(lsdl_searcher *s, lsdl_var x) {
  for (int32_t draws = 0; draws < MAX_DRAWS; draws++) {
    int64_t value = draw_value(s, x);
    if (!breaks_link(s, x, value)) return put(s, x, value);
  }
  return false;
}

/* The last violated constraint, and in s->positions the positions that are to blame for it. */
static const lsdl_constraint *blame_last(lsdl_searcher *s, int32_t *count) {
  int32_t id = s->violated.at[s->violated.count - 1];
  const lsdl_constraint *c = lsdl_constraint_at(s, id);
  const lsdl_attachment *attachment = &s->attachments.at[id];
  *count = 0;
  if (attachment->form == LSDL_GAUGE) *count = lsdl_list_blamed(s, attachment->tracked);
  else
    while (*count < 2) s->positions.at[*count] = *count, ++*count;
  return c;
}

static int32_t list_values(lsdl_searcher *s, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(s->store, x);
  if (lsdl_domain_size(d) <= MAX_TRIED) return lsdl_domain_list(d, s->candidates.at);
  for (int32_t i = 0; i < MAX_TRIED; i++)
    s->candidates.at[i] =
        i % 2 && s->cells.at[x].uses.count ? lsdl_draw_alternative(s, x) : draw_value(s, x);
  return MAX_TRIED;
}

/* Makes the least bad move of a variable that is to blame, even if that only passes it on. */
static bool mend_one(lsdl_searcher *s) {
  int32_t count;
  const lsdl_constraint *c = blame_last(s, &count);
  lsdl_label best = {LSDL_NO_VAR, 0};
  int64_t least = INT64_MAX;
  for (int32_t i = 0, start = count ? lsdl_random_index(&s->random, count) : 0;
       i < LSDL_MIN(count, MAX_MENDERS); i++) {
    lsdl_var y = lsdl_draw_source(s, c->scope[s->positions.at[(start + i) % count]]);
    if (y == LSDL_NO_VAR || has_moved(s, y)) continue;
    int32_t values = list_values(s, y);
    lsdl_price_candidates(s, y, values, NULL);
    for (int32_t v = 0, first = lsdl_random_index(&s->random, values); v < values; v++) {
      int32_t at = (first + v) % values;
      int64_t price = (int64_t)(s->prices.at[at] - s->prices.at[values]);
      if (price < least && s->candidates.at[at] != s->values.at[y])
        best = (lsdl_label){y, s->candidates.at[at]}, least = price;
    }
  }
  return best.var != LSDL_NO_VAR && put(s, best.var, best.value);
}

static bool mend(lsdl_searcher *s) {
  for (int32_t left = MAX_MENDS; s->violated.count; left--)
    if (s->violated.count > 2 * left || s->broken || !mend_one(s)) return false;
  return true;
}

static bool kempe(lsdl_searcher *s, lsdl_var x) {
  int64_t a = s->values.at[x], b = draw_value(s, x);
  bool moved = put(s, x, b);
  while (moved && s->violated.count && !s->broken) {
    int32_t count;
    const lsdl_constraint *c = blame_last(s, &count);
    moved = false;
    for (int32_t i = 0, start = count ? lsdl_random_index(&s->random, count) : 0;
         !moved && i < count; i++) {
      lsdl_var y = lsdl_draw_source(s, c->scope[s->positions.at[(start + i) % count]]);
      int64_t own = y == LSDL_NO_VAR ? LSDL_INF : s->values.at[y];
      moved = (own == a || own == b) && !has_moved(s, y) && put(s, y, own == a ? b : a);
    }
  }
  return moved;
}

/* A variable that shares a constraint with x, or with one that is computed from x. */
static lsdl_var draw_partner(lsdl_searcher *s, lsdl_var x) {
  lsdl_group group = lsdl_group_of(s, x);
  if (group.size && (group.tight || lsdl_random_index(&s->random, 2)))
    return group.tracked->gauge.constraint->scope[lsdl_random_index(&s->random, group.size)];
  for (int32_t draws = 0; draws < MAX_DRAWS && x != LSDL_NO_VAR; draws++) {
    x = lsdl_draw_neighbour(s->store, x, &s->random);
    if (!s->cells.at[x].definer) return x;
    if (draws) return lsdl_draw_source(s, x);
  }
  return x;
}

static bool swap_run(lsdl_searcher *s, lsdl_var x, lsdl_var y, int32_t length) {
  for (int32_t i = 0; i < length && LSDL_MAX(x, y) + i < s->cells.count; i++) {
    if (!lsdl_is_searched(s, x + i) || !lsdl_is_searched(s, y + i)) continue;
    int64_t own = s->values.at[x + i], other = s->values.at[y + i];
    if (!can_take(s, y + i, own) || !put(s, x + i, other) || !put(s, y + i, own)) return false;
  }
  return true;
}

static bool swap(lsdl_searcher *s, lsdl_var x, int32_t length) {
  for (int32_t draws = 0; draws < MAX_DRAWS; draws++) {
    lsdl_var y = draw_partner(s, x);
    lsdl_charge(s, 40);
    if (y != LSDL_NO_VAR && s->values.at[y] != s->values.at[x] && can_take(s, y, s->values.at[x]))
      return swap_run(s, x, y, length);
  }
  return false;
}

static bool rearrange(lsdl_searcher *s, lsdl_var x) {
  lsdl_group group = lsdl_group_of(s, x);
  if (group.size < 3) return false;
  int32_t most = LSDL_MIN(group.size, MAX_MOVED);
  int32_t length = 3 + lsdl_random_index(&s->random, 1 + lsdl_random_index(&s->random, most - 2));
  bool rightwards = lsdl_random_index(&s->random, 2);
  int32_t first = rightwards ? group.position : group.position + 1 - length;
  const lsdl_var *stretch =
      group.tracked->gauge.constraint->scope + LSDL_MAX(LSDL_MIN(first, group.size - length), 0);
  int64_t old[MAX_MOVED];
  for (int32_t i = 0; i < length; i++) old[i] = s->values.at[stretch[i]];
  bool reversed = lsdl_random_index(&s->random, 2);
  for (int32_t i = 0; i < length; i++) {
    int32_t from = reversed ? length - 1 - i : (i + (rightwards ? 1 : length - 1)) % length;
    if (!put(s, stretch[i], old[from])) return false;
  }
  return true;
}

static bool make(lsdl_searcher *s, lsdl_walk_move move, lsdl_var x) {
  switch (move) {
  case LSDL_CHANGE: return change(s, x);
  case LSDL_MEND: return put(s, x, draw_value(s, x)) && mend(s);
  case LSDL_KEMPE: return kempe(s, x);
  case LSDL_SWAP: return swap(s, x, 1);
  case LSDL_SWAP_MEND: return swap(s, x, 1) && mend(s);
  case LSDL_SWAP_RUNS: return swap(s, x, 2 + lsdl_random_index(&s->random, MAX_RUN - 1));
  default: return rearrange(s, x);
  }
}

lsdl_status lsdl_walk(lsdl_searcher *s, lsdl_walk_move move, lsdl_var x) {
  s->labels.count = 0;
  bool ready = lsdl_got(s, LSDL_RESERVE(s->heap, s->labels, MAX_MOVED) &&
                               LSDL_RESERVE(s->heap, s->positions, 2)) &&
               lsdl_reserve_candidates(s, MAX_TRIED);
  bool made = ready && make(s, move, x) && s->labels.count && !s->violated.count;
  if (!made) lsdl_walk_back(s);
  return lsdl_unless_broken(s, lsdl_verdict(made));
}
