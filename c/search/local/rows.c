/* Which variables have a row of costs, and how their values map to its slots. */
#include "search/local/state.h"

#include <string.h>

enum {
  ALWAYS_A_ROW = 256,   /* values */
  VALUES_PER_LINK = 16, /* beyond that, a row must be paid for by this share of constraints */
  THESIS_ROW = 1024     /* the thesis's methods want a multiplier for each pair wherever possible */
};

bool lsdl_deserves_row(const lsdl_searcher *s, lsdl_var x) {
  int64_t size = lsdl_domain_size(lsdl_dom(s->store, x));
  /* A computed truth value gains nothing from one, and moves are easier to estimate without. */
  if (s->cells.at[x].definer && size <= 2) return false;
  if (size <= (s->method.tuned ? ALWAYS_A_ROW : THESIS_ROW)) return true;
  return size <= LSDL_MAX_ROW && size <= VALUES_PER_LINK * (int64_t)lsdl_watcher_count(s->store, x);
}

static int32_t allocate_row(lsdl_searcher *s, int32_t width) {
  if (!LSDL_RESERVE(s->heap, s->free_rows, width + 1)) return 0;
  while (s->free_rows.count <= width) s->free_rows.at[s->free_rows.count++] = 0;
  int32_t row = s->free_rows.at[width];
  if (row) {
    s->free_rows.at[width] = s->costs.at[row];
    return row;
  }
  /* A vector that starts in the last row may end past it. */
  int64_t end = (int64_t)s->costs.count + LSDL_ROW_HEADER + width;
  if (!LSDL_RESERVE(s->heap, s->costs, end + LSDL_LANES)) return 0;
  memset(s->costs.at + end, 0, LSDL_LANES * sizeof *s->costs.at);
  s->costs.count = (int32_t)end;
  return s->costs.count - width;
}

bool lsdl_open_row(lsdl_searcher *s, lsdl_var x) {
  const lsdl_domain *d = lsdl_dom(s->store, x);
  int64_t size = lsdl_domain_size(d), span = d->max - d->min + 1;
  bool dense = span <= LSDL_MIN(2 * size + 32, LSDL_MAX_ROW);
  int32_t slots = (int32_t)(dense ? span : size), width = LSDL_MAX(slots, LSDL_LANES);
  size_t slot_bytes = sizeof(int32_t *) + (dense ? 0 : sizeof(int64_t));
  lsdl_layout *layout = lsdl_alloc(s->heap, 1, sizeof *layout + (size_t)slots * slot_bytes);
  lsdl_cell *cell = &s->cells.at[x];
  if (!lsdl_got(s, layout && LSDL_RESERVE(s->heap, s->positions, width) &&
                       (cell->row = allocate_row(s, width)))) {
    lsdl_free(s->heap, layout);
    return false;
  }
  cell->layout = layout, layout->first = d->min, layout->slots = slots;
  if (!dense) lsdl_domain_list(d, layout->values = (int64_t *)(layout->gains + slots));
  int32_t *row = lsdl_row(s, x);
  row[LSDL_ROW_VAR] = x;
  row[LSDL_ROW_WIDTH] = width, row[LSDL_ROW_SLOT] = lsdl_slot_of(layout, s->values.at[x]);
  for (int32_t slot = 0; slot < width; slot++) row[slot] = LSDL_DEAD;
  return lsdl_mask_row(s, x);
}

void lsdl_close_row(lsdl_searcher *s, lsdl_var x) {
  lsdl_cell *cell = &s->cells.at[x];
  lsdl_layout *layout = cell->layout;
  if (!layout) return;
  int32_t *row = lsdl_row(s, x);
  row[0] = s->free_rows.at[row[LSDL_ROW_WIDTH]], s->free_rows.at[row[LSDL_ROW_WIDTH]] = cell->row;
  for (int32_t i = 0; i < layout->raised.count; i++)
    lsdl_free(s->heap, layout->gains[layout->raised.at[i]]);
  lsdl_free(s->heap, layout->raised.at);
  lsdl_free(s->heap, layout->diagonals.at);
  lsdl_free(s->heap, layout->matrices.at);
  lsdl_free(s->heap, layout);
  cell->layout = NULL, cell->row = 0;
}

bool lsdl_mask_row(lsdl_searcher *s, lsdl_var x) {
  const lsdl_layout *layout = s->cells.at[x].layout;
  const lsdl_domain *d = lsdl_dom(s->store, x);
  if (d->min < layout->first || d->max > lsdl_slot_value(layout, layout->slots - 1)) return false;
  int32_t *row = lsdl_row(s, x);
  for (int32_t slot = 0; slot < layout->slots; slot++) row[slot] |= LSDL_DEAD;
  lsdl_charge(s, 20 + layout->slots);
  LSDL_EACH_RUN(run, d) {
    int32_t first = lsdl_slot_of(layout, run.low), last = lsdl_slot_of(layout, run.high);
    if (lsdl_slot_value(layout, last) != run.high || last - first != run.high - run.low)
      return false;
    for (int32_t slot = first; slot <= last; slot++) row[slot] &= ~LSDL_DEAD;
  }
  return true;
}
