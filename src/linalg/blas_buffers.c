#include "linalg/blas_buffers.h"

#include <stdbool.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { BUFFER_BYTES = 129 << 20 }; /* on x86-64 */

/* Weak, so that any other BLAS links too. */
void *blas_memory_alloc(int position) __attribute__((weak));
void blas_memory_free(void *buffer) __attribute__((weak));

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

/* Each is held while the next is taken, or they would all be the same one. */
static bool take_buffers(int count) {
    if (count == 0)
        return true;
    void *room =
        mmap(NULL, BUFFER_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        return false;
    munmap(room, BUFFER_BYTES);
    void *buffer = blas_memory_alloc(0);
    const bool taken = buffer && take_buffers(count - 1);
    if (buffer)
        blas_memory_free(buffer);
    return taken;
}

pwg_status blas_reserve_buffers(int threads) {
    if (!blas_memory_alloc || !blas_memory_free ||
        !(is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA)))
        return PWG_OK;
    PWG_CHECK(take_buffers(threads), PWG_ERR_MEMORY,
              "out of memory: OpenBLAS needs 0.13 GB for each of %d threads, beyond the limit on "
              "address space or data (ulimit -v or -d); try fewer threads",
              threads);
    return PWG_OK;
}
