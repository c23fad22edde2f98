/* Blocks from the system. Large ones are mapped where they can then grow without a copy, since the
 * allocator that swipl brings keeps the old copies in memory. */
#ifndef LSDL_PAGES_H
#define LSDL_PAGES_H

#include <stddef.h>

/* Like realloc and free, for a block whose size the caller knows; that of NULL is 0. */
void *lsdl_pages_resize(void *block, size_t old_bytes, size_t bytes);
void lsdl_pages_free(void *block, size_t bytes);

#endif
