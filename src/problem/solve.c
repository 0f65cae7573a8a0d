/* The stages of a solve: load, set up the solver if that is still to do, and refine. */
#include "base/parallel.h"
#include "base/progress.h"
#include "base/warning.h"
#include "problem/load.h"
#include "problem/singular.h"
#include "problem/solution.h"

#include <stdio.h>

typedef struct stages {
    pwg_system *system;
    const pwg_problem *problem;
    const char *solver_name;
    arena scratch;
    load right;
    linear_solver *solver; /* until the system takes it */
    atomic_bool abandoned; /* the load has failed */
    double analysed_at;
    pwg_status solver_status;
    char solver_message[STATUS_MESSAGE_SIZE];
    pwg_solution *solution;
} stages;

static pwg_status make_load(void *context) {
    stages *work = context;
    const double start = clock_seconds();
    progress_stage("integrating the data");
    const int degree = space_quadrature_degree(work->system->space, work->problem->quadrature);
    work->right.kept = &work->solution->kept;
    PWG_TRY(load_create(work->system, work->problem, degree, &work->scratch, &work->right));
    PWG_TRY(floating_balance(work->system, work->problem, &work->scratch, &work->right,
                             work->solution));
    work->solution->seconds[PWG_STAGE_LOAD] = clock_seconds() - start;
    return PWG_OK;
}

static pwg_status make_coarse_space(const void *system, coarse_space *space) {
    return system_vertex_space(system, space);
}

static pwg_status explain_pivot(const void *owner, pwg_index block) {
    const pwg_system *system = owner;
    const pwg_mesh *mesh = system->space->mesh;
    const pwg_index face = index_find((index_span){system->block_of_face, mesh->face_count}, block);
    return PWG_FAIL(
        PWG_ERR_SOLVER,
        "the system is not positive definite near cell %d: %sthe diffusion's contrast "
        "or anisotropy, or a cell's thinness, is beyond double precision",
        mesh->sides.at[face].cell[0] + 1,
        system->reaction || system->robin_faces.count
            ? "a reaction or alpha is too negative, or too small to fix the level of u; or "
            : "");
}

/* A long set-up waits for the load: threads share it better when none has other work. */
static pwg_status make_solver(stages *work) {
    const linear_system linear = {&work->system->matrix, work->system->space->share != NULL,
                                  work->system, make_coarse_space, explain_pivot};
    PWG_TRY(linear_solver_create(work->solver_name, &linear, &work->solver));
    work->analysed_at = clock_seconds();
    return work->solver->long_set_up ? PWG_OK
                                     : work->solver->set_up(work->solver, &work->abandoned);
}

/* A failure of the load comes first, as it would without threads. */
static pwg_status make_solver_beside(void *context, pwg_index item, arena *scratch) {
    (void)item, (void)scratch;
    stages *work = context;
    const pwg_status status = work->abandoned ? PWG_OK : make_solver(work);
    work->solver_status = status;
    snprintf(work->solver_message, sizeof work->solver_message, "%s",
             status == PWG_OK ? "" : pwg_error_message());
    return PWG_OK;
}

static pwg_status make_load_beside(void *context) {
    stages *work = context;
    const pwg_status status = make_load(work);
    work->abandoned = status != PWG_OK;
    progress_stage("factoring");
    return status;
}

/* A source on the calling thread can use no other, so the others set up the solver meanwhile. */
static pwg_status make_load_and_solver(stages *work) {
    const pwg_datum *source = work->problem->source;
    const bool uses_mpi = work->system->space->share || linear_solver_is_petsc(work->solver_name);
    if (uses_mpi || !source || source->kind != DATUM_FUNCTION ||
        source->threading != PWG_CALLING_THREAD) {
        PWG_TRY(make_load(work));
        return make_solver(work);
    }
    PWG_TRY(parallel_run(&(parallel_loop){0, 1, 1, make_solver_beside, work, make_load_beside, 0}));
    return work->solver_status == PWG_OK ? PWG_OK
                                         : pwg_error_set(work->solver_status, work->solver_message);
}

/* Stages that ran beside the load count only for the time that they went on after it. */
static pwg_status prepare_first_solve(stages *work) {
    pwg_system *system = work->system;
    double *seconds = work->solution->seconds;
    const double start = clock_seconds();
    PWG_TRY(make_load_and_solver(work));
    if (work->solver->long_set_up)
        PWG_TRY(work->solver->set_up(work->solver, NULL));
    PWG_TRY(system_check_regular(system, work->solver));
    const double loaded = start + seconds[PWG_STAGE_LOAD];
    const double analysed = MAX(work->analysed_at, loaded);
    seconds[PWG_STAGE_ASSEMBLE] = system->assemble_seconds;
    seconds[PWG_STAGE_ANALYSE] = analysed - loaded;
    seconds[PWG_STAGE_FACTOR] = MAX(clock_seconds() - analysed, 0);
    linear_solver *replaced = system->solver; /* a callback may have solved with it meanwhile */
    system->solver = work->solver;
    work->solver = replaced;
    return PWG_OK;
}

static pwg_status prepare(stages *work) {
    linear_solver *solver = work->system->solver;
    if (solver && linear_solver_serves(solver, work->solver_name))
        return make_load(work);
    if (solver)
        solver->destroy(solver);
    work->system->solver = NULL;
    return prepare_first_solve(work);
}

static pwg_status solve(stages *work) {
    const pwg_system *system = work->system;
    PWG_TRY(linear_solver_check_name(work->solver_name));
    PWG_TRY(solution_create_own(system->space, &work->solution));
    work->solution->stamp = share_stamp(system->space);
    PWG_TRY(prepare(work));
    PWG_CHECK(system->solver, PWG_ERR_ARGUMENT, "a callback failed to solve with the same system");
    pwg_solution *solution = work->solution;
    const double start = clock_seconds();
    progress_stage("solving");
    PWG_TRY(system_refine(system, &work->right, &work->scratch, solution));
    arena_free(&work->scratch); /* the load too, to make room for the whole solution */
    PWG_TRY(solution_complete(solution));
    PWG_TRY(floating_remove_means(system, &work->scratch, solution));
    solution->seconds[PWG_STAGE_SOLVE] = clock_seconds() - start;
    solution->diffusion = coefficient_retain(system->diffusion);
    solution->reaction = coefficient_retain(system->reaction);
    solution->unknowns = pwg_system_unknowns(system);
    if (!work->problem->integrated) /* a step or an iteration speaks once for all its solves */
        warning_report(pwg_solution_warning(solution));
    return share_largest(system->space, solution->seconds, LENGTH(solution->seconds));
}

pwg_status pwg_system_solve(pwg_system *system, const pwg_problem *problem, const char *solver,
                            pwg_solution **solution) {
    PWG_REQUIRE(system, problem, solution);
    stages work = {.system = system, .problem = problem, .solver_name = solver ? solver : "auto"};
    reference_add(&system->references); /* a callback may release the caller's */
    pwg_status status =
        share_begin_on(system->space, system->stamp, "solving", problem, work.solver_name);
    if (status == PWG_OK)
        status = share_end(system->space, solve(&work));
    if (work.solver)
        work.solver->destroy(work.solver);
    arena_free(&work.scratch);
    pwg_system_release(system);
    if (status == PWG_OK)
        *solution = work.solution;
    else
        pwg_solution_release(work.solution);
    return status;
}
