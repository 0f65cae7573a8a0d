/* The dense work on one front. */
#ifndef PWG_LINALG_FRONTAL_H
#define PWG_LINALG_FRONTAL_H

#include "base/blas.h"
#include "base/dense.h"

/* A wider front than the largest small one goes to BLAS. */
enum { STRIP = 256, LARGEST_SMALL_FRONT = STRIP };

/* The first rows of an upper triangle, in strips of STRIP rows that each start at the diagonal.
 * That takes about half the room of a square, and every strip is a matrix for BLAS. */
typedef struct trapezoid {
    int rows, cols;
    double *at;
} trapezoid;

/* Where the strip that starts at row `top` is stored. */
static inline pwg_size strip_offset(int cols, pwg_size top) {
    return top * cols - top * (top - STRIP) / 2;
}

static inline pwg_size trapezoid_size(int rows, int cols) {
    const int top = rows / STRIP * STRIP;
    return strip_offset(cols, top) + (pwg_size)(rows - top) * (cols - top);
}

/* Row i, to be indexed by columns from i on. */
static inline double *trapezoid_row(trapezoid t, int i) {
    const int top = i / STRIP * STRIP;
    return t.at + (strip_offset(t.cols, top) + (pwg_size)(i - top) * (t.cols - top) - top);
}

/* The strip that starts at row `top`, from the diagonal on. */
static inline dense trapezoid_strip(trapezoid t, int top) {
    return dense_view(t.at + strip_offset(t.cols, top), MIN(STRIP, t.rows - top), t.cols - top);
}

/* A symmetric front [A B; B' C]: `panel` is [A B], and `update` is C. */
typedef struct frontal {
    trapezoid panel, update;
} frontal;

/* The diagonal entry of row i, which the rest of the row follows. */
static inline double *frontal_diagonal(const frontal *matrix, int i) {
    const int border_row = i - matrix->panel.rows;
    return border_row < 0 ? trapezoid_row(matrix->panel, i) + i
                          : trapezoid_row(matrix->update, border_row) + border_row;
}

/* [A B] <- [U, U'^-1 B] with A = U'U, and C <- C - B'A^-1 B. Returns 0, or the number from 1 of the
 * first pivot that is not positive. A large front gives up once `proceed` returns false, which any
 * thread may ask. */
int frontal_eliminate(const blas_library *blas, const frontal *matrix,
                      bool (*proceed)(void *context), void *context);

#endif
