#include "problem/lambda.h"
#include "mesh/locator.h"
#include "problem/coefficient.h"

pwg_status lambda_describe(const pwg_space *space, pwg_index cell, arena *scratch,
                           lambda_view *view) {
    const int size = space->tensors.field_size;
    element local;
    PWG_TRY(mesh_check_cell(space->mesh, cell));
    PWG_TRY(space_element(space, cell, scratch, &local));
    PWG_TRY_AT(element_lambda_basis(&local, scratch, &view->basis), "cell %d", cell + 1);
    DENSE_NEW(scratch, view->gradient, view->basis.rows, local.size);
    DENSE_NEW(scratch, view->stiffness, local.size, local.size);
    for (pwg_index s = 0; s < local.body.count; s++)
        dense_add_product(element_simplex_measure(&local, s),
                          dense_columns(view->basis, s * size, size),
                          element_simplex_rows(&local, s, local.gradient), view->gradient);
    PWG_TRY(diffusion_add_energy(NULL, cell, &local, local.gradient, scratch, view->stiffness));
    dense_mirror(view->stiffness);
    return PWG_OK;
}

pwg_status lambda_evaluate(const pwg_space *space, pwg_index cell, const double *field, vec3 point,
                           arena *scratch, vec3 *value) {
    const reference *tensors = &space->tensors;
    const int size = tensors->component_size;
    const location where = locate_in_cell(space->mesh, cell, point);
    double *basis = NULL;
    ARENA_NEW(scratch, basis, size);
    polynomials_at(&tensors->recovered.family, where.xi, size, basis);
    field += (where.simplex - space->mesh->cell_parts.start[cell]) * tensors->field_size;
    for (int axis = 0; axis < tensors->dim; axis++)
        value->at[axis] = vector_dot(size, field + axis * size, basis);
    return PWG_OK;
}
