/* The weak gradient of v is the sub-mesh gradient of the sub-mesh function x of least energy whose
 * projections onto the cell and the faces are v. With the constant taken out, those conditions read
 * L'x = D v, where D v is v with the cell's mean subtracted from each face and itself dropped. So,
 * with the sub-mesh stiffness U'U,
 *
 *     W = U'^-1 L,    M = W'W,    x = U^-1 W M^-1 D v.
 *
 * W is `half_solved`, and `compliance` is the Cholesky factor of M. */
#include "element/element.h"

static const double ILL_CONDITIONED = 1e3;

/* Puts the part of the projection onto `basis` that one of its simplices makes. */
static void add_projection(const patch_basis *basis, pwg_index piece, dense rows, int column) {
    dense_add_transpose(basis->shares[piece], basis_piece(basis, piece),
                        dense_columns(rows, column, basis->size));
}

/* The sides of the cell's simplices that lie in one face, and the simplex and side of each. */
typedef struct face_cut {
    simplex *sides;
    pwg_index *owners;
} face_cut;

static pwg_status add_face_projection(const element *cell, const cell_shape *shape, pwg_index f,
                                      const face_cut *room, arena *scratch, dense loads) {
    const int d = cell->tensors->dim;
    patch cut = {d - 1, 0, room->sides, cell->body.points};
    for (pwg_index s = 0; s < cell->body.count; s++)
        for (int i = 0; i <= d; i++)
            if (cell->body.simplices[s].face[i] == f) {
                room->sides[cut.count] = simplex_side(&cell->body.simplices[s], d, i);
                room->owners[cut.count++] = 4 * s + i;
            }
    patch_basis basis;
    PWG_CHECK(cut.count > 0, PWG_ERR_MESH, "no simplex lies on its face %d", f + 1);
    PWG_TRY(basis_create(&cell->tensors->face, &shape->faces[f], &cut, scratch, &basis));
    for (pwg_index t = 0; t < cut.count; t++)
        add_projection(
            &basis, t,
            submesh_side_rows(&cell->sub, room->owners[t] / 4, room->owners[t] % 4, loads),
            cell->basis.size + f * basis.size);
    return PWG_OK;
}

/* Builds L, and D as `differences`. */
static pwg_status make_conditions(const element *cell, const cell_shape *shape, arena *scratch,
                                  dense *loads, dense *differences) {
    dense projections;
    face_cut room;
    DENSE_NEW(scratch, projections, cell->sub.stiffness.rows, cell->size);
    DENSE_NEW(scratch, *differences, cell->size - 1, cell->size);
    ARENA_NEW(scratch, room.sides, 4 * cell->body.count);
    ARENA_NEW(scratch, room.owners, 4 * cell->body.count);
    for (pwg_index s = 0; s < cell->body.count; s++)
        add_projection(&cell->basis, s, submesh_cell_rows(&cell->sub, s, projections), 0);
    for (int j = 1; j < cell->size; j++)
        dense_row(*differences, j - 1)[j] = 1;
    for (pwg_index f = 0; f < shape->face_count; f++) {
        const int mean = cell->basis.size + f * cell->tensors->face_size;
        PWG_TRY(add_face_projection(cell, shape, f, &room, scratch, projections));
        for (pwg_index s = 0; s < cell->body.count; s++)
            submesh_cell_rows(&cell->sub, s, projections).at[mean] = -cell->basis.shares[s];
        dense_row(*differences, mean - 1)[0] = -1;
    }
    *loads = dense_columns(projections, 1, cell->size - 1);
    return PWG_OK;
}

/* x += alpha W M^-1 y, which overwrites y */
static void add_extension(const element *cell, double alpha, dense y, dense x) {
    dense_solve_lower(cell->compliance, y);
    dense_solve_upper(cell->compliance, y);
    dense_add_product(alpha, cell->half_solved, y, x);
}

/* The largest M_jj (M^-1)_jj, from M^-1 D: a condition number that tiny faces do not inflate. */
static double condition_of(const double *diagonal, dense solved) {
    double largest = 0;
    for (int j = 0; j < solved.rows; j++)
        largest = MAX(largest, diagonal[j] * dense_row(solved, j)[j + 1]);
    return largest;
}

/* On a thin cell x misses its conditions by round-off times the square of the aspect ratio. This
 * adds the extension of what is missing. */
static pwg_status refine_extension(const element *cell, const cell_shape *shape, arena *scratch,
                                   dense x) {
    dense loads, missing, correction;
    PWG_TRY(make_conditions(cell, shape, scratch, &loads, &missing));
    DENSE_NEW(scratch, correction, x.rows, x.cols);
    dense_add_inner(-1, loads, x, missing);
    add_extension(cell, 1, missing, correction);
    local_solver_backward(&cell->sub.stiffness, correction);
    dense_add(1, correction, x);
    return PWG_OK;
}

static pwg_status make_polytope_gradient(element *cell, const cell_shape *shape, arena *scratch) {
    dense differences, x;
    double *diagonal = NULL;
    PWG_TRY(submesh_create(cell->tensors, &cell->body, scratch, &cell->sub));
    PWG_TRY(make_conditions(cell, shape, scratch, &cell->half_solved, &differences));
    local_solver_forward(&cell->sub.stiffness, cell->half_solved);

    DENSE_NEW(scratch, cell->compliance, cell->size - 1, cell->size - 1);
    dense_add_symmetric(1, cell->half_solved, cell->half_solved, cell->compliance);
    ARENA_NEW(scratch, diagonal, cell->size - 1);
    for (int j = 0; j < cell->size - 1; j++)
        diagonal[j] = dense_row(cell->compliance, j)[j];
    PWG_CHECK(dense_cholesky(cell->compliance) == 0, PWG_ERR_MESH,
              "it is too thin for double precision");

    DENSE_NEW(scratch, x, cell->half_solved.rows, cell->size);
    DENSE_NEW(scratch, cell->gradient, cell->body.count * cell->tensors->field_size, cell->size);
    add_extension(cell, 1, differences, x);
    local_solver_backward(&cell->sub.stiffness, x);
    if (condition_of(diagonal, differences) > ILL_CONDITIONED)
        PWG_TRY(refine_extension(cell, shape, scratch, x));
    submesh_add_gradient(&cell->sub, 1, x, cell->gradient);
    return PWG_OK;
}

pwg_status element_create(const reference *tensors, const cell_shape *shape, arena *scratch,
                          element *cell) {
    *cell = (element){.tensors = tensors,
                      .body = shape->body,
                      .size = tensors->cell_size + shape->face_count * tensors->face_size};
    PWG_TRY(basis_create(&tensors->cell, &cell->body, &cell->body, scratch, &cell->basis));
    if (cell->body.count > 1)
        return make_polytope_gradient(cell, shape, scratch);
    for (pwg_index f = 0; f < shape->face_count; f++)
        PWG_CHECK(shape->faces[f].count == 1, PWG_ERR_MESH,
                  "it is one simplex, but its face %d is not", f + 1);
    const affine_map map = patch_map(&cell->body, 0);
    return reference_weak_gradient(tensors, &map, cell->body.simplices[0].face, scratch,
                                   &cell->gradient);
}

/* Each sub-mesh unknown beyond the cell's own is one condition on a field. */
int element_dimension(const element *cell) {
    return cell->gradient.rows - (cell->body.count > 1 ? cell->sub.stiffness.rows - cell->size : 0);
}

/* Lambda_k is what is orthogonal to the gradients of the sub-mesh functions with L'x = 0. The
 * nearest of those to a field with load b has x = U^-1 (I - W M^-1 W') U'^-1 b. */
pwg_status element_project(const element *cell, arena *scratch, dense fields) {
    if (cell->body.count == 1)
        return PWG_OK;
    dense x, y;
    DENSE_NEW(scratch, x, cell->half_solved.rows, fields.cols);
    DENSE_NEW(scratch, y, cell->half_solved.cols, fields.cols);
    submesh_add_load(&cell->sub, fields, x);
    local_solver_forward(&cell->sub.stiffness, x);
    dense_add_inner(1, cell->half_solved, x, y);
    add_extension(cell, -1, y, x);
    local_solver_backward(&cell->sub.stiffness, x);
    submesh_add_gradient(&cell->sub, -1, x, fields);
    return PWG_OK;
}
