/* OpenBLAS takes as long to load as a small problem takes to solve, so the build that we prefer is
 * loaded on first use. Any other BLAS is linked.
 *
 * OpenBLAS also maps a buffer for each thread, as it loads and as threads enter it. It keeps them
 * for good, and tries for ever when a limit on address space refuses one. So we look first. */
#include "base/blas.h"
#include "base/memory.h"

#include <dlfcn.h>
#include <omp.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { BUFFER_BYTES = 129 << 20 }; /* on x86-64 */

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static bool space_is_limited(void) {
    return is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
}

static bool has_room(size_t bytes) {
    void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return room != MAP_FAILED && munmap(room, bytes) == 0;
}

static pwg_status refuse_threads(int threads) {
    return PWG_FAIL(PWG_ERR_MEMORY,
                    "out of memory: OpenBLAS needs 0.13 GB for each of %d threads, beyond the "
                    "limit on address space or data (ulimit -v or -d); try a lower OMP_NUM_THREADS",
                    threads);
}

#ifdef POLYWG_BLAS_LIBRARY

enum { CODE_BYTES = 64 << 20 };

static bool find(void *library, const char *name, void *function) {
    const void *address = dlsym(library, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

/* It goes by the environment, not by our setting. */
static int threads_at_load(void) {
    const char *text = getenv("OMP_NUM_THREADS");
    const long asked = text ? strtol(text, NULL, 10) : 0;
    return asked > 0 && asked < omp_get_num_procs() ? (int)asked : omp_get_num_procs();
}

static pwg_status find_routines(void *library, blas_library *blas) {
    PWG_CHECK(library && find(library, "dpotrf_", &blas->dpotrf) &&
                  find(library, "dsyrk_", &blas->dsyrk) && find(library, "dgemm_", &blas->dgemm) &&
                  find(library, "dsyev_", &blas->dsyev),
              PWG_ERR_UNSUPPORTED, "cannot load OpenBLAS (libopenblas0-openmp): %s", dlerror());
    find(library, "openblas_get_parallel", &blas->get_parallel);
    find(library, "openblas_get_num_threads", &blas->get_num_threads);
    find(library, "openblas_set_num_threads", &blas->set_num_threads);
    find(library, "blas_memory_alloc", &blas->memory_alloc);
    find(library, "blas_memory_free", &blas->memory_free);
    return PWG_OK;
}

/* An OpenBLAS that is there already, ours or the host's, serves. It stays for good. */
static pwg_status load(blas_library *blas) {
    const int flags = RTLD_LAZY | RTLD_NODELETE, threads = threads_at_load();
    void *library = dlopen(strrchr(POLYWG_BLAS_LIBRARY, '/') + 1, flags | RTLD_NOLOAD);
    if (!library && space_is_limited() && !has_room(CODE_BYTES + (size_t)threads * BUFFER_BYTES))
        return refuse_threads(threads);
    library = library ? library : dlopen(POLYWG_BLAS_LIBRARY, flags);
    const pwg_status status = find_routines(library, blas);
    if (library)
        dlclose(library);
    return status;
}

#else

dpotrf_routine dpotrf_;
dsyrk_routine dsyrk_;
dgemm_routine dgemm_;
dsyev_routine dsyev_;
int openblas_get_parallel(void) __attribute__((weak));
int openblas_get_num_threads(void) __attribute__((weak));
void openblas_set_num_threads(int count) __attribute__((weak));
void *blas_memory_alloc(int position) __attribute__((weak));
void blas_memory_free(void *buffer) __attribute__((weak));

static pwg_status load(blas_library *blas) {
    *blas = (blas_library){dpotrf_,
                           dsyrk_,
                           dgemm_,
                           dsyev_,
                           openblas_get_parallel,
                           openblas_get_num_threads,
                           openblas_set_num_threads,
                           blas_memory_alloc,
                           blas_memory_free};
    return PWG_OK;
}

#endif

/* Each is held while the next is taken, or they would all be the same one. */
static bool take_buffers(const blas_library *blas, int count) {
    if (count == 0)
        return true;
    void *buffer = has_room(BUFFER_BYTES) ? blas->memory_alloc(0) : NULL;
    const bool taken = buffer && take_buffers(blas, count - 1);
    if (buffer)
        blas->memory_free(buffer);
    return taken;
}

pwg_status blas_prepare(int threads, blas_library *blas) {
    PWG_TRY(load(blas));
    if (blas->memory_alloc && blas->memory_free && space_is_limited() &&
        !take_buffers(blas, threads))
        return refuse_threads(threads);
    return PWG_OK;
}
