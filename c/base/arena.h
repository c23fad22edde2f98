/* Memory that is handed out like a stack and given back by rewinding. */
#ifndef LSDL_ARENA_H
#define LSDL_ARENA_H

#include "base/heap.h"

typedef struct lsdl_chunk lsdl_chunk;

typedef struct {
  lsdl_heap *heap;
  lsdl_chunk *chunk, *spare;
  size_t top; /* read it to get a mark to rewind to */
} lsdl_arena;

/* Zeroed memory for count items, or NULL. */
void *lsdl_arena_alloc(lsdl_arena *arena, size_t count, size_t size);

void lsdl_arena_rewind(lsdl_arena *arena, size_t mark);
void lsdl_arena_release(lsdl_arena *arena);

#endif
