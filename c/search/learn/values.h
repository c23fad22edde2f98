/* Holes in the learner's domains, and literals for single values. Both are made at level 0. */
#ifndef LSDL_VALUES_H
#define LSDL_VALUES_H

#include "search/learn/learner.h"

/* For good. It costs least if a variable's holes come before its literals. */
void lsdl_add_hole(lsdl_learner *l, lsdl_integer x, int64_t low, int64_t high);

/* The least value from this one up that is in no hole and not below the bounds. It is above them if
 * there is none. */
int64_t lsdl_value_from(const lsdl_learner *l, lsdl_integer x, int64_t value);

#define LSDL_EACH_VALUE(value, l, x)                                                               \
  for (int64_t value = lsdl_value_from(l, x, lsdl_lowest(l, x)); (value) <= lsdl_highest(l, x);    \
       (value) = lsdl_value_from(l, x, (value) + 1))

/* At least as many as the values that x has left, unless counting stops at enough. */
int64_t lsdl_count_values(lsdl_learner *l, lsdl_integer x, int64_t enough);

/* How many literals there are for single values of x. */
int32_t lsdl_value_literal_count(const lsdl_learner *l, lsdl_integer x);

/* The literal for x = value, which is made if need be. */
lsdl_literal lsdl_equals(lsdl_learner *l, lsdl_integer x, lsdl_wide value);

/* 1 if the literal is true, else 0. A new Boolean is *given, unless that is NULL; the caller must
 * then equate the two. Those for a variable's least and greatest values are shared. */
lsdl_integer lsdl_indicator_of(lsdl_learner *l, lsdl_literal p, const lsdl_literal *given);

/* Makes p equivalent to that literal; it becomes the literal if there is none yet. */
void lsdl_equate_value(lsdl_learner *l, lsdl_integer x, int64_t value, lsdl_literal p);

#endif
