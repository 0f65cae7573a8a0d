/* Builds the scaled matrix from the cliques, a row of blocks at a time. */
#include "linalg/scaled.h"
#include "base/parallel.h"

enum { GRAIN = 128 };

typedef struct scaling {
    const block_matrix *matrix;
    scaled_matrix *scaled;
    jagged cliques_of;
} scaling;

double scaled_entry_count(const block_matrix *matrix) {
    double pairs = 0;
    for (pwg_index c = 0; c < jagged_count(&matrix->cliques); c++) {
        const double count = jagged_row(&matrix->cliques, c).count;
        pairs += count * (count - 1) / 2;
    }
    return pairs * matrix->block_size * matrix->block_size;
}

/* out += the block of a clique that joins its i-th block to its j-th; on the diagonal, its upper
 * triangle */
static void add_block(const block_matrix *matrix, pwg_index clique, int i, int j, dense out) {
    const int size = out.rows;
    const ptrdiff_t down = i <= j ? out.stride : 1, along = i <= j ? 1 : out.stride;
    for (int a = 0; a < size; a++) {
        const double *row = clique_row(matrix, clique, MIN(i, j) * size + a) + MAX(i, j) * size;
        for (int b = i == j ? a : 0; b < size; b++)
            out.at[a * down + b * along] += row[b];
    }
}

static pwg_status factor_diagonal(void *context, pwg_index position, arena *scratch) {
    (void)scratch;
    const scaling *work = context;
    const pwg_index block = work->scaled->plan->order[position];
    const index_span cliques = jagged_row(&work->cliques_of, block);
    const dense root = scaled_root(work->scaled, position);
    for (pwg_index c = 0; c < cliques.count; c++) {
        const int i = index_find(jagged_row(&work->matrix->cliques, cliques.at[c]), block);
        add_block(work->matrix, cliques.at[c], i, i, root);
    }
    PWG_CHECK(dense_cholesky(root) == 0, PWG_ERR_SOLVER,
              "the matrix is not positive definite, or too ill-conditioned");
    return PWG_OK;
}

static bool comes_before(const analysis *plan, pwg_index block, pwg_index position) {
    return block != NO_BLOCK && plan->position[block] < position;
}

static pwg_status list_earlier(const scaling *work) {
    const analysis *plan = work->scaled->plan;
    jagged *earlier = &work->scaled->earlier;
    LIST_RESERVE(earlier->items, plan->block_count);
    for (pwg_index position = 0; position < plan->block_count; position++) {
        const index_span cliques = jagged_row(&work->cliques_of, plan->order[position]);
        for (pwg_index c = 0; c < cliques.count; c++) {
            const index_span blocks = jagged_row(&work->matrix->cliques, cliques.at[c]);
            for (pwg_index j = 0; j < blocks.count; j++)
                if (comes_before(plan, blocks.at[j], position))
                    LIST_PUSH(earlier->items, plan->position[blocks.at[j]]);
        }
        PWG_TRY(jagged_end_row(earlier));
    }
    return PWG_OK;
}

/* The blocks A_ij of one row, side by side. */
static void gather_row(const scaling *work, pwg_index position, dense row) {
    const analysis *plan = work->scaled->plan;
    const index_span cliques = jagged_row(&work->cliques_of, plan->order[position]);
    for (int c = 0, column = 0; c < cliques.count; c++) {
        const index_span blocks = jagged_row(&work->matrix->cliques, cliques.at[c]);
        const int i = index_find(blocks, plan->order[position]);
        for (int j = 0; j < blocks.count; j++)
            if (comes_before(plan, blocks.at[j], position)) {
                add_block(work->matrix, cliques.at[c], i, j, dense_columns(row, column, row.rows));
                column += row.rows;
            }
    }
}

/* L_ij' = R_j'^-1 (R_i'^-1 A_ij)' */
static pwg_status scale_row(void *context, pwg_index position, arena *scratch) {
    const scaling *work = context;
    const scaled_matrix *scaled = work->scaled;
    const int size = scaled->plan->block_size;
    const index_span columns = jagged_row(&scaled->earlier, position);
    const pwg_size first = jagged_start(&scaled->earlier, position);
    dense row, transposed;
    DENSE_NEW(scratch, row, size, columns.count * size);
    DENSE_NEW(scratch, transposed, columns.count * size, size);
    gather_row(work, position, row);
    dense_solve_lower(scaled_root(scaled, position), row);
    dense_add_transpose(1, row, transposed);
    for (int e = 0; e < columns.count; e++)
        dense_solve_lower(scaled_root(scaled, columns.at[e]),
                          dense_rows(transposed, e * size, size));
    precision_store(scaled->stored, scaled->blocks, first * size * size, transposed.rows * size,
                    transposed.at);
    return PWG_OK;
}

pwg_status scaled_allocate(pwg_size count, precision stored, void **numbers) {
    const size_t bytes = (size_t)(count * precision_bytes(stored));
    *numbers = memory_take(bytes + BLOCK_PADDING, 1);
    if (!*numbers)
        return PWG_ERR_MEMORY;
    memset((char *)*numbers + bytes, 0, BLOCK_PADDING);
    return PWG_OK;
}

static pwg_status scale(scaling *work) {
    scaled_matrix *scaled = work->scaled;
    const pwg_index count = scaled->plan->block_count;
    const pwg_size square = (pwg_size)scaled->plan->block_size * scaled->plan->block_size;
    PWG_TRY(jagged_transpose(&work->matrix->cliques, count, &work->cliques_of));
    PWG_TRY(list_earlier(work));
    PWG_NEW(scaled->roots, count * square);
    PWG_TRY(scaled_allocate(scaled->earlier.items.count * square, scaled->stored, &scaled->blocks));
    PWG_TRY(parallel_for(count, GRAIN, factor_diagonal, work));
    return parallel_for(count, GRAIN, scale_row, work);
}

pwg_status scaled_create(const block_matrix *matrix, const analysis *plan, precision stored,
                         scaled_matrix *scaled) {
    *scaled = (scaled_matrix){.plan = plan, .stored = stored};
    scaling work = {.matrix = matrix, .scaled = scaled};
    const pwg_status status = scale(&work);
    jagged_free(&work.cliques_of);
    return status;
}

size_t scaled_bytes(const scaled_matrix *scaled) {
    const pwg_size size = scaled->plan->block_size;
    return jagged_bytes(&scaled->earlier) +
           (size_t)(size * size *
                    (scaled->earlier.items.count * precision_bytes(scaled->stored) +
                     scaled->plan->block_count * precision_bytes(DOUBLE_PRECISION)));
}

void scaled_free(scaled_matrix *scaled) {
    free(scaled->roots);
    jagged_free(&scaled->earlier);
    free(scaled->blocks);
    *scaled = (scaled_matrix){0};
}
