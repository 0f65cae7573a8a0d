/* The triangular solves. Each front has a vector of its own for its unknowns and its border, and
 * trades only with its parent's, so no two threads write to one place. */
#include "linalg/cholesky.h"
#include "linalg/tree_walk.h"

#include <string.h>

typedef struct solving {
    const cholesky *factor;
    double *x, *vectors;
} solving;

static double *vector_of(const solving *work, pwg_index f) {
    const analysis *plan = work->factor->plan;
    const pwg_size blocks = (pwg_size)plan->fronts[f].first + jagged_start(&plan->borders, f);
    return work->vectors + blocks * plan->block_size;
}

static double *block_of_x(const solving *work, pwg_index f, pwg_index i) {
    const analysis *plan = work->factor->plan;
    return work->x + (pwg_size)plan->order[plan->fronts[f].first + i] * plan->block_size;
}

/* A block is too short for a call of memcpy to pay. */
static void copy_block(int size, const double *from, double *to) {
    for (int a = 0; a < size; a++)
        to[a] = from[a];
}

/* U'y = x */
static void solve_forward(const solving *work, pwg_index f) {
    const analysis *plan = work->factor->plan;
    const int size = plan->block_size;
    const index_span children = jagged_row(&plan->children, f);
    const trapezoid u = cholesky_panel(work->factor, f);
    double *y = vector_of(work, f);
    for (pwg_index i = 0; i < plan->fronts[f].width; i++)
        copy_block(size, block_of_x(work, f, i), y + i * size);
    memset(y + u.rows, 0, (size_t)(u.cols - u.rows) * sizeof *y);
    for (pwg_index c = 0; c < children.count; c++) {
        const index_span slots = front_parent_slots(plan, children.at[c]);
        const double *border = vector_of(work, children.at[c]) + front_pivots(plan, children.at[c]);
        for (pwg_index i = 0; i < slots.count; i++)
            for (int a = 0; a < size; a++)
                y[slots.at[i] * size + a] += *border++;
    }
    for (int top = 0; top < u.rows; top += STRIP)
        dense_forward(trapezoid_strip(u, top), y + top);
}

/* U x = y */
static void solve_backward(const solving *work, pwg_index f) {
    const analysis *plan = work->factor->plan;
    const int size = plan->block_size;
    const index_span slots = front_parent_slots(plan, f);
    const trapezoid u = cholesky_panel(work->factor, f);
    double *y = vector_of(work, f);
    for (pwg_index i = 0; i < slots.count; i++)
        copy_block(size, vector_of(work, plan->fronts[f].parent) + slots.at[i] * size,
                   y + u.rows + i * size);
    for (int top = (u.rows - 1) / STRIP * STRIP; top >= 0; top -= STRIP)
        dense_backward(trapezoid_strip(u, top), y + top);
    for (pwg_index i = 0; i < plan->fronts[f].width; i++)
        copy_block(size, y + i * size, block_of_x(work, f, i));
}

static void visit_forward(void *context, pwg_index first, pwg_index last) {
    for (pwg_index f = first; f <= last; f++)
        solve_forward(context, f);
}

static void visit_backward(void *context, pwg_index first, pwg_index last) {
    for (pwg_index f = last; f >= first; f--)
        solve_backward(context, f);
}

pwg_status cholesky_solve(const cholesky *factor, double *x) {
    const analysis *plan = factor->plan;
    solving work = {.factor = factor};
    work.x = x;
    work.vectors = memory_take((size_t)plan->block_count + (size_t)plan->borders.items.count,
                               (size_t)plan->block_size * sizeof *x);
    if (!work.vectors)
        return PWG_ERR_MEMORY;
    const pwg_status status = tree_walk_up(plan, visit_forward, &work);
    if (status == PWG_OK)
        tree_walk_down(plan, visit_backward, &work);
    free(work.vectors);
    return status;
}
