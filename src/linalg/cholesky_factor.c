/* Each front sums its cliques and its children's updates, and eliminates its own unknowns. */
#include "base/progress.h"
#include "linalg/blas.h"
#include "linalg/cholesky.h"
#include "linalg/tree_walk.h"

enum { ROWS_PER_TASK = 256 };

typedef struct factoring {
    const block_matrix *matrix;
    cholesky *factor;
    double **updates; /* of each front, until its parent has summed it */
    _Atomic pwg_status status;
    _Atomic pwg_index failed_block;
} factoring;

/* Adds the block of a clique that joins its i-th block to its j-th, j >= i. */
static void add_block(const block_matrix *matrix, pwg_index clique, pwg_index i, pwg_index j,
                      int row, int column, const frontal *sum) {
    const int size = matrix->block_size;
    for (int a = 0; a < size; a++) {
        const double *values = clique_row(matrix, clique, i * size + a) + j * size;
        if (row <= column) {
            double *target = frontal_diagonal(sum, row + a);
            for (int b = i == j ? a : 0; b < size; b++)
                target[column - row + b - a] += values[b];
        } else {
            for (int b = 0; b < size; b++)
                frontal_diagonal(sum, column + b)[row - column + a - b] += values[b];
        }
    }
}

static void add_clique(const factoring *work, pwg_index f, pwg_index clique, const frontal *sum) {
    const analysis *plan = work->factor->plan;
    const index_span blocks = jagged_row(&work->matrix->cliques, clique);
    for (pwg_index i = 0; i < blocks.count; i++) {
        if (blocks.at[i] == NO_BLOCK)
            continue;
        const int row = analysis_slot(plan, f, plan->position[blocks.at[i]]) * plan->block_size;
        for (pwg_index j = i; j < blocks.count; j++)
            if (blocks.at[j] != NO_BLOCK)
                add_block(work->matrix, clique, i, j, row,
                          analysis_slot(plan, f, plan->position[blocks.at[j]]) * plan->block_size,
                          sum);
    }
}

/* An update is followed in memory by the row of the parent's front that each of its rows goes to.
 */
static int *targets_of(trapezoid update) {
    return (int *)(update.at + trapezoid_size(update.rows, update.cols));
}

static void find_targets(const analysis *plan, pwg_index f, trapezoid update) {
    const index_span slots = front_parent_slots(plan, f);
    int *target = targets_of(update);
    for (pwg_index i = 0; i < slots.count; i++)
        for (int a = 0; a < plan->block_size; a++)
            *target++ = slots.at[i] * plan->block_size + a;
}

static void add_update_rows(trapezoid update, int first, int end, const frontal *sum) {
    const int *target = targets_of(update);
    for (int i = first; i < end; i++) {
        const double *values = trapezoid_row(update, i);
        double *diagonal = frontal_diagonal(sum, target[i]);
        const ptrdiff_t row = target[i];
#pragma GCC unroll 4
        for (int j = i; j < update.cols; j++)
            diagonal[target[j] - row] += values[j];
    }
}

static void add_update(const factoring *work, pwg_index child, const frontal *sum) {
    const int border = front_border(work->factor->plan, child);
    const trapezoid update = {border, border, work->updates[child]};
    if (border <= 2 * ROWS_PER_TASK) {
        add_update_rows(update, 0, border, sum);
        return;
    }
    for (int i = 0; i < border; i += ROWS_PER_TASK) {
#pragma omp task
        add_update_rows(update, i, MIN(i + ROWS_PER_TASK, border), sum);
    }
#pragma omp taskwait
}

static void factor_front(void *context, pwg_index f) {
    factoring *work = context;
    if (work->status != PWG_OK)
        return;
    const analysis *plan = work->factor->plan;
    if (progress_report((double)f / plan->front_count) != PWG_OK) {
        work->status = PWG_ERR_INTERRUPTED;
        return;
    }
    const index_span cliques = jagged_row(&plan->cliques, f);
    const index_span children = jagged_row(&plan->children, f);
    const int border = front_border(plan, f);
    work->updates[f] =
        memory_new((size_t)(trapezoid_size(border, border) + border / 2 + 1), sizeof(double));
    if (!work->updates[f]) {
        work->status = PWG_ERR_MEMORY;
        return;
    }
    const frontal sum = {cholesky_panel(work->factor, f), {border, border, work->updates[f]}};
    for (pwg_index c = 0; c < cliques.count; c++)
        add_clique(work, f, cliques.at[c], &sum);
    for (pwg_index c = 0; c < children.count; c++) {
        add_update(work, children.at[c], &sum);
        free(work->updates[children.at[c]]);
        work->updates[children.at[c]] = NULL;
    }
    find_targets(plan, f, sum.update);
    const int failed_pivot = frontal_eliminate(&sum);
    if (failed_pivot) {
        work->failed_block =
            plan->order[plan->fronts[f].first + (failed_pivot - 1) / plan->block_size];
        work->status = PWG_ERR_SOLVER;
    }
}

/* Lays out the panels, and refuses a factor that cannot fit before any of it is computed. */
static pwg_status allocate_panels(const block_matrix *matrix, cholesky *factor) {
    const analysis *plan = factor->plan;
    pwg_size largest_update = 0;
    PWG_NEW(factor->panel_start, (pwg_size)plan->front_count + 1);
    for (pwg_index f = 0; f < plan->front_count; f++) {
        const int pivots = front_pivots(plan, f), border = front_border(plan, f);
        factor->panel_start[f + 1] =
            factor->panel_start[f] + trapezoid_size(pivots, pivots + border);
        largest_update = MAX(largest_update, trapezoid_size(border, border));
    }
    const pwg_size entries = factor->panel_start[plan->front_count];
    const double needed = (double)(entries + 2 * largest_update) * sizeof(double) +
                          (double)block_matrix_bytes(matrix);
    PWG_CHECK(needed <= memory_limit_bytes(), PWG_ERR_MEMORY,
              "out of memory: factoring %lld unknowns needs %.3g GB, and the limit is %.3g GB; try "
              "fewer cells or a lower degree",
              (long long)block_matrix_size(matrix), needed / 1e9, memory_limit_bytes() / 1e9);
    PWG_NEW(factor->panels, entries);
    return PWG_OK;
}

pwg_status cholesky_factor(const block_matrix *matrix, const analysis *plan, cholesky *factor) {
    *factor = (cholesky){.plan = plan, .failed_block = NO_BLOCK};
    factoring work = {.matrix = matrix, .factor = factor, .failed_block = NO_BLOCK};
    PWG_TRY(allocate_panels(matrix, factor));
    PWG_NEW(work.updates, plan->front_count);
    const int held = blas_hold_threads();
    const pwg_status walked = tree_walk_up(plan, factor_front, &work);
    blas_restore_threads(held);
    for (pwg_index f = 0; f < plan->front_count; f++)
        free(work.updates[f]);
    free(work.updates);
    factor->failed_block = work.failed_block;
    PWG_CHECK(work.status != PWG_ERR_INTERRUPTED, PWG_ERR_INTERRUPTED, "interrupted");
    PWG_CHECK(work.status != PWG_ERR_MEMORY, PWG_ERR_MEMORY, "out of memory while factoring");
    PWG_CHECK(work.status == PWG_OK, PWG_ERR_SOLVER, "the matrix is not positive definite");
    return walked;
}

void cholesky_free(cholesky *factor) {
    free(factor->panel_start);
    free(factor->panels);
    *factor = (cholesky){0};
}
