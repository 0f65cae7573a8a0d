/* METIS draws from the C library's one random sequence. Between these two calls no other thread of
 * ours is in METIS, so results repeat; afterwards the host's sequence goes on where it was,
 * and its signal handlers are as they were. */
#ifndef PWG_BASE_METIS_GUARD_H
#define PWG_BASE_METIS_GUARD_H

#include "base/status.h"

#include <signal.h>

typedef struct metis_guard {
    int32_t state[32];
    char *host_state;
    struct sigaction host_abort, host_terminate;
} metis_guard;

/* METIS prints when an allocation fails, and may abort, so this makes sure of its memory first.
 * `links` counts each edge from both ends. */
pwg_status metis_check_memory(pwg_size vertices, pwg_size links);

void metis_enter(metis_guard *guard);

/* `outcome` is what METIS returned. METIS catches SIGTERM and calls it an error, so this sends the
 * signal on to the host. */
void metis_leave(const metis_guard *guard, int outcome);

#endif
