#include "search/improve/pairs.h"

#include <stdlib.h>

enum { MAX_SPAN = 256, MAX_COST = 1 << 30, MAX_FILLED = 1 << 20 };

static int32_t span_of(const lsdl_network *n, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(n->store, x);
  return (lsdl_wide)d->max - d->min < MAX_SPAN ? (int32_t)(d->max - d->min + 1) : 0;
}

/* Finds the two inputs, if the junction has just two, both searched and with small domains. */
static bool find_ends(const lsdl_network *n, const lsdl_junction *j, lsdl_var *ends) {
  const lsdl_constraint *c = j->constraint;
  int32_t count = 0;
  for (int32_t i = 0; i < c->arity; i++) {
    lsdl_var x = c->scope[i];
    if (x == j->output || n->definers[x] == LSDL_UNMOVED) continue;
    if (count == 2 || n->definers[x] != LSDL_SEARCHED || !span_of(n, x)) return false;
    ends[count++] = x;
  }
  return count == 2 && ends[0] != ends[1];
}

static int by_variable(const void *key, const void *term) {
  return *(const lsdl_var *)key - ((const lsdl_term *)term)->var;
}

static int32_t find_majority(const int32_t *entries, int32_t count) {
  int32_t leader = 0;
  for (int32_t i = 0, lead = 0; i < count; i++) {
    if (!lead) leader = entries[i];
    lead += entries[i] == leader ? 1 : -1;
  }
  return leader;
}

static void widen(lsdl_band *band, int32_t slot) {
  if (!band->end) band->first = (int16_t)slot;
  band->end = (int16_t)(slot + 1);
}

/* Works out a whole table, and the bands of its lines: first those across, then those down. */
static void fill(lsdl_pairs *p, lsdl_network *n, lsdl_junction *j, const lsdl_var *ends) {
  int32_t width = span_of(n, ends[0]), height = span_of(n, ends[1]), size = width * height;
  int64_t own[] = {n->values[ends[0]], n->values[ends[1]]}, sum = j->sum, result;
  for (j->sum = 0; j->sum < size && !n->broken; j->sum++) {
    n->values[ends[0]] = lsdl_dom(n->store, ends[0])->min + j->sum % width;
    n->values[ends[1]] = lsdl_dom(n->store, ends[1])->min + j->sum / width;
    if (!j->table[j->sum]) lsdl_network_work_out(n, j, &result);
  }
  n->values[ends[0]] = own[0], n->values[ends[1]] = own[1], j->sum = sum;
  lsdl_band *bands = lsdl_arena_alloc(&n->memory, (size_t)width + (size_t)height, sizeof *bands);
  lsdl_pair_side side = {.stride = 1, width, find_majority(j->table, size), j->table, bands};
  if (!bands || !LSDL_PUSH(&n->store->heap, p->tables, side)) {
    n->broken = true;
    return;
  }
  for (int32_t i = 0; i < size; i++)
    if (j->table[i] != side.usual)
      widen(&bands[i % width], i / width), widen(&bands[width + i / width], i % width);
  j->table[size] = p->tables.count;
}

/* Describes the first end's side. False if the junction is no pair. */
static bool read_pair(lsdl_pairs *p, lsdl_network *n, lsdl_junction *j,
                      const lsdl_objective_terms *sum, lsdl_var *ends, lsdl_pair_side *side,
                      int64_t *filled) {
  const lsdl_gauge_ops *ops = j->constraint->kind->gauge;
  if ((j->form != LSDL_NOT_AT && j->form != LSDL_LOOK_UP) || !find_ends(n, j, ends)) return false;
  *side = (lsdl_pair_side){.other = ends[1]};
  int64_t weight = 0;
  if (j->form == LSDL_NOT_AT) {
    bool plain = ops->is_disequality && ops->is_disequality(j->constraint, &side->shift);
    side->shift = -side->shift;
    return plain;
  }
  if (j->output != LSDL_NO_VAR) {
    const lsdl_term *term = !sum->terms.count
                                ? NULL
                                : bsearch(&j->output, sum->terms.at, (size_t)sum->terms.count,
                                          sizeof *term, by_variable);
    const lsdl_domain *d = lsdl_dom(n->store, j->output);
    if (!term || lsdl_abs(term->coefficient) * LSDL_MAX(-d->min, d->max) > MAX_COST) return false;
    weight = term->coefficient;
  }
  int32_t size = span_of(n, ends[0]) * span_of(n, ends[1]);
  if (!j->table[size] && (*filled += size) <= MAX_FILLED) fill(p, n, j, ends);
  if (!j->table[size]) return false;
  *side = p->tables.at[j->table[size] - 1], side->other = ends[1], side->weight = weight;
  return true;
}

static int64_t cost_of(int32_t entry, int64_t weight, int64_t broken) {
  return entry & 1 ? weight * ((entry - 1) / 2) : broken;
}

static void count_value(lsdl_pairs *p, const lsdl_network *n, lsdl_var x, int64_t sign) {
  int64_t slot = p->seen[x] - lsdl_dom(n->store, x)->min;
  for (const lsdl_pair_side *s = p->sides + p->first[x]; s < p->sides + p->first[x + 1]; s++) {
    int64_t *row = p->rows[s->other], weight = sign * s->weight, broken = sign * LSDL_FORBIDDEN;
    n->store->meter.work += 8;
    if (s->table) {
      lsdl_band band = s->bands[slot];
      const int32_t *line = s->table + slot * s->stride;
      int64_t usual = cost_of(s->usual, weight, broken);
      for (int64_t i = band.first; i < band.end; i++)
        row[i] += cost_of(line[i * s->other_stride], weight, broken) - usual;
      n->store->meter.work += band.end - band.first;
      continue;
    }
    lsdl_wide target = (lsdl_wide)p->seen[x] + s->shift - lsdl_dom(n->store, s->other)->min;
    if (target >= 0 && target < span_of(n, s->other)) row[target] += broken;
  }
}

void lsdl_pairs_follow(lsdl_pairs *p, const lsdl_network *n, lsdl_var x) {
  if (!p->paired.count || !p->rows[x] || p->seen[x] == n->values[x]) return;
  count_value(p, n, x, -1);
  p->seen[x] = n->values[x];
  count_value(p, n, x, 1);
}

/* The first pass counts the sides, and the second files them. */
static lsdl_status find_sides(lsdl_pairs *p, lsdl_network *n, const lsdl_objective_terms *sum,
                              bool *costly) {
  int64_t filled = p->sides ? MAX_FILLED : 0;
  LSDL_EACH(lsdl_junction, j, n->junctions) {
    lsdl_var ends[2];
    lsdl_pair_side side;
    if (!lsdl_meter_spend(&n->store->meter, 100)) return LSDL_INTERRUPTED;
    if (!read_pair(p, n, j, sum, ends, &side, &filled)) continue;
    *costly |= side.weight != 0;
    if (!p->sides) {
      p->first[ends[0]]++, p->first[ends[1]]++;
      continue;
    }
    p->sides[--p->first[ends[0]]] = side;
    p->sides[--p->first[ends[1]]] = (lsdl_pair_side){
        ends[0],     side.other_stride, side.stride,
        side.usual,  side.table,        side.table ? side.bands + side.other_stride : NULL,
        side.weight, -side.shift};
  }
  return n->broken ? LSDL_NO_MEMORY : LSDL_OK;
}

static lsdl_status open_rows(lsdl_pairs *p, lsdl_network *n) {
  for (lsdl_var x = 0; x < n->count; x++) {
    if (p->first[x] == p->first[x + 1]) continue;
    p->rows[x] = lsdl_arena_alloc(&n->memory, (size_t)span_of(n, x), sizeof **p->rows);
    if (!p->rows[x]) return LSDL_NO_MEMORY;
    p->paired.at[p->paired.count++] = x, p->seen[x] = n->values[x];
  }
  for (int32_t i = 0; i < p->paired.count; i++) {
    count_value(p, n, p->paired.at[i], 1);
    if (!lsdl_meter_spend(&n->store->meter, 0)) return LSDL_INTERRUPTED;
  }
  return LSDL_OK;
}

static lsdl_status build(lsdl_pairs *p, lsdl_network *n, const lsdl_objective_terms *sum) {
  size_t count = (size_t)n->count;
  bool costly = false;
  if (!(p->first = lsdl_arena_alloc(&n->memory, count + 1, sizeof *p->first)))
    return LSDL_NO_MEMORY;
  lsdl_status status = find_sides(p, n, sum, &costly);
  if (status != LSDL_OK || !costly) return status;
  for (lsdl_var x = 0; x < n->count; x++) p->first[x + 1] += p->first[x];
  p->sides = lsdl_arena_alloc(&n->memory, (size_t)p->first[count], sizeof *p->sides);
  p->rows = lsdl_arena_alloc(&n->memory, count, sizeof *p->rows);
  p->seen = lsdl_arena_alloc(&n->memory, count, sizeof *p->seen);
  p->paired.at = lsdl_arena_alloc(&n->memory, (size_t)n->searched.count, sizeof *p->paired.at);
  if (!p->sides || !p->rows || !p->seen || !p->paired.at) return LSDL_NO_MEMORY;
  return (status = find_sides(p, n, sum, &costly)) == LSDL_OK ? open_rows(p, n) : status;
}

lsdl_status lsdl_pairs_build(lsdl_pairs *p, lsdl_network *n, const lsdl_objective_terms *sum) {
  lsdl_status status = build(p, n, sum);
  LSDL_RELEASE(&n->store->heap, p->tables);
  return status;
}
