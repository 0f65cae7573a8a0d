#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "base/processor.h"

#ifdef __linux__

#include <sched.h>

int processor_current(void) {
    return sched_getcpu();
}

void processor_leave(int taken, int team_size) {
    cpu_set_t allowed;
    if (taken < 0 || sched_getcpu() != taken ||
        sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) < team_size)
        return;
    cpu_set_t others = allowed;
    CPU_CLR((size_t)taken, &others);
    if (sched_setaffinity(0, sizeof others, &others) == 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
}

#else

int processor_current(void) {
    return -1;
}

void processor_leave(int taken, int team_size) {
    (void)taken, (void)team_size;
}

#endif
