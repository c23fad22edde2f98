/* Labeling: tree search in the user's order, with Lagrangian search to help where that is slow. */
#ifndef LSDL_LABELING_H
#define LSDL_LABELING_H

#include "search/tree/ordered.h"
#include "solve/engine.h"

/* How long the order is kept to, in the order of the table in lsdl/search/labeling.pl. */
typedef enum { LSDL_STRICT, LSDL_PATIENT, LSDL_IMPATIENT } lsdl_patience;

/* Finds a first solution, and writes the variables' values. If the ordered search found it,
 * *ordered is set and the tree's path leads there; on LSDL_OVERFLOW, it leads to the overflow. Like
 * the next function, it leaves the store as it was. */
lsdl_status lsdl_label(lsdl_engine *engine, lsdl_ordered *search, lsdl_patience patience,
                       int64_t *values, bool *ordered);

/* Proves the least value of the objective over all labelings. Sets *least to LSDL_INF if a labeling
 * leaves the objective open. */
lsdl_status lsdl_minimise(lsdl_engine *engine, lsdl_ordered *search, lsdl_var objective,
                          int64_t *least);

#endif
