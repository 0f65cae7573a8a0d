/* Lambda_k and the weak gradient on one polygon or polyhedron. Its unknowns are the coefficients of
 * v0 in the cell's basis, then those of vb in the basis of each face. A field on it is a column
 * with the coefficients on each simplex in turn. An element lives in an arena. */
#ifndef PWG_ELEMENT_ELEMENT_H
#define PWG_ELEMENT_ELEMENT_H

#include "element/submesh.h"

typedef struct cell_shape {
    patch body;
    pwg_index face_count;
    const patch *faces;
} cell_shape;

typedef struct element {
    const reference *tensors;
    patch body;
    int size;
    patch_basis basis; /* of P_k on the cell */
    dense gradient;    /* from the unknowns to the field */

    /* Only where there is more than one simplex; element.c has the meaning. */
    submesh sub;
    dense half_solved, compliance;
} element;

pwg_status element_create(const reference *tensors, const cell_shape *shape, arena *scratch,
                          element *cell);

/* The dimension of Lambda_k. */
int element_dimension(const element *cell);

/* Replaces each column by its L2 projection onto Lambda_k. */
pwg_status element_project(const element *cell, arena *scratch, dense fields);

/* An L2-orthonormal basis of Lambda_k, one field in each row. */
pwg_status element_lambda_basis(const element *cell, arena *scratch, dense *basis);

static inline double element_simplex_measure(const element *cell, pwg_index s) {
    return cell->basis.measure * cell->basis.shares[s];
}

/* The rows of `fields` that belong to simplex s. */
static inline dense element_simplex_rows(const element *cell, pwg_index s, dense fields) {
    return dense_rows(fields, s * cell->tensors->field_size, cell->tensors->field_size);
}

#endif
