/* What a flat picture shows of a mesh: all of a planar one, or where a plane cuts a solid one. */
#ifndef PWG_PLOT_SECTION_H
#define PWG_PLOT_SECTION_H

#include "mesh/mesh.h"

/* Counter-clockwise, as seen with `right` and `up`. Neighbours agree on a corner to the last bit.
 */
typedef struct section_triangle {
    vec3 corner[3];
    pwg_index cell, simplex;
} section_triangle;

typedef struct section_edge {
    vec3 end[2];
    pwg_index face;
} section_edge;

/* A place in the picture: the section's bounding box is the unit square, with y upward. */
typedef struct spot {
    double x, y;
} spot;

typedef struct section {
    const pwg_mesh *mesh;
    vec3 point, normal, right, up;    /* the last three are orthonormal */
    spot from, to;                    /* the bounds along `right` and `up` */
    LIST(section_triangle) triangles; /* cell by cell */
    LIST(section_edge) edges;         /* where faces are cut, each once */
} section;

/* `point` and `normal` may be NULL. Free the section after a failure too. */
pwg_status section_create(const pwg_mesh *mesh, const double *point, const double *normal,
                          section *cut);
void section_free(section *cut);

static inline spot section_spot(const section *cut, vec3 point) {
    return (spot){(vec3_dot(point, cut->right) - cut->from.x) / (cut->to.x - cut->from.x),
                  (vec3_dot(point, cut->up) - cut->from.y) / (cut->to.y - cut->from.y)};
}

/* Its share of the bounding box. */
double section_area(const section *cut, const section_triangle *triangle);

#endif
