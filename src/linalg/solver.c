/* The choice of solver, and the direct one behind the common interface. */
#include "linalg/solver.h"
#include "linalg/cholesky.h"

#include <string.h>

typedef struct direct_solver {
    linear_solver base;
    const block_matrix *matrix;
    analysis plan;
    cholesky factor;
} direct_solver;

static pwg_status direct_solve(const linear_solver *solver, double *x) {
    return cholesky_solve(&((const direct_solver *)solver)->factor, x);
}

static void direct_destroy(linear_solver *solver) {
    direct_solver *direct = (direct_solver *)solver;
    cholesky_free(&direct->factor);
    analysis_free(&direct->plan);
    free(direct);
}

static pwg_status direct_factor(linear_solver *solver, pwg_index *failed_block) {
    direct_solver *direct = (direct_solver *)solver;
    const pwg_status status = cholesky_factor(direct->matrix, &direct->plan, &direct->factor);
    *failed_block = direct->factor.failed_block;
    PWG_TRY(status);
    solver->bytes = (size_t)direct->factor.panel_start[direct->plan.front_count] * sizeof(double);
    return PWG_OK;
}

pwg_status linear_solver_check_name(const char *name) {
    PWG_CHECK(strcmp(name, "auto") == 0 || strcmp(name, "direct") == 0, PWG_ERR_UNSUPPORTED,
              "this build has no solver \"%s\": use \"auto\" or \"direct\"", name);
    return PWG_OK;
}

pwg_status linear_solver_create(const char *name, const block_matrix *matrix,
                                linear_solver **solver) {
    direct_solver *direct = NULL;
    PWG_TRY(linear_solver_check_name(name));
    PWG_NEW(direct, 1);
    direct->base = (linear_solver){.name = "direct",
                                   .factor = direct_factor,
                                   .solve = direct_solve,
                                   .destroy = direct_destroy};
    direct->matrix = matrix;
    const pwg_status status = analysis_create(matrix, &direct->plan);
    if (status == PWG_OK)
        *solver = &direct->base;
    else
        direct_destroy(&direct->base);
    return status;
}
