typedef float real;
#define REAL_IS_FLOAT
#include "linalg/cg_iteration.h"

pwg_status cg_solve_single(const cg_solver *solver, double reduction, int limit, double *x,
                           pwg_size *iterations) {
    return solve(solver, reduction, limit, x, iterations);
}
