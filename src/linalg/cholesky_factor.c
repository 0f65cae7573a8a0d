/* Each front sums its cliques and its children's updates, and eliminates its own unknowns. */
#include "linalg/blas.h"
#include "linalg/cholesky.h"
#include "linalg/tree_walk.h"

enum { BLOCKS_PER_TASK = 64 };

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

/* Adds block rows `first` up to `end` of a child's update, by runs of consecutive slots. */
VECTORIZED static void add_update_rows(trapezoid update, index_span slots, int size,
                                       pwg_index first, pwg_index end, const frontal *sum) {
    for (pwg_index i = first; i < end; i++)
        for (pwg_index j = i, run = 1; j < slots.count; j += run, run = 1) {
            while (j + run < slots.count && slots.at[j + run] == slots.at[j] + run)
                run++;
            for (int a = 0; a < size; a++) {
                const int skipped = j == i ? a : 0, shift = (slots.at[j] - slots.at[i]) * size - a;
                const double *values = trapezoid_row(update, i * size + a) + j * size + skipped;
                double *target = frontal_diagonal(sum, slots.at[i] * size + a) + (shift + skipped);
#pragma omp simd
                for (int b = 0; b < run * size - skipped; b++)
                    target[b] += values[b];
            }
        }
}

static void add_update(const factoring *work, pwg_index child, const frontal *sum) {
    const analysis *plan = work->factor->plan;
    const int border = front_border(plan, child), size = plan->block_size;
    const trapezoid update = {border, border, work->updates[child]};
    const index_span slots = front_parent_slots(plan, child);
    if (slots.count <= 2 * BLOCKS_PER_TASK) {
        add_update_rows(update, slots, size, 0, slots.count, sum);
        return;
    }
#pragma omp taskloop grainsize(1)
    for (pwg_index i = 0; i < slots.count; i += BLOCKS_PER_TASK)
        add_update_rows(update, slots, size, i, MIN(i + BLOCKS_PER_TASK, slots.count), sum);
}

static void factor_front(void *context, pwg_index f) {
    factoring *work = context;
    if (work->status != PWG_OK)
        return;
    const analysis *plan = work->factor->plan;
    const index_span cliques = jagged_row(&plan->cliques, f);
    const index_span children = jagged_row(&plan->children, f);
    const int border = front_border(plan, f);
    work->updates[f] = memory_new((size_t)trapezoid_size(border, border), sizeof(double));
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
    PWG_CHECK(work.status != PWG_ERR_MEMORY, PWG_ERR_MEMORY, "out of memory while factoring");
    PWG_CHECK(work.status == PWG_OK, PWG_ERR_SOLVER, "the matrix is not positive definite");
    return walked;
}

void cholesky_free(cholesky *factor) {
    free(factor->panel_start);
    free(factor->panels);
    *factor = (cholesky){0};
}
