/* Which decisions a large-neighbourhood search (Shaw, 1998) sets free. */
#ifndef LSDL_PICKING_H
#define LSDL_PICKING_H

#include "search/improve/quest.h"

typedef enum {
  LSDL_SCATTERED,
  LSDL_STRETCHES,
  LSDL_CONNECTED,
  LSDL_ALIKE,
  LSDL_WINDOW,
  LSDL_PICKINGS
} lsdl_picking;

enum { LSDL_FIRST_NEIGHBOURHOOD = 6 };

typedef struct {
  const int64_t *values; /* of the solution that is searched around: at first, the best */
  lsdl_ids decisions, picked;
  lsdl_idset deciding, free; /* the same two as sets */
  int64_t *distances;
} lsdl_picker;

/* The decisions are those of the user's advice, or else the variables that no constraint computes.
 * False if out of memory; it must be released either way. */
bool lsdl_picker_init(lsdl_picker *self, lsdl_quest *q, bool advised);
void lsdl_picker_release(lsdl_picker *self, lsdl_heap *heap);

/* Frees about so many decisions, starting from a costly term. There must be some. */
void lsdl_pick(lsdl_quest *q, lsdl_picker *self, lsdl_picking how, int32_t size);

/* The next size for a way of picking, so that about half of its searches end. */
static inline int32_t lsdl_adapted_size(const lsdl_picker *self, int32_t size, bool ended) {
  return ended ? LSDL_MIN(size + 1 + size / 16, self->decisions.count)
               : LSDL_MAX(size - 1 - size / 16, 2);
}

#endif
