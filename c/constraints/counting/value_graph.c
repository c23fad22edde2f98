#include "constraints/counting/value_graph.h"

/* Each of these appends to a row, given its end, and returns the new end. */

static lsdl_stretch *add_bits(const lsdl_stretch *row, lsdl_stretch *end, int32_t word,
                              uint64_t bits) {
  if (end > row && end[-1].first == word) end[-1].bits |= bits;
  else if (bits) *end++ = (lsdl_stretch){word, word + 1, bits};
  return end;
}

static lsdl_stretch *add_groups(const lsdl_stretch *row, lsdl_stretch *end, int32_t low,
                                int32_t high) {
  int32_t first = low >> 6, last = high >> 6;
  uint64_t from_low = UINT64_MAX << (low & 63), to_high = UINT64_MAX >> (63 - (high & 63));
  if (first == last) return add_bits(row, end, first, from_low & to_high);
  end = add_bits(row, end, first, from_low);
  if (first + 1 < last) *end++ = (lsdl_stretch){first + 1, last, UINT64_MAX};
  return add_bits(row, end, last, to_high);
}

static lsdl_stretch *write_row(const lsdl_value_graph *graph, const lsdl_domain *d,
                               lsdl_stretch *row) {
  lsdl_stretch *end = row;
  if (d->bits && !graph->starts) {
    int32_t low = lsdl_group_of(graph, d->min), shift = low & 63;
    end = add_bits(row, end, low >> 6, d->bits << shift);
    return shift ? add_bits(row, end, (low >> 6) + 1, d->bits >> (64 - shift)) : end;
  }
  LSDL_EACH_RUN(run, d) {
    end = add_groups(row, end, lsdl_group_of(graph, run.low), lsdl_group_of(graph, run.high));
  }
  return end;
}

bool lsdl_build_value_graph(lsdl_store *store, lsdl_value_graph *graph, const lsdl_constraint *c,
                            const int32_t *positions, int32_t count) {
  graph->scope = c->scope, graph->member_count = count;
  graph->word_count = graph->group_count / 64 + 1;
  int64_t room = 0;
  for (int32_t i = 0; i < count; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[positions[i]]);
    int64_t stretches = d->bits ? 2 : 3 * (int64_t)lsdl_domain_max_runs(d);
    room += LSDL_MIN(stretches, graph->word_count);
  }
  lsdl_stretch *next = lsdl_scratch(store, room, sizeof *next);
  graph->groups = lsdl_scratch(store, graph->group_count + 1, sizeof *graph->groups);
  graph->members = lsdl_scratch(store, count, sizeof *graph->members);
  if (!next || !graph->groups || !graph->members) return false;
  for (int32_t i = 0; i <= graph->group_count; i++) graph->groups[i] = (lsdl_group){0, 1, 0, -1};
  for (int32_t i = 0; i < count; i++) {
    const lsdl_domain *d = lsdl_dom(store, c->scope[positions[i]]);
    lsdl_stretch *row = next;
    next = write_row(graph, d, row);
    graph->members[i] = (lsdl_member){positions[i], -1, -1, -1, row, next};
    if (!lsdl_spend(store, d->bits ? 8 : 30 * (int64_t)lsdl_domain_max_runs(d))) return false;
  }
  return lsdl_spend(store, 60 + 2 * (int64_t)graph->group_count);
}

void lsdl_seat(lsdl_value_graph *graph, int32_t member, int32_t group) {
  lsdl_member *m = &graph->members[member];
  if (m->group >= 0) {
    graph->groups[m->group].load--;
    if (m->previous >= 0) graph->members[m->previous].next = m->next;
    else graph->groups[m->group].first = m->next;
    if (m->next >= 0) graph->members[m->next].previous = m->previous;
  }
  lsdl_group *to = &graph->groups[group];
  m->group = group, m->previous = -1, m->next = to->first;
  if (to->first >= 0) graph->members[to->first].previous = member;
  to->first = member, to->load++;
}
