#include "base/metis_guard.h"

#include <metis.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

static pthread_mutex_t metis_lock = PTHREAD_MUTEX_INITIALIZER;

void metis_enter(metis_guard *guard) {
    pthread_mutex_lock(&metis_lock);
    guard->host_state = initstate(1, (char *)guard->state, sizeof guard->state);
}

void metis_leave(const metis_guard *guard, int outcome) {
    setstate(guard->host_state);
    pthread_mutex_unlock(&metis_lock);
    if (outcome == METIS_ERROR)
        raise(SIGTERM);
}
