/* The improvers for tasks and rectangles. */
#ifndef LSDL_SCHEDULE_IMPROVERS_H
#define LSDL_SCHEDULE_IMPROVERS_H

#include "search/improve/quest.h"

#define LSDL_SCHEDULE_IMPROVERS(X)                                                                 \
  X(lsdl_list_climbing)                                                                            \
  X(lsdl_block_relinking)                                                                          \
  X(lsdl_skyline_climbing) X(lsdl_order_loosening) X(lsdl_machines)

#endif
