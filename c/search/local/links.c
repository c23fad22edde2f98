/* Binary constraints in the rows: attaching them, and keeping costs up to date under moves. */
#include "constraints/arithmetic/binary.h"
#include "search/local/state.h"

#include <string.h>

enum {
  MAX_MATRIX = 1 << 14,   /* pairs of values; beyond it a graded violation guides better */
  MAX_BASE_COST = 1 << 28 /* in one slot, which leaves room for gains below LSDL_DEAD */
};

/* Row is one end's. The caller makes a suspect of the other. */
static inline void note_conflict(lsdl_searcher *s, int32_t id, const int32_t *row) {
  lsdl_idset_add(&s->suspects, row[LSDL_ROW_VAR]);
  lsdl_note_violated(s, id);
}

static const int32_t *gains_at(const lsdl_searcher *s, const lsdl_layout *layout, int32_t slot) {
  return layout->gains[slot] ? layout->gains[slot] : s->zeros.at;
}

/* These arrays are too short for the processor to see the pattern in time. */
static void prefetch(const lsdl_layout *layout, const int32_t *leaving, const int32_t *entering) {
  for (int32_t i = 0; i < LSDL_MIN(layout->diagonals.count, 128); i += 16) {
    __builtin_prefetch(leaving + i), __builtin_prefetch(entering + i);
    for (int32_t j = 0; j < 15; j += 5) __builtin_prefetch(layout->diagonals.at + i + j);
  }
}

/* The case of graph colouring, where all rows are laid out alike. */
static void move_aligned(lsdl_searcher *s, const lsdl_layout *layout, int32_t from, int32_t to) {
  const int32_t *leaving = gains_at(s, layout, from), *entering = gains_at(s, layout, to);
  const lsdl_diagonal *arcs = layout->diagonals.at;
  int32_t *costs = s->costs.at, base = s->base;
  prefetch(layout, leaving, entering);
  for (int32_t i = 0, count = layout->diagonals.count; i < count; i++) {
    int32_t *row = costs + arcs[i].row, slot = row[LSDL_ROW_SLOT];
    row[from] -= base + leaving[i], row[to] += base + entering[i];
    if (__builtin_expect(slot == from, 0)) lsdl_note_satisfied(s, arcs[i].constraint);
    else if (__builtin_expect(slot == to, 0)) note_conflict(s, arcs[i].constraint, row);
  }
}

/* Padding slots are dead, so a cost in one does no harm. */
static bool has_slot(const int32_t *row, int32_t slot) {
  return (uint32_t)slot < (uint32_t)row[LSDL_ROW_WIDTH];
}

static void move_ragged(lsdl_searcher *s, const lsdl_layout *layout, int32_t from, int32_t to) {
  const int32_t *leaving = gains_at(s, layout, from), *entering = gains_at(s, layout, to);
  const lsdl_diagonal *arcs = layout->diagonals.at;
  int32_t *costs = s->costs.at, base = s->base;
  for (int32_t i = 0, count = layout->diagonals.count; i < count; i++) {
    int32_t *row = costs + arcs[i].row, slot = row[LSDL_ROW_SLOT];
    int32_t left = from + arcs[i].shift, entered = to + arcs[i].shift;
    if (has_slot(row, left)) row[left] -= base + leaving[i];
    if (has_slot(row, entered)) row[entered] += base + entering[i];
    if (__builtin_expect(slot == left, 0)) lsdl_note_satisfied(s, arcs[i].constraint);
    else if (__builtin_expect(slot == entered, 0)) note_conflict(s, arcs[i].constraint, row);
  }
}

int32_t **lsdl_lines(const lsdl_searcher *s, const lsdl_attachment *link, int32_t end) {
  return s->cells.at[link->ends[end]].layout->matrices.at[link->arcs[end]].lines;
}

/* Marks the other end's slots that do not go with the value. */
static void fill_line(lsdl_searcher *s, int32_t id, int32_t end, int64_t value, int32_t *line) {
  lsdl_attachment *link = &s->attachments.at[id];
  const lsdl_constraint *c = lsdl_constraint_at(s, id);
  const lsdl_layout *other = s->cells.at[link->ends[!end]].layout;
  int64_t pair[2], low, high;
  if (lsdl_is_gap(c, &low, &high)) {
    int64_t first = end ? value + low : value - high, last = first + (high - low);
    for (int32_t i = other->values ? lsdl_slot_of(other, first) : 0;
         i < other->slots && lsdl_slot_value(other, i) <= last; i++)
      if (lsdl_slot_value(other, i) >= first) line[i] = s->base;
    return;
  }
  pair[end] = value;
  size_t mark = s->store->scratch.top;
  for (int32_t i = 0; i < other->slots; i++) {
    pair[!end] = lsdl_slot_value(other, i);
    lsdl_status status = c->kind->holds(c, pair, &s->store->scratch);
    if (status != LSDL_OK) line[i] = s->base;
    if (status == LSDL_NO_MEMORY) s->broken = true;
    /* The search avoids a pair that is too large to judge, but must not prune because of it. */
    if (status == LSDL_OVERFLOW && link->lazy) link->lazy = false, s->lazy_attached--;
  }
  lsdl_arena_rewind(&s->store->scratch, mark);
}

static bool make_line(lsdl_searcher *s, int32_t id, int32_t end, int32_t slot) {
  const lsdl_attachment *link = &s->attachments.at[id];
  int32_t slots = s->cells.at[link->ends[!end]].layout->slots;
  int32_t padded = (slots + LSDL_LANES - 1) / LSDL_LANES * LSDL_LANES;
  int32_t *line = lsdl_alloc(s->heap, (size_t)padded, sizeof *line);
  if (!lsdl_got(s, line)) return false;
  lsdl_lines(s, link, end)[slot] = line;
  fill_line(s, id, end, lsdl_slot_value(s->cells.at[link->ends[end]].layout, slot), line);
  lsdl_charge(s, 50 + 10 * slots);
  return !s->broken;
}

static void move_matrices(lsdl_searcher *s, lsdl_var x, int32_t from, int32_t to) {
  const lsdl_layout *layout = s->cells.at[x].layout;
  for (int32_t i = 0; i < layout->matrices.count; i++) {
    const lsdl_matrix *arc = &layout->matrices.at[i];
    int32_t *row = s->costs.at + arc->row, slot = row[LSDL_ROW_SLOT], width = row[LSDL_ROW_WIDTH];
    if (!arc->lines[to]) {
      if (!make_line(s, arc->constraint, s->attachments.at[arc->constraint].ends[1] == x, to))
        return;
      s->line_bytes += width * (int64_t)sizeof *row;
    }
    const int32_t *leaving = arc->lines[from], *entering = arc->lines[to];
    s->kernels->exchange(row, leaving, entering, width);
    if (leaving[slot] && !entering[slot]) lsdl_note_satisfied(s, arc->constraint);
    else if (entering[slot] && !leaving[slot]) note_conflict(s, arc->constraint, row);
    lsdl_charge(s, 12 + width / 8);
  }
}

void lsdl_move_links(lsdl_searcher *s, lsdl_var x, int32_t slot) {
  const lsdl_layout *layout = s->cells.at[x].layout;
  int32_t *row = lsdl_row(s, x), from = row[LSDL_ROW_SLOT];
  s->cost += (lsdl_cost)(int64_t)(row[slot] - row[from]);
  row[LSDL_ROW_SLOT] = slot;
  if (layout->ragged) move_ragged(s, layout, from, slot);
  else move_aligned(s, layout, from, slot);
  if (layout->matrices.count) move_matrices(s, x, from, slot);
  if (row[slot]) lsdl_idset_add(&s->suspects, x);
  lsdl_charge(s, 20 + 2 * (int64_t)layout->diagonals.count);
}

/* Grows the diagonals, and the gains that run beside them. Unused gains are 0. */
static bool make_room_for_diagonal(lsdl_searcher *s, lsdl_var x) {
  lsdl_layout *layout = s->cells.at[x].layout;
  int32_t old = layout->diagonals.capacity;
  if (layout->diagonals.count < old) return true;
  int32_t expected = s->store->variables.at[x].watchers[LSDL_ON_FIX].count;
  if (!LSDL_RESERVE(s->heap, layout->diagonals, LSDL_MAX(expected, old + 1))) return false;
  int32_t capacity = layout->diagonals.capacity;
  for (int32_t i = 0; i < layout->raised.count; i++) {
    int32_t **gains = &layout->gains[layout->raised.at[i]];
    int32_t *grown = lsdl_resize(s->heap, *gains, (size_t)capacity, sizeof *grown);
    if (!grown) return false;
    memset(grown + old, 0, (size_t)(capacity - old) * sizeof *grown);
    *gains = grown;
  }
  if (!LSDL_RESERVE(s->heap, s->zeros, capacity)) return false;
  while (s->zeros.count < capacity) s->zeros.at[s->zeros.count++] = 0;
  return true;
}

static bool is_ragged(const lsdl_searcher *s, lsdl_var x, lsdl_diagonal arc) {
  return arc.shift || lsdl_row(s, x)[LSDL_ROW_WIDTH] != s->costs.at[arc.row + LSDL_ROW_WIDTH];
}

/* Adds or takes away what one end of a link puts in the other's row. Returns whether it is
 * violated. */
static bool spread(lsdl_searcher *s, const lsdl_attachment *link, int32_t end, int32_t sign) {
  const lsdl_layout *layout = s->cells.at[link->ends[end]].layout;
  int32_t slot = lsdl_row(s, link->ends[end])[LSDL_ROW_SLOT], *row = lsdl_row(s, link->ends[!end]);
  if (link->form == LSDL_DIAGONAL) {
    int32_t index = link->arcs[end], target = slot + layout->diagonals.at[index].shift;
    if (has_slot(row, target)) row[target] += sign * (s->base + gains_at(s, layout, slot)[index]);
    return target == row[LSDL_ROW_SLOT];
  }
  const int32_t *line = lsdl_lines(s, link, end)[slot];
  for (int32_t i = 0; i < row[LSDL_ROW_WIDTH]; i++) row[i] += sign * line[i];
  return line[row[LSDL_ROW_SLOT]];
}

static bool add_diagonal(lsdl_searcher *s, int32_t id, int32_t end, int32_t shift) {
  lsdl_attachment *link = &s->attachments.at[id];
  lsdl_layout *layout = s->cells.at[link->ends[end]].layout;
  if (!lsdl_got(s, make_room_for_diagonal(s, link->ends[end]))) return false;
  lsdl_diagonal arc = {s->cells.at[link->ends[!end]].row, shift, id};
  layout->diagonals.at[link->arcs[end] = layout->diagonals.count++] = arc;
  layout->ragged += is_ragged(s, link->ends[end], arc);
  return true;
}

static bool add_matrix(lsdl_searcher *s, int32_t id, int32_t end) {
  lsdl_attachment *link = &s->attachments.at[id];
  lsdl_layout *layout = s->cells.at[link->ends[end]].layout;
  lsdl_matrix arc = {s->cells.at[link->ends[!end]].row, id, NULL};
  if (!lsdl_got(s, LSDL_MAKE_ROOM(s->heap, layout->matrices) &&
                       (arc.lines = lsdl_alloc(s->heap, (size_t)layout->slots, sizeof(int32_t *)))))
    return false;
  layout->matrices.at[link->arcs[end] = layout->matrices.count++] = arc;
  return make_line(s, id, end, lsdl_row(s, link->ends[end])[LSDL_ROW_SLOT]);
}

/* Whether c is a disequality that pairs slots at a constant distance. */
static bool find_shift(const lsdl_constraint *c, const lsdl_layout *x, const lsdl_layout *y,
                       int32_t *shift) {
  int64_t offset;
  const lsdl_gauge_ops *ops = c->kind->gauge;
  if (!ops->is_disequality || !ops->is_disequality(c, &offset)) return false;
  if (x->values || y->values) {
    *shift = 0;
    return !offset && x->values && y->values && x->slots == y->slots &&
           !memcmp(x->values, y->values, (size_t)x->slots * sizeof *x->values);
  }
  lsdl_wide distance = (lsdl_wide)x->first - offset - y->first;
  *shift = lsdl_abs(distance) < LSDL_MAX_ROW ? (int32_t)distance : LSDL_MAX_ROW;
  return true;
}

static bool is_crowded(const lsdl_searcher *s, const lsdl_layout *layout) {
  return ((int64_t)layout->diagonals.count + layout->matrices.count) * s->base >= MAX_BASE_COST;
}

bool lsdl_link(lsdl_searcher *s, const lsdl_constraint *c) {
  const lsdl_layout *x = s->cells.at[c->scope[0]].layout, *y = s->cells.at[c->scope[1]].layout;
  int32_t shift;
  bool diagonal = find_shift(c, x, y, &shift);
  if (is_crowded(s, x) || is_crowded(s, y) || (!diagonal && s->method.grain != LSDL_PER_TUPLE) ||
      (!diagonal && s->method.tuned && x->slots * y->slots > MAX_MATRIX))
    return false;
  lsdl_attachment *link = &s->attachments.at[c->id];
  link->form = diagonal ? LSDL_DIAGONAL : LSDL_MATRIX;
  link->ends[0] = c->scope[0], link->ends[1] = c->scope[1];
  if (diagonal ? add_diagonal(s, c->id, 0, shift) && add_diagonal(s, c->id, 1, -shift)
               : add_matrix(s, c->id, 0) && add_matrix(s, c->id, 1)) {
    spread(s, link, 0, 1);
    if (!spread(s, link, 1, 1)) return true;
    note_conflict(s, c->id, lsdl_row(s, c->scope[1]));
    lsdl_idset_add(&s->suspects, c->scope[0]);
  }
  return true;
}

void lsdl_free_lines(lsdl_searcher *s, int32_t **lines, int32_t slots) {
  for (int32_t slot = 0; slot < slots; slot++) lsdl_free(s->heap, lines[slot]);
  lsdl_free(s->heap, lines);
}

/* The last arc takes the place of the one that goes. */
static void remove_arc(lsdl_searcher *s, const lsdl_attachment *link, int32_t end) {
  lsdl_var x = link->ends[end];
  lsdl_layout *layout = s->cells.at[x].layout;
  int32_t index = link->arcs[end], moved;
  if (link->form == LSDL_DIAGONAL) {
    int32_t last = --layout->diagonals.count;
    layout->ragged -= is_ragged(s, x, layout->diagonals.at[index]);
    moved = (layout->diagonals.at[index] = layout->diagonals.at[last]).constraint;
    for (int32_t i = 0; i < layout->raised.count; i++) {
      int32_t *gains = layout->gains[layout->raised.at[i]];
      gains[index] = gains[last], gains[last] = 0;
    }
  } else {
    lsdl_free_lines(s, layout->matrices.at[index].lines, layout->slots);
    moved = (layout->matrices.at[index] = layout->matrices.at[--layout->matrices.count]).constraint;
  }
  lsdl_attachment *other = &s->attachments.at[moved];
  other->arcs[other->ends[1] == x] = index;
}

void lsdl_unlink(lsdl_searcher *s, int32_t id) {
  const lsdl_attachment *link = &s->attachments.at[id];
  for (int32_t end = 0; end < 2; end++) {
    spread(s, link, end, -1);
    remove_arc(s, link, end);
  }
}
