/* A sparse symmetric matrix of square blocks, held unassembled as a sum of dense cliques. Fronts
 * are summed straight from these, so the assembled matrix never exists. */
#ifndef PWG_LINALG_BLOCK_MATRIX_H
#define PWG_LINALG_BLOCK_MATRIX_H

#include "base/dense.h"
#include "base/jagged.h"
#include "base/vec3.h"

/* Marks rows and columns of a clique that are not part of the matrix. */
enum { NO_BLOCK = -1 };

typedef struct block_matrix {
    int block_size;
    pwg_index block_count;
    jagged cliques; /* the distinct blocks of each clique */
    pwg_size *value_start;
    double *values; /* for each clique, its upper triangle row by row */

    /* Optional places of the first cliques, which make the ordering quick. Each block must be in
     * one or two of these cliques, and any later clique must have a single block. */
    pwg_index centre_count;
    vec3 *centres;
} block_matrix;

/* Makes room for the values, once the other members are set. */
pwg_status block_matrix_allocate(block_matrix *matrix);
void block_matrix_free(block_matrix *matrix);
size_t block_matrix_bytes(const block_matrix *matrix);

static inline pwg_size block_matrix_size(const block_matrix *matrix) {
    return (pwg_size)matrix->block_count * matrix->block_size;
}

static inline int clique_size(const block_matrix *matrix, pwg_index clique) {
    return jagged_row(&matrix->cliques, clique).count * matrix->block_size;
}

/* Row i of a clique, to be indexed by columns from i on. */
static inline double *clique_row(const block_matrix *matrix, pwg_index clique, int i) {
    const pwg_size size = clique_size(matrix, clique);
    return matrix->values + matrix->value_start[clique] + i * (2 * size - i - 1) / 2;
}

/* Copies in the upper triangle. */
void clique_set(const block_matrix *matrix, pwg_index clique, dense values);

/* Copies out both triangles. */
void clique_get(const block_matrix *matrix, pwg_index clique, dense values);

/* y += alpha (the clique) x, in the clique's own numbering */
void clique_multiply(const block_matrix *matrix, pwg_index clique, double alpha, const double *x,
                     double *y);

/* For each block, the other blocks that share a clique with it. */
pwg_status block_matrix_graph(const block_matrix *matrix, jagged *graph);

#endif
