/* The learner's terms. A literal is a plain value, so a wide domain costs nothing. */
#ifndef LSDL_LITERAL_H
#define LSDL_LITERAL_H

#include "base/heap.h"

/* Variable i has the views 2i, itself, and 2i + 1, its negation. Variable 0 is the constant 0. */
typedef int32_t lsdl_view;

/* The bound of a view that has none is the negation of this. */
#define LSDL_BEYOND (LSDL_MAX_VALUE + 1)

/* The view is at least the bound. A Boolean is a variable in 0..1. */
typedef struct __attribute__((packed, aligned(4))) {
  int64_t bound;
  lsdl_view view;
} lsdl_literal;

typedef LSDL_VECTOR(lsdl_literal) lsdl_literals;

#define LSDL_TRUE ((lsdl_literal){0, 0})
#define LSDL_FALSE ((lsdl_literal){1, 1})

static inline lsdl_literal lsdl_not(lsdl_literal p) {
  return (lsdl_literal){1 - p.bound, p.view ^ 1};
}

static inline bool lsdl_same_literal(lsdl_literal p, lsdl_literal q) {
  return p.view == q.view && p.bound == q.bound;
}

/* A view plus an offset. Unless the offset is 0, all that it can be are values. */
typedef struct {
  int64_t offset;
  lsdl_view view;
} lsdl_integer;

static inline lsdl_integer lsdl_constant(int64_t value) { return (lsdl_integer){value, 0}; }

static inline lsdl_integer lsdl_opposite(lsdl_integer x) {
  return (lsdl_integer){-x.offset, x.view ^ 1};
}

static inline lsdl_literal lsdl_at_least(lsdl_integer x, lsdl_wide value) {
  value -= x.offset;
  return (lsdl_literal){
      value > LSDL_BEYOND ? LSDL_BEYOND : (int64_t)LSDL_MAX(value, -LSDL_MAX_VALUE), x.view};
}

static inline lsdl_literal lsdl_at_most(lsdl_integer x, lsdl_wide value) {
  return lsdl_at_least(lsdl_opposite(x), -value);
}

typedef struct {
  int64_t coefficient;
  lsdl_integer x;
} lsdl_product;

typedef LSDL_VECTOR(lsdl_product) lsdl_products;

#endif
