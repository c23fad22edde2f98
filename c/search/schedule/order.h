/* Posting the order of tasks. These narrow and queue like any post; the caller backtracks. */
#ifndef LSDL_ORDER_H
#define LSDL_ORDER_H

#include "search/schedule/layout.h"

/* With more starts than this, bounds take too long to travel along a whole order. */
enum { LSDL_MAX_MOBILE = 400 };

/* A task as some schedule has it. */
typedef struct {
  int64_t start, size, use;
} lsdl_span;

/* That a ends before b starts, or that it does not. */
bool lsdl_post_before(lsdl_store *store, const lsdl_task *a, const lsdl_task *b, bool truth);

/* Posts precedences that the spans meet, one span for each task of the layout, and that keep the
 * tasks from overloading a resource wherever they move. Leaves out the tasks whose slots are loose,
 * which may be NULL. */
bool lsdl_keep_order(lsdl_quest *q, const lsdl_layout *layout, const lsdl_span *spans,
                     const bool *loose);

/* Keeps a task's start from its span's up to so much later. */
bool lsdl_pin(lsdl_store *store, const lsdl_task *task, const lsdl_span *span, int64_t play);

#endif
