/* A convex polygon or polyhedron, made by cutting pieces off a box. Exactly `dim` walls meet at
 * each corner, so that a cut is the same few steps in either dimension. */
#ifndef PWG_MESHING_VORONOI_CONVEX_H
#define PWG_MESHING_VORONOI_CONVEX_H

#include "meshing/segments.h"

/* The edge to corner next[i] lies in all the walls but wall[i]. In the plane, next[0] follows
 * counter-clockwise. */
typedef struct convex_corner {
    vec3 point;
    double excess; /* over the wall of the present cut */
    pwg_index wall[3], next[3];
} convex_corner;

typedef struct convex_face {
    pwg_index wall;
    index_span corners; /* a loop; in the plane, two corners counter-clockwise */
} convex_face;

typedef struct convex {
    int dim;
    arena *scratch; /* holds all the arrays */
    convex_corner *corners;
    pwg_index *lost; /* the corners that the present cut removes */
    pwg_index count, capacity;
    convex_face *faces; /* as convex_find_faces left them */
    pwg_index face_count;
} convex;

typedef struct moments {
    double measure;
    vec3 first; /* the integral of x */
} moments;

/* Turns the number of a box's side into that of its wall, which is negative, and back. */
static inline pwg_index box_wall(pwg_index side) {
    return -1 - side;
}

pwg_status convex_box(int dim, vec3 from, vec3 to, arena *scratch, convex *shape);
pwg_status convex_copy(const convex *shape, convex *copy);

/* Keeps the part in the half-space, which may be no corners at all. `wall` must be a new one. */
pwg_status convex_cut(convex *shape, half_space kept, pwg_index wall);
pwg_status convex_find_faces(convex *shape);
bool convex_has_wall(const convex *shape, pwg_index wall);

/* The largest distance of a corner from the origin. */
double convex_radius(const convex *shape);

/* Needs the faces. */
moments convex_moments(const convex *shape);

#endif
