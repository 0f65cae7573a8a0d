#include "base/blas.h"

#include <omp.h>

enum { OPENBLAS_PTHREADS = 1 };

int blas_hold_threads(const blas_library *blas) {
    if (!blas->get_parallel || blas->get_parallel() != OPENBLAS_PTHREADS)
        return 1;
    const int held = blas->get_num_threads();
    blas->set_num_threads(1);
    return held;
}

void blas_restore_threads(const blas_library *blas, int held) {
    if (held > 1)
        blas->set_num_threads(held);
}

/* The setting ends with the team. */
void blas_stay_on_thread(void) {
    if (!omp_in_parallel())
        omp_set_num_threads(1);
}
