#include "linalg/cg.h"

pwg_status cg_create(const block_matrix *matrix, const analysis *plan, const coarse_space *space,
                     precision stored, cg_solver *solver) {
    *solver = (cg_solver){0};
    PWG_TRY(scaled_create(matrix, plan, stored, &solver->scaled));
    return coarse_level_create(matrix, &solver->scaled, space, &solver->coarse);
}

/* An unknown has a row of its diagonal block, about a dozen numbers in vectors and weights, and a
 * few doubles in the refinement. */
double cg_expected_bytes(const block_matrix *matrix, precision stored) {
    const double unknowns = (double)block_matrix_size(matrix);
    return (scaled_entry_count(matrix) + 12 * unknowns) * (double)precision_bytes(stored) +
           (matrix->block_size + 6) * unknowns * sizeof(double);
}

size_t cg_bytes(const cg_solver *solver) {
    return scaled_bytes(&solver->scaled) + coarse_level_bytes(&solver->coarse, &solver->scaled);
}

void cg_free(cg_solver *solver) {
    scaled_free(&solver->scaled);
    coarse_level_free(&solver->coarse);
}
