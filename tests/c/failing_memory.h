/* An allocator that fails on its n-th call, for the engine, expat and Lua. The linker sends the
 * engine's calls of malloc and its kin here; tests/CMakeLists.txt asks for that. */
#ifndef PWG_TESTS_FAILING_MEMORY_H
#define PWG_TESTS_FAILING_MEMORY_H

#include "check.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum { MAX_BLOCKS = 4096 };

static struct {
    atomic_long calls;
    long failing;    /* the number of the call that fails, or 0 */
    bool stays_full; /* all later calls fail too */
    bool lua_retries;
    void *blocks[MAX_BLOCKS]; /* those that the engine holds */
    int block_count;
    pthread_mutex_t lock;
} heap = {.lock = PTHREAD_MUTEX_INITIALIZER};

static inline void fail_call(long n, bool stays_full) {
    heap.calls = 0;
    heap.failing = n;
    heap.stays_full = stays_full;
    heap.lua_retries = false;
}

/* Ends the failures, and tells whether there was one. */
static inline bool stop_failing(void) {
    const bool failed = heap.calls >= heap.failing;
    heap.failing = 0;
    return failed;
}

static bool is_refused(void) {
    const long n = ++heap.calls;
    if (heap.failing == 0 || n < heap.failing || (n > heap.failing && !heap.stays_full))
        return false;
    errno = ENOMEM;
    return true;
}

static void *remember(void *block) {
    pthread_mutex_lock(&heap.lock);
    CHECK(heap.block_count < MAX_BLOCKS);
    if (block)
        heap.blocks[heap.block_count++] = block;
    pthread_mutex_unlock(&heap.lock);
    return block;
}

static void forget(const void *block) {
    pthread_mutex_lock(&heap.lock);
    for (int i = heap.block_count - 1; block && i >= 0; i--)
        if (heap.blocks[i] == block) {
            heap.blocks[i] = heap.blocks[--heap.block_count];
            break;
        }
    pthread_mutex_unlock(&heap.lock);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *block);

void *__wrap_malloc(size_t size) {
    return is_refused() ? NULL : remember(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return is_refused() ? NULL : remember(__real_calloc(count, size));
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return is_refused() ? NULL : remember(__real_aligned_alloc(alignment, size));
}

void *__wrap_realloc(void *block, size_t size) {
    if (is_refused())
        return NULL;
    forget(block);
    return remember(__real_realloc(block, size));
}

void __wrap_free(void *block) {
    forget(block);
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* After a failure Lua collects garbage and asks again, so that request fails too. */
static inline void *allocate_for_lua(void *context, void *block, size_t old_size, size_t size) {
    (void)context;
    if (size == 0) {
        __real_free(block);
        return NULL;
    }
    if (heap.failing > 0 && (!block || size > old_size)) {
        const bool refused = heap.lua_retries || is_refused();
        heap.lua_retries = refused && !heap.lua_retries;
        if (refused)
            return NULL;
    }
    return __real_realloc(block, size);
}

#endif
