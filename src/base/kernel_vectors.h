/* The kernels that take one vector; a part of kernel_template.h. */

/* The first `count` numbers from i on. The other lanes are finite. */
TARGET INLINE VECTOR NAMED(fetch)(numbers x, ptrdiff_t i, int count) {
    if (x.single)
        return LOAD_SINGLE((const float *)x.at + i);
    return NAMED(load)((const double *)x.at + i, 0, 1, count);
}

/* y += the sum over a constant number of rows of weights[i] times row i */
TARGET INLINE void NAMED(add_rows)(int rows, int count, ptrdiff_t stride, const double *weights,
                                   numbers x, double *y) {
    int j = 0;
    for (; j + WIDTH <= count; j += WIDTH) {
        VECTOR sum = LOAD(y + j);
        UNROLLED for (int i = 0; i < rows; i++) {
            sum = FMA(SPLAT(weights[i]), NAMED(fetch)(x, i * stride + j, WIDTH), sum);
        }
        STORE(y + j, sum);
    }
    if (j == count)
        return;
    VECTOR sum = LOAD_PART(y + j, count - j);
    UNROLLED for (int i = 0; i < rows; i++) {
        sum = FMA(SPLAT(weights[i]), NAMED(fetch)(x, i * stride + j, count - j), sum);
    }
    STORE_PART(y + j, count - j, sum);
}

/* The products with y of a constant number of rows. */
TARGET INLINE void NAMED(dot_rows)(int rows, int count, ptrdiff_t stride, numbers x,
                                   const double *y, double *products) {
    VECTOR sum[FACTOR_BAND];
    int j = 0;
    UNROLLED for (int i = 0; i < rows; i++) sum[i] = SPLAT(0.0);
    for (; j + WIDTH <= count; j += WIDTH) {
        UNROLLED for (int i = 0; i < rows; i++) {
            sum[i] = FMA(NAMED(fetch)(x, i * stride + j, WIDTH), LOAD(y + j), sum[i]);
        }
    }
    UNROLLED for (int i = 0; i < rows; i++) {
        const VECTOR tail = NAMED(fetch)(x, i * stride + j, count - j);
        products[i] = TOTAL(FMA(tail, LOAD_PART(y + j, count - j), sum[i]));
    }
}

TARGET static void NAMED(add)(int count, double alpha, const double *x, double *y) {
    NAMED(add_rows)(1, count, 0, &alpha, (numbers){false, x}, y);
}

TARGET static double NAMED(dot)(int count, const double *x, const double *y) {
    double sum = 0;
    NAMED(dot_rows)(1, count, 0, (numbers){false, x}, y, &sum);
    return sum;
}

/* In these two, `u` and `y` start at the band's diagonal, and `cols` counts from there. */
TARGET INLINE void NAMED(forward_band)(int rows, int cols, ptrdiff_t stride, numbers u, double *y) {
    double negated[FACTOR_BAND];
    UNROLLED for (int i = 0; i < rows; i++) {
        double sum = y[i];
        UNROLLED for (int l = 0; l < i; l++) sum += number(u, l * stride + i) * negated[l];
        y[i] = sum * (1 / number(u, i * stride + i));
        negated[i] = -y[i];
    }
    NAMED(add_rows)(rows, cols - rows, stride, negated, numbers_from(u, rows), y + rows);
}

TARGET INLINE void NAMED(backward_band)(int rows, int cols, ptrdiff_t stride, numbers u,
                                        double *y) {
    double known[FACTOR_BAND];
    NAMED(dot_rows)(rows, cols - rows, stride, numbers_from(u, rows), y + rows, known);
    UNROLLED for (int i = rows - 1; i >= 0; i--) {
        double sum = y[i] - known[i];
        UNROLLED for (int l = rows - 1; l > i; l--) sum -= number(u, i * stride + l) * y[l];
        y[i] = sum * (1 / number(u, i * stride + i));
    }
}

TARGET INLINE void NAMED(band)(bool forward, int rows, int top, const factor_rows *u, bool single,
                               double *y) {
    const int cols = u->cols - top;
    const numbers band = numbers_from(
        (numbers){single, u->at}, u->stride ? top * (u->stride + 1) : band_offset(u->cols, top));
    if (forward)
        NAMED(forward_band)(rows, cols, u->stride ? u->stride : cols, band, y + top);
    else
        NAMED(backward_band)(rows, cols, u->stride ? u->stride : cols, band, y + top);
}

TARGET INLINE void NAMED(bands)(bool forward, const factor_rows *u, bool single, double *y) {
    const int last = u->rows - u->rows % FACTOR_BAND;
    for (int top = 0; forward && top < last; top += FACTOR_BAND)
        NAMED(band)(true, FACTOR_BAND, top, u, single, y);
    switch (u->rows - last) {
    case 3: NAMED(band)(forward, 3, last, u, single, y); break;
    case 2: NAMED(band)(forward, 2, last, u, single, y); break;
    case 1: NAMED(band)(forward, 1, last, u, single, y); break;
    default: break;
    }
    for (int top = last - FACTOR_BAND; !forward && top >= 0; top -= FACTOR_BAND)
        NAMED(band)(false, FACTOR_BAND, top, u, single, y);
}

TARGET static void NAMED(forward)(const factor_rows *u, double *y) {
    if (u->single)
        NAMED(bands)(true, u, true, y);
    else
        NAMED(bands)(true, u, false, y);
}

TARGET static void NAMED(backward)(const factor_rows *u, double *y) {
    if (u->single)
        NAMED(bands)(false, u, true, y);
    else
        NAMED(bands)(false, u, false, y);
}
