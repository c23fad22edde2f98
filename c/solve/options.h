/* The options as the core sees them. Their names, types and defaults are in lsdl/kernel/options.pl.
 */
#ifndef LSDL_OPTIONS_H
#define LSDL_OPTIONS_H

#include "search/local/method.h"

typedef enum {
  LSDL_PRESET_AUTO,
  LSDL_PRESET_GENET,
  LSDL_PRESET_MAX,
  LSDL_PRESET_GENERAL,
  LSDL_PRESET_DYNAMIC
} lsdl_preset;
typedef enum { LSDL_PROGRESS_NEVER, LSDL_PROGRESS_ALWAYS } lsdl_progress; /* or automatic */
typedef enum { LSDL_INCREMENTAL, LSDL_BATCH } lsdl_mode;

/* A choice is its index among the alternatives, a truth value 0 or 1, and a time microseconds. */
#define LSDL_OPTIONS(X)                                                                            \
  X(mode)                                                                                          \
  X(repair_limit)                                                                                  \
  X(time_limit)                                                                                    \
  X(max_iterations)                                                                                \
  X(memory_limit)                                                                                  \
  X(seed)                                                                                          \
  X(threads)                                                                                       \
  X(progress)                                                                                      \
  X(verbose)                                                                                       \
  X(preset)                                                                                        \
  X(lazy)                                                                                          \
  X(propagation)                                                                                   \
  X(objective)                                                                                     \
  X(update)                                                                                        \
  X(start)                                                                                         \
  X(initial_multipliers)                                                                           \
  X(multiplier_update)

#define LSDL_NO_LIMIT INT64_MAX
#define LSDL_AUTOMATIC (-1) /* for a parameter of the method: as the preset has it */

#define LSDL_OPTION_FIELD(name) int64_t name;
typedef struct {
  LSDL_OPTIONS(LSDL_OPTION_FIELD)
} lsdl_options;

/* NULL if there is no option of this name. */
int64_t *lsdl_option_named(lsdl_options *options, const char *name);

lsdl_method lsdl_method_of(const lsdl_options *options);

#endif
