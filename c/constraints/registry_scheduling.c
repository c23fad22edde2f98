#include "constraints/post.h"

/* [start, ...], [duration, ...], where the durations are integers */
lsdl_poster lsdl_post_serialized;
/* [start, ...], [duration, ...], [end, ...], [use, ...], [limit] */
lsdl_poster lsdl_post_cumulative;
/* [x, ...], [width, ...], [y, ...], [height, ...] */
lsdl_poster lsdl_post_disjoint2;

const lsdl_registration lsdl_scheduling_registry[] = {
    {"serialized", 2, lsdl_post_serialized},
    {"cumulative", 5, lsdl_post_cumulative},
    {"disjoint2", 4, lsdl_post_disjoint2},
    {NULL, 0, NULL},
};
