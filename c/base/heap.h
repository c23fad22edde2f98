/* Counted allocation, and growable arrays on top of it. Failure is always reported, never fatal. */
#ifndef LSDL_HEAP_H
#define LSDL_HEAP_H

#include "base/basics.h"

typedef struct {
  size_t used;        /* bytes */
  size_t limit;       /* on those, if not 0 */
  bool refused;       /* an allocation failed because of it */
  uint64_t countdown; /* if not 0, the allocation that brings it to 0 fails; for fault tests */
} lsdl_heap;

/* Zeroed memory for count items, or NULL. */
void *lsdl_alloc(lsdl_heap *heap, size_t count, size_t size);

/* Like realloc: added memory is not zeroed, and on failure the block stays as it was. */
void *lsdl_resize(lsdl_heap *heap, void *block, size_t count, size_t size);

void lsdl_free(lsdl_heap *heap, void *block);

/* Returns the items, moved if need be. On failure *capacity stays below needed. */
void *lsdl_grow(lsdl_heap *heap, void *items, int32_t *capacity, int64_t needed, size_t size);

#define LSDL_VECTOR(type)                                                                          \
  struct {                                                                                         \
    type *at;                                                                                      \
    int32_t count, capacity;                                                                       \
  }

typedef LSDL_VECTOR(int32_t) lsdl_ids;

#define LSDL_RESERVE(heap, vector, needed)                                                         \
  ((needed) <= (vector).capacity ||                                                                \
   ((vector).at = lsdl_grow(heap, (vector).at, &(vector).capacity, needed, sizeof *(vector).at),   \
    (needed) <= (vector).capacity))

#define LSDL_MAKE_ROOM(heap, vector) LSDL_RESERVE(heap, vector, (int64_t)(vector).count + 1)

#define LSDL_PUSH(heap, vector, ...)                                                               \
  (LSDL_MAKE_ROOM(heap, vector) && ((vector).at[(vector).count++] = (__VA_ARGS__), true))

/* Returns the items, with little more room than count needs if that can be had. */
void *lsdl_shrink(lsdl_heap *heap, void *items, int32_t *capacity, int32_t count, size_t size);

#define LSDL_TRIM(heap, vector)                                                                    \
  ((vector).at =                                                                                   \
       lsdl_shrink(heap, (vector).at, &(vector).capacity, (vector).count, sizeof *(vector).at))

/* An empty vector may have no items to point at, and C forbids adding even 0 to NULL. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define LSDL_EACH(type, item, vector)                                                              \
  for (type *item = (vector).at; (item) && (item) < (vector).at + (vector).count; (item)++)
/* NOLINTEND(bugprone-macro-parentheses) */

#define LSDL_RELEASE(heap, vector)                                                                 \
  (lsdl_free(heap, (vector).at), (vector).at = NULL, (vector).count = (vector).capacity = 0)

#endif
