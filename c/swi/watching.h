/* Watching a search: the live line, and samples for a picture. */
#ifndef LSDL_WATCHING_H
#define LSDL_WATCHING_H

#include "solve/engine.h"

/* A sample is its time in microseconds, the violations, the bound, the number of costs, and room
 * for those. */
typedef struct {
  LSDL_VECTOR(int64_t) numbers; /* without capacity, nothing is traced */
  int32_t width;
  double start, interval, due;
} lsdl_trace;

typedef struct {
  lsdl_engine *engine;
  lsdl_trace trace;
  int64_t progress; /* the option, for the search under way */
  double start;     /* of that search, from its first poll; 0 before */
  double shown_at;  /* 0 unless the line was shown */
  int64_t moves;    /* by then */
  bool listening;   /* Prolog hears of each better bound */
  struct {
    double start;
    int64_t rises, learner;
    int32_t improvers;
  } told; /* how far swi/reporting.h has got */
} lsdl_watch;

/* For the rest of the current call. */
void lsdl_start_watching(lsdl_watch *watch, const lsdl_options *options);

/* Erases the line, and keeps a pending exception. False if that raises one. */
bool lsdl_stop_watching(lsdl_watch *watch);

/* The bound on the last rank that has one: the user's first objective. */
int64_t lsdl_shown_bound(lsdl_engine *engine);

/* Adds a sample now, if there is a trace. */
void lsdl_take_sample(lsdl_watch *watch);

#endif
