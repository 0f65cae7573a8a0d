/* Multifrontal Cholesky on blocks: analysis_create, then cholesky_factor, then cholesky_solve any
 * number of times. Results do not depend on the number of threads. */
#ifndef PWG_LINALG_CHOLESKY_H
#define PWG_LINALG_CHOLESKY_H

#include "linalg/analysis.h"
#include "linalg/precision.h"

typedef struct cholesky {
    const analysis *plan;
    precision stored; /* it is computed in double precision in any case */
    pwg_size *panel_start;
    char *panels;           /* the rows of U, packed front by front */
    pwg_index failed_block; /* where a pivot was not positive, or NO_BLOCK */
} cholesky;

/* About the memory that the factorization takes at its peak. */
double cholesky_peak_bytes(const analysis *plan, precision stored);

/* On failure too, the caller frees `factor`. The plan must outlive it. Another thread can stop the
 * work by setting `abandoned`, which may be NULL. */
pwg_status cholesky_factor(const block_matrix *matrix, const analysis *plan, precision stored,
                           const atomic_bool *abandoned, cholesky *factor);
size_t cholesky_bytes(const cholesky *factor);
void cholesky_free(cholesky *factor);

/* x <- A^-1 x */
pwg_status cholesky_solve(const cholesky *factor, double *x);

/* The place of a number in a front's panel. */
static inline void *cholesky_entry(const cholesky *factor, pwg_index f, pwg_size i) {
    return factor->panels + (factor->panel_start[f] + i) * precision_bytes(factor->stored);
}

#endif
