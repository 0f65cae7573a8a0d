#include "base/metis_guard.h"
#include "base/memory_limit.h"

#include <metis.h>
#include <pthread.h>
#include <stdlib.h>

static pthread_mutex_t metis_lock = PTHREAD_MUTEX_INITIALIZER;

/* About twice the peak of METIS 5.1, measured on grids of one to three dimensions. */
pwg_status metis_check_memory(pwg_size vertices, pwg_size links) {
    return memory_probe(2e5 + (double)(32 * vertices + 8 * links) * sizeof(idx_t), "METIS");
}

/* METIS puts handlers back with signal(), which loses their flags and makes them last once. */
void metis_enter(metis_guard *guard) {
    pthread_mutex_lock(&metis_lock);
    sigaction(SIGABRT, NULL, &guard->host_abort);
    sigaction(SIGTERM, NULL, &guard->host_terminate);
    guard->host_state = initstate(1, (char *)guard->state, sizeof guard->state);
}

void metis_leave(const metis_guard *guard, int outcome) {
    setstate(guard->host_state);
    sigaction(SIGABRT, &guard->host_abort, NULL);
    sigaction(SIGTERM, &guard->host_terminate, NULL);
    pthread_mutex_unlock(&metis_lock);
    if (outcome == METIS_ERROR)
        raise(SIGTERM);
}
