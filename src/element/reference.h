/* The method on one simplex, where Lambda_k is all of [P_{k+1}]^d. A vector field is held as the
 * coefficients of its first component, then of its second, and so on. */
#ifndef PWG_ELEMENT_REFERENCE_H
#define PWG_ELEMENT_REFERENCE_H

#include "element/basis.h"

typedef struct reference {
    int dim, degree;
    int cell_size, face_size; /* of P_k on a cell, and of P_{k+1} on a face */
    int component_size;       /* of P_{k+1} on a simplex */
    int field_size;           /* dim times that */
    int recovered_size;       /* of P_{k+2} on a simplex */
    basis_maker cell, face, recovered;
    dense derivative[3];   /* along each reference axis, from P_{k+2} to P_{k+1} */
    dense weak_derivative; /* row r: along axis r, the matrix from {v0, vb} to P_{k+1} */
} reference;

pwg_status reference_create(int dim, int degree, arena *storage, reference *tensors);

/* The number of unknowns on a simplex: the cell's, then those of each side. */
static inline int reference_size(const reference *tensors) {
    return tensors->cell_size + (tensors->dim + 1) * tensors->face_size;
}

/* trace[i][j] = the mean, on the side opposite a vertex, of the simplex's polynomial i times the
 * side's polynomial j. */
pwg_status reference_side_trace(const reference *tensors, int opposite, arena *storage,
                                dense *trace);

/* The weak gradient on a simplex, field_size x reference_size. The unknowns of the side opposite
 * vertex i come at position slot[i] among the sides. */
pwg_status reference_weak_gradient(const reference *tensors, const affine_map *map,
                                   const pwg_index slot[4], arena *scratch, dense *gradient);

#endif
