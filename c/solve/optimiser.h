/* Anytime minimisation of objectives in rank order, over engine->component. */
#ifndef LSDL_OPTIMISER_H
#define LSDL_OPTIMISER_H

#include "solve/engine.h"
#include "solve/portfolio.h"

typedef struct {
  const lsdl_var *ranks;
  int32_t count;       /* at least 1 */
  int32_t target_rank; /* once the earlier ranks are proved, it is enough for this one... */
  lsdl_wide target;    /* ...to be this low */
  bool (*announce)(void *listener, const lsdl_quest *q); /* may be NULL */
  void *listener;
  lsdl_gap gap; /* it is also enough for the target's rank to be this near its floor */
} lsdl_aims;

typedef struct {
  lsdl_portfolio portfolio;
  bool started;    /* the portfolio is for the current values of the earlier ranks */
  int64_t cost;    /* of the best solution, when it was last looked at */
  lsdl_wide floor; /* under those values */
  int64_t spent;   /* work */
} lsdl_rank;

typedef struct {
  lsdl_engine *engine;
  const lsdl_options *options;
  lsdl_aims aims;
  lsdl_quest quest;
  lsdl_rank *ranks;
  int32_t root;
} lsdl_optimiser;

/* It must stay at its address, and be closed whatever the status. */
lsdl_status lsdl_optimiser_open(lsdl_optimiser *o, lsdl_engine *engine, const lsdl_options *options,
                                lsdl_aims aims);

/* Goes on until about until_work. LSDL_OK if the best solution is proved optimal; LSDL_FAILED if
 * there is none; LSDL_LIMIT at a limit or the target, where quest.solved tells if there is one.
 * Other threads go on improving between two calls. */
lsdl_status lsdl_optimiser_run(lsdl_optimiser *o, int64_t until_work);

/* Takes the store back to where it was, and passes the status on. Unless that is a fault, the best
 * solution becomes the searcher's assignment. */
lsdl_status lsdl_optimiser_close(lsdl_optimiser *o, lsdl_status status);

/* A whole search within the options' limits, which wakes the wishes of the component that was
 * gathered from the seeds. LSDL_OK if the searcher's values are a solution. */
lsdl_status lsdl_optimise(lsdl_engine *engine, const lsdl_options *options, lsdl_aims aims,
                          const lsdl_var *seeds, int32_t count, bool *optimal);

#endif
