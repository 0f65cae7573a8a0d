/* The bodies of the kernels. kernel.c includes them once for each instruction set, having defined
 * NAMED, NAME, TARGET, WIDTH, VECTOR and the operations on vectors. */

/* Vector j of a row of `vectors`, the last of which has only `tail` numbers. */
TARGET INLINE VECTOR NAMED(load)(const double *row, int j, int vectors, int tail) {
    const bool whole = j + 1 < vectors || (__builtin_constant_p(tail) && tail == WIDTH);
    return whole ? LOAD(row + j * WIDTH) : LOAD_PART(row + j * WIDTH, tail);
}

/* Substitution within a tile, whose diagonal block of A starts at `corner`. */
TARGET INLINE void NAMED(solve_tile)(const product *work, const double *corner, int rows,
                                     int vectors, VECTOR sum[TILE_ROWS][TILE_VECTORS]) {
    UNROLLED for (int i = 0; i < rows; i++) {
        const double *weights = corner + i * work->a_row_stride;
        UNROLLED for (int l = 0; l < i; l++) {
            const VECTOR weight = SPLAT(-weights[l * work->a_column_stride]);
            UNROLLED for (int j = 0; j < vectors; j++) sum[i][j] =
                FMA(weight, sum[l][j], sum[i][j]);
        }
        const VECTOR scale = SPLAT(1 / weights[i * work->a_column_stride]);
        UNROLLED for (int j = 0; j < vectors; j++) sum[i][j] *= scale;
    }
}

/* A tile of `rows` x `vectors` sums in registers; both, and `solves`, are constants at every call.
 * In a solve the rows above the tile are known, and they are all that its sums run over. */
TARGET INLINE void NAMED(tile)(const product *work, bool solves, int row, int column, int rows,
                               int vectors, int tail) {
    const ptrdiff_t a_down = work->a_row_stride, a_along = work->a_column_stride;
    const ptrdiff_t b_stride = work->b_stride, c_stride = work->c_stride;
    const double *a = work->a + row * a_down, *b = work->b + column;
    double *c = work->c + row * c_stride + column;
    VECTOR sum[TILE_ROWS][TILE_VECTORS];
    UNROLLED for (int i = 0; i < rows; i++) {
        UNROLLED for (int j = 0; j < vectors; j++) sum[i][j] = SPLAT(0.0);
    }
    for (int left = solves ? row : work->k; left > 0; left--, a += a_along, b += b_stride) {
        VECTOR line[TILE_VECTORS];
        UNROLLED for (int j = 0; j < vectors; j++) line[j] = NAMED(load)(b, j, vectors, tail);
        UNROLLED for (int i = 0; i < rows; i++) {
            const VECTOR factor = SPLAT(a[i * a_down]);
            UNROLLED for (int j = 0; j < vectors; j++) sum[i][j] = FMA(factor, line[j], sum[i][j]);
        }
    }
    /* All loads come first: a load that overlaps the span of a masked store has to wait for it. */
    UNROLLED for (int i = 0; i < rows; i++) {
        UNROLLED for (int j = 0; j < vectors; j++) {
            const VECTOR old = NAMED(load)(c + i * c_stride, j, vectors, tail);
            if (solves)
                sum[i][j] = old - sum[i][j];
            else
                sum[i][j] = FMA(SPLAT(work->alpha), sum[i][j], SPLAT(work->beta) * old);
        }
    }
    if (solves)
        NAMED(solve_tile)(work, a, rows, vectors, sum);
    UNROLLED for (int i = 0; i < rows; i++) {
        UNROLLED for (int j = 0; j + 1 < vectors; j++)
            STORE(c + i * c_stride + j * WIDTH, sum[i][j]);
        STORE_PART(c + i * c_stride + (vectors - 1) * WIDTH, tail, sum[i][vectors - 1]);
    }
}

TARGET INLINE void NAMED(tiles)(const product *work, bool solves, int row, int end, int column,
                                int vectors, int tail) {
    for (; row + TILE_ROWS <= end; row += TILE_ROWS)
        NAMED(tile)(work, solves, row, column, TILE_ROWS, vectors, tail);
    switch (end - row) {
    case 3: NAMED(tile)(work, solves, row, column, 3, vectors, tail); break;
    case 2: NAMED(tile)(work, solves, row, column, 2, vectors, tail); break;
    case 1: NAMED(tile)(work, solves, row, column, 1, vectors, tail); break;
    default: break;
    }
}

/* The rows from `row` up to `end`, in the tile's width of columns that starts at `column`. */
TARGET INLINE void NAMED(columns)(const product *work, bool solves, int row, int end, int column) {
    const int left = work->n - column;
    if (left >= 3 * WIDTH)
        NAMED(tiles)(work, solves, row, end, column, 3, WIDTH);
    else if (left > 2 * WIDTH)
        NAMED(tiles)(work, solves, row, end, column, 3, left - 2 * WIDTH);
    else if (left > WIDTH)
        NAMED(tiles)(work, solves, row, end, column, 2, left - WIDTH);
    else
        NAMED(tiles)(work, solves, row, end, column, 1, left);
}

TARGET static void NAMED(multiply)(const product *work, bool upper) {
    for (int column = 0; column < work->n; column += TILE_VECTORS * WIDTH) {
        const int beyond = column + TILE_VECTORS * WIDTH;
        NAMED(columns)(work, false, 0, upper && beyond < work->m ? beyond : work->m, column);
    }
}

TARGET static void NAMED(substitute_from)(const product *work, int row, int column) {
    for (; column < work->n; column += TILE_VECTORS * WIDTH)
        NAMED(columns)(work, true, row, work->m, column);
}

TARGET static void NAMED(substitute)(const product *work) {
    NAMED(substitute_from)(work, 0, 0);
}

/* Factors the diagonal block of a band, of a constant number of rows. */
TARGET INLINE int NAMED(factor_corner)(int rows, int top, ptrdiff_t stride, double *a) {
    double *corner = a + top * stride + top, block[TILE_ROWS][TILE_ROWS];
    const product above = {rows,    rows,   top, -1,     1,      a + top,
                           a + top, corner, 1,   stride, stride, stride};
    if (top > 0)
        NAMED(multiply)(&above, false);
    UNROLLED for (int i = 0; i < rows; i++) {
        UNROLLED for (int j = i; j < rows; j++) block[i][j] = corner[i * stride + j];
    }
    UNROLLED for (int i = 0; i < rows; i++) {
        if (!(block[i][i] > 0 && block[i][i] < INFINITY))
            return top + i + 1;
        /* The next pivot waits for a division only, and the root is taken meanwhile. */
        const double inverse = 1 / block[i][i], scale = sqrt(block[i][i]) * inverse;
        UNROLLED for (int j = i; j < rows; j++) corner[i * stride + j] = block[i][j] * scale;
        UNROLLED for (int l = i + 1; l < rows; l++) {
            UNROLLED for (int j = l; j < rows; j++) block[l][j] -=
                block[i][l] * inverse * block[i][j];
        }
    }
    return 0;
}

TARGET static int NAMED(cholesky)(int rows, int cols, ptrdiff_t stride, double *a) {
    product band = {0, cols, 0, 0, 0, a, a, a, 1, stride, stride, stride};
    for (int top = 0; top < rows; top = band.m) {
        band.m = top + TILE_ROWS < rows ? top + TILE_ROWS : rows;
        const int failed_pivot = band.m - top == 4   ? NAMED(factor_corner)(4, top, stride, a)
                                 : band.m - top == 3 ? NAMED(factor_corner)(3, top, stride, a)
                                 : band.m - top == 2 ? NAMED(factor_corner)(2, top, stride, a)
                                                     : NAMED(factor_corner)(1, top, stride, a);
        if (failed_pivot)
            return failed_pivot;
        NAMED(substitute_from)(&band, top, band.m);
    }
    return 0;
}

#include "base/kernel_vectors.h"

static const kernel_set NAMED(set) = {
    NAME,           NAMED(multiply), NAMED(substitute), NAMED(cholesky),
    NAMED(forward), NAMED(backward), NAMED(dot),        NAMED(add)};

#undef NAMED
#undef NAME
#undef TARGET
#undef WIDTH
#undef VECTOR
#undef SPLAT
#undef FMA
#undef TOTAL
#undef LOAD
#undef LOAD_SINGLE
#undef STORE
#undef LOAD_PART
#undef STORE_PART
