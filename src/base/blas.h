/* The Fortran BLAS and LAPACK that we call. The trailing arguments are the strings' lengths. Our
 * upper triangles by rows are their lower triangles by columns. */
#ifndef PWG_BASE_BLAS_H
#define PWG_BASE_BLAS_H

#include "base/status.h"

#include <stddef.h>

typedef void dpotrf_routine(const char *uplo, const int *n, double *a, const int *lda, int *info,
                            size_t);
typedef void dsyrk_routine(const char *uplo, const char *trans, const int *n, const int *k,
                           const double *alpha, const double *a, const int *lda, const double *beta,
                           double *c, const int *ldc, size_t, size_t);
typedef void dgemm_routine(const char *transa, const char *transb, const int *m, const int *n,
                           const int *k, const double *alpha, const double *a, const int *lda,
                           const double *b, const int *ldb, const double *beta, double *c,
                           const int *ldc, size_t, size_t);
typedef void dsyev_routine(const char *jobz, const char *uplo, const int *n, double *a,
                           const int *lda, double *w, double *work, const int *lwork, int *info,
                           size_t, size_t);

typedef struct blas_library {
    dpotrf_routine *dpotrf;
    dsyrk_routine *dsyrk;
    dgemm_routine *dgemm;
    dsyev_routine *dsyev;
    /* Only OpenBLAS has these. */
    int (*get_parallel)(void), (*get_num_threads)(void);
    void (*set_num_threads)(int count);
    void *(*memory_alloc)(int position);
    void (*memory_free)(void *buffer);
} blas_library;

/* Loads the library if need be, and makes sure of room for that many threads within it. */
pwg_status blas_prepare(int threads, blas_library *blas);

/* We call BLAS from our own threads. The OpenMP build of OpenBLAS notices that, but its pthread
 * build would compete with them, so it is held to one thread in between these calls. */
int blas_hold_threads(const blas_library *blas);
void blas_restore_threads(const blas_library *blas, int held);

/* Within a team of one, the OpenMP build would start threads, and round differently. */
void blas_stay_on_thread(void);

#endif
