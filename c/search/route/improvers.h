/* The improvers for tours and assignments. */
#ifndef LSDL_ROUTE_IMPROVERS_H
#define LSDL_ROUTE_IMPROVERS_H

#include "search/improve/quest.h"

extern const lsdl_improver lsdl_tour_improver, lsdl_assignment_improver, lsdl_tour_proof_improver;

#define LSDL_ROUTE_IMPROVERS(X)                                                                    \
  X(lsdl_tour_improver) X(lsdl_assignment_improver) X(lsdl_tour_proof_improver)

#endif
