/* How much more memory the process can have. A system that overcommits grants an allocation and
 * kills the process later, so large work asks here first. */
#ifndef PWG_BASE_MEMORY_LIMIT_H
#define PWG_BASE_MEMORY_LIMIT_H

#include "base/status.h"

#include <stdbool.h>

/* The least of what RLIMIT_AS, RLIMIT_DATA, the control groups and the machine still leave, beyond
 * what is in use. It reads several system files, in about 0.1 ms. */
size_t memory_available(void);

/* Whether that many more bytes fit. A request of a few MB passes at no cost. */
bool memory_fits(double bytes);

/* The same with a message: "out of memory: WHAT needs about 9 GB, and the limit on address space
 * leaves 2 GB; try ADVICE". The format gives WHAT, and `advice` may be NULL. */
pwg_status memory_require(double bytes, const char *advice, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For a library that cannot survive a failed allocation: has that many bytes allocated and freed,
 * so that it is called only when they are there. Another thread can still take them first. */
pwg_status memory_probe(double bytes, const char *library);

typedef struct memory_room {
    double bytes;
    const char *limit; /* the name of the tightest one */
} memory_room;

/* What all of these rest on. It finds /proc and /sys under `root`, which is "" but in tests. */
memory_room memory_room_under(const char *root);

#endif
