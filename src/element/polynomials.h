/* Dubiner's polynomials on the reference simplex. They are ordered by degree, the first is 1, and
 * they are orthonormal in the mean, so they stay so on any simplex. A polynomial on a simplex is
 * always held as its coefficients in them. */
#ifndef PWG_ELEMENT_POLYNOMIALS_H
#define PWG_ELEMENT_POLYNOMIALS_H

#include "base/dense.h"
#include "base/vec3.h"

typedef struct polynomials {
    int dim, count;
    struct recurrence *steps;
} polynomials;

/* The dimension of P_degree. */
static inline int polynomial_count(int dim, int degree) {
    int count = 1;
    for (int i = 1; i <= dim; i++)
        count = count * (degree + i) / i;
    return count;
}

pwg_status polynomials_create(int dim, int degree, arena *storage, polynomials *family);

/* Fills `values` with the first values.rows polynomials. `points` has a row for each coordinate. */
void polynomials_evaluate(const polynomials *family, dense points, dense values);
void polynomials_at(const polynomials *family, vec3 point, int count, double *values);

/* Their derivatives along reference axis `axis`, given their values. */
void polynomials_differentiate(const polynomials *family, int axis, dense points, dense values,
                               dense slopes);

/* The Jacobi recurrence for the weight (1 - x)^alpha: P_{n+1} = (a x + b) P_n - c P_{n-1}. */
typedef struct jacobi_step {
    double a, b, c;
} jacobi_step;
jacobi_step jacobi_recurrence(int n, int alpha);

#endif
