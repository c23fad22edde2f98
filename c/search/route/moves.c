#include "search/route/moves.h"

enum { DESCENT_WORK = 200000, MAX_KICKED_SEGMENT = 30, MAX_CARRIED_SEGMENT = 3 };

/* The start of a move: the arc from origin to the node after it has given way to one to target, at
 * a gain. Steps count from the origin. */
typedef struct {
  int32_t origin, way, after, target, steps;
  int64_t gain;
} opening;

static bool gains(lsdl_tour *t, const opening *o, int32_t first, int32_t second, bool swap,
                  bool flip_first, bool flip_second) {
  return lsdl_tour_try(
      t, (lsdl_tour_move){o->origin, o->way, first, second, swap, flip_first, flip_second}, -1);
}

/* The target loses the arc into it, so it starts the segment that comes first. */
static bool close_forwards(lsdl_tour *t, const opening *o) {
  int32_t way = o->way, loose = lsdl_tour_step(t, o->target, -way), first = o->steps - 1;
  int64_t gain = o->gain + lsdl_tour_arc(t, loose, o->target, way);
  const lsdl_neighbours *list = lsdl_tour_neighbours(t, loose, way);
  for (int32_t i = 0; i < list->count && list->costs[i] < gain; i++) {
    int32_t node = list->nodes[i], steps = lsdl_tour_distance(t, o->after, node, way) + 1;
    int64_t left = gain - list->costs[i];
    t->work += 15;
    if (steps <= o->steps) continue;
    int32_t previous = lsdl_tour_step(t, node, -way), next = lsdl_tour_step(t, node, way);
    if (left + lsdl_tour_arc(t, previous, node, way) > lsdl_tour_arc(t, previous, o->after, way) &&
        gains(t, o, first, steps - o->steps, true, false, false))
      return true;
    if (node != o->origin &&
        left + lsdl_tour_arc(t, node, next, way) > lsdl_tour_arc(t, o->after, next, way) &&
        gains(t, o, first, steps - first, true, true, false))
      return true;
  }
  return false;
}

/* The target loses the arc out of it, so it starts a reversed segment. */
static bool close_backwards(lsdl_tour *t, const opening *o) {
  int32_t way = o->way, loose = lsdl_tour_step(t, o->target, way);
  int64_t gain = o->gain + lsdl_tour_arc(t, o->target, loose, way);
  if (gain > lsdl_tour_arc(t, o->after, loose, way) && gains(t, o, o->steps, 0, false, true, false))
    return true;
  const lsdl_neighbours *list = lsdl_tour_neighbours(t, loose, way);
  for (int32_t i = 0; i < list->count && list->costs[i] < gain; i++) {
    int32_t node = list->nodes[i], steps = lsdl_tour_distance(t, o->after, node, way) + 1;
    bool inside = steps < o->steps;
    int32_t other = lsdl_tour_step(t, node, inside ? way : -way);
    int64_t left = gain - list->costs[i] + lsdl_tour_arc(t, node, other, inside ? way : -way);
    t->work += 10;
    if (left <= lsdl_tour_arc(t, o->after, other, way)) continue;
    if (inside ? gains(t, o, steps, o->steps - steps, true, false, true)
               : loose != o->origin && steps > o->steps + 1 &&
                     gains(t, o, o->steps, steps - o->steps - 1, false, true, true))
      return true;
  }
  return false;
}

static bool improve_from(lsdl_tour *t, int32_t origin, int32_t way) {
  opening o = {.origin = origin, .way = way, .after = lsdl_tour_step(t, origin, way)};
  int64_t current = lsdl_tour_arc(t, origin, o.after, way);
  const lsdl_neighbours *list = lsdl_tour_neighbours(t, origin, way);
  t->work += 10;
  for (int32_t i = 0; i < list->count && list->costs[i] < current; i++) {
    o.target = list->nodes[i], o.gain = current - list->costs[i];
    o.steps = lsdl_tour_distance(t, origin, o.target, way), t->work += 30;
    if (o.steps > 1 && (close_backwards(t, &o) || close_forwards(t, &o))) return true;
  }
  return false;
}

bool lsdl_tour_descend(lsdl_tour *t) {
  for (int64_t end = t->work + DESCENT_WORK; t->restless_count && t->work < end;) {
    int32_t node = t->restless[--t->restless_count];
    t->is_restless[node] = false;
    if (!improve_from(t, node, 1)) improve_from(t, node, -1);
  }
  return !t->restless_count;
}

void lsdl_tour_kick(lsdl_tour *t, lsdl_random *random) {
  int32_t longest = LSDL_MIN((t->size - 1) / 3, MAX_KICKED_SEGMENT), lengths[3];
  for (int32_t i = 0; i < 3; i++) lengths[i] = 1 + lsdl_random_index(random, longest);
  lsdl_tour_move move = {
      .before = lsdl_random_index(random, t->size), .direction = 1, .swap = true};
  move.first = lengths[0], move.second = lengths[1] + lengths[2];
  lsdl_tour_try(t, move, LSDL_SUP);
  move.first = lengths[1], move.second = lengths[2];
  lsdl_tour_try(t, move, LSDL_SUP);
}

/* The steps from the origin to a neighbour of the node; the origin itself is a whole lap away. */
static int32_t steps_to_neighbour(const lsdl_tour *t, lsdl_random *random, int32_t origin,
                                  int32_t node, int32_t way) {
  const lsdl_neighbours *list = lsdl_tour_neighbours(t, node, way);
  if (!list->count) return 0;
  int32_t neighbour = list->nodes[lsdl_random_index(random, list->count)];
  return neighbour == origin ? t->size : lsdl_tour_distance(t, origin, neighbour, way);
}

static lsdl_tour_move draw_link(const lsdl_tour *t, lsdl_random *random, int32_t node,
                                int32_t direction) {
  lsdl_tour_move move = {.before = node, .direction = direction};
  int32_t steps = steps_to_neighbour(t, random, node, node, direction);
  if (steps < 2) return move;
  int32_t kind = lsdl_random_index(random, 3);
  if (!kind) return move.first = steps, move.flip_first = true, move;
  int32_t loose = lsdl_tour_step(t, node, direction * (steps - 1));
  int32_t end = kind == 1 ? steps + 1 + lsdl_random_index(random, MAX_CARRIED_SEGMENT)
                          : steps_to_neighbour(t, random, node, loose, direction);
  if (end > steps && end <= t->size)
    move.first = steps - 1, move.second = end - steps, move.swap = true;
  return move;
}

lsdl_tour_move lsdl_draw_move(const lsdl_tour *t, lsdl_random *random) {
  int32_t node = lsdl_random_index(random, t->size);
  int32_t direction = lsdl_random_index(random, 2) ? 1 : -1;
  if (lsdl_random_index(random, 2)) return draw_link(t, random, node, direction);
  lsdl_tour_move move = {.before = node, .direction = direction, .swap = true};
  move.first = 1 + lsdl_random_index(random, LSDL_MIN(MAX_CARRIED_SEGMENT, t->size - 2));
  int32_t reach = 2 << lsdl_random_index(random, lsdl_bit_length((uint64_t)t->size));
  move.second = 1 + lsdl_random_index(random, LSDL_MIN(reach, t->size - 1 - move.first));
  move.flip_first = !lsdl_random_index(random, 3);
  return move;
}

/* Trades a forbidden arc for another somewhere else, if it can. */
static bool shift_forbidden_arc(lsdl_tour *t, lsdl_random *random) {
  enum { TRIES = 8 };
  int32_t node = lsdl_random_index(random, t->size), way = lsdl_random_index(random, 2) ? 1 : -1;
  while (lsdl_tour_arc(t, node, lsdl_tour_step(t, node, way), way) != LSDL_FORBIDDEN)
    node = lsdl_tour_step(t, node, way), t->work += 5;
  for (int32_t i = 0; i < TRIES; i++) {
    lsdl_tour_move move = draw_link(t, random, node, way);
    if (move.first && lsdl_tour_try(t, move, LSDL_FORBIDDEN / 2)) return true;
  }
  return false;
}

void lsdl_tour_disturb(lsdl_tour *t, lsdl_random *random) {
  if (!lsdl_tour_is_allowed(t) && lsdl_random_index(random, 8) && shift_forbidden_arc(t, random))
    return;
  if (lsdl_random_index(random, 2)) {
    lsdl_tour_kick(t, random);
    return;
  }
  /* Short segments alone would never change how distant parts of the tour meet. */
  int32_t node = lsdl_random_index(random, t->size);
  for (int32_t i = 0; i < 3; i++) {
    lsdl_tour_move move = draw_link(t, random, node, 1);
    if (!move.first || !lsdl_tour_try(t, move, LSDL_FORBIDDEN * 3 / 2)) continue;
    node = t->restless[lsdl_random_index(random, t->restless_count)];
  }
}
