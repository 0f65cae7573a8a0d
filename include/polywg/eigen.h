/* The lowest eigenvalues of -div(a grad u) + c u = lambda capacity u, and their modes. */
#ifndef POLYWG_EIGEN_H
#define POLYWG_EIGEN_H

#include "polywg/problem.h"
#include "polywg/solution.h"

/* Fills `count` rising values, each as often as it is multiple, and as many modes, which the caller
 * releases; `modes` may be NULL. The modes are orthonormal in (capacity u0, v0). The source and the
 * boundary values must be zero. A space has one eigenvalue for each of its cell unknowns.
 *
 * ARPACK has global state. Calls on several threads take turns at it, a call from a progress
 * callback within another fails, and the host must not run ARPACK itself meanwhile. */
PWG_API pwg_status pwg_eigen_solve(const pwg_space *space, const pwg_problem *problem, int count,
                                   double *values, pwg_solution **modes);

#endif
