/* What the two kinds of element/3 share. The violation is the distance from item to value. */
#ifndef LSDL_ELEMENT_H
#define LSDL_ELEMENT_H

#include "constraints/gauge.h"
#include "constraints/post.h"

/* Positions in the scope. */
enum { LSDL_INDEX, LSDL_VALUE, LSDL_FIRST_ITEM };

static inline int64_t lsdl_element_distance(int64_t item, int64_t value) {
  return item > value ? item - value : value - item;
}

/* Items are as often labels as amounts, so their whole range counts as four units at most. */
static inline int32_t lsdl_element_scale(int64_t lowest, int64_t highest) {
  if (lowest == LSDL_INF || highest == LSDL_SUP) return 0;
  return LSDL_MAX(lsdl_bit_length((uint64_t)(highest - lowest)) - 2, 0);
}

/* The index's domain must lie within the list. */
bool lsdl_post_variable_element(lsdl_store *store, lsdl_var index, lsdl_operands items,
                                lsdl_operand value);

bool lsdl_is_variable_element(const lsdl_constraint *c);

/* The list, if it is all integers; NULL for another kind. */
const int64_t *lsdl_element_items(const lsdl_constraint *c, int32_t *length);

#endif
