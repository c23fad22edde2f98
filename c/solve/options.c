#include "solve/options.h"

#include <string.h>

int64_t *lsdl_option_named(lsdl_options *options, const char *name) {
#define RETURN_IF_NAMED(field)                                                                     \
  if (!strcmp(name, #field)) return &options->field;
  LSDL_OPTIONS(RETURN_IF_NAMED)
  return NULL;
}

lsdl_method lsdl_method_of(const lsdl_options *options) {
  static const lsdl_method presets[] = {
      /* A high start makes each update a small step; see the tactics in strategy.c. */
      [LSDL_PRESET_AUTO] = {LSDL_OBJECTIVE_ZERO, LSDL_START_GREEDY, 10, LSDL_RAISE_ALWAYS, true},
      [LSDL_PRESET_GENET] = {LSDL_OBJECTIVE_ZERO, LSDL_START_RANDOM, 1, LSDL_RAISE_WHEN_STABLE,
                             false},
      [LSDL_PRESET_MAX] = {LSDL_OBJECTIVE_VIOLATION, LSDL_START_GREEDY, 1, LSDL_RAISE_ALWAYS,
                           false},
  };
  return presets[options->preset];
}
