/* The sweeps over the scaled matrix. Their speed is that of memory, so each fetches a block once
 * and uses it several times: as it is, and transposed. A part of cg_iteration.h. */
#include "base/parallel.h"
#include "linalg/scaled.h"
#include "linalg/tree_walk.h"

#include <string.h>

enum {
    BAND = 10,
    CHUNK = 16 /* rows that stay in the first cache */,
    AHEAD = 512,
    LINE = 8 /* numbers */
};

#define INLINE __attribute__((always_inline)) static inline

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

/* Every 64-bit processor has vectors of two. */
typedef real pair __attribute__((vector_size(2 * sizeof(real))));

INLINE pair pair_at(const real *at) {
    pair loaded;
    memcpy(&loaded, at, sizeof loaded);
    return loaded;
}

typedef struct sweeping {
    const scaled_matrix *scaled;
    const real *r;
    real *z, *rest;
    range_body prepare;
    void *context;
} sweeping;

/* The blocks of one row of L, and their positions. */
typedef struct block_row {
    const real *blocks;
    index_span columns;
} block_row;

/* Also asks for the numbers that lie `ahead` of the row's. */
INLINE block_row row_of(int size, const scaled_matrix *scaled, pwg_index i, int ahead) {
    const real *blocks = scaled->blocks;
    const pwg_size square = (pwg_size)size * size,
                   start = jagged_start(&scaled->earlier, i) * square;
    const block_row row = {blocks + start, jagged_row(&scaled->earlier, i)};
    const pwg_size end =
        MIN(start + ahead + row.columns.count * square, scaled->earlier.items.count * square);
    for (pwg_size at = MAX(start + ahead, 0); ahead && at < end; at += LINE)
        __builtin_prefetch(blocks + at);
    return row;
}

/* own <- start - row x, for a band of the numbers of a block */
INLINE void gather_band(int size, int top, int rows, block_row row, const real *x,
                        const real *start, real *own) {
    pair sums[BAND / 2] = {{0}};
    real last = 0;
    for (pwg_size e = 0; e < row.columns.count; e++) {
        const real *other = x + (pwg_size)row.columns.at[e] * size;
        pair parts[BAND / 2] = {{0}};
#pragma GCC unroll 6
        for (int b = 0; b < size; b++) {
            const real *column = row.blocks + (e * size + b) * size + top;
#pragma GCC unroll 5
            for (int a = 0; a < rows / 2; a++)
                parts[a] += pair_at(column + 2 * a) * other[b];
            if (rows % 2)
                last += column[rows - 1] * other[b];
        }
#pragma GCC unroll 5
        for (int a = 0; a < rows / 2; a++)
            sums[a] += parts[a];
    }
#pragma GCC unroll 5
    for (int a = 0; a < rows / 2; a++) {
        const pair rest = pair_at(start + top + 2 * a) - sums[a];
        memcpy(own + top + 2 * a, &rest, sizeof rest);
    }
    if (rows % 2)
        own[top + rows - 1] = start[top + rows - 1] - last;
}

INLINE void gather(int size, block_row row, const real *x, const real *start, real *own) {
    for (int top = 0; top + BAND <= size; top += BAND)
        gather_band(size, top, BAND, row, x, start, own);
    if (size % BAND)
        gather_band(size, size - size % BAND, size % BAND, row, x, start, own);
}

INLINE pair dot_in_pairs(int size, const real *x, const real *y) {
    pair sum = size % 2 ? (pair){x[size - 1] * y[size - 1], 0}
                        : pair_at(x + size - 2) * pair_at(y + size - 2);
    for (int a = 0; a + 2 < size; a += 2)
        sum += pair_at(x + a) * pair_at(y + a);
    return sum;
}

/* y <- y - row' own */
INLINE void scatter(int size, block_row row, const real *restrict own, real *restrict y) {
    for (pwg_size e = 0; e < row.columns.count; e++) {
        const real *block = row.blocks + e * size * size;
        real *other = y + (pwg_size)row.columns.at[e] * size;
        for (int b = 0; b + 1 < size; b += 2) {
            const pair first = dot_in_pairs(size, block + b * size, own);
            const pair second = dot_in_pairs(size, block + (b + 1) * size, own);
            const pair rest =
                pair_at(other + b) - ((pair){first[0], second[0]} + (pair){first[1], second[1]});
            memcpy(other + b, &rest, sizeof rest);
        }
        if (size % 2) {
            const pair last = dot_in_pairs(size, block + (size - 1) * size, own);
            other[size - 1] -= last[0] + last[1];
        }
    }
}

INLINE void rows_up(int size, const sweeping *work, pwg_index begin, pwg_index end) {
    for (pwg_index i = begin; i < end; i++) {
        const pwg_size start = (pwg_size)i * size;
        const block_row row = row_of(size, work->scaled, i, 0);
        gather(size, row, work->z, work->r + start, work->z + start);
        scatter(size, row, work->z + start, work->rest);
        for (int a = 0; a < size; a++)
            work->rest[start + a] = 0;
    }
}

INLINE void rows_down(int size, const sweeping *work, pwg_index begin, pwg_index end) {
    for (pwg_index i = end - 1; i >= begin; i--) {
        real *own = work->z + (pwg_size)i * size;
        const block_row row = row_of(size, work->scaled, i, -AHEAD);
        const pwg_size start = (pwg_size)i * size, soon = MAX(start - AHEAD / 2, 0);
        __builtin_prefetch(work->r + soon);
        __builtin_prefetch(work->z + soon, 1);
        __builtin_prefetch(work->rest + soon, 1);
        for (int a = 0; a + 1 < size; a += 2) {
            const pair sum = pair_at(work->r + start + a) + pair_at(work->rest + start + a);
            memcpy(own + a, &sum, sizeof sum);
        }
        if (size % 2)
            own[size - 1] = work->r[start + size - 1] + work->rest[start + size - 1];
        gather(size, row, work->z, own, own);
        scatter(size, row, own, work->rest);
    }
}

INLINE void lower_rows(int size, const scaled_matrix *scaled, pwg_index begin, pwg_index end,
                       const real *x, real *y) {
    for (pwg_size i = begin; i < end; i++)
        gather(size, row_of(size, scaled, (pwg_index)i, AHEAD), x, y + i * size, y + i * size);
}

static void visit_up(void *context, pwg_index first, pwg_index last) {
    const sweeping *work = context;
    const analysis *plan = work->scaled->plan;
    const pwg_index end = plan->fronts[last].first + plan->fronts[last].width;
    for (pwg_index i = plan->fronts[first].first; i < end; i += CHUNK) {
        work->prepare(work->context, i, MIN(i + CHUNK, end));
        WITH_SIZE(plan->block_size, rows_up, work, i, MIN(i + CHUNK, end))
    }
}

static void visit_down(void *context, pwg_index first, pwg_index last) {
    const sweeping *work = context;
    const analysis *plan = work->scaled->plan;
    WITH_SIZE(plan->block_size, rows_down, work, plan->fronts[first].first,
              plan->fronts[last].first + plan->fronts[last].width)
}

/* z <- (I + L)^-1 r, and rest <- -L'z, which is the residual of z. `prepare` gets each few rows
 * just before the sweep does, and can use their blocks while they are in the cache. */
static pwg_status sweep_up(const scaled_matrix *scaled, const real *r, real *z, real *rest,
                           range_body prepare, void *context) {
    return tree_walk_up(scaled->plan, visit_up, &(sweeping){scaled, r, z, rest, prepare, context});
}

/* z <- (I + L')^-1 (r - L z), and rest <- -L'z for the new z; `rest` must come zeroed */
static void sweep_down(const scaled_matrix *scaled, const real *r, real *z, real *rest) {
    tree_walk_down(scaled->plan, visit_down, &(sweeping){scaled, r, z, rest, NULL, NULL});
}

/* y <- y - L x, for the positions from `begin` up to `end` */
static void subtract_lower(const scaled_matrix *scaled, pwg_index begin, pwg_index end,
                           const real *x, real *y) {
    WITH_SIZE(scaled->plan->block_size, lower_rows, scaled, begin, end, x, y)
}
