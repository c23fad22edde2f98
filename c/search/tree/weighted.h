/* Tree search that branches on small domains with heavy weights, towards a guiding assignment.
 * Failures add to the weights, as in dom/wdeg (Boussemart, Hemery, Lecoutre and Sais, 2004). */
#ifndef LSDL_WEIGHTED_H
#define LSDL_WEIGHTED_H

#include "search/tree/beliefs.h"

typedef struct {
  lsdl_var var;
  int64_t bias;     /* the caller's part of the weight, at least 1 */
  int64_t failures; /* the search's part */
  int64_t value;    /* the guide; after a successful search, the solution */
} lsdl_candidate;

typedef struct {
  lsdl_tree tree;
  const lsdl_component *component;
  lsdl_candidate *candidates; /* the component's variables, in ascending order */
  int32_t *order;             /* indices of candidates; the open ones first */
  int32_t count;
  int64_t failures;
  lsdl_beliefs *beliefs; /* if set, they choose while they can */
  int64_t descents;      /* that they have guided */
} lsdl_weighted;

/* False if out of memory. It must be released either way. */
bool lsdl_weighted_init(lsdl_weighted *search, lsdl_store *store, const lsdl_component *component,
                        int64_t *nodes);
void lsdl_weighted_release(lsdl_weighted *search);

/* Searches with restarts for about this much work, of which the last descent gets about half, so
 * that a large enough budget decides any finite problem. With beliefs, which may be NULL, all
 * descents are short instead. Leaves the store as it was. */
lsdl_status lsdl_weighted_search(lsdl_weighted *search, lsdl_beliefs *beliefs, int64_t work);

#endif
