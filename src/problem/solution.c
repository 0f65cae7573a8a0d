/* The life of a solution, and the totals that need no recovery. */
#include "problem/solution.h"

#include <string.h>

static pwg_status allocate(pwg_solution *solution, pwg_size local_total) {
    const pwg_index cell_count = solution->space->mesh->cell_count;
    PWG_NEW(solution->levels, cell_count);
    if (solution->space->share)
        PWG_NEW(solution->recovered_cells, cell_count);
    PWG_NEW(solution->differences, local_total);
    return PWG_OK;
}

static pwg_status create(const pwg_space *space, pwg_size local_total, pwg_solution **solution) {
    pwg_solution *made = NULL;
    PWG_NEW(made, 1);
    made->space = space_retain(space);
    const pwg_status status = allocate(made, local_total);
    if (status == PWG_OK)
        *solution = made;
    else
        pwg_solution_release(made);
    return status;
}

pwg_status solution_create(const pwg_space *space, pwg_solution **solution) {
    return create(space, space_local_start(space, space->mesh->cell_count), solution);
}

pwg_status solution_create_own(const pwg_space *space, pwg_solution **solution) {
    return create(space, space_own_start(space, space->mesh->cell_count), solution);
}

pwg_status solution_complete(pwg_solution *solution) {
    const pwg_space *space = solution->space;
    const pwg_size total = space_local_start(space, space->mesh->cell_count);
    double *whole = NULL;
    if (!space->share)
        return PWG_OK;
    PWG_NEW(whole, total);
    for (pwg_index i = 0; i < space->share->cells.count; i++) {
        const pwg_index cell = space->share->cells.at[i];
        memcpy(whole + space_local_start(space, cell), solution_own_differences(solution, cell),
               (size_t)space_local_size(space, cell) * sizeof *whole);
    }
    free(solution->differences);
    solution->differences = whole;
    PWG_TRY(share_sum(space, whole, total));
    return kept_source_complete(space, &solution->kept.source);
}

pwg_solution *solution_retain(const pwg_solution *solution) {
    reference_add(&solution->references);
    return (pwg_solution *)solution;
}

void pwg_solution_release(pwg_solution *solution) {
    if (!solution || !reference_drop(&solution->references))
        return;
    coefficient_release(solution->diffusion);
    coefficient_release(solution->reaction);
    kept_problem_free(&solution->kept);
    free(solution->levels);
    free(solution->differences);
    free(solution->outflows);
    free(solution->net_source);
    free(solution->recovered);
    for (pwg_index c = 0; solution->recovered_cells && c < solution->space->mesh->cell_count; c++)
        free(solution->recovered_cells[c]);
    free((void *)solution->recovered_cells);
    pwg_space_release(solution->space);
    free(solution);
}

const pwg_space *pwg_solution_space(const pwg_solution *solution) {
    return solution ? solution->space : NULL;
}

pwg_size pwg_solution_unknowns(const pwg_solution *solution) {
    return solution ? solution->unknowns : 0;
}

const char *pwg_solution_solver(const pwg_solution *solution) {
    return solution ? solution->solver : NULL;
}

const char *pwg_solution_warning(const pwg_solution *solution) {
    return solution && solution->warning[0] ? solution->warning : NULL;
}

double pwg_solution_residual(const pwg_solution *solution) {
    return solution ? solution->residual : 0;
}

double pwg_solution_time(const pwg_solution *solution) {
    return solution && solution->has_time ? solution->time : NAN;
}

pwg_size pwg_solution_iterations(const pwg_solution *solution) {
    return solution ? solution->iterations : 0;
}

double pwg_solution_operations(const pwg_solution *solution) {
    return solution ? solution->operations : 0;
}

double pwg_solution_seconds(const pwg_solution *solution, pwg_stage stage) {
    return solution && (unsigned)stage <= PWG_STAGE_SOLVE ? solution->seconds[stage] : 0;
}

/* Counts the recovered fields too, which most solutions come to have. */
size_t pwg_solution_bytes(const pwg_solution *solution) {
    if (!solution)
        return 0;
    const pwg_space *space = solution->space;
    const pwg_size per_simplex = space->tensors.recovered_size + 2 * space->tensors.field_size;
    const pwg_size numbers = space_local_start(space, space->mesh->cell_count) +
                             per_simplex * space->mesh->cell_parts.simplices.count;
    return sizeof *solution + (size_t)numbers * sizeof(double) +
           kept_problem_bytes(&solution->kept);
}

pwg_status pwg_solution_integral(const pwg_solution *solution, const char *region,
                                 double *integral) {
    PWG_REQUIRE(solution, integral);
    const pwg_mesh *mesh = solution->space->mesh;
    const mesh_group *group = NULL;
    if (region)
        PWG_TRY(groups_find(&mesh->regions, "region", region, &group));
    long double sum = 0;
    for (pwg_index i = 0; i < (group ? group->members.count : mesh->cell_count); i++) {
        const pwg_index cell = group ? group->members.at[i] : i;
        const patch shape = mesh_cell_patch(mesh, cell);
        sum += patch_measure(&shape) * solution_mean(solution, cell);
    }
    *integral = (double)sum;
    return PWG_OK;
}

static double outflow(const pwg_solution *solution, pwg_index cell, pwg_index face) {
    const jagged *faces = &solution->space->mesh->cell_faces;
    return solution
        ->outflows[jagged_start(faces, cell) + index_find(jagged_row(faces, cell), face)];
}

static pwg_status check_solved(const pwg_solution *solution) {
    PWG_CHECK(solution->outflows, PWG_ERR_ARGUMENT,
              "a projection solves no problem, so it has no conservative flux");
    return PWG_OK;
}

pwg_status pwg_solution_flux(const pwg_solution *solution, const char *boundary, double *flux) {
    PWG_REQUIRE(solution, flux);
    const pwg_mesh *mesh = solution->space->mesh;
    const mesh_group *group = NULL;
    PWG_TRY(check_solved(solution));
    if (boundary)
        PWG_TRY(groups_find(&mesh->boundaries, "boundary", boundary, &group));
    long double sum = 0;
    for (pwg_index i = 0; i < (group ? group->members.count : mesh->face_count); i++) {
        const pwg_index face = group ? group->members.at[i] : i;
        if (mesh_on_boundary(mesh, face))
            sum += outflow(solution, mesh->sides.at[face].cell[0], face);
    }
    *flux = (double)sum;
    return PWG_OK;
}

/* Each face gets one flux, the mean of what its two cells see: with its own fluxes a cell would
 * balance however badly the system was solved. */
pwg_status pwg_solution_balance(const pwg_solution *solution, double *defect) {
    PWG_REQUIRE(solution, defect);
    const pwg_mesh *mesh = solution->space->mesh;
    double worst = 0, largest = solution->flux_floor;
    PWG_TRY(check_solved(solution));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        const index_span faces = jagged_row(&mesh->cell_faces, cell);
        double net = solution->net_source[cell];
        for (pwg_index f = 0; f < faces.count; f++) {
            const pwg_index other = mesh_neighbour(mesh, cell, faces.at[f]);
            const double own = outflow(solution, cell, faces.at[f]);
            const double flux =
                other == NO_CELL ? own : (own - outflow(solution, other, faces.at[f])) / 2;
            net -= flux;
            largest = fmax(largest, fabs(flux));
        }
        worst = fmax(worst, fabs(net));
    }
    *defect = worst == 0 ? 0 : worst / largest;
    return PWG_OK;
}
