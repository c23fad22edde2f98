/* Prolog goals as oracles: see lsdl/constraints/predicates.pl. */
#ifndef LSDL_GOALS_H
#define LSDL_GOALS_H

#include "constraints/extensional/oracle.h"

#include <SWI-Prolog.h>

enum { LSDL_GOAL_BUCKETS = 1024 };

typedef struct lsdl_goal lsdl_goal;

/* The goals in one store, of which no two are variants. */
typedef struct {
  lsdl_host host;
  bool raised; /* a goal has, so the searcher may have taken it to fail */
  lsdl_goal *buckets[LSDL_GOAL_BUCKETS];
} lsdl_goals;

void lsdl_install_goals(void);

/* Posts predicate(Goal). */
struct lsdl_call;
bool lsdl_post_goal(struct lsdl_call *call, term_t form);

#endif
