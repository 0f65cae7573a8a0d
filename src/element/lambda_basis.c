/* An explicit basis of Lambda_k, for inspection: the solver never needs one. In orthonormal
 * coordinates the projector onto Lambda_k is P = R'R with R R' = I, so the rows of its pivoted
 * Cholesky factor R are such a basis. */
#include "element/element.h"

static void scale_by_measure(const element *cell, double power, dense fields) {
    for (pwg_index s = 0; s < cell->body.count; s++)
        dense_scale(pow(element_simplex_measure(cell, s), power),
                    element_simplex_rows(cell, s, fields));
}

static pwg_status make_projector(const element *cell, arena *scratch, dense *projector) {
    DENSE_NEW(scratch, *projector, cell->gradient.rows, cell->gradient.rows);
    for (int i = 0; i < projector->rows; i++)
        dense_row(*projector, i)[i] = 1;
    scale_by_measure(cell, -0.5, *projector);
    PWG_TRY(element_project(cell, scratch, *projector));
    scale_by_measure(cell, 0.5, *projector);
    return PWG_OK;
}

pwg_status element_lambda_basis(const element *cell, arena *scratch, dense *basis) {
    const int size = cell->gradient.rows, field_size = cell->tensors->field_size;
    dense projector;
    double *taken = NULL; /* of each diagonal entry, by the rows so far */
    PWG_TRY(make_projector(cell, scratch, &projector));
    DENSE_NEW(scratch, *basis, element_dimension(cell), size);
    ARENA_NEW(scratch, taken, size);
    for (int i = 0; i < basis->rows; i++) {
        int pivot = 0;
        for (int j = 1; j < size; j++)
            if (dense_row(projector, j)[j] - taken[j] >
                dense_row(projector, pivot)[pivot] - taken[pivot])
                pivot = j;
        const dense row = dense_rows(*basis, i, 1), earlier = dense_rows(*basis, 0, i);
        dense_add(1, dense_rows(projector, pivot, 1), row);
        dense_add_inner(-1, dense_columns(earlier, pivot, 1), earlier, row);
        PWG_CHECK(row.at[pivot] > 0, PWG_ERR_MESH, "it is too thin for double precision");
        dense_scale(1 / sqrt(row.at[pivot]), row);
        for (int j = 0; j < size; j++)
            taken[j] += row.at[j] * row.at[j];
    }
    for (pwg_index s = 0; s < cell->body.count; s++)
        dense_scale(1 / sqrt(element_simplex_measure(cell, s)),
                    dense_columns(*basis, s * field_size, field_size));
    return PWG_OK;
}
