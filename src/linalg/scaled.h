/* The matrix, assembled and scaled by its diagonal blocks R'R to I + L + L', for Gauss-Seidel
 * sweeps. Its vectors follow the order of a dissection, so subtrees sweep on separate threads, and
 * the result is that of one serial sweep. */
#ifndef PWG_LINALG_SCALED_H
#define PWG_LINALG_SCALED_H

#include "linalg/analysis.h"
#include "linalg/precision.h"

/* Blocks and weights are read in whole vectors, so this many bytes of zeros follow them. */
enum { BLOCK_PADDING = 32 };
pwg_status scaled_allocate(pwg_size count, precision stored, void **numbers);

typedef struct scaled_matrix {
    const analysis *plan;
    double *roots;  /* R for each position */
    jagged earlier; /* for each position, those of its blocks in L; one may come twice */
    precision stored;
    void *blocks; /* for each of those items, by columns */
} scaled_matrix;

/* The entries of L. */
double scaled_entry_count(const block_matrix *matrix);

/* On failure too, the caller frees `scaled`. */
pwg_status scaled_create(const block_matrix *matrix, const analysis *plan, precision stored,
                         scaled_matrix *scaled);
size_t scaled_bytes(const scaled_matrix *scaled);
void scaled_free(scaled_matrix *scaled);

static inline dense scaled_root(const scaled_matrix *scaled, pwg_size position) {
    const int size = scaled->plan->block_size;
    return dense_view(scaled->roots + position * size * size, size, size);
}

#endif
