/* Each front sums its cliques and its children's updates, and eliminates its own unknowns. */
#include "base/parallel.h"
#include "base/progress.h"
#include "linalg/cholesky.h"
#include "linalg/frontal.h"
#include "linalg/tree_walk.h"

#include <string.h>

enum { ROWS_PER_TASK = 256, FRONTS_PER_REPORT = 16 };

typedef struct factoring {
    const block_matrix *matrix;
    cholesky *factor;
    blas_library blas; /* empty if all fronts are small */
    double **updates;  /* of each front, until its parent has summed it */
    const atomic_bool *abandoned;
    _Atomic pwg_size done; /* flops of the fronts that take long */
    _Atomic pwg_status status;
    _Atomic pwg_index failed_block;
} factoring;

static bool proceed(void *context) {
    factoring *work = context;
    if (work->status == PWG_OK &&
        ((work->abandoned && *work->abandoned) ||
         progress_report((double)work->done / work->factor->plan->flops) != PWG_OK))
        work->status = PWG_ERR_INTERRUPTED;
    return work->status == PWG_OK;
}

/* Row by row; a block whose slot comes earlier than the row's goes in as its transpose. */
static void add_clique(const factoring *work, pwg_index clique, const frontal *sum) {
    const block_matrix *matrix = work->matrix;
    const pwg_index *slots =
        work->factor->plan->clique_slot + jagged_start(&matrix->cliques, clique);
    const int size = matrix->block_size, count = jagged_row(&matrix->cliques, clique).count;
    for (int i = 0; i < count; i++)
        for (int a = 0; slots[i] != NO_BLOCK && a < size; a++) {
            const double *values = clique_row(matrix, clique, i * size + a);
            const int row = slots[i] * size + a;
            double *diagonal = frontal_diagonal(sum, row);
            for (int j = i; j < count; j++) {
                const int column = slots[j] * size;
                if (slots[j] >= slots[i])
                    for (int b = i == j ? a : 0; b < size; b++)
                        diagonal[column + b - row] += values[j * size + b];
                else if (slots[j] != NO_BLOCK)
                    for (int b = 0; b < size; b++)
                        frontal_diagonal(sum, column + b)[row - column - b] += values[j * size + b];
            }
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

/* Zeros are written, not left to the system: a page that is read first is faulted in twice. */
static void clear(trapezoid t) {
    for (int top = 0; top < t.rows; top += STRIP) {
        const dense strip = trapezoid_strip(t, top);
        const size_t bytes = (size_t)strip.rows * (size_t)strip.cols * sizeof *t.at;
        if (t.rows <= STRIP) {
            memset(strip.at, 0, bytes);
            return;
        }
#pragma omp task
        memset(strip.at, 0, bytes);
    }
#pragma omp taskwait
}

VECTORIZED static void pack_strip(const cholesky *factor, pwg_index f, trapezoid panel, int top) {
    const dense strip = trapezoid_strip(panel, top);
    pwg_size next = factor->panel_start[f] + band_offset(panel.cols, top);
    for (int i = 0; i < strip.rows; i++) {
        const int first = i - i % FACTOR_BAND, count = strip.cols - first;
        precision_store(factor->stored, factor->panels, next, count, dense_row(strip, i) + first);
        next += count;
    }
}

static void pack(const cholesky *factor, pwg_index f, trapezoid panel) {
    for (int top = STRIP; top < panel.rows; top += STRIP) {
#pragma omp task
        pack_strip(factor, f, panel, top);
    }
    pack_strip(factor, f, panel, 0);
    if (panel.rows > STRIP) {
#pragma omp taskwait
    }
}

static void sum_and_eliminate(factoring *work, pwg_index f, frontal sum) {
    const analysis *plan = work->factor->plan;
    const index_span cliques = jagged_row(&plan->cliques, f);
    const index_span children = jagged_row(&plan->children, f);
    clear(sum.panel);
    clear(sum.update);
    for (pwg_index c = 0; c < cliques.count; c++)
        add_clique(work, cliques.at[c], &sum);
    for (pwg_index c = 0; c < children.count; c++) {
        add_update(work, children.at[c], &sum);
        free(work->updates[children.at[c]]);
        work->updates[children.at[c]] = NULL;
    }
    find_targets(plan, f, sum.update);
    const int failed_pivot = frontal_eliminate(&work->blas, &sum, proceed, work);
    if (sum.panel.cols > STRIP / 4)
        work->done += (pwg_size)front_flops(sum.panel.rows, sum.update.rows);
    if (failed_pivot && work->status == PWG_OK) {
        work->failed_block =
            plan->order[plan->fronts[f].first + (failed_pivot - 1) / plan->block_size];
        work->status = PWG_ERR_SOLVER;
    }
    if (work->status == PWG_OK)
        pack(work->factor, f, sum.panel);
}

static void factor_front(factoring *work, pwg_index f) {
    if (f % FRONTS_PER_REPORT == 0 ? !proceed(work) : work->status != PWG_OK)
        return;
    const int pivots = front_pivots(work->factor->plan, f);
    const int border = front_border(work->factor->plan, f);
    double *panel = memory_take((size_t)trapezoid_size(pivots, pivots + border), sizeof(double));
    double *update = work->updates[f] =
        memory_take((size_t)(trapezoid_size(border, border) + border / 2 + 1), sizeof(double));
    if (panel && update)
        sum_and_eliminate(work, f,
                          (frontal){{pivots, pivots + border, panel}, {border, border, update}});
    else
        work->status = PWG_ERR_MEMORY;
    free(panel);
}

static void factor_fronts(void *context, pwg_index first, pwg_index last) {
    blas_stay_on_thread();
    for (pwg_index f = first; f <= last; f++)
        factor_front(context, f);
}

static pwg_size packed_size(const analysis *plan, pwg_index f) {
    const int pivots = front_pivots(plan, f), cols = pivots + front_border(plan, f);
    const int last = pivots - pivots % FACTOR_BAND;
    return band_offset(cols, last) + (pwg_size)(pivots - last) * (cols - last);
}

double cholesky_peak_bytes(const analysis *plan, precision stored) {
    double entries = 0, largest_front = 0;
    for (pwg_index f = 0; f < plan->front_count; f++) {
        const int size = front_pivots(plan, f) + front_border(plan, f);
        entries += (double)packed_size(plan, f);
        largest_front = MAX(largest_front, (double)trapezoid_size(size, size));
    }
    return entries * (double)precision_bytes(stored) + 1.5 * largest_front * sizeof(double);
}

static pwg_status allocate_panels(cholesky *factor) {
    const analysis *plan = factor->plan;
    const size_t width = (size_t)precision_bytes(factor->stored);
    PWG_NEW(factor->panel_start, (pwg_size)plan->front_count + 1);
    for (pwg_index f = 0; f < plan->front_count; f++)
        factor->panel_start[f + 1] = factor->panel_start[f] + packed_size(plan, f);
    factor->panels =
        memory_take((size_t)factor->panel_start[plan->front_count] + SINGLE_PADDING, width);
    if (!factor->panels)
        return PWG_ERR_MEMORY;
    memset(cholesky_entry(factor, plan->front_count, 0), 0, SINGLE_PADDING * width);
    return PWG_OK;
}

static bool needs_blas(const analysis *plan) {
    for (pwg_index f = 0; f < plan->front_count; f++)
        if (front_pivots(plan, f) + front_border(plan, f) > LARGEST_SMALL_FRONT)
            return true;
    return false;
}

pwg_status cholesky_factor(const block_matrix *matrix, const analysis *plan, precision stored,
                           const atomic_bool *abandoned, cholesky *factor) {
    *factor = (cholesky){.plan = plan, .stored = stored, .failed_block = NO_BLOCK};
    factoring work = {
        .matrix = matrix, .factor = factor, .abandoned = abandoned, .failed_block = NO_BLOCK};
    if (needs_blas(plan))
        PWG_TRY(blas_prepare(parallel_thread_count(), &work.blas));
    PWG_TRY(allocate_panels(factor));
    PWG_NEW(work.updates, plan->front_count);
    const int held = blas_hold_threads(&work.blas);
    const pwg_status walked = tree_walk_up(plan, factor_fronts, &work);
    blas_restore_threads(&work.blas, held);
    for (pwg_index f = 0; f < plan->front_count; f++)
        free(work.updates[f]);
    free(work.updates);
    factor->failed_block = work.failed_block;
    PWG_CHECK(work.status != PWG_ERR_INTERRUPTED, PWG_ERR_INTERRUPTED, "interrupted");
    PWG_CHECK(work.status != PWG_ERR_MEMORY, PWG_ERR_MEMORY, "out of memory while factoring");
    PWG_CHECK(work.status == PWG_OK, PWG_ERR_SOLVER, "the matrix is not positive definite");
    return walked;
}

size_t cholesky_bytes(const cholesky *factor) {
    return (size_t)(factor->panel_start[factor->plan->front_count] *
                    precision_bytes(factor->stored));
}

void cholesky_free(cholesky *factor) {
    free(factor->panel_start);
    free(factor->panels);
    *factor = (cholesky){0};
}
