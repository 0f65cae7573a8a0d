/* The recovered solution u* on one cell. */
#ifndef PWG_ELEMENT_RECOVER_H
#define PWG_ELEMENT_RECOVER_H

#include "element/reference.h"

/* The polynomials of degree k + 2 on a cell, with orthonormal gradients. It lives in an arena. */
typedef struct potentials {
    patch_basis basis;
    dense table; /* each row: the gradient of a polynomial, then the polynomial */
} potentials;

pwg_status potentials_create(const reference *tensors, const patch *body, arena *scratch,
                             potentials *made);

/* Finds the one with this mean whose gradient is nearest to `field`, and adds its coefficients on
 * each simplex in turn to `recovered`. */
pwg_status recover_potential(const potentials *all, const double *field, double mean,
                             arena *scratch, double *recovered);

#endif
