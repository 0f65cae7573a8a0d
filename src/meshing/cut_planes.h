/* The planes along which to split a polyhedron. */
#ifndef PWG_MESHING_CUT_PLANES_H
#define PWG_MESHING_CUT_PLANES_H

#include "mesh/clip.h"
#include "mesh/outline.h"
#include "mesh/shell.h"

enum { MAX_PATTERN_PLANES = 6 };

/* A polyhedron with its faces turned outward. */
typedef struct solid {
    shell faces;
    index_span vertices; /* ascending */
    double *snap;        /* for each: within this it is on a plane */
    arc *edges;          /* between positions in `vertices` */
    pwg_index edge_count;
    double volume;
    vec3 centroid, spread[3]; /* the rows of the covariance */
} solid;

pwg_status solid_describe(const shell *faces, arena *scratch, solid *body);

/* The position of a vertex, or -1. */
pwg_index solid_find(const solid *body, pwg_index vertex);

/* -1, 0 or 1, for the vertex at a position: below, on or above the plane. */
int solid_side(const solid *body, const plane *cut, pwg_index position);

/* The planes that split a tetrahedron, a wedge or a hexahedron into eight of its kind. It is told
 * by its corners, and not by its hanging nodes. Returns their number, or 0 for any other shape. */
int solid_pattern(const solid *body, plane cuts[MAX_PATTERN_PLANES]);

/* A plane that leaves two halves of about equal size, as round as may be. */
pwg_status solid_halving_plane(const solid *body, arena *scratch, plane *cut);

#endif
