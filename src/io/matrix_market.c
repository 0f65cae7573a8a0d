/* The system's matrix, assembled one block row at a time. */
#include "base/progress.h"
#include "io/output.h"
#include "problem/system.h"

typedef struct assembling {
    const block_matrix *matrix;
    jagged graph, cliques_of;
} assembling;

/* `sum` has a block for each of `columns`, which ascend to the row's own. */
static void add_clique(const block_matrix *matrix, pwg_index clique, index_span columns,
                       dense sum) {
    const int size = matrix->block_size;
    const index_span blocks = jagged_row(&matrix->cliques, clique);
    const int first_row = index_find(blocks, columns.at[columns.count - 1]) * size;
    for (pwg_index j = 0; j < blocks.count; j++) {
        const pwg_index target = index_find(columns, blocks.at[j]);
        for (int a = 0; target >= 0 && a < size; a++)
            for (int b = 0, row = first_row + a, column = j * size; b < size; b++, column++)
                dense_row(sum, a)[target * size + b] +=
                    clique_row(matrix, clique, MIN(row, column))[MAX(row, column)];
    }
}

static pwg_status put_block_row(FILE *file, const assembling *work, pwg_index block,
                                arena *scratch) {
    const int size = work->matrix->block_size;
    const index_span neighbours = jagged_row(&work->graph, block);
    const index_span cliques = jagged_row(&work->cliques_of, block);
    pwg_index *columns = NULL, count = 0;
    dense sum;
    PWG_TRY(progress_report((double)block / work->matrix->block_count));
    ARENA_NEW(scratch, columns, neighbours.count + 1);
    for (pwg_index n = 0; n < neighbours.count; n++)
        if (neighbours.at[n] < block)
            columns[count++] = neighbours.at[n];
    columns[count++] = block;
    index_sort(columns, count);
    DENSE_NEW(scratch, sum, size, count * size);
    for (pwg_index c = 0; c < cliques.count; c++)
        add_clique(work->matrix, cliques.at[c], (index_span){columns, count}, sum);
    for (int a = 0; a < size; a++)
        for (int j = 0; j <= sum.cols - size + a; j++)
            fprintf(file, "%lld %lld %.17g\n", (long long)block * size + a + 1,
                    (long long)columns[j / size] * size + j % size + 1, dense_row(sum, a)[j]);
    return PWG_OK;
}

static pwg_status put_matrix(FILE *file, const void *context) {
    const assembling *work = context;
    const long long size = work->matrix->block_size, order = block_matrix_size(work->matrix);
    fprintf(file, "%%%%MatrixMarket matrix coordinate real symmetric\n%lld %lld %lld\n", order,
            order, order * (size + 1) / 2 + work->graph.items.count / 2 * size * size);
    arena scratch = {0};
    pwg_status status = PWG_OK;
    for (pwg_index block = 0; status == PWG_OK && block < work->matrix->block_count; block++) {
        status = put_block_row(file, work, block, &scratch);
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    return status;
}

pwg_status pwg_system_write(const pwg_system *system, const char *path) {
    PWG_REQUIRE(system, path);
    PWG_CHECK(!system->space->share, PWG_ERR_UNSUPPORTED,
              "writing the matrix needs one rank, as none of several holds it all");
    const block_matrix *matrix = &system->matrix;
    assembling work = {.matrix = matrix};
    pwg_status status = block_matrix_graph(matrix, &work.graph);
    if (status == PWG_OK)
        status = jagged_transpose(&matrix->cliques, matrix->block_count, &work.cliques_of);
    if (status == PWG_OK)
        status = output_write(path, put_matrix, &work);
    jagged_free(&work.graph);
    jagged_free(&work.cliques_of);
    return status;
}
