/* Conjugate gradients with a two-level preconditioner: a block Gauss-Seidel sweep, an exact solve
 * on a coarse space, and the sweep backwards. Results do not depend on the number of threads. */
#ifndef PWG_LINALG_CG_H
#define PWG_LINALG_CG_H

#include "linalg/coarse.h"

typedef struct cg_solver {
    scaled_matrix scaled;
    coarse_level coarse;
} cg_solver;

/* On failure too, the caller frees `solver`, which must stay where it is. The plan must outlive it.
 */
pwg_status cg_create(const block_matrix *matrix, const analysis *plan, const coarse_space *space,
                     precision stored, cg_solver *solver);
double cg_expected_bytes(const block_matrix *matrix, precision stored); /* coarse factor aside */
size_t cg_bytes(const cg_solver *solver);
void cg_free(cg_solver *solver);

/* x <- A^-1 x, until the error's energy norm has fallen by about `reduction`. It adds its steps to
 * `iterations`. If it fails, as it does after `limit` of them, x stays as it was. Call the one of
 * the precision that it was made with. */
pwg_status cg_solve_single(const cg_solver *solver, double reduction, int limit, double *x,
                           pwg_size *iterations);
pwg_status cg_solve_double(const cg_solver *solver, double reduction, int limit, double *x,
                           pwg_size *iterations);

#endif
