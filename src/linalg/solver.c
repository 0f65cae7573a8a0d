/* Chooses between the factorization and conjugate gradients, and puts both behind one interface.
 * "auto" iterates where that promises to be quicker, and factors after all once its iterations have
 * cost as much as the factor would. So a hard problem, or many solves, cost at most about twice
 * what the better choice would have. */
#include "linalg/solver.h"
#include "base/memory_limit.h"
#include "base/progress.h"
#include "linalg/cg.h"
#include "linalg/petsc.h"

#include <string.h>

enum { MOST_ITERATIONS = 2000, MOST_SINGLE_ITERATIONS = 100 };
enum { USUAL_ITERATIONS = 50 }; /* of a whole solve, with the set-up counted in */

/* What takes as long as one operation of a large factorization. These are fixed, so that the choice
 * does not depend on the machine or its load. */
static const double FLOPS_PER_SWEPT_ENTRY = 80, FLOPS_PER_SWEPT_UNKNOWN = 600,
                    FLOPS_PER_FACTOR_BYTE = 20;

/* Single precision is for a large matrix whose diagonal is in its range, and not far apart. */
static const double SINGLE_LEAST_BYTES = 32e6, SINGLE_RANGE = 1e40, SINGLE_CONTRAST = 1e4;
static const double SINGLE_REDUCTION = 2e-5;

/* A change of method or precision only clears `ready`; the next solve then sets up again. */
typedef struct chosen_solver {
    linear_solver base;
    linear_system system;
    bool iterates, ready, order_is_final;
    precision stored;
    double allowance; /* the iterations that cost as much as the factor */
    analysis plan;
    cholesky factor;
    cg_solver iteration;
} chosen_solver;

static void change_to(chosen_solver *solver, bool iterates, precision stored) {
    cholesky_free(&solver->factor);
    cg_free(&solver->iteration);
    solver->ready = false;
    solver->iterates = iterates;
    solver->stored = stored;
    solver->base.name = iterates ? "cg" : "direct";
    solver->base.bytes = analysis_bytes(&solver->plan);
}

static bool sharpen(linear_solver *base) {
    chosen_solver *solver = (chosen_solver *)base;
    if (solver->stored == DOUBLE_PRECISION)
        return false;
    change_to(solver, solver->iterates, DOUBLE_PRECISION);
    return true;
}

static bool may_factor(const chosen_solver *solver) {
    return solver->base.automatic &&
           memory_fits(cholesky_peak_bytes(&solver->plan, solver->stored));
}

static pwg_status finish_order(chosen_solver *solver) {
    if (!solver->order_is_final)
        PWG_TRY(analysis_improve(solver->system.matrix, &solver->plan));
    solver->order_is_final = true;
    return PWG_OK;
}

static pwg_status factor(chosen_solver *solver, const atomic_bool *abandoned) {
    const linear_system *system = &solver->system;
    PWG_TRY(finish_order(solver));
    PWG_TRY(memory_require(cholesky_peak_bytes(&solver->plan, solver->stored),
                           "solver = \"cg\", fewer cells or a lower degree",
                           "factoring %lld unknowns",
                           (long long)block_matrix_size(system->matrix)));
    progress_stage("factoring");
    const pwg_status status =
        cholesky_factor(system->matrix, &solver->plan, solver->stored, abandoned, &solver->factor);
    if (status == PWG_ERR_SOLVER)
        return system->explain_pivot(system->owner, solver->factor.failed_block);
    PWG_TRY(status);
    solver->base.bytes += cholesky_bytes(&solver->factor);
    solver->base.operations = solver->plan.flops;
    return PWG_OK;
}

static pwg_status precondition(chosen_solver *solver) {
    const linear_system *system = &solver->system;
    coarse_space space = {0};
    PWG_TRY(memory_require(cg_expected_bytes(system->matrix, solver->stored),
                           "fewer cells or a lower degree", "iterating on %lld unknowns",
                           (long long)block_matrix_size(system->matrix)));
    progress_stage("preconditioning");
    pwg_status status = system->make_coarse_space(system->owner, &space);
    if (status == PWG_OK)
        status =
            cg_create(system->matrix, &solver->plan, &space, solver->stored, &solver->iteration);
    coarse_space_free(&space);
    PWG_TRY(status);
    solver->base.bytes += cg_bytes(&solver->iteration);
    return PWG_OK;
}

/* After conjugate gradients have broken down, turns to the factorization if it may. */
static pwg_status give_up_iterating(chosen_solver *solver) {
    PWG_CHECK(may_factor(solver), PWG_ERR_SOLVER, "conjugate gradients failed: %s; %s",
              pwg_error_message(),
              solver->base.automatic ? "and the direct solver does not fit in memory"
                                     : "try solver = \"direct\"");
    change_to(solver, false, solver->stored);
    return PWG_OK;
}

static pwg_status set_up(linear_solver *base, const atomic_bool *abandoned) {
    chosen_solver *solver = (chosen_solver *)base;
    change_to(solver, solver->iterates, solver->stored); /* drops what a failed one left */
    if (solver->iterates) {
        const pwg_status status = precondition(solver);
        PWG_TRY(status == PWG_ERR_SOLVER ? give_up_iterating(solver) : status);
    }
    if (!solver->iterates)
        PWG_TRY(factor(solver, abandoned));
    solver->ready = true;
    return PWG_OK;
}

/* Solves, or else changes to something surer. */
static pwg_status iterate(chosen_solver *solver, double reduction, double *x) {
    pwg_size *count = &solver->base.iterations;
    const double left = solver->allowance - (double)*count;
    const bool has_way_out = left < MOST_ITERATIONS && may_factor(solver);
    const int limit = has_way_out ? (int)MAX(left, 0) + USUAL_ITERATIONS : MOST_ITERATIONS;
    if (has_way_out && left <= 0)
        return give_up_iterating(solver);
    const pwg_status status =
        solver->stored == SINGLE_PRECISION
            ? cg_solve_single(&solver->iteration, fmax(reduction, SINGLE_REDUCTION),
                              MIN(limit, MOST_SINGLE_ITERATIONS), x, count)
            : cg_solve_double(&solver->iteration, reduction, limit, x, count);
    if (status != PWG_ERR_SOLVER)
        return status;
    const bool spent = has_way_out && (double)*count >= solver->allowance;
    return !spent && sharpen(&solver->base) ? PWG_OK : give_up_iterating(solver);
}

static pwg_status solve(linear_solver *base, double reduction, double *x) {
    chosen_solver *solver = (chosen_solver *)base;
    do {
        if (!solver->ready) {
            PWG_TRY(set_up(base, NULL));
            progress_stage("solving");
        }
        PWG_TRY(solver->iterates ? iterate(solver, reduction, x)
                                 : cholesky_solve(&solver->factor, x));
    } while (!solver->ready);
    return PWG_OK;
}

static precision choose_precision(const block_matrix *matrix, double factor_bytes) {
    double least = INFINITY, most = 0;
    if (factor_bytes < SINGLE_LEAST_BYTES)
        return DOUBLE_PRECISION;
    for (pwg_index c = 0; c < jagged_count(&matrix->cliques); c++) {
        const double diagonal = fabs(*clique_row(matrix, c, 0));
        least = c < matrix->centre_count ? MIN(least, diagonal) : least; /* of the cells */
        most = MAX(most, diagonal);
    }
    const bool fits = least > 1 / SINGLE_RANGE && most < MIN(SINGLE_RANGE, SINGLE_CONTRAST * least);
    return fits ? SINGLE_PRECISION : DOUBLE_PRECISION;
}

static pwg_status choose(chosen_solver *solver, const char *name) {
    const block_matrix *matrix = solver->system.matrix;
    progress_stage("ordering");
    PWG_TRY(analysis_create(matrix, &solver->plan));
    const double factor_bytes = cholesky_peak_bytes(&solver->plan, DOUBLE_PRECISION);
    solver->stored = choose_precision(matrix, factor_bytes);
    solver->allowance = (solver->plan.flops + FLOPS_PER_FACTOR_BYTE * factor_bytes) /
                        (1 + FLOPS_PER_SWEPT_ENTRY * scaled_entry_count(matrix) +
                         FLOPS_PER_SWEPT_UNKNOWN * (double)block_matrix_size(matrix));
    const bool quicker = solver->allowance < USUAL_ITERATIONS && may_factor(solver);
    solver->iterates = !quicker && strcmp(name, "direct") != 0;
    solver->base.long_set_up = !solver->iterates && analysis_is_heavy(&solver->plan);
    return solver->iterates ? PWG_OK : finish_order(solver);
}

static void destroy(linear_solver *base) {
    chosen_solver *solver = (chosen_solver *)base;
    cg_free(&solver->iteration);
    cholesky_free(&solver->factor);
    analysis_free(&solver->plan);
    free(solver);
}

bool linear_solver_serves(const linear_solver *solver, const char *name) {
    const bool settled = !solver->automatic || strcmp(name, "direct") == 0;
    if (solver->asked)
        return strcmp(name, solver->asked) == 0;
    return strcmp(name, "auto") == 0 || (settled && strcmp(name, solver->name) == 0);
}

bool linear_solver_is_petsc(const char *name) {
    return strcmp(name, "petsc") == 0 || strncmp(name, "petsc ", strlen("petsc ")) == 0;
}

pwg_status linear_solver_check_name(const char *name) {
    PWG_CHECK(strcmp(name, "auto") == 0 || strcmp(name, "direct") == 0 || strcmp(name, "cg") == 0 ||
                  linear_solver_is_petsc(name),
              PWG_ERR_UNSUPPORTED,
              "this build has no solver \"%s\": use \"auto\", \"direct\", \"cg\" or \"petsc\"",
              name);
    return PWG_OK;
}

pwg_status linear_solver_create(const char *name, const linear_system *system,
                                linear_solver **solver) {
    chosen_solver *made = NULL;
    PWG_TRY(linear_solver_check_name(name));
    if (system->is_shared || linear_solver_is_petsc(name))
        return petsc_solver_create(name, system, solver);
    PWG_NEW(made, 1);
    made->base =
        (linear_solver){.set_up = set_up, .solve = solve, .sharpen = sharpen, .destroy = destroy};
    made->system = *system;
    made->base.automatic = strcmp(name, "auto") == 0;
    const pwg_status status = choose(made, name);
    if (status == PWG_OK)
        *solver = &made->base;
    else
        destroy(&made->base);
    return status;
}
