/* Solves in one call, and studies of convergence. polywg/system.h has the stages. */
#ifndef POLYWG_SOLVE_H
#define POLYWG_SOLVE_H

#include "polywg/problem.h"
#include "polywg/solution.h"

/* `solver` is as in pwg_system_solve. */
PWG_API pwg_status pwg_solve(const pwg_mesh *mesh, int degree, const pwg_problem *problem,
                             const char *solver, pwg_solution **solution);

/* The source that makes `exact` the solution in `dim` dimensions, with the problem's diffusion,
 * reaction and capacity. All of them are constants or expressions, or those by region. */
PWG_API pwg_status pwg_manufactured(const pwg_problem *problem, int dim, const pwg_datum *exact,
                                    pwg_datum **source);

typedef struct pwg_convergence_row {
    pwg_index cells;
    pwg_size unknowns;
    double h; /* the largest diameter */
    pwg_errors errors;
    pwg_errors rates; /* against the mean cell size; NaN where there is none, as in the first row */
} pwg_convergence_row;

/* Solves on each of `count` meshes, and fills a row for each; after a failure, those before it are
 * filled. `exact` and `gradient` are as in pwg_solution_errors. */
PWG_API pwg_status pwg_convergence(int count, pwg_mesh *const *meshes, int degree,
                                   const pwg_problem *problem, const char *solver,
                                   const pwg_datum *exact, pwg_datum *const *gradient,
                                   pwg_convergence_row *rows);

#endif
