/* Which ways of searching are at work, by the names that verbose(true) gives them. */
#ifndef LSDL_METHODS_H
#define LSDL_METHODS_H

#include "base/basics.h"

enum { LSDL_MAX_METHODS = 32 };

#define LSDL_PROPAGATION "propagation"
#define LSDL_ANOTHER_THREAD "another thread"

typedef struct {
  const char *current;
  const char *improvers[LSDL_MAX_METHODS]; /* those that have found their structure */
  int32_t count;
} lsdl_methods;

static inline void lsdl_note_improver(lsdl_methods *methods, const char *name) {
  methods->current = name = name ? name : "an improver";
  for (int32_t i = 0; i < methods->count; i++)
    if (methods->improvers[i] == name) return;
  if (methods->count < LSDL_MAX_METHODS) methods->improvers[methods->count++] = name;
}

#endif
