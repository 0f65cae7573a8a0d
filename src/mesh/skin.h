/* The surface of one polyhedron as triangles, with vertices numbered from 0. */
#ifndef PWG_MESH_SKIN_H
#define PWG_MESH_SKIN_H

#include "base/arena.h"
#include "base/jagged.h"
#include "base/simplex.h"

/* It runs counter-clockwise as seen from outside. `face` is as in a simplex. */
typedef struct facet {
    pwg_index vertex[3], face;
} facet;

typedef LIST(facet) facet_list;

/* The position of the edge from a to b in the facet, or -1. */
static inline int facet_edge(const facet *triangle, pwg_index a, pwg_index b) {
    for (int i = 0; i < 3; i++)
        if (triangle->vertex[i] == a && triangle->vertex[(i + 1) % 3] == b)
            return i;
    return -1;
}

/* Fails with PWG_ERR_MESH if two facets meet other than at the vertices or edge that they share. */
pwg_status facets_check(const vec3 *points, const facet *facets, pwg_index count, arena *scratch);

typedef struct skin {
    point_list points;
    facet_list facets;
} skin;

/* Gives unsorted tetrahedra that fill the skin, which may gain points on the edges of its faces.
 * The facets of each face must be consecutive. */
pwg_status skin_fill(skin *surface, simplex_list *tetrahedra);

#endif
