#include "base/dense.h"

#include <math.h>

void dense_add_symmetric(double alpha, dense a, dense b, dense c) {
    for (int l = 0; l < b.rows; l += KERNEL_PART)
        kernels->multiply(&(product){c.rows, c.cols, MIN(KERNEL_PART, b.rows - l), alpha, 1,
                                     dense_row(a, l), dense_row(b, l), c.at, 1, a.stride, b.stride,
                                     c.stride},
                          true);
}

void dense_add(double alpha, dense a, dense b) {
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < a.cols; j++)
            dense_row(b, i)[j] += alpha * dense_row(a, i)[j];
}

void dense_add_transpose(double alpha, dense a, dense b) {
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < a.cols; j++)
            dense_row(b, j)[i] += alpha * dense_row(a, i)[j];
}

void dense_scale(double alpha, dense a) {
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < a.cols; j++)
            dense_row(a, i)[j] *= alpha;
}

void dense_mirror(dense a) {
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < i; j++)
            dense_row(a, i)[j] = dense_row(a, j)[i];
}

void dense_solve_lower(dense u, dense b) {
    kernels->substitute(
        &(product){b.rows, b.cols, 0, 0, 0, u.at, b.at, b.at, 1, u.stride, b.stride, b.stride});
}

/* Read from its last entry backwards, U is a lower triangle. */
void dense_solve_upper(dense u, dense b) {
    if (b.rows == 0)
        return;
    const double *corner = dense_row(u, b.rows - 1) + b.rows - 1;
    double *last = dense_row(b, b.rows - 1);
    kernels->substitute(&(product){b.rows, b.cols, 0, 0, 0, corner, last, last, -u.stride, -1,
                                   -b.stride, -b.stride});
}

bool dense_orthonormalize(dense a, int width) {
    for (int i = 0; i < a.rows; i++) {
        double *row = dense_row(a, i);
        for (int l = 0; l < i; l++)
            vector_add(a.cols, -vector_dot(width, row, dense_row(a, l)), dense_row(a, l), row);
        const double square = vector_dot(width, row, row);
        if (!(square > 0 && square < INFINITY))
            return false;
        dense_scale(1 / sqrt(square), dense_rows(a, i, 1));
    }
    return true;
}
