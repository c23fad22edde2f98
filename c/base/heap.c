#include "base/heap.h"

#include "base/pages.h"

#include <string.h>

typedef union {
  size_t bytes;
  lsdl_wide alignment;
} header;

void *lsdl_resize(lsdl_heap *heap, void *block, size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) return NULL;
  if (heap->countdown && !--heap->countdown) return NULL;
  header *old = block ? (header *)block - 1 : NULL;
  size_t old_bytes = old ? old->bytes : 0;
  if (heap->limit && bytes > old_bytes && heap->used - old_bytes + bytes > heap->limit) {
    heap->refused = true;
    return NULL;
  }
  header *moved = lsdl_pages_resize(old, old_bytes, bytes + sizeof(header));
  if (!moved) return NULL;
  moved->bytes = bytes + sizeof(header);
  heap->used = heap->used - old_bytes + moved->bytes;
  return moved + 1;
}

void *lsdl_alloc(lsdl_heap *heap, size_t count, size_t size) {
  void *block = lsdl_resize(heap, NULL, count, size);
  return block ? memset(block, 0, count * size) : NULL;
}

void lsdl_free(lsdl_heap *heap, void *block) {
  if (!block) return;
  header *start = (header *)block - 1;
  heap->used -= start->bytes;
  lsdl_pages_free(start, start->bytes);
}

void *lsdl_grow(lsdl_heap *heap, void *items, int32_t *capacity, int64_t needed, size_t size) {
  if (needed > INT32_MAX) return items;
  int64_t wanted = LSDL_MAX(LSDL_MAX(needed, 2), (int64_t)*capacity * 2);
  wanted = LSDL_MIN(wanted, INT32_MAX);
  void *moved = lsdl_resize(heap, items, (size_t)wanted, size);
  if (!moved) return items;
  *capacity = (int32_t)wanted;
  return moved;
}

void *lsdl_shrink(lsdl_heap *heap, void *items, int32_t *capacity, int32_t count, size_t size) {
  void *moved = count < *capacity / 2 ? lsdl_resize(heap, items, (size_t)count + 1, size) : NULL;
  if (moved) *capacity = count + 1;
  return moved ? moved : items;
}
