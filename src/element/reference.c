#include "element/reference.h"

#include <string.h>

pwg_status reference_side_trace(const reference *tensors, int opposite, arena *storage,
                                dense *trace) {
    static const vec3 corners[4] = {{{0, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    const simplex side = simplex_side(&(simplex){.vertex = {0, 1, 2, 3}}, tensors->dim, opposite);
    const affine_map map = simplex_map(&side, tensors->dim - 1, corners);
    const quadrature *rule = &tensors->face.rule;
    dense points, values;
    DENSE_NEW(storage, points, tensors->dim, rule->count);
    DENSE_NEW(storage, values, tensors->component_size, rule->count);
    DENSE_NEW(storage, *trace, tensors->component_size, tensors->face_size);
    quadrature_map(rule, &map, points);
    polynomials_evaluate(&tensors->recovered.family, points, values);
    quadrature_project(rule, values, *trace);
    return PWG_OK;
}

/* The side opposite vertex i has |side| n = -d |simplex| grad(lambda_i), and the gradients of the
 * barycentric coordinates lambda sum to zero. So -(v0, div q) + <vb, q.n> is the sum over the axes
 * r of grad(xi_r) times a matrix that no geometry enters. */
static pwg_status make_weak_derivative(reference *tensors, arena *storage) {
    const int d = tensors->dim, rows = tensors->component_size, cols = reference_size(tensors);
    const int n0 = tensors->cell_size, nb = tensors->face_size;
    dense first_trace, trace;
    DENSE_NEW(storage, tensors->weak_derivative, d, rows * cols);
    PWG_TRY(reference_side_trace(tensors, 0, storage, &first_trace));
    for (int r = 0; r < d; r++) {
        const dense along = dense_view(dense_row(tensors->weak_derivative, r), rows, cols);
        PWG_TRY(reference_side_trace(tensors, r + 1, storage, &trace));
        dense_add(-1, dense_block(tensors->derivative[r], 0, 0, rows, n0), along);
        dense_add(d, first_trace, dense_columns(along, n0, nb));
        dense_add(-d, trace, dense_columns(along, n0 + (r + 1) * nb, nb));
    }
    return PWG_OK;
}

pwg_status reference_create(int dim, int degree, arena *storage, reference *tensors) {
    *tensors = (reference){.dim = dim,
                           .degree = degree,
                           .cell_size = polynomial_count(dim, degree),
                           .face_size = polynomial_count(dim - 1, degree + 1),
                           .component_size = polynomial_count(dim, degree + 1),
                           .field_size = dim * polynomial_count(dim, degree + 1),
                           .recovered_size = polynomial_count(dim, degree + 2)};
    PWG_TRY(basis_maker_create(dim, degree, storage, &tensors->cell));
    PWG_TRY(basis_maker_create(dim - 1, degree + 1, storage, &tensors->face));
    PWG_TRY(basis_maker_create(dim, degree + 2, storage, &tensors->recovered));
    for (int r = 0; r < dim; r++)
        PWG_TRY(quadrature_derivative(&tensors->recovered.rule, degree + 2, r, storage,
                                      &tensors->derivative[r]));
    return make_weak_derivative(tensors, storage);
}

pwg_status reference_weak_gradient(const reference *tensors, const affine_map *map,
                                   const pwg_index slot[4], arena *scratch, dense *gradient) {
    const int d = tensors->dim, n0 = tensors->cell_size, nb = tensors->face_size;
    vec3 dual[3];
    double *sides = NULL;
    affine_dual(map, dual);
    DENSE_NEW(scratch, *gradient, tensors->field_size, reference_size(tensors));
    ARENA_NEW(scratch, sides, (d + 1) * nb);
    dense_add_inner(1, dense_view((double *)dual, 3, 3), tensors->weak_derivative,
                    dense_view(gradient->at, d, tensors->weak_derivative.cols));
    for (int row = 0; row < gradient->rows; row++) {
        double *entries = dense_row(*gradient, row) + n0;
        memcpy(sides, entries, (size_t)((d + 1) * nb) * sizeof *sides);
        for (int i = 0; i <= d; i++)
            for (int j = 0; j < nb; j++)
                entries[slot[i] * nb + j] = sides[i * nb + j];
    }
    return PWG_OK;
}
