#define _GNU_SOURCE // NOLINT: asks for mremap

#include "base/pages.h"

#include <stdlib.h>

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>

enum { LEAST_MAPPED = 1 << 22 };

void lsdl_pages_free(void *block, size_t bytes) {
  if (bytes >= LEAST_MAPPED) (void)munmap(block, bytes);
  else free(block);
}

static void *unless_failed(void *pages) {
  return pages == MAP_FAILED ? NULL : pages; // NOLINT(performance-no-int-to-ptr)
}

/* Huge pages, where the system grants them, spare most faults. The advice survives mremap. */
static void *map(size_t bytes) {
  void *pages =
      unless_failed(mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  if (pages) (void)madvise(pages, bytes, MADV_HUGEPAGE);
  return pages;
}

void *lsdl_pages_resize(void *block, size_t old_bytes, size_t bytes) {
  bool mapped = bytes >= LEAST_MAPPED;
  if (block && mapped == (old_bytes >= LEAST_MAPPED))
    return mapped ? unless_failed(mremap(block, old_bytes, bytes, MREMAP_MAYMOVE))
                  : realloc(block, bytes);
  void *moved = mapped ? map(bytes) : malloc(bytes);
  if (!moved || !block) return moved;
  memcpy(moved, block, old_bytes < bytes ? old_bytes : bytes);
  lsdl_pages_free(block, old_bytes);
  return moved;
}

#else

void lsdl_pages_free(void *block, size_t bytes) {
  (void)bytes;
  free(block);
}

void *lsdl_pages_resize(void *block, size_t old_bytes, size_t bytes) {
  (void)old_bytes;
  return realloc(block, bytes);
}

#endif
