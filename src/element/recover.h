/* The recovered solution u* on one cell. */
#ifndef PWG_ELEMENT_RECOVER_H
#define PWG_ELEMENT_RECOVER_H

#include "element/reference.h"

/* Finds the polynomial of degree k + 2 with this mean whose gradient is nearest to `field`, and
 * adds its coefficients on each simplex in turn to `recovered`. */
pwg_status recover_potential(const reference *tensors, const patch *body, const double *field,
                             double mean, arena *scratch, double *recovered);

#endif
