/* The sweeps over the scaled matrix. Their speed is that of memory, so each fetches a block once
 * and uses it several times: as it is, and transposed. */
#include "linalg/scaled.h"
#include "linalg/tree_walk.h"

#include <string.h>

enum {
    BAND = 6,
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
typedef double pair __attribute__((vector_size(16)));

INLINE pair pair_at(const double *at) {
    pair loaded;
    memcpy(&loaded, at, sizeof loaded);
    return loaded;
}

typedef struct sweeping {
    const scaled_matrix *scaled;
    const double *r;
    double *z, *rest;
    range_body prepare;
    void *context;
} sweeping;

/* The blocks of one row of L, and their positions. */
typedef struct block_row {
    const double *blocks;
    index_span columns;
} block_row;

/* Also asks for the numbers that lie `ahead` of the row's. */
INLINE block_row row_of(int size, const scaled_matrix *scaled, pwg_index i, int ahead) {
    const pwg_size square = (pwg_size)size * size;
    const block_row row = {scaled->blocks + jagged_start(&scaled->earlier, i) * square,
                           jagged_row(&scaled->earlier, i)};
    const pwg_size first = row.blocks - scaled->blocks + ahead;
    const pwg_size end =
        MIN(first + row.columns.count * square, scaled->earlier.items.count * square);
    for (pwg_size at = MAX(first, 0); ahead && at < end; at += LINE)
        __builtin_prefetch(scaled->blocks + at);
    return row;
}

/* own <- start - row x, for a band of the numbers of a block */
INLINE void gather_band(int size, int top, int rows, block_row row, const double *x,
                        const double *start, double *own) {
    pair sums[BAND] = {{0}};
    for (pwg_size e = 0; e < row.columns.count; e++) {
        const double *other = x + (pwg_size)row.columns.at[e] * size;
#pragma GCC unroll 6
        for (int a = 0; a < rows; a++) {
            const double *line = row.blocks + (e * size + top + a) * size;
            pair part = size % 2 ? (pair){line[size - 1] * other[size - 1], 0}
                                 : pair_at(line + size - 2) * pair_at(other + size - 2);
            for (int b = 0; b + 2 < size; b += 2)
                part += pair_at(line + b) * pair_at(other + b);
            sums[a] += part;
        }
    }
#pragma GCC unroll 6
    for (int a = 0; a < rows; a++)
        own[top + a] = start[top + a] - (sums[a][0] + sums[a][1]);
}

INLINE void gather(int size, block_row row, const double *x, const double *start, double *own) {
    for (int top = 0; top + BAND <= size; top += BAND)
        gather_band(size, top, BAND, row, x, start, own);
    if (size % BAND)
        gather_band(size, size - size % BAND, size % BAND, row, x, start, own);
}

/* y <- y - row' own */
INLINE void scatter(int size, block_row row, const double *restrict own, double *restrict y) {
    for (pwg_size e = 0; e < row.columns.count; e++) {
        const double *block = row.blocks + e * size * size;
        double *other = y + (pwg_size)row.columns.at[e] * size;
        for (int b = 0; b + 1 < size; b += 2) {
            pair sum = pair_at(other + b);
            for (int a = 0; a < size; a++)
                sum -= pair_at(block + a * size + b) * own[a];
            memcpy(other + b, &sum, sizeof sum);
        }
        for (int a = 0; size % 2 && a < size; a++)
            other[size - 1] -= block[a * size + size - 1] * own[a];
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
        double *own = work->z + (pwg_size)i * size;
        const block_row row = row_of(size, work->scaled, i, -AHEAD);
        for (int a = 0; a < size; a++)
            own[a] = work->r[(pwg_size)i * size + a] + work->rest[(pwg_size)i * size + a];
        gather(size, row, work->z, own, own);
        scatter(size, row, own, work->rest);
    }
}

INLINE void lower_rows(int size, const scaled_matrix *scaled, pwg_index begin, pwg_index end,
                       const double *x, double *y) {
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

pwg_status scaled_sweep_up(const scaled_matrix *scaled, const double *r, double *z, double *rest,
                           range_body prepare, void *context) {
    return tree_walk_up(scaled->plan, visit_up, &(sweeping){scaled, r, z, rest, prepare, context});
}

void scaled_sweep_down(const scaled_matrix *scaled, const double *r, double *z, double *rest) {
    tree_walk_down(scaled->plan, visit_down, &(sweeping){scaled, r, z, rest, NULL, NULL});
}

void scaled_subtract_lower(const scaled_matrix *scaled, pwg_index begin, pwg_index end,
                           const double *x, double *y) {
    WITH_SIZE(scaled->plan->block_size, lower_rows, scaled, begin, end, x, y)
}
