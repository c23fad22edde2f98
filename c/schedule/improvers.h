/* The improvers for tasks and rectangles. */
#ifndef LSDL_SCHEDULE_IMPROVERS_H
#define LSDL_SCHEDULE_IMPROVERS_H

#include "improve/quest.h"

#define LSDL_SCHEDULE_IMPROVERS(X)

#endif
