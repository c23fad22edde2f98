/* The posters of the constraints that assign values to places. */
#ifndef LSDL_ASSIGNMENT_H
#define LSDL_ASSIGNMENT_H

#include "constraints/post.h"

/* [operand, ...] */
lsdl_poster lsdl_post_all_distinct;
/* [index], [item, ...], [value] */
lsdl_poster lsdl_post_element;
/* [operand, ...], [key, ...] ascending, [count, ...], [1 to prune by matching, or 0] */
lsdl_poster lsdl_post_cardinality;
/* [successor, ...] */
lsdl_poster lsdl_post_circuit;

#endif
