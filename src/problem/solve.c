/* The stages of a solve: load, analyse and factor if that is still to do, and refine. */
#include "base/parallel.h"
#include "base/progress.h"
#include "base/warning.h"
#include "problem/load.h"
#include "problem/singular.h"
#include "problem/solution.h"

typedef struct stages {
    pwg_system *system;
    const pwg_problem *problem;
    const char *solver_name;
    arena scratch;
    load right;
    linear_solver *analysed; /* until the system takes it */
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

static pwg_status analyse(void *context, pwg_index item, arena *scratch) {
    (void)item, (void)scratch;
    stages *work = context;
    progress_stage("ordering");
    return linear_solver_create(work->solver_name, &work->system->matrix, &work->analysed);
}

/* The ordering and a source on the calling thread can each use one thread only, so they run side
 * by side. */
static pwg_status load_and_analyse(stages *work) {
    const pwg_datum *source = work->problem->source;
    if (source && source->kind == DATUM_FUNCTION && source->threading == PWG_CALLING_THREAD)
        return parallel_run(&(parallel_loop){0, 1, 1, analyse, work, make_load, 0});
    PWG_TRY(make_load(work));
    return analyse(work, 0, NULL);
}

static pwg_status factor(const pwg_system *system, linear_solver *solver) {
    const pwg_mesh *mesh = system->space->mesh;
    pwg_index failed_block = NO_BLOCK;
    progress_stage("factoring");
    const pwg_status status = solver->factor(solver, &failed_block);
    if (failed_block == NO_BLOCK)
        return status;
    const pwg_index face =
        index_find((index_span){system->block_of_face, mesh->face_count}, failed_block);
    return PWG_FAIL(status,
                    "the system is not positive definite near cell %d: %sthe diffusion's contrast "
                    "or anisotropy, or a cell's thinness, is beyond double precision",
                    mesh->sides.at[face].cell[0] + 1,
                    system->reaction || system->robin_faces.count
                        ? "a reaction or alpha is too negative, or "
                        : "");
}

static pwg_status prepare_first_solve(stages *work) {
    double *seconds = work->solution->seconds;
    const double start = clock_seconds();
    PWG_TRY(load_and_analyse(work));
    if (work->system->solver) /* a callback has solved with it meanwhile */
        return PWG_OK;
    const double analysed = clock_seconds();
    PWG_TRY(factor(work->system, work->analysed));
    PWG_TRY(system_check_regular(work->system, work->analysed));
    work->system->solver = work->analysed;
    work->analysed = NULL;
    seconds[PWG_STAGE_ASSEMBLE] = work->system->assemble_seconds;
    seconds[PWG_STAGE_ANALYSE] = analysed - start - seconds[PWG_STAGE_LOAD];
    seconds[PWG_STAGE_FACTOR] = clock_seconds() - analysed;
    return PWG_OK;
}

static pwg_status solve(stages *work) {
    const pwg_system *system = work->system;
    PWG_TRY(linear_solver_check_name(work->solver_name));
    PWG_TRY(solution_create(system->space, &work->solution));
    PWG_TRY(system->solver ? make_load(work) : prepare_first_solve(work));
    pwg_solution *solution = work->solution;
    const double start = clock_seconds();
    progress_stage("solving");
    PWG_TRY(system_refine(system, &work->right, &work->scratch, solution));
    solution->seconds[PWG_STAGE_SOLVE] = clock_seconds() - start;
    solution->diffusion = coefficient_retain(system->diffusion);
    solution->reaction = coefficient_retain(system->reaction);
    solution->unknowns = pwg_system_unknowns(system);
    warning_report(pwg_solution_warning(solution));
    return PWG_OK;
}

pwg_status pwg_system_solve(pwg_system *system, const pwg_problem *problem, const char *solver,
                            pwg_solution **solution) {
    PWG_REQUIRE(system, problem, solution);
    stages work = {.system = system, .problem = problem, .solver_name = solver ? solver : "auto"};
    reference_add(&system->references); /* a callback may release the caller's */
    const pwg_status status = solve(&work);
    if (work.analysed)
        work.analysed->destroy(work.analysed);
    arena_free(&work.scratch);
    pwg_system_release(system);
    if (status == PWG_OK)
        *solution = work.solution;
    else
        pwg_solution_release(work.solution);
    return status;
}
