/* Right-looking Cholesky by strips. Large fronts go to BLAS and LAPACK, as tasks for all threads.
 */
#include "linalg/frontal.h"

enum { SOLVE_COLUMNS = 384, SOLVE_ROWS = 32 };

static const double ONE = 1, MINUS_ONE = -1;

static int strip_count(trapezoid t) {
    return (t.rows + STRIP - 1) / STRIP;
}

/* C <- C - A'B */
static void subtract_inner(const blas_library *blas, dense a, dense b, dense c) {
    const int lda = (int)a.stride, ldb = (int)b.stride, ldc = (int)c.stride;
    if (c.cols > 0 && c.rows > 0)
        blas->dgemm("N", "T", &c.cols, &c.rows, &a.rows, &MINUS_ONE, b.at, &ldb, a.at, &lda, &ONE,
                    c.at, &ldc, 1, 1);
}

/* B <- U'^-1 B. Halving leaves most of the work to dgemm, which is much faster than dtrsm. */
static void solve_lower(const blas_library *blas, dense u, dense b) {
    if (b.rows <= SOLVE_ROWS) {
        dense_solve_lower(u, b);
        return;
    }
    const int half = b.rows / 2, rest = b.rows - half;
    solve_lower(blas, u, dense_rows(b, 0, half));
    subtract_inner(blas, dense_block(u, 0, half, half, rest), dense_rows(b, 0, half),
                   dense_rows(b, half, rest));
    solve_lower(blas, dense_block(u, half, half, rest, rest), dense_rows(b, half, rest));
}

static int factor_strip(const blas_library *blas, dense strip) {
    const int stride = (int)strip.stride;
    int failed_pivot = 0;
    blas->dpotrf("L", &strip.rows, strip.at, &stride, &failed_pivot, 1);
    if (failed_pivot)
        return failed_pivot;
    for (int column = strip.rows; column < strip.cols; column += SOLVE_COLUMNS) {
#pragma omp task
        solve_lower(blas, strip,
                    dense_columns(strip, column, MIN(SOLVE_COLUMNS, strip.cols - column)));
    }
#pragma omp taskwait
    return 0;
}

/* A later strip loses S'S, where S is the last columns of the factored strip. */
static void update_strip(const blas_library *blas, dense factored, dense later) {
    const dense s = dense_columns(factored, factored.cols - later.cols, later.cols);
    const int lds = (int)s.stride, ldc = (int)later.stride, beyond = later.cols - later.rows;
    blas->dsyrk("L", "N", &later.rows, &s.rows, &MINUS_ONE, s.at, &lds, &ONE, later.at, &ldc, 1, 1);
    subtract_inner(blas, s, dense_columns(s, later.rows, beyond),
                   dense_columns(later, later.rows, beyond));
}

static int eliminate_small(const frontal *matrix) {
    const dense panel = trapezoid_strip(matrix->panel, 0);
    const dense border = dense_columns(panel, panel.rows, matrix->update.cols);
    const int failed_pivot = dense_cholesky(panel);
    if (!failed_pivot)
        dense_add_symmetric(-1, border, border, trapezoid_strip(matrix->update, 0));
    return failed_pivot;
}

int frontal_eliminate(const blas_library *blas, const frontal *matrix,
                      bool (*proceed)(void *context), void *context) {
    if (matrix->panel.cols <= LARGEST_SMALL_FRONT)
        return eliminate_small(matrix);
    const int own = strip_count(matrix->panel), all = own + strip_count(matrix->update);
    for (int step = 0; step < own && proceed(context); step++) {
        const dense strip = trapezoid_strip(matrix->panel, step * STRIP);
        const int failed_pivot = factor_strip(blas, strip);
        if (failed_pivot)
            return step * STRIP + failed_pivot;
        for (int later = step + 1; later < all; later++) {
#pragma omp task
            if (proceed(context))
                update_strip(blas, strip,
                             later < own ? trapezoid_strip(matrix->panel, later * STRIP)
                                         : trapezoid_strip(matrix->update, (later - own) * STRIP));
        }
#pragma omp taskwait
    }
    return 0;
}
