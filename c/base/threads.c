#define _GNU_SOURCE      // NOLINT: asks for sched_getaffinity
#define _DARWIN_C_SOURCE // NOLINT: asks for _SC_NPROCESSORS_ONLN

#include "base/threads.h"

#ifndef _WIN32
#include <sched.h>
#include <signal.h>
#include <unistd.h>
#endif

/* Some systems give a new thread far less than the main one has. */
#define STACK_BYTES ((size_t)8 << 20)

int32_t lsdl_core_count(void) {
#if defined(__linux__) && defined(CPU_COUNT)
  cpu_set_t allowed;
  if (!sched_getaffinity(0, sizeof allowed, &allowed)) return CPU_COUNT(&allowed);
#endif
#ifdef _WIN32
  int online = pthread_num_processors_np();
  if (online > 0) return online;
#elif defined(_SC_NPROCESSORS_ONLN)
  long online = sysconf(_SC_NPROCESSORS_ONLN);
  if (online > 0) return (int32_t)LSDL_MIN(online, INT32_MAX);
#endif
  return 1;
}

bool lsdl_start_thread(pthread_t *thread, void *(*run)(void *), void *argument) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes)) return false;
  (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
#ifdef _WIN32 /* which sends no signal to a thread */
  bool started = !pthread_create(thread, &attributes, run, argument);
#else
  sigset_t all, before;
  (void)sigfillset(&all);
  (void)pthread_sigmask(SIG_SETMASK, &all, &before);
  bool started = !pthread_create(thread, &attributes, run, argument);
  (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
#endif
  (void)pthread_attr_destroy(&attributes);
  return started;
}
