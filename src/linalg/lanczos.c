/* ARPACK, loaded on first use. It asks for each product by returning, and keeps its place in static
 * variables meanwhile, so only one run may be under way in a process. */
#include "linalg/spectrum.h"

#ifdef POLYWG_ARPACK_LIBRARY

#include "base/blas.h"

#include <arpack.h>
#include <dlfcn.h>
#include <omp.h>
#include <pthread.h>
#include <string.h>

enum { FINISHED = 99, OUT_OF_RESTARTS = 1 };

/* Positions in ARPACK's arrays of settings and of offsets. */
enum { EXACT_SHIFTS = 0, RESTARTS = 2, CONVERGED = 4, MODE = 6, ARGUMENT = 0, PRODUCT = 1 };

static pthread_mutex_t arpack_lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local bool holds_lock;

typedef struct run {
    __typeof__(dsaupd_c) *iterate;
    __typeof__(dseupd_c) *extract;
    a_int size, count, basis_size, work_size, request, info, settings[11], offsets[14], *selected;
    double tolerance, *residual, *basis, *vectors, *work, *values;
    blas_library blas;
    arena scratch;
} run;

/* BLAS is held to one thread, so that the result does not depend on their number. */
static void call_arpack(run *r, bool is_last) {
    const int threads = omp_get_max_threads(), held = blas_hold_threads(&r->blas);
    omp_set_num_threads(1);
    if (is_last)
        r->extract(1, "A", r->selected, r->values, r->basis, r->size, 0, "I", r->size, "LA",
                   r->count, r->tolerance, r->residual, r->basis_size, r->basis, r->size,
                   r->settings, r->offsets, r->vectors, r->work, r->work_size, &r->info);
    else
        r->iterate(&r->request, "I", r->size, "LA", r->count, r->tolerance, r->residual,
                   r->basis_size, r->basis, r->size, r->settings, r->offsets, r->vectors, r->work,
                   r->work_size, &r->info);
    blas_restore_threads(&r->blas, held);
    omp_set_num_threads(threads);
}

static pwg_status iterate(const symmetric_operator *op, run *r) {
    for (call_arpack(r, false); r->request != FINISHED; call_arpack(r, false)) {
        double *result = r->vectors + r->offsets[PRODUCT] - 1;
        memmove(result, r->vectors + r->offsets[ARGUMENT] - 1, (size_t)r->size * sizeof *result);
        PWG_TRY(op->apply(op->context, result));
    }
    PWG_CHECK(r->info != OUT_OF_RESTARTS, PWG_ERR_SOLVER,
              "only %d of %d eigenvalues converged in %d restarts, as they lie close together; "
              "asking for more of them can help",
              (int)r->settings[CONVERGED], (int)r->count, op->most_restarts);
    if (r->info == 0)
        call_arpack(r, true);
    PWG_CHECK(r->info == 0, PWG_ERR_SOLVER, "ARPACK failed with the code %d", (int)r->info);
    return PWG_OK;
}

static pwg_status prepare(void *library, run *r) {
    void *first = dlsym(library, "dsaupd_c"), *second = dlsym(library, "dseupd_c");
    PWG_CHECK(first && second, PWG_ERR_UNSUPPORTED,
              "this ARPACK was built without its C interface");
    memcpy((void *)&r->iterate, (const void *)&first, sizeof first);
    memcpy((void *)&r->extract, (const void *)&second, sizeof second);
    const pwg_size basis_size = lanczos_basis_size((int)r->count);
    PWG_CHECK(basis_size * (basis_size + 8) <= INT32_MAX && r->size <= INT32_MAX / 3,
              PWG_ERR_MEMORY, "the problem is beyond ARPACK's 32-bit indices");
    r->basis_size = (a_int)basis_size;
    r->work_size = r->basis_size * (r->basis_size + 8);
    ARENA_NEW(&r->scratch, r->basis, basis_size * r->size);
    ARENA_NEW(&r->scratch, r->vectors, 3 * r->size);
    ARENA_NEW(&r->scratch, r->work, r->work_size);
    ARENA_NEW(&r->scratch, r->values, basis_size);
    ARENA_NEW(&r->scratch, r->selected, basis_size);
    return PWG_OK;
}

static pwg_status iterate_alone(const symmetric_operator *op, run *r) {
    PWG_CHECK(!holds_lock, PWG_ERR_UNSUPPORTED,
              "ARPACK cannot start on one eigenproblem while this thread is within another");
    pthread_mutex_lock(&arpack_lock);
    holds_lock = true;
    const pwg_status status = iterate(op, r);
    holds_lock = false;
    pthread_mutex_unlock(&arpack_lock);
    return status;
}

pwg_status lanczos_run(const symmetric_operator *op, double tolerance, double *start,
                       eigenpairs found) {
    blas_library blas;
    PWG_TRY(blas_prepare(1, &blas)); /* first, so that ARPACK shares our BLAS */
    void *library = dlopen(POLYWG_ARPACK_LIBRARY, RTLD_LAZY | RTLD_NODELETE);
    PWG_CHECK(library, PWG_ERR_UNSUPPORTED, "eigenvalues need ARPACK (libarpack2-dev): %s",
              dlerror());
    run r = {.size = op->size,
             .count = found.vectors.rows,
             .info = 1, /* the start is given */
             .settings = {[EXACT_SHIFTS] = 1, [RESTARTS] = op->most_restarts, [MODE] = 1},
             .tolerance = tolerance,
             .blas = blas};
    r.residual = start;
    pwg_status status = prepare(library, &r);
    if (status == PWG_OK)
        status = iterate_alone(op, &r);
    for (int i = 0; status == PWG_OK && i < r.count; i++) {
        const pwg_size rising = r.settings[CONVERGED] - 1 - i;
        found.values[i] = r.values[rising];
        memcpy(dense_row(found.vectors, i), r.basis + rising * r.size,
               (size_t)r.size * sizeof *r.basis);
    }
    arena_free(&r.scratch);
    dlclose(library);
    return status;
}

#else

pwg_status lanczos_run(const symmetric_operator *op, double tolerance, double *start,
                       eigenpairs found) {
    (void)op, (void)tolerance, (void)start, (void)found;
    return PWG_FAIL(PWG_ERR_UNSUPPORTED,
                    "eigenvalues need ARPACK: install libarpack2-dev and build again");
}

#endif
