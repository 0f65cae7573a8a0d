#include "linalg/petsc.h"
#include "base/progress.h"
#include "cluster/ranks.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* "auto" gives up sooner, as it can factor instead. */
enum { MOST_ITERATIONS = 4000, AUTOMATIC_ITERATIONS = 600 };

/* PETSc serves one thread at a time. */
static pthread_mutex_t petsc_lock = PTHREAD_MUTEX_INITIALIZER;

typedef struct petsc_solver {
    linear_solver base;
    linear_system system;
    const plugin_table *plugin;
    plugin_solver *inner; /* NULL if a set-up has failed, or a solve has broken it */
    char *asked;
    bool factors;
} petsc_solver;

static pwg_status check_ranks(const petsc_solver *solver) {
    return solver->system.is_shared ? ranks_check() : PWG_OK;
}

/* Ends a call of the plug-in. */
static pwg_status unlock(const petsc_solver *solver, plugin_outcome outcome) {
    if (outcome == PLUGIN_NOT_DEFINITE)
        status_format("the system is not positive definite: a reaction or alpha is too negative, "
                      "or a contrast, an anisotropy or a cell's thinness is beyond double "
                      "precision");
    else if (outcome != PLUGIN_DONE)
        status_format("PETSc failed: %s%s", solver->plugin->message(),
                      outcome == PLUGIN_DIVERGED && !solver->factors ? "; try solver = \"direct\""
                                                                     : "");
    pthread_mutex_unlock(&petsc_lock);
    if (outcome == PLUGIN_BROKEN && solver->system.is_shared)
        ranks_doubt();
    return outcome == PLUGIN_DONE ? PWG_OK : PWG_ERR_SOLVER;
}

static void release_inner(petsc_solver *solver) {
    pthread_mutex_lock(&petsc_lock);
    solver->plugin->release(solver->inner);
    pthread_mutex_unlock(&petsc_lock);
    solver->inner = NULL;
}

static pwg_status create_inner(petsc_solver *solver, coarse_space *space, block_matrix *coarse) {
    const linear_system *system = &solver->system;
    const char *options = solver->asked + strcspn(solver->asked, " ");
    plugin_system given = {system->is_shared, options, system->matrix, NULL, NULL, clique_multiply};
    if (!solver->factors) {
        PWG_TRY(system->make_coarse_space(system->owner, space));
        PWG_TRY(coarse_matrix_create(system->matrix, space, coarse));
        given.space = space;
        given.coarse_matrix = coarse;
    }
    PWG_TRY(check_ranks(solver));
    pthread_mutex_lock(&petsc_lock);
    return unlock(solver, solver->plugin->create(&given, &solver->inner));
}

static pwg_status set_up(linear_solver *base, const atomic_bool *abandoned) {
    (void)abandoned;
    petsc_solver *solver = (petsc_solver *)base;
    coarse_space space = {0};
    block_matrix coarse = {0};
    if (solver->system.matrix->block_count == 0)
        return PWG_OK;
    progress_stage(solver->factors ? "factoring" : "preconditioning");
    const pwg_status status = create_inner(solver, &space, &coarse);
    coarse_space_free(&space);
    block_matrix_free(&coarse);
    if (status != PWG_OK)
        release_inner(solver);
    return status;
}

/* Some options are read only in a solve. */
static void note_unused_options(petsc_solver *solver) {
    char list[96] = "";
    solver->plugin->find_unused(solver->inner, list, sizeof list);
    if (list[0])
        snprintf(solver->base.warning, sizeof solver->base.warning, "PETSc did not use%s", list);
}

static pwg_status solve(linear_solver *base, double reduction, double *x) {
    petsc_solver *solver = (petsc_solver *)base;
    const bool may_factor = base->automatic && !solver->factors;
    if (!solver->inner)
        PWG_TRY(set_up(base, NULL));
    PWG_TRY(check_ranks(solver));
    pthread_mutex_lock(&petsc_lock);
    const plugin_outcome outcome = solver->plugin->solve(
        solver->inner, reduction, may_factor ? AUTOMATIC_ITERATIONS : MOST_ITERATIONS, x,
        &base->iterations);
    if (outcome == PLUGIN_DONE)
        note_unused_options(solver);
    const pwg_status status = unlock(solver, outcome);
    if (outcome == PLUGIN_BROKEN)
        release_inner(solver);
    if (outcome == PLUGIN_DIVERGED && may_factor) {
        release_inner(solver);
        solver->factors = true;
        return solve(base, reduction, x);
    }
    PWG_TRY(status);
    return solver->system.is_shared
               ? ranks_reduce(REDUCE_SUM, x, block_matrix_size(solver->system.matrix))
               : PWG_OK;
}

static void destroy(linear_solver *base) {
    petsc_solver *solver = (petsc_solver *)base;
    release_inner(solver);
    free(solver->asked);
    free(solver);
}

pwg_status petsc_solver_create(const char *name, const linear_system *system,
                               linear_solver **solver) {
    const plugin_table *plugin = NULL;
    petsc_solver *made = NULL;
    int rank = 0, size = 0;
    PWG_TRY(plugin_start(false, &rank, &size, &plugin));
    PWG_NEW(made, 1);
    *made = (petsc_solver){.system = *system, .plugin = plugin};
    made->factors = strcmp(name, "direct") == 0;
    const pwg_status status = memory_copy_text(name, &made->asked);
    made->base = (linear_solver){.name = "petsc",
                                 .asked = made->asked,
                                 .automatic = strcmp(name, "auto") == 0,
                                 .bytes = 2 * block_matrix_bytes(system->matrix), /* roughly */
                                 .long_set_up = true,
                                 .is_customized = strchr(name, ' ') || getenv("PETSC_OPTIONS"),
                                 .set_up = set_up,
                                 .solve = solve,
                                 .destroy = destroy};
    if (status == PWG_OK)
        *solver = &made->base;
    else
        destroy(&made->base);
    return status;
}
