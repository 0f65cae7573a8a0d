/* A KSP on the face unknowns. BoomerAMG alone does badly on those, so by default it works on the
 * vertex space, as the coarse level of a PCMG whose smoother inverts the blocks of the faces.
 * Adding the two levels reads the matrix once in a step, and is positive definite on any partition.
 */
#include "petsc/inside.h"

/* Users' options come after these, and override them. */
static const char ITERATE[] =
    "-ksp_type cg -pc_mg_type additive "
    "-mg_levels_pc_type pbjacobi -mg_coarse_ksp_type preonly -mg_coarse_pc_type hypre "
    "-mg_coarse_pc_hypre_boomeramg_coarsen_type HMIS -mg_coarse_pc_hypre_boomeramg_no_CF "
    "-mg_coarse_pc_hypre_boomeramg_interp_type ext+i -mg_coarse_pc_hypre_boomeramg_P_max 4";
static const char FACTOR[] = "-ksp_type preonly -pc_type cholesky";

/* The engine's refinement takes a solve that gains much less for a sign of a singular matrix. */
static const double LOOSEST_TOLERANCE = 1e-2;

struct plugin_solver {
    plugin_solver *next; /* of the shared ones, which are in the same order on all ranks */
    bool is_shared, is_released;
    int block_size;
    numbering blocks, coarse;
    PetscOptions options, own_options; /* all of them, and those given for this system */
    bool needs_entries;                /* of the matrix, for some option */
    Mat matrix, diagonal, coarse_matrix, prolongation;
    KSP method;
    Vec right, unknowns;
    PetscBool has_tolerance, has_limit; /* from the user */
};

static plugin_solver *shared_solvers;

static PetscErrorCode note_error(MPI_Comm ranks, int line, const char *function, const char *file,
                                 PetscErrorCode code, PetscErrorType type, const char *text,
                                 void *context) {
    (void)ranks, (void)line, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL)
        job_fail(PLUGIN_BROKEN, "%s%s (in %s)", code == PETSC_ERR_MEM ? "out of memory: " : "",
                 text ? text : "an error", function ? function : "PETSc");
    return code;
}

/* A preconditioner that is chosen for all solves does not replace the direct solver's factor.
 * MUMPS makes the complete factors, and PETSc the incomplete ones. */
static PetscErrorCode choose_factor(PetscOptions own, bool must_factor) {
    char type[32] = "";
    PetscBool has_package = PETSC_FALSE;
    PetscCall(PetscOptionsGetString(own, NULL, "-pc_type", type, sizeof type, NULL));
    PetscCall(PetscOptionsHasName(own, NULL, "-pc_factor_mat_solver_type", &has_package));
    const bool factors = strcmp(type, PCCHOLESKY) == 0 || strcmp(type, PCLU) == 0;
    if (must_factor && !factors)
        PetscCall(PetscOptionsInsertString(own, FACTOR));
    if (factors ? !has_package : must_factor)
        PetscCall(PetscOptionsSetValue(own, "-pc_factor_mat_solver_type", MATSOLVERMUMPS));
    return 0;
}

/* Other cycles smooth a guess, which takes an iteration. They keep PETSc's own. */
static PetscErrorCode choose_smoother(PetscOptions own) {
    char cycle[32] = "";
    PetscBool is_additive = PETSC_FALSE, is_given = PETSC_FALSE;
    PetscCall(PetscOptionsGetString(own, NULL, "-pc_mg_type", cycle, sizeof cycle, NULL));
    PetscCall(PetscStrcasecmp(cycle, "additive", &is_additive));
    if (is_additive)
        PetscCall(PetscOptionsHasName(own, NULL, "-mg_levels_ksp_type", &is_given));
    return is_additive && !is_given ? PetscOptionsSetValue(own, "-mg_levels_ksp_type", KSPPREONLY)
                                    : 0;
}

/* The default preconditioner needs only the diagonal blocks. Options that change it, or that show
 * or scale the matrix, may need the rest. A chance match in a value costs only memory.
 * This puts the text in lower case. */
static PetscErrorCode note_need_of_entries(plugin_solver *solver, char *options) {
    static const char *const SIGNS[] = {"-pc_",          "-mg_levels_",    "-mg_fine_",     "-mat_",
                                        "-ksp_view_mat", "-ksp_view_pmat", "-ksp_diagonal_"};
    PetscCall(PetscStrtolower(options));
    for (size_t i = 0; i < sizeof SIGNS / sizeof *SIGNS; i++)
        solver->needs_entries |= strstr(options, SIGNS[i]) != NULL;
    return 0;
}

static PetscErrorCode read_options(plugin_solver *solver, const plugin_system *system) {
    PetscOptions own = solver->options;
    char *general = NULL, *given = NULL; /* from PETSC_OPTIONS and the like; for this system */
    PetscCall(PetscOptionsInsertString(own, system->space ? ITERATE : FACTOR));
    PetscCall(PetscOptionsGetAll(NULL, &general));
    PetscCall(PetscOptionsInsertString(own, general));
    PetscCall(note_need_of_entries(solver, general));
    PetscCall(PetscFree(general));
    PetscCall(PetscOptionsInsertString(own, system->options));
    PetscCall(PetscOptionsInsertString(solver->own_options, system->options));
    PetscCall(PetscOptionsGetAll(solver->own_options, &given));
    PetscCall(note_need_of_entries(solver, given));
    PetscCall(PetscFree(given));
    PetscCall(choose_factor(own, !system->space));
    if (system->space)
        PetscCall(choose_smoother(own));
    PetscCall(PetscOptionsHasName(own, NULL, "-ksp_rtol", &solver->has_tolerance));
    return PetscOptionsHasName(own, NULL, "-ksp_max_it", &solver->has_limit);
}

static PetscErrorCode add_coarse_level(plugin_solver *solver, const plugin_system *system, PC pc) {
    KSP coarse_method = NULL;
    PetscCall(numbering_create(solver->blocks.ranks, system->coarse_matrix, &solver->coarse));
    PetscCall(
        matrix_create(system->coarse_matrix, &solver->coarse, MATAIJ, &solver->coarse_matrix));
    PetscCall(prolongation_create(system->space, solver->block_size, &solver->blocks,
                                  &solver->coarse, &solver->prolongation));
    PetscCall(numbering_free(&solver->coarse));
    PetscCall(PCSetType(pc, PCMG));
    PetscCall(PCMGSetLevels(pc, 2, NULL));
    PetscCall(PCMGSetInterpolation(pc, 1, solver->prolongation));
    PetscCall(PCMGGetCoarseSolve(pc, &coarse_method));
    return KSPSetOperators(coarse_method, solver->coarse_matrix, solver->coarse_matrix);
}

/* Conjugate gradients stop on the energy norm of the error, which no scaling of a face affects. */
static PetscErrorCode choose_norm(const plugin_solver *solver) {
    PetscBool is_cg = PETSC_FALSE, is_given = PETSC_FALSE;
    PetscCall(PetscObjectTypeCompare((PetscObject)solver->method, KSPCG, &is_cg));
    PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_norm_type", &is_given));
    return is_cg && !is_given ? KSPSetNormType(solver->method, KSP_NORM_NATURAL) : 0;
}

static PetscErrorCode bound_tolerance(const plugin_solver *solver) {
    PetscReal given = 0;
    PetscCall(KSPGetTolerances(solver->method, &given, NULL, NULL, NULL));
    return KSPSetTolerances(solver->method, PetscMin(given, LOOSEST_TOLERANCE), PETSC_DEFAULT,
                            PETSC_DEFAULT, PETSC_DEFAULT);
}

static PetscErrorCode add_matrix(plugin_solver *solver, const plugin_system *system,
                                 bool has_levels) {
    if (has_levels && !solver->needs_entries) {
        PetscCall(product_create(system, &solver->blocks, &solver->matrix));
        PetscCall(diagonal_create(system->matrix, &solver->blocks, &solver->diagonal));
        return KSPSetOperators(solver->method, solver->matrix, solver->diagonal);
    }
    /* Block storage is the quicker, but most other preconditioners do not take it. */
    PetscCall(matrix_create(system->matrix, &solver->blocks, has_levels ? MATBAIJ : MATAIJ,
                            &solver->matrix));
    return KSPSetOperators(solver->method, solver->matrix, solver->matrix);
}

static PetscErrorCode set_up(plugin_solver *solver, const plugin_system *system) {
    MPI_Comm ranks = system->is_shared ? job_ranks() : PETSC_COMM_SELF;
    char type[32] = PCMG;
    PC pc = NULL;
    PetscCall(PetscOptionsGetString(NULL, NULL, "-pc_type", type, sizeof type, NULL));
    const bool has_levels = system->space && strcmp(type, PCMG) == 0;
    PetscCall(numbering_create(ranks, system->matrix, &solver->blocks));
    PetscCall(KSPCreate(ranks, &solver->method));
    PetscCall(KSPGetPC(solver->method, &pc));
    if (has_levels)
        PetscCall(add_coarse_level(solver, system, pc));
    PetscCall(add_matrix(solver, system, has_levels));
    PetscCall(MatCreateVecs(solver->matrix, &solver->unknowns, &solver->right));
    PetscCall(KSPSetTolerances(solver->method, PETSC_DEFAULT, 0, 1e30, PETSC_DEFAULT));
    PetscCall(KSPSetFromOptions(solver->method));
    PetscCall(choose_norm(solver));
    PetscCall(bound_tolerance(solver));
    return KSPSetUp(solver->method);
}

/* MUMPS counts negative pivots, and fails only at some. */
static PetscErrorCode check_factor(const plugin_solver *solver, plugin_outcome *outcome) {
    PetscBool is_cholesky = PETSC_FALSE;
    MatSolverType package = NULL;
    PetscInt status = 0, negative_pivots = 0;
    Mat factor = NULL;
    PC pc = NULL;
    PetscCall(KSPGetPC(solver->method, &pc));
    PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCCHOLESKY, &is_cholesky));
    if (is_cholesky)
        PetscCall(PCFactorGetMatSolverType(pc, &package));
    if (!package || strcmp(package, MATSOLVERMUMPS) != 0)
        return 0;
    PetscCall(PCFactorGetMatrix(pc, &factor));
    PetscCall(MatMumpsGetInfog(factor, 1, &status));
    PetscCall(MatMumpsGetInfog(factor, 12, &negative_pivots));
    if (status == -10 || status == -40 || (status >= 0 && negative_pivots > 0))
        *outcome = job_fail(PLUGIN_NOT_DEFINITE, "MUMPS met a pivot that is not positive");
    else if (status < 0)
        *outcome = job_fail(PLUGIN_DIVERGED, "MUMPS stopped with INFOG(1) = %d%s", (int)status,
                            status == -9 || status == -13 ? ", for want of memory" : "");
    return 0;
}

static PetscErrorCode create(plugin_solver *solver, const plugin_system *system,
                             plugin_outcome *outcome) {
    PetscCall(PetscOptionsCreate(&solver->options));
    PetscCall(PetscOptionsCreate(&solver->own_options));
    PetscCall(read_options(solver, system));
    PetscCall(PetscOptionsPush(solver->options));
    const PetscErrorCode code = set_up(solver, system);
    PetscCall(PetscOptionsPop());
    return code ? code : check_factor(solver, outcome);
}

plugin_outcome solver_create(const plugin_system *system, plugin_solver **solver) {
    plugin_outcome outcome = PLUGIN_DONE;
    plugin_solver *made = *solver = calloc(1, sizeof *made);
    if (!made)
        return job_fail(PLUGIN_BROKEN, "out of memory");
    made->block_size = system->matrix->block_size;
    made->is_shared = system->is_shared;
    if (made->is_shared) {
        made->next = shared_solvers;
        shared_solvers = made;
    }
    PetscPushErrorHandler(note_error, NULL);
    const PetscErrorCode code = create(made, system, &outcome);
    PetscPopErrorHandler();
    return code ? PLUGIN_BROKEN : outcome;
}

static PetscErrorCode take_right(const plugin_solver *solver, const double *x, double unit) {
    const numbering *blocks = &solver->blocks;
    PetscScalar *own = NULL;
    PetscCall(VecGetArrayWrite(solver->right, &own));
    for (PetscInt block = 0, next = 0; block < blocks->count; block++, x += solver->block_size)
        for (int a = 0; numbering_owns(blocks, block) && a < solver->block_size; a++)
            own[next++] = x[a] / unit;
    return VecRestoreArrayWrite(solver->right, &own);
}

static PetscErrorCode give_unknowns(const plugin_solver *solver, double unit, double *x) {
    const numbering *blocks = &solver->blocks;
    const PetscScalar *own = NULL;
    PetscCall(VecGetArrayRead(solver->unknowns, &own));
    for (PetscInt block = 0, next = 0; block < blocks->count; block++)
        for (int a = 0; a < solver->block_size; a++)
            *x++ = numbering_owns(blocks, block) ? unit * own[next++] : 0;
    return VecRestoreArrayRead(solver->unknowns, &own);
}

/* Entries near 1 keep the inner products within range. */
static double unit_of(const plugin_solver *solver, const double *x) {
    double largest = 0;
    for (pwg_size i = 0; i < (pwg_size)solver->blocks.count * solver->block_size; i++)
        largest = PetscMax(largest, fabs(x[i]));
    return largest > 0 ? largest : 1;
}

static PetscErrorCode solve(const plugin_solver *solver, double *x, pwg_size *iterations,
                            plugin_outcome *outcome) {
    const double unit = unit_of(solver, x);
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscInt steps = 0;
    PetscCall(take_right(solver, x, unit));
    PetscCall(KSPSolve(solver->method, solver->right, solver->unknowns));
    PetscCall(KSPGetConvergedReason(solver->method, &reason));
    PetscCall(KSPGetIterationNumber(solver->method, &steps));
    *iterations += reason == KSP_CONVERGED_ITS && steps == 1 ? 0 : steps; /* a factor's */
    if (reason >= 0)
        return give_unknowns(solver, unit, x);
    *outcome = job_fail(PLUGIN_DIVERGED, "it stopped with %s after %d iterations",
                        KSPConvergedReasons[reason], (int)steps);
    return 0;
}

plugin_outcome solver_solve(plugin_solver *solver, double reduction, int limit, double *x,
                            pwg_size *iterations) {
    plugin_outcome outcome = PLUGIN_DONE;
    PetscPushErrorHandler(note_error, NULL);
    PetscOptionsPush(solver->options);
    const bool is_broken =
        KSPSetTolerances(solver->method, solver->has_tolerance ? PETSC_DEFAULT : reduction,
                         PETSC_DEFAULT, PETSC_DEFAULT, solver->has_limit ? PETSC_DEFAULT : limit) ||
        solve(solver, x, iterations, &outcome);
    PetscOptionsPop();
    PetscPopErrorHandler();
    if (is_broken) /* a PCMG cut short keeps vectors that it does not own, and would free them */
        solver->method = NULL;
    return is_broken ? PLUGIN_BROKEN : outcome;
}

/* Options for all solves are passed over, as they may be meant for another. */
void solver_find_unused(const plugin_solver *solver, char *list, size_t size) {
    PetscInt count = 0;
    char **names = NULL;
    if (PetscOptionsLeftGet(solver->options, &count, &names, NULL))
        return;
    for (PetscInt i = 0; i < count; i++) {
        PetscBool is_own = PETSC_FALSE;
        char option[PETSC_MAX_OPTION_NAME];
        snprintf(option, sizeof option, "-%s", names[i]);
        if (!PetscOptionsHasName(solver->own_options, NULL, option, &is_own) && is_own)
            snprintf(list + strlen(list), size - strlen(list), " %s", option);
    }
    PetscOptionsLeftRestore(solver->options, &count, &names, NULL);
}

/* Leaves an empty solver. */
static void clear(plugin_solver *solver) {
    KSPDestroy(&solver->method);
    VecDestroy(&solver->right);
    VecDestroy(&solver->unknowns);
    MatDestroy(&solver->matrix);
    MatDestroy(&solver->diagonal);
    MatDestroy(&solver->coarse_matrix);
    MatDestroy(&solver->prolongation);
    numbering_free(&solver->blocks);
    numbering_free(&solver->coarse);
    if (solver->options)
        PetscOptionsDestroy(&solver->options);
    if (solver->own_options)
        PetscOptionsDestroy(&solver->own_options);
}

void solver_release(plugin_solver *solver) {
    PetscBool is_too_late = PETSC_FALSE;
    if (!solver)
        return;
    solver->is_released = true;
    if (solver->is_shared)
        return;
    PetscFinalized(&is_too_late);
    if (!is_too_late)
        clear(solver);
    free(solver);
}

void solver_collect(void) {
    for (plugin_solver **link = &shared_solvers; *link;) {
        plugin_solver *solver = *link;
        bool is_garbage = solver->is_released;
        MPI_Allreduce(MPI_IN_PLACE, &is_garbage, 1, MPI_C_BOOL, MPI_LAND, job_ranks());
        if (is_garbage) {
            *link = solver->next;
            clear(solver);
            free(solver);
        } else {
            link = &solver->next;
        }
    }
}

void solver_destroy_all(void) {
    for (plugin_solver *solver = shared_solvers; solver; solver = solver->next)
        clear(solver);
}
