#include "solve/options.h"

#include <string.h>

int64_t *lsdl_option_named(lsdl_options *options, const char *name) {
#define RETURN_IF_NAMED(field)                                                                     \
  if (!strcmp(name, #field)) return &options->field;
  LSDL_OPTIONS(RETURN_IF_NAMED)
  return NULL;
}

static lsdl_method preset_method(lsdl_preset preset) {
  switch (preset) {
  case LSDL_PRESET_GENET:
    return (lsdl_method){LSDL_OBJECTIVE_ZERO, LSDL_START_RANDOM, 1,
                         .raising = LSDL_RAISE_WHEN_STABLE};
  case LSDL_PRESET_MAX:
    return (lsdl_method){LSDL_OBJECTIVE_VIOLATION, LSDL_START_GREEDY, 1,
                         .raising = LSDL_RAISE_ALWAYS};
  case LSDL_PRESET_GENERAL:
  case LSDL_PRESET_DYNAMIC:
    return (lsdl_method){LSDL_OBJECTIVE_COUNT, LSDL_START_RANDOM, LSDL_FIRST_VIOLATION,
                         LSDL_RAISE_WHEN_STABLE,
                         .grain = preset == LSDL_PRESET_GENERAL ? LSDL_PER_CONSTRAINT
                                                                : LSDL_PER_CONSTRAINT_AND_TUPLE};
  default:
    /* A high start makes each update a small step; see the tactics in strategy.c. */
    return (lsdl_method){LSDL_OBJECTIVE_ZERO, LSDL_START_GREEDY, 10, LSDL_RAISE_ALWAYS,
                         .tuned = true};
  }
}

static void override(int32_t *parameter, int64_t option) {
  if (option != LSDL_AUTOMATIC) *parameter = (int32_t)option;
}

lsdl_method lsdl_method_of(const lsdl_options *options) {
  lsdl_method method = preset_method((lsdl_preset)options->preset);
  override(&method.objective, options->objective);
  override(&method.update, options->update);
  override(&method.start, options->start);
  override(&method.initial, options->initial_multipliers);
  override(&method.raising, options->multiplier_update);
  return method;
}
