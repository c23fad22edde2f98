/* Seats the members of a value graph by augmenting paths, then prunes. A member can move to another
 * group in some seating just if the two groups are in one strongly connected component. */
#include "constraints/counting/value_graph.h"
#include "store/narrow.h"

typedef struct {
  lsdl_value_graph *graph;
  uint64_t *wanting, *reached; /* bit sets of groups */
  int32_t *queue;
  int32_t *movers; /* for each group reached, the member that would move there */
  bool to_least;   /* a group wants members up to its least, not its most */
} router;

static void note_want(router *r, int32_t group) {
  const lsdl_group *noted = &r->graph->groups[group];
  if (noted->load < (r->to_least ? noted->least : noted->most))
    r->wanting[group >> 6] |= lsdl_bit(group);
  else r->wanting[group >> 6] &= ~lsdl_bit(group);
}

static int32_t wanting_group(const router *r, const lsdl_member *m) {
  LSDL_EACH_WORD(word, stretch, m) {
    uint64_t found = stretch->bits & r->wanting[word];
    if (found) return 64 * word + __builtin_ctzll(found);
  }
  return -1;
}

static int32_t enqueue_row(router *r, int32_t member, int32_t length) {
  LSDL_EACH_WORD(word, stretch, &r->graph->members[member]) {
    for (uint64_t fresh = stretch->bits & ~r->reached[word]; fresh; fresh &= fresh - 1) {
      int32_t group = r->queue[length++] = 64 * word + __builtin_ctzll(fresh);
      r->movers[group] = member;
    }
    r->reached[word] |= stretch->bits;
  }
  return length;
}

/* Moves the member to the goal, and refills each seat left on the way back to the source. */
static void shift_along(router *r, int32_t source, int32_t member, int32_t goal) {
  for (int32_t to = goal; to != source; member = r->movers[to]) {
    int32_t from = r->graph->members[member].group;
    lsdl_seat(r->graph, member, to);
    to = from;
  }
  note_want(r, goal);
}

/* Shifts members so that the source has one less, and a group that wants one has one more. After a
 * failure the groups reached stay marked, since no later shift can lead through them. */
static lsdl_status relieve(lsdl_store *store, router *r, int32_t source) {
  const lsdl_value_graph *graph = r->graph;
  if (r->reached[source >> 6] & lsdl_bit(source)) return LSDL_FAILED;
  r->reached[source >> 6] |= lsdl_bit(source), r->queue[0] = source;
  for (int32_t head = 0, length = 1; head < length; head++) {
    for (int32_t i = graph->groups[r->queue[head]].first; i >= 0; i = graph->members[i].next) {
      int32_t goal = wanting_group(r, &graph->members[i]), before = length;
      if (goal < 0) length = enqueue_row(r, i, length);
      int64_t ticks = 10 + LSDL_MIN(graph->word_count, 256) + 3 * (int64_t)(length - before);
      if (!lsdl_meter_spend(&store->meter, ticks)) return LSDL_INTERRUPTED;
      if (goal < 0) continue;
      shift_along(r, source, i, goal);
      while (length--) r->reached[r->queue[length] >> 6] &= ~lsdl_bit(r->queue[length]);
      return LSDL_OK;
    }
  }
  return LSDL_FAILED;
}

static bool seat_all(lsdl_store *store, router *r, const int64_t *hints) {
  lsdl_value_graph *graph = r->graph;
  int32_t seated = 0, spare = graph->group_count;
  for (int32_t i = 0; i < graph->member_count; i++) {
    int32_t position = graph->members[i].position;
    if (!lsdl_contains(lsdl_dom(store, graph->scope[position]), hints[position])) continue;
    int32_t group = lsdl_group_of(graph, hints[position]);
    if (graph->groups[group].load < graph->groups[group].most) lsdl_seat(graph, i, group), seated++;
  }
  if (seated == graph->member_count) return true;
  for (int32_t group = 0; group < graph->group_count; group++) note_want(r, group);
  for (int32_t i = 0; i < graph->member_count; i++) {
    if (graph->members[i].group >= 0) continue;
    lsdl_seat(graph, i, spare);
    if (!lsdl_succeeded(store, relieve(store, r, spare))) return false;
  }
  return true;
}

static bool fill_to_least(lsdl_store *store, router *r) {
  const lsdl_group *groups = r->graph->groups;
  int64_t lacking = 0;
  for (int32_t i = 0; i < r->graph->group_count; i++)
    lacking += LSDL_MAX(groups[i].least - groups[i].load, 0);
  r->to_least = true;
  for (int32_t i = 0; lacking && i < r->graph->group_count; i++) note_want(r, i);
  for (int32_t i = 0; lacking && i < r->graph->group_count; i++) {
    lsdl_status status = LSDL_OK;
    while (lacking && groups[i].load > groups[i].least &&
           (status = relieve(store, r, i)) == LSDL_OK)
      lacking--;
    if (status == LSDL_INTERRUPTED) return lsdl_fault(store, status);
  }
  return !lacking;
}

static bool remove_groups(lsdl_store *store, const lsdl_value_graph *graph, lsdl_var x,
                          int32_t word, uint64_t bits) {
  while (bits) {
    uint64_t carried = bits + (bits & -bits); /* clears the lowest run of ones */
    int32_t first = 64 * word + __builtin_ctzll(bits);
    int32_t end = 64 * word + (carried ? __builtin_ctzll(carried) : 64);
    if (!lsdl_remove_between(store, x, lsdl_group_start(graph, first),
                             lsdl_group_start(graph, end) - 1))
      return false;
    bits &= carried;
  }
  return true;
}

static bool confine_members(lsdl_store *store, const lsdl_value_graph *graph, const int32_t *groups,
                            int32_t count, const uint64_t *earlier) {
  for (int32_t i = 0; i < count; i++) {
    for (int32_t j = graph->groups[groups[i]].first; j >= 0; j = graph->members[j].next) {
      lsdl_var x = graph->scope[graph->members[j].position];
      LSDL_EACH_WORD(word, stretch, &graph->members[j]) {
        if (!remove_groups(store, graph, x, word, stretch->bits & earlier[word])) return false;
      }
      if (!lsdl_spend(store, 4)) return false;
    }
  }
  return true;
}

bool lsdl_prune_by_matching(lsdl_store *store, lsdl_value_graph *graph, int64_t *hints) {
  int64_t room = graph->group_count + 1;
  router r = {.graph = graph};
  r.wanting = lsdl_scratch(store, 2 * (int64_t)graph->word_count, sizeof *r.wanting);
  r.queue = lsdl_scratch(store, 2 * room, sizeof *r.queue);
  if (!r.wanting || !r.queue) return false;
  r.reached = r.wanting + graph->word_count, r.movers = r.queue + room;
  if (!seat_all(store, &r, hints) || !fill_to_least(store, &r)) return false;
  for (int32_t i = 0; i < graph->member_count; i++)
    hints[graph->members[i].position] = lsdl_group_start(graph, graph->members[i].group);
  return lsdl_spend(store, 10 * (int64_t)graph->member_count + 3 * room) &&
         lsdl_visit_components(store, graph, confine_members);
}
