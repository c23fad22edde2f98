/* Estimates, by belief propagation over an exact cover, in what share of the solutions each option
 * is taken. Branching on the likeliest is counting-based search (Pesant, 2019). */
#ifndef LSDL_BELIEFS_H
#define LSDL_BELIEFS_H

#include "search/tree/cover.h"
#include "search/tree/tree.h"

typedef struct {
  lsdl_cover cover;
  double *odds; /* by option */
  lsdl_random random;
} lsdl_beliefs;

/* As lsdl_cover_build. */
lsdl_status lsdl_beliefs_init(lsdl_beliefs *b, lsdl_store *store, const lsdl_component *component,
                              lsdl_random random);
void lsdl_beliefs_release(lsdl_beliefs *b);

/* Whether there is a cover, and so much work may well reach a leaf. */
bool lsdl_beliefs_can_descend(const lsdl_beliefs *b, int64_t work);

/* Each estimate starts from the last one, unless this comes between them. */
void lsdl_beliefs_forget(lsdl_beliefs *b);

/* For a cover that is propagated. False if all its variables are fixed. */
bool lsdl_beliefs_choose(lsdl_beliefs *b, lsdl_branch *branch);

#endif
