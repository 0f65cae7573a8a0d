/* A negative reaction or alpha can cancel the diffusion and leave the matrix singular. Round-off
 * then decides the sign of the last pivot, and if that is positive the residual does not tell: it
 * is small beside the terms of a huge solution. So the weakest mode is found, and weighed. */
#include "problem/singular.h"

#include <float.h>

/* A mode's energy relative to the diagonal. Singular matrices show up to about ten epsilons. */
static const double ROUND_OFF = 256 * DBL_EPSILON;

/* A scattered load has a share in every mode, far above this. */
static const double PROBE_REDUCTION = 1e-8;

/* What a block has on the diagonal before anything cancels, and about how much is negative. */
typedef struct block_weight {
    double whole, negative;
} block_weight;

/* The size of the cell's negative reaction, shared among its faces. */
static double negative_reaction(const pwg_system *system, pwg_index cell) {
    const dense samples =
        system->reaction ? coefficient_samples(system->reaction, cell) : (dense){0};
    double least = 0;
    for (int i = 0; i < samples.cols; i++)
        least = MIN(least, samples.at[i]);
    if (least == 0 || !space_owns(system->space, cell))
        return 0;
    const patch shape = mesh_cell_patch(system->space->mesh, cell);
    return -least * patch_measure(&shape) / jagged_row(&system->matrix.cliques, cell).count;
}

static double negative_part(const pwg_system *system, pwg_index clique) {
    if (clique < system->space->mesh->cell_count)
        return negative_reaction(system, clique);
    double least = 0;
    for (int i = 0; i < clique_size(&system->matrix, clique); i++)
        least = MIN(least, clique_row(&system->matrix, clique, i)[i]);
    return -least;
}

static bool has_negative_part(const pwg_system *system) {
    for (pwg_index clique = 0; clique < jagged_count(&system->matrix.cliques); clique++)
        if (negative_part(system, clique) > 0)
            return true;
    return false;
}

static void weigh_blocks(const pwg_system *system, block_weight *weights) {
    const block_matrix *matrix = &system->matrix;
    const int size = matrix->block_size;
    for (pwg_index clique = 0; clique < jagged_count(&matrix->cliques); clique++) {
        const index_span blocks = jagged_row(&matrix->cliques, clique);
        const double negative = negative_part(system, clique);
        for (int i = 0; i < clique_size(matrix, clique); i++)
            if (blocks.at[i / size] != NO_BLOCK) {
                weights[blocks.at[i / size]].whole += fabs(clique_row(matrix, clique, i)[i]) / size;
                weights[blocks.at[i / size]].negative += negative / size;
            }
    }
}

/* Scattered, so that no symmetry of the mesh hides a mode from it. */
static double probing_load(block_weight weight, pwg_size i) {
    return sqrt(weight.whole) * sin((double)(i + 1) * (double)(i + 1));
}

/* One step of inverse iteration: x = A^-1 b is close to the weakest mode if that stands apart, and
 * its energy is x.b. A high contrast makes a weak mode too, but not by cancelling. */
static pwg_status check_weakest_mode(const pwg_system *system, linear_solver *solver,
                                     arena *scratch) {
    const pwg_size count = block_matrix_size(&system->matrix), size = system->matrix.block_size;
    block_weight *weights = NULL;
    double *x = NULL, energy = 0, whole = 0, negative = 0;
    ARENA_NEW(scratch, weights, system->matrix.block_count);
    ARENA_NEW(scratch, x, count);
    weigh_blocks(system, weights);
    PWG_TRY(share_sum(system->space, (double *)weights, 2 * (pwg_size)system->matrix.block_count));
    for (pwg_size i = 0; i < count; i++)
        x[i] = probing_load(weights[i / size], i);
    PWG_TRY(solver->solve(solver, PROBE_REDUCTION, x));
    for (pwg_size i = 0; i < count; i++) {
        energy += probing_load(weights[i / size], i) * x[i];
        whole += weights[i / size].whole * x[i] * x[i];
        negative += weights[i / size].negative * x[i] * x[i];
    }
    PWG_CHECK(energy >= ROUND_OFF * whole || energy >= negative, PWG_ERR_SOLVER,
              "the system is singular to double precision: a negative reaction or alpha cancels "
              "the diffusion");
    return PWG_OK;
}

pwg_status system_check_regular(const pwg_system *system, linear_solver *solver) {
    double is_doubtful = has_negative_part(system);
    PWG_TRY(share_largest(system->space, &is_doubtful, 1));
    if (system->matrix.block_count == 0 || is_doubtful == 0)
        return PWG_OK;
    arena scratch = {0};
    const pwg_status status = check_weakest_mode(system, solver, &scratch);
    arena_free(&scratch);
    return status;
}
