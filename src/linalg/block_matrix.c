#include "linalg/block_matrix.h"

#include <string.h>

pwg_status block_matrix_allocate(block_matrix *matrix) {
    const pwg_index count = jagged_count(&matrix->cliques);
    PWG_NEW(matrix->value_start, (pwg_size)count + 1);
    for (pwg_index c = 0; c < count; c++) {
        const pwg_size size = clique_size(matrix, c);
        matrix->value_start[c + 1] = matrix->value_start[c] + size * (size + 1) / 2;
    }
    PWG_NEW(matrix->values, matrix->value_start[count]);
    return PWG_OK;
}

void block_matrix_free(block_matrix *matrix) {
    jagged_free(&matrix->cliques);
    free(matrix->value_start);
    free(matrix->values);
    free(matrix->centres);
    *matrix = (block_matrix){0};
}

size_t block_matrix_bytes(const block_matrix *matrix) {
    return jagged_bytes(&matrix->cliques) + (size_t)matrix->centre_count * sizeof(vec3) +
           (size_t)matrix->value_start[jagged_count(&matrix->cliques)] * sizeof(double);
}

void clique_set(const block_matrix *matrix, pwg_index clique, dense values) {
    for (int i = 0; i < values.rows; i++)
        memcpy(clique_row(matrix, clique, i) + i, dense_row(values, i) + i,
               (size_t)(values.cols - i) * sizeof(double));
}

void clique_get(const block_matrix *matrix, pwg_index clique, dense values) {
    for (int i = 0; i < values.rows; i++)
        memcpy(dense_row(values, i) + i, clique_row(matrix, clique, i) + i,
               (size_t)(values.cols - i) * sizeof(double));
    dense_mirror(values);
}

enum { BAND = 3 };

/* The share of y += alpha A x that comes from some rows of the upper triangle and their mirror. */
__attribute__((always_inline)) static inline void
multiply_band(int top, int count, int size, const double *const *rows, double alpha,
              const double *restrict x, double *restrict y) {
    double sums[BAND] = {0};
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            sums[i] += rows[MIN(i, j)][top + MAX(i, j)] * x[top + j];
    for (int j = top + count; j < size; j++) {
        double mirrored = 0;
        for (int i = 0; i < count; i++) {
            sums[i] += rows[i][j] * x[j];
            mirrored += rows[i][j] * x[top + i];
        }
        y[j] += alpha * mirrored;
    }
    for (int i = 0; i < count; i++)
        y[top + i] += alpha * sums[i];
}

void clique_multiply(const block_matrix *matrix, pwg_index clique, double alpha, const double *x,
                     double *y) {
    const int size = clique_size(matrix, clique);
    const double *rows[BAND], *next = clique_row(matrix, clique, 0);
    int top = 0;
    for (; top + BAND <= size; top += BAND) {
        for (int i = 0; i < BAND; next += size - top - ++i)
            rows[i] = next;
        multiply_band(top, BAND, size, rows, alpha, x, y);
    }
    for (; top < size; next += size - ++top)
        multiply_band(top, 1, size, &next, alpha, x, y);
}

static pwg_status list_neighbours(const block_matrix *matrix, const jagged *cliques_of,
                                  pwg_index *seen_by, jagged *graph) {
    for (pwg_index block = 0; block < matrix->block_count; block++) {
        const index_span cliques = jagged_row(cliques_of, block);
        seen_by[block] = block + 1;
        for (pwg_index c = 0; c < cliques.count; c++) {
            const index_span others = jagged_row(&matrix->cliques, cliques.at[c]);
            for (pwg_index i = 0; i < others.count; i++)
                if (others.at[i] != NO_BLOCK && seen_by[others.at[i]] != block + 1) {
                    seen_by[others.at[i]] = block + 1;
                    LIST_PUSH(graph->items, others.at[i]);
                }
        }
        PWG_TRY(jagged_end_row(graph));
    }
    return PWG_OK;
}

pwg_status block_matrix_graph(const block_matrix *matrix, jagged *graph) {
    jagged cliques_of = {0};
    pwg_index *seen_by = NULL;
    LIST_RESERVE(graph->items, matrix->block_count);
    PWG_NEW(seen_by, matrix->block_count);
    pwg_status status = jagged_transpose(&matrix->cliques, matrix->block_count, &cliques_of);
    if (status == PWG_OK)
        status = list_neighbours(matrix, &cliques_of, seen_by, graph);
    jagged_free(&cliques_of);
    free(seen_by);
    return status;
}
