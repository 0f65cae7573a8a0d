/* What the rest of the engine knows of a linear solver. */
#ifndef PWG_LINALG_SOLVER_H
#define PWG_LINALG_SOLVER_H

#include "linalg/coarse.h"

/* A matrix, and what only its owner can tell of it. Both must outlive the solver. */
typedef struct linear_system {
    const block_matrix *matrix;
    bool is_shared; /* the other ranks have the rest of the cliques, and solve along */
    const void *owner;
    pwg_status (*make_coarse_space)(const void *owner, coarse_space *space);

    /* Fails, saying why the matrix is not positive definite near that block. */
    pwg_status (*explain_pivot)(const void *owner, pwg_index block);
} linear_system;

typedef struct linear_solver linear_solver;

/* The first member of each solver's own struct. */
struct linear_solver {
    const char *name;  /* of the method in use, so never "auto" */
    const char *asked; /* if set, the one name that it serves */
    bool automatic;    /* it may change that method */
    size_t bytes;
    pwg_size iterations; /* of all solves so far */
    double operations;   /* of its factorization, or 0 */
    bool long_set_up;    /* it will take far longer than integrating any data */
    bool is_customized;  /* by options of the user's, which may have made it too inexact */
    char warning[128];   /* about those options, or empty */

    /* Reads the matrix's values: factors it, or builds a preconditioner. Another thread can stop
     * this by setting `abandoned`. */
    pwg_status (*set_up)(linear_solver *solver, const atomic_bool *abandoned);

    /* x <- A^-1 x, to about `reduction` or better: the caller checks the residual, and repeats. */
    pwg_status (*solve)(linear_solver *solver, double reduction, double *x);

    /* Optional: makes later solves more exact, at a price, and tells whether it could. The caller
     * asks for this when they gain too little. */
    bool (*sharpen)(linear_solver *solver);
    void (*destroy)(linear_solver *solver);
};

/* Analyses the matrix's pattern. `name` is "auto" or a solver's. */
pwg_status linear_solver_create(const char *name, const linear_system *system,
                                linear_solver **solver);

/* Whether it can stand for a solver of that name. */
bool linear_solver_serves(const linear_solver *solver, const char *name);

/* Whether the name is "petsc", which options may follow after a space. */
bool linear_solver_is_petsc(const char *name);

/* Fails unless there is a solver of that name. */
pwg_status linear_solver_check_name(const char *name);

#endif
