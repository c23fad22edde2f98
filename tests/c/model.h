/* Random variables, and the assignments to them that brute force tries. */
#ifndef TESTS_MODEL_H
#define TESTS_MODEL_H

#include "specimen.h"

enum { MAX_VARIABLES = 10, MAX_TUPLES = 400 };

typedef enum {
  SMALL_DOMAINS, /* dense or sparse, with no value but the probes; nothing may
                    overflow */
  LARGE_DOMAINS, /* up to infinite */
  EDGE_DOMAINS   /* also at the ends of the range of values */
} climate;

typedef struct {
  probes probes;
  lsdl_interval hull; /* the domain is the probes and this, which may be empty */
} variable;

typedef struct {
  climate climate;
  int32_t count, tuple_count;
  variable variables[MAX_VARIABLES];
  int64_t tuples[MAX_TUPLES][MAX_VARIABLES];
  bool exhaustive; /* the tuples are all the assignments that there are */
} model;

climate draw_climate(void);

/* With exhaustive, which needs small domains, they are cut to make it so. */
void draw_model(model *m, climate climate, int32_t count, bool exhaustive);

bool variable_has(const variable *v, int64_t value);

/* Adds a variable with this domain to the store. */
bool declare(lsdl_store *store, const variable *v, lsdl_var *x);

/* An instance on the variables listed. Its definition can tell for each of the
 * model's tuples. */
void draw_instance(instance *c, const specimen *specimen, const model *m, const int32_t *variables,
                   int32_t count);

/* For values, and for store variables, that are indexed by the model's
 * variables. */
lsdl_status instance_holds(const instance *c, const int64_t *tuple);
bool post_instance(lsdl_store *store, const instance *c, const lsdl_var *ids, bool eager);

/* The same by way of a capture: reified and then made true, or assumed and then awakened. */
bool post_captured(lsdl_store *store, const instance *c, const lsdl_var *ids, bool reified);

/* A hash of all that backtracking must restore. */
uint64_t fingerprint(const lsdl_store *store);

/* One specimen's instance, not yet posted, and a store whose variables are the
 * model's. */
typedef struct {
  model model;
  instance instance;
  lsdl_store store;
} bench;

/* For the specimen that is the current subject. */
void open_bench(bench *b);
void close_bench(bench *b);
bool post_on_bench(bench *b, bool eager);

/* Propagates after a change, and gives the outcome of both. */
lsdl_status settle(lsdl_store *store, bool changed);

#endif
