/* The Fortran BLAS and LAPACK that we call. The trailing arguments are the strings' lengths. Our
 * upper triangles by rows are their lower triangles by columns. */
#ifndef PWG_LINALG_BLAS_H
#define PWG_LINALG_BLAS_H

#include <stddef.h>

void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info, size_t);
void dsyrk_(const char *uplo, const char *trans, const int *n, const int *k, const double *alpha,
            const double *a, const int *lda, const double *beta, double *c, const int *ldc, size_t,
            size_t);
void dgemm_(const char *transa, const char *transb, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc, size_t, size_t);

/* We call BLAS from our own threads. The OpenMP build of OpenBLAS notices that, but its pthread
 * build would compete with them, so it is held to one thread in between these calls. */
int blas_hold_threads(void);
void blas_restore_threads(int held);

/* Within a team of one, the OpenMP build would start threads, and round differently. */
void blas_stay_on_thread(void);

#endif
