/* Scratch memory that is given back all at once, so that a failure needs no clean-up and a loop
 * over cells no malloc. */
#ifndef PWG_BASE_ARENA_H
#define PWG_BASE_ARENA_H

#include "base/memory.h"

/* All zero is an empty arena. */
typedef struct arena {
    struct arena_chunk *newest;
    size_t used; /* bytes of the newest chunk */
} arena;

/* Zeroed memory, or NULL with the message set. */
void *arena_take(arena *scratch, size_t count, size_t size);

/* Sets `pointer` to `count` zeroed elements, or returns from the caller. */
#define ARENA_NEW(scratch, pointer, count)                                                         \
    do {                                                                                           \
        (pointer) = arena_take(scratch, (size_t)(count), sizeof *(pointer));                       \
        if (!(pointer))                                                                            \
            return PWG_ERR_MEMORY;                                                                 \
    } while (0)

/* Takes everything back, and keeps the largest chunk for the next use. */
void arena_reset(arena *scratch);
void arena_free(arena *scratch);
size_t arena_bytes(const arena *scratch);

#endif
