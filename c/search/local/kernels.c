#include "search/local/kernels.h"

#include <stdlib.h>
#include <string.h>

static int32_t lowest(const int32_t *row, int32_t width) {
  int32_t least = INT32_MAX;
  for (int32_t i = 0; i < width; i++) least = LSDL_MIN(least, row[i]);
  return least;
}

static int32_t find(const int32_t *row, int32_t width, int32_t cost, int32_t *slots) {
  int32_t count = 0;
  for (int32_t i = 0; i < width; i++)
    if (row[i] == cost) slots[count++] = i;
  return count;
}

static void exchange(int32_t *row, const int32_t *leaving, const int32_t *entering, int32_t width) {
  for (int32_t i = 0; i < width; i++) row[i] += entering[i] - leaving[i];
}

const lsdl_kernels lsdl_portable_kernels = {"portable", lowest, find, exchange};

const lsdl_kernels *lsdl_best_kernels(void) {
  const char *wanted = getenv("LSDL_KERNELS");
  const lsdl_kernels *avx2 = lsdl_avx2_kernels();
  return !avx2 || (wanted && !strcmp(wanted, "portable")) ? &lsdl_portable_kernels : avx2;
}
