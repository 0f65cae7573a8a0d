/* Small dense matrices, stored by rows. A symmetric matrix or a Cholesky factor U (A = U'U) is held
 * in its upper triangle; what lies below the diagonal is finite, but means nothing. */
#ifndef PWG_BASE_DENSE_H
#define PWG_BASE_DENSE_H

#include "base/arena.h"
#include "base/kernel.h"

/* A view: copies share the numbers. */
typedef struct dense {
    int rows, cols;
    ptrdiff_t stride;
    double *at;
} dense;

static inline dense dense_view(double *at, int rows, int cols) {
    return (dense){rows, cols, cols, at};
}

/* Sets `matrix` to zeros from the arena, or returns from the caller. */
#define DENSE_NEW(scratch, matrix, row_count, column_count)                                        \
    do {                                                                                           \
        (matrix) = dense_view(NULL, row_count, column_count);                                      \
        ARENA_NEW(scratch, (matrix).at, (matrix).rows *(matrix).stride);                           \
    } while (0)

static inline double *dense_row(dense a, int row) {
    return a.at + row * a.stride;
}

static inline dense dense_block(dense a, int row, int column, int rows, int cols) {
    return (dense){rows, cols, a.stride, dense_row(a, row) + column};
}

static inline dense dense_rows(dense a, int first, int count) {
    return dense_block(a, first, 0, count, a.cols);
}

static inline dense dense_columns(dense a, int first, int count) {
    return dense_block(a, 0, first, a.rows, count);
}

/* C += alpha A B */
static inline void dense_add_product(double alpha, dense a, dense b, dense c) {
    kernel_multiply(&(product){c.rows, c.cols, b.rows, alpha, 1, a.at, b.at, c.at, a.stride, 1,
                               b.stride, c.stride});
}

/* C += alpha A' B */
static inline void dense_add_inner(double alpha, dense a, dense b, dense c) {
    kernel_multiply(&(product){c.rows, c.cols, b.rows, alpha, 1, a.at, b.at, c.at, 1, a.stride,
                               b.stride, c.stride});
}

/* The upper triangle of C += alpha A' B, for a product that is known to be symmetric. */
void dense_add_symmetric(double alpha, dense a, dense b, dense c);

/* B += alpha A, and B += alpha A' */
void dense_add(double alpha, dense a, dense b);
void dense_add_transpose(double alpha, dense a, dense b);
void dense_scale(double alpha, dense a);

/* Copies the upper triangle into the lower. */
void dense_mirror(dense a);

/* [A B] <- [U, U'^-1 B] with A = U'U, where A is the leading square. Returns 0, or the number from
 * 1 of the first pivot that is not positive. */
static inline int dense_cholesky(dense a) {
    return kernels->cholesky(a.rows, a.cols, a.stride, a.at);
}

/* With u = [U B], the two halves of a solve for one vector y = [p; q]: forward, p <- U'^-1 p and
 * then q <- q - B'p; backward, p <- U^-1 (p - B q). */
static inline void dense_forward(dense u, double *y) {
    kernels->forward(&(factor_rows){u.rows, u.cols, u.stride, false, u.at}, y);
}

static inline void dense_backward(dense u, double *y) {
    kernels->backward(&(factor_rows){u.rows, u.cols, u.stride, false, u.at}, y);
}

/* B <- U'^-1 B and B <- U^-1 B, where U is the leading square of `u`. */
void dense_solve_lower(dense u, dense b);
void dense_solve_upper(dense u, dense b);

/* Gram-Schmidt on the rows, with the inner product of their first `width` columns. Returns false
 * if they are dependent. */
bool dense_orthonormalize(dense a, int width);

static inline double vector_dot(int count, const double *x, const double *y) {
    return kernels->dot(count, x, y);
}

/* y += alpha x */
static inline void vector_add(int count, double alpha, const double *x, double *y) {
    kernels->add(count, alpha, x, y);
}

#endif
