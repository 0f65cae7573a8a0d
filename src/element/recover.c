/* A least-squares problem, solved by Gram-Schmidt: the normal equations would square the aspect
 * ratio of a thin cell. */
#include "element/recover.h"

/* Row j gets the gradient of polynomial j, scaled so that dot products of rows are means. The
 * derivatives are taken in the cell's frame, where no sliver among its simplices enters them. */
static pwg_status add_gradients(const reference *tensors, const frame *axes,
                                const patch_basis *basis, arena *scratch, dense gradients) {
    const int size = tensors->component_size;
    for (int axis = 0; axis < tensors->dim; axis++) {
        dense partial;
        DENSE_NEW(scratch, partial, basis->size, size);
        for (int r = 0; r < tensors->dim; r++)
            dense_add(axes->dual[r].at[axis], tensors->derivative[r], partial);
        for (pwg_index s = 0; s < basis->piece_count; s++)
            dense_add_product(sqrt(basis->shares[s]), partial,
                              dense_block(basis_piece(basis, s), 0, 0, size, size),
                              dense_columns(gradients, (s * tensors->dim + axis) * size, size));
    }
    return PWG_OK;
}

pwg_status potentials_create(const reference *tensors, const patch *body, arena *scratch,
                             potentials *made) {
    const frame axes = frame_of(body);
    const int width = body->count * tensors->field_size;
    const patch_basis *basis = &made->basis;
    PWG_TRY(basis_in_frame(&tensors->recovered, &axes, body, scratch, &made->basis));
    DENSE_NEW(scratch, made->table, basis->size, width + basis->pieces.cols);
    PWG_TRY(add_gradients(tensors, &axes, basis, scratch, made->table));
    dense_add(1, basis->pieces, dense_columns(made->table, width, basis->pieces.cols));
    PWG_CHECK(dense_orthonormalize(dense_rows(made->table, 1, basis->size - 1), width),
              PWG_ERR_MESH, "it is too thin for double precision");
    return PWG_OK;
}

pwg_status recover_potential(const potentials *all, const double *field, double mean,
                             arena *scratch, double *recovered) {
    const patch_basis *basis = &all->basis;
    const int width = all->table.cols - basis->pieces.cols, size = width / basis->piece_count;
    double *rest = NULL;
    ARENA_NEW(scratch, rest, width);
    for (pwg_index s = 0; s < basis->piece_count; s++)
        vector_add(size, sqrt(basis->shares[s]), field + s * size, rest + s * size);
    for (int j = 1; j < all->table.rows; j++) {
        const double *row = dense_row(all->table, j), along = vector_dot(width, row, rest);
        vector_add(width, -along, row, rest);
        vector_add(basis->pieces.cols, along, row + width, recovered);
    }
    for (pwg_index s = 0; s < basis->piece_count; s++)
        mean -= basis->shares[s] * recovered[s * basis->size];
    for (pwg_index s = 0; s < basis->piece_count; s++)
        recovered[s * basis->size] += mean;
    return PWG_OK;
}
