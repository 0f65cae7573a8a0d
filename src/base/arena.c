#include "base/arena.h"

#include <string.h>

enum { ALIGNMENT = 16, FIRST_CHUNK_SIZE = 1 << 14 };

/* AddressSanitizer sees a chunk as one block, unless it is told which bytes are given out. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
enum { GAP = ALIGNMENT };
#define FORBID ASAN_POISON_MEMORY_REGION
#define ALLOW ASAN_UNPOISON_MEMORY_REGION
#else
enum { GAP = 0 };
#define FORBID(memory, bytes) ((void)0)
#define ALLOW(memory, bytes) ((void)0)
#endif

struct arena_chunk {
    struct arena_chunk *older;
    size_t size;
    _Alignas(ALIGNMENT) char bytes[];
};

static bool add_chunk(arena *scratch, size_t needed) {
    const size_t size = MAX(needed, scratch->newest ? 2 * scratch->newest->size : FIRST_CHUNK_SIZE);
    struct arena_chunk *chunk = memory_new(sizeof *chunk + size, 1);
    if (!chunk)
        return false;
    chunk->older = scratch->newest;
    chunk->size = size;
    FORBID(chunk->bytes, size);
    *scratch = (arena){chunk, 0};
    return true;
}

void *arena_take(arena *scratch, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX)
        bytes = PTRDIFF_MAX; /* which no chunk can have */
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT + GAP;
    const bool fits = scratch->newest && bytes <= scratch->newest->size - scratch->used;
    if (!fits && !add_chunk(scratch, bytes))
        return NULL;
    char *memory = scratch->newest->bytes + scratch->used;
    scratch->used += bytes;
    ALLOW(memory, count * size);
    return memory;
}

static void free_chunks(struct arena_chunk *chunk) {
    while (chunk) {
        struct arena_chunk *older = chunk->older;
        free(chunk);
        chunk = older;
    }
}

void arena_reset(arena *scratch) {
    if (!scratch->newest)
        return;
    free_chunks(scratch->newest->older);
    scratch->newest->older = NULL;
    ALLOW(scratch->newest->bytes, scratch->used);
    memset(scratch->newest->bytes, 0, scratch->used);
    FORBID(scratch->newest->bytes, scratch->used);
    scratch->used = 0;
}

void arena_free(arena *scratch) {
    free_chunks(scratch->newest);
    *scratch = (arena){0};
}

size_t arena_bytes(const arena *scratch) {
    size_t bytes = 0;
    for (const struct arena_chunk *chunk = scratch->newest; chunk; chunk = chunk->older)
        bytes += chunk->size;
    return bytes;
}
