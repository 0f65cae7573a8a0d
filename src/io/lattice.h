/* The reference simplex cut into equal small simplices, for drawing polynomials. */
#ifndef PWG_IO_LATTICE_H
#define PWG_IO_LATTICE_H

#include "base/dense.h"

/* Lives in an arena. */
typedef struct lattice {
    dense points; /* a row for each coordinate */
    int simplex_count;
    int *corners; /* dim + 1 for each simplex, in positive orientation */
} lattice;

pwg_status lattice_create(int dim, int steps, arena *storage, lattice *cut);

#endif
