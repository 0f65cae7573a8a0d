/* Builds the system: cell matrices on all threads, each condensed to its faces at once. */
#include "base/parallel.h"
#include "base/progress.h"
#include "problem/sweep.h"
#include "problem/system.h"

#include <stdio.h>
#include <string.h>

/* Congruent cells share this too, where the diffusion is one number on the cell. */
static pwg_status add_diffusion(const pwg_system *system, pwg_index cell, const element *local,
                                arena *scratch, dense matrix) {
    const coefficient *diffusion = system->diffusion;
    const cell_class *same = congruence_find(&system->space->shared, cell);
    if (!same || (diffusion && (diffusion->pointwise || diffusion->rows > 1)))
        return diffusion_add_energy(diffusion, cell, local, local->gradient, scratch, matrix);
    dense_add(diffusion ? coefficient_samples(diffusion, cell).at[0] : 1, same->stiffness, matrix);
    return PWG_OK;
}

/* Adds (c u0, v0) to the cell's matrix. Its first row is the reaction's effect on the constant. */
static pwg_status add_reaction(const pwg_system *system, pwg_index cell, const element *local,
                               arena *scratch, dense matrix) {
    const coefficient *reaction = system->reaction;
    const double *samples = coefficient_samples(reaction, cell).at;
    dense mass;
    DENSE_NEW(scratch, mass, local->basis.size, local->basis.size);
    if (reaction->pointwise)
        PWG_TRY(basis_add_mass(&local->basis, &reaction->rule, samples, scratch, mass));
    for (int i = 0; !reaction->pointwise && i < mass.rows; i++)
        dense_row(mass, i)[i] = samples[0] * local->basis.measure;
    dense_add(1, mass, matrix);
    memcpy(system->sinks + space_own_start(system->space, cell), mass.at,
           (size_t)mass.cols * sizeof *mass.at);
    return PWG_OK;
}

/* Eliminates the cell unknowns: K_bb <- K_bb - K_b0 K_00^-1 K_0b. */
static pwg_status condense(const pwg_system *system, pwg_index cell, dense matrix) {
    const int inner = system->space->tensors.cell_size, outer = matrix.cols - inner;
    const dense coupling = dense_block(matrix, 0, inner, inner, outer);
    const dense schur = dense_block(matrix, inner, inner, outer, outer);
    PWG_CHECK(dense_cholesky(dense_rows(matrix, 0, inner)) == 0, PWG_ERR_DATA,
              "cell %d: its matrix is not positive definite; %s", cell + 1,
              system->reaction ? "the reaction is too negative"
                               : "the diffusion or its size is beyond double precision");
    dense_add_symmetric(-1, coupling, coupling, schur);
    memcpy(system_interior(system, cell).at, matrix.at,
           (size_t)(inner * matrix.cols) * sizeof *matrix.at);
    clique_set(&system->matrix, cell, schur);
    if (system->sinks)
        system_condense(system, cell, system->sinks + space_own_start(system->space, cell));
    return PWG_OK;
}

static pwg_status assemble_cell(void *context, pwg_index cell, arena *scratch) {
    const pwg_system *system = context;
    element local;
    dense matrix;
    PWG_TRY(space_element(system->space, cell, scratch, &local));
    DENSE_NEW(scratch, matrix, local.size, local.size);
    system->matrix.centres[cell] = patch_centroid(&local.body);
    PWG_TRY(add_diffusion(system, cell, &local, scratch, matrix));
    if (system->reaction)
        PWG_TRY(add_reaction(system, cell, &local, scratch, matrix));
    return condense(system, cell, matrix);
}

static pwg_status number_faces(pwg_system *system, const boundary_layout *layout) {
    const pwg_mesh *mesh = system->space->mesh;
    block_matrix *matrix = &system->matrix;
    matrix->block_size = system->space->tensors.face_size;
    PWG_NEW(system->kind_of_face, mesh->face_count);
    PWG_NEW(system->block_of_face, mesh->face_count);
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        const condition_kind kind = system->kind_of_face[face] = layout->kind_of_face[face];
        system->block_of_face[face] = kind == DIRICHLET ? NO_BLOCK : matrix->block_count++;
        if (kind == ROBIN)
            LIST_PUSH(system->robin_faces, face);
    }
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        const index_span faces = jagged_row(&mesh->cell_faces, cell);
        for (pwg_index f = 0; space_owns(system->space, cell) && f < faces.count; f++)
            LIST_PUSH(matrix->cliques.items, system->block_of_face[faces.at[f]]);
        PWG_TRY(jagged_end_row(&matrix->cliques));
    }
    for (pwg_index r = 0; r < system->robin_faces.count; r++) {
        if (space_owns_face(system->space, system->robin_faces.at[r]))
            LIST_PUSH(matrix->cliques.items, system->block_of_face[system->robin_faces.at[r]]);
        PWG_TRY(jagged_end_row(&matrix->cliques));
    }
    return PWG_OK;
}

/* (alpha ub, vb) on each Robin face, in their order. */
typedef struct robin_masses {
    pwg_system *system;
    pwg_index *slot_of_face;
    double *values;
} robin_masses;

static dense robin_mass(const robin_masses *masses, pwg_size slot) {
    const int size = masses->system->matrix.block_size;
    return dense_view(masses->values + slot * size * size, size, size);
}

static pwg_status integrate_alpha(void *context, pwg_index face, const sample_site *site,
                                  dense alpha, arena *scratch) {
    const robin_masses *masses = context;
    patch_basis basis;
    PWG_TRY(basis_create(&masses->system->space->tensors.face, &site->shape, &site->shape, scratch,
                         &basis));
    kept_datum_take(&masses->system->alpha, face, site, alpha);
    return basis_add_mass(&basis, site->rule, alpha.at, scratch,
                          robin_mass(masses, masses->slot_of_face[face]));
}

static pwg_status find_robin_masses(const pwg_problem *problem, const boundary_layout *layout,
                                    arena *scratch, robin_masses *masses) {
    const pwg_system *system = masses->system;
    const pwg_space *space = system->space;
    const int size = system->matrix.block_size;
    data_rules rules;
    PWG_TRY(space_data_rules(space, space_quadrature_degree(space, problem->quadrature), scratch,
                             &rules));
    if (system->robin_faces.count > 0)
        PWG_TRY(kept_datum_create(space, &rules.face, &masses->system->alpha));
    ARENA_NEW(scratch, masses->slot_of_face, space->mesh->face_count);
    ARENA_NEW(scratch, masses->values, (pwg_size)system->robin_faces.count * size * size);
    for (pwg_index r = 0; r < system->robin_faces.count; r++)
        masses->slot_of_face[system->robin_faces.at[r]] = r;
    for (pwg_index c = 0; c < problem->conditions.count; c++) {
        const condition *own = &problem->conditions.at[c];
        char label[sizeof own->label + 16];
        sampler alpha;
        if (own->kind != ROBIN)
            continue;
        snprintf(label, sizeof label, "alpha of %s", own->label);
        PWG_TRY(sampler_create(label, own->alpha, space->mesh, scratch, &alpha));
        PWG_TRY(sweep_run(
            &(sweep){&rules.face, &layout->faces[c], 1, &alpha, integrate_alpha, masses, 0}));
    }
    return PWG_OK;
}

static pwg_status assemble(const pwg_problem *problem, arena *scratch, pwg_system *system) {
    const pwg_space *space = system->space;
    const pwg_index cell_count = space->mesh->cell_count;
    const pwg_size local_total = space_own_start(space, cell_count);
    boundary_layout layout;
    robin_masses masses = {.system = system};
    system->stamp = share_stamp(space);
    progress_stage("assembling");
    PWG_TRY(problem_lay_out(problem, space->mesh, scratch, &layout));
    PWG_TRY(coefficient_of_diffusion(space, problem, &system->diffusion));
    PWG_TRY(coefficient_of_reaction(space, problem, &system->reaction));
    PWG_TRY(number_faces(system, &layout));
    PWG_TRY(find_robin_masses(problem, &layout, scratch, &masses));
    PWG_TRY(floating_find(system, masses.values, scratch));

    PWG_TRY(block_matrix_allocate(&system->matrix));
    PWG_NEW(system->matrix.centres, cell_count);
    system->matrix.centre_count = cell_count;
    PWG_NEW(system->interiors, local_total * space->tensors.cell_size);
    if (system->reaction)
        PWG_NEW(system->sinks, local_total);
    PWG_TRY(share_for_cells(space, space->grain, assemble_cell, system));
    for (pwg_index r = 0; r < system->robin_faces.count; r++)
        if (space_owns_face(space, system->robin_faces.at[r]))
            clique_set(&system->matrix, cell_count + r, robin_mass(&masses, r));
    return floating_pin(system, scratch);
}

pwg_status pwg_system_assemble(const pwg_space *space, const pwg_problem *problem,
                               pwg_system **system) {
    PWG_REQUIRE(space, problem, system);
    const double start = clock_seconds();
    pwg_system *made = NULL;
    arena scratch = {0};
    PWG_NEW(made, 1);
    made->space = space_retain(space);
    pwg_status status = share_begin(space, "assembling", problem, "");
    if (status == PWG_OK)
        status = share_end(space, assemble(problem, &scratch, made));
    arena_free(&scratch);
    made->assemble_seconds = clock_seconds() - start;
    if (status == PWG_OK)
        *system = made;
    else
        pwg_system_release(made);
    return status;
}

void pwg_system_release(pwg_system *system) {
    if (!system || !reference_drop(&system->references))
        return;
    if (system->solver)
        system->solver->destroy(system->solver);
    coefficient_release(system->diffusion);
    coefficient_release(system->reaction);
    free(system->kind_of_face);
    free(system->block_of_face);
    free(system->robin_faces.at);
    kept_datum_free(&system->alpha);
    block_matrix_free(&system->matrix);
    free(system->interiors);
    free(system->sinks);
    free(system->floating_of_cell);
    pwg_space_release(system->space);
    free(system);
}

pwg_size pwg_system_unknowns(const pwg_system *system) {
    return system ? block_matrix_size(&system->matrix) : 0;
}

size_t pwg_system_bytes(const pwg_system *system) {
    if (!system)
        return 0;
    const pwg_space *space = system->space;
    const pwg_size interiors =
        space_own_start(space, space->mesh->cell_count) * space->tensors.cell_size;
    return (size_t)interiors * sizeof(double) + block_matrix_bytes(&system->matrix) +
           coefficient_bytes(system->diffusion) + coefficient_bytes(system->reaction) +
           (system->solver ? system->solver->bytes : 0);
}
