/* The improvers for tours and assignments. */
#ifndef LSDL_ROUTE_IMPROVERS_H
#define LSDL_ROUTE_IMPROVERS_H

#include "improve/quest.h"

#define LSDL_ROUTE_IMPROVERS(X)

#endif
