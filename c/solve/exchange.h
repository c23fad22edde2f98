/* Short nogoods that the learners of one search pass each other.
 *
 * Each learner has variables of its own, so a nogood travels as a clause on the store's. It holds
 * in every solution of the store that the threads were forked from. */
#ifndef LSDL_EXCHANGE_H
#define LSDL_EXCHANGE_H

#include "search/encode/prover.h"

#include <pthread.h>

enum { LSDL_MAX_SHARED_LENGTH = 8, LSDL_POOL_SIZE = 2048 };

typedef enum { LSDL_IS_AT_LEAST, LSDL_IS_AT_MOST, LSDL_IS_EQUAL, LSDL_IS_UNEQUAL } lsdl_claim_kind;

typedef struct {
  int64_t value;
  lsdl_var var;
  lsdl_claim_kind kind;
} lsdl_claim;

typedef struct {
  const void *author;
  int32_t count;
  lsdl_claim claims[LSDL_MAX_SHARED_LENGTH];
} lsdl_shared_clause;

/* The latest clauses, in a ring. */
typedef struct {
  pthread_mutex_t lock;
  int64_t written;
  lsdl_shared_clause *ring;
} lsdl_pool;

/* False for lack of memory. It may be released either way. */
bool lsdl_pool_init(lsdl_pool *pool, lsdl_heap *heap);
void lsdl_pool_release(lsdl_pool *pool, lsdl_heap *heap);

/* What one of the learner's variables says of the store's. */
typedef struct {
  enum { LSDL_OWN, LSDL_STORE_VARIABLE, LSDL_STORE_VALUE, LSDL_GRANTED } kind;
  lsdl_var var;
  int64_t value;
  lsdl_literal literal; /* for var = value; or the premise */
} lsdl_meaning;

/* One thread's end. */
typedef struct {
  lsdl_pool *pool; /* NULL while it is alone */
  lsdl_prover *prover;
  const lsdl_component *component;
  int64_t read;     /* of the pool's clauses */
  int64_t received; /* those that the learner took */

  int32_t height; /* at which it may publish, or -1 */
  const lsdl_var *bounded;
  int32_t bounded_count;
  lsdl_shared_clause proviso;         /* that one of those exceeds its bound */
  LSDL_VECTOR(lsdl_meaning) meanings; /* by the learner's variable; none until they are needed */
} lsdl_exchange;

/* The prover's store must be, or be a fork of, the pool's, with at most more narrowing. */
void lsdl_join_exchange(lsdl_exchange *e, lsdl_pool *pool, lsdl_prover *prover,
                        const lsdl_component *component);
void lsdl_leave_exchange(lsdl_exchange *e);

/* Says that the store now has all those solutions of the pool's in which these variables are within
 * their present upper bounds. Only a learner that is synced to just this store publishes. */
void lsdl_open_exchange(lsdl_exchange *e, const lsdl_var *bounded, int32_t count);

static inline void lsdl_shut_exchange(lsdl_exchange *e) { e->height = -1; }

/* To follow each sync of the prover. */
void lsdl_connect_learner(lsdl_exchange *e);

#endif
