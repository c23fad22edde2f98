/* The functions of libm differ between systems, so rough ones of plain arithmetic stand in. */
#include "search/improve/thermostat.h"

enum { HALVINGS = 10 };

static double exp_of_minus(double x) {
  double result = x < 64 ? 1 - x / 64 : 0;
  for (int32_t i = 0; i < 6; i++) result *= result;
  return result;
}

/* With mean 1. */
static double draw_exponential(lsdl_random *random) {
  uint64_t bits = (uint64_t)lsdl_random_below(random, INT64_C(1) << 40) + 1;
  int32_t power = lsdl_bit_length(bits >> 1);
  return 0.6931 * (41 - power - (double)bits / (double)(UINT64_C(1) << power));
}

bool lsdl_accepts(lsdl_thermostat *t, int64_t rise, lsdl_random *random) {
  int32_t power = lsdl_bit_length((uint64_t)rise >> 1);
  t->counts[2 * power + (power && (rise >> (power - 1) & 1))]++;
  return (double)rise <= t->temperature * 24 &&
         (double)rise <= t->temperature * draw_exponential(random);
}

static double least_of_class(int32_t index) {
  return (double)(UINT64_C(1) << index / 2) * (index % 2 ? 1.5 : 1);
}

static bool is_too_hot(const lsdl_thermostat *t, double temperature, double share) {
  double excess = 0;
  for (int32_t i = 0; i < LSDL_RISE_CLASSES; i++)
    if (t->counts[i] > 0)
      excess += t->counts[i] * (exp_of_minus(least_of_class(i) / temperature) - share);
  return excess >= 0;
}

void lsdl_set_share(lsdl_thermostat *t, double share) {
  double low = 1.0 / 16;
  while (!is_too_hot(t, 2 * low, share)) low *= 2;
  double step = low;
  for (int32_t i = 0; i < HALVINGS; i++)
    if (!is_too_hot(t, low + (step /= 2), share)) low += step;
  t->temperature = low;
  for (int32_t i = 0; i < LSDL_RISE_CLASSES; i++)
    t->counts[i] = t->counts[i] > 1e-6 ? t->counts[i] * 0.75 : 0;
}
