#include "base/arena.h"

#include <string.h>

/* AddressSanitizer only sees overruns if every allocation is a block of its own. */
#ifdef __SANITIZE_ADDRESS__
enum { CHUNK_BYTES = 0 };
#else
enum { CHUNK_BYTES = 1 << 16 };
#endif

struct lsdl_chunk {
  lsdl_chunk *below;
  size_t start, size; /* it holds the arena's bytes from start on */
  lsdl_wide bytes[];
};

static bool add_chunk(lsdl_arena *arena, size_t needed) {
  size_t size = LSDL_MAX(needed, (size_t)CHUNK_BYTES);
  lsdl_chunk *chunk = arena->spare;
  if (chunk && size == CHUNK_BYTES) arena->spare = NULL;
  else chunk = lsdl_resize(arena->heap, NULL, 1, sizeof *chunk + size);
  if (!chunk) return false;
  chunk->below = arena->chunk, chunk->start = arena->top, chunk->size = size;
  arena->chunk = chunk;
  return true;
}

void *lsdl_arena_alloc(lsdl_arena *arena, size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 4) return NULL;
  size_t padded = (LSDL_MAX(bytes, 1) + sizeof(lsdl_wide) - 1) & ~(sizeof(lsdl_wide) - 1);
  const lsdl_chunk *last = arena->chunk;
  if ((!last || arena->top + padded > last->start + last->size) && !add_chunk(arena, padded))
    return NULL;
  void *block = (char *)arena->chunk->bytes + (arena->top - arena->chunk->start);
  arena->top += padded;
  return memset(block, 0, bytes);
}

void lsdl_arena_rewind(lsdl_arena *arena, size_t mark) {
  while (arena->chunk && arena->chunk->start >= mark) {
    lsdl_chunk *chunk = arena->chunk;
    arena->chunk = chunk->below;
    if (!arena->spare && chunk->size == CHUNK_BYTES) arena->spare = chunk;
    else lsdl_free(arena->heap, chunk);
  }
  arena->top = mark;
}

void lsdl_arena_release(lsdl_arena *arena) {
  lsdl_arena_rewind(arena, 0);
  lsdl_free(arena->heap, arena->spare);
  arena->spare = NULL;
}
