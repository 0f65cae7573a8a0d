/* What the rest of the engine knows of a linear solver. */
#ifndef PWG_LINALG_SOLVER_H
#define PWG_LINALG_SOLVER_H

#include "linalg/block_matrix.h"

typedef struct linear_solver linear_solver;

/* The first member of each solver's own struct. */
struct linear_solver {
    const char *name;
    size_t bytes;

    /* Reads the matrix's values. If they prove not to be positive definite, `failed_block` is set
     * to where that showed. */
    pwg_status (*factor)(linear_solver *solver, pwg_index *failed_block);

    /* x <- A^-1 x, or close to it: the caller checks the residual, and iterates. */
    pwg_status (*solve)(const linear_solver *solver, double *x);
    void (*destroy)(linear_solver *solver);
};

/* Analyses the matrix's pattern. `name` is "auto" or a solver's. The matrix must outlive it. */
pwg_status linear_solver_create(const char *name, const block_matrix *matrix,
                                linear_solver **solver);

/* Fails unless this build has a solver of that name. */
pwg_status linear_solver_check_name(const char *name);

#endif
