/* Chooses between the factorization and conjugate gradients, and puts both behind one interface.
 * "auto" iterates where that promises to be quicker, and factors after all once its iterations have
 * cost as much as the factor would. So a hard problem, or many solves, cost at most about twice
 * what the better choice would have. */
#include "linalg/solver.h"
#include "base/memory_limit.h"
#include "base/progress.h"
#include "linalg/cg.h"

#include <string.h>

enum { MOST_ITERATIONS = 2000, USUAL_ITERATIONS = 55 /* with the set-up counted in */ };

/* What takes as long as one operation of a large factorization: measured, and the same on every
 * machine, so that the choice is too. */
static const double FLOPS_PER_SWEPT_ENTRY = 80, FLOPS_PER_SWEPT_UNKNOWN = 600,
                    FLOPS_PER_FACTOR_BYTE = 20;

typedef struct chosen_solver {
    linear_solver base;
    linear_system system;
    double allowance; /* the iterations that cost as much as the factor */
    analysis plan;
    cholesky factor;
    cg_solver iteration;
} chosen_solver;

static pwg_status solve_directly(linear_solver *solver, double reduction, double *x) {
    (void)reduction;
    return cholesky_solve(&((chosen_solver *)solver)->factor, x);
}

static pwg_status factor(linear_solver *base, const atomic_bool *abandoned) {
    chosen_solver *solver = (chosen_solver *)base;
    const linear_system *system = &solver->system;
    PWG_TRY(
        memory_require(cholesky_peak_bytes(&solver->plan),
                       solver->base.automatic ? "fewer cells or a lower degree"
                                              : "solver = \"cg\", fewer cells or a lower degree",
                       "factoring %lld unknowns", (long long)block_matrix_size(system->matrix)));
    progress_stage("factoring");
    const pwg_status status =
        cholesky_factor(system->matrix, &solver->plan, abandoned, &solver->factor);
    const pwg_index failed_block = solver->factor.failed_block;
    if (status != PWG_OK) {
        cholesky_free(&solver->factor);
        return status == PWG_ERR_SOLVER ? system->explain_pivot(system->owner, failed_block)
                                        : status;
    }
    solver->base.name = "direct";
    solver->base.bytes = analysis_bytes(&solver->plan) + cholesky_bytes(&solver->factor);
    solver->base.solve = solve_directly;
    return PWG_OK;
}

static pwg_status factor_instead(chosen_solver *solver, const atomic_bool *abandoned) {
    cg_free(&solver->iteration);
    PWG_TRY(analysis_improve(solver->system.matrix, &solver->plan));
    return factor(&solver->base, abandoned);
}

/* If the factorization fails or is interrupted, the next solve comes here again. */
static pwg_status factor_and_solve(linear_solver *solver, double reduction, double *x) {
    solver->solve = factor_and_solve;
    PWG_TRY(factor_instead((chosen_solver *)solver, NULL));
    progress_stage("solving");
    return solve_directly(solver, reduction, x);
}

static bool may_factor(const chosen_solver *solver) {
    return solver->base.automatic && memory_fits(cholesky_peak_bytes(&solver->plan));
}

static pwg_status explain_breakdown(const chosen_solver *solver, pwg_status status) {
    PWG_CHECK(status != PWG_ERR_SOLVER, status, "conjugate gradients failed: %s; %s",
              pwg_error_message(),
              solver->base.automatic ? "the direct solver does not fit in memory"
                                     : "try solver = \"direct\"");
    return status;
}

static pwg_status solve_iteratively(linear_solver *solver, double reduction, double *x) {
    chosen_solver *own = (chosen_solver *)solver;
    const double left = own->allowance - (double)solver->iterations;
    const bool has_way_out = left < MOST_ITERATIONS && may_factor(own);
    if (has_way_out && left <= 0)
        return factor_and_solve(solver, reduction, x);
    const int limit = has_way_out ? (int)left + USUAL_ITERATIONS : MOST_ITERATIONS;
    const pwg_status status = cg_solve(&own->iteration, reduction, limit, x, &solver->iterations);
    return status == PWG_ERR_SOLVER && may_factor(own) ? factor_and_solve(solver, reduction, x)
                                                       : explain_breakdown(own, status);
}

static pwg_status precondition(chosen_solver *solver) {
    const linear_system *system = &solver->system;
    const double numbers =
        scaled_entry_count(system->matrix) +
        (double)block_matrix_size(system->matrix) * (system->matrix->block_size + 16);
    coarse_space space = {0};
    PWG_TRY(memory_require(numbers * sizeof(double), "fewer cells or a lower degree",
                           "iterating on %lld unknowns",
                           (long long)block_matrix_size(system->matrix)));
    progress_stage("preconditioning");
    pwg_status status = system->make_coarse_space(system->owner, &space);
    if (status == PWG_OK)
        status = cg_create(system->matrix, &solver->plan, &space, &solver->iteration);
    coarse_space_free(&space);
    PWG_TRY(status);
    solver->base.name = "cg";
    solver->base.bytes = analysis_bytes(&solver->plan) + cg_bytes(&solver->iteration);
    solver->base.solve = solve_iteratively;
    return PWG_OK;
}

static pwg_status set_up_iteration(linear_solver *solver, const atomic_bool *abandoned) {
    chosen_solver *own = (chosen_solver *)solver;
    const pwg_status status = precondition(own);
    return status == PWG_ERR_SOLVER && may_factor(own) ? factor_instead(own, abandoned)
                                                       : explain_breakdown(own, status);
}

static pwg_status choose(chosen_solver *solver, const char *name) {
    const block_matrix *matrix = solver->system.matrix;
    progress_stage("ordering");
    PWG_TRY(analysis_create(matrix, &solver->plan));
    solver->allowance =
        (solver->plan.flops + FLOPS_PER_FACTOR_BYTE * cholesky_peak_bytes(&solver->plan)) /
        (1 + FLOPS_PER_SWEPT_ENTRY * scaled_entry_count(matrix) +
         FLOPS_PER_SWEPT_UNKNOWN * (double)block_matrix_size(matrix));
    const bool quicker = solver->allowance < USUAL_ITERATIONS && may_factor(solver);
    const bool factors = quicker || strcmp(name, "direct") == 0;
    solver->base.set_up = factors ? factor : set_up_iteration;
    solver->base.long_set_up = factors && analysis_is_heavy(&solver->plan);
    return factors ? analysis_improve(matrix, &solver->plan) : PWG_OK;
}

static void destroy(linear_solver *solver) {
    chosen_solver *own = (chosen_solver *)solver;
    cg_free(&own->iteration);
    cholesky_free(&own->factor);
    analysis_free(&own->plan);
    free(own);
}

bool linear_solver_serves(const linear_solver *solver, const char *name) {
    const bool settled = !solver->automatic || solver->solve == solve_directly;
    return strcmp(name, "auto") == 0 || (settled && strcmp(name, solver->name) == 0);
}

pwg_status linear_solver_check_name(const char *name) {
    PWG_CHECK(strcmp(name, "auto") == 0 || strcmp(name, "direct") == 0 || strcmp(name, "cg") == 0,
              PWG_ERR_UNSUPPORTED,
              "this build has no solver \"%s\": use \"auto\", \"direct\" or \"cg\"", name);
    return PWG_OK;
}

pwg_status linear_solver_create(const char *name, const linear_system *system,
                                linear_solver **solver) {
    chosen_solver *made = NULL;
    PWG_TRY(linear_solver_check_name(name));
    PWG_NEW(made, 1);
    made->base.destroy = destroy;
    made->system = *system;
    made->base.automatic = strcmp(name, "auto") == 0;
    const pwg_status status = choose(made, name);
    if (status == PWG_OK)
        *solver = &made->base;
    else
        destroy(&made->base);
    return status;
}
