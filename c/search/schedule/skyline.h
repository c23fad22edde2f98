/* Packs rectangles from the bottom up: the lowest stretch of the skyline gets the first rectangle
 * of an order that fits it, or that fits it best. */
#ifndef LSDL_SKYLINE_H
#define LSDL_SKYLINE_H

#include "search/schedule/plan.h"

typedef struct {
  bool transposed; /* the first axis is up */
  bool best_fit;   /* prefer rectangles that leave the skyline flat */
  bool hugging;    /* put each against its higher neighbour, not always to the left */
  int64_t width;   /* at most */
} lsdl_packing_style;

typedef struct {
  const lsdl_plan *plan;
  const lsdl_demand *sides[2]; /* of each rectangle, by axis */
  int32_t *loose, loose_count; /* the rectangles that the order lists */
  int32_t *fixed, fixed_count;
  int64_t *latest; /* the caller's, by instant; only kept to across */

  bool *is_side, *settled;
  int32_t *waiting, *ready, *left;
  struct lsdl_stretch *stretches;
} lsdl_skyline;

/* False if out of memory. */
bool lsdl_skyline_init(lsdl_skyline *s, lsdl_plan *plan, const lsdl_resource *plane);

/* Gives each instant a time. Gives LSDL_LIMIT at the deadline. */
lsdl_status lsdl_skyline_pack(lsdl_skyline *s, const int32_t *order, lsdl_packing_style style,
                              int64_t *times);

#endif
