/* The sweeps over the scaled matrix. Their speed is that of memory, so each fetches a block once
 * and uses it several times: as it is, and transposed. A part of cg_iteration.h. */
#include "base/parallel.h"
#include "linalg/cg_blocks.h"
#include "linalg/tree_walk.h"

enum {
    CHUNK = 16 /* rows that stay in the first cache */,
    AHEAD = 512,
    LINE = 8 /* numbers */
};

typedef struct sweeping {
    const scaled_matrix *scaled;
    const real *r;
    real *z, *rest;
    range_body prepare;
    void *context;
} sweeping;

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
        for (int a = 0; a + 1 < size; a += 2)
            *(pair *)(own + a) =
                *(const pair *)(work->r + start + a) + *(const pair *)(work->rest + start + a);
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

VECTORIZED static void visit_up(void *context, pwg_index first, pwg_index last) {
    const sweeping *work = context;
    const analysis *plan = work->scaled->plan;
    const pwg_index end = plan->fronts[last].first + plan->fronts[last].width;
    for (pwg_index i = plan->fronts[first].first; i < end; i += CHUNK) {
        work->prepare(work->context, i, MIN(i + CHUNK, end));
        WITH_SIZE(plan->block_size, rows_up, work, i, MIN(i + CHUNK, end))
    }
}

VECTORIZED static void visit_down(void *context, pwg_index first, pwg_index last) {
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
INLINE void subtract_lower(const scaled_matrix *scaled, pwg_index begin, pwg_index end,
                           const real *x, real *y) {
    WITH_SIZE(scaled->plan->block_size, lower_rows, scaled, begin, end, x, y)
}
