/* Products with the small blocks of the scaled matrix, in the processor's vectors. A block is by
 * columns, and a column is read in whole vectors, on into the next. A part of cg_iteration.h. */
#include "linalg/scaled.h"

#include <string.h>

#define INLINE __attribute__((always_inline)) static inline
#define UNROLLED _Pragma("GCC unroll 10")

/* Calls a function with the block size first, as a constant for the common sizes. */
#define WITH_SIZE(size, function, ...)                                                             \
    switch (size) {                                                                                \
    case 2: function(2, __VA_ARGS__); break;                                                       \
    case 3: function(3, __VA_ARGS__); break;                                                       \
    case 4: function(4, __VA_ARGS__); break;                                                       \
    case 6: function(6, __VA_ARGS__); break;                                                       \
    case 10: function(10, __VA_ARGS__); break;                                                     \
    default: function(size, __VA_ARGS__);                                                          \
    }

enum {
    LANES = BLOCK_PADDING / sizeof(real),
    HALF = LANES / 2,
    VECTORS = 3,
    BAND = VECTORS * LANES
};

/* A whole vector goes by address: how it is passed by value depends on the instruction set. */
#define NUMBERS(count)                                                                             \
    __attribute__((vector_size((count) * sizeof(real)), aligned(sizeof(real)), may_alias))
typedef real vector NUMBERS(LANES);
typedef real half NUMBERS(HALF);
typedef real pair NUMBERS(2);

#ifdef __clang__
#define SHUFFLE __builtin_shufflevector
#else
#ifdef REAL_IS_FLOAT
typedef int32_t lane_number;
#else
typedef int64_t lane_number;
#endif
typedef lane_number lane_numbers NUMBERS(LANES);
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (lane_numbers){__VA_ARGS__})
#endif

INLINE half half_of(const vector *vectors, int h) {
    half part;
    memcpy(&part, (const real *)vectors + h * HALF, sizeof part);
    return part;
}

/* sums += column * factor, for `rows` numbers and any that follow in the last vector */
INLINE void add_column(int rows, const real *column, real factor, vector *sums) {
    UNROLLED for (int v = 0; v < VECTORS; v++) {
        if (v * LANES < rows)
            sums[v] += *(const vector *)(column + v * LANES) * factor;
    }
}

/* The lanes from `count` on get zeros. */
INLINE void fill_vector(int count, const real *x, vector *filled) {
    vector lanes = {0};
    UNROLLED for (int a = 0; a < LANES; a++) lanes[a] = a < count ? x[a] : 0;
    *filled = lanes;
}

/* a <- the sums of neighbouring lanes: in each half, those of a and then those of b */
INLINE void fold(vector *a, const vector *b) {
#ifdef REAL_IS_FLOAT
    *a = SHUFFLE(*a, *b, 0, 2, 8, 10, 4, 6, 12, 14) + SHUFFLE(*a, *b, 1, 3, 9, 11, 5, 7, 13, 15);
#else
    *a = SHUFFLE(*a, *b, 0, 4, 2, 6) + SHUFFLE(*a, *b, 1, 5, 3, 7);
#endif
}

/* The products with x of up to HALF columns. */
INLINE half dot_columns(int size, int rows, int count, const real *columns, const vector *x) {
    vector parts[HALF] = {{0}};
    UNROLLED for (int b = 0; b < HALF; b++) {
        if (b < count)
            parts[b] = *(const vector *)(columns + b * size) * x[0];
        UNROLLED for (int v = 1; v < VECTORS; v++) {
            if (b < count && v * LANES < rows)
                parts[b] += *(const vector *)(columns + b * size + v * LANES) * x[v];
        }
    }
    UNROLLED for (int step = 1; step < HALF; step *= 2) {
        UNROLLED for (int b = 0; b < HALF; b += 2 * step) {
            if (b < count)
                fold(&parts[b], &parts[b + step]);
        }
    }
    return half_of(parts, 0) + half_of(parts, 1);
}

/* y <- x - amounts, for `count` numbers */
INLINE void subtract_half(int count, const real *x, half amounts, real *y) {
    if (count >= HALF) {
        *(half *)y = *(const half *)x - amounts;
        return;
    }
    if (count & 2)
        *(pair *)y = *(const pair *)x - (pair){amounts[0], amounts[1]};
    if (count & 1)
        y[count - 1] = x[count - 1] - amounts[count - 1];
}

INLINE void subtract_vectors(int rows, const real *x, const vector *amounts, real *y) {
    UNROLLED for (int h = 0; h < 2 * VECTORS; h++) {
        if (h * HALF < rows)
            subtract_half(rows - h * HALF, x + h * HALF, half_of(amounts, h), y + h * HALF);
    }
}

/* The blocks of one row of L, and their positions. */
typedef struct block_row {
    const real *blocks;
    index_span columns;
} block_row;

INLINE void gather_band(int size, int top, int rows, block_row row, const real *x,
                        const real *start, real *own) {
    vector sums[VECTORS] = {{0}}, odd[VECTORS] = {{0}}; /* two chains of additions */
    for (pwg_size e = 0; e < row.columns.count; e++) {
        const real *other = x + (pwg_size)row.columns.at[e] * size;
        UNROLLED for (int b = 0; b < size; b++) {
            const real *column = row.blocks + (e * size + b) * size + top;
            add_column(rows, column, other[b], b % 2 ? odd : sums);
        }
    }
    UNROLLED for (int v = 0; v < VECTORS; v++) sums[v] += odd[v];
    subtract_vectors(rows, start + top, sums, own + top);
}

/* own <- start - row x */
INLINE void gather(int size, block_row row, const real *x, const real *start, real *own) {
    for (int top = 0; top + BAND <= size; top += BAND)
        gather_band(size, top, BAND, row, x, start, own);
    if (size % BAND)
        gather_band(size, size - size % BAND, size % BAND, row, x, start, own);
}

INLINE void scatter_band(int size, int top, int rows, block_row row, const real *own, real *y) {
    vector x[VECTORS] = {{0}};
    for (int v = 0; v * LANES < rows; v++)
        fill_vector(rows - v * LANES, own + top + v * LANES, &x[v]);
    for (pwg_size e = 0; e < row.columns.count; e++) {
        const real *block = row.blocks + e * size * size + top;
        real *other = y + (pwg_size)row.columns.at[e] * size;
        UNROLLED for (int b = 0; b < size; b += HALF) {
            const half products = dot_columns(size, rows, size - b, block + b * size, x);
            subtract_half(size - b, other + b, products, other + b);
        }
    }
}

/* y <- y - row' own */
INLINE void scatter(int size, block_row row, const real *own, real *y) {
    for (int top = 0; top + BAND <= size; top += BAND)
        scatter_band(size, top, BAND, row, own, y);
    if (size % BAND)
        scatter_band(size, size - size % BAND, size % BAND, row, own, y);
}

/* These two take `count` columns that need not make a block, a vector's worth of rows at a time. */

/* products <- columns' x */
INLINE void multiply_transposed(int size, int count, const real *columns, const real *x,
                                real *products) {
    for (pwg_size e = 0; e < count; e++) {
        vector sum = {0};
        for (int top = 0; top < size; top += LANES) {
            vector part;
            fill_vector(size - top, x + top, &part);
            sum += *(const vector *)(columns + e * size + top) * part;
        }
        const half halves = half_of(&sum, 0) + half_of(&sum, 1);
        products[e] = HALF == 2 ? halves[0] + halves[1]
                                : (halves[0] + halves[HALF - 2]) + (halves[1] + halves[HALF - 1]);
    }
}

/* y += columns times the factors that `which` picks */
INLINE void add_columns(int size, index_span which, const real *columns, const double *factors,
                        real *y) {
    for (int top = 0; top < size; top += LANES) {
        vector sums[VECTORS] = {{0}};
        for (pwg_size e = 0; e < which.count; e++)
            add_column(LANES, columns + e * size + top, (real)-factors[which.at[e]], sums);
        subtract_vectors(MIN(size - top, LANES), y + top, sums, y + top);
    }
}
