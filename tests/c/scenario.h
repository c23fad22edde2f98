/* An engine that is driven as a host drives it, beside a record of which tuples
 * are solutions. */
#ifndef TESTS_SCENARIO_H
#define TESTS_SCENARIO_H

#include "model.h"
#include "solve/engine.h"

enum { MAX_POSTS = 48, MAX_LEVELS = 48 };

/* What backtracking restores. */
typedef struct {
  int32_t height, declared, post_count;
  int32_t aliases[MAX_VARIABLES]; /* the variable that each was merged into, or
                                     itself */
  bool refuted[MAX_TUPLES];
  uint64_t fingerprint;
} level;

typedef struct {
  lsdl_engine engine;
  model model;
  lsdl_var ids[MAX_VARIABLES];
  struct {
    instance instance;
    int32_t origin; /* -1 if it added no constraint */
  } posts[MAX_POSTS];
  level now, levels[MAX_LEVELS]; /* the latest level is from before the current call */
  int32_t depth;

  bool binary;          /* only constraints on two variables are drawn */
  lsdl_status injected; /* the fault that a call may end with */
  uint64_t trajectory;  /* a hash of all outcomes and assignments */
} scenario;

lsdl_options default_options(void);
lsdl_preset draw_thesis_preset(void);

/* There is one scenario at a time. Its variables are drawn by restart_scenario.
 */
scenario *open_scenario(void);
void close_scenario(scenario *sc);

/* Empties the store, and draws new variables and defaults. */
void restart_scenario(scenario *sc, climate climate, bool exhaustive);

/* Brackets a call of the host's. Its status must fit the record, and unless
 * that is LSDL_OK or LSDL_LIMIT, the call is undone. */
void begin_call(scenario *sc);
lsdl_status end_call(scenario *sc, lsdl_status status);

void return_to(scenario *sc, int32_t depth);

/* The declared variables that were not merged into another. */
int32_t list_open(const scenario *sc, int32_t *variables);
int32_t count_solutions(const scenario *sc);

/* That values, indexed by the store's variables, meet every post by its naive
 * definition. */
void check_solution(const scenario *sc, const int64_t *values);

/* The steps, which are in steps.c. */
typedef lsdl_status step(scenario *sc);
step declare_step, post_step, random_step;

/* Makes engine.component all that is connected to the variables, or to some of
 * them. */
lsdl_status gather(scenario *sc, bool all);

/* Searches all variables and checks the answer. */
lsdl_status solve_all(scenario *sc, const lsdl_options *options);

#endif
