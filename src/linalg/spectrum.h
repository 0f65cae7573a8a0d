/* The largest eigenvalues of a symmetric positive definite operator. */
#ifndef PWG_LINALG_SPECTRUM_H
#define PWG_LINALG_SPECTRUM_H

#include "base/dense.h"

typedef struct symmetric_operator {
    int size;
    pwg_status (*apply)(void *context, double *x); /* x <- S x */
    void *context;
    int most_restarts; /* of a Lanczos run, which then fails with PWG_ERR_SOLVER */
} symmetric_operator;

/* Falling values, and an orthonormal vector for each in the rows. */
typedef struct eigenpairs {
    double *values;
    dense vectors;
} eigenpairs;

/* Finds the `count` largest, each as often as it is multiple. The largest should be about 1 or
 * more, as ARPACK's test of convergence turns absolute below 1e-11. */
pwg_status spectrum_largest(const symmetric_operator *op, int count, arena *storage,
                            eigenpairs *found);

/* A lower bound of the largest, most often within a thousandth of it. */
pwg_status spectrum_estimate_largest(const symmetric_operator *op, double *value);

/* One run of ARPACK's restarted Lanczos method from `start`, which it overwrites. It fills `found`,
 * to this relative residual, but can miss copies of a multiple eigenvalue. */
pwg_status lanczos_run(const symmetric_operator *op, double tolerance, double *start,
                       eigenpairs found);

/* The vectors that a run for `count` eigenvalues keeps; the size must be larger. */
static inline pwg_size lanczos_basis_size(int count) {
    return 2 * (pwg_size)count + 16;
}

#endif
