/* The triangular solves. Forwards, each front sums its children's vectors into one of its own, so
 * no two threads write to one place. */
#include "linalg/cholesky.h"
#include "linalg/tree_walk.h"

#include <string.h>

enum { CACHE_LINE = 64, BYTES_AHEAD = 2048 };

typedef struct solving {
    const cholesky *factor;
    const analysis *plan;
    double *x;
    double **vectors; /* of each front, until its parent has summed it */
    atomic_bool out_of_memory;
} solving;

static factor_rows panel_of(const solving *work, pwg_index f) {
    const int pivots = front_pivots(work->plan, f);
    return (factor_rows){pivots, pivots + front_border(work->plan, f), 0,
                         work->factor->stored == SINGLE_PRECISION,
                         cholesky_entry(work->factor, f, 0)};
}

/* Copies between x and a vector that follows the positions. */
static double *take_block(const solving *work, pwg_index position, double *y) {
    const double *x = work->x + (pwg_size)work->plan->order[position] * work->plan->block_size;
    for (int a = 0; a < work->plan->block_size; a++)
        *y++ = x[a];
    return y;
}

static void put_pivots(const solving *work, const front *own, const double *y) {
    const int size = work->plan->block_size;
    for (pwg_index i = own->first; i < own->first + own->width; i++) {
        double *x = work->x + (pwg_size)work->plan->order[i] * size;
        for (int a = 0; a < size; a++)
            x[a] = *y++;
    }
}

static void add_child(const solving *work, pwg_index child, double *y) {
    const int size = work->plan->block_size;
    const index_span slots = front_parent_slots(work->plan, child);
    const double *border = work->vectors[child] + front_pivots(work->plan, child);
    for (pwg_index i = 0; i < slots.count; i++)
        for (int a = 0; a < size; a++)
            y[slots.at[i] * size + a] += *border++;
    free(work->vectors[child]);
    work->vectors[child] = NULL;
}

/* U'y = x */
static void solve_forward(void *context, pwg_index first, pwg_index last) {
    solving *work = context;
    for (pwg_index f = first; f <= last && !work->out_of_memory; f++) {
        const front *own = &work->plan->fronts[f];
        const index_span children = jagged_row(&work->plan->children, f);
        const factor_rows u = panel_of(work, f);
        double *y = work->vectors[f] = memory_take((size_t)u.cols, sizeof *y), *next = y;
        if (!y) {
            work->out_of_memory = true;
            return;
        }
        for (pwg_index i = 0; i < own->width; i++)
            next = take_block(work, own->first + i, next);
        memset(next, 0, (size_t)(u.cols - u.rows) * sizeof *y);
        for (pwg_index c = 0; c < children.count; c++)
            add_child(work, children.at[c], y);
        kernels->forward(&u, y);
        put_pivots(work, own, y);
    }
}

/* The processor does not foresee a backward walk over small panels. */
static void prefetch_before(const cholesky *factor, pwg_index f) {
    const ptrdiff_t start = (const char *)cholesky_entry(factor, f, 0) - factor->panels;
    const ptrdiff_t end = (const char *)cholesky_entry(factor, f + 1, 0) - factor->panels;
    for (ptrdiff_t at = MAX(start - BYTES_AHEAD, 0); at < MIN(end - BYTES_AHEAD, start);
         at += CACHE_LINE)
        __builtin_prefetch(factor->panels + at);
}

/* U x = y */
static void solve_backward(void *context, pwg_index first, pwg_index last) {
    solving *work = context;
    int widest = 0;
    for (pwg_index f = first; f <= last; f++)
        widest = MAX(widest, front_pivots(work->plan, f) + front_border(work->plan, f));
    double *y = memory_take((size_t)widest, sizeof *y);
    if (!y)
        work->out_of_memory = true;
    for (pwg_index f = last; y && f >= first; f--) {
        const front *own = &work->plan->fronts[f];
        const index_span border = jagged_row(&work->plan->borders, f);
        const factor_rows u = panel_of(work, f);
        double *next = y;
        prefetch_before(work->factor, f);
        for (pwg_index i = 0; i < own->width; i++)
            next = take_block(work, own->first + i, next);
        for (pwg_index i = 0; i < border.count; i++)
            next = take_block(work, border.at[i], next);
        kernels->backward(&u, y);
        put_pivots(work, own, y);
    }
    free(y);
}

pwg_status cholesky_solve(const cholesky *factor, double *x) {
    solving work = {.factor = factor, .plan = factor->plan};
    work.x = x;
    PWG_NEW(work.vectors, work.plan->front_count);
    const pwg_status status = tree_walk_up(work.plan, solve_forward, &work);
    for (pwg_index f = 0; f < work.plan->front_count; f++)
        if (work.vectors[f])
            free(work.vectors[f]);
    free(work.vectors);
    if (status == PWG_OK && !work.out_of_memory)
        tree_walk_down(work.plan, solve_backward, &work);
    PWG_CHECK(!work.out_of_memory, PWG_ERR_MEMORY, "out of memory while solving");
    return status;
}
