#include "base/dense.h"

#include <math.h>

/* Triangular work goes by bands of this many rows: one product brings a band up to date. */
enum { BAND = 4, SYMMETRIC_BAND = 8, SYMMETRIC_DEPTH = 96 };

VECTORIZED double vector_dot(int count, const double *x, const double *y) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

VECTORIZED void vector_add(int count, double alpha, const double *x, double *y) {
#pragma omp simd
    for (int i = 0; i < count; i++)
        y[i] += alpha * x[i];
}

void dense_add_symmetric(double alpha, dense a, dense b, dense c) {
    for (int l = 0; l < b.rows; l += SYMMETRIC_DEPTH)
        for (int i = 0; i < c.rows; i += SYMMETRIC_BAND) {
            const int rows = MIN(SYMMETRIC_BAND, c.rows - i), cols = c.cols - i;
            const int depth = MIN(SYMMETRIC_DEPTH, b.rows - l);
            dense_add_inner(alpha, dense_block(a, l, i, depth, rows),
                            dense_block(b, l, i, depth, cols), dense_block(c, i, i, rows, cols));
        }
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

/* row <- (row - weights' known) / pivot */
static void substitute(const double *weights, ptrdiff_t stride, dense known, double pivot,
                       dense row) {
    const double scale = 1 / pivot;
    kernel_multiply(&(product){1, row.cols, known.rows, -scale, scale, weights, known.at, row.at, 0,
                               stride, known.stride, 0});
}

int dense_cholesky(dense a) {
    for (int top = 0; top < a.rows; top += BAND) {
        const dense above = dense_block(a, 0, top, top, a.cols - top);
        const dense band = dense_block(a, top, top, MIN(BAND, a.rows - top), a.cols - top);
        if (top > 0)
            dense_add_inner(-1, above, above, band);
        for (int i = 0; i < band.rows; i++) {
            double square = dense_row(band, i)[i];
            for (int l = 0; l < i; l++)
                square -= dense_row(band, l)[i] * dense_row(band, l)[i];
            if (!(square > 0 && square < INFINITY))
                return top + i + 1;
            const dense rest = dense_columns(band, i, band.cols - i);
            substitute(rest.at, rest.stride, dense_rows(rest, 0, i), sqrt(square),
                       dense_rows(rest, i, 1));
        }
    }
    return 0;
}

void dense_solve_lower(dense u, dense b) {
    for (int top = 0; top < b.rows; top += BAND) {
        const int rows = MIN(BAND, b.rows - top);
        if (top > 0)
            dense_add_inner(-1, dense_block(u, 0, top, top, rows), dense_rows(b, 0, top),
                            dense_rows(b, top, rows));
        for (int i = top; i < top + rows; i++)
            substitute(dense_row(u, top) + i, u.stride, dense_rows(b, top, i - top),
                       dense_row(u, i)[i], dense_rows(b, i, 1));
    }
}

void dense_solve_upper(dense u, dense b) {
    for (int end = b.rows; end > 0; end -= BAND) {
        const int top = MAX(end - BAND, 0);
        if (end < b.rows)
            dense_add_product(-1, dense_block(u, top, end, end - top, b.rows - end),
                              dense_rows(b, end, b.rows - end), dense_rows(b, top, end - top));
        for (int i = end - 1; i >= top; i--)
            substitute(dense_row(u, i) + i + 1, 1, dense_rows(b, i + 1, end - i - 1),
                       dense_row(u, i)[i], dense_rows(b, i, 1));
    }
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
