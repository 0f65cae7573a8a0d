/* The geometry of one loop of vertices, in the plane or in space. */
#ifndef PWG_MESH_POLYGON_H
#define PWG_MESH_POLYGON_H

#include "base/arena.h"
#include "base/jagged.h"
#include "base/simplex.h"

/* The vertex after position i. */
static inline pwg_index loop_next(index_span loop, pwg_index i) {
    return loop.at[i + 1 < loop.count ? i + 1 : 0];
}

double points_diameter(const vec3 *points, index_span which);
vec3 points_mean(const vec3 *points, index_span which);

/* The least length that rounding of these coordinates cannot explain. */
double points_resolution(const vec3 *points, index_span which);

/* The area times the unit normal about which the loop runs counter-clockwise. */
vec3 polygon_area_vector(const vec3 *points, index_span loop);
bool polygon_is_flat(const vec3 *points, index_span loop);

/* The loop.count - 2 triangles whose worst is best. They keep the loop's orientation and are not
 * sorted; face[i] is j where the side is the edge that starts at loop.at[j]. */
pwg_status polygon_triangulate(const vec3 *points, index_span loop, arena *scratch,
                               simplex *triangles);

#endif
