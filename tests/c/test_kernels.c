/* The loops over cost rows: the portable ones, and those of this processor if
 * it has any. */
#include "scenario.h"
#include "search/local/state.h"

#include <string.h>

enum { MAX_WIDTH = 200, ROOM = MAX_WIDTH + 2 * LSDL_LANES };

static void check_scans(const lsdl_kernels *kernels, const int32_t *row, int32_t width) {
  int32_t lowest = INT32_MAX, slots[ROOM], found = 0;
  for (int32_t i = 0; i < width; i++) lowest = LSDL_MIN(lowest, row[i]);
  CHECK(kernels->lowest(row, width) == lowest);
  int32_t cost = one_in(2) ? lowest : row[draw_index(width)] + one_in(4);
  int32_t count = kernels->find(row, width, cost, slots);
  for (int32_t i = 0; i < width; i++)
    if (row[i] == cost) CHECK(found < count && slots[found++] == i);
  CHECK(found == count);
}

static void check_exchange(const lsdl_kernels *kernels, int32_t *row, int32_t width) {
  int32_t leaving[ROOM] = {0}, entering[ROOM] = {0}, expected[ROOM];
  for (int32_t i = 0; i < width; i++) leaving[i] = draw_index(3), entering[i] = draw_index(3);
  for (int32_t i = 0; i < ROOM; i++) expected[i] = row[i] + entering[i] - leaving[i];
  kernels->exchange(row, leaving, entering, width);
  CHECK(!memcmp(row, expected, sizeof expected));
}

static void kernels_are_right_on_every_width(void) {
  const lsdl_kernels *versions[] = {&lsdl_portable_kernels, lsdl_avx2_kernels()};
  for (int32_t v = 0; v < LSDL_LENGTH(versions); v++)
    for (int32_t width = LSDL_LANES; versions[v] && width <= MAX_WIDTH; width++) {
      /* What lies around the row is cheap, so that reading it would show. */
      int32_t costs[ROOM + LSDL_LANES] = {0}, *row = costs + draw_index(LSDL_LANES);
      int32_t spread = one_in(2) ? 3 : 1000;
      for (int32_t i = 0; i < width; i++) row[i] = draw_index(spread) + (one_in(5) ? LSDL_DEAD : 0);
      check_scans(versions[v], row, width);
      check_exchange(versions[v], row, width);
    }
}

static uint64_t play(const lsdl_kernels *kernels, lsdl_random script) {
  dice = script;
  scenario *sc = open_scenario();
  sc->engine.searcher->kernels = kernels;
  restart_scenario(sc, one_in(3) ? SMALL_DOMAINS : LARGE_DOMAINS, false);
  sc->binary = true;
  for (int32_t i = 0; i < 50; i++) random_step(sc);
  uint64_t trajectory = digest(sc->trajectory, sc->engine.store.meter.work);
  close_scenario(sc);
  return trajectory;
}

static void avx2_searches_like_portable(void) {
  lsdl_random script = dice;
  CHECK(play(&lsdl_portable_kernels, script) == play(lsdl_avx2_kernels(), script));
}

void add_kernels_tests(void) {
  PROPERTY(kernels_are_right_on_every_width, 20);
  if (lsdl_avx2_kernels()) PROPERTY(avx2_searches_like_portable, 60);
}
