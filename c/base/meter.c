#define _POSIX_C_SOURCE 200809L // NOLINT: asks for clock_gettime

#include "base/meter.h"

#include <time.h>

enum { TICKS_PER_POLL = 100000 };

double lsdl_seconds(void) {
  struct timespec now = {0};
#ifdef CLOCK_MONOTONIC
  (void)clock_gettime(CLOCK_MONOTONIC, &now);
#else
  (void)timespec_get(&now, TIME_UTC);
#endif
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void lsdl_meter_revive(lsdl_meter *meter) {
  if (meter->expired) meter->expired = meter->deadline > 0 && lsdl_seconds() >= meter->deadline;
}

bool lsdl_meter_poll(lsdl_meter *meter) {
  meter->next_poll = meter->work + TICKS_PER_POLL;
  if (meter->deadline > 0 && lsdl_seconds() >= meter->deadline) meter->expired = true;
  return (!meter->interrupted || !meter->interrupted()) &&
         (!meter->watch || meter->watch(meter->watcher));
}
