/* The coarse level of the preconditioner: a small space that holds the smooth functions, on which
 * the matrix P'AP is factored. */
#ifndef PWG_LINALG_COARSE_H
#define PWG_LINALG_COARSE_H

#include "linalg/cholesky.h"
#include "linalg/scaled.h"

/* The prolongation P. Its columns need not be independent. */
typedef struct coarse_space {
    pwg_index count;
    jagged of_block; /* the distinct coarse unknowns that each block draws on */
    double *weights; /* a block's worth for each of those items */
} coarse_space;

void coarse_space_free(coarse_space *space);

/* The cliques of P'AP, one for each of the matrix's. On failure too, the caller frees them. */
pwg_status coarse_matrix_create(const block_matrix *matrix, const coarse_space *space,
                                block_matrix *coarse);

typedef struct coarse_level {
    jagged of_position; /* R P, in the scaled matrix's order and precision */
    void *weights;
    analysis plan;
    cholesky factor;
} coarse_level;

/* On failure too, the caller frees `level`, which must stay where it is. */
pwg_status coarse_level_create(const block_matrix *matrix, const scaled_matrix *scaled,
                               const coarse_space *space, coarse_level *level);
size_t coarse_level_bytes(const coarse_level *level, const scaled_matrix *scaled);
void coarse_level_free(coarse_level *level);

#endif
