/* The body of the kernel. kernel.c includes it once for each instruction set, having defined
 * NAMED, TARGET, WIDTH, VECTOR and the operations on vectors. */

/* A tile of `rows` x `vectors` sums in registers; both are constants at every call. The last vector
 * of each row has only `tail` numbers. */
TARGET __attribute__((always_inline)) static inline void
NAMED(tile)(const product *work, int row, int column, int rows, int vectors, int tail) {
    const ptrdiff_t a_down = work->a_row_stride, a_along = work->a_column_stride;
    const ptrdiff_t b_stride = work->b_stride, c_stride = work->c_stride;
    const double *a = work->a + row * a_down, *b = work->b + column;
    double *c = work->c + row * c_stride + column;
    VECTOR sum[TILE_ROWS][TILE_VECTORS];
    UNROLLED for (int i = 0; i < rows; i++) {
        UNROLLED for (int j = 0; j < vectors; j++) sum[i][j] = SPLAT(0.0);
    }
    for (int l = 0; l < work->k; l++, a += a_along, b += b_stride) {
        VECTOR line[TILE_VECTORS];
        UNROLLED for (int j = 0; j < vectors; j++) {
            line[j] = j + 1 < vectors ? LOAD(b + j * WIDTH) : LOAD_PART(b + j * WIDTH, tail);
        }
        UNROLLED for (int i = 0; i < rows; i++) {
            const VECTOR factor = SPLAT(a[i * a_down]);
            UNROLLED for (int j = 0; j < vectors; j++) sum[i][j] = FMA(factor, line[j], sum[i][j]);
        }
    }
    const VECTOR alpha = SPLAT(work->alpha), beta = SPLAT(work->beta);
    /* All loads come first: a load that overlaps the span of a masked store has to wait for it. */
    UNROLLED for (int i = 0; i < rows; i++) {
        UNROLLED for (int j = 0; j < vectors; j++) {
            const double *at = c + i * c_stride + j * WIDTH;
            sum[i][j] =
                FMA(alpha, sum[i][j], beta * (j + 1 < vectors ? LOAD(at) : LOAD_PART(at, tail)));
        }
    }
    UNROLLED for (int i = 0; i < rows; i++) {
        UNROLLED for (int j = 0; j + 1 < vectors; j++)
            STORE(c + i * c_stride + j * WIDTH, sum[i][j]);
        STORE_PART(c + i * c_stride + (vectors - 1) * WIDTH, tail, sum[i][vectors - 1]);
    }
}

TARGET __attribute__((always_inline)) static inline void
NAMED(columns)(const product *work, int column, int vectors, int tail) {
    int row = 0;
    for (; row + TILE_ROWS <= work->m; row += TILE_ROWS)
        NAMED(tile)(work, row, column, TILE_ROWS, vectors, tail);
    switch (work->m - row) {
    case 3: NAMED(tile)(work, row, column, 3, vectors, tail); break;
    case 2: NAMED(tile)(work, row, column, 2, vectors, tail); break;
    case 1: NAMED(tile)(work, row, column, 1, vectors, tail); break;
    default: break;
    }
}

TARGET static void NAMED(multiply)(const product *work) {
    for (int column = 0; column < work->n; column += TILE_VECTORS * WIDTH) {
        const int left = work->n - column;
        if (left > 2 * WIDTH)
            NAMED(columns)(work, column, 3, left < 3 * WIDTH ? left - 2 * WIDTH : WIDTH);
        else if (left > WIDTH)
            NAMED(columns)(work, column, 2, left - WIDTH);
        else
            NAMED(columns)(work, column, 1, left);
    }
}

#undef NAMED
#undef TARGET
#undef WIDTH
#undef VECTOR
#undef SPLAT
#undef FMA
#undef LOAD
#undef STORE
#undef LOAD_PART
#undef STORE_PART
