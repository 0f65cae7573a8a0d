/* Orthonormal bases of the polynomials on a whole cell or face. */
#ifndef PWG_ELEMENT_BASIS_H
#define PWG_ELEMENT_BASIS_H

#include "element/quadrature.h"

/* What it takes to build bases of one degree on patches of one dimension. */
typedef struct basis_maker {
    polynomials family;
    quadrature rule; /* exact for products of two of them */
} basis_maker;

/* Affine coordinates xi = shift + dual (x - anchor), in which a patch has the centroid and the
 * second moments of the reference simplex. Dubiner's polynomials of xi are then close to
 * orthonormal on it, however thin it is. */
typedef struct frame {
    vec3 anchor, shift, dual[3];
} frame;

/* A basis, orthonormal in the mean and starting with 1, as its pieces on the simplices. */
typedef struct patch_basis {
    int size;
    pwg_index piece_count;
    dense pieces;   /* row j: the coefficients of function j on each simplex in turn */
    double *shares; /* of each simplex in the measure */
    double measure;
} patch_basis;

pwg_status basis_maker_create(int dim, int degree, arena *storage, basis_maker *maker);
frame frame_of(const patch *shape);

/* Dubiner's polynomials in the frame, not yet orthonormal. */
pwg_status basis_in_frame(const basis_maker *maker, const frame *axes, const patch *shape,
                          arena *scratch, patch_basis *basis);

/* The basis that belongs to `whole`, on the simplices of `cut`: the same patch, perhaps cut in
 * another way. On a single simplex it is Dubiner's own. */
pwg_status basis_create(const basis_maker *maker, const patch *whole, const patch *cut,
                        arena *scratch, patch_basis *basis);

static inline dense basis_piece(const patch_basis *basis, pwg_index i) {
    return dense_columns(basis->pieces, i * basis->size, basis->size);
}

/* means[j] += the mean of f times function j, from f at the rule's points on each simplex. */
pwg_status basis_project(const patch_basis *basis, const quadrature *rule, const double *f,
                         arena *scratch, double *means);

/* The upper triangle of mass += the integrals of f times two of the functions. */
pwg_status basis_add_mass(const patch_basis *basis, const quadrature *rule, const double *f,
                          arena *scratch, dense mass);

#endif
