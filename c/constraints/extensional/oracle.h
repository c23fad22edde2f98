/* A predicate on integers that only the host can decide, with a memo of its answers. */
#ifndef LSDL_ORACLE_H
#define LSDL_ORACLE_H

#include "constraints/extensional/relation.h"
#include "store/narrow.h"

typedef struct lsdl_oracle lsdl_oracle;

/* What the oracles of one store share. */
typedef struct {
  /* LSDL_OK, LSDL_FAILED or a fault. For a guess, which no domain has vouched for, it may also say
   * LSDL_OVERFLOW: that it cannot tell. */
  lsdl_status (*ask)(const lsdl_oracle *oracle, const int64_t *values, bool guess);
  size_t remembered; /* bytes */
} lsdl_host;

/* A variable's domain as it once was. */
typedef struct {
  const lsdl_interval *runs;
  int32_t count;
} lsdl_extent;

typedef enum { LSDL_ALWAYS, LSDL_AS_GAP, LSDL_AS_TABLE, LSDL_ON_DEMAND } lsdl_shape;

/* What the predicate has proved to be, within these extents. */
typedef struct {
  const lsdl_extent *extents;
  lsdl_shape shape;
  lsdl_interval gap;
  const lsdl_relation *relation;
} lsdl_tabulation;

enum { LSDL_MAX_TABULATIONS = 8 };

/* It lives in the store's memory, zeroed but for its first three fields. */
struct lsdl_oracle {
  lsdl_host *host;
  lsdl_store *store;
  int32_t arity;

  int64_t *memo; /* open addressing; a slot is an answer and then its values */
  int32_t slots, used;

  int32_t tabulated;
  const lsdl_tabulation *tabulations[LSDL_MAX_TABULATIONS];
};

/* The answer from the memo, or else from the host. */
lsdl_status lsdl_consult(lsdl_oracle *oracle, const int64_t *values, bool guess);

/* Frees the memo. */
void lsdl_forget(lsdl_oracle *oracle);

#endif
