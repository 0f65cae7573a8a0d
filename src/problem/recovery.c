/* u*, the weak gradient and the flux as polynomials on each simplex, and their values at points. */
#include "base/parallel.h"
#include "base/progress.h"
#include "mesh/locator.h"
#include "problem/share.h"
#include "problem/solution.h"

enum { MOST_POLYNOMIALS = 84 }; /* of degree k + 2, at the highest k */

pwg_status solution_recover_cell(const pwg_solution *solution, pwg_index cell, const element *local,
                                 arena *scratch, recovered_fields fields) {
    const double *differences = solution_differences(solution, cell);
    const dense gradient = dense_view(fields.gradient, local->gradient.rows, 1);
    for (int i = 0; i < gradient.rows; i++)
        gradient.at[i] += vector_dot(local->size, dense_row(local->gradient, i), differences);
    potentials candidates;
    PWG_TRY(space_potentials(solution->space, cell, scratch, &candidates));
    PWG_TRY(recover_potential(&candidates, fields.gradient, solution_mean(solution, cell), scratch,
                              fields.value));
    if (!fields.flux)
        return PWG_OK;
    const dense flux = dense_view(fields.flux, gradient.rows, 1);
    const coefficient *diffusion = solution->diffusion;
    PWG_TRY(diffusion_apply(diffusion, cell, local, gradient, scratch, flux));
    dense_scale(-1, flux);
    const bool leaves_lambda = diffusion && (diffusion->pointwise || diffusion->rows > 1);
    return leaves_lambda ? element_project(local, scratch, flux) : PWG_OK;
}

static pwg_size size_on_simplex(const pwg_space *space) {
    return space->tensors.recovered_size + 2 * space->tensors.field_size;
}

/* `all` holds the fields of `count` simplices. */
static recovered_fields fields_in(const pwg_space *space, double *all, pwg_size count, pwg_size s) {
    const reference *tensors = &space->tensors;
    double *gradients = all + count * tensors->recovered_size;
    return (recovered_fields){all + s * tensors->recovered_size,
                              gradients + s * tensors->field_size,
                              gradients + (count + s) * tensors->field_size};
}

typedef struct recovering {
    const pwg_solution *solution;
    double *all;
} recovering;

static pwg_status recover_cell(void *context, pwg_index cell, arena *scratch) {
    const recovering *work = context;
    const pwg_space *space = work->solution->space;
    element local;
    PWG_TRY(space_element(space, cell, scratch, &local));
    return solution_recover_cell(work->solution, cell, &local, scratch,
                                 fields_in(space, work->all,
                                           space->mesh->cell_parts.simplices.count,
                                           space->mesh->cell_parts.start[cell]));
}

pwg_status solution_recover(const pwg_solution *solution) {
    if (solution->recovered)
        return PWG_OK;
    const pwg_space *space = solution->space;
    recovering work = {.solution = solution};
    double *none = NULL;
    PWG_NEW(work.all, (pwg_size)space->mesh->cell_parts.simplices.count * size_on_simplex(space));
    progress_stage("recovering the fields");
    const pwg_status status =
        parallel_for(space->mesh->cell_count, space->grain, recover_cell, &work);
    if (status != PWG_OK ||
        !atomic_compare_exchange_strong(&((pwg_solution *)solution)->recovered, &none, work.all))
        free(work.all);
    return status;
}

static pwg_status recover_single(void *context, pwg_index cell, arena *scratch) {
    const pwg_solution *solution = context;
    const pwg_space *space = solution->space;
    if (solution->recovered || solution->recovered_cells[cell])
        return PWG_OK;
    double *own = NULL, *none = NULL;
    element local;
    PWG_TRY(space_element(space, cell, scratch, &local));
    PWG_NEW(own, local.body.count * size_on_simplex(space));
    const pwg_status status = solution_recover_cell(solution, cell, &local, scratch,
                                                    fields_in(space, own, local.body.count, 0));
    if (status != PWG_OK ||
        !atomic_compare_exchange_strong(&solution->recovered_cells[cell], &none, own))
        free(own);
    return status;
}

pwg_status solution_recover_own(const pwg_solution *solution) {
    const pwg_space *space = solution->space;
    if (!space->share)
        return solution_recover(solution);
    progress_stage("recovering the fields");
    return share_for_cells(space, space->grain, recover_single, (void *)solution);
}

pwg_status solution_prepare_samples(const pwg_solution *solution) {
    return solution->space->share ? PWG_OK : solution_recover(solution);
}

static pwg_index cell_of_simplex(const pwg_mesh *mesh, pwg_index s) {
    pwg_index low = 0;
    for (pwg_index high = mesh->cell_count; high - low > 1;) {
        const pwg_index middle = low + (high - low) / 2;
        *(mesh->cell_parts.start[middle] <= s ? &low : &high) = middle;
    }
    return low;
}

static pwg_status recover_around(const pwg_solution *solution, pwg_index s) {
    if (solution->recovered)
        return PWG_OK;
    arena scratch = {0};
    const pwg_status status =
        recover_single((void *)solution, cell_of_simplex(solution->space->mesh, s), &scratch);
    arena_free(&scratch);
    return status;
}

recovered_fields solution_fields(const pwg_solution *solution, pwg_index s) {
    const pwg_space *space = solution->space;
    const subdivision *parts = &space->mesh->cell_parts;
    if (solution->recovered)
        return fields_in(space, solution->recovered, parts->simplices.count, s);
    const pwg_index cell = cell_of_simplex(space->mesh, s);
    return fields_in(space, solution->recovered_cells[cell],
                     parts->start[cell + 1] - parts->start[cell], s - parts->start[cell]);
}

static void evaluate_at(const pwg_solution *solution, location where, double *value,
                        double *gradient, double *flux) {
    const reference *tensors = &solution->space->tensors;
    const recovered_fields fields = solution_fields(solution, where.simplex);
    const int size = tensors->component_size;
    double basis[MOST_POLYNOMIALS];
    polynomials_at(&tensors->recovered.family, where.xi, tensors->recovered_size, basis);
    if (value)
        *value = vector_dot(tensors->recovered_size, fields.value, basis);
    for (int axis = 0; axis < 3; axis++) {
        const bool exists = axis < tensors->dim;
        if (gradient)
            gradient[axis] = exists ? vector_dot(size, fields.gradient + axis * size, basis) : 0;
        if (flux)
            flux[axis] = exists ? vector_dot(size, fields.flux + axis * size, basis) : 0;
    }
}

pwg_status solution_sample(const pwg_solution *solution, const sample_site *site, arena *scratch,
                           double *values) {
    const pwg_mesh *mesh = solution->space->mesh;
    const reference *tensors = &solution->space->tensors;
    const quadrature *rule = site->rule;
    PWG_TRY(recover_single((void *)solution, site->cell, scratch));
    if (rule->dim < mesh->dim) {
        for (int i = 0; i < site->points.cols; i++)
            evaluate_at(solution, locate_in_cell(mesh, site->cell, site_point(site, i)), &values[i],
                        NULL, NULL);
        return PWG_OK;
    }
    dense basis = rule->values;
    if (basis.rows < tensors->recovered_size) { /* the rule is that of a lower degree */
        DENSE_NEW(scratch, basis, tensors->recovered_size, rule->count);
        polynomials_evaluate(&tensors->recovered.family, rule->points, basis);
    }
    const recovered_fields fields = solution_fields(solution, mesh->cell_parts.start[site->cell]);
    dense_add_product(1, dense_view(fields.value, site->shape.count, tensors->recovered_size),
                      dense_rows(basis, 0, tensors->recovered_size),
                      dense_view(values, site->shape.count, rule->count));
    return PWG_OK;
}

pwg_status pwg_solution_probe(const pwg_solution *solution, const double point[3], int *inside,
                              double *value, double gradient[3], double flux[3]) {
    PWG_REQUIRE(solution, point, inside);
    const vec3 at = {{point[0], point[1], solution->space->mesh->dim == 3 ? point[2] : 0}};
    const locator *index = NULL;
    PWG_TRY(space_locator(solution->space, &index));
    PWG_TRY(solution_prepare_samples(solution));
    const location where = locator_find(index, at);
    if (where.simplex >= 0)
        PWG_TRY(recover_around(solution, where.simplex));
    *inside = where.simplex >= 0;
    if (*inside)
        evaluate_at(solution, where, value, gradient, flux);
    return PWG_OK;
}
