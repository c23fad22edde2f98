#include "search/route/tour.h"

bool lsdl_tour_init(lsdl_tour *t, const lsdl_network *network, lsdl_arena *arena) {
  t->network = network, t->size = network->costs.rows;
  size_t n = (size_t)t->size;
  return (t->nodes = lsdl_arena_alloc(arena, n, sizeof *t->nodes)) &&
         (t->places = lsdl_arena_alloc(arena, n, sizeof *t->places)) &&
         (t->restless = lsdl_arena_alloc(arena, n, sizeof *t->restless)) &&
         (t->is_restless = lsdl_arena_alloc(arena, n, sizeof *t->is_restless));
}

void lsdl_tour_stir(lsdl_tour *t, int32_t node) {
  if (!t->is_restless[node]) t->restless[t->restless_count++] = node;
  t->is_restless[node] = true;
}

static void calm(lsdl_tour *t) {
  while (t->restless_count) t->is_restless[t->restless[--t->restless_count]] = false;
}

void lsdl_tour_keep(lsdl_tour *t) { t->kept_cost = t->cost, t->journal_count = 0; }

static void add_up(lsdl_tour *t) {
  t->cost = 0, t->work += 5 * (int64_t)t->size;
  for (int32_t node = 0; node < t->size; node++)
    t->cost += lsdl_arc(t->network, node, lsdl_tour_step(t, node, 1));
  lsdl_tour_keep(t);
}

void lsdl_tour_turn(lsdl_tour *t) { t->sense = -t->sense, add_up(t); }

static int32_t nearest_new_node(lsdl_tour *t, int32_t from) {
  const lsdl_neighbours *list = &t->network->outward[from];
  for (int32_t i = 0; i < list->count; i++)
    if (t->places[list->nodes[i]] < 0) return list->nodes[i];
  const int64_t *arcs = lsdl_cost_row(&t->network->costs, from);
  int32_t nearest = -1;
  for (int32_t node = 0; node < t->size; node++)
    if (t->places[node] < 0 && (nearest < 0 || arcs[node] < arcs[nearest])) nearest = node;
  t->work += 2 * (int64_t)t->size;
  return nearest;
}

void lsdl_tour_start_greedily(lsdl_tour *t, int32_t start) {
  for (int32_t node = 0; node < t->size; node++) t->places[node] = -1, lsdl_tour_stir(t, node);
  for (int32_t place = 0; place < t->size; place++) {
    t->nodes[place] = place ? nearest_new_node(t, t->nodes[place - 1]) : start;
    t->places[t->nodes[place]] = place;
  }
  t->sense = 1, add_up(t);
}

void lsdl_tour_start_at_best(lsdl_tour *t, const lsdl_quest *q) {
  for (int32_t place = 0, node = 0; place < t->size; place++) {
    t->nodes[place] = node, t->places[node] = place;
    node = (int32_t)lsdl_best(q, t->network->costs.variables[node]) - 1;
  }
  t->sense = 1, calm(t), add_up(t);
}

/* By insertion, which keeps the order of equals. */
void lsdl_tour_sort(lsdl_tour *t, const lsdl_range *windows) {
  for (int32_t i = 1; i < t->size; i++) {
    int32_t node = t->nodes[i], place = i;
    for (; place > 1; place--) {
      lsdl_range other = windows[t->nodes[place - 1]];
      if (other.low + other.high <= windows[node].low + windows[node].high) break;
      t->nodes[place] = t->nodes[place - 1];
    }
    t->nodes[place] = node, t->work += 2 * (int64_t)(i - place);
  }
  for (int32_t place = 0; place < t->size; place++) t->places[t->nodes[place]] = place;
  add_up(t);
}

void lsdl_tour_copy(lsdl_tour *t, const lsdl_tour *original) {
  for (int32_t i = 0; i < t->size; i++)
    t->nodes[i] = original->nodes[i], t->places[i] = original->places[i];
  t->sense = original->sense, calm(t), add_up(t);
}

static void reverse_array(lsdl_tour *t, lsdl_reversal r) {
  int32_t n = t->size, low = r.start, high = (r.start + r.length + n - 1) % n;
  for (int32_t left = r.length / 2; left; left--) {
    int32_t a = t->nodes[low], b = t->nodes[high];
    t->nodes[low] = b, t->places[b] = low, t->nodes[high] = a, t->places[a] = high;
    low = low + 1 < n ? low + 1 : 0, high = high ? high - 1 : n - 1;
  }
  if (r.turned) t->sense = -t->sense;
  t->work += 10 + r.length;
}

/* Reverses so many nodes, after skipping some from where the move starts. */
static void reverse(lsdl_tour *t, const lsdl_tour_move *move, int32_t skipped, int32_t length) {
  if (length < 2) return;
  int32_t lowest = skipped + (t->sense == move->direction ? 1 : length);
  lsdl_reversal r = {t->places[lsdl_tour_step(t, move->before, move->direction * lowest)], length,
                     false};
  if (2 * length > t->size)
    r = (lsdl_reversal){(r.start + length) % t->size, t->size - length, true};
  reverse_array(t, r);
  if (t->journal_count < LSDL_JOURNAL_LENGTH) t->journal[t->journal_count] = r;
  t->journal_count += t->journal_count <= LSDL_JOURNAL_LENGTH;
}

bool lsdl_tour_undo(lsdl_tour *t) {
  if (t->journal_count > LSDL_JOURNAL_LENGTH) return false;
  while (t->journal_count) reverse_array(t, t->journal[--t->journal_count]);
  t->cost = t->kept_cost, calm(t);
  return true;
}

typedef struct {
  int32_t entry, exit, length;
  bool flipped;
} segment;

static bool add_reversal_cost(lsdl_tour *t, segment s, int32_t direction, int64_t most,
                              int64_t *change) {
  if (!s.flipped || t->network->symmetric) return true;
  for (int32_t node = s.entry, next; node != s.exit && *change <= most; node = next) {
    next = lsdl_tour_step(t, node, direction), t->work += 4;
    *change += lsdl_tour_arc(t, next, node, direction) - lsdl_tour_arc(t, node, next, direction);
  }
  return *change <= most;
}

bool lsdl_tour_try(lsdl_tour *t, lsdl_tour_move move, int64_t most) {
  int32_t way = move.direction, count = move.second ? 2 : 1, last = move.before;
  segment segments[] = {{.length = move.first, .flipped = move.flip_first},
                        {.length = move.second, .flipped = move.flip_second}};
  int64_t change = 0;
  for (segment *s = segments; s < segments + count; last = s++->exit) {
    s->entry = lsdl_tour_step(t, last, way), s->exit = lsdl_tour_step(t, last, way * s->length);
    change -= lsdl_tour_arc(t, last, s->entry, way);
  }
  int32_t after = lsdl_tour_step(t, last, way);
  change -= lsdl_tour_arc(t, last, after, way);
  last = move.before;
  for (int32_t i = 0; i < count; i++) {
    const segment *s = &segments[move.swap ? count - 1 - i : i];
    change += lsdl_tour_arc(t, last, s->flipped ? s->exit : s->entry, way);
    last = s->flipped ? s->entry : s->exit;
  }
  change += lsdl_tour_arc(t, last, after, way), t->work += 30;
  for (int32_t i = 0; i < count; i++)
    if (change > most || !add_reversal_cost(t, segments[i], way, most, &change)) return false;

  if (move.flip_first != move.swap) reverse(t, &move, 0, move.first);
  if (move.flip_second != move.swap) reverse(t, &move, move.first, move.second);
  if (move.swap) reverse(t, &move, 0, move.first + move.second);
  t->moves++, t->cost += change, lsdl_tour_stir(t, move.before), lsdl_tour_stir(t, after);
  for (int32_t i = 0; i < count; i++)
    lsdl_tour_stir(t, segments[i].entry), lsdl_tour_stir(t, segments[i].exit);
  return true;
}

uint64_t lsdl_tour_hash(lsdl_tour *t) {
  uint64_t hash = 0;
  for (int32_t node = 0; node < t->size; node++)
    hash += lsdl_mix((uint64_t)node << 32 | (uint64_t)lsdl_tour_step(t, node, 1));
  t->work += 3 * (int64_t)t->size;
  return hash;
}

bool lsdl_tour_impose(const lsdl_tour *t, lsdl_store *store, const bool *is_free) {
  for (int32_t node = 0; node < t->size; node++)
    if (!(is_free && is_free[node]) &&
        !lsdl_take_column(store, &t->network->costs, node, lsdl_tour_step(t, node, 1)))
      return false;
  return true;
}
