/* The matrix, assembled and scaled by its diagonal blocks R'R to I + L + L', for Gauss-Seidel
 * sweeps. Its vectors follow the order of a dissection, so subtrees sweep on separate threads, and
 * the result is that of one serial sweep. */
#ifndef PWG_LINALG_SCALED_H
#define PWG_LINALG_SCALED_H

#include "base/parallel.h"
#include "linalg/analysis.h"

typedef struct scaled_matrix {
    const analysis *plan;
    double *roots;  /* R for each position */
    jagged earlier; /* for each position, those of its blocks in L; one may come twice */
    double *blocks; /* for each of those items */
} scaled_matrix;

/* The entries of L. */
double scaled_entry_count(const block_matrix *matrix);

/* On failure too, the caller frees `scaled`. */
pwg_status scaled_create(const block_matrix *matrix, const analysis *plan, scaled_matrix *scaled);
size_t scaled_bytes(const scaled_matrix *scaled);
void scaled_free(scaled_matrix *scaled);

static inline dense scaled_root(const scaled_matrix *scaled, pwg_size position) {
    const int size = scaled->plan->block_size;
    return dense_view(scaled->roots + position * size * size, size, size);
}

/* z <- (I + L)^-1 r, and rest <- -L'z, which is the residual of z. `prepare` gets
 * each few rows just before the sweep does, and can use their blocks while they are in the cache.
 */
pwg_status scaled_sweep_up(const scaled_matrix *scaled, const double *r, double *z, double *rest,
                           range_body prepare, void *context);

/* z <- (I + L')^-1 (r - L z), and rest <- -L'z for the new z; `rest` must come zeroed */
void scaled_sweep_down(const scaled_matrix *scaled, const double *r, double *z, double *rest);

/* y <- y - L x, for the positions from `begin` up to `end` */
void scaled_subtract_lower(const scaled_matrix *scaled, pwg_index begin, pwg_index end,
                           const double *x, double *y);

#endif
