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

/* U'y = x */
static void solve_forward(void *context, pwg_index f) {
    const solving *work = context;
    const analysis *plan = work->factor->plan;
    const int size = plan->block_size;
    const index_span children = jagged_row(&plan->children, f);
    const trapezoid u = cholesky_panel(work->factor, f);
    double *y = vector_of(work, f);
    for (pwg_index i = 0; i < plan->fronts[f].width; i++)
        memcpy(y + i * size, block_of_x(work, f, i), (size_t)size * sizeof *y);
    for (pwg_index c = 0; c < children.count; c++) {
        const index_span slots = front_parent_slots(plan, children.at[c]);
        const double *border = vector_of(work, children.at[c]) + front_pivots(plan, children.at[c]);
        for (pwg_index i = 0; i < slots.count; i++)
            for (int a = 0; a < size; a++)
                y[slots.at[i] * size + a] += *border++;
    }
    for (int i = 0; i < u.rows; i++) {
        const double *row = trapezoid_row(u, i);
        y[i] /= row[i];
        vector_add(u.cols - i - 1, -y[i], row + i + 1, y + i + 1);
    }
}

/* U x = y */
static void solve_backward(void *context, pwg_index f) {
    const solving *work = context;
    const analysis *plan = work->factor->plan;
    const int size = plan->block_size;
    const index_span slots = front_parent_slots(plan, f);
    const trapezoid u = cholesky_panel(work->factor, f);
    double *y = vector_of(work, f);
    for (pwg_index i = 0; i < slots.count; i++)
        memcpy(y + u.rows + i * size, vector_of(work, plan->fronts[f].parent) + slots.at[i] * size,
               (size_t)size * sizeof *y);
    for (int i = u.rows - 1; i >= 0; i--) {
        const double *row = trapezoid_row(u, i);
        y[i] = (y[i] - vector_dot(u.cols - i - 1, row + i + 1, y + i + 1)) / row[i];
    }
    for (pwg_index i = 0; i < plan->fronts[f].width; i++)
        memcpy(block_of_x(work, f, i), y + i * size, (size_t)size * sizeof *y);
}

pwg_status cholesky_solve(const cholesky *factor, double *x) {
    const analysis *plan = factor->plan;
    solving work = {.factor = factor};
    work.x = x;
    PWG_NEW(work.vectors,
            ((pwg_size)plan->block_count + plan->borders.items.count) * plan->block_size);
    const pwg_status status = tree_walk_up(plan, solve_forward, &work);
    if (status == PWG_OK)
        tree_walk_down(plan, solve_backward, &work);
    free(work.vectors);
    return status;
}
