/* Late-acceptance hill climbing (Burke and Bykov, 2017) on an order of items. It compares scores
 * but never subtracts them, so their scale does not matter. */
#ifndef LSDL_CLIMB_H
#define LSDL_CLIMB_H

#include "search/schedule/appraisal.h"

typedef struct {
  int32_t *order, *trial; /* the caller varies the trial, which starts as a copy of the order */
  int32_t count;
  lsdl_score score, record;
  lsdl_score *history;
  int32_t memory, climbs;
  int64_t clock, idle;
} lsdl_climb;

/* False if out of memory. */
bool lsdl_climb_init(lsdl_climb *c, int32_t count, lsdl_arena *memory);

/* Whether it is time for a new climb, which is so at first. */
bool lsdl_climb_is_stuck(const lsdl_climb *c);

/* Begins one with a longer memory. It accepts its first trial. */
void lsdl_climb_begin(lsdl_climb *c);

/* For when scores have changed their meaning: it accepts the next trial. */
void lsdl_climb_forget(lsdl_climb *c);

static inline bool lsdl_climb_is_fresh(const lsdl_climb *c) { return !c->clock; }

/* Whether the trial becomes the order. Afterwards the two are equal again. */
bool lsdl_climb_judge(lsdl_climb *c, lsdl_score score);

#endif
