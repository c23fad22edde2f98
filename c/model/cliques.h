/* Sets of variables that must all differ, whether one constraint says so or one for each pair. */
#ifndef LSDL_CLIQUES_H
#define LSDL_CLIQUES_H

#include "store/component.h"

typedef struct {
  lsdl_ids members; /* open variables, clique after clique */
  lsdl_ids ends;    /* of each clique among the members */
} lsdl_cliques;

/* Finds some, greedily. Release them whatever the status. */
lsdl_status lsdl_find_cliques(lsdl_store *store, const lsdl_component *component,
                              lsdl_cliques *cliques);

/* Likewise, but only cliques of pairs, in which no variable has more values than there are members.
 */
lsdl_status lsdl_find_tight_cliques(lsdl_store *store, const lsdl_component *component,
                                    lsdl_cliques *cliques);

void lsdl_release_cliques(lsdl_store *store, lsdl_cliques *cliques);

#endif
