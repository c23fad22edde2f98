/* What the system offers for running on several cores. */
#ifndef LSDL_THREADS_H
#define LSDL_THREADS_H

#include "base/basics.h"

#include <pthread.h>

/* The cores that the calling thread may run on; 1 if the system does not tell. */
int32_t lsdl_core_count(void);

/* Starts a thread that gets no signals, as those are the host's. False if that is refused. */
bool lsdl_start_thread(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
