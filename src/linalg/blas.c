#include "linalg/blas.h"

#include <omp.h>

enum { OPENBLAS_PTHREADS = 1 };

/* Weak, so that any other BLAS links too. */
int openblas_get_parallel(void) __attribute__((weak));
int openblas_get_num_threads(void) __attribute__((weak));
void openblas_set_num_threads(int count) __attribute__((weak));

int blas_hold_threads(void) {
    if (!openblas_get_parallel || openblas_get_parallel() != OPENBLAS_PTHREADS)
        return 1;
    const int held = openblas_get_num_threads();
    openblas_set_num_threads(1);
    return held;
}

void blas_restore_threads(int held) {
    if (held > 1)
        openblas_set_num_threads(held);
}

/* The setting ends with the team. */
void blas_stay_on_thread(void) {
    if (!omp_in_parallel())
        omp_set_num_threads(1);
}
