/* Finds the simplex that holds a point, through a tree of bounding boxes. */
#ifndef PWG_MESH_LOCATOR_H
#define PWG_MESH_LOCATOR_H

#include "mesh/mesh.h"

typedef struct locator locator;

typedef struct location {
    pwg_index simplex; /* in mesh->cell_parts, or -1 */
    vec3 xi;           /* the reference coordinates there */
    double outside;    /* the distance beyond the simplex's farthest side; negative inside */
} location;

/* The mesh must outlive it. */
pwg_status locator_create(const pwg_mesh *mesh, locator **index);
void locator_free(locator *index);

/* Points on the boundary, or off it by round-off, count as inside. */
location locator_find(const locator *index, vec3 point);

/* The simplex of this cell that the point is least outside of. */
location locate_in_cell(const pwg_mesh *mesh, pwg_index cell, vec3 point);

#endif
