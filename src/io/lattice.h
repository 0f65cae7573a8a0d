/* The reference simplex cut into equal small simplices, for drawing polynomials. */
#ifndef PWG_IO_LATTICE_H
#define PWG_IO_LATTICE_H

#include "base/dense.h"

/* Simplices with ascending vertices agree on the ranks of the points of a part that they share. */
typedef struct lattice_node {
    int weight[4]; /* barycentric coordinates, times the steps */
    int part; /* the vertex, edge, face or body that it is inside, with a bit for each vertex */
    int rank; /* among the points inside that part */
} lattice_node;

/* Lives in an arena. */
typedef struct lattice {
    int dim, steps;
    dense points; /* a row for each coordinate */
    lattice_node *nodes;
    int part_size[16];
    int piece_count, piece_size;
    int *pieces[2]; /* the points of each piece, in positive orientation and then in negative */
} lattice;

/* The pieces are the small simplices. */
pwg_status lattice_create(int dim, int steps, arena *storage, lattice *cut);

/* Makes it one piece instead, with all the points in the order of VTK's Lagrange cells. */
pwg_status lattice_make_lagrange(arena *storage, lattice *cut);

/* The number of the point with these weights. */
int lattice_point(int dim, const int weight[4]);

/* A reference coordinate moved a hair inward. Data are sampled there, so that they may jump at a
 * face, or be singular at a vertex. */
static inline double lattice_inset(double xi, int dim) {
    return xi + 1e-10 * (1.0 / (dim + 1) - xi);
}

#endif
