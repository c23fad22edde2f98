/* The loops over cost rows. Every version gives the same results. */
#ifndef LSDL_KERNELS_H
#define LSDL_KERNELS_H

#include "base/basics.h"

enum { LSDL_LANES = 8 };

/* Widths are at least LSDL_LANES. */
typedef struct {
  const char *name;
  int32_t (*lowest)(const int32_t *row, int32_t width);
  /* Lists the slots that have this cost, in ascending order, and returns their number. */
  int32_t (*find)(const int32_t *row, int32_t width, int32_t cost, int32_t *slots);
  /* Adds entering less leaving to the row. Both are padded with zeros to whole vectors, and as
   * many entries of the row may be rewritten. */
  void (*exchange)(int32_t *row, const int32_t *leaving, const int32_t *entering, int32_t width);
} lsdl_kernels;

extern const lsdl_kernels lsdl_portable_kernels;

/* NULL if this processor or build lacks them. */
const lsdl_kernels *lsdl_avx2_kernels(void);

/* The fastest at hand, unless the environment has LSDL_KERNELS=portable. */
const lsdl_kernels *lsdl_best_kernels(void);

#endif
